"""The options of a search: checked, and with defaults that suit the network's size."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.model.settings import EMSettings
from apbema.network.labels import given_labels
from apbema.search.budget import Budget
from apbema.search.models import EMModel, Model
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.starts import RANDOM_KINDS
from apbema.search.whole_number import whole_number

START_KINDS = ("mixed", "spectral", *RANDOM_KINDS)
MAX_MEMBERSHIPS = 200_000_000

DEFAULT_START = "mixed"
DEFAULT_TOL = 1e-6
DEFAULT_STEP = 0.01
DEFAULT_DIFFERENCE = 0.05
_ITERATIONS = Budget(work=300_000_000, least=50, most=3000)


@dataclass(frozen=True, eq=False)
class SearchOptions:
    """The arguments of `fit`, with nothing left open."""

    n_groups: int
    seed: int
    model: Model
    w: float
    weighted_e_step: bool
    n_starts: int
    start: str
    """The kind of the starts that are drawn."""
    partition: np.ndarray | None
    """The caller's own start, which is the first, in the order of the `PreparedNetwork`."""
    refine: bool
    tol: float
    max_iter: int
    has_own_max_iter: bool
    stop_early: bool

    @property
    def em_settings(self) -> EMSettings:
        assert isinstance(self.model, EMModel)
        return self.model.equations(self.w)._replace(
            weighted_e_step=self.weighted_e_step, tol=self.tol, max_iter=self.max_iter
        )

    @property
    def drawn_starts(self) -> int:
        return self.n_starts if self.partition is None else self.n_starts - 1

    def as_arguments(self, network: PreparedNetwork) -> dict[str, Any]:
        """Those with which `fit` searches in just this way. All of them can be written as JSON."""
        start: Any = self.start
        if self.partition is not None:
            names = map(str, network.nodes)
            start = dict(zip(names, network.in_given_order(self.partition).tolist(), strict=True))
        shared = {"n_groups": self.n_groups, "seed": self.seed, "model": self.model.name}
        shared |= {"n_starts": self.n_starts, "stop_early": self.stop_early, "start": start}
        own = [name for name in self.model.options if name != "confidence"]
        if isinstance(self.model, EMModel):
            own = ["w", *own]  # which a model of EM records even if it is fixed
        return shared | {name: getattr(self, name) for name in own}


def search_options(
    network: PreparedNetwork,
    n_groups: int | None,
    *,
    seed: int,
    model: Model,
    w: float,
    weighted_e_step: bool = True,
    n_starts: int | None = None,
    stop_early: bool | None = None,
    start: Any = DEFAULT_START,
    refine: bool = True,
    tol: float = DEFAULT_TOL,
    max_iter: int | None = None,
) -> SearchOptions:
    """`start` is a kind of start, or labels. They also give `n_groups`, if that is None."""
    kind, partition = _checked_start(start, network)
    n_groups = _checked_count(n_groups, network.n, partition)
    if not (isinstance(w, Real) and 0 <= float(w) <= 1):
        raise InputError(f"w must be a number from 0 to 1, not {w!r}")
    if not (isinstance(tol, Real) and 0 <= float(tol) < 1):
        raise InputError(f"tol must be at least 0 and below 1, not {tol!r}")
    is_given = {
        "w": w != 1,
        "confidence": network.confidence is not None,
        "weighted_e_step": not weighted_e_step,
        "refine": not refine,
        "tol": tol != DEFAULT_TOL,
        "max_iter": max_iter is not None,
    }
    if foreign := [name for name in is_given if is_given[name] and name not in model.options]:
        raise InputError(model.refusal(foreign))

    work = network.work(n_groups)
    if stop_early is None:
        stop_early = n_starts is None and kind == DEFAULT_START and partition is None
    if n_starts is None:
        n_starts = model.default_starts(n_groups, work) if partition is None else 1
    iterations = _ITERATIONS.buys(work) if max_iter is None else max_iter
    return SearchOptions(
        n_groups=n_groups,
        seed=seed,
        model=model,
        w=float(w),
        weighted_e_step=bool(weighted_e_step),
        n_starts=whole_number("the number of starts", n_starts, least=1),
        start=kind,
        partition=partition,
        refine=bool(refine),
        tol=float(tol),
        max_iter=whole_number("max_iter", iterations, least=1),
        has_own_max_iter=iterations != _ITERATIONS.buys(work),
        stop_early=bool(stop_early),
    )


def whole_seed(seed: Any) -> int:
    """None and a NumPy generator give a number, with which the fit can be repeated."""
    if seed is None or isinstance(seed, np.random.Generator):
        return int(np.random.default_rng(seed).integers(2**32))
    return whole_number("seed", seed, least=0)


def _checked_start(start: Any, network: PreparedNetwork) -> tuple[str, np.ndarray | None]:
    if not (start is None or np.isscalar(start)):
        labels = network.in_sorted_order(given_labels("start", start, network.nodes))
        return DEFAULT_START, labels
    if start not in START_KINDS:
        raise InputError(f"start must be one of {', '.join(START_KINDS)}, or labels, not {start!r}")
    return str(start), None


def _checked_count(n_groups: Any, n_nodes: int, partition: np.ndarray | None) -> int:
    in_start = None if partition is None else int(partition.max()) + 1
    if n_groups is None:
        n_groups = in_start or 2
    count = whole_number("the number of groups", n_groups, least=1)
    if in_start not in (None, count):
        raise InputError(
            f"the start has {in_start} groups, but {count} were asked for; leave the number out"
        )
    if count > n_nodes:
        raise InputError(f"cannot find {count} groups among {n_nodes} nodes")
    if count * n_nodes > MAX_MEMBERSHIPS:
        raise InputError(
            f"{count:,} groups of {n_nodes:,} nodes pass the limit of "
            f"{MAX_MEMBERSHIPS:,} memberships"
        )
    return count
