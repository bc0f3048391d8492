"""Which equations to iterate, from where, and for how long."""

from typing import NamedTuple

import numpy as np

LOG_FLOOR = 1e-12
LEAST_GROWTH = 1.01


class EMSettings(NamedTuple):
    """The variant of the model, and the stopping rule."""

    w: float = 1.0
    """The weight of the heterogeneity: 1 is APBEMA and 0 is HSA."""
    newman_leicht: bool = False
    weighted_e_step: bool = True
    """If false, confidence weights enter the M-step only, as the paper prints it."""
    tol: float = 1e-5
    """A start has converged when no membership changes by this much."""
    max_iter: int = 300
    floor: float = LOG_FLOOR
    """The least argument of a logarithm, since π, ρ and 1 − ρ all reach 0."""
    leaves_plateaus: bool = False
    """If true, a start has not converged while a membership still grows by `LEAST_GROWTH`. One that
    is far below `tol` may grow for many iterations, and then change the partition."""


class Starts(NamedTuple):
    """A batch of starting points."""

    values: np.ndarray
    """(starts, n, c): the memberships q, or the transpose of ρ."""
    are_rho: bool
    """If true, π is 1/c and an E-step gives the first memberships."""


class Runs(NamedTuple):
    """Where EM ended, from each start of a batch."""

    memberships: np.ndarray
    """(starts, n, c)"""
    objective: np.ndarray
    """𝓛 at these memberships, with the π and ρ that an M-step gives for them."""
    iterations: np.ndarray
    converged: np.ndarray
