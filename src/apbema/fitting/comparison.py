"""`compare`: how far two partitions of the same nodes agree."""

import warnings
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from apbema import metrics
from apbema.errors import InputError, ReadWarning
from apbema.network.labels import labels_by_name
from apbema.plurals import counted


@dataclass(frozen=True, eq=False)
class Comparison:
    """What `compare` returns.

    Attributes:
        ami: adjusted mutual information: 1 for the same partition, and 0 on average for chance.
        nmi: normalised mutual information, which is not adjusted for chance.
        ari: the adjusted Rand index, on the scale of `ami`.
        moved: the nodes that change group, once the groups are paired so that the fewest do.
        counts: the nodes that each group of the first partition shares with each of the second.
        groups: the labels of those groups, for each of the two.
    """

    ami: float
    nmi: float
    ari: float
    moved: list[Hashable] = field(repr=False)
    counts: np.ndarray = field(repr=False)
    groups: tuple[list[Any], list[Any]] = field(repr=False)

    @property
    def confusion(self) -> Any:
        """`counts` as a pandas DataFrame, with the groups' labels down and across."""
        import pandas as pd

        return pd.DataFrame(self.counts, *self.groups)

    def across(self, n_groups: int) -> np.ndarray:
        """`counts` with a column for every group of a fit, even one without labelled nodes."""
        counts = np.zeros((len(self.counts), n_groups), int)
        counts[:, self.groups[1]] = self.counts
        return counts


def compare(a: Any, b: Any) -> Comparison:
    """Compare two partitions, whatever numbers or names their groups have.

    Each is a `FitResult`, a dict or a Series by node, a list of sets of nodes, or a plain list of
    labels. Nodes are aligned by name. A plain list is taken in the order of the other's nodes.
    Beside sets, which have no order, it serves only if the nodes are 0, 1, 2, …

    Raises:
        InputError: they have no node in common, or one of them is no partition.

    Warns:
        ReadWarning: some nodes have a group in only one of the two. They are left out.

    >>> compare({"ann": 0, "bob": 0, "cy": 1, "di": 1}, [{"di"}, {"cy", "bob", "ann"}]).moved
    ['cy']
    """
    first, second = labels_by_name(a, b)
    nodes = [node for node in first if node in second]
    if not nodes:
        raise InputError("the two partitions have no node in common")
    if left_out := len(first) + len(second) - 2 * len(nodes):
        example = next(node for node in first | second if (node in first) != (node in second))
        text = (
            f"left out {counted(left_out, 'node')}, such as {example!r}, that only one side labels"
        )
        warnings.warn(text, ReadWarning, stacklevel=2)
    (rows, down), (columns, across) = (_numbered(each, nodes) for each in (first, second))
    counts = metrics.confusion(rows, columns)[: len(down), : len(across)]
    moved = [nodes[i] for i in np.flatnonzero(metrics.aligned(rows, columns) != rows).tolist()]
    scores = metrics.ami(counts), float(metrics.nmi(counts)), metrics.ari(counts)
    return Comparison(*scores, moved, counts, (down, across))


def _numbered(labels: dict[Hashable, Any], nodes: list[Hashable]) -> tuple[np.ndarray, list[Any]]:
    """Each node's group as a number, and the groups' labels in that order."""
    groups = list(dict.fromkeys(labels[node] for node in nodes))
    try:
        groups.sort()
    except TypeError:
        groups.sort(key=str)
    numbers = {group: k for k, group in enumerate(groups)}
    return np.array([numbers[labels[node]] for node in nodes]), groups
