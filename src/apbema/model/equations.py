"""APBEMA: Sections 3 and 5 of the paper.

Shapes: A and omega (n, n), q (n, c), pi (c,), rho (c, n). Any of them may have leading batch
axes. omega holds the confidence weights; with omega = 1, Section 5 is Section 3. Sums over j
include j = i, as printed.
"""

import numpy as np

from apbema.model.settings import LOG_FLOOR

Weights = np.ndarray | float


def log(x: np.ndarray, floor: float = LOG_FLOOR) -> np.ndarray:
    return np.log(np.maximum(x, floor))


def share(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """part / whole, and 0 where there is nothing to share, as in an empty group."""
    return part / np.where(whole > 0, whole, 1.0)


def weighted(A: np.ndarray, omega: Weights) -> tuple[np.ndarray, np.ndarray]:
    """ω A and ω (1 − A): the links and the null links, each as far as it is trusted."""
    links = A if isinstance(omega, float) and omega == 1 else omega * A
    return links, omega - links


def log_joint(
    A: np.ndarray, pi: np.ndarray, rho: np.ndarray, omega: Weights = 1.0, floor: float = LOG_FLOOR
) -> np.ndarray:
    """ln Pr(row i of A, g_i = r), (n, c): the bracket of Eq. 3.5, weighted as in Eq. 5.2."""
    links, null_links = weighted(A, omega)
    of_links, of_null_links = links @ log(rho, floor).mT, null_links @ log(1 - rho, floor).mT
    return log(pi, floor)[..., None, :] + of_links + of_null_links


def objective_eq35(q: np.ndarray, joint: np.ndarray) -> np.ndarray:
    """𝓛, from the result of `log_joint`. Also Eqs. 2.6 and 5.2."""
    return (q * joint).sum(axis=(-2, -1))


def log_likelihood(joint: np.ndarray) -> np.ndarray:
    """ln Pr(A | π, ρ). This is what EM raises; it exceeds 𝓛 by the entropy of q."""
    return np.logaddexp.reduce(joint, axis=-1).sum(axis=-1)


def memberships_eq36(joint: np.ndarray) -> np.ndarray:
    """The E-step, from the result of `log_joint`. Also Eqs. 2.7 and 4.2."""
    odds = np.exp(joint - joint.max(axis=-1, keepdims=True))
    return odds / odds.sum(axis=-1, keepdims=True)


def pi_eq39(q: np.ndarray) -> np.ndarray:
    """The groups' shares of the nodes. Also Eqs. 2.8, 4.3 and 5.3."""
    return q.mean(axis=-2)


def link_counts(
    A: np.ndarray, q: np.ndarray, omega: Weights = 1.0
) -> tuple[np.ndarray, np.ndarray]:
    """The expected links, and null links, from group r to node j. Each is (c, n)."""
    links, null_links = weighted(A, omega)
    return q.mT @ links, q.mT @ null_links


def rho_eq310(A: np.ndarray, q: np.ndarray, omega: Weights = 1.0) -> np.ndarray:
    """The probability that a node of group r links to node j. With weights, Eq. 5.4."""
    linked, unlinked = link_counts(A, q, omega)
    return share(linked, linked + unlinked)
