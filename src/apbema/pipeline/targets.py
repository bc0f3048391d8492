"""What a run has asked for, and the names that it can ask for."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from apbema.configs import Config
from apbema.errors import InputError

_RULE = re.compile(r"^[ \t]*(?:rule|checkpoint)[ \t]+(\w+)[ \t]*:", re.MULTILINE)


def requested_targets(workflow: Any) -> set[str]:
    """The rules and the paths that were named, on the command line or through Snakemake's API.

    Snakemake knows them only once the workflow is parsed, so ask in an input function.
    """
    return {os.path.relpath(target) for target in workflow.dag_settings.targets}


def builds_all_it_asks_for(workflow: Any) -> bool:
    settings = workflow.dag_settings
    return not (settings.until or settings.omit_from or settings.allowed_rules)


def describe(rules: Any, name: str, text: str) -> None:
    """For `snakemake --list`. A rule that is made in a loop can have no docstring of its own."""
    if hasattr(rules, name):  # a workflow that imports this one may have left it out
        getattr(rules, name).rule.docstring = text


def pass_force_on(workflow: Any, rule: Any) -> None:
    """If a target that only lists files is forced, so are the pictures among them.

    The target cannot draw them itself: Snakemake would then not restore a table that was deleted.
    """
    if rule in workflow.dag.forcerules:
        files = (path for path in rule.input if isinstance(path, str))
        workflow.dag.forcefiles.update(path for path in files if path.endswith(".png"))


def check_names(config: Config, rule_files: Iterable[Path], taken: Iterable[str]) -> None:
    """Each experiment and each scenario becomes a rule, so no other rule may have its name.

    The files are read as text, since a user's rules come after ours, and are not yet defined.
    """
    own = [(kind, name) for kind in ("experiment", "scenario") for name in config[f"{kind}s"]]
    rules = dict.fromkeys(taken, "a rule in the pipeline")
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
