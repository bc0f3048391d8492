"""EM and nothing else: starts, maxima, restarts, refinement, and continuation in w."""
