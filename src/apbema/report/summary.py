"""The verdicts in brief, for the console, the report and the README."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from apbema.report.claims.robustness import Record, Steadiness, turns_on_reading

_QUOTED = re.compile(r"\{([\w-]+)(:other)?\}")
_KINDS = {
    "number": "We reproduce {} of the {} numbers and sets of nodes that the paper states",
    "words": "On our own scale, {} of its {} statements in words hold",
    "data": "{} of its {} facts about the data are right",
    "identity": (
        "{} of {} identities hold, as they must in a correct program that finds the best maximum"
    ),
}


def tally(claims: Iterable[Record]) -> str:
    """
    >>> tally([{"verdict": "agrees"}, {"verdict": "not run"}])
    '2 claims: 1 agree, 0 differ, 0 undecided, 1 not run'
    """
    counts = Counter(claim["verdict"] for claim in claims)
    return (
        f"{counts.total()} claims: {counts['agrees']} agree, {counts['differs']} differ, "
        f"{counts['undecided']} undecided, {counts['not run']} not run"
    )


def by_kind(claims: Sequence[Record]) -> list[str]:
    """A sentence for each kind of claim, the weightiest first.

    >>> by_kind([{"kind": "number", "verdict": each} for each in ("agrees", "agrees", "not run")])
    ['We reproduce 2 of the 3 numbers and sets of nodes that the paper states (1 not run).']
    """
    sentences = []
    for kind, sentence in _KINDS.items():
        if counts := Counter(claim["verdict"] for claim in claims if claim["kind"] == kind):
            open_ones = [f"{counts[k]} {k}" for k in ("undecided", "not run") if counts[k]]
            more = f" ({', '.join(open_ones)})" if open_ones else ""
            sentences.append(f"{sentence.format(counts['agrees'], counts.total())}{more}.")
    return sentences


def verdicts_in_brief(claims: Sequence[Record], realizations: int) -> list[str]:
    """The tally, and the claims behind its counts."""
    lines = [f"{tally(claims)}, at {realizations} realizations a point."]

    def add(title: str, chosen: list[Record]) -> None:
        if chosen:
            lines.append(f"{title}: {', '.join(claim['id'] for claim in chosen)}.")

    add("Differing", [claim for claim in claims if claim["verdict"] == "differs"])
    add("Undecided", [claim for claim in claims if claim["verdict"] == "undecided"])
    add("Not run at these settings", [claim for claim in claims if claim["verdict"] == "not run"])
    agreeing = [claim for claim in claims if claim["verdict"] == "agrees"]
    add("Agreeing, but not on another fair reading", list(filter(turns_on_reading, agreeing)))
    return lines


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
    """What the paper says, what we find, and whether it matters. † marks a borderline row."""
    by_id = {claim["id"]: claim for claim in claims}
    notable = [k for k in by_id if by_id[k]["verdict"] == "differs" or steadiness[k].is_borderline]

    def value(quoted: re.Match[str]) -> str:
        text = by_id[quoted[1]]["other_ours" if quoted[2] else "ours"] or "(not run)"
        if re.fullmatch(r"-?\d+\.\d+", text):
            text = f"{float(f'{float(text):.2g}'):g}"  # two significant digits
        return text.replace("-", "−")

    def found(template: str, ids: list[str]) -> str:
        mark = " †" if any(steadiness[key].is_borderline for key in ids) else ""
        return _QUOTED.sub(value, template) + mark

    shown, covered = [], set[str]()
    for row in rows:
        ids = [key for key, _ in _QUOTED.findall(row["ours"])] + list(row.get("claims", []))
        if first := next((key for key in ids if key in notable), None):
            shown.append({**row, "id": first, "ours": found(row["ours"], ids)})
            covered.update(ids)
    for key in (key for key in notable if key not in covered):  # under another config
        claim = by_id[key]
        template = f"Measured: {claim['measured']}. The paper's: {claim['paper']}. Ours: {{{key}}}."
        ours = found(template, [key])
        shown.append({"id": key, "paper": claim["claim"], "ours": ours, "matters": "Not assessed."})
    return shown
