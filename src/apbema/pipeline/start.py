"""What a run does before Snakemake reads its rules."""

import logging
import os
import re
import shlex
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from apbema.configs import Config
from apbema.errors import InputError
from apbema.pipeline import run_folder, stopping
from apbema.pipeline.config import load_config
from apbema.pipeline.plan import Plan, stopping_at_bad_input
from apbema.replication.catalogue import RESULTS

_PACKAGE = Path(__file__).resolve().parents[1]
_RULE = re.compile(r"^[ \t]*(?:rule|checkpoint)[ \t]+(\w+)[ \t]*:", re.MULTILINE)


def start_run(
    root: Path, config: Config, workflow: Any, rules: Any, logger: logging.Logger
) -> Plan:
    """Completes and checks Snakemake's `config`, in place. `root` is the Snakefile's folder."""
    main = Path(workflow.basedir).resolve()
    if not run_folder.is_inherited():  # as it is by the Snakemake of a job on a cluster
        # If another workflow has imported this one, the working folder's config.yaml is its own.
        folder = Path() if main.is_relative_to(root) else root
        with stopping_at_bad_input(logger), _without_backend():
            config.update(load_config(root, config, folder, workflow.configfiles))
            rule_files = root / "Snakefile", main / "Snakefile", *root.glob("workflow/**/*.smk")
            _check_names(config, rule_files)
        sources = [*_PACKAGE.rglob("*.py"), *root.glob("workflow/scripts/*.py")]
        run_folder.begin(dict(config), _cores(workflow), sources)
    config.update(run_folder.config())
    stopping.hold_lock()
    _make_interpreter_safe_for_shell()

    def prefix() -> str:
        return str(rules.compile.output[0]).rpartition("results/compiled/")[0]

    plan = Plan(root, config, run_folder.cores(), logger, prefix)
    if not run_folder.is_inherited():
        logger.info("The config is checked.", extra={"plan": plan})
    return plan


@contextmanager
def _without_backend() -> Iterator[None]:
    """Reading a style imports Matplotlib, which may lack a notebook's backend. Rules get it."""
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        yield
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend


def _cores(workflow: Any) -> int:
    """Snakemake raises an error if it was given none, as on a cluster."""
    try:
        return int(workflow.cores)
    except Exception:
        return 1


def _check_names(config: Config, rule_files: Iterable[Path]) -> None:
    """Each experiment and each scenario becomes a rule, so no other rule may have its name.

    The files are read as text, since a user's rules come after ours, and are not yet defined.
    """
    own = [(kind, name) for kind in ("experiment", "scenario") for name in config[f"{kind}s"]]
    rules = dict.fromkeys(RESULTS, "a rule in the pipeline")
    for path in rule_files:
        if own and path.is_file():
            names = _RULE.findall(path.read_text("utf-8", "replace"))
            rules |= dict.fromkeys(names, f"a rule in {path.name}")
    for kind, name in own:
        if name in rules:
            raise InputError(
                f"the {kind} `{name}` has the name of {rules[name]}, so it cannot be a target. "
                f"Rename it under `{kind}s:`, for example to `{name}_{kind}`"
            )
        rules[name] = "an experiment"


def _make_interpreter_safe_for_shell() -> None:
    """Snakemake puts sys.executable into commands unquoted, so go by its bare name if need be."""
    if shlex.quote(sys.executable) != sys.executable:
        interpreter = Path(sys.executable)
        os.environ["PATH"] = f"{interpreter.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        sys.executable = interpreter.name
