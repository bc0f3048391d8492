"""A verdict on each claim."""

import math
from collections.abc import Mapping

from apbema.files import PathLike, write_records
from apbema.paper import measures
from apbema.paper.claims import Claim, read_claims
from apbema.paper.criteria import CRITERIA, Measured

_UNEXPLAINED = "No reason is on record. Compare the config with the one that is shipped."


def write_verdicts(
    claims: PathLike, obstacles: Mapping[str, str], tables: Mapping[str, PathLike], path: PathLike
) -> None:
    """`obstacles` says, by id, why a claim does not apply under this run's config."""
    source = measures.Tables(tables)
    rows = [judge(claim, source, obstacles.get(claim.id)) for claim in read_claims(claims)]
    write_records(path, rows)


def judge(claim: Claim, tables: measures.Tables, obstacle: str | None = None) -> dict[str, str]:
    [(measure, arguments)] = claim.measure.items()
    criterion = CRITERIA[claim.criterion]
    try:
        if obstacle:
            raise measures.NotRun(f"It does not apply: {obstacle}.")
        ours = getattr(measures, measure)(tables, **arguments)
    except measures.NotRun as why:
        value, se, rule = "", "", claim.criterion.replace("_", " ")
        verdict, reason = "not run", str(why)
    else:
        (value, se), (agrees, rule) = _printed(ours), criterion(ours, claim.target)
        verdict, reason = ("agrees", "") if agrees else ("differs", claim.reason or _UNEXPLAINED)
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
    }


def _printed(ours: Measured) -> tuple[str, str]:
    """The value and its standard error, to two digits of the error."""
    if isinstance(ours.value, str):
        return ours.value, ""
    if not ours.se:
        return "none" if math.isnan(ours.value) else f"{ours.value + 0:.4g}", ""
    decimals = max(1 - math.floor(math.log10(ours.se)), 0)
    return f"{ours.value:.{decimals}f}", f"{ours.se:.{decimals}f}"
