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
