"""Which tables the reference run keeps, and what in each must agree.

A column that is no mean, standard error or count must be equal up to rounding, under any seed.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from apbema.search.models import NEWMAN_LEICHT

Row = Mapping[str, str]
PROVENANCE = "run.json"
"""Beside the tables: the commit, versions, processor and config that made them."""


class Kept(NamedTuple):
    keys: tuple[str, ...]
    """The columns that name a point."""
    settings: tuple[str, ...]
    """The config keys under other values of which the table is not comparable."""
    means: Mapping[str, float] = {}
    """The columns that are means over realizations, each with the range of one realization."""
    counts: tuple[str, ...] = ()
    """The columns that count realizations."""
    sample_size: tuple[str, ...] = ("realizations",)
    """The config keys with the least of which the column `realizations` must agree."""
    grid: tuple[str, ...] = ()
    """The config keys that all list its last key's values. Runs are compared where they meet."""
    turns_on_seed: Callable[[Row], bool] = lambda row: False
    """Whether the row is one of several answers that a search may give."""
    may_be_empty: bool = False

    def is_statistic(self, column: str) -> bool:
        return column.removesuffix("_se") in self.means or column in ("realizations", *self.counts)

    def narrowed_by(self, grid: str, sample_size: str) -> "Kept":
        """For a sweep on some of this one's networks."""
        return self._replace(grid=(*self.grid, grid), sample_size=(*self.sample_size, sample_size))


_PROTOCOL = "starts", "sweeps"
_CLIQUE = *_PROTOCOL, "fig3.n", "fig3.clique_size"
_SMALL = ("small_networks",)
_SCORES = {"error_rate": 1, "misplaced_nodes": 70, "nmi": 1, "groups_found": 1}
# They have no bound, and rounding can change them where it changes no result.
_SCORES["restarts"] = 5000
_COUNTS = "unconverged", "search_failures"
_SCAN = Kept(("w", "branch"), _SMALL)
_CROSSINGS = Kept(("before", "after"), _SMALL, may_be_empty=True)
_BEST_OF_THREE_GROUPS = "linked_nodes_among_isolated", "objective_lost_when_apart"

KEPT = {
    "fig1": Kept(
        ("network", "model", "node"),
        _SMALL,
        # Newman–Leicht cannot tell the toys' partitions apart.
        turns_on_seed=lambda row: row["model"] == NEWMAN_LEICHT.name,
    ),
    "fig2": Kept(
        ("k_inter",),
        (*_PROTOCOL, "fig2.n", "fig2.k_intra"),
        means=_SCORES | {"first_block_error_rate": 1},
        counts=_COUNTS,
        grid=("fig2.k_inter",),
    ),
    "fig3": Kept(
        ("k_bg",),
        _CLIQUE,
        means=_SCORES | {"clique_error_rate": 1},
        counts=_COUNTS,
        grid=("fig3.k_bg",),
    ),
    "fig4": Kept(("node",), _SMALL),
    "fig5": Kept(("node",), ("fig5",)),
    "fig6": Kept(("model", "node"), _SMALL),
    "fig7": _SCAN,
    "fig7_crossings": _CROSSINGS,
    "fig8": _SCAN,
    "fig8_crossings": _CROSSINGS,
    "fig9": Kept(("node",), _SMALL),
    "fig10": Kept(
        ("case", "omega"),
        (*_CLIQUE, "fig10.k_bg", "fig10.weighted_e_step"),
        means=_SCORES | {"clique_error_rate": 1},
        counts=_COUNTS,
        grid=("fig10.omega",),
    ),
    "properties": Kept(
        ("network", "measure"),
        (*_SMALL, "properties"),
        turns_on_seed=lambda row: row["measure"] in _BEST_OF_THREE_GROUPS,
    ),
    "isolated": Kept(
        ("mean_degree", "isolated"),
        (*_SMALL, "properties"),
        means={"joined": 60, "alone": 1},
        sample_size=("properties.isolated.realizations",),
    ),
    "iterations": Kept(
        ("model",),
        (*_SMALL, "properties"),
        means={"iterations": 300},
        sample_size=("properties.iterations.realizations",),
    ),
}
KEPT |= {
    "fig2_hsa": KEPT["fig2"].narrowed_by("supplement.w_k_inter", "supplement.w_realizations"),
    "fig2_looped": KEPT["fig2"].narrowed_by(
        "supplement.complement_k_inter", "supplement.realizations"
    ),
    "fig3_hsa": KEPT["fig3"].narrowed_by("supplement.w_k_bg", "supplement.w_realizations"),
}
TABLES = (*KEPT, "claims")

CLAIMS = Kept(("id",), ())
NOT_COMPARED_IN_CLAIMS = dict.fromkeys(
    ("reason", "evidence", "finding"), "Its words depend on whether `supplement` is built."
)


def made_as(table: str) -> str:
    """The figure, or `properties`, whose job writes this table.

    >>> [made_as(table) for table in ("fig2_hsa", "fig7_partitions", "isolated")]
    ['fig2_hsa', 'fig7', 'properties']
    """
    if table in ("isolated", "iterations"):
        return "properties"
    return table if table in KEPT and KEPT[table].means else table.partition("_")[0]
