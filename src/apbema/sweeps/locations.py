"""Where the pipeline leaves a sweep's files."""

import json
from pathlib import Path
from typing import NamedTuple

from apbema.configs import Config
from apbema.errors import InputError
from apbema.files import PathLike

_VARIED = "scenarios/", "robustness/"


class SweepFiles(NamedTuple):
    networks: Path
    """A folder."""
    rows: Path
    settings: Path

    @classmethod
    def of(cls, sweep: str, folder: PathLike) -> "SweepFiles":
        """`sweep` is such as fig3, scenarios/NAME/fig3 or experiments/NAME."""
        variation, _, name = sweep.rpartition("/") if sweep.startswith(_VARIED) else ("", "", sweep)
        results = Path(folder, "results", variation, "realizations")
        networks = Path(folder, "data", variation, "ensembles", name)
        return cls(networks, results / f"{name}.csv", results / f"{name}.json")

    def read_settings(self) -> Config:
        if not self.settings.exists():
            raise InputError(f"there is no file {self.settings}; build that sweep first")
        return dict(json.loads(self.settings.read_bytes()))
