"""File formats of tide, weather and wave records."""
