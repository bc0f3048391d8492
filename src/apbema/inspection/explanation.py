"""A repeated fit, in a few lines."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from apbema import metrics
from apbema.inspection.repeat import Repeated
from apbema.inspection.stored import Row, Stored
from apbema.plurals import counted
from apbema.sweeps.shards import key_columns

_MOST_NAMED, _MOST_MISTAKES = 12, 6
_ROUNDING, _SAME_MAXIMUM = 1e-6, 1e-3


def title(stored: Stored, row: Row) -> str:
    keys = [key for key in key_columns(stored.sweep)[2:] if key != "starts"]
    where = ", ".join(f"{key} = {row[key]}" for key in keys)
    return f"{stored.name} at {where}, realization {row['realization']}"


def explanation_of_a_step(heading: str, row: Row, fit: Repeated) -> Iterator[str]:
    """Of a scan, whose networks have known groups in place of planted ones."""
    yield f"{heading}: {fit.network.n_nodes} nodes and {fit.network.n_links} links."
    if abs(fit.outcome["objective"] - float(row["objective"])) > _SAME_MAXIMUM:
        yield f"This is not the table's point, whose 𝓛 is {row['objective']}. The code has changed."
    yield f"Known: {_groups(fit, fit.planted)}"
    yield f"Found: {_groups(fit, fit.found)}"
    yield f"Nodes outside their known group: {len(fit.misplaced)}."
    yield from _mistakes(fit)
    origin = "from the step before"
    if fit.starts:
        origin = f"from the best of {fit.starts[1]} starts, of which {fit.starts[0]} end here"
    steps = counted(len(fit.inside.trace) - 1, "iteration")
    yield f"𝓛 is {fit.outcome['objective']:.2f}, after {steps} {origin}."


def explanation(heading: str, row: Row, fit: Repeated) -> Iterator[str]:
    network, error_rate = fit.network, fit.outcome["error_rate"]
    yield f"{heading}: {network.n_nodes} nodes and {network.n_links} links."
    if abs(error_rate - float(row["error_rate"])) > _ROUNDING:
        yield (
            f"This is not the table's fit, whose error rate is {float(row['error_rate']):.3f}. "
            "The code or the processor has changed, or the method does not draw from `rng`."
        )
    yield f"Planted: {_groups(fit, fit.planted)}"
    yield f"Found:   {_groups(fit, fit.found)}"
    yield f"Misplaced nodes: {len(fit.misplaced)}, an error rate of {error_rate:.3f}."
    yield from _mistakes(fit)
    yield _objectives(fit)
    if walks := fit.outcome.get("walks"):
        yield f"The tabu search made {walks} walks, and EM ran from their best partitions."
    elif restarts := fit.outcome.get("restarts"):
        yield f"The search made {row['starts']} first starts and {restarts} restarts."
    if fit.starts:
        yield f"{fit.starts[0]} of {fit.starts[1]} starts reached the partition found."


def _groups(fit: Repeated, labels: np.ndarray) -> str:
    """The sizes, and the members of a small group if there are only two."""
    groups, sizes = np.unique(labels[labels >= 0], return_counts=True)
    if len(groups) > 2:
        return f"{len(groups)} groups, of {_listed(sizes.tolist())} nodes."
    parts = []
    for group, size in zip(groups, sizes, strict=True):
        members = [fit.network.nodes[i] for i in np.flatnonzero(labels == group).tolist()]
        named = f" ({_listed(members)})" if size <= _MOST_NAMED else ""
        parts.append(f"group {group} of {size} {'node' if size == 1 else 'nodes'}{named}")
    return f"{', and '.join(parts)}."


def _mistakes(fit: Repeated) -> Iterator[str]:
    """By planted and found group, the commonest first."""
    degrees, wrong = fit.network.degrees, fit.misplaced
    moves, counts = np.unique(np.c_[fit.planted, fit.found][wrong], axis=0, return_counts=True)
    for planted, found in moves[np.argsort(-counts, kind="stable")][:_MOST_MISTAKES]:
        nodes = wrong[(fit.planted[wrong] == planted) & (fit.found[wrong] == found)]
        usual = degrees[fit.planted == planted].mean()
        named = [f"{fit.network.nodes[i]} ({degrees[i]})" for i in nodes]
        yield (
            f"  From group {planted} (mean degree {usual:.1f}) to {found}, "
            f"with their degrees: {_listed(named)}."
        )
    if len(moves) > _MOST_MISTAKES:
        more = counted(len(moves) - _MOST_MISTAKES, "more kind")
        yield f"  And {more} of mistake; see nodes.csv of --out."


def _objectives(fit: Repeated) -> str:
    found, planted = fit.outcome["objective"], fit.outcome.get("planted_objective")
    name = "𝓛" if fit.maximises_objective else "APBEMA's 𝓛, which this fit does not go by,"
    values = f"{name} is {found:.2f} for the partition found"
    if planted is None:
        return f"{values}. Some nodes have no known group, so the known groups have no 𝓛."
    values += f", and {planted:.2f} for the planted one."
    if not (fit.maximises_objective and len(fit.misplaced)):
        return values
    if planted <= found:
        return f"{values} So 𝓛 itself prefers a wrong partition here."
    return f"{values} {_on_a_higher_planted_partition(fit, found)}"


def _on_a_higher_planted_partition(fit: Repeated, found: float) -> str:
    """The search is at fault only if EM can end above the partition found."""
    end = fit.from_planted
    assert end is not None
    if (metrics.aligned(fit.planted, end.labels) == fit.planted).all():
        leaves = ""
    else:
        leaves = "EM itself leaves the planted partition, so that is no maximum. "
    if end.objective > found + _SAME_MAXIMUM:
        return f"{leaves}The search has failed: it missed a maximum at {end.objective:.2f}."
    return f"{leaves}From there EM ends at {end.objective:.2f}, so the search is not to blame."


def _listed(items: Sequence[Any]) -> str:
    shown = ", ".join(map(str, items[:_MOST_NAMED]))
    return shown if len(items) <= _MOST_NAMED else f"{shown} and {len(items) - _MOST_NAMED} more"
