"""The Newman–Leicht algorithm: Section 2 of the paper. Shapes are as in `equations`."""

import numpy as np

from apbema.model.equations import log, share
from apbema.model.settings import LOG_FLOOR


def log_joint_eq26(
    A: np.ndarray, pi: np.ndarray, theta: np.ndarray, floor: float = LOG_FLOOR
) -> np.ndarray:
    """The bracket of Eq. 2.6. Null links play no part."""
    return log(pi, floor)[..., None, :] + A @ log(theta, floor).mT


def theta_eq29(A: np.ndarray, q: np.ndarray) -> np.ndarray:
    """The share of group r's outgoing links that end at node j."""
    linked = q.mT @ A
    return share(linked, linked.sum(axis=-1, keepdims=True))
