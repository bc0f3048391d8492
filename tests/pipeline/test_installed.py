"""`apbema reproduce` from an installed package, outside the checkout."""

import os
import subprocess
import sys

import pytest

from apbema.files import read_records
from tests.samples import ROOT

pytestmark = pytest.mark.install


def run(*command, cwd=None):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    # `build` makes the wheel from the source archive, so this checks both.
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT)
    run(sys.executable, "-m", "venv", folder / "env")
    [wheel] = folder.glob("*.whl")
    run(folder / "env/bin/pip", "install", "--constraint", ROOT / "requirements.lock", wheel)
    return folder / "env"


def test_wheel_builds_every_figure_and_writes_only_where_it_runs(environment, tmp_path):
    before = files_in(environment)
    settings = "--config", "offline=true", "realizations=5"
    printed = run(environment / "bin/apbema", "reproduce", "verify", *settings, cwd=tmp_path)
    assert printed.endswith("the reference run: consistent within sampling error.\n")
    assert len(list(tmp_path.glob("figures/*.pdf"))) == 10
    assert files_in(environment) == before
    assert (tmp_path / "config.yaml").read_bytes() == (ROOT / "config.yaml").read_bytes()

    (tmp_path / "config.yaml").write_text("offline: true\nfig3: {k_bg: [2]}\n")
    run(environment / "bin/apbema", "reproduce", "fig3", "--profile", "quick", cwd=tmp_path)
    [row] = read_records(tmp_path / "results/fig3.csv")
    assert (row["k_bg"], row["realizations"]) == ("2", "50")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_install_from_git(environment, tmp_path):
    run(
        environment / "bin/pip", "install", "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}"
    )
    run(environment / "bin/apbema", "reproduce", "fig7", "--config", "offline=true", cwd=tmp_path)
    assert read_records(tmp_path / "results/fig7_crossings.csv")[0]["w"].startswith("0.368")
