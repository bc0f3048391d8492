"""Edits during a run, and code that no import shows, through real runs."""

import pytest

from apbema.files import read_records, write_text
from tests.samples import ROOT

pytestmark = pytest.mark.slow

TABLE, SHARD = "results/experiments/trial.csv", "results/shards/fig3/0-11.csv"
HALVES = "    return [2 * node // A.shape[0] for node in range(A.shape[0])]\n"
# The first job of the run edits a file, as a user would while the run is under way.
EDITING = """
rule edit:
    output: touch("edited.txt")
    priority: 100
    shell: "printf '%s' {text!r} >> {path}"
"""


def declare(project, code, **entry):
    write_text(project / "methods/mine.py", code)
    trial = {"benchmark": "clique", "vary": {"k_bg": [3]}, "realizations": 2}
    trial |= {"methods": ["methods/mine.py:f"], **entry}
    project.configure(experiments={"trial": trial}, realizations_per_job=10)


def run_with_edit(project, target, path, text, succeeds):
    """The edit is undone after the run."""
    original = (project / path).read_text()
    rules = (ROOT / "Snakefile").read_text() + EDITING.format(text=text, path=path)
    (project / "Snakefile").write_text(rules)
    output = project.run("edited.txt", target, cores=1, succeeds=succeeds)
    assert (project / path).read_text() != original
    (project / path).write_text(original)
    (project / "edited.txt").unlink()
    return output


@pytest.mark.parametrize(
    ("target", "path"),
    [(SHARD, "src/apbema/replication/fits.py"), ("figures/fig7.pdf", "src/apbema/plots/scans.py")],
)
def test_a_job_that_ran_on_edited_code_is_not_kept(checkout, target, path):
    (checkout / target).unlink()
    output = run_with_edit(checkout, target, path, "EDITED = 1", succeeds=False)
    assert f"{path} was edited during the run" in output
    assert not (checkout / target).exists()
    run_with_edit(checkout, target, path, "# a comment", succeeds=True)
    assert checkout.would_write(target) == set()


@pytest.mark.parametrize("path", ["methods/helper.py", "table.txt"])
def test_a_fit_that_ran_on_an_edited_file_of_ones_own_is_not_kept(fresh, path):
    declare(fresh, f"import helper\ndef f(A, c, rng):\n{HALVES}", depends=["table.txt"])
    for name in "methods/helper.py", "table.txt":
        (fresh / name).write_text("x = 1\n")
    output = run_with_edit(fresh, TABLE, path, "x = 2", succeeds=False)
    assert f"{path} was edited during the run" in output
    assert not list(fresh.folder.glob("results/shards/**/*.csv"))


@pytest.mark.parametrize(
    ("path", "use"), [("methods/helper.py", "import helper"), ("table.txt", "path.read_text()")]
)
def test_nor_if_the_edit_is_undone_before_the_job_ends(fresh, path, use):
    lines = [
        f"path = __import__('pathlib').Path({path!r})",
        "path.write_text('x = 2')",
        use,
        "path.write_text('x = 1')",
    ]
    code = "def f(A, c, rng):\n" + "".join(f"    {line}\n" for line in lines) + HALVES
    declare(fresh, code, depends=["table.txt"], realizations=1)
    for name in "methods/helper.py", "table.txt":
        (fresh / name).write_text("x = 1")
    assert f"{path} was edited during the run" in fresh.run(TABLE, succeeds=False)


def test_installed_packages_and_a_neighbour_with_a_scripts_name_raise_no_alarm(fresh):
    imports = "import generate, igraph, matplotlib, pandas, sklearn\n"
    declare(fresh, f"{imports}def f(A, c, rng):\n{HALVES}", realizations=1)
    (fresh / "methods/generate.py").write_text("x = 1\n")
    assert "depends" not in fresh.run_command(TABLE)
    assert read_records(fresh / TABLE)[0]["groups_found"] == "2"
    assert fresh.would_write(TABLE) == set()


def test_code_that_no_import_shows_is_named_once_until_it_is_listed(fresh):
    code = f"import sys\nsys.path.append('lib')\nimport by_path\ndef f(A, c, rng):\n{HALVES}"
    declare(fresh, code)
    write_text(fresh / "lib/by_path.py", "x = 1\n")
    output = fresh.run(TABLE)
    assert output.count("loads lib/by_path.py") == 1
    assert "under `depends`" in output
    declare(fresh, code, depends=["lib"])
    assert "depends" not in fresh.run(TABLE)
    fresh.append("lib/by_path.py")
    assert TABLE in fresh.would_write(TABLE)
