"""How a sweep is cut into jobs, and what each asks of a cluster."""

from apbema.experiments.functions import Name
from apbema.experiments.records import Config, Fits, Sweep, span_indices

# A fit outside the lane kernel takes at least this many times as long.
_SLOWER = 10
_SAMPLED = "block", "degree-corrected"


def realizations(sweep: Sweep, config: Config) -> int:
    per_job = int(config["realizations_per_job"])
    return per_job if sweep.runs_in_lanes else -(-per_job // _SLOWER)


def minutes(sweep: Sweep, span: str) -> int:
    """About ten times what one core needs, so that a slow node does not run out."""
    if not sweep.fits.protocol:  # of unknown cost, so ten seconds a fit
        return 5 + _networks(sweep, span) // 6
    starts = sum(protocol.starts for protocol in sweep.fits.protocols)
    work = starts * _entries(sweep, span) * (1 if sweep.runs_in_lanes else 4 * _SLOWER)
    return 5 + round(work / 3e9)


def megabytes(sweep: Sweep, span: str) -> int:
    return 1000 + round(_entries(sweep, span) / 4e6) if sweep.fits.protocol else 4000


def kernels(sweep: Sweep, fits: Fits) -> list[str]:
    methods = {Name.of(variant.get("method", "apbema")).function for variant in fits.variants}
    needs = {
        "two_groups": bool(fits.protocol),
        "any_groups": not sweep.runs_in_lanes and bool(methods & {"apbema", "newman-leicht"}),
        "samplers": not methods.isdisjoint(_SAMPLED),
    }
    return [kernel for kernel, is_needed in needs.items() if is_needed]


def _networks(sweep: Sweep, span: str) -> int:
    return len(span_indices(span)) * len(sweep.ensemble.points)


def _entries(sweep: Sweep, span: str) -> int:
    return int(_networks(sweep, span) * sweep.ensemble.parameters["n"] ** 2)
