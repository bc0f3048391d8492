"""A row of totals under a list of links, which must not become a node."""

import numpy as np

from apbema.inputs.headings import says_total
from apbema.inputs.links import Links


def drop_row_of_totals(links: Links) -> None:
    """Drop the last link if it has a name like Total, and the right sum or count of the others."""
    if len(links.sources) < 3:
        return
    sources, targets = np.asarray(links.sources), np.asarray(links.targets)
    endpoints = {int(sources[-1]), int(targets[-1])}
    if not any(says_total(str(links.nodes[i])) for i in endpoints):
        return
    only_here = [i for i in endpoints if i not in sources[:-1] and i not in targets[:-1]]
    names = [str(links.nodes[i]) for i in only_here]
    if not (label := next(filter(says_total, names), None)):
        return

    weights = np.asarray(links.weights, float)
    numeric_names = [float(name) for name in names if name.replace(".", "", 1).isdecimal()]
    stated = np.array([*weights[-1:], *numeric_names])
    count_and_sum = [len(sources) - 1, np.nansum(weights[:-1])]
    if not np.isclose(stated[:, None], count_and_sum, rtol=1e-3).any():
        links.warnings.append(
            f"{label!r} in the last row was read as a node; if it is none, delete it"
        )
        return
    stays = ~np.isin(np.arange(len(links.nodes)), only_here)
    position = np.cumsum(stays) - 1
    links.nodes = [node for node, kept in zip(links.nodes, stays, strict=True) if kept]
    links.sources, links.targets = position[sources[:-1]], position[targets[:-1]]
    links.weights = weights[:-1]
    links.two_way = [k for k in links.two_way if k < len(sources) - 1]
    links.notes.append(f"the last row, {label!r}, holds totals and was left out")
