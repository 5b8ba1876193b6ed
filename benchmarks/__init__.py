"""Measure dip_lab beside its peers: ``python run.py bench [section ...]``."""
