"""Loading a sweep that is built, as results/README.md shows."""
