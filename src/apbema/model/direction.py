"""Which links of a directed network a group shares. The paper has only the outgoing ones.

With `both`, a group has two patterns: ρ_rj for its links to j, and ρ'_rj for j's links to it. Each
is fitted as if it were alone, and under w each is held to its own mean degree. They share q and π,
so 𝓛 is the sum of the two, with the term of π counted once.
"""

from typing import Any

import numpy as np

DIRECTIONS = "out", "in", "both"


def oriented(matrix: Any, direction: str) -> list[Any]:
    """A or ω, once for each pattern, so that row i is about node i. A number stands for itself."""
    reverse = matrix
    if not np.isscalar(matrix):
        reverse = matrix.mT if matrix.ndim > 2 else matrix.T  # a sparse matrix has only the latter
    return {"out": [matrix], "in": [reverse], "both": [matrix, reverse]}[direction]


def side_by_side(matrix: Any, direction: str) -> Any:
    """All that is known of node i, in row i. The columns of ρ are in the same order."""
    patterns = oriented(matrix, direction)
    if len(patterns) == 1 or np.isscalar(matrix):
        return patterns[0]
    return np.concatenate(patterns, axis=-1)
