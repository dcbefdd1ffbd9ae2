"""Wave transformations from offshore to the wall."""
