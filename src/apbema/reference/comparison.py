"""Comparing a run's tables with the reference run's, point by point."""

import json
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from apbema.files import PathLike, read_records, write_rows
from apbema.reference import tolerances
from apbema.reference.kept import KEPT, PROVENANCE, TABLES, Kept, Row
from apbema.reference.tolerances import Mean

_MOST_DETAILS = 3


class Outcome(StrEnum):
    """From the closest agreement to the worst. A run's outcome is the last that any table has."""

    IDENTICAL = "identical"
    ROUNDING = "equal up to rounding"
    SAMPLING = "consistent within sampling error"
    NOT_COMPARABLE = "not comparable"
    DIFFERENT = "different"

    @classmethod
    def worst(cls, outcomes: Iterable[str]) -> "Outcome":
        return max(map(cls, outcomes), key=list(cls).index, default=cls.IDENTICAL)


class Compared(NamedTuple):
    """A row of results/comparison.csv."""

    table: str
    outcome: Outcome
    points: int = 0
    detail: str = ""


class _Point(NamedTuple):
    outcome: Outcome
    detail: str = ""
    share_of_tolerance: float = 0.0


def read_provenance(reference: PathLike) -> dict[str, Any] | None:
    try:
        return dict(json.loads(Path(reference, PROVENANCE).read_bytes()))
    except (OSError, ValueError):
        return None


def write_comparison(
    ours: Mapping[str, PathLike], reference: PathLike, config: Mapping[str, Any], path: PathLike
) -> None:
    write_rows(path, Compared._fields, compare(ours, reference, config))


def compare(
    ours: Mapping[str, PathLike], reference: PathLike, config: Mapping[str, Any]
) -> list[Compared]:
    """`ours` has the path of each kept table, and `reference` is the folder of the other run."""
    provenance = read_provenance(reference)
    paths = {name: Path(reference, f"{name}.csv") for name in TABLES}
    if provenance is None or not all(path.exists() for path in paths.values()):
        detail = f"the folder {reference} is missing or incomplete"
        return [Compared(name, Outcome.NOT_COMPARABLE, 0, detail) for name in TABLES]
    theirs = {name: read_records(path) for name, path in paths.items()}
    comparisons = sum(len(theirs[name]) * len(kept.means) for name, kept in KEPT.items())
    configs = _Configs(config, provenance["config"])
    tables = {
        name: _compare_table(name, read_records(ours[name]), theirs[name], configs, comparisons)
        for name in KEPT
    }
    claims = _compare_claims(read_records(ours["claims"]), theirs["claims"], tables, configs)
    return [*tables.values(), claims]


class _Configs(NamedTuple):
    ours: Mapping[str, Any]
    theirs: Mapping[str, Any]

    @property
    def share_seed(self) -> bool:
        return bool(self.ours["seed"] == self.theirs["seed"])

    def differences(self, *keys: str) -> Iterator[str]:
        """Under these dotted keys. One that the reference run did not have yet counts too."""
        for key in keys:
            ours, theirs = _at(self.ours, key), _at(self.theirs, key)
            if isinstance(ours, Mapping):
                yield from self.differences(*(f"{key}.{inner}" for inner in ours))
            elif ours != theirs:
                yield f"{key} is {ours}, where the reference run has {theirs}"


def _at(config: Any, dotted_key: str) -> Any:
    for key in dotted_key.split("."):
        config = (config or {}).get(key)
    return config


def _compare_table(
    name: str, ours: list[Any], theirs: list[Any], configs: _Configs, comparisons: int
) -> Compared:
    kept = KEPT[name]
    if difference := next(configs.differences(*kept.settings), None):
        return Compared(name, Outcome.NOT_COMPARABLE, 0, difference)

    def by_point(rows: list[Row]) -> dict[str, Row]:
        if not configs.share_seed:
            rows = [row for row in rows if not kept.turns_on_seed(row)]
        return {", ".join(f"{key} = {row.get(key)}" for key in kept.keys): row for row in rows}

    here, there, points = by_point(ours), by_point(theirs), []
    has_other_grid = bool(kept.grid) and any(configs.differences(kept.grid))
    for where in there | here:
        if where in here and where in there:
            point = _compare_row(kept, here[where], there[where], configs.share_seed, comparisons)
        elif has_other_grid:
            continue
        else:
            run = "this run" if where in here else "the reference run"
            point = _Point(Outcome.DIFFERENT, f"only {run} has this row")
        if point.detail:
            point = point._replace(detail=f"at {where}, {point.detail}")
        points.append(point)
    if has_other_grid and not points:
        return Compared(name, Outcome.NOT_COMPARABLE, 0, f"{kept.grid} shares no point with it")
    return _summarised(name, points)


