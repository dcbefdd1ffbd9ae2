"""Extreme-value statistics of storm peaks."""
