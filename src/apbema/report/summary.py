"""The verdicts in brief, for the console, the report and the README."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from apbema.plurals import counted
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
_BY_READING = "by reading"
# A fact that the paper states twice counts as the first of these that either claim has.
_STANDINGS = "differs", _BY_READING, "undecided", "not run", "agrees"


def standings(claims: Iterable[Record]) -> dict[str, str]:
    """By the id of each fact: its verdict, unless another fair reading has the opposite one."""
    found: dict[str, str] = {}
    for claim in claims:
        fact = claim.get("same_as") or claim["id"]
        own = _BY_READING if turns_on_reading(claim) else claim["verdict"]
        found[fact] = min(own, found.get(fact, own), key=_STANDINGS.index)
    return found


def tally(claims: Iterable[Record]) -> str:
    """
    >>> tally([{"id": "a", "verdict": "agrees"}, {"id": "b", "same_as": "a", "verdict": "differs"}])
    '1 claim: 0 agree, 1 differ, 0 depend on the reading, 0 undecided, 0 not run'
    """
    counts = Counter(standings(claims).values())
    return (
        f"{counted(counts.total(), 'claim')}: {counts['agrees']} agree, {counts['differs']} "
        f"differ, {counts[_BY_READING]} depend on the reading, {counts['undecided']} undecided, "
        f"{counts['not run']} not run"
    )


def by_kind(claims: Sequence[Record]) -> list[str]:
    """A sentence for each kind of claim, the weightiest first.

    >>> by_kind([{"id": k, "kind": "data", "verdict": k} for k in ("agrees", "not run")])
    ['1 of its 2 facts about the data are right (1 not run).']
    """
    sentences = []
    for kind, sentence in _KINDS.items():
        if counts := Counter(standings(k for k in claims if k["kind"] == kind).values()):
            depend = "depends" if counts[_BY_READING] == 1 else "depend"
            words = {"differs": "differs" if counts["differs"] == 1 else "differ"}
            words[_BY_READING] = f"{depend} on the reading"
            others = [f"{counts[k]} {words.get(k, k)}" for k in _STANDINGS[:-1] if counts[k]]
            more = f" ({', '.join(others)})" if others else ""
            sentences.append(f"{sentence.format(counts['agrees'], counts.total())}{more}.")
    return sentences


def verdicts_in_brief(claims: Sequence[Record], realizations: int) -> list[str]:
    """The tally, and the claims behind its counts."""
    lines = [f"{tally(claims)}, at {realizations} realizations a point."]
    titles = "Differing", "Depending on the reading", "Undecided", "Not run at these settings"
    for standing, title in zip(_STANDINGS, titles, strict=False):
        if facts := [fact for fact, own in standings(claims).items() if own == standing]:
            lines.append(f"{title}: {', '.join(facts)}.")
    return lines


def what_replicates(results: Iterable[Any], claims: Iterable[Record]) -> list[str]:
    """The sentences of workflow/report/summary.yaml whose claims all agree."""
    agreeing = {fact for fact, standing in standings(claims).items() if standing == "agrees"}
    return [result["text"] for result in results if agreeing.issuperset(result["claims"])]


def verdict(results: Sequence[Any], claims: Iterable[Record]) -> str:
    count = len(what_replicates(results, claims))
    if count == len(results):
        return "The paper's main results replicate."
    return f"This run confirms {count} of the paper's {len(results)} main results."


def readings(sentences: Mapping[str, Sequence[str]], claims: Iterable[Record]) -> dict[str, str]:
    """By figure, those of its sentences whose claims all have a value in this run."""
    by_id = {claim["id"]: claim for claim in claims}

    def has_values(sentence: str) -> bool:
        quoted = _QUOTED.findall(sentence)
        return all(by_id[key]["other_ours" if other else "ours"] for key, other in quoted)

    return {
        figure: " ".join(_filled_in(each, by_id) for each in own if has_values(each))
        for figure, own in sentences.items()
    }


def _filled_in(template: str, by_id: Mapping[str, Record]) -> str:
    def value(quoted: re.Match[str]) -> str:
        text = by_id[quoted[1]]["other_ours" if quoted[2] else "ours"] or "(not run)"
        if re.fullmatch(r"-?\d+\.\d+", text):
            text = f"{float(f'{float(text):.2g}'):g}"  # two significant digits
        return text.replace("-", "−")

    return _QUOTED.sub(value, template)


def differences(
    rows: Iterable[Record], claims: Iterable[Record], steadiness: Mapping[str, Steadiness]
) -> list[dict[str, str]]:
    """What the paper says, what we find, and whether it matters. † marks a borderline row."""
    by_id = {claim["id"]: claim for claim in claims}
    decided = (k for k in by_id if by_id[k]["verdict"] != "undecided")
    notable = [
        k for k in decided if by_id[k]["verdict"] == "differs" or steadiness[k].is_borderline
    ]

    def found(template: str, ids: list[str]) -> str:
        mark = " †" if any(steadiness[key].is_borderline for key in ids) else ""
        return _filled_in(template, by_id) + mark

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
