"""Working plugins, one of each kind, that `bohatei new-plugin` copies. None is registered."""
