"""Damage models for the lifetime engine."""
