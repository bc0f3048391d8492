"""The comparison in words, from the rows of results/comparison.csv."""

from collections.abc import Mapping, Sequence

from apbema.report.reference.outcome import Outcome

Row = Mapping[str, str]


def in_one_line(rows: Sequence[Row]) -> str:
    outcome = Outcome.worst(row["outcome"] for row in rows)
    line = f"Compared with the reference run: {outcome}"
    named = [row for row in rows if row["outcome"] == outcome]
    if outcome not in (Outcome.DIFFERENT, Outcome.NOT_COMPARABLE):
        return f"{line}."
    first = named[0]
    line += f", in {len(named)} of {len(rows)} tables. "
    line += f"{first['table']}.csv: {first['detail'].partition('; ')[0]}."
    rest = [row["outcome"] for row in rows if row not in named]
    if outcome == Outcome.NOT_COMPARABLE and rest:
        line += f" The others are {Outcome.worst(rest)}."
    return line


def mismatches(rows: Sequence[Row]) -> list[str]:
    """Why `verify` fails, if it does: some table differs, or none could be compared."""
    if all(row["outcome"] == Outcome.NOT_COMPARABLE for row in rows):
        return [f"Nothing could be compared: {rows[0]['detail']}."]
    different = [row for row in rows if row["outcome"] == Outcome.DIFFERENT]
    return [
        f"{row['table']}.csv differs from the reference run: {row['detail']}." for row in different
    ]
