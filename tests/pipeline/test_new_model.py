"""The steps for a new model, as docs/contributing.md gives them."""

import json
import re
import subprocess
import sys
import textwrap

import pytest

from apbema.search.models import EMModel
from tests.samples import ROOT


def test_one_class_and_one_entry_reach_the_command_the_config_and_the_experiments(fresh):
    page = (ROOT / "docs/contributing.md").read_text("utf-8")
    code = textwrap.dedent(re.search(r"```text\n( +class Hsa.*?) +```", page, re.DOTALL)[1])
    home = fresh.with_own_sources() / "src/apbema/search/models.py"
    text = home.read_text("utf-8").replace("class Block(", f"{code}\n\nclass Block(")
    home.write_text(text.replace("        BLOCK,\n", "        BLOCK,\n        Hsa(),\n"), "utf-8")

    def command(*options):
        arguments = "fit", "data/snapshot/karate-links.csv", "--model", "hsa", *options
        plain = fresh.environment | {"NUMBA_DISABLE_JIT": "1"}  # or this copy would compile anew
        where = {"cwd": fresh.folder, "env": plain, "capture_output": True, "text": True}
        return subprocess.run([sys.executable, "-m", "apbema", *arguments], **where)

    command("--starts", "2", "--tol", "1e-4", "--out", "club")
    assert round(json.loads((fresh / "club/summary.json").read_text())["objective"], 2) == -349.43
    assert "the model 'hsa' takes no w" in command("--w", "0.5").stderr
    fresh.configure(
        networks={"club": {"path": "data/snapshot/karate-links.csv", "model": "hsa"}},
        experiments={"trial": {"benchmark": "clique", "vary": {"k_bg": [3]}, "methods": ["hsa"]}},
    )
    planned = fresh.would_write("networks", "trial")
    assert {"results/compiled/any_groups.txt", "results/experiments/trial.csv"} <= planned


def test_a_model_without_equations_does_not_run_as_another():
    class Vague(EMModel):
        name = "vague"

    with pytest.raises(TypeError, match="equations"):
        Vague()
