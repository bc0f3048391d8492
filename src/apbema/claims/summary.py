"""The verdicts in brief."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any


def tally(claims: Iterable[Mapping[str, str]]) -> str:
    """
    >>> tally([{"verdict": "agrees"}, {"verdict": "not run"}])
    '2 claims: 1 agree, 0 differ, 1 not run'
    """
    counts = Counter(claim["verdict"] for claim in claims)
    return (
        f"{counts.total()} claims: {counts['agrees']} agree, {counts['differs']} differ, "
        f"{counts['not run']} not run"
    )


def last_words(claims: list[dict[str, str]], realizations: int, report: str, table: str) -> str:
    lines = [f"{tally(claims)}, at {realizations} realizations a point."]
    if differing := [claim["id"] for claim in claims if claim["verdict"] == "differs"]:
        lines.append(f"Differing: {', '.join(differing)}.")
    return "\n".join([*lines, f"Open {report}. The verdicts are in {table}.\n"])


def what_replicates(topics: Iterable[Any], claims: Iterable[Mapping[str, str]]) -> list[str]:
    """The sentences of workflow/report/summary.yaml whose claims all agree."""
    agreeing = {claim["id"] for claim in claims if claim["verdict"] == "agrees"}
    return [topic["text"] for topic in topics if agreeing.issuperset(topic["claims"])]
