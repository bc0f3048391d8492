"""HSA and HWA: Section 4 of the paper. Shapes are as in `equations`."""

import numpy as np

from apbema.model.equations import Weights, link_counts, rho_eq310, share

# A column with less than this share of a group's evidence would absorb the whole constraint.
NEGLIGIBLE = 1e-12
_BISECTIONS = 110
_PRECISION = 1e-14
"""Of β, in units of the group's size."""


def imposed_degree_eq46(A: np.ndarray, q: np.ndarray, w: float, omega: Weights = 1.0) -> np.ndarray:
    """ξ_r, (c,): the mean out-degree that each group is held to.

    Both degrees are sums of ρ (Eq. 3.11). Without weights they are Eq. 4.7 and the network's mean
    degree. With weights, unknown entries stay out of them, and w = 1 is still Eq. 5.4.
    """
    of_group = rho_eq310(A, q, omega).sum(axis=-1)
    of_network = rho_eq310(A, np.ones_like(q[..., :1]), omega).sum(axis=-1)
    return w * of_group + (1 - w) * of_network


def rho_eq44(linked: np.ndarray, unlinked: np.ndarray, beta: np.ndarray) -> np.ndarray:
    """The root in [0, 1] of Eq. 4.4, which is a quadratic in ρ. It falls as β grows."""
    b = beta + linked + unlinked
    root = np.sqrt((beta + unlinked - linked) ** 2 + 4 * linked * unlinked)
    # Two forms of the same root, each free of cancellation on its side.
    return np.where(b > 0, share(2 * linked, b + root), share(root - b, -2 * beta))


def constrained_rho(A: np.ndarray, q: np.ndarray, w: float, omega: Weights = 1.0) -> np.ndarray:
    """The ρ at which Eqs. 4.4, 4.6 and 4.8 hold, by bisection on each β_r."""
    linked, unlinked = link_counts(A, q, omega)
    seen = linked + unlinked
    free = share(linked, seen)
    movable = seen > NEGLIGIBLE * seen.max(axis=-1, keepdims=True)

    def total(x: np.ndarray) -> np.ndarray:
        return (x * movable).sum(axis=-1, keepdims=True)

    held = (free * ~movable).sum(axis=-1, keepdims=True)
    target = imposed_degree_eq46(A, q, w, omega)[..., None] - held
    # ρ ≤ linked / β and 1 − ρ ≤ unlinked / −β bracket the root.
    low = -total(seen) / np.maximum(total(np.ones_like(seen)) - target, NEGLIGIBLE)
    high = total(seen) / np.maximum(target, NEGLIGIBLE)
    resolution = _PRECISION * seen.max(axis=-1, keepdims=True)
    for _ in range(_BISECTIONS):
        beta = (low + high) / 2
        too_many = total(rho_eq44(linked, unlinked, beta)) > target
        low, high = np.where(too_many, beta, low), np.where(too_many, high, beta)
        if (high - low <= resolution).all():
            break
    return np.where(movable, rho_eq44(linked, unlinked, (low + high) / 2), free)


def printed_inner_cycle(
    A: np.ndarray, q: np.ndarray, w: float, tol: float = 1e-12, max_iter: int = 10_000
) -> tuple[np.ndarray, bool]:
    """Iterate Eqs. 4.8 (4.5 at w = 0) and 4.4 as printed, from APBEMA's ρ.

    Returns ρ and whether it converged. Fits use `constrained_rho`, which always does.
    """
    linked, sizes = q.T @ A, q.sum(axis=0)[:, None]
    xi = imposed_degree_eq46(A, q, w)[:, None]
    rho = rho_eq310(A, q)
    with np.errstate(all="ignore"):  # divergence is an outcome to report
        for _ in range(max_iter):
            squares = (rho**2).sum(axis=1, keepdims=True)
            beta = (xi * sizes - linked.sum(axis=1, keepdims=True)) / (squares - xi)
            previous, rho = rho, (beta * rho**2 + linked) / (beta + sizes)
            if np.abs(rho - previous).max() < tol:
                return rho, True
    return rho, False
