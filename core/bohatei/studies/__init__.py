"""Analyses that run the line from case to result. `bohatei` exports their functions."""
