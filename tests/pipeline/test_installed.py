"""`apbema reproduce` from an installed package, outside the checkout."""

import os
import subprocess
import sys
from importlib.metadata import Distribution, distribution

import pytest
from packaging.requirements import Requirement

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


def install(environment, source):
    pip = sys.executable, "-m", "pip", "--python", environment / "bin/python"
    run(*pip, "install", "--force-reinstall", "--no-deps", source)


def link_dependencies(package, folder, extras=("",)):
    """Only those that the package declares, so that a missing one shows."""
    for needed in map(Requirement, package.requires or []):
        if needed.marker and not any(needed.marker.evaluate({"extra": each}) for each in extras):
            continue
        installed = distribution(needed.name)
        names = {file.parts[0] for file in installed.files} - {"..", "__pycache__"}
        new = [name for name in names if not (folder / name).exists()]
        for name in new:
            (folder / name).symlink_to(installed.locate_file(name))
        if new or needed.extras:
            link_dependencies(installed, folder, ("", *needed.extras))


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    # `build` makes the wheel from the source archive, so this checks both.
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT)
    run(sys.executable, "-m", "venv", "--without-pip", folder / "env")
    [wheel] = folder.glob("*.whl")
    install(folder / "env", wheel)
    [packages] = folder.glob("env/lib/*/site-packages")
    link_dependencies(Distribution.at(*packages.glob("apbema-*.dist-info")), packages)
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
    install(environment, f"git+{ROOT.as_uri()}")
    run(environment / "bin/apbema", "reproduce", "fig7", "--config", "offline=true", cwd=tmp_path)
    assert read_records(tmp_path / "results/fig7_crossings.csv")[0]["w"].startswith("0.368")
