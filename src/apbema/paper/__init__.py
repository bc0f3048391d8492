"""The catalogue of figures, the downloads, the target `extension`, and built sweeps."""
