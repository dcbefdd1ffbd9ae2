"""Plain physics and numerics that any plugin may import; nothing here registers."""
