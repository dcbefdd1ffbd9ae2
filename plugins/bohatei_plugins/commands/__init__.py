"""Commands that carry their own formulas."""
