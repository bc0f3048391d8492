"""The EM iteration over a batch of starts."""

import numpy as np

from apbema.model import equations as eq
from apbema.model.direction import oriented, side_by_side
from apbema.model.heterogeneity import constrained_rho
from apbema.model.newman_leicht import log_joint_eq26, theta_eq29
from apbema.model.settings import LEAST_GROWTH, EMSettings, Runs, Starts


def m_step(
    A: np.ndarray,
    q: np.ndarray,
    settings: EMSettings,
    omega: eq.Weights = 1.0,
    direction: str = "out",
) -> tuple[np.ndarray, np.ndarray]:
    """π and ρ (θ for Newman–Leicht) from the memberships."""
    patterns = zip(oriented(A, direction), oriented(omega, direction), strict=True)
    rho = [_rho(links, q, settings, weights) for links, weights in patterns]
    return eq.pi_eq39(q), np.concatenate(rho, axis=-1)


def _rho(A: np.ndarray, q: np.ndarray, settings: EMSettings, omega: eq.Weights) -> np.ndarray:
    if settings.newman_leicht:
        return theta_eq29(A, q)
    if settings.w < 1:
        return constrained_rho(A, q, settings.w, omega)
    return eq.rho_eq310(A, q, omega)


def log_joint(
    A: np.ndarray,
    pi: np.ndarray,
    rho: np.ndarray,
    settings: EMSettings,
    omega: eq.Weights = 1.0,
    direction: str = "out",
) -> np.ndarray:
    A, omega = side_by_side(A, direction), side_by_side(omega, direction)
    if settings.newman_leicht:
        return log_joint_eq26(A, pi, rho, settings.floor)
    return eq.log_joint(A, pi, rho, omega, settings.floor)


def e_step(
    A: np.ndarray,
    pi: np.ndarray,
    rho: np.ndarray,
    settings: EMSettings,
    omega: eq.Weights = 1.0,
    direction: str = "out",
) -> np.ndarray:
    """The memberships from π and ρ."""
    weights = omega if settings.weighted_e_step else 1.0
    return eq.memberships_eq36(log_joint(A, pi, rho, settings, weights, direction))


def objective(
    A: np.ndarray,
    q: np.ndarray,
    settings: EMSettings,
    omega: eq.Weights = 1.0,
    direction: str = "out",
) -> np.ndarray:
    """𝓛 at q, with the π and ρ that an M-step gives for it."""
    pi, rho = m_step(A, q, settings, omega, direction)
    return eq.objective_eq35(q, log_joint(A, pi, rho, settings, omega, direction))


def climb(
    A: np.ndarray,
    starts: Starts,
    settings: EMSettings,
    omega: eq.Weights = 1.0,
    direction: str = "out",
) -> Runs:
    """Alternate M- and E-steps from each start until it converges or runs out of iterations."""
    q, variant = starts.values.astype(np.float64), (settings, omega, direction)
    n_starts, _, c = q.shape
    if starts.are_rho:
        q = e_step(A, np.full(c, 1 / c), q.mT, *variant)
    iterations = np.zeros(n_starts, np.int64)
    running = np.ones(n_starts, bool)
    while running.any() and iterations.max() < settings.max_iter:
        before = q[running]
        pi, rho = m_step(A, before, *variant)
        after = e_step(A, pi, rho, *variant)
        q[running] = after
        iterations[running] += 1
        is_moving = np.abs(after - before) >= settings.tol
        if settings.leaves_plateaus:
            is_moving |= after > LEAST_GROWTH * before + settings.floor
        running[running] = is_moving.any(axis=(1, 2))
    return Runs(q, objective(A, q, *variant), iterations, ~running)
