"""The streams of random numbers of a fit. Each depends only on the seed and on its use."""

from enum import Enum

import numpy as np


class Stream(Enum):
    """A new use takes new numbers, so that no earlier result changes."""

    RANDOM_STARTS = None  # Python 3.11.2 does not keep an empty tuple as a member's value
    ANNEALING = (1,)
    EMBEDDING = (2,)
    SPECTRAL_START = (3,)
    CHAIN_EMBEDDING = (4, 0)
    FIRST_CHAIN = (4, 1)
    SPLIT = (4, 2)
    AVERAGING = (4, 3)
    EVIDENCE = (4, 4)
    PERSISTENCE = (4, 5)
    COUNT = (4, 6)
    PROPOSED_CHAIN = (4, 7)
    COMMUNITIES = (5,)
    REWIRING = (6,)
    REPEATS = (7,)
    SCAN_SEARCH = (8,)
    SCAN_ANNEALING = (9,)

    def of(self, seed: int, *numbers: int) -> np.random.Generator:
        """`numbers` tell apart the tasks of one use."""
        return np.random.default_rng([seed, *(self.value or ()), *numbers])
