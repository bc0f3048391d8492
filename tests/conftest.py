import fcntl
import os

import pytest

# Before NumPy is loaded. The workers fill the cores already, and idle threads of BLAS would spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from tests.pipeline.project import Project


def pytest_make_parametrize_id(val, argname):
    """An archive's bytes hold the time, so each worker would give the test another name."""
    return argname if isinstance(val, bytes) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that run the pipeline are slow. Their files go first, and quick ones fill the end."""
    pipeline_files = set()
    for item in items:
        if {"built", "fresh"} & set(getattr(item, "fixturenames", ())):
            item.add_marker("slow")
            pipeline_files.add(item.path)
    items.sort(key=lambda item: item.path not in pipeline_files)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The default target at miniature size, built once for all workers. Do not change it."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    with (shared / "built.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "built").exists():
            (shared / "built.log").write_text(Project.fresh(shared / "built").run())
    project = Project(shared / "built")
    project.output = (shared / "built.log").read_text()
    return project


@pytest.fixture
def project(built, tmp_path):
    """A copy of `built`, to change."""
    return built.copy(tmp_path / "project")


@pytest.fixture
def checkout(project):
    """The same, with a copy of the library to change."""
    return project.with_own_sources()


@pytest.fixture
def fresh(tmp_path):
    """A miniature project in which nothing is built."""
    return Project.fresh(tmp_path / "fresh")


@pytest.fixture
def apbema(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder, and returns what it printed."""
    from apbema.command.main import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        try:
            returned = main(list(map(str, arguments)))
        except SystemExit as stop:
            returned = stop.code
        printed = capsys.readouterr()
        assert returned == status, printed.err
        return printed

    return run
