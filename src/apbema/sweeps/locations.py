"""Where the pipeline leaves a sweep's files."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from apbema.configs import Config
from apbema.errors import InputError
from apbema.files import PathLike, write_json
from apbema.sharing import public

_VARIED = "scenarios/", "robustness/"


class SweepFiles(NamedTuple):
    networks: Path
    """A folder."""
    rows: Path
    settings: Path
    labels: Path
    run: Path

    @classmethod
    def of(cls, sweep: str, folder: PathLike) -> "SweepFiles":
        """`sweep` is such as fig3, scenarios/NAME/fig3 or experiments/NAME."""
        variation, _, name = sweep.rpartition("/") if sweep.startswith(_VARIED) else ("", "", sweep)
        results = Path(folder, "results", variation, "realizations")
        networks = Path(folder, "data", variation, "ensembles", name)
        labels = results.with_name("labels") / f"{name}.npz"
        tables = results / f"{name}.csv", results / f"{name}.json"
        return cls(networks, *tables, labels, Path(folder))

    def read_settings(self) -> Config:
        if not self.settings.exists():
            raise InputError(f"there is no file {self.settings}; build that sweep first")
        stored = dict(json.loads(self.settings.read_bytes()))
        if (typed := _as_typed(stored["fits"], self.run)).exists():
            stored["fits"] = json.loads(typed.read_bytes())
        return stored


def write_settings(path: PathLike, settings: Config) -> None:
    """Paths in a method's call are made public, and a copy under .snakemake/ has them as typed."""
    fits = json.loads(json.dumps(settings["fits"]))
    if (shown := public(fits)) != fits:
        shown["typed"] = hashlib.sha256(json.dumps(fits).encode()).hexdigest()[:16]
        write_json(_as_typed(shown, Path()), fits)
    write_json(path, settings | {"fits": shown})


def _as_typed(fits: Config, run: Path) -> Path:
    return run / f".snakemake/apbema-methods/{fits.get('typed')}.json"
