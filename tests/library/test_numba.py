"""The kernels' cache, a Numba whose internals we do not know, and `fit` without the compiler."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

CLUB = """
import networkx as nx
from apbema import fit
from apbema.kernels import compiler

club = nx.karate_club_graph()
print(compiler.USES_INTERNALS, compiler.COMPILES)
"""
IN_LANES = """
import numpy as np
from apbema.kernels.two_groups import Graph, run_em
from apbema.model.settings import EMSettings, Starts

starts = Starts(np.random.default_rng(0).random((200, 34, 2)), are_rho=True)
[runs] = run_em(Graph.from_dense(nx.to_numpy_array(club) > 0), starts, EMSettings())
print(f"{runs.objective.max():.1f}")
"""
ONE_SMALL_KERNEL = """
import numpy as np
from apbema.kernels.alignment import aligned_means

swapped = np.float32([[[0, 1], [1, 0]]])
print(*aligned_means([swapped], np.array([0, 1])).ravel())
"""
ALIGNED = ["1.0", "0.0", "0.0", "1.0"]


def run(code, **environment):
    command = [sys.executable, "-W", "error", "-c", code]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.slow
def test_parallel_jobs_survive_a_cold_cache(tmp_path):
    def jobs(count):
        def job(_):
            return run(ONE_SMALL_KERNEL, NUMBA_CACHE_DIR=str(tmp_path))

        with ThreadPoolExecutor(count) as pool:
            assert list(pool.map(job, range(count))) == [ALIGNED] * count
        return {path: path.stat().st_mtime_ns for path in tmp_path.glob("apbema/*/*/*")}

    written = jobs(2)
    assert jobs(1) == written  # so it was loaded


def test_each_processor_and_each_numba_has_its_own_folder(tmp_path):
    def folder(before="", **environment):
        code = f"{before}\nfrom apbema.kernels.cache import cache_folder; print(cache_folder())"
        return run(code, NUMBA_CACHE_DIR=str(tmp_path), **environment)[0]

    other_node = "from llvmlite import binding; binding.get_host_cpu_name = lambda: 'other'"
    other_numba = "import numba; numba.__version__ = '99.0.0'"
    folders = [folder(), folder(other_node), folder(other_numba), folder(NUMBA_CPU_NAME="generic")]
    assert len(set(folders)) == 4
    assert folder() == folders[0]


def test_kernels_run_without_a_place_for_the_cache(tmp_path):
    (tmp_path / "file").touch()
    unwritable = tmp_path / "file/folder"  # even for root
    assert run(ONE_SMALL_KERNEL, NUMBA_CACHE_DIR=str(unwritable)) == ALIGNED


def test_kernels_run_when_the_caches_disk_is_full(tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"
    assert run(full + ONE_SMALL_KERNEL, NUMBA_CACHE_DIR=str(tmp_path)) == ALIGNED


@pytest.mark.slow
def test_an_unknown_numba_gets_only_documented_options(tmp_path):
    code = "import numba; numba.__version__ = '99.0.0'" + CLUB + IN_LANES
    assert run(code, NUMBA_CACHE_DIR=str(tmp_path)) == ["False", "True", "-333.2"]


def test_fit_runs_as_plain_python():
    code = "import warnings, apbema; warnings.simplefilter('ignore', apbema.SearchWarning)" + CLUB
    code += "print(f'{fit(club, n_starts=2, tol=1e-4, w=0).objective:.2f}')\n"
    code += "print(f'{fit(club, n_starts=2, tol=1e-4).objective:.1f}')\n"
    code += "print(fit(nx.barbell_graph(4, 0), model='degree-corrected', n_starts=1).n_groups)"
    assert run(code, NUMBA_DISABLE_JIT="1")[1:] == ["False", "-349.43", "-333.2", "2"]


@pytest.mark.slow
def test_the_command_says_once_that_it_compiles_and_names_a_damaged_cache(tmp_path):
    (tmp_path / "links.csv").write_text("source,target\na,b\nb,c\nc,a\nc,d\n")
    command = [sys.executable, "-m", "apbema", "fit", tmp_path / "links.csv", "--starts", "1"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    for expected in 1, 0:
        said = subprocess.run(command, capture_output=True, text=True, env=environment).stderr
        assert "Found " in said
        assert said.count("Compiling for this machine") == expected
    for entry in tmp_path.glob("cache/apbema/*/*/*.nbc"):
        entry.write_bytes(entry.read_bytes()[:-100])
    said = subprocess.run(command, capture_output=True, text=True, env=environment).stderr
    assert f"; delete {tmp_path}/cache/apbema/" in said and "Traceback" not in said
