"""System methods."""
