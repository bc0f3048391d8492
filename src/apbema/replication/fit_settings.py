"""How the paper fits a network, and the variants of that which a sweep tries."""

from typing import NamedTuple

from apbema.configs import Config
from apbema.kernels.choice import runs_in_lanes
from apbema.model.restarts import FIRST_STARTS
from apbema.model.settings import EMSettings
from apbema.search.models import APBEMA, MODELS, EMModel


class FitSettings(NamedTuple):
    """Plain EM from many starts, and the largest 𝓛 wins."""

    starts: int
    start: str
    tol: float
    max_iter: int
    log_floor: float
    method: str = APBEMA.name
    """A model, or "limit" for the Bayes-optimal estimate."""
    w: float = 1
    case: str = ""
    """Of Section 5: the weight `omega` is on the links (i), null links (ii) or clique (iii)."""
    omega: float = 1
    e_step: str = "printed"
    network: str = "as drawn"
    diagonal: str = "counted"
    describe_misplaced: bool = False
    search: str = "plain"
    """Or "auto". Its `starts` are the first ones of `model.restarts`, or the most walks."""
    has_tabu: bool = True
    """False in a run that was stored up to version 0.5, whose "auto" was restarts throughout."""

    @property
    def is_em(self) -> bool:
        return isinstance(MODELS.get(self.method), EMModel)

    @property
    def counts_diagonal(self) -> bool:
        return self.diagonal == "counted"

    @property
    def em_settings(self) -> EMSettings:
        """A method that is not fitted by EM is scored by APBEMA's 𝓛."""
        model = MODELS.get(self.method)
        equations = (model if isinstance(model, EMModel) else APBEMA).equations(float(self.w))
        return equations._replace(
            # The diagonal is left out through weights of 0, which both steps must see.
            weighted_e_step=self.e_step == "weighted" or not self.counts_diagonal,
            tol=self.tol,
            max_iter=self.max_iter,
            floor=self.log_floor,
            leaves_plateaus=self.search == "auto" and self.has_tabu,
        )

    def runs_in_lanes(self, n_nodes: int) -> bool:
        has_pattern = bool(self.case) and self.omega != 1
        return self.is_em and runs_in_lanes(
            self.em_settings,
            n_nodes,
            2,
            has_pattern=has_pattern,
            counts_diagonal=self.counts_diagonal,
        )


def search_of(starts: int | str) -> Config:
    """The config's `starts`, as fields of a `FitSettings`."""
    if starts == "auto":
        return {"search": "auto", "starts": FIRST_STARTS}
    return {"search": "plain", "starts": starts}


class Fits(NamedTuple):
    """Every network is fitted once for each variant, which is a change to the protocol."""

    protocol: FitSettings
    variants: list[Config]

    @property
    def protocols(self) -> list[FitSettings]:
        return [self.protocol._replace(**variant) for variant in self.variants]
