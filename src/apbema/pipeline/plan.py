"""`Plan`: all that the rules know of one run. Rule files have it as `plan`."""

import inspect
import logging
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from apbema import records
from apbema.configs import Config
from apbema.errors import InputError
from apbema.experiments.declaration import declared_experiments
from apbema.extension.sweep import with_its_methods
from apbema.files import write_text
from apbema.pipeline import own_code, staleness, variations
from apbema.pipeline.config import read_original_points
from apbema.pipeline.origin import Origin
from apbema.pipeline.staleness import Shipped
from apbema.pipeline.warm_up import WARM_UPS
from apbema.plots.appearance import Appearance
from apbema.records import Record
from apbema.replication import paths
from apbema.replication.catalogue import RESULTS, all_sweeps, results_in
from apbema.report.claims.statements import read_claims
from apbema.sweeps.jobs import Sweep, job_spans

_KERNELS = Path(__file__).resolve().parents[1] / "kernels"
_STAMP = Path(".snakemake/apbema-records.txt")
_code_digest = cache(staleness.code_digest)


class Plan:
    """The checked config, with all that follows from it.

    A *variation* is the folder in which the same rules run under other settings. It is empty for
    the paper, and otherwise such as scenarios/NAME/ or robustness/seed=1/.

    Attributes:
        root: the folder of the Snakefile.
        configs, sweeps: by variation. A user's experiments are among the paper's sweeps.
        targets, results, summaries: the optional targets, the results by variation and the closing
            words that this run covers. Input functions note them as Snakemake finds its jobs.
    """

    def __init__(
        self,
        root: Path,
        config: Config,
        cores: int,
        logger: logging.Logger,
        find_prefix: Callable[[], str],
    ) -> None:
        self.root, self.config, self.cores, self.logger = root, config, cores, logger
        self._find_prefix = find_prefix
        self.scenarios = variations.scenarios(config)
        self.robustness = variations.robustness(config)
        self.configs = {"": config}
        self.configs |= {f"scenarios/{k}/": each.config for k, each in self.scenarios.items()}
        self.configs |= {folder: each.config for folder, each in self.robustness.items()}
        self.experiments = declared_experiments(config, str(root / "data/snapshot"))
        self.sweeps = {folder: _sweeps_of(each) for folder, each in self.configs.items()}
        self.sweeps[""] |= {f"experiments/{k}": each for k, each in self.experiments.items()}
        self.appearance = Appearance.of(config["figures"])
        listed = config["figures"].get("formats", ["pdf"])
        self.formats = [*(kind for kind in listed if kind != "png"), "png"]
        self.claims = read_claims(root / "workflow/claims.yaml")
        with stopping_at_bad_input(logger):
            self.original_points = read_original_points(config["original_points"])
        self.targets, self.summaries = set[str](), set[str]()
        self.results = {folder: set[str]() for folder in self.configs}
        if not _STAMP.exists():
            write_text(_STAMP, f"{uuid.uuid4()}\n")

    # Paths

    @cached_property
    def prefix(self) -> str:
        """What an importing workflow has put before every path, once the rules are read."""
        return self._find_prefix()

    @property
    def stamp(self) -> str:
        """Every chain of jobs begins on this file, which is new whenever Snakemake's records are.

        Without those Snakemake cannot see a changed param, and would keep a trial's results.
        """
        return str(_STAMP.resolve() if self.prefix else _STAMP)

    def shipped(self, path: str) -> Shipped:
        return Shipped.at(self.root / path)

    def script(self, name: str) -> Path:
        return self.root / f"workflow/scripts/{name}.py"

    def pictures(self, *names: str) -> list[str]:
        """Each figure in each format. Its last is always a PNG, which the reports show."""
        return paths.pictures(*names, formats=self.formats)

    def files(self, *names: str, variation: str = "") -> list[str]:
        return paths.files(*names, formats=self.formats, folder=variation)

    # A sweep's jobs

    def spans(self, sweep: Sweep) -> list[str]:
        return job_spans(sweep, self.config["realizations_per_job"])

    def networks(self, name: str, variation: str = "") -> list[str]:
        spans = self.spans(self.sweeps[variation][name])
        return [f"data/{variation}ensembles/{name}/{span}.npz" for span in spans]

    def shards(self, name: str, variation: str = "") -> dict[str, Sweep]:
        """Each shard's path with its job, span by span."""
        sweep, folder = self.sweeps[variation][name], f"results/{variation}shards/{name}"
        jobs = sweep.jobs().items()
        return {f"{folder}{k}/{span}.csv": job for span in self.spans(sweep) for k, job in jobs}

    def threads(self, name: str, sweep: Sweep) -> int:
        """Its jobs share the cores, so that one figure alone has them all.

        A counterpart runs beside the figures, and would wait to the last for all cores.
        """
        sharing = max(len(self.spans(sweep)), 2 if name in results_in("counterpart") else 1)
        return max(self.cores // sharing, 1) if sweep.shared_work(1) else 1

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

    # Records

    def record(self, name: str, variation: str = "") -> Record:
        """What a result would be made from now. As a param, it reruns the job when it changes."""
        config, sweep = self.configs[variation], self.sweeps[variation].get(name)
        settings = RESULTS[name].settings(config) if name in RESULTS else {"seed": config["seed"]}
        behind: list[Any] = [self.code(RESULTS[name].rule if name in RESULTS else "aggregate")]
        if sweep:
            behind += [self.spans(sweep), *(self.fitting(k).digest for k in sweep.jobs().values())]
            behind += map(self.kernel_code, sweep.kernels)
        else:
            behind += [self.kernel_code("any_groups"), self.kernel_code("two_groups")]
            behind += [
                self.shipped(f"data/snapshot/{k}-groups.csv").digest for k in paths.REAL_NETWORKS
            ]
            behind += [config["sources"][k]["fingerprint"] for k in paths.REAL_NETWORKS]
        return Record(settings, staleness.digest([settings, behind, _STAMP.read_text()]))

    def stored_record(self, name: str, variation: str = "") -> Record | None:
        return Record.read(self._record_path(name, variation))

    def is_current(self, name: str, variation: str = "") -> bool:
        """Whether Snakemake would leave the result as it is. It also goes by its scripts' dates."""
        stored = self.stored_record(name, variation)
        if not stored or stored.differences(self.record(name, variation)):
            return False
        result, made = RESULTS[name], self._record_path(name, variation).stat().st_mtime
        scripts = "compile", result.rule, *(("generate", "sweep") if result.sweep else ())
        return all(self.script(script).stat().st_mtime < made for script in scripts)

    def warnings(self) -> list[str]:
        """For the end of the run. No job can tell, since none may have run."""
        found = []
        for folder, names in self.results.items():
            stored = [self._record_path(name, folder) for name in RESULTS if name in names]
            found += records.warnings(stored, self.configs[folder], folder)
        return found

    def _record_path(self, name: str, variation: str) -> Path:
        return Path(self.prefix + paths.records(name, folder=variation)[0])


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
