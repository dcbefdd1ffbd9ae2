"""Wave-force models."""
