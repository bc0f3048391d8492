"""What a user passes on holds no secret and no path of their machine."""

import shutil

import numpy as np

from apbema.paper.sweeps import repeat_fit
from tests.paper.test_datasets import SOURCES
from tests.pipeline.test_miniature import table

METHOD = "def guess(A, c, rng):\n    return rng.integers(c, size=A.shape[0])\n"


def test_no_result_has_a_secret_or_an_absolute_path(project, tmp_path):
    home = tmp_path / "private home"
    shutil.copytree(project / "data/snapshot", home)
    (home / "mine.py").write_text(METHOD)
    club = {"path": f"{home}/karate-links.csv", "labels": f"{home}/karate-groups.csv"}
    real = {"benchmark": "real", "vary": {"network": ["club"]}, "realizations": 2}
    method = f"{home}/mine.py:guess"
    karate = {"urls": ["http://ann:secret@127.0.0.1:1/karate.zip?token=secret"]}
    project.configure(
        sources={"karate": SOURCES["karate"] | karate},
        custom={"key": "secret"},
        networks={"club": club | {"scan": False}},
        experiments={"mine": real | {"methods": [method, "louvain"], "baseline": method}},
    )
    project.run("data/networks/karate.csv", "--force", "--config", "offline=false")
    project.run("all", "mine")

    written = [path for top in ("results", "data") for path in (project / top).rglob("*.*")]
    for path in written:
        text = path.read_bytes().decode(errors="ignore") + str(path.relative_to(project.folder))
        if path.suffix == ".npz":
            text += str(np.load(path).get("ensemble"))
        assert "secret" not in text and "private" not in text and str(tmp_path) not in text, path
    assert "http://127.0.0.1:1/karate.zip" in (project / "results/report.html").read_text("utf-8")
    row = table(project, "realizations/experiments/mine").iloc[0]
    assert row.method == "mine.py:guess"
    again = repeat_fit("experiments/mine", "club", 0, project.folder)[0]
    assert round(again["nmi"], 8) == round(row.nmi, 8)
