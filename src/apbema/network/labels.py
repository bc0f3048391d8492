"""From whatever a caller, a benchmark or a method gives to one label for each node.

Whatever carries the nodes' names is aligned by them. Only a plain sequence is read by position.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np

from apbema.errors import InputError

_Named = list[tuple[Hashable, Any]]


def as_labels(answer: Any, nodes: Sequence[Hashable], allow_fractions: bool = False) -> np.ndarray:
    """Groups numbered from 0, in the order of `nodes`.

    A number such as 0.3 is taken for a score and refused, unless `allow_fractions` is set.

    >>> as_labels([{"b"}, {"a", "c"}], "abc").tolist(), as_labels("yxy", "abc").tolist()
    ([1, 0, 1], [1, 0, 1])
    """
    if _is_flat_set(answer):
        raise InputError("it returned one flat set; return a list with a set for each group")
    named = _with_names(answer, nodes)
    labels = _listed(getattr(answer, "labels", answer)) if named is None else _aligned(named, nodes)
    if _are_groups(labels):
        labels = _aligned(_members(labels), nodes, "sets")
    try:
        shape = np.shape(labels)
    except ValueError:
        raise InputError("it returned neither a label for each node nor sets of nodes") from None
    if shape != (len(nodes),):
        raise InputError(f"it returned {' × '.join(map(str, shape))} labels for {len(nodes)} nodes")
    if any(map(_is_missing, labels)):
        raise InputError("some of its labels are None or NaN")
    if len({isinstance(label, str) for label in labels}) > 1:  # or NumPy would make "1" of 1
        labels = list(map(repr, labels))
    distinct, numbers = np.unique(labels, return_inverse=True)
    if not allow_fractions and (score := next(filter(_is_fractional, distinct), None)):
        raise InputError(
            f"it returned fractional scores, such as {score:.3g}, and not labels; "
            "turn them into groups, as with `scores > 0`"
        )
    return numbers


def given_labels(name: str, labels: Any, nodes: Sequence[Hashable]) -> np.ndarray:
    """`as_labels`, for the argument of this name."""
    try:
        return as_labels(labels, nodes)
    except InputError as error:
        cause = str(error).replace("it returned", "it holds").replace("; return", "; give")
        raise InputError(f"{name} cannot be used: {cause}") from None


def labels_by_name(a: Any, b: Any) -> tuple[dict[Hashable, Any], dict[Hashable, Any]]:
    """Two partitions, each as a label by node, and without the nodes whose label is missing."""
    a, b = (list(each) if isinstance(each, Iterator) else each for each in (a, b))
    try:
        first, second = _by_name(a, None), _by_name(b, None)
        nodes = list(first or second or range(len(_listed(a))))
        if bool(first) != bool(second):
            nodes = _in_order(a if first else b, nodes)
        first, second = _by_name(a, nodes), _by_name(b, nodes)
    except InputError as error:
        cause = str(error).replace("it returned", "it holds")
        raise InputError(f"a partition cannot be used: {cause}") from None
    if first.keys().isdisjoint(second):  # a file gives "7" where a graph has 7
        as_in_first = {str(node): node for node in first}
        second = {as_in_first.get(str(node), node): label for node, label in second.items()}
    first, second = (
        {node: label for node, label in each.items() if not _is_missing(label)}
        for each in (first, second)
    )
    return first, second


def _in_order(answer: Any, nodes: list[Hashable]) -> list[Hashable]:
    """The order in which a plain list is matched with this answer's nodes. Sets have none."""
    groups = answer.values() if isinstance(answer, Mapping) else answer
    if not (isinstance(groups, Iterable) and _are_groups(groups)):
        return nodes
    if set(nodes) != set(range(len(nodes))):
        raise InputError("a plain list cannot be aligned with sets of names; give a dict by node")
    return list(range(len(nodes)))


def _by_name(answer: Any, nodes: list[Hashable] | None) -> dict[Hashable, Any]:
    """A plain list of labels takes its names from `nodes`. Without those it gives nothing."""
    if _is_flat_set(answer):
        raise InputError("it is one flat set; give a list with a set for each group")
    named = _with_names(answer, [])
    if named is None:
        labels = _listed(answer)
        if _are_groups(labels):
            named = _members(labels)
        elif any(isinstance(label, tuple) for label in labels):
            raise InputError("it is a list of tuples; give a set for each group, or a dict by node")
        elif nodes is None:
            return {}
        elif len(labels) != len(nodes):
            raise InputError(f"it holds {len(labels)} labels for {len(nodes)} nodes")
        else:
            named = list(zip(nodes, labels, strict=True))
    by_name = {
        node: label.item() if isinstance(label, np.generic) else label for node, label in named
    }
    if len(by_name) < len(named):
        raise InputError("some node occurs twice in it")
    if not all(isinstance(label, Hashable) for label in by_name.values()):
        raise InputError("it holds neither a label for each node nor sets of nodes")
    return by_name


