"""The plugins bundled with bohatei, one folder a family."""
