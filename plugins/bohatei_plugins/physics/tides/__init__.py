"""The astronomical tide, and the filters that separate the anomaly from it."""
