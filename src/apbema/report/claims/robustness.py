"""Which verdicts hold under other seeds, numbers of starts and log floors, and other readings."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from apbema.files import PathLike, read_records, write_rows

Record = Mapping[str, str]
_DECIDED = {"agrees", "differs"}


class Steadiness(NamedTuple):
    """Of one verdict, over the variations under which its claim was judged again."""

    tried: int
    flips: list[str]
    turns_on_reading: bool
    is_near_threshold: bool = False

    @property
    def is_borderline(self) -> bool:
        return bool(self.flips) or self.turns_on_reading or self.is_near_threshold

    def __str__(self) -> str:
        if self.turns_on_reading:
            return "borderline: turns on how the words are read"
        if self.flips:
            return f"borderline: flips in {len(self.flips)} of {self.tried} other runs"
        if self.is_near_threshold:
            return "borderline: another sample could flip it"
        if self.tried:
            return f"the same in all {self.tried} other runs that bear on it"
        return "not judged again"


def turns_on_reading(claim: Record) -> bool:
    return {claim["verdict"], claim.get("other_verdict")} == _DECIDED


def join_variations(tables: Iterable[PathLike], path: PathLike) -> None:
    """Each table of verdicts lies in a folder that is named after its variation.

    A claim counts as judged again only if it read a table that the variation has made anew.
    """
    rows = [
        [row["id"], Path(table).parent.name, row["ours"], row["ours_se"], row["verdict"]]
        for table in tables
        for row in read_records(table)
        if f"{Path(table).parent}/" in row["tables"]
    ]
    rank = {claim: k for k, claim in enumerate(dict.fromkeys(row[0] for row in rows))}
    header = ["id", "variation", "ours", "ours_se", "verdict"]
    write_rows(path, header, sorted(rows, key=lambda row: rank[row[0]]))


def steadiness(claims: Sequence[Record], again: Sequence[Record]) -> dict[str, Steadiness]:
    found = {}
    for claim in claims:
        rows = [row for row in again if row["id"] == claim["id"]]
        rows = [row for row in rows if {row["verdict"], claim["verdict"]} <= _DECIDED]
        flips = [row["variation"] for row in rows if row["verdict"] != claim["verdict"]]
        is_near = claim.get("near_threshold") == "True"
        found[claim["id"]] = Steadiness(len(rows), flips, turns_on_reading(claim), is_near)
    return found
