"""Readers of tide, weather and wave records."""
