"""How the paper fits a network, and the variants of that which a sweep tries."""

from typing import NamedTuple

from apbema.experiments.records import Config
from apbema.kernels.choice import runs_in_lanes
from apbema.model.settings import EMSettings


class Protocol(NamedTuple):
    """Plain EM from many starts, and the largest 𝓛 wins."""

    starts: int
    start: str
    tol: float
    max_iter: int
    log_floor: float
    method: str = "apbema"
    w: float = 1
    case: str = ""
    """Of Section 5: the weight `omega` is on the links (i), null links (ii) or clique (iii)."""
    omega: float = 1
    e_step: str = "printed"
    network: str = "as drawn"
    diagonal: str = "counted"
    describe_misplaced: bool = False

    @property
    def em_settings(self) -> EMSettings:
        return EMSettings(
            w=float(self.w),
            newman_leicht=self.method == "newman-leicht",
            # The diagonal is left out through weights of 0, which both steps must see.
            weighted_e_step=self.e_step == "weighted" or self.diagonal == "left out",
            tol=self.tol,
            max_iter=self.max_iter,
            floor=self.log_floor,
        )

    def runs_in_lanes(self, n_nodes: int) -> bool:
        plain = self.method == "apbema" and self.diagonal == "counted"
        return runs_in_lanes(self.em_settings, n_nodes, 2, plain)


class Fits(NamedTuple):
    """Every network is fitted once for each variant, which is a change to the protocol."""

    protocol: Protocol
    variants: list[Config]

    @property
    def protocols(self) -> list[Protocol]:
        return [self.protocol._replace(**variant) for variant in self.variants]
