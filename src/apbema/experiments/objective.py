"""APBEMA's 𝓛 of a bare partition, by which any method's answer can be compared with another's."""

from typing import Any

import numpy as np
from scipy import sparse

from apbema.model.equations import log
from apbema.model.settings import EMSettings
from apbema.network.confidence import EntryWeights
from apbema.network.members import members_of
from apbema.network.network import network_of


def objective_of(adjacency: Any, labels: np.ndarray, confidence: Any = None) -> float:
    """Eq. 3.5 at w = 1, with memberships of 0 and 1, and the π and ρ of Eqs. 3.9 and 3.10.

    With a `Realization`'s confidence it is Eq. 5.2.
    """
    if confidence is not None:
        from apbema.kernels.any_groups import parameters
        from apbema.search.prepared_network import PreparedNetwork

        network = PreparedNetwork(network_of(adjacency), EntryWeights(*confidence))
        q = np.eye(labels.max() + 1)[labels]
        return round(float(parameters(network.kernel_form, q, EMSettings()).objective), 6) + 0.0
    sizes = np.bincount(labels)
    # A node to which a group has no link has ρ = 0, and adds nothing.
    linked = sparse.coo_array(members_of(labels).T @ sparse.csr_array(adjacency != 0, dtype=float))
    rho, unlinked = linked.data / sizes[linked.row], sizes[linked.row] - linked.data
    of_entries = linked.data @ log(rho) + unlinked @ log(1 - rho)
    return round(float(sizes @ log(sizes / len(labels)) + of_entries), 6) + 0.0
