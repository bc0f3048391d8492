"""Which files each target and rule stands for, under one config."""

import runpy
import subprocess
import threading
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from apbema.claims.statements import read_claims, stated_values
from apbema.claims.summary import tally
from apbema.files import read_records, read_yaml
from apbema.paper.experiments import (
    EXTENSION_SWEEPS,
    MAIN_SWEEPS,
    SUPPLEMENT_SWEEPS,
    Config,
    detectability_threshold,
    job_spans,
    sweep_settings,
    variations,
)
from apbema.pipeline import staleness

FIGURES = [f"fig{number}" for number in range(1, 11)]
REAL_NETWORKS = ["karate", "dolphins", "football"]
PARTS = {"supplement": SUPPLEMENT_SWEEPS, "robustness": (), "extension": EXTENSION_SWEEPS}
"""The targets outside the default one, and their figures."""
KERNELS = {
    "two_groups": ["two_groups"],
    "any_groups": ["any_groups", "moves"],
    "samplers": ["gibbs", "equal_halves", "alignment"],
}
LINKS_BEHIND = {
    "fig1": "results/fig1_links.csv",
    "fig4": "data/networks/dolphins.csv",
    "fig5": "data/networks/football.csv",
    "fig6": "data/networks/karate.csv",
    "fig9": "data/networks/dolphins.csv",
}
STALLED_HOSTS = "logs/fetch/stalled-hosts.txt"
_MORE_TABLES = {
    "fig1": ["links"],
    "fig5": ["maxima", "plain_maxima"],
    "fig7": ["partitions", "crossings"],
    "fig8": ["partitions", "crossings"],
}
_OWN_TABLES = {
    "groups": ["memberships.csv", "maxima.csv", "summary.json"],
    "scan": ["branches.csv", "partitions.csv", "crossings.csv", "scan.json"],
}
_PART_SCRIPTS = {
    "supplement": ["generate", "sweep", "aggregate", "plot_sweep"],
    "robustness": ["judge_variation", "robustness"],
    "extension": ["generate", "sweep_beyond", "aggregate", "plot_sweep"],
}
# A fit outside the lane kernel takes about this many times as long.
_SLOWER = 10
# Matplotlib, logging and warnings all have global settings.
_ONE_AT_A_TIME = threading.Lock()


def pictures(names: Iterable[str]) -> list[str]:
    return [f"figures/{name}.{kind}" for name in names for kind in ("pdf", "png")]


def compiled(*kernels: str) -> list[str]:
    """Not `ancient`: that would also hide changes to a job's other inputs."""
    return [f"results/compiled/{kernel}.txt" for kernel in kernels]


def own_tables(name: str, picture: str) -> list[str]:
    return [f"results/networks/{name}/{table}" for table in _OWN_TABLES[picture]]


