"""Comparing one table of results with the reference run's, in every row and every column."""

from collections.abc import Iterator, Sequence

from apbema.replication.result import Kept, Row
from apbema.report.reference import tolerances
from apbema.report.reference.kept import KEPT
from apbema.report.reference.outcome import (
    Compared,
    Outcome,
    Point,
    mismatch,
    summarised,
    worst_first,
)
from apbema.report.reference.runs import Configs, place
from apbema.report.reference.tolerances import Mean
from apbema.sweeps.measures import QUARTILES


def compare_results(
    name: str, ours: Sequence[Row], theirs: Sequence[Row], configs: Configs, tests: int
) -> Compared:
    """`tests` is the number of statistical tests in all tables together."""
    kept = KEPT[name]
    if difference := next(configs.differences(kept), None):
        return Compared(name, Outcome.NOT_COMPARABLE, 0, difference)
    if kept.grid and not set.intersection(*configs.shared(kept.grid)):
        why = f"{' with '.join(kept.grid)} shares no point with it"
        return Compared(name, Outcome.NOT_COMPARABLE, 0, why)

    def by_point(rows: Sequence[Row]) -> dict[str, Row]:
        comparable = (row for row in rows if configs.share_seed or not kept.turns_on_seed(row))
        return {place(row, kept.keys): row for row in comparable}

    here, there, points = by_point(ours), by_point(theirs), []
    for where, row in (there | here).items():
        if where in here and where in there:
            point = _compare_row(kept, here[where], there[where], configs, tests)
        elif kept.grid and _is_on_grids(row, kept, configs) == (where in here, where in there):
            continue
        else:
            run = "this run" if where in here else "the reference run"
            point = Point(Outcome.DIFFERENT, f"only {run} has this row")
        if point.detail:
            point = point._replace(detail=f"at {where}, {point.detail}")
        points.append(point)
    return summarised(name, points)


def _is_on_grids(row: Row, kept: Kept, configs: Configs) -> tuple[bool, ...]:
    """Whether our config asks for this point, and whether theirs does."""
    cell = row[kept.keys[-1]]
    grids = configs.shared(kept.grid)
    return tuple(any(tolerances.is_close(cell, point) for point in grid) for grid in grids)


def _compare_row(kept: Kept, ours: Row, theirs: Row, configs: Configs, tests: int) -> Point:
    if kept.means:
        asked_for = configs.least(kept.sample_size)
        for run, row, size in zip(
            ("this", "the reference"), (ours, theirs), asked_for, strict=True
        ):
            if row["realizations"] != str(size):
                found = f"{run} run has {row['realizations']} realizations, and its config {size}"
                return Point(Outcome.DIFFERENT, found)
    if ours == theirs:
        return Point(Outcome.IDENTICAL)
    for column in theirs:
        if not kept.is_statistic(column) and not tolerances.is_close(ours[column], theirs[column]):
            return mismatch(column, ours[column], theirs[column])
    if not kept.means:
        return Point(Outcome.ROUNDING)
    is_same_sample = configs.share_seed and ours["realizations"] == theirs["realizations"]
    try:
        statistics = list(_statistics(kept, ours, theirs, is_same_sample, tests))
    except ValueError as error:
        return Point(Outcome.DIFFERENT, str(error))
    if_close, points = Outcome.ROUNDING if is_same_sample else Outcome.SAMPLING, []
    for what, here, there, tolerance in statistics:
        found = (
            f"{mismatch(what, f'{here:.4g}', f'{there:.4g}').detail} and allows ±{tolerance:.2g}"
        )
        share = abs(here - there) / tolerance
        points.append(Point(if_close if share <= 1 else Outcome.DIFFERENT, found, share))
    return worst_first(points)[0]


def _statistics(
    kept: Kept, ours: Row, theirs: Row, is_same_sample: bool, tests: int
) -> Iterator[tuple[str, float, float, float]]:
    """What is compared, our value, theirs, and how far the two may lie apart."""
    for column, span in kept.means.items():
        here, there = _mean(ours, column), _mean(theirs, column)
        if is_same_sample:
            tolerance = tolerances.by_rounding(there, span)
            yield column, here.value, there.value, tolerance
            yield f"{column}_se", here.se, there.se, tolerance
        else:
            yield column, here.value, there.value, tolerances.by_sampling(here, there, span, tests)
            tolerance = tolerances.of_spread(here, there, span, tests)
            yield f"the spread behind {column}_se", here.spread, there.spread, tolerance
    for column in QUARTILES.keys() & theirs.keys():
        # Where fits fail outright or not at all, a quartile can jump far between two samples.
        mean, quartile = _mean(ours, "error_rate"), _number(ours, column)
        if abs(quartile - mean.value) > 2 * mean.spread + tolerances.ROUNDING:
            raise ValueError(
                f"{column} is {quartile:g}, which no sample of this mean and spread has"
            )
    for column in kept.counts:
        here, there = _share(ours, column), _share(theirs, column)
        if is_same_sample:
            tolerance = tolerances.of_share_by_rounding(there)
        else:
            tolerance = tolerances.by_sampling(here, there, 1, tests)
        yield f"the share of {column}", here.value, there.value, tolerance


def _mean(row: Row, column: str) -> Mean:
    n = int(row["realizations"])
    return Mean(_number(row, column), _number(row, f"{column}_se") if n > 1 else 0.0, n)


def _share(row: Row, column: str) -> Mean:
    n = int(row["realizations"])
    if (count := _number(row, column)) > n:
        raise ValueError(f"{column} is {count:g}, of only {n} realizations")
    return Mean.of_share(count / n, n)


def _number(row: Row, column: str) -> float:
    """No mean, standard error or count of these tables is negative, but for rounding."""
    try:
        number = float(row[column])
    except ValueError:
        number = float("nan")
    if not -1e-9 <= number < float("inf"):
        raise ValueError(f"{column} is {row[column] or 'empty'}")
    return max(number, 0.0)
