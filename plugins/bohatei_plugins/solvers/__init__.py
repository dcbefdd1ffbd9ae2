"""Reliability methods."""