class Targets:
    """`root` is where the Snakefile lies.

    `requested` gives the targets of this run, which Snakemake knows only after reading the rules.
    """

    def __init__(self, config: Config, root: Path, requested: Callable[[], Iterable[Any]]) -> None:
        self.config, self.root, self._requested = config, root, requested
        self.sweeps = sweep_settings(config)
        self.small_networks = {"seed": config["seed"], **config["small_networks"]}
        self.variations = variations(config)
        self.claims = read_claims(root / "workflow/claims.yaml")
        self.captions = read_yaml(root / "workflow/report/captions.yaml")

    def shipped(self, path: str) -> str:
        """Relative if it is inside the working folder, so that moving a checkout reruns nothing."""
        file, here = self.root / path, Path.cwd()
        return str(file.relative_to(here) if file.is_relative_to(here) else file)

    def code(self, *scripts: str) -> str:
        """Snakemake does not notice edits to imported modules, so each rule has this as a param."""
        return staleness.code_digest(*(self.root / f"workflow/scripts/{s}.py" for s in scripts))

    def run(self, script: str, job: Mapping[str, Any]) -> None:
        """Run a script inside Snakemake, given the names that a `run:` block has.

        Plots and tables take less time than their imports would, in a process of their own.
        """
        names = "rule", "input", "output", "params", "wildcards", "log"
        snakemake = SimpleNamespace(**{name: job[name] for name in names})
        with _ONE_AT_A_TIME:
            runpy.run_path(
                str(self.root / f"workflow/scripts/{script}.py"), {"snakemake": snakemake}
            )

    def kernel_code(self, wildcards: Any) -> str:
        modules = KERNELS[wildcards.kernel]
        return staleness.code_digest(*(staleness.PACKAGE / f"kernels/{m}.py" for m in modules))

    # Figures

    def tables(self, figures: Iterable[str]) -> dict[str, str]:
        """The tables behind the figures, by name."""
        names = []
        for figure in figures:
            names += [figure, *(f"{figure}_{more}" for more in _MORE_TABLES.get(figure, []))]
            names += [f"realizations/{figure}"] * (figure in self.sweeps)
        return {name: f"results/{name}.csv" for name in names}

    def files(self, figures: Iterable[str]) -> list[str]:
        settings = [f"results/realizations/{name}.json" for name in figures if name in self.sweeps]
        return [*pictures(figures), *self.tables(figures).values(), *settings]

    def caption(self, wildcards: Any) -> dict[str, str]:
        return self.captions[wildcards.figure]

    def stated(self, wildcards: Any) -> dict[str, list[Any]]:
        """A supplementary figure, such as fig3_starts, shows the values of the one it extends."""
        if wildcards.figure == "fig2_beyond":
            return {"threshold": list(detectability_threshold(self.config["fig2"]["k_intra"]))}
        return stated_values(self.claims, wildcards.figure.partition("_")[0], self.config)

    # Sweeps

    def shards(self, wildcards: Any) -> list[str]:
        realizations = self.sweeps[wildcards.sweep]["realizations"]
        spans = job_spans(realizations, self._per_job(wildcards.sweep))
        return [f"results/shards/{wildcards.sweep}/{span}.csv" for span in spans]

    def sweep_code(self, wildcards: Any) -> str:
        """With the code of the shards, which may have been deleted."""
        sweep = "sweep_beyond" if wildcards.sweep in EXTENSION_SWEEPS else "sweep"
        return self.code("generate", sweep, "aggregate")

    def kernels(self, wildcards: Any) -> list[str]:
        return compiled("two_groups", *["any_groups"] * self._is_slow(wildcards.sweep))

    def minutes(self, wildcards: Any) -> int:
        """About ten times what one core needs, so that a slow node does not run out."""
        sweep = self.sweeps[wildcards.sweep]
        starts = sum((sweep["fits"] | variant)["starts"] for variant in sweep["fits"]["variants"])
        work = starts * (2 * _SLOWER if self._is_slow(wildcards.sweep) else 1)
        return 5 + round(work * self._entries(wildcards.sweep) / 3e9)

    def megabytes(self, wildcards: Any) -> int:
        return 1000 + round(self._entries(wildcards.sweep) / 4e6)

    def _entries(self, name: str) -> int:
        ensemble = self.sweeps[name]["ensemble"]
        return self._per_job(name) * len(ensemble["points"]) * ensemble["n"] ** 2

    def _is_slow(self, name: str) -> bool:
        return bool(
            {"w", "diagonal", "log_floor", "method"} & set(self.sweeps[name]["fits"]["variants"][0])
        )

    def _per_job(self, name: str) -> int:
        per_job = self.config["realizations_per_job"]
        return -(-per_job // _SLOWER) if self._is_slow(name) else per_job

    # The parts outside the default target

    @staticmethod
    def stamp(part: str) -> str:
        return f"results/{part}.txt"

    def part_files(self, part: str) -> list[str]:
        return self.files(PARTS[part]) or [f"results/{part}.csv"]

    def part_digest(self, part: str) -> str:
        """Of all that a part depends on. The size of a job is not among it."""
        settings: list[Any] = [self.sweeps[name] for name in PARTS[part]]
        if part == "robustness":
            settings = [self.variations, self.claims_digest()]
        code = self.code(*_PART_SCRIPTS[part]), staleness.library_versions()
        return staleness.content_digest([], [settings, code])

    def claims_digest(self) -> str:
        return staleness.content_digest([], read_yaml(self.root / "workflow/claims.yaml"))

    def awaited(self, parts: Iterable[str] = PARTS) -> list[str]:
        """The stamps of the parts that are asked for.

        Only these are inputs of the verdicts and the report, so no other target rebuilds a part.
        """
        asked = set(map(str, self._requested()))
        return [self.stamp(part) for part in parts if {part, self.stamp(part)} & asked]

    def included(self, parts: Iterable[str] = PARTS) -> dict[str, str]:
        """The digests of the parts that are asked for, or built with this config and code."""
        return {p: self.part_digest(p) for p in parts if self.awaited([p]) or self._is_current(p)}

    def _is_current(self, part: str) -> bool:
        stamp = Path(self.stamp(part))
        return stamp.exists() and stamp.read_text("utf-8") == staleness.content_digest(
            self.part_files(part), self.part_digest(part)
        )

    # Verdicts

    def main_tables(self) -> dict[str, str]:
        networks = {name: f"data/networks/{name}.csv" for name in REAL_NETWORKS}
        return self.tables([*FIGURES, "properties"]) | networks

    def supplement_tables(self) -> dict[str, str]:
        return self.tables(SUPPLEMENT_SWEEPS) if self.included(["supplement"]) else {}

    def obstacles(self) -> dict[str, str]:
        return {claim.id: why for claim in self.claims if (why := claim.obstacle(self.config))}

    def verdict_files(self) -> list[str]:
        provenance = [f"data/networks/{name}.json" for name in REAL_NETWORKS]
        tables = [
            f"results/{name}.csv" for name in ("claims", "findings", "properties", *MAIN_SWEEPS)
        ]
        return ["results/report.html", *tables, *provenance]

    def commit(self) -> str:
        if not (self.root / ".git").exists():
            return "unknown: not run from a git checkout"
        command = ["git", "--no-optional-locks", "describe", "--always", "--dirty", "--abbrev=12"]
        try:
            return subprocess.check_output(command, cwd=self.root, text=True).strip()
        except (OSError, subprocess.CalledProcessError):
            return "unknown: git could not tell"

    def outcome(self, judged: bool) -> str:
        """The last words of a run. Only verdicts that belong to it are known to be fresh."""
        lines = []
        if judged:
            claims = read_records("results/claims.csv")
            lines.append(f"{tally(claims)}, at {self.config['realizations']} realizations a point.")
            if differing := [claim["id"] for claim in claims if claim["verdict"] == "differs"]:
                lines.append(f"Differing: {', '.join(differing)}.")
            lines.append("Open results/report.html. The verdicts are in results/claims.csv.")
        return "\n".join(["", *lines, "The figures are in figures/, and their tables in results/."])

    # A user's networks

    def own_options(self, wildcards: Any) -> dict[str, Any]:
        return {"seed": self.config["seed"], **self.config["networks"][wildcards.name]}

    def own_content(self, wildcards: Any) -> str:
        """A param, since an input goes by its date, may hold no braces, and must exist."""
        options = self.own_options(wildcards)
        paths = [options[key] for key in ("path", "labels", "confidence") if key in options]
        return f"content {staleness.content_digest(Path(p).expanduser() for p in paths)[:16]}"

    def own_files(self) -> list[str]:
        return [
            file
            for name, options in self.config["networks"].items()
            for picture in (_OWN_TABLES if options.get("scan", True) else ["groups"])
            for file in pictures([f"networks/{name}/{picture}"]) + own_tables(name, picture)
        ]
