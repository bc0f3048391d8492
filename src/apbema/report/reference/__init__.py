"""The reference run, and how another run compares with it. No result is computed from it."""
