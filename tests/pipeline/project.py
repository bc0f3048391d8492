"""A copy of the workflow, in which tests run real Snakemake at miniature size."""

import os
import re
import shutil
import signal
import subprocess
import sys
from hashlib import sha1
from pathlib import Path

import yaml

from tests.pipeline.forked import run_snakemake
from tests.samples import ROOT

_TIMEOUT = 1200  # only against a hang, so far above what a slow, busy machine needs
MINIATURE = {
    "offline": True,
    "realizations": 12,
    "fig2": {"k_inter": [0, 4, 7, 13, 19, 22, 26]},
    "fig3": {"k_bg": [1, 2, 3, 4, 5, 6, 7, 10]},
    "fig10": {"omega": [0, 0.02, 0.1, 0.7, 1]},
    "supplement": {
        "starts": [1, 30],
        "uniform_starts": [60],
        "starts_k_bg": [3],
        "search_starts": [3, 30],
        "start_kinds_k_bg": [6],
        "football_seeds": 2,
        "w": [0, 1],
        "w_k_inter": [4, 13],
        "w_k_bg": [3],
        "complement_k_inter": [7],
        "log_floors": [1e-300, 1e-12],
    },
    "robustness": {
        "seeds": [1],
        "starts": [1],
        "deep_starts": [200],
        "deep_realizations": 4,
        "log_floors": [],
    },
    "extension": {"k_inter": [7], "k_bg": [10]},
}


def hear_ctrl_c():
    """A test run that was started in the background inherits an ignored SIGINT."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def _share_compiled_kernels(sources, cache):
    """Numba names its cache after the sources' path, so it would compile anew for each copy."""
    from apbema.kernels.cache import cache_folder

    ours, theirs = (
        f"kernels_{sha1(bytes(top / 'apbema/kernels')).hexdigest()}"
        for top in (ROOT / "src", sources)
    )
    if (compiled := cache_folder() / ours).exists():
        copy = cache / "apbema" / cache_folder().name / theirs
        shutil.copytree(compiled, copy, ignore=shutil.ignore_patterns("*.tmp*"))


class Project:
    def __init__(self, folder, python=sys.executable):
        self.folder, self.python = Path(folder), python
        self.environment = os.environ | {"PYTHONPATH": str(ROOT / "src")}
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)  # or each job compiles the package

    @classmethod
    def fresh(cls, folder, **options):
        project = cls(folder, **options)
        for name in "workflow", "profiles", "data/snapshot":
            shutil.copytree(ROOT / name, project / name)
        for name in "Snakefile", "config.yaml":
            shutil.copy(ROOT / name, project / name)
        project.configure(**MINIATURE)
        return project

    def __truediv__(self, path):
        return self.folder / path

    def copy(self, folder):
        shutil.copytree(self.folder, folder, symlinks=True)
        return Project(folder)

    def with_own_sources(self):
        """A whole checkout, whose library may be edited."""
        shutil.copytree(ROOT / "src", self / "src")
        # A cache of its own, since every job checks all files in the one that it uses.
        _share_compiled_kernels(self / "src", self / ".numba")
        self.environment["PYTHONPATH"] = str(self / "src")
        self.environment["NUMBA_CACHE_DIR"] = str(self / ".numba")
        return self

    def configure(self, **changes):
        config = yaml.safe_load((self / "config.yaml").read_bytes())
        for key, value in changes.items():
            is_merged = isinstance(config.get(key), dict) and value is not None
            config[key] = config[key] | value if is_merged else value
        (self / "config.yaml").write_text(yaml.safe_dump(config))

    def append(self, path, text="\nEDITED = True\n"):
        with (self / path).open("a") as file:
            file.write(text)

    def start(self, *arguments, **options):
        return subprocess.Popen(
            [self.python, "-m", "snakemake", "--cores=2", *arguments],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **options,
        )

    def run_command(self, *arguments, succeeds=True):
        """As a user does, with this project's Python."""
        process = self.start(*arguments)
        output = process.communicate(timeout=_TIMEOUT)[0]
        assert (process.returncode == 0) == succeeds, output
        return output

    def run(self, *arguments, succeeds=True, cores=2):
        """The same with the tests' Python, and far sooner."""
        arguments = f"--cores={cores}", *arguments
        status, output = run_snakemake(arguments, self.folder, self.environment, _TIMEOUT)
        assert (status == 0) == succeeds, output
        return output

    def would_write(self, *arguments):
        """The outputs of every job that a run would start."""
        lines = re.findall(r"(?m)^ +output: (.*)", self.run("--dry-run", *arguments))
        return {path for line in lines for path in line.split(", ")}

    def tables(self, *sweeps):
        paths = [
            f"results/{folder}{sweep}.csv" for sweep in sweeps for folder in ("", "realizations/")
        ]
        return {path: (self / path).read_bytes() for path in paths}
