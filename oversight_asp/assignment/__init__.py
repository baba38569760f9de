"""The machinery of `search`: from names to solves, and why nothing works."""
