"""Structure types."""
