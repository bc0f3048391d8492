"""How probable a partition is under the paper's model, with its parameters integrated out."""

import math

import numpy as np

from apbema.kernels import any_groups
from apbema.model.settings import EMSettings
from apbema.search.prepared_network import PreparedNetwork

# The Beta prior's strength a + b is the best of these multiples of 1 / density.
_STRENGTHS = np.logspace(-4, 4, 161)
# Counts that agree to so many decimals are scored once.
_DECIMALS = 3


def integrated_score(network: PreparedNetwork, groups: np.ndarray) -> float:
    """ln Pr(A, partition), with π and ρ integrated out.

    `groups` are labels without gaps, or memberships. Those give the variational lower bound on
    ln Pr(A), which also credits groups that are plain although single nodes are in doubt.

    π has a flat prior. Every ρ_rj has the same Beta prior, whose mean is the network's density and
    whose strength is fitted.
    """
    from scipy.special import betaln, entr, gammaln

    members = groups if groups.ndim == 2 else np.eye(groups.max() + 1)[groups]
    (n, c), sizes = members.shape, members.sum(axis=0)
    linked, unlinked, repeats = _column_counts(network, members)
    density = np.clip(repeats @ linked / (repeats @ (linked + unlinked)), 1e-12, 1 - 1e-12)

    strengths = _STRENGTHS[:, None] / max(min(density, 1 - density), 1 / n**2)
    blocks = np.array_split(strengths, min(1 + len(repeats) // 5000, len(strengths)))  # for memory
    priors = ((each * density, each * (1 - density)) for each in blocks)
    links = max(
        ((betaln(linked + a, unlinked + b) - betaln(a, b)) @ repeats).max() for a, b in priors
    )
    # c! because the groups' numbers mean nothing.
    partition = gammaln(sizes + 1).sum() + math.lgamma(c) - math.lgamma(n + c) + math.lgamma(c + 1)
    return float(links + partition + entr(members).sum())


def filled(q: np.ndarray) -> np.ndarray:
    """The memberships in those groups that are some node's most probable one."""
    kept = q[:, np.unique(q.argmax(axis=1))]
    return kept / kept.sum(axis=1, keepdims=True)


def _column_counts(network: PreparedNetwork, members: np.ndarray) -> tuple[np.ndarray, ...]:
    """The distinct counts of links and null links from a group to a node, and their repeats."""
    counts = any_groups.parameters(network.kernel_form, members, EMSettings())
    # As complex numbers, pairs sort far faster than as rows.
    both = (counts.linked + 1j * counts.unlinked).round(_DECIMALS)
    pairs, repeats = np.unique(both, return_counts=True)
    return pairs.real, pairs.imag, repeats
