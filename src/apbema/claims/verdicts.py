"""A verdict on each claim."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from apbema.claims import network_measures, sweep_measures
from apbema.claims.criteria import CRITERIA, Measured
from apbema.claims.findings import find_all
from apbema.claims.statements import Claim, read_claims
from apbema.claims.tables import NotRun, Tables
from apbema.files import PathLike, write_records, write_rows

_UNEXPLAINED = "No reason is on record. Compare the config with the one that is shipped."


def write_verdicts(
    source: PathLike,
    obstacles: Mapping[str, str],
    paths: Mapping[str, PathLike],
    verdicts: PathLike,
    findings: PathLike,
) -> None:
    """`obstacles` says, by id, why a claim does not apply under this run's config."""
    tables, claims = Tables(paths), read_claims(source)
    found = find_all(tables, claims)
    # A finding is void if none of the claims that it tests applies.
    tested = [claim for claim in claims if claim.finding]
    void = {claim.finding for claim in tested} - {
        c.finding for c in tested if c.id not in obstacles
    }
    found = {name: row for name, row in found.items() if name not in void}
    rows = [
        judge(claim, tables, obstacles.get(claim.id), found.get(claim.finding)) for claim in claims
    ]
    write_records(verdicts, rows)
    write_rows(findings, ["id", "table", "finding"], (row.values() for row in found.values()))


def measure_named(name: str) -> Callable[..., Measured]:
    return getattr(sweep_measures, name, None) or getattr(network_measures, name)


def judge(
    claim: Claim,
    tables: Tables,
    obstacle: str | None = None,
    finding: Mapping[str, str] | None = None,
) -> dict[str, str]:
    """The `finding` is what tests the claim's reason, should it differ."""
    [(measure, arguments)] = claim.measure.items()
    evidence = ""
    try:
        if obstacle:
            raise NotRun(f"It does not apply: {obstacle}.")
        ours = measure_named(measure)(tables, **arguments)
    except NotRun as why:
        value, se, rule = "", "", claim.criterion.replace("_", " ")
        verdict, reason = "not run", str(why)
    else:
        (value, se), (agrees, rule) = _printed(ours), CRITERIA[claim.criterion](ours, claim.target)
        verdict, reason = ("agrees", "") if agrees else ("differs", claim.reason or _UNEXPLAINED)
    if verdict == "differs":
        evidence = finding["table"] if finding else "untested"
        if claim.finding:
            reason += f" {finding['finding'] if finding else 'The target `supplement` tests this.'}"
    other = judge(replace(claim, other={}, **claim.other), tables, obstacle) if claim.other else {}
    return {
        "id": claim.id,
        "section": claim.section,
        "figure": claim.figure,
        "claim": claim.claim,
        "paper": ", or ".join(claim.paper) if isinstance(claim.paper, list) else str(claim.paper),
        "ours": value,
        "ours_se": se,
        "criterion": rule,
        "verdict": verdict,
        "reason": reason,
        "evidence": evidence,
        "measured": claim.measured,
        **{
            f"other_{key}": other.get(key, "") for key in ("measured", "ours", "ours_se", "verdict")
        },
    }


def _printed(ours: Measured) -> tuple[str, str]:
    """The value and its standard error, to two digits of the error."""
    if isinstance(ours.value, str):
        return ours.value, ""
    if not ours.se:
        return "none" if math.isnan(ours.value) else f"{ours.value + 0:.4g}", ""
    decimals = max(1 - math.floor(math.log10(ours.se)), 0)
    return f"{ours.value:.{decimals}f}", f"{ours.se:.{decimals}f}"
