"""Finding maxima: starts, refinement, continuation in w, and the number of groups."""