def goes_by_position(answer: Any, nodes: Sequence[Hashable]) -> bool:
    if _with_names(answer, nodes) is not None:
        return False
    return not _are_groups(_listed(getattr(answer, "labels", answer)))


def _with_names(answer: Any, nodes: Sequence[Hashable]) -> _Named | None:
    """Each name with its label, if the answer carries names."""
    if hasattr(answer, "nodes") and hasattr(answer, "labels"):  # a FitResult
        return list(zip(answer.nodes, answer.labels, strict=True))
    if hasattr(answer, "membership") and hasattr(answer, "graph"):  # an igraph clustering
        return _from_igraph(answer, nodes)
    if _is_node_data(answer):
        answer = dict(answer)
    if isinstance(answer, Mapping):
        return _members(answer.values()) if _are_groups(answer.values()) else list(answer.items())
    if hasattr(answer, "coords") and hasattr(answer, "to_pandas"):  # of xarray
        answer = answer.to_pandas()
    if hasattr(answer, "columns"):
        answer = _column_of_labels(answer)
    if hasattr(answer, "iloc"):
        return _from_series(answer, nodes)
    return None


def _from_igraph(clustering: Any, nodes: Sequence[Hashable]) -> _Named:
    vertices = clustering.graph.vs
    for attribute in "name", "_nx_name":
        names = vertices[attribute] if attribute in vertices.attributes() else []
        # A method may give the vertices names of its own. Then only their order identifies them.
        are_ours = not set(map(str, names)).isdisjoint(map(str, nodes))
        if are_ours and len(set(names)) == len(vertices):
            return list(zip(names, clustering.membership, strict=True))
    return list(enumerate(clustering.membership))


def _column_of_labels(frame: Any) -> Any:
    columns = list(frame.columns)
    if hasattr(frame, "iloc") and "node" in columns and len(columns) > 1:
        frame = frame.set_index("node")
        columns.remove("node")
    if not hasattr(frame, "iloc") or (len(columns) != 1 and "group" not in columns):
        raise InputError("it returned a table; return a Series of labels, with the nodes as index")
    return frame["group" if "group" in columns else columns[0]]


def _from_series(series: Any, nodes: Sequence[Hashable]) -> _Named:
    names, labels = series.index.tolist(), series.tolist()
    if _are_groups(labels):
        return _members(labels)
    # The index that pandas gives by default names nothing, unless the nodes are numbers too.
    is_default = series.index.name is None and names == list(range(len(nodes)))
    if is_default and not any(str(node).lstrip("-").isdecimal() for node in nodes):
        names = list(nodes)
    return list(zip(names, labels, strict=True))


def _aligned(named: _Named, nodes: Sequence[Hashable], what: str = "labels") -> list[Any]:
    by_name: dict[Hashable, Any] = dict(named)
    wanted: Sequence[Hashable] = nodes
    if not all(node in by_name for node in nodes):  # a file gives "7" where a graph has 7
        by_name, wanted = {str(name): label for name, label in named}, list(map(str, nodes))
    problem = f"its {what} do not hold each of the {len(nodes)} nodes once"
    if missing := [node for node in wanted if node not in by_name]:
        raise InputError(f"{problem}: none is for the node {missing[0]}")
    if len(by_name) < len(named):
        raise InputError(f"{problem}: some node occurs twice")
    if what == "sets" and len(by_name) > len(nodes):
        raise InputError(f"{problem}: they hold {len(by_name)}")
    return [by_name[node] for node in wanted]


def _listed(answer: Any) -> list[Any]:
    try:
        return list(answer)
    except TypeError:
        raise InputError(f"it returned {answer!r:.40}, not labels or sets of nodes") from None


def _is_node_data(answer: Any) -> bool:
    """As `graph.nodes(data="club")` is, in NetworkX."""
    return type(answer).__name__ == "NodeDataView"


def _is_flat_set(answer: Any) -> bool:
    return isinstance(answer, Set) and not _is_node_data(answer) and not _are_groups(answer)


def _are_groups(items: Iterable[Any]) -> bool:
    kinds = set(map(type, items))
    return bool(kinds) and all(issubclass(kind, Set | list) for kind in kinds)


def _members(groups: Iterable[Any]) -> _Named:
    return [(node, number) for number, members in enumerate(groups) for node in members]


def _is_missing(label: Any) -> bool:
    try:
        return label is None or bool(label != label)
    except TypeError:  # pandas.NA has no truth value
        return True


def _is_fractional(label: Any) -> bool:
    return isinstance(label, float | complex | np.inexact) and label != np.round(label.real)
