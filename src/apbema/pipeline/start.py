"""What a run does before Snakemake reads its rules."""

import logging
from pathlib import Path
from typing import Any

from apbema.configs import Config
from apbema.files import draw_to_files_only
from apbema.paper.experiments import FIGURES
from apbema.pipeline import interpreter, run_folder, stopping
from apbema.pipeline.config import load_config
from apbema.pipeline.ending import Ending
from apbema.pipeline.plan import Plan, stopping_at_bad_input
from apbema.pipeline.targets import check_names

_PACKAGE = Path(__file__).resolve().parents[1]


def start_run(
    root: Path, config: Config, workflow: Any, rules: Any, logger: logging.Logger
) -> Plan:
    """Completes and checks Snakemake's `config`, in place. `root` is the Snakefile's folder."""
    draw_to_files_only()  # which the jobs inherit
    is_inside = Path(workflow.basedir).resolve().is_relative_to(root)
    is_module = not (is_inside and workflow.modifier.is_main_snakefile())
    with stopping_at_bad_input(logger):
        if is_module:  # the config.yaml of the working folder is the other workflow's
            config.update(load_config(root, config, root, workflow.configfiles))
        elif workflow.is_main_process:
            config.update(load_config(root, config, Path(), workflow.configfiles))
        else:
            config.update(run_folder.config())
        ours = [root / "Snakefile", *root.glob("workflow/**/*.smk")]
        check_names(config, [*ours, Path(workflow.main_snakefile)], taken=FIGURES)
    if workflow.is_main_process:
        sources = [*_PACKAGE.rglob("*.py"), *root.glob("workflow/scripts/*.py")]
        run_folder.begin(dict(config), sources)
    stopping.hold_lock()
    interpreter.make_safe_for_shell()
    plan = Plan(root, is_module, config, workflow, rules, logger)
    if workflow.is_main_process:
        logger.info("The config is checked.", extra={"ending": Ending(workflow, plan.configs)})
    return plan
