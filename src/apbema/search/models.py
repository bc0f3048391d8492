"""The facts about every model that `fit` offers, as one object each. `MODELS` lists them.

`fitting.searches` chooses how each is fitted.
"""

from abc import ABC, abstractmethod
from enum import Flag, auto
from typing import Any, ClassVar

from apbema.errors import InputError
from apbema.model.direction import DIRECTIONS
from apbema.model.settings import EMSettings
from apbema.search.budget import VERY_LARGE, Budget

COUNT_WORDS = ("auto", "coarse")
"""What may stand in the place of a number of groups."""


class Diagnosis(Flag):
    """What a result is checked for, besides noise, empty groups and components."""

    RIVAL_STARTS = auto()
    UNSURE_CHAINS = auto()
    OVERDISPERSED_DEGREES = auto()
    LOST_IN_DENSITY = auto()
    UNEVEN_DEGREES = auto()
    """With which its groups need not be communities."""


class Model(ABC):
    name: ClassVar[str]
    options: ClassVar[tuple[str, ...]]
    """Those of `fit` that it takes, of the ones that not every model does."""
    directions: ClassVar[tuple[str, ...]]
    """Which links its groups may share."""
    kernel: ClassVar[str]
    """What the pipeline compiles for it: a key of `pipeline.warm_up.WARM_UPS`."""
    diagnoses: ClassVar[Diagnosis]
    rival: ClassVar[str] = "--model block"
    """What to try if it finds only noise."""

    @abstractmethod
    def groups_by_degree(self, w: float) -> bool:
        """Whether it may put nodes in different groups only because their degrees differ."""

    @abstractmethod
    def default_starts(self, n_groups: int, work: int) -> int:
        """`work` is that of one iteration."""

    def refusal(self, given: list[str]) -> str:
        """Why these options cannot be used."""
        return f"the model {self.name!r} takes no {' or '.join(given)}"

    def block_model(self, w: float) -> "SampledModel":
        """The block model that is most like it, which chooses its number of groups."""
        return BLOCK if self.groups_by_degree(w) else DEGREE_CORRECTED


class EMModel(Model):
    """Fitted by expectation–maximization from many starts. The largest 𝓛 wins."""

    directions = DIRECTIONS
    kernel = "any_groups"
    diagnoses = Diagnosis.RIVAL_STARTS | Diagnosis.UNEVEN_DEGREES
    _STARTS = Budget(work=10_000_000, least=4, most=200)

    @abstractmethod
    def equations(self, w: float) -> EMSettings:
        """Which equations to iterate. The stopping rule is filled in afterwards."""

    def default_starts(self, n_groups: int, work: int) -> int:
        return 2 if work > VERY_LARGE else self._STARTS.buys(work)


class SampledModel(Model):
    """A stochastic block model, whose posterior is sampled."""

    degree_corrected: ClassVar[bool]
    options = ()
    directions = ("both",)
    kernel = "samplers"
    _CHAINS = Budget(work=300_000, least=4, most=24)
    _CHAINS_FOR_TWO_GROUPS = Budget(work=300_000, least=4, most=8)

    def groups_by_degree(self, w: float) -> bool:
        return not self.degree_corrected

    def default_starts(self, n_groups: int, work: int) -> int:
        return (self._CHAINS if n_groups > 2 else self._CHAINS_FOR_TWO_GROUPS).buys(work)

    def refusal(self, given: list[str]) -> str:
        options = " or ".join(given)
        return f"the model {self.name!r} is sampled, not fitted by EM, so it takes no {options}"


class Apbema(EMModel):
    name = "apbema"
    options = "w", "confidence", "weighted_e_step", "refine", "tol", "max_iter"

    def groups_by_degree(self, w: float) -> bool:
        return w > 0

    def equations(self, w: float) -> EMSettings:
        return EMSettings(w)


class NewmanLeicht(EMModel):
    name = "newman-leicht"
    options = "weighted_e_step", "refine", "tol", "max_iter"

    def groups_by_degree(self, w: float) -> bool:
        return False

    def equations(self, w: float) -> EMSettings:
        return EMSettings(newman_leicht=True)

    def refusal(self, given: list[str]) -> str:
        return "the Newman–Leicht model takes neither w nor confidence weights"


class Block(SampledModel):
    name = "block"
    degree_corrected = False
    diagnoses = Diagnosis.UNSURE_CHAINS | Diagnosis.OVERDISPERSED_DEGREES
    rival = "another --model"


class DegreeCorrected(SampledModel):
    name = "degree-corrected"
    degree_corrected = True
    diagnoses = Diagnosis.UNSURE_CHAINS | Diagnosis.LOST_IN_DENSITY


APBEMA, NEWMAN_LEICHT, BLOCK, DEGREE_CORRECTED = (
    Apbema(),
    NewmanLeicht(),
    Block(),
    DegreeCorrected(),
)
MODELS: dict[str, Model] = {
    model.name: model
    for model in [
        APBEMA,
        NEWMAN_LEICHT,
        BLOCK,
        DEGREE_CORRECTED,
    ]
}


def model_named(name: Any) -> Model:
    if not isinstance(name, str) or name not in MODELS:
        raise InputError(f"model must be one of {', '.join(MODELS)}, not {name!r}")
    return MODELS[name]
