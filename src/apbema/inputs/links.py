"""Links as a file or a Python object lists them, and their one way to a `Network`."""

from array import array
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from apbema.errors import InputError
from apbema.inputs.headings import WEIGHT_HEADINGS, heading
from apbema.inputs.input_options import InputOptions
from apbema.network.network import Network, both_ways, is_symmetric
from apbema.network.sides import listed_sides, marked_columns
from apbema.plurals import counted

_MANY_PAIRS, _MANY_OF_THE_PAIRS = 10, 0.05


@dataclass
class Links:
    """Nodes, and links as they were listed. The endpoints are positions in `nodes`."""

    nodes: Any = field(default_factory=list)
    sources: Any = field(default_factory=lambda: array("i"))
    targets: Any = field(default_factory=lambda: array("i"))
    weights: Any = field(default_factory=lambda: array("d"))
    """One for each link, or none. NaN where a table gives no number."""
    directed: bool | None = None
    """None if the file does not say."""
    two_way: list[int] = field(default_factory=list)
    """The links that are undirected, in a file that is directed."""
    mirrored: bool = False
    """Whether the format lists an undirected link twice, as a matrix does."""
    zeros_are_links: bool = False
    zeros_are_settled: bool = False
    """Whether the user has said so. If not, a 0 is a link wherever low weights are strong."""
    weight_name: str | None = None
    """The weights' column or attribute. It is empty where a format has just one place for them."""
    side_prefixes: tuple[str, ...] = ()
    columns: Any = None
    """The nodes of the second side, if the input says. Otherwise they may be the targets."""
    attributes: Mapping[Hashable, Mapping[str, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """Notes that the user must see: each names another reading, and the option that gives it."""
    weight_warnings: list[str] = field(default_factory=list)
    """Those that matter only if the weights are used."""
    weights_are_codes: bool = False
    """Whether a warning says so. Advice about strong links would then mislead."""

    @classmethod
    def of_two_sides(cls, down: Sequence[Hashable], across: Sequence[Hashable]) -> "Links":
        """The nodes of an incidence matrix. If its sides share names, each gets a prefix."""
        columns = range(len(down), len(down) + len(across))
        if set(map(str, down)).isdisjoint(map(str, across)):
            return cls([*down, *across], weight_name="", columns=columns)
        nodes = [f"row {name}" for name in down] + [f"column {name}" for name in across]
        return cls(nodes, weight_name="", side_prefixes=("row ", "column "), columns=columns)

    @property
    def has_familiar_weights(self) -> bool:
        return heading(self.weight_name or "") in WEIGHT_HEADINGS

    def add(self, source: int, target: int, weight: float = 1.0, directed: bool = False) -> None:
        if not directed:
            self.two_way.append(len(self.sources))
        self.directed = bool(self.directed) or directed
        self.sources.append(source)
        self.targets.append(target)
        self.weights.append(weight)

    def add_gaps(self, sources: Any, targets: Any, options: InputOptions) -> None:
        """A matrix's empty and NA cells, once it has all its links. They have the weight NaN."""
        if options.gaps_are_unknown:
            self.sources = np.append(self.sources, sources).astype(np.int32)
            self.targets = np.append(self.targets, targets).astype(np.int32)
            self.weights = np.r_[self.weights, np.full(len(sources), np.nan)]

    def note_absent_gaps(self, count: int, options: InputOptions) -> None:
        """Say that so many missing values were read as no link, unless they are unknown."""
        as_absent = f"{counted(count, 'missing value')} read as no link"
        if count and options.missing == "absent":
            self.notes.append(as_absent)
        elif count and options.missing is None:
            self.warnings.append(
                f"{as_absent}; if such pairs are unknown, use --missing unknown, and if not, "
                "--missing absent"
            )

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
    """Merge repeats, drop the links of weight 0, and note all that was done."""
    if not len(links.nodes):
        raise InputError("it holds no nodes")
    is_stated = options.directed is not None
    endpoints = np.array([links.sources, links.targets], np.int32)
    is_column = listed_sides(len(links.nodes), endpoints, _columns(links))
    weights = _weights(links, options)
    directed = _direction(links, options.directed)
    if directed and links.directed and links.two_way:
        endpoints, weights = _with_reverse_arcs(links, endpoints, weights)
    is_gap = np.isnan(weights)
    gaps = endpoints[:, np.flatnonzero(is_gap)]
    is_absent = _are_absent(links, endpoints, weights, options) | is_gap
    if is_absent.any():
        endpoints, weights = endpoints[:, ~is_absent], weights[~is_absent]

    listed = endpoints.shape[1]
    if options.low_is_strong and len(weights):
        endpoints, weights = _lowest_of_repeats(endpoints, weights, directed or links.mirrored)
    given = weights if (weights != 1).any() else None
    network = Network.from_links(links.nodes, endpoints[0], endpoints[1], directed, given)
    if links.mirrored and not directed:
        may_be_directed = options.chooses_links and not is_stated
        network = _counted_once(network, links, endpoints, given, may_be_directed)
    repeats = listed - (network.adjacency.nnz if links.mirrored else network.n_links)
    if repeats > 0:
        links.notes.append(f"{counted(repeats, 'repeated link')} merged")
        if links.directed is None and not is_stated:
            _warn_of_arcs(links, endpoints, network)
    if network.n_self_loops:
        links.notes.append(f"{counted(network.n_self_loops, 'self-loop')} kept")
    if options.gaps_are_unknown:
        network = _with_unknown_pairs(network, gaps, links)
    return network.changed(
        notes=(*links.notes, *links.warnings),
        attributes=links.attributes,
        weight_name=links.weight_name,
        weight_warnings=tuple(links.weight_warnings),
        side_prefixes=links.side_prefixes,
        is_column=is_column,
        link_choice=options.link_choice if links.weights_are_codes else network.link_choice,
    )


def _warn_of_arcs(links: Links, endpoints: np.ndarray, undirected: Network) -> None:
    """An undirected list gives all its pairs once, or all of them both ways."""
    arcs = Network.from_links(range(undirected.n_nodes), endpoints[0], endpoints[1], True)
    both = arcs.n_links - undirected.n_links
    one = undirected.n_links - undirected.n_self_loops - both
    if min(both, one) >= max(_MANY_PAIRS, _MANY_OF_THE_PAIRS * (both + one)):
        links.warnings.append(
            f"it lists {both:,} pairs both ways and {one:,} only one way, so it is probably "
            "directed; if so, use --directed, and if not, --undirected"
        )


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


def _weights(links: Links, options: InputOptions) -> np.ndarray:
    """A link with no number still exists, unless it is a missing answer: then it stays NaN."""
    weights = np.asarray(links.weights, float)
    unknown = int(np.isnan(weights).sum())
    needs_numbers = options.chooses_links or options.gaps_are_unknown
    if unknown and unknown == len(weights) and needs_numbers:
        raise InputError(f"the weights in {links.weight_name!r} are no numbers")
    if not unknown or options.gaps_are_unknown:
        return weights
    lists_absent_pairs = not links.zeros_are_links and (weights == 0).any()
    if options.na_values or (lists_absent_pairs and np.nanmax(weights) == 1):  # as in a matrix
        links.note_absent_gaps(unknown, options)
        return weights
    links.weight_warnings.append(f"{counted(unknown, 'link')} with no number got the weight 1")
    return np.nan_to_num(weights, nan=1.0)


def _with_unknown_pairs(network: Network, gaps: np.ndarray, links: Links) -> Network:
    """A pair that is also listed as a link is known, and so is one that a matrix has elsewhere."""
    is_by_cell = network.directed or links.mirrored
    pairs = Network.from_links(range(network.n_nodes), gaps[0], gaps[1], is_by_cell).adjacency
    if not network.directed:
        pairs = pairs.multiply(pairs.T)
    unknown = sparse.csr_array(pairs > network.adjacency, dtype=np.float32)
    count = network.changed(adjacency=unknown).n_links
    links.notes.append(f"{counted(count, 'pair')} with an empty or NA cell got the confidence 0")
    return network.changed(unknown=unknown)


def _direction(links: Links, asked: bool | None) -> bool:
    if asked is None:
        if links.directed is None:
            links.notes.append("the file gives no direction; if its links are arcs, use --directed")
        return bool(links.directed)
    if links.directed is not None and asked != links.directed:
        as_given = "directed" if links.directed else "undirected"
        links.notes.append(f"the input is {as_given}; overridden as asked")
    return asked


def _with_reverse_arcs(
    links: Links, endpoints: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """An undirected link in a directed file is an arc each way."""
    links.notes.append(f"{counted(len(links.two_way), 'undirected link')} read as two arcs each")
    back = [k for k in links.two_way if endpoints[0, k] != endpoints[1, k]]
    if len(weights):
        weights = np.append(weights, weights[back])
    return np.hstack([endpoints, endpoints[::-1, back]]), weights


def _are_absent(
    links: Links, endpoints: np.ndarray, weights: np.ndarray, options: InputOptions
) -> np.ndarray:
    """Which of the listed links do not exist, since their weight is 0."""
    is_zero = weights == 0
    if not is_zero.any():
        return is_zero
    if options.low_is_strong and (links.zeros_are_links or not links.zeros_are_settled):
        on_diagonal = is_zero & (endpoints[0] == endpoints[1])
        zeros = int((is_zero & ~on_diagonal).sum())
        if zeros and links.weight_name == "" and not links.zeros_are_settled:
            links.warnings.append(
                f"the matrix has 0 in {counted(zeros, 'place')} off its diagonal, read as the "
                "strongest links; if 0 means no link, use --drop-zeros or a sparse matrix, and if "
                "not, --keep-zeros"
            )
        return on_diagonal
    # Whoever says what a missing number means has a table of cells, in which 0 is no link.
    holds_cells = options.gaps_are_unknown and not links.zeros_are_settled
    if links.zeros_are_links and not links.mirrored and not holds_cells:
        is_open = not (links.zeros_are_settled or options.chooses_links or options.weights)
        if is_open and weights.any() and np.isin(weights, (0, 1)).all():
            links.warnings.append(
                f"{links.weight_name!r} is 0 or 1, and {counted(int(is_zero.sum()), 'link')} with "
                "0 were kept; if 0 means no link, use --drop-zeros or min_weight=1, and if not, "
                "--keep-zeros"
            )
        return np.zeros_like(is_zero)
    links.notes.append(f"{counted(int(is_zero.sum()), 'pair')} of weight 0 read as no link")
    return is_zero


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


def _counted_once(
    network: Network, links: Links, endpoints: np.ndarray, weights: Any, may_be_directed: bool
) -> Network:
    """A matrix lists each undirected link twice, so the two entries must not add up."""
    arcs = Network.from_links(range(network.n_nodes), endpoints[0], endpoints[1], True, weights)
    entries = arcs.weighted_adjacency()
    has_both_triangles = arcs.adjacency.nnz == network.adjacency.nnz
    if may_be_directed and has_both_triangles and not is_symmetric(entries):
        links.notes.append("its weights are not symmetric, so its links are arcs")
        return arcs.changed(nodes=links.nodes)
    if network.link_weights is None:
        return network
    once = both_ways(entries)[network.adjacency.nonzero()]
    return network.changed(link_weights=None if (once == 1).all() else once)
