"""Choosing the number of groups, which the paper leaves open."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from apbema.kernels import any_groups
from apbema.kernels.sparse_rows import product
from apbema.model.names import BLOCK_MODELS
from apbema.model.settings import EMSettings
from apbema.search.diagnosis import GroupTable
from apbema.search.multistart import search
from apbema.search.options import SearchOptions, within
from apbema.search.prepared import PreparedNetwork
from apbema.search.workers import Workers

# The Beta prior's strength a + b is the best of these multiples of 1 / density.
_STRENGTHS = np.logspace(-4, 4, 161)
# The search stops after this many counts in a row that do not beat the best.
_PATIENCE = 3
# A trial's budgets over the work of one iteration, and the least that they buy. A wrong count
# converges very slowly, and its score needs only the partition.
_TRIAL_STARTS = 2_000_000, 2
_TRIAL_ITERATIONS = 10_000_000, 20


def score_counts(
    network: PreparedNetwork, candidates: Iterable[SearchOptions], workers: Workers
) -> dict[int, float]:
    """Try ever more groups, until the score has stopped rising."""
    scores: dict[int, float] = {}
    for options in candidates:
        scores[options.n_groups] = _trial_score(network, options, workers)
        if options.n_groups - max(scores, key=scores.__getitem__) >= _PATIENCE:
            break
    return scores


def _trial_score(network: PreparedNetwork, options: SearchOptions, workers: Workers) -> float:
    if options.model in BLOCK_MODELS:
        from apbema.search.sampling import Sampler

        return Sampler(network, options, workers).count_score()
    work = network.work(options.n_groups)
    n_starts, max_iter = (
        within(budget // work, least, most)
        for (budget, least), most in (
            (_TRIAL_STARTS, options.n_starts),
            (_TRIAL_ITERATIONS, options.max_iter),
        )
    )
    trial = replace(options, n_starts=n_starts, max_iter=max_iter)
    return integrated_score(network, search(network, trial, workers)[0][0].labels)


def lead_over_one_group(network: PreparedNetwork, labels: np.ndarray) -> float:
    """In log-evidence. The block model is asked first: it sees small groups, such as a clique."""
    from apbema.model.block_models import BlockCounts, BlockModel, log_joint

    if network.weights is None:
        sizes, arcs, loops = GroupTable.of(network.network.adjacency, labels)
        counts, model = (
            BlockCounts(sizes, arcs - np.diag(loops)),
            BlockModel(False, network.network.directed),
        )
        merged = BlockCounts(*(each.sum(keepdims=True) for each in counts))
        if (lead := log_joint(counts, model) - log_joint(merged, model)) > 0:
            return lead
    return integrated_score(network, labels) - integrated_score(network, np.zeros_like(labels))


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
    if network.weights is not None:
        counts = any_groups.parameters(network.adjacency, members, EMSettings())
        pairs, repeats = np.unique(counts.linked + 1j * counts.unlinked, return_counts=True)
        return pairs.real, pairs.imag, repeats
    linked = product(network.adjacency.links_in, members).astype(np.int64)
    tally = np.bincount((linked * len(sizes) + np.arange(len(sizes))).ravel())
    links, group = np.divmod(np.flatnonzero(tally), len(sizes))
    return links, sizes[group] - links, tally[tally > 0]
