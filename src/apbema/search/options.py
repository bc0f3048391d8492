"""The options of a search, with defaults that suit the network's size."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.model.settings import EMSettings
from apbema.search.budget import Budget
from apbema.search.models import APBEMA, EMModel, Model
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.starts import RANDOM_KINDS

START_KINDS = ("mixed", "spectral", *RANDOM_KINDS)
MAX_MEMBERSHIPS = 200_000_000

DEFAULT_START = "mixed"
DEFAULT_TOL = 1e-6
DEFAULT_STEP = 0.01
DEFAULT_DIFFERENCE = 0.05
_ITERATIONS = Budget(work=300_000_000, least=50, most=3000)


@dataclass(frozen=True, eq=False)
class SearchOptions:
    """The arguments of `fit` that bear on one search, with nothing left open."""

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


class SearchRequest(NamedTuple):
    """The same as a caller gives them, for any network. What is None is left to its size."""

    seed: int
    model: Model = APBEMA
    w: float = 1.0
    weighted_e_step: bool = True
    n_starts: int | None = None
    stop_early: bool | None = None
    start: str = DEFAULT_START
    partition: np.ndarray | None = None
    refine: bool = True
    tol: float = DEFAULT_TOL
    max_iter: int | None = None

    def options_for(self, network: PreparedNetwork, n_groups: int) -> SearchOptions:
        _check_count(n_groups, network.n)
        work, has_own_start = network.work(n_groups), self.partition is not None
        usual_starts = 1 if has_own_start else self.model.default_starts(n_groups, work)
        usual_iterations = _ITERATIONS.buys(work)
        is_default = self.n_starts is None and self.start == DEFAULT_START and not has_own_start
        filled_in = self._replace(
            n_starts=self.n_starts or usual_starts,
            max_iter=self.max_iter or usual_iterations,
            stop_early=is_default if self.stop_early is None else self.stop_early,
        )
        has_own_max_iter = filled_in.max_iter != usual_iterations
        return SearchOptions(n_groups, has_own_max_iter=has_own_max_iter, **filled_in._asdict())


def _check_count(n_groups: int, n_nodes: int) -> None:
    if n_groups > n_nodes:
        raise InputError(f"cannot find {n_groups} groups among {n_nodes} nodes")
    if n_groups * n_nodes > MAX_MEMBERSHIPS:
        raise InputError(
            f"{n_groups:,} groups of {n_nodes:,} nodes pass the limit of "
            f"{MAX_MEMBERSHIPS:,} memberships"
        )
