"""What `--out` may replace, and what its summaries say of the user's machine."""

import json
import shutil
from pathlib import Path

import pytest

from tests.samples import ROOT, SNAPSHOT

KARATE, FACTIONS = SNAPSHOT / "karate-links.csv", SNAPSHOT / "karate-groups.csv"
COMMANDS = {
    "fit": ("fit", KARATE),
    "scan": ("scan", KARATE, "--step", 0.5),
    "inspect": ("inspect", "small/fig3", "-d", ROOT / "tests/released/stored"),
}


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("fit", "summary.json"),
        ("fit", "densities.csv"),
        ("scan", "best.csv"),
        ("inspect", "links.csv"),
    ],
)
def test_a_users_file_is_never_replaced(apbema, command, name):
    Path(name).write_text("source,target\nmine,too\n")
    before = contents(".")
    out, err = apbema(*COMMANDS[command], "--out", ".", status=2)
    assert (f"would overwrite {name}" in err, out, contents(".")) == (True, "", before)

    Path(name).rename("notes.csv")
    for _ in range(2):
        apbema(*COMMANDS[command], "--out", ".")
    Path("notes.csv").replace(name)
    assert f"would overwrite {name}" in apbema(*COMMANDS[command], "--out", ".", status=2).err


@pytest.mark.parametrize("has_checksums", [True, False])
def test_an_earlier_run_is_replaced_whole(apbema, has_checksums):
    apbema("fit", KARATE, "--groups", "auto", "--labels", FACTIONS, "--out", "o")
    apbema(*COMMANDS["scan"], "--out", "o")
    if not has_checksums:
        Path("o/.apbema-fit.json").unlink()
    earlier = set(contents("o"))
    apbema("fit", KARATE, "--out", "o")
    assert earlier - set(contents("o")) == {"confusion.csv", "group_scores.png", "group_scores.pdf"}


def test_a_users_file_that_this_run_does_not_need_stays(apbema):
    Path("confusion.csv").write_text("mine")
    for _ in range(2):
        apbema("fit", KARATE, "--out", ".")
    assert Path("confusion.csv").read_text() == "mine"


def test_a_write_that_fails_leaves_the_earlier_run(apbema, monkeypatch):
    apbema("fit", KARATE, "--labels", FACTIONS, "--out", "o")
    before = contents("o")

    def disk_is_full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("apbema.plots.page._as_file", disk_is_full)
    err = apbema("fit", KARATE, "--groups", 3, "--out", "o", status=2).err
    assert "could not write o/groups.png: No space" in err
    assert contents("o") == before


@pytest.mark.parametrize(("command", "name"), [("fit", "summary.json"), ("scan", "scan.json")])
def test_a_summary_has_no_path_of_the_machine(apbema, tmp_path, command, name):
    (tmp_path / "in").mkdir()
    labels = shutil.copy(FACTIONS, tmp_path / "in")
    apbema(*COMMANDS[command], "--labels", labels, "--out", "o")
    text = Path("o", name).read_text()
    given = json.loads(text)["input"]
    assert (given["path"], given["labels"]) == ("karate-links.csv", "in/karate-groups.csv")
    assert str(tmp_path) not in text and str(ROOT) not in text
