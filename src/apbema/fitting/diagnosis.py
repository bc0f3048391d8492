"""What the groups are like, and when a result is probably not what was wanted."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from apbema import metrics
from apbema.fitting.blocks.posterior import STRONG_EVIDENCE
from apbema.fitting.degree_diagnosis import on_degrees
from apbema.fitting.group_table import GroupTable
from apbema.fitting.messages import Message, note, warning
from apbema.fitting.one_side import Side, sides_of
from apbema.fitting.request import Request
from apbema.fitting.significance import are_noise, are_noise_on, lead_of_partition
from apbema.network import Network
from apbema.plurals import counted
from apbema.search.maxima import are_tied
from apbema.search.models import Diagnosis, EMModel, Model
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult

_MUCH_DISAGREEMENT = 1 / 3
# Memberships say next to nothing if they have less than this share of the variance of sure ones.
_LEAST_CLARITY = 0.1
_NEARLY_ALL, _SURE = 0.9, 0.9
# At a density of a half, a Poisson number of links has twice the true variance.
_DENSE, _VERY_DENSE = 0.15, 0.5
_CLEARLY_DIFFERENT = 0.1
_MANY_NODES = 0.05


def messages_about(request: Request, result: FitResult) -> Iterator[Message]:
    network, options = request.network, request.search
    labels = network.in_sorted_order(result.labels)
    if request.n_groups == "coarse":  # communities come with a test of their own
        yield from _on_components(network.network, labels, [])
        return
    table, model = GroupTable.of(network.network, labels), options.model
    sides, has_own_counts = sides_of(network), request.keeps_sides_apart
    found = int(np.count_nonzero(table.sizes))
    if found < result.n_groups:
        yield warning(
            f"only {found} of the {result.n_groups} groups that were asked for got any nodes"
        )
    if Diagnosis.LOST_IN_DENSITY in model.diagnoses and _is_lost(network, result, table, model):
        yield warning(
            "these groups may mean little: in so dense a network this model expects more noise "
            "than there is, and misses groups; try --model block (model='block')"
        )
    if found > 1 and not has_own_counts and are_noise(network, labels, table, model, options.seed):
        advice = model.rival if request.chooses_count else "--groups auto (n_groups='auto')"
        yield warning(
            "these groups explain the network no better than one group does, so they may be noise, "
            f"and there may be no clear groups; try {advice}"
        )
    else:
        yield from _on_noise_by_side(sides, labels, network.in_sorted_order(result.memberships))
        if Diagnosis.UNSURE_CHAINS in model.diagnoses and found > 1:
            yield from _on_the_chains(result)
    if sides and isinstance(model, EMModel) and not has_own_counts:
        yield _on_counts_by_side(sides, labels)
    if Diagnosis.RIVAL_STARTS in model.diagnoses:
        yield from _on_the_starts(result)
    whole: Sequence[PreparedNetwork] = [network]
    for nodes in sides or whole:
        yield from on_degrees(nodes, labels, options)
    if network.network.directed and isinstance(model, EMModel):
        for nodes in sides if has_own_counts else whole:
            yield from on_direction(nodes)
    yield from _on_components(network.network, labels, sides if has_own_counts else [])


def _is_lost(network: PreparedNetwork, result: FitResult, table: GroupTable, model: Model) -> bool:
    """Whether a dense network came out vague, or as one group but for a few unsupported nodes."""
    density = table.arcs.sum() / network.n**2
    if result.n_groups == 1 or density < _DENSE:
        return False
    if density >= _VERY_DENSE and result.memberships.max(axis=1).mean() < _SURE:
        return True
    if table.sizes.max() < _NEARLY_ALL * network.n:
        return False
    labels = network.in_sorted_order(result.labels)
    return lead_of_partition(network, labels, table, model) < STRONG_EVIDENCE


def _moved_between_chains(result: FitResult) -> float:
    """The share of nodes that the nearest other chain places differently, or 0."""
    best, *others = result.maxima
    if best.n_starts > 1:
        return 0.0
    moved = (metrics.share_moved(metrics.confusion(best.labels, each.labels)) for each in others)
    return min(moved, default=0.0)


def _on_the_chains(result: FitResult) -> Iterator[Message]:
    """For groups that are more than noise."""
    moved = _moved_between_chains(result) if result.stability is None else 0
    if moved > _CLEARLY_DIFFERENT:
        yield note(
            f"the search ended at different partitions, which place at least {moved:.0%} of the "
            "nodes otherwise; --repeats 10 (repeats=10) shows which nodes are firm"
        )
    q, pi = result.memberships, result.pi
    is_vague = q.var(axis=0).sum() < _LEAST_CLARITY * (pi @ (1 - pi))
    if is_vague or not result.converged:
        yield note("this model is unsure of many nodes' groups; see the memberships")


def _on_the_starts(result: FitResult) -> Iterator[Message]:
    if share_moved := _moved_by_a_tie(result):
        yield warning(
            f"there is a tie: another partition scores the same, and places {share_moved:.1%} of "
            "the nodes differently; this is the one that most starts reached"
        )
    elif result.disagreement > _MUCH_DISAGREEMENT:
        yield warning(
            f"the two best starts score alike but place {result.disagreement:.0%} of the nodes "
            "differently, so these groups are one of several answers; try more starts"
        )


def _moved_by_a_tie(result: FitResult) -> float:
    """The share of nodes that another partition with the same 𝓛 places differently, or 0."""
    best, *others = result.maxima
    # A node that lies between two groups tips either way at one and the same maximum.
    sure = result.memberships.max(axis=1) > 0.9
    if not sure.any():
        return 0.0
    for other in others:
        if are_tied(other.objective, best.objective):
            moved = metrics.share_moved(metrics.confusion(best.labels[sure], other.labels[sure]))
            if moved:
                return moved
    return 0.0


def _on_noise_by_side(sides: list[Side], labels: np.ndarray, q: np.ndarray) -> Iterator[Message]:
    """The two sides always differ, so the groups of each are tested alone."""
    for side in sides:
        if are_noise_on(side, labels, q):
            yield warning(
                f"the groups of the {side.name} explain the network no better than one group of "
                f"{side.name} does, so they may be noise; try fewer"
            )


def _on_counts_by_side(sides: list[Side], labels: np.ndarray) -> Message:
    rows, columns = (set(labels[side.members].tolist()) for side in sides)
    if len(rows) == len(columns) == 1 and rows != columns:
        return note(
            "these two groups are just the rows and the columns; for groups within each side, use "
            "--groups auto (n_groups='auto'), or such as --groups 2x2 (n_groups=(2, 2))"
        )
    mixed = f", with {len(rows & columns)} in common" if rows & columns else ""
    a, b = max(len(rows), 2), max(len(columns), 2)
    return note(
        f"the network is bipartite: its rows are in {counted(len(rows), 'group')} and its columns "
        f"in {len(columns)}{mixed}; to give each side its own number, use --groups auto, or "
        f"such as --groups {a}x{b} (n_groups=({a}, {b}))"
    )


def on_direction(network: PreparedNetwork) -> Iterator[Message]:
    """Of the nodes that have links, but none that the model looks at."""
    adjacency = network.network.adjacency
    seen = sum(each.sum(axis=1) for each in network.patterns(adjacency))
    degrees = network.network.degrees[network.members]
    if unseen := int(((seen == 0) & (degrees > 0)).sum()):
        links = "outgoing" if network.direction == "out" else "incoming"
        yield Message(
            f"{counted(unseen, 'node')} {'has' if unseen == 1 else 'have'} links, but no {links} "
            "ones. The model sees nothing of such nodes, and lumps them together; use "
            "--direction both (direction='both')",
            is_warning=unseen >= _MANY_NODES * network.n,
        )


def _count_without_answers(side: Side) -> int:
    """In a table, no to every item is an answer like any other."""
    unknown = side.network.unknown
    if unknown is None:
        return 0
    either_way = (unknown + unknown.T).sign()
    return int((either_way[side.members].sum(axis=1) >= len(side.others)).sum())


def _on_components(network: Network, labels: np.ndarray, sides: list[Side]) -> Iterator[Message]:
    """Each is a warning if it bears on many nodes. `sides` are given if each was fitted alone."""
    component = network.components()
    sizes, many = np.bincount(component), _MANY_NODES * len(labels)
    n_isolated = int((sizes == 1).sum())
    if alone := sum(map(_count_without_answers, sides)) if sides else n_isolated:
        yield Message(
            f"{counted(alone, 'node')} {'has' if alone == 1 else 'have'} no links to others, so "
            "their group means little, whatever their memberships",
            is_warning=alone >= many,
        )
    n_components = len(sizes) - n_isolated
    if n_components > 1:
        linked = sizes[component] > 1
        # The nodes of each group in each component.
        shared = sparse.csr_array((np.ones(linked.sum()), (labels[linked], component[linked])))
        outsiders = int(shared.sum() - shared.max(axis=1).sum())
        finding = "no group spans two"
        if outsiders:
            finding = (
                f"{counted(outsiders, 'node')} share a group with a larger component; fit each "
                "one alone"
            )
        yield Message(
            f"the network has {n_components:,} components with no link between them, and {finding}",
            is_warning=outsiders >= many,
        )
