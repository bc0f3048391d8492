"""Which tables the reference run keeps, and what in each must agree."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

Row = Mapping[str, str]
PROVENANCE = "run.json"
"""Beside the tables: the commit, versions, processor and config that made them."""


class Kept(NamedTuple):
    keys: tuple[str, ...]
    """The columns that name a point."""
    settings: tuple[str, ...]
    """The config keys under other values of which the table is not comparable."""
    values: tuple[str, ...] = ()
    """The columns that must be equal up to rounding, under any seed."""
    means: Mapping[str, float] = {}
    """The columns that are means over realizations, each with the range of one realization."""
    grid: str = ""
    """The config key that lists its points. Under another grid, the shared points are compared."""
    turns_on_seed: Callable[[Row], bool] = lambda row: False
    """Whether the row is one of several answers that a search may give."""


_PROTOCOL = "starts", "sweeps"
_CLIQUE = *_PROTOCOL, "fig3.n", "fig3.clique_size"
_SMALL = ("small_networks",)
_SCORES = {"error_rate": 1, "misplaced_nodes": 70, "nmi": 1, "groups_found": 1}
_GROUPS = "group", "known_group"
_SCAN = Kept(("w", "branch"), _SMALL, ("objective", "log_likelihood"))
_CROSSINGS = Kept(("before", "after"), _SMALL, ("w", "objective", "leading"))
_BEST_OF_THREE_GROUPS = "linked_nodes_among_isolated", "objective_lost_when_apart"

KEPT = {
    "fig1": Kept(
        ("network", "model", "node"),
        _SMALL,
        ("group", "membership", "rho_from_0_or_1"),
        # Newman–Leicht cannot tell the toys' partitions apart.
        turns_on_seed=lambda row: row["model"] == "newman-leicht",
    ),
    "fig2": Kept(
        ("k_inter",),
        (*_PROTOCOL, "fig2.n", "fig2.k_intra"),
        means=_SCORES | {"first_block_error_rate": 1},
        grid="fig2.k_inter",
    ),
    "fig3": Kept(("k_bg",), _CLIQUE, means=_SCORES | {"clique_error_rate": 1}, grid="fig3.k_bg"),
    "fig4": Kept(("node",), _SMALL, _GROUPS),
    "fig5": Kept(("node",), ("fig5",), (*_GROUPS, "membership", "exact")),
    "fig6": Kept(("model", "node"), _SMALL, (*_GROUPS, "membership")),
    "fig7": _SCAN,
    "fig7_crossings": _CROSSINGS,
    "fig8": _SCAN,
    "fig8_crossings": _CROSSINGS,
    "fig9": Kept(("node",), _SMALL, _GROUPS),
    "fig10": Kept(
        ("case", "omega"),
        (*_CLIQUE, "fig10.k_bg", "fig10.weighted_e_step"),
        means=_SCORES | {"clique_error_rate": 1},
        grid="fig10.omega",
    ),
    "properties": Kept(
        ("network", "measure"),
        (*_SMALL, "properties"),
        ("value",),
        turns_on_seed=lambda row: row["measure"] in _BEST_OF_THREE_GROUPS,
    ),
    "isolated": Kept(
        ("mean_degree", "isolated"), (*_SMALL, "properties"), means={"joined": 60, "alone": 1}
    ),
    "iterations": Kept(("model",), (*_SMALL, "properties"), means={"iterations": 300}),
}
TABLES = (*KEPT, "claims")
