"""The verdicts in brief, for the console, the report and the README."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from apbema.claims.robustness import Record, Steadiness, turns_on_reading
from apbema.claims.tables import NEEDS_SUPPLEMENT

_QUOTED = re.compile(r"\{([\w-]+)(:other)?\}")


def tally(claims: Iterable[Record]) -> str:
    """
    >>> tally([{"verdict": "agrees"}, {"verdict": "not run"}])
    '2 claims: 1 agree, 0 differ, 1 not run'
    """
    counts = Counter(claim["verdict"] for claim in claims)
    return (
        f"{counts.total()} claims: {counts['agrees']} agree, {counts['differs']} differ, "
        f"{counts['not run']} not run"
    )


def last_words(claims: Sequence[Record], realizations: int, report: str, table: str) -> str:
    lines = [f"{tally(claims)}, at {realizations} realizations a point."]
    two_ways = [claim["id"] for claim in claims if turns_on_reading(claim)]
    differing = [c["id"] for c in claims if c["verdict"] == "differs" and c["id"] not in two_ways]
    for title, ids in ("Differing", differing), ("Turning on how the words are read", two_ways):
        lines += [f"{title}: {', '.join(ids)}."] * bool(ids)
    waiting = sum(claim["reason"] == NEEDS_SUPPLEMENT for claim in claims)
    if waiting:
        lines.append(f"To judge {waiting} of those not run, build the target `supplement`.")
    if sum(claim["verdict"] == "not run" for claim in claims) > waiting:
        lines.append("Some do not apply at these settings; the table says which would judge them.")
    return "\n".join([*lines, f"Open {report}. The verdicts are in {table}.\n"])


def what_replicates(results: Iterable[Any], claims: Iterable[Record]) -> list[str]:
    """The sentences of workflow/report/summary.yaml whose claims all agree."""
    agreeing = {claim["id"] for claim in claims if claim["verdict"] == "agrees"}
    return [result["text"] for result in results if agreeing.issuperset(result["claims"])]


def verdict(results: Sequence[Any], claims: Iterable[Record]) -> str:
    count = len(what_replicates(results, claims))
    if count == len(results):
        return "The paper's main results replicate."
    return f"This run confirms {count} of the paper's {len(results)} main results."


def differences(
    rows: Iterable[Record], claims: Iterable[Record], steadiness: Mapping[str, Steadiness]
) -> list[dict[str, str]]:
    """What the paper says, what we find, and whether it matters. † marks a borderline value."""
    by_id = {claim["id"]: claim for claim in claims}
    notable = [k for k in by_id if by_id[k]["verdict"] == "differs" or steadiness[k].is_borderline]

    def value(quoted: re.Match[str]) -> str:
        text = by_id[quoted[1]]["other_ours" if quoted[2] else "ours"] or "(not run)"
        text = f"{float(text):.3g}" if re.fullmatch(r"-?\d+\.\d+", text) else text
        return text.replace("-", "−") + "†" * steadiness[quoted[1]].is_borderline

    shown, covered = [], set[str]()
    for row in rows:
        ids = [key for key, _ in _QUOTED.findall(row["ours"])]
        if first := next((key for key in ids if key in notable), None):
            shown.append({**row, "id": first, "ours": _QUOTED.sub(value, row["ours"])})
            covered.update(ids)
    for key in (key for key in notable if key not in covered):  # under another config
        claim, ours = by_id[key], _QUOTED.sub(value, f"{{{key}}}")
        found = f"Measured: {claim['measured']}. Ours: {ours}. The paper's: {claim['paper']}."
        shown.append(
            {"id": key, "paper": claim["claim"], "ours": found, "matters": "Not assessed."}
        )
    return shown
