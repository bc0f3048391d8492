"""How probable a partition is under the paper's model, with its parameters integrated out."""

import math

import numpy as np

from apbema.kernels import any_groups
from apbema.kernels.sparse_rows import product
from apbema.model.settings import EMSettings
from apbema.search.prepared_network import PreparedNetwork

# The Beta prior's strength a + b is the best of these multiples of 1 / density.
_STRENGTHS = np.logspace(-4, 4, 161)


def integrated_score(network: PreparedNetwork, labels: np.ndarray) -> float:
    """ln Pr(A, partition), with π and ρ integrated out. Groups are numbered without gaps.

    π has a flat prior. Every ρ_rj has the same Beta prior, whose mean is the network's density and
    whose strength is fitted. Empty groups do not count.
    """
    from scipy.special import betaln, gammaln

    n, sizes = network.n, np.bincount(labels)
    c = len(sizes)
    linked, unlinked, repeats = _column_counts(network, labels, sizes)
    density = np.clip(repeats @ linked / (repeats @ (linked + unlinked)), 1e-12, 1 - 1e-12)

    strengths = _STRENGTHS[:, None] / max(min(density, 1 - density), 1 / n**2)
    blocks = np.array_split(strengths, min(1 + len(repeats) // 5000, len(strengths)))  # for memory
    priors = ((each * density, each * (1 - density)) for each in blocks)
    links = max(
        ((betaln(linked + a, unlinked + b) - betaln(a, b)) @ repeats).max() for a, b in priors
    )
    # c! because the groups' numbers mean nothing.
    partition = gammaln(sizes + 1).sum() + math.lgamma(c) - math.lgamma(n + c) + math.lgamma(c + 1)
    return float(links + partition)


def _column_counts(
    network: PreparedNetwork, labels: np.ndarray, sizes: np.ndarray
) -> tuple[np.ndarray, ...]:
    """The distinct counts of links and null links from a group to a node, and their repeats."""
    members = np.eye(len(sizes))[labels]
    if network.confidence is not None:
        counts = any_groups.parameters(network.kernel_form, members, EMSettings())
        # As complex numbers, pairs sort far faster than as rows.
        pairs, repeats = np.unique(counts.linked + 1j * counts.unlinked, return_counts=True)
        return pairs.real, pairs.imag, repeats
    linked = product(network.kernel_form.links_in, members).astype(np.int64)
    tally = np.bincount((linked * len(sizes) + np.arange(len(sizes))).ravel())
    links, group = np.divmod(np.flatnonzero(tally), len(sizes))
    return links, sizes[group] - links, tally[tally > 0]
