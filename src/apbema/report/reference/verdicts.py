"""Comparing the verdicts with the reference run's, given how the tables behind them compare."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from apbema.files import as_number
from apbema.replication.result import Row
from apbema.report.reference.kept import KEPT, NOT_COMPARED_IN_CLAIMS, RESULT_OF
from apbema.report.reference.outcome import (
    Compared,
    Outcome,
    Point,
    mismatch,
    summarised,
    worst_first,
)
from apbema.report.reference.runs import Configs
from apbema.report.reference.tolerances import Mean, by_sampling, is_close

_VERDICTS = "verdict", "other_verdict"
_MEASURED = (
    *("ours", "ours_se", "sample", "span", "criterion", "near_threshold"),
    *("other_ours", "other_ours_se", "other_sample", "other_span"),
)
# Values are printed to four digits, of which rounding may move the last.
_BY_ROUNDING = 1e-3

ByTable = Mapping[str, Configs]


def compare_verdicts(
    ours: Sequence[Row],
    theirs: Sequence[Row],
    tables: Mapping[str, Compared],
    configs: ByTable,
    tests: int,
) -> Compared:
    here, there, points = _by_id(ours), _by_id(theirs), []
    for name in there | here:
        if name not in here or name not in there:
            run = "this run" if name in here else "the reference run"
            points.append(Point(Outcome.DIFFERENT, f"only {run} has {name}"))
        elif point := _compare_claim(here[name], there[name], tables, configs, tests):
            points.append(point)
    return summarised("claims", points)


def _by_id(rows: Sequence[Row]) -> dict[str, Row]:
    return {row["id"]: row for row in rows}


def _compare_claim(
    ours: Row, theirs: Row, tables: Mapping[str, Compared], configs: ByTable, tests: int
) -> Point | None:
    """None if the two runs did not judge the same thing."""
    name = ours["id"]
    for column in theirs:
        is_fixed = column not in (*_VERDICTS, *_MEASURED, "tables", *NOT_COMPARED_IN_CLAIMS)
        if is_fixed and ours[column] != theirs[column]:
            return mismatch(f"`{column}` of {name}", repr(ours[column]), repr(theirs[column]))
    # A table such as fig7_partitions is not kept, and goes with that of its figure.
    stems = (Path(path).stem for path in theirs["tables"].split(";"))
    read = {stem if stem in KEPT else RESULT_OF.get(stem, "") for stem in stems} & KEPT.keys()
    outcome = Outcome.worst(tables[table].outcome for table in read)
    if theirs["verdict"] == "not run" or any(_has_other_settings(table, configs) for table in read):
        return None
    judged = *_VERDICTS, *_MEASURED
    if all(ours[column] == theirs[column] for column in judged) and _reads(ours) == _reads(theirs):
        return Point(Outcome.IDENTICAL)
    if any(_has_other_grid(table, configs) for table in read):
        return None

    is_smaller_sample = any(_is_smaller_sample(table, configs) for table in read)
    if theirs["ours"] and (ours["verdict"] == "not run" or not ours["ours"]):
        if is_smaller_sample and ours["verdict"] == "undecided":
            return None
        why = ours["reason"].rstrip(".")
        return Point(Outcome.DIFFERENT, f"only the reference run has judged {name} ({why})")
    if _reads(ours) != _reads(theirs):
        return mismatch(f"`tables` of {name}", ours["tables"], theirs["tables"])
    moving = [table for table in read if tables[table].outcome != Outcome.IDENTICAL]
    if not any(KEPT[table].means for table in moving) and outcome != Outcome.DIFFERENT:
        other_seed = any(not configs[table].share_seed for table in read)
        return _compare_on_same_tables(ours, theirs, bool(moving), other_seed)
    moved = Outcome.SAMPLING if outcome == Outcome.SAMPLING else Outcome.ROUNDING
    # Only a smaller sample has a reason to be less sure than the reference run.
    unsure = [theirs, ours] if is_smaller_sample else [theirs]
    may_flip = any(row["near_threshold"] == "True" for row in unsure)
    points = [_compare_values(ours, theirs, reading, moved, tests) for reading in ("", "other_")]
    may_be_undecided = ["undecided"] if is_smaller_sample else []
    if ours["verdict"] not in (theirs["verdict"], *may_be_undecided):
        points.append(_flip(ours, theirs, "verdict", moved if may_flip else Outcome.DIFFERENT))
    if ours["other_verdict"] not in (theirs["other_verdict"], *may_be_undecided):
        # No row says how near the second reading is to its threshold, so any sampling may flip it.
        is_sampled = outcome != Outcome.IDENTICAL and any(KEPT[table].means for table in read)
        points.append(
            _flip(ours, theirs, "other_verdict", moved if is_sampled else Outcome.DIFFERENT)
        )
    return worst_first(points)[0]


def _compare_values(ours: Row, theirs: Row, reading: str, if_close: Outcome, tests: int) -> Point:
    """A value may move with its tables, but only as far as sampling error goes."""
    column = f"{reading}ours"
    if not (theirs[f"{reading}sample"] and ours[column]):
        return Point(if_close)
    differs = mismatch(f"`{column}` of {ours['id']}", ours[column], theirs[column])
    try:
        here, there = (
            Mean(float(row[column]), float(row[f"{column}_se"] or 0), int(row[f"{reading}sample"]))
            for row in (ours, theirs)
        )
    except ValueError:
        return differs
    tolerance = by_sampling(here, there, float(theirs[f"{reading}span"]), tests)
    if abs(here.value - there.value) <= tolerance:
        return Point(if_close)
    return differs._replace(detail=f"{differs.detail} and allows ±{tolerance:.2g}")


def _compare_on_same_tables(ours: Row, theirs: Row, is_rounded: bool, other_seed: bool) -> Point:
    for column in _VERDICTS:
        if ours[column] != theirs[column]:
            return _flip(ours, theirs, column, Outcome.DIFFERENT)
    for column in _MEASURED:
        here, there = as_number(ours[column]), as_number(theirs[column])
        # Where the paper allows several outcomes, as on the toys, the seed picks one.
        if other_seed and {here, there} <= set(theirs["paper"].split(", or ")):
            continue
        are_numbers = isinstance(here, float) and isinstance(there, float)
        if is_rounded and are_numbers and math.isclose(here, there, rel_tol=_BY_ROUNDING):
            continue
        if not is_close(here, there):
            return mismatch(f"`{column}` of {ours['id']}", ours[column], theirs[column])
    return Point(Outcome.ROUNDING)


def _flip(ours: Row, theirs: Row, column: str, outcome: Outcome) -> Point:
    reading = " on its second reading" if column == "other_verdict" else ""
    found = f"{ours['id']} {ours[column]}{reading}, and in the reference run {theirs[column]}"
    return Point(outcome, found if outcome == Outcome.DIFFERENT else f"{found} (borderline)", 1)


def _reads(claim: Row) -> list[str]:
    """Without folders, since a workflow that imports this one may prefix them."""
    return [Path(path).name for path in claim["tables"].split(";")]


def _has_other_settings(table: str, configs: ByTable) -> bool:
    return any(configs[table].differences(KEPT[table]))


def _has_other_grid(table: str, configs: ByTable) -> bool:
    if not KEPT[table].grid:
        return False
    ours, theirs = configs[table].shared(KEPT[table].grid)
    return ours != theirs


def _is_smaller_sample(table: str, configs: ByTable) -> bool:
    if not KEPT[table].means:
        return False
    ours, theirs = configs[table].least(KEPT[table].sample_size)
    return bool(ours < theirs)
