"""The options of a search: checked, and with defaults that suit the network's size."""

from dataclasses import asdict, dataclass
from numbers import Integral, Real
from typing import Any, NamedTuple

from apbema.errors import InputError
from apbema.model.names import BLOCK_MODELS, MODELS
from apbema.model.settings import EMSettings
from apbema.search.prepared import PreparedNetwork
from apbema.search.starts import RANDOM_KINDS

EM_ONLY = ("w", "weighted_e_step", "refine", "tol", "max_iter")
START_KINDS = ("mixed", "spectral", *RANDOM_KINDS)
MAX_MEMBERSHIPS = 200_000_000

DEFAULT_START = "mixed"
DEFAULT_TOL = 1e-6
DEFAULT_STEP = 0.01


class Budget(NamedTuple):
    """A total of work, in the units of `PreparedNetwork.work`, and bounds on what it buys."""

    work: int
    least: int
    most: int

    def buys(self, price: int) -> int:
        return within(self.work // price, self.least, self.most)


_STARTS = Budget(work=10_000_000, least=4, most=200)
_CHAINS = Budget(work=300_000, least=4, most=24)
_CHAINS_FOR_TWO_GROUPS = Budget(work=300_000, least=4, most=8)
_ITERATIONS = Budget(work=300_000_000, least=50, most=3000)
# If one iteration is more work than this, EM gets only two starts.
VERY_LARGE = 10_000_000


@dataclass(frozen=True)
class SearchOptions:
    """The arguments of `fit`, with nothing left open."""

    n_groups: int
    seed: int
    model: str
    w: float
    weighted_e_step: bool
    n_starts: int
    start: str
    refine: bool
    tol: float
    max_iter: int
    stops_early: bool
    """Whether `n_starts` is only the most, as it is unless the caller chose it."""

    @property
    def em_settings(self) -> EMSettings:
        newman_leicht = self.model == "newman-leicht"
        return EMSettings(self.w, newman_leicht, self.weighted_e_step, self.tol, self.max_iter)

    def as_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key != "stops_early"}


def search_options(
    network: PreparedNetwork,
    n_groups: int,
    *,
    seed: int,
    model: str,
    w: float,
    weighted_e_step: bool = True,
    n_starts: int | None = None,
    start: str = DEFAULT_START,
    refine: bool = True,
    tol: float = DEFAULT_TOL,
    max_iter: int | None = None,
) -> SearchOptions:
    n_groups = _checked_count(n_groups, network.n)
    for name, value, choices in ("model", model, MODELS), ("start", start, START_KINDS):
        if not isinstance(value, str) or value not in choices:
            raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    if not (isinstance(w, Real) and 0 <= float(w) <= 1):
        raise InputError(f"w must be a number from 0 to 1, not {w!r}")
    if not (isinstance(tol, Real) and 0 <= float(tol) < 1):
        raise InputError(f"tol must be at least 0 and below 1, not {tol!r}")
    if model == "newman-leicht" and (w != 1 or network.confidence is not None):
        raise InputError("the Newman–Leicht model takes neither w nor confidence weights")
    for_em_only = {
        "w": w != 1,
        "confidence": network.confidence is not None,
        "weighted_e_step": not weighted_e_step,
        "refine": not refine,
        "tol": tol != DEFAULT_TOL,
        "max_iter": max_iter is not None,
    }
    if model in BLOCK_MODELS and (given := [name for name, used in for_em_only.items() if used]):
        raise InputError(
            f"the model {model!r} is sampled, not fitted by EM, so it takes no {' or '.join(given)}"
        )

    work, stops_early = network.work(n_groups), n_starts is None and start == DEFAULT_START
    if n_starts is None:
        n_starts = _default_starts(model, n_groups, work)
    if max_iter is None:
        max_iter = _ITERATIONS.buys(work)
    return SearchOptions(
        n_groups=n_groups,
        seed=whole_number("seed", seed, least=0),
        model=model,
        w=float(w),
        weighted_e_step=bool(weighted_e_step),
        n_starts=whole_number("the number of starts", n_starts, least=1),
        start=start,
        refine=bool(refine),
        tol=float(tol),
        max_iter=whole_number("max_iter", max_iter, least=1),
        stops_early=stops_early,
    )


def _checked_count(n_groups: Any, n_nodes: int) -> int:
    count = whole_number("the number of groups", n_groups, least=1)
    if count > n_nodes:
        raise InputError(f"cannot find {count} groups among {n_nodes} nodes")
    if count * n_nodes > MAX_MEMBERSHIPS:
        raise InputError(
            f"{count:,} groups of {n_nodes:,} nodes pass the limit of "
            f"{MAX_MEMBERSHIPS:,} memberships"
        )
    return count


def _default_starts(model: str, n_groups: int, work: int) -> int:
    if model in BLOCK_MODELS:
        return (_CHAINS if n_groups > 2 else _CHAINS_FOR_TWO_GROUPS).buys(work)
    return 2 if work > VERY_LARGE else _STARTS.buys(work)


def within(value: int, least: int, most: int) -> int:
    """If the bounds conflict, `most` wins."""
    return min(max(value, least), most)


def whole_number(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)
