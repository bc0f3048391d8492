"""The target `extension`, which goes beyond the paper."""
