"""`apbema reproduce`: the paper's pipeline, run from wherever the package is installed."""

import os
import re
import sys
from pathlib import Path
from typing import NoReturn

from apbema.errors import InputError
from apbema.files import write_text


def pipeline_folder() -> Path:
    """Inside the package if it came from a wheel, or else the checkout around it."""
    package = Path(__file__).resolve().parents[1]
    for folder in package / "bundled", package.parents[1]:
        if (folder / "Snakefile").exists():
            return folder
    raise InputError("this installation of apbema lacks its workflow; install it again")


def reproduce(arguments: list[str]) -> NoReturn:
    """Become Snakemake, so that signals and the exit status are its own."""
    pipeline = pipeline_folder()
    arguments = _with_values_apart(arguments)
    folder = Path()
    workflow = [f"--snakefile={pipeline / 'Snakefile'}"]
    for k in range(1, len(arguments)):
        option = arguments[k - 1]
        if option in ("--directory", "-d"):
            folder = Path(arguments[k])
        if option in ("--profile", "--workflow-profile"):
            arguments[k] = _profile(arguments[k], pipeline)
        # A profile with a Snakefile of its own, such as `quick`, has no default profile beside it.
        if option == "--profile" and Path(arguments[k], "Snakefile").exists():
            default_profile = f"--workflow-profile={pipeline / 'profiles/default'}"
            workflow = [f"--snakefile={arguments[k]}/Snakefile", default_profile]
    if not (folder / "config.yaml").exists():
        write_text(folder / "config.yaml", (pipeline / "config.yaml").read_text("utf-8"))
    # Compiled bytecode would otherwise be written into site-packages.
    os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
    has_cores = any(re.match(r"--cores|--jobs|-[cj]|--profile", argument) for argument in arguments)
    cores = [] if has_cores or _environments_profile_has_cores() else ["--cores=all"]
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *workflow, *cores, *arguments])


def _environments_profile_has_cores() -> bool:
    """One that is only a name may lie in any of Snakemake's folders, and is left to it."""
    if not (profile := os.environ.get("SNAKEMAKE_PROFILE")):
        return False
    texts = [path.read_text("utf-8") for path in Path(profile).glob("*.yaml")]
    return not texts or any(re.search(r"(?m)^(cores|jobs) *:", text) for text in texts)


def _with_values_apart(arguments: list[str]) -> list[str]:
    """`--profile=quick` becomes `--profile quick`, and likewise the others that we look at."""
    apart = []
    for argument in arguments:
        if argument.startswith(("--profile=", "--workflow-profile=", "--directory=")):
            apart += argument.split("=", 1)
        else:
            apart.append(argument)
    return apart


def _profile(name: str, pipeline: Path) -> str:
    """A name such as `quick` means the shipped profile, unless there is a folder of that name."""
    shipped = pipeline / "workflow/profiles" / name
    return str(shipped) if shipped.is_dir() and not Path(name).exists() else name
