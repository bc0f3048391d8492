"""Links as a file or a Python object lists them, and their one way to a `Network`."""

from array import array
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from apbema.errors import InputError
from apbema.inputs.headings import suggests_distance
from apbema.inputs.input_options import InputOptions
from apbema.inputs.questions import question
from apbema.network.network import Network, both_ways, is_symmetric, name_order
from apbema.network.sides import listed_sides, marked_columns
from apbema.plurals import counted

NO_LINK = -np.inf
"""The weight of a pair that is listed as not linked, even where 0 is a weight."""


@dataclass
class Links:
    """Nodes, and links as they were listed. The endpoints are positions in `nodes`."""

    nodes: Any = field(default_factory=list)
    sources: Any = field(default_factory=lambda: array("i"))
    targets: Any = field(default_factory=lambda: array("i"))
    weights: Any = field(default_factory=lambda: array("d"))
    """One for each link, or none. NaN for a pair that is unknown."""
    directed: bool | None = None
    """None if the file does not say."""
    two_way: list[int] = field(default_factory=list)
    """The links that are undirected, in a file that is directed."""
    mirrored: bool = False
    """Whether the format lists an undirected link twice, as a matrix does."""
    zeros_are_links: bool = False
    has_cells: bool = False
    """Whether the weights were read from cells, to which `yes` and `na_values` apply."""
    is_who_named_whom: bool = False
    keeps_order: bool = False
    """Whether `nodes` has its final order. If not, numbered nodes are sorted."""
    weight_name: str | None = None
    """The weights' column or attribute. It is empty where a format has just one place for them."""
    side_prefixes: tuple[str, ...] = ()
    columns: Any = None
    """The nodes of the second side, if the input says. Otherwise they may be the targets."""
    attributes: Mapping[Hashable, dict[str, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    """Reading goes on past a doubt, so that one run asks all that it has to ask."""
    weight_doubts: list[str] = field(default_factory=list)
    """Questions that matter only if the weights are used."""

    @classmethod
    def of_two_sides(cls, down: Sequence[Hashable], across: Sequence[Hashable]) -> "Links":
        """The nodes of an incidence matrix. If its sides share names, each gets a prefix."""
        columns = range(len(down), len(down) + len(across))
        if set(map(str, down)).isdisjoint(map(str, across)):
            return cls([*down, *across], weight_name="", columns=columns)
        nodes = [f"row {name}" for name in down] + [f"column {name}" for name in across]
        return cls(nodes, weight_name="", side_prefixes=("row ", "column "), columns=columns)

    @property
    def has_two_sides(self) -> bool:
        """As the input says, or since no source is also a target."""
        are_apart = len(self.sources) > 0 and not np.isin(self.sources, self.targets).any()
        return are_apart or self.columns is not None

    def add(self, source: int, target: int, weight: float = 1.0, directed: bool = False) -> None:
        if not directed:
            self.two_way.append(len(self.sources))
        self.directed = bool(self.directed) or directed
        self.sources.append(source)
        self.targets.append(target)
        self.weights.append(weight)

    def separate_sides(self, first: str, second: str, always: bool = False) -> None:
        """Make sources and targets two sides. If they share names, each side gets a prefix."""
        left, sources = np.unique(self.sources, return_inverse=True)
        right, targets = np.unique(self.targets, return_inverse=True)
        if not (always or np.isin(left, right).any()):
            return
        names = self.nodes
        isolated = np.setdiff1d(range(len(names)), np.r_[left, right])
        self.nodes = [
            *(f"{first}{names[i]}" for i in left),
            *(f"{second}{names[i]}" for i in right),
            *(names[i] for i in isolated),
        ]
        self.sources, self.targets, self.mirrored = sources, targets + len(left), False
        self.side_prefixes, self.columns = (first, second), self.targets
        self.notes.append(f"bipartite: the sides' names begin with {first!r} and {second!r}")


def to_network(links: Links, options: InputOptions) -> Network:
    """Merge repeats, drop the pairs that are no links, and note all that was done."""
    if not len(links.nodes):
        raise InputError("it holds no nodes")
    nodes, endpoints = links.nodes, np.array([links.sources, links.targets], np.int32)
    is_column = listed_sides(len(nodes), endpoints, _columns(links))
    if not links.keeps_order and (order := _number_order(links, is_column)) is not None:
        nodes = [nodes[i] for i in order.tolist()]
        endpoints = order.argsort().astype(np.int32)[endpoints]
        is_column = None if is_column is None else is_column[order]
    weights = np.asarray(links.weights, float)
    if options.directed is not False and links.directed and links.two_way:
        endpoints, weights = _with_reverse_arcs(links, endpoints, weights)
    gaps = noes = endpoints[:, :0]
    if len(weights):
        is_gap, is_no = np.isnan(weights), _are_no_links(links, endpoints, weights, options)
        _ask_about_signs(links, nodes, endpoints, weights, options)
        if (is_out := is_gap | is_no).any():
            gaps, noes = endpoints[:, is_gap], endpoints[:, is_no]
            endpoints, weights = endpoints[:, ~is_out], weights[~is_out]

    listed = endpoints.shape[1]
    is_unstated = options.directed is None and links.directed is None
    directed = _stated_direction(links, options.directed)
    network = _merged(nodes, endpoints, weights, directed, options)
    if not directed and (is_column is None or links.mirrored):
        network = _by_its_arcs(network, links, endpoints, weights, noes, options)
    if is_unstated and not network.directed:
        links.notes.append("the file gives no direction; if its links are arcs, use --directed")
    if (repeats := listed - (network.adjacency.nnz if links.mirrored else network.n_links)) > 0:
        links.notes.append(f"{counted(repeats, 'repeated link')} merged")
    if network.n_self_loops:
        links.notes.append(f"{counted(network.n_self_loops, 'self-loop')} kept")
    if gaps.size or options.missing == "unknown":
        network = _with_unknown_pairs(network, gaps, noes, links)
    return network.changed(
        notes=(*links.notes, *links.warnings),
        attributes=links.attributes,
        weight_name=links.weight_name,
        weight_warnings=tuple(links.weight_doubts),
        side_prefixes=links.side_prefixes,
        is_column=is_column,
    )


def _number_order(links: Links, is_column: np.ndarray | None) -> np.ndarray | None:
    """Numbered nodes go in the order of their numbers. Of two sides, one may be numbered alone."""
    names = list(map(str, links.nodes))
    if is_column is None or "".join(names).isdecimal():
        return name_order(names) if "".join(names).isdecimal() else None
    sides, is_numbered = [np.flatnonzero(~is_column), np.flatnonzero(is_column)], False
    for k, prefix in enumerate(links.side_prefixes or ("", "")):
        bare = [names[i].removeprefix(prefix) for i in sides[k].tolist()]
        if "".join(bare).isdecimal():
            sides[k], is_numbered = sides[k][name_order(bare)], True
    return np.concatenate(sides) if is_numbered else None


def _merged(
    nodes: Any, endpoints: np.ndarray, weights: np.ndarray, directed: bool, options: InputOptions
) -> Network:
    if options.low_is_strong and len(weights):
        endpoints, weights = _lowest_of_repeats(endpoints, weights, directed)
    given = weights if (weights != 1).any() else None
    return Network.from_links(nodes, endpoints[0], endpoints[1], directed, given)


def _pairs(endpoints: np.ndarray, n: int) -> sparse.csr_array:
    return Network.from_links(range(n), endpoints[0], endpoints[1], True).adjacency


def _by_its_arcs(
    undirected: Network,
    links: Links,
    endpoints: np.ndarray,
    weights: np.ndarray,
    noes: np.ndarray,
    options: InputOptions,
) -> Network:
    """An undirected list gives all its pairs once, or all of them both ways."""
    n, listed = undirected.n_nodes, endpoints.shape[1]
    has_repeats = listed - undirected.n_links > (0 if links.mirrored else 0.04 * undirected.n_links)
    if not (has_repeats or noes.size or links.is_who_named_whom):
        return undirected
    arcs = _merged(range(n), endpoints, weights, True, options).changed(nodes=undirected.nodes)
    both = arcs.n_links - undirected.n_links
    one = undirected.n_links - undirected.n_self_loops - both
    if options.directed is None and links.directed is None and one:
        counts = f"it lists {counted(both, 'pair')} both ways and {one:,} only one way"
        fewer, share = min(both, one), min(both, one) / (both + one)
        is_denied = (arcs.adjacency > arcs.adjacency.T).multiply(_pairs(noes, n).T).nnz > 0
        are_many = (fewer >= 10 and share >= 0.05) or (fewer >= 4 and share >= 0.15)
        if are_many or is_denied or links.is_who_named_whom:
            links.notes.append(f"{counts}, so it is directed; if not, use --undirected")
            return arcs
        if fewer >= 7 and share >= 0.05:
            readings = {"they are arcs": {"directed": True}, "not": {"directed": False}}
            links.questions.append(question(f"{counts}.", readings))
    # As in a matrix, the two entries of a link must not add up.
    links.mirrored |= not one and len(weights) > 0 and arcs.n_links == listed
    if not links.mirrored or options.low_is_strong:
        return undirected
    entries = arcs.weighted_adjacency()
    if options.chooses_links and options.directed is None and not one and not is_symmetric(entries):
        links.notes.append("its weights are not symmetric, so its links are arcs")
        return arcs
    once = both_ways(entries)[undirected.adjacency.nonzero()]
    return undirected.changed(link_weights=None if (once == 1).all() else once)


def _columns(links: Links) -> Any:
    """The nodes that would be the second side, if the network is bipartite."""
    if links.columns is not None:
        return links.columns
    marked = marked_columns([each.get("bipartite") for each in links.attributes.values()])
    if marked:
        names = list(links.attributes)
        position = {node: i for i, node in enumerate(links.nodes)}
        return [position[names[k]] for k in marked]
    return [] if links.mirrored else links.targets


def _with_unknown_pairs(
    network: Network, gaps: np.ndarray, noes: np.ndarray, links: Links
) -> Network:
    """A pair that is also listed with an answer is known, as is one that a matrix has elsewhere."""
    pairs, known = (_pairs(x[:, x[0] != x[1]], network.n_nodes) for x in (gaps, noes))
    if not network.directed:
        pairs = pairs.multiply(pairs.T) if links.mirrored else pairs + pairs.T
        known = known + known.T
    unknown = sparse.csr_array((pairs > 0) > (network.adjacency + known > 0), dtype=np.float32)
    if count := network.changed(adjacency=unknown).n_links:
        links.notes.append(
            f"{counted(count, 'pair')} with an empty or NA cell got the confidence 0"
        )
    return network.changed(unknown=unknown)


def _stated_direction(links: Links, asked: bool | None) -> bool:
    if None not in (asked, links.directed) and asked != links.directed:
        as_given = "directed" if links.directed else "undirected"
        links.notes.append(f"the input is {as_given}; overridden as asked")
    return bool(links.directed if asked is None else asked)


def _with_reverse_arcs(
    links: Links, endpoints: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """An undirected link in a directed file is an arc each way."""
    links.notes.append(f"{counted(len(links.two_way), 'undirected link')} read as two arcs each")
    back = [k for k in links.two_way if endpoints[0, k] != endpoints[1, k]]
    if len(weights):
        weights = np.append(weights, weights[back])
    return np.hstack([endpoints, endpoints[::-1, back]]), weights


def _are_no_links(
    links: Links, endpoints: np.ndarray, weights: np.ndarray, options: InputOptions
) -> np.ndarray:
    is_zero, keeps_zeros, is_matrix = weights == 0, options.keep_zeros, links.weight_name == ""
    if keeps_zeros is None:
        keeps_zeros = options.low_is_strong or links.zeros_are_links
    if options.yes or not keeps_zeros:
        if is_zero.any():
            links.notes.append(f"{counted(int(is_zero.sum()), 'pair')} of weight 0 read as no link")
        return is_zero | (weights == NO_LINK)
    on_diagonal = is_zero & (endpoints[0] == endpoints[1])
    if is_matrix and options.keep_zeros is None and (count := int((is_zero & ~on_diagonal).sum())):
        doubt = f"the matrix has 0 in {counted(count, 'place')} off its diagonal."
        readings = {"they are closest": {"keep_zeros": True}, "no links": {"keep_zeros": False}}
        links.questions.append(question(doubt, readings))
    is_distance = options.low_is_strong or suggests_distance(links.weight_name or "")
    return (on_diagonal & is_distance) | (weights == NO_LINK)


def _ask_about_signs(
    links: Links, nodes: Any, endpoints: np.ndarray, weights: np.ndarray, options: InputOptions
) -> None:
    is_negative = (weights < 0) & (weights != NO_LINK)
    if options.chooses_links or options.weights or not is_negative.any():
        return
    at = is_negative.argmax()
    source, target = (nodes[i] for i in endpoints[:, at])
    doubt = (
        f"{counted(int(is_negative.sum()), 'pair')} of negative weight, such as {source!r} and "
        f"{target!r} with {weights[at]:g}, may be foes, and the model has no signs."
    )
    readings: dict[str, Any] = {"only positive weights are links": {"min_weight": 0}}
    readings["every pair with a weight is a link"] = {"weights": "ignore"}
    if len(codes := np.unique(weights[is_negative])) == 1 and links.has_cells:
        readings["it is a code for missing"] = options.adding("na_values", [f"{codes[0]:g}"])
    links.questions.append(question(doubt, readings))


def _lowest_of_repeats(
    endpoints: np.ndarray, weights: np.ndarray, by_direction: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Of a repeated link, only the lowest weight stays, since distances do not add up."""
    pairs = (endpoints if by_direction else np.sort(endpoints, axis=0)).astype(np.int64)
    order = np.argsort(weights, kind="stable")
    pair_codes = pairs[0] << 32 | pairs[1]
    _, first_of_each_pair = np.unique(pair_codes[order], return_index=True)
    lowest = order[first_of_each_pair]
    return endpoints[:, lowest], weights[lowest]
