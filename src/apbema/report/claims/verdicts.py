"""A verdict on each claim."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np

from apbema.configs import Config
from apbema.errors import InputError
from apbema.files import PathLike, write_records, write_rows
from apbema.report.claims import network_measures, sweep_measures
from apbema.report.claims.criteria import CRITERIA, Measured
from apbema.report.claims.evidence import NEEDS_SUPPLEMENT, NotRun, Tables, TooFew
from apbema.report.claims.findings import find_all
from apbema.report.claims.statements import Claim, read_claims
from apbema.rounding import with_error

_UNEXPLAINED = "No reason is on record. Compare the config with the one that is shipped."
_NOT_REPEATED = "This variation does not repeat the tables behind it."
# A verdict is near its threshold if a shift of the value by up to so many standard errors flips it.
_NEAR = 5
_RESAMPLES = 30
_BOUNDS = "at_most", "at_least", "negligible"
_TOO_SMALL = "The sample is too small to decide."
_ONLY_WITHIN_ERROR = "Our value is beyond the bound, and agrees only within its sampling error."


def write_verdicts(
    source: PathLike,
    config: Config,
    paths: Mapping[str, PathLike],
    known: Collection[str],
    verdicts: PathLike,
    findings: PathLike,
    is_variation: bool = False,
) -> None:
    """`config` made the tables, and may rule some claims out.

    `paths` has the tables that were built, and `known` names all that any target builds.
    """
    tables = Tables(paths, known, _NOT_REPEATED if is_variation else NEEDS_SUPPLEMENT)
    claims = read_claims(source)
    obstacles = {claim.id: why for claim in claims if (why := claim.obstacle(config))}
    found = find_all(tables, claims)
    # A finding is void if none of the claims that it tests applies.
    tested = [claim for claim in claims if claim.finding]
    applying = {claim.finding for claim in tested if claim.id not in obstacles}
    void = {claim.finding for claim in tested} - applying
    found = {name: row for name, row in found.items() if name not in void}
    rows = [
        judge(claim, tables, obstacles.get(claim.id), found.get(claim.finding)) for claim in claims
    ]
    write_records(verdicts, rows)
    header = ["id", "table", "finding", "point"]
    write_rows(findings, header, (row.values() for row in found.values()))


def measure_named(name: str) -> Callable[..., Measured]:
    return getattr(sweep_measures, name, None) or getattr(network_measures, name)


def judge(
    claim: Claim,
    tables: Tables,
    obstacle: str | None = None,
    finding: Mapping[str, str] | None = None,
) -> dict[str, str]:
    """A row of claims.csv. The `finding` is our own test beside the claim."""
    row = {
        "id": claim.id,
        "section": claim.section,
        "figure": claim.figure,
        "claim": claim.claim,
        "paper": ", or ".join(claim.paper) if isinstance(claim.paper, list) else str(claim.paper),
        "ours": "",
        "ours_se": "",
        "criterion": claim.criterion.replace("_", " "),
        "verdict": "",
        "reason": "",
        "evidence": "",
        "measured": claim.measured,
    }
    other = judge(replace(claim, other={}, **claim.other), tables, obstacle) if claim.other else {}
    for key in "measured", "ours", "ours_se", "verdict":
        row[f"other_{key}"] = other.get(key, "")
    row |= {"finding": "", "tables": "", "near_threshold": "", "kind": claim.kind}
    row |= {"same_as": claim.same_as, "sample": "", "span": ""}
    row |= {f"other_{key}": other.get(key, "") for key in ("sample", "span")}
    if claim.undecided:
        row["finding"] = finding["finding"] if finding else ""
        return row | {"verdict": "undecided", "reason": claim.undecided}
    try:
        if obstacle:
            raise NotRun(f"It does not apply: {obstacle}.")
        row |= _measured(claim, tables)
    except NotRun as why:
        verdict = "undecided" if isinstance(why, TooFew) else "not run"
        return row | {"verdict": verdict, "reason": str(why)}
    except InputError as error:
        raise InputError(f"the claim {claim.id} cannot be judged: {error}") from None

    if finding:
        row["finding"] = finding["finding"]
    if row["verdict"] == "differs":
        row["reason"] = claim.reason or _UNEXPLAINED
        row["evidence"] = finding["table"] if finding else "untested"
        if claim.finding and not finding:
            row["reason"] += " The target `supplement` tests this."
    return row


def _measured(claim: Claim, tables: Tables) -> dict[str, str]:
    tables.used.clear()
    ours, criterion = _measure(claim, tables), CRITERIA[claim.criterion]
    if math.isnan(ours.se):
        rng = np.random.default_rng(0)
        again = [_measure(claim, tables.resampled(rng)).value for _ in range(_RESAMPLES)]
        ours = ours._replace(se=round(float(np.std(again)), 12))
    verdict, rule = criterion(ours, claim.target)
    value, se = (ours.value, "") if isinstance(ours.value, str) else with_error(*ours[:2])
    reason = _TOO_SMALL if verdict == "undecided" else ""
    if verdict == "agrees" and claim.criterion in _BOUNDS:
        is_beyond = criterion(Measured(ours.value), claim.target).verdict == "differs"
        reason = _ONLY_WITHIN_ERROR if is_beyond else ""
    return {
        "ours": value,
        "ours_se": se,
        "criterion": rule,
        "verdict": verdict,
        "reason": reason,
        "tables": ";".join(tables.used),
        "near_threshold": str(_is_near_threshold(claim, ours)),
        "sample": str(ours.realizations or ""),
        "span": f"{ours.span:.2g}" if ours.realizations else "",
    }


def _measure(claim: Claim, tables: Tables) -> Measured:
    [(measure, arguments)] = claim.measure.items()
    return measure_named(measure)(tables, **arguments)


def _is_near_threshold(claim: Claim, ours: Measured) -> bool:
    """Whether another sample of networks might well give another verdict."""
    if not ours.se:
        return False
    shifted = (ours._replace(value=ours.value + k * ours.se) for k in range(-_NEAR, _NEAR + 1))
    return len({CRITERIA[claim.criterion](each, claim.target).verdict for each in shifted}) > 1
