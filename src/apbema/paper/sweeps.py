"""A built sweep: its settings, and `repeat_fit`."""

from typing import Any

from apbema.configs import Config
from apbema.experiments.experiment import Experiment
from apbema.extension.sweep import with_its_methods
from apbema.files import PathLike
from apbema.paper.ensembles import load_realization
from apbema.replication.paper_sweep import PaperSweep
from apbema.sweeps.locations import SweepFiles


def stored_sweep(stored: Config) -> PaperSweep | Experiment:
    """From the content of a file such as results/realizations/fig3.json."""
    if stored.get("plot") == "experiment":
        return Experiment.from_json(stored)
    return with_its_methods(PaperSweep.from_json(stored))


def repeat_fit(sweep: str, point: Any, index: int, folder: PathLike = ".") -> list[dict[str, Any]]:
    """Fit one stored network again, and return its rows of results/realizations/SWEEP.csv.

    Args:
        sweep: such as "fig3", "scenarios/NAME/fig3" or "experiments/NAME".
        folder: where the pipeline ran. The paths of your own methods start from there. The other
            arguments are as in `load_realization`.
    """
    files = SweepFiles.of(sweep, folder)
    stored = stored_sweep(files.read_settings())
    networks = [load_realization(files.networks, point, index)]
    if isinstance(stored, Experiment):
        variants, [outcomes] = stored.variant_keys, stored.fit(networks, folder)
    else:
        variants, [outcomes] = stored.fits.variants, stored.fit(networks)
    for outcome in outcomes:
        for in_no_table in "labels", "starts_at_best":
            outcome.pop(in_no_table, None)
    return [variant | outcome for variant, outcome in zip(variants, outcomes, strict=True)]
