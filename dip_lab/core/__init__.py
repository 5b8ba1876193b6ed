"""Pixel types, borders, windows and threads: what every algorithm needs and no lesson is about."""
