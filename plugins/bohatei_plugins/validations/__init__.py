"""Published values that `bohatei validate` recomputes."""
