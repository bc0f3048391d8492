"""Whether the nodes' degrees have decided the groups, or do not suit the model."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from apbema.fitting.group_table import GroupTable, count_between
from apbema.fitting.messages import Message, note, warning
from apbema.fitting.one_side import Side
from apbema.fitting.significance import are_even
from apbema.model.equations import log, share
from apbema.search.models import Diagnosis
from apbema.search.options import SearchRequest
from apbema.search.prepared_network import PreparedNetwork

# From this `_degree_share` on, a note says that the groups differ mainly in degree.
_MAINLY_DEGREE = 0.5
# The note becomes a warning from this share, or from this ratio of the groups' mean degrees.
_ONLY_DEGREE, _FAR_APART = 0.8, 10
# Below this ratio, a side's groups are taken to have one degree.
_APART = 1.5
# `block` expects the variance of a group's degrees to be at most their mean.
_OVERDISPERSED = 1.5
_FOR_COMMUNITIES = "--model degree-corrected (model='degree-corrected')"


def on_degrees(
    nodes: PreparedNetwork, labels: np.ndarray, options: SearchRequest
) -> Iterator[Message]:
    """`nodes` are all, or one side. `labels` are always those of all."""
    model, is_side = options.model, isinstance(nodes, Side)
    patterns = [each.tocsr() for each in nodes.patterns(nodes.network.adjacency)]
    degrees = np.sum([np.diff(each.indptr) for each in patterns], axis=0)
    own = np.unique(labels[nodes.members], return_inverse=True)[1]
    means = np.bincount(own, degrees) / np.bincount(own)
    groups = f"the groups of the {nodes.name}" if is_side else "the groups"
    advice = _FOR_COMMUNITIES
    if "w" in model.options and is_side:  # or both sides would be held to one degree
        advice = "--w 0 with a number for each side, as in --groups 2x2 (w=0, n_groups=(2, 2))"
    elif "w" in model.options:
        advice += ", or --w 0 (w=0) and scan"

    if Diagnosis.OVERDISPERSED_DEGREES in model.diagnoses:
        dispersion = ((degrees - means[own]) ** 2).sum() / max(degrees.sum(), 1)
        standard_error = np.sqrt(2 / len(degrees))
        if dispersion > _OVERDISPERSED + 2 * standard_error:
            yield warning(
                f"degrees vary within {groups} {dispersion:.2g} times as much as this model "
                f"expects, so its memberships are too sure; use {advice}"
            )
    degree_share = 0.0
    if model.groups_by_degree(options.w) and not (is_side and means.max() < _APART * means.min()):
        degree_share = _degree_share(patterns, own, labels[nodes.others], by_node_too=is_side)
    if degree_share >= _MAINLY_DEGREE:
        low, high = means.min(), means.max()
        yield Message(
            f"{groups} differ mainly in degree (from {low:.3g} to {high:.3g} on average); to set "
            f"degree aside, use {advice}",
            is_warning=degree_share >= _ONLY_DEGREE or high >= _FAR_APART * low,
        )
    elif Diagnosis.UNEVEN_DEGREES in model.diagnoses and not is_side and not are_even(degrees):
        yield from _on_non_communities(nodes, labels, degrees)


def _on_non_communities(
    network: PreparedNetwork, labels: np.ndarray, degrees: np.ndarray
) -> Iterator[Message]:
    densities = GroupTable.of(network.network, labels).densities
    is_looser_within = np.maximum(densities, densities.T).max(axis=1) > densities.diagonal()
    if is_looser_within.any():
        yield note(
            f"the degrees vary widely (from {degrees.min()} to {degrees.max()}), so these groups "
            f"need not be communities, and group {is_looser_within.argmax()} is linked more "
            f"densely with another than within itself; for those, use {_FOR_COMMUNITIES}"
        )


def _degree_share(
    patterns: list[sparse.csr_array], own: np.ndarray, others: np.ndarray, by_node_too: bool
) -> float:
    """How far the groups differ in degree alone, from 0 to 1.

    The groups say how many links a node has, and which groups those lead to. Both amounts of
    information are Kullback–Leibler divergences, and this is the first one's share of the sum.
    Whether a link goes out or comes in belongs to the second. A group that has no links to compare,
    as a food web's producers have no diet, is left out if others can be compared.

    The other side's groups may be too few to show it, so on a side its nodes are tried too.
    """
    sizes, links = np.bincount(own), sparse.hstack(patterns, format="csr")
    count = int(others.max()) + 1
    across = np.concatenate([others + k * count for k in range(len(patterns))])
    arcs = count_between(links, own, across, (len(sizes), count * len(patterns)))
    out, mixing = arcs.sum(axis=1), _information(arcs)
    if np.count_nonzero(out) > 1:
        sizes = sizes * (out > 0)
    degree = out @ log(share(out * sizes.sum(), sizes * float(links.nnz)))
    if by_node_too:
        to_nodes = count_between(links, own, np.arange(len(across)), (len(sizes), len(across)))
        # Less the number of free parameters, as in Akaike's criterion.
        mixing = max(mixing, _information(to_nodes) - (len(sizes) - 1) * (len(across) - 1))
    return float(degree / (degree + mixing)) if degree > 1e-9 else 0.0


def _information(arcs: np.ndarray) -> float:
    """What their rows say of their columns, summed over all arcs."""
    out, into = arcs.sum(axis=1), arcs.sum(axis=0)
    over_chance = share(arcs * float(arcs.sum()), np.outer(out, into.astype(float)))
    return float((arcs * log(over_chance)).sum())
