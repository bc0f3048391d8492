"""`apbema reproduce`: the paper's pipeline, run from wherever the package is installed."""

import os
import re
import sys
from itertools import pairwise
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
    arguments = [
        part
        for argument in arguments
        for part in (
            argument.split("=", 1)
            if argument.startswith(("--profile=", "--workflow-profile=", "--directory="))
            else [argument]
        )
    ]
    folder, default = Path(), pipeline / "profiles/default"
    where = [f"--snakefile={pipeline / 'Snakefile'}"]
    for k, (option, value) in enumerate(pairwise(arguments.copy()), 1):
        shipped = pipeline / "workflow/profiles" / value
        if option in ("--profile", "--workflow-profile") and not Path(value).exists():
            arguments[k] = str(shipped) if shipped.is_dir() else value
        if option == "--profile" and Path(arguments[k], "Snakefile").exists():
            where = [f"--snakefile={arguments[k]}/Snakefile", f"--workflow-profile={default}"]
        elif option in ("--directory", "-d"):
            folder = Path(value)
    if not (folder / "config.yaml").exists():
        write_text(folder / "config.yaml", (pipeline / "config.yaml").read_text("utf-8"))
    # Compiled bytecode would otherwise be written into site-packages.
    os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
    has_cores = any(re.match(r"--cores|--jobs|-[cj]|--profile", argument) for argument in arguments)
    cores = [] if has_cores else ["--cores=all"]
    snakemake = [sys.executable, "-m", "snakemake", *where, *cores]
    os.execv(sys.executable, snakemake + arguments)
