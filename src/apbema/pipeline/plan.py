"""`Plan`: all that the rules know of one run. Rule files have it as `plan`."""

import inspect
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from apbema.configs import Config
from apbema.errors import InputError
from apbema.experiments.declaration import declared_experiments
from apbema.paper.experiments import all_sweeps
from apbema.paper.extension import with_its_methods
from apbema.pipeline import own_code, paths, staleness, variations
from apbema.pipeline.origin import Origin
from apbema.pipeline.warm_up import WARM_UPS
from apbema.plots.appearance import Appearance
from apbema.report.claims.statements import read_claims
from apbema.sweeps.jobs import Sweep, job_spans

_KERNELS = Path(__file__).resolve().parents[1] / "kernels"
_code_digest = cache(staleness.code_digest)


class Plan:
    """The checked config, with all that follows from it.

    A *variation* is the folder in which the same rules run under other settings. It is empty for
    the paper, and otherwise such as scenarios/NAME/ or robustness/seed=1/.

    Attributes:
        root: the folder of the Snakefile.
        is_module: whether another workflow has imported this one. That may prefix every path.
        workflow, rules, logger: Snakemake's objects of these names.
        configs, sweeps: by variation. A user's experiments are among the paper's sweeps.
        records: a file on which every chain of jobs begins; see `staleness.records_stamp`.
    """

    def __init__(
        self,
        root: Path,
        is_module: bool,
        config: Config,
        workflow: Any,
        rules: Any,
        logger: logging.Logger,
    ) -> None:
        self.root, self.is_module, self.config = root, is_module, config
        self.workflow, self.rules, self.logger = workflow, rules, logger
        self.scenarios = variations.scenarios(config)
        self.robustness = variations.robustness(config)
        self.configs = {"": config}
        self.configs |= {f"scenarios/{k}/": each.config for k, each in self.scenarios.items()}
        self.configs |= {folder: each.config for folder, each in self.robustness.items()}
        self.experiments = declared_experiments(config, self.shipped("data/snapshot"))
        self.sweeps = {folder: _sweeps_of(each) for folder, each in self.configs.items()}
        self.sweeps[""] |= {f"experiments/{k}": each for k, each in self.experiments.items()}
        self.appearance = Appearance.of(config["figures"])
        listed = config["figures"].get("formats", ["pdf"])
        self.formats = [*(kind for kind in listed if kind != "png"), "png"]
        self.claims = read_claims(self.shipped("workflow/claims.yaml"))
        self.records = staleness.records_stamp(Path.cwd() if is_module else Path())

    # Paths

    def shipped(self, path: str) -> str:
        """A file of the pipeline. Relative in a checkout, so that moving that reruns nothing."""
        return path if self.root == Path.cwd() and not self.is_module else str(self.root / path)

    def script(self, name: str) -> Path:
        return self.root / f"workflow/scripts/{name}.py"

    def pictures(self, *names: str) -> list[str]:
        """Each figure in each format. Its last is always a PNG, which the reports show."""
        return paths.pictures(*names, formats=self.formats)

    def figures(self, *names: str, variation: str = "") -> list[str]:
        """Their pictures, and all that is kept about them."""
        return paths.figures(*names, formats=self.formats, folder=variation)

    def spans(self, sweep: Sweep) -> list[str]:
        return job_spans(sweep, self.config["realizations_per_job"])

    def shards(self, name: str, variation: str = "") -> dict[str, Sweep]:
        """Each shard's path with its job, span by span."""
        sweep, folder = self.sweeps[variation][name], f"results/{variation}shards/{name}"
        jobs = sweep.jobs().items()
        return {f"{folder}{k}/{span}.csv": job for span in self.spans(sweep) for k, job in jobs}

    # What makes a job rerun

    def code(self, *scripts: str | Path) -> str:
        """A param that changes with these scripts' code, and with all that they import."""
        return _code_digest(*(self.script(k) if isinstance(k, str) else k for k in scripts))

    def kernel_code(self, name: str) -> str:
        return self.code(*(_KERNELS / f"{module}.py" for module in WARM_UPS[name].modules))

    def generating(self, sweep: Sweep) -> Origin:
        """All that a sweep's networks depend on."""
        with stopping_at_bad_input(self.logger):
            own = own_code.files_of_benchmark(sweep)
        return Origin(sweep.generator, self.code("generate", _file_of(sweep.generator)), own)

    def fitting(self, job: Sweep) -> Origin:
        """All that a shard depends on."""
        with stopping_at_bad_input(self.logger):
            own = own_code.files_of_methods(job)
        return Origin(job, self.code("sweep", _file_of(job)), own, self.generating(job).digest)


@contextmanager
def stopping_at_bad_input(logger: logging.Logger) -> Iterator[None]:
    """Snakemake would end any exception with a traceback, which buries the cause."""
    try:
        yield
    except InputError as error:
        logger.error(f"Error: {error}")
        sys.exit(1)


def _sweeps_of(config: Config) -> dict[str, Any]:
    return {name: with_its_methods(sweep) for name, sweep in all_sweeps(config).items()}


def _file_of(param: Any) -> Path:
    """The object reaches its script as a param, so no import there shows its code."""
    return Path(inspect.getfile(type(param)))