def _compare_row(kept: Kept, ours: Row, theirs: Row, share_seed: bool, comparisons: int) -> _Point:
    if all(ours.get(column) == cell for column, cell in theirs.items()):
        return _Point(Outcome.IDENTICAL)
    for column in kept.values:
        if not _equal_up_to_rounding(ours.get(column), theirs[column]):
            found = f"{column} is {ours.get(column)}, where the reference run has {theirs[column]}"
            return _Point(Outcome.DIFFERENT, found)
    is_same_sample = share_seed and ours.get("realizations") == theirs.get("realizations")
    if_close = Outcome.SAMPLING if kept.means and not is_same_sample else Outcome.ROUNDING
    points = [_Point(if_close)]
    for column, span in kept.means.items():
        try:
            here, there = _mean(ours, column), _mean(theirs, column)
        except (KeyError, TypeError, ValueError):
            return _Point(Outcome.DIFFERENT, f"{column} is no number")
        if is_same_sample:
            tolerance = tolerances.by_rounding(here, there, span)
        else:
            tolerance = tolerances.by_sampling(here, there, span, comparisons)
        gap = abs(here.value - there.value)
        found = (
            f"{column} is {here.value:.4g}, where the reference run has {there.value:.4g} and "
            f"allows ±{tolerance:.2g}"
        )
        outcome = if_close if gap <= tolerance else Outcome.DIFFERENT
        points.append(_Point(outcome, found, gap / tolerance))
    return _worst_first(points)[0]


def _mean(row: Row, column: str) -> Mean:
    return Mean(float(row[column]), float(row[f"{column}_se"] or 0), int(row["realizations"]))


def _equal_up_to_rounding(ours: Any, theirs: str) -> bool:
    try:
        return abs(float(ours) - float(theirs)) <= tolerances.ROUNDING
    except (TypeError, ValueError):
        return bool(ours == theirs)


def _compare_claims(
    ours: list[Any], theirs: list[Any], tables: Mapping[str, Compared], configs: _Configs
) -> Compared:
    """Those that both runs have judged, from tables that are comparable."""
    here, points = {row["id"]: row for row in ours}, []
    for there in theirs:
        if there["id"] not in here:
            points.append(_Point(Outcome.DIFFERENT, f"only the reference run has {there['id']}"))
            continue
        claim = here[there["id"]]
        # A table such as fig7_partitions is not kept, and goes with that of its figure.
        read = {Path(path).stem.partition("_")[0] for path in claim["tables"].split(";")}
        outcomes = [tables[name].outcome for name in read & tables.keys()]
        is_judged = "not run" not in (claim["verdict"], there["verdict"])
        if is_judged and Outcome.NOT_COMPARABLE not in outcomes:
            points.append(_compare_claim(claim, there, Outcome.worst(outcomes), configs))
    return _summarised("claims", points)


def _compare_claim(ours: Row, theirs: Row, of_its_tables: Outcome, configs: _Configs) -> _Point:
    if all(ours[column] == theirs[column] for column in ("ours", "ours_se", "verdict")):
        return _Point(Outcome.IDENTICAL)
    # A value may move if its tables have, since those are compared themselves. Under another seed
    # it may also rest on rows that the comparison leaves out.
    may_move = of_its_tables != Outcome.IDENTICAL or not configs.share_seed
    moved = Outcome.SAMPLING if of_its_tables == Outcome.SAMPLING else Outcome.ROUNDING
    if ours["verdict"] == theirs["verdict"]:
        if may_move or _equal_up_to_rounding(ours["ours"], theirs["ours"]):
            return _Point(moved)
        found = f"{ours['id']} is {ours['ours']}, where the reference run has {theirs['ours']}"
        return _Point(Outcome.DIFFERENT, found)
    found = f"{ours['id']} {ours['verdict']}, and in the reference run {theirs['verdict']}"
    if may_move and "True" in (ours["near_threshold"], theirs["near_threshold"]):
        return _Point(moved, f"{found} (borderline)", share_of_tolerance=1)
    return _Point(Outcome.DIFFERENT, found)


def _summarised(name: str, points: list[_Point]) -> Compared:
    """The detail names the worst mismatches.

    If there are none, it names the verdicts that flipped, or the mean that lies furthest off.
    """
    outcome = Outcome.worst(point.outcome for point in points)
    details = [
        each.detail for each in _worst_first(points) if each.detail and each.outcome == outcome
    ]
    if outcome == Outcome.DIFFERENT and len(details) > _MOST_DETAILS:
        details[_MOST_DETAILS:] = [f"and {len(details) - _MOST_DETAILS} more"]
    elif outcome != Outcome.DIFFERENT and name != "claims":
        details = [f"furthest: {detail}" for detail in details[:1]]
    return Compared(name, outcome, len(points), "; ".join(details))


def _worst_first(points: list[_Point]) -> list[_Point]:
    order = list(Outcome)
    return sorted(points, key=lambda each: (-order.index(each.outcome), -each.share_of_tolerance))
