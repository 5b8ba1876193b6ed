"""Figures, live panels and source listings."""
