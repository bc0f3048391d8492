"""What the method makes of one network: q, π, ρ, and how EM climbed there."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from apbema.model import em, equations
from apbema.model.settings import EMSettings


class Inside(NamedTuple):
    """Groups are numbered as the found ones, which are matched to the planted ones."""

    memberships: np.ndarray
    pi: np.ndarray
    rho: np.ndarray
    """(c, n)"""
    rho_in: np.ndarray | None = None
    trace: Sequence[tuple[float, float]] = ()
    """𝓛 and the log-likelihood at the start, and after each iteration."""
    confidence: Any = None
    """(n, n), dense or as a `Confidence`, unless it is 1 throughout."""

    @classmethod
    def of_climb(
        cls,
        A: np.ndarray,
        climb: Sequence[np.ndarray],
        found: np.ndarray,
        settings: EMSettings,
        omega: np.ndarray | None = None,
    ) -> "Inside":
        """From the memberships in two groups after each iteration, by the equations in float64."""
        is_swapped = (climb[-1].argmax(axis=1) != found).mean() > 0.5
        weights, trace = 1.0 if omega is None else omega, []
        for memberships in climb:
            q = memberships[:, ::-1] if is_swapped else memberships
            pi, rho = em.m_step(A, q, settings, weights)
            joint = em.log_joint(A, pi, rho, settings, weights)
            scores = equations.objective_eq35(q, joint), equations.log_likelihood(joint)
            trace.append((float(scores[0]), float(scores[1])))
        return cls(q, pi, rho, None, trace, omega)
