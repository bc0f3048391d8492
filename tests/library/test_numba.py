"""`fit` under a Numba whose internals we do not know, and without Numba's compiler."""

import os
import subprocess
import sys

import pytest

FITS = """
import networkx as nx
from apbema import fit
from apbema.kernels import compiler

club = nx.karate_club_graph()
print(compiler.USES_INTERNALS, compiler.COMPILES, "apbema.kernels.disk_cache" in sys.modules)
"""


def run(code, **environment):
    command = [sys.executable, "-W", "error", "-c", f"import sys\n{code}"]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.slow
def test_an_unknown_numba_gets_its_public_interface(tmp_path):
    code = "import numba; numba.__version__ = '99.0.0'" + FITS
    code += "print(f'{fit(club).objective:.3f} {fit(club, tol=1e-5).objective:.3f}')"
    expected = ["False", "True", "False", "-333.175", "-333.175"]
    assert run(code, NUMBA_CACHE_DIR=str(tmp_path)) == expected
    entries = {path: path.stat().st_mtime_ns for path in tmp_path.glob("apbema/*/*/*.nbc")}
    assert len(entries) >= 4
    assert run(code, NUMBA_CACHE_DIR=str(tmp_path)) == expected
    assert entries == {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.nbc")}


def test_fit_runs_as_plain_python():
    code = FITS + "print(f'{fit(club, n_starts=2, tol=1e-4, w=0).objective:.2f}')\n"
    code += "print(f'{fit(club, n_starts=2, tol=1e-4).objective:.1f}')\n"
    code += "print(fit(nx.barbell_graph(4, 0), model='degree-corrected', n_starts=1).n_groups)"
    code = (
        "import warnings; from apbema import SearchWarning as W; warnings.simplefilter('ignore', W)"
        + code
    )
    assert run(code, NUMBA_DISABLE_JIT="1")[1:] == ["False", "False", "-349.43", "-333.2", "2"]
