"""Whether a fit's groups are more than noise."""

import math

import numpy as np

from apbema.fitting.blocks.posterior import Posterior
from apbema.fitting.group_table import GroupTable
from apbema.fitting.integrated_likelihood import filled, integrated_score
from apbema.fitting.one_side import Side
from apbema.model.block_models import BlockCounts, BlockModel, log_joint
from apbema.search.models import BLOCK, DEGREE_CORRECTED, Model, SampledModel
from apbema.search.prepared_network import PreparedNetwork

# Degrees are as even as in a random network if their variance is at most this times their mean.
_EVEN_DEGREES = 1.5
NEAR_TIE = 1.0
"""Two log-probabilities this close favour neither side, on the usual scale for Bayes factors."""


def judge_of(network: PreparedNetwork, count: int, seed: int) -> Posterior:
    """The block model that can best tell faint groups from noise in this network.

    `block` takes uneven degrees for groups. `degree-corrected` does not, but it expects more noise
    than a dense network has.
    """
    model = BLOCK if are_even(network.network.degrees) else DEGREE_CORRECTED
    return Posterior(network, model, count, seed)


def are_even(degrees: np.ndarray) -> bool:
    return bool(degrees.var() <= _EVEN_DEGREES * degrees.mean())


def are_noise(
    network: PreparedNetwork, labels: np.ndarray, table: GroupTable, model: Model, seed: int
) -> bool:
    """The quick tests come first, and settle it for clear groups."""
    # `degree-corrected` overrates the noise of a small network, so for it a near tie is enough.
    least = -NEAR_TIE if _is_degree_corrected(model) else 0
    if lead_of_partition(network, labels, table, model) > least:
        return False
    judge = judge_of(network, int(labels.max()) + 1, seed)
    return not (judge.lead_over_one_group(labels) > judge.least_lead and judge.persists(labels))


def lead_of_partition(
    network: PreparedNetwork, labels: np.ndarray, table: GroupTable, model: Model
) -> float:
    """By how much this one partition is more probable than a single group, in logarithms."""
    lead = -np.inf
    if network.confidence is None:
        counts = _block_counts(table)
        together = BlockCounts(*(each.sum(keepdims=True) for each in counts))
        kind = BlockModel(_is_degree_corrected(model), network.network.directed)
        lead = log_joint(counts, kind) - log_joint(together, kind)
        lead += math.lgamma(len(table.sizes) + 1)  # the groups' numbers mean nothing
    if lead > 0 or isinstance(model, SampledModel):
        return lead
    return _integrated_lead(network, labels)


def are_noise_on(side: Side, labels: np.ndarray, q: np.ndarray) -> bool:
    """Whether one group would serve this side as well. `labels` and `q` are of both sides."""
    own = _without_gaps(labels[side.members])
    if own.max() == 0:
        return False
    apart = np.empty_like(labels)
    apart[side.others] = _without_gaps(labels[side.others])
    together, n_others = apart.copy(), apart[side.others].max() + 1
    apart[side.members], together[side.members] = n_others + own, n_others
    kind = BlockModel(False, side.network.directed)
    divided, whole = (
        log_joint(_block_counts(GroupTable.of(side.network, each)), kind)
        for each in (apart, together)
    )
    if divided + math.lgamma(own.max() + 2) > whole:
        return False
    return _integrated_lead(side, own) <= 0 and _integrated_lead(side, filled(q[side.members])) <= 0


def _block_counts(table: GroupTable) -> BlockCounts:
    return BlockCounts(table.sizes, table.arcs - np.diag(table.loops))


def _integrated_lead(network: PreparedNetwork, groups: np.ndarray) -> float:
    return integrated_score(network, groups) - integrated_score(network, np.zeros(network.n, int))


def _without_gaps(labels: np.ndarray) -> np.ndarray:
    return np.unique(labels, return_inverse=True)[1]


def _is_degree_corrected(model: Model) -> bool:
    return isinstance(model, SampledModel) and model.degree_corrected
