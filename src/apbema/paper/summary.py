"""The tally of verdicts."""

from collections import Counter
from collections.abc import Iterable, Mapping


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
