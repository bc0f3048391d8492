"""`n_groups="coarse"`: groups with more links inside than between."""
