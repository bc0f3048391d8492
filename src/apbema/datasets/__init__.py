"""The three real networks of the paper."""
