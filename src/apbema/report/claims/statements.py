"""The paper's claims, as workflow/claims.yaml lists them."""

from dataclasses import dataclass, field
from typing import Any

from apbema.configs import Config, lookup
from apbema.files import PathLike, read_yaml


@dataclass(frozen=True)
class Claim:
    """The top of claims.yaml explains the fields."""

    id: str
    section: str
    claim: str
    paper: Any
    kind: str = "words"
    criterion: str = ""
    measure: dict[str, dict[str, Any]] = field(default_factory=dict)
    undecided: str = ""
    figure: str = ""
    same_as: str = ""
    bound: float | None = None
    at: float | None = None
    needs: dict[str, Any] = field(default_factory=dict)
    measured: str = ""
    reason: str = ""
    finding: str = ""
    other: dict[str, Any] = field(default_factory=dict)

    @property
    def target(self) -> Any:
        """What our value is compared with."""
        return self.paper if self.bound is None else self.bound

    def obstacle(self, config: Config) -> str | None:
        """Why the claim does not apply under this config, if it does not."""
        for key, needed in self.needs.items():
            actual = lookup(config, key)
            if not isinstance(needed, list) and actual != needed:
                return f"{key} is {actual}, where the paper has {needed}"
            if isinstance(needed, list) and (absent := [x for x in needed if x not in actual]):
                return f"{key} lacks {', '.join(map(str, absent))}"
        return None


def read_claims(path: PathLike) -> list[Claim]:
    return [Claim(**entry) for entry in read_yaml(path)["claims"]]


def stated_values(claims: list[Claim], figure: str, config: Config) -> dict[str, list[Any]]:
    """What a figure may draw beside our values: [value, x] of each of its claims that applies."""
    return {
        claim.id: [claim.target, claim.at]
        for claim in claims
        if claim.figure == figure and not claim.obstacle(config)
    }
