"""Which figures a scenario bears on, and when its difference from the base is clear."""

import pytest

from apbema.pipeline.config import load_config
from apbema.pipeline.variations import Variation
from apbema.replication.result import IN_DEFAULT_TARGET
from apbema.report.scenarios.moved import what_moved
from apbema.report.scenarios.overlay import Run
from tests.paper.test_sweeps import run_sweep, settings
from tests.samples import ROOT


@pytest.mark.parametrize(
    ("own", "numbers"),
    [
        ({"seed": 1}, range(1, 11)),
        ({"sweeps": {"tol": 1e-4}}, [2, 3, 10]),
        ({"fig3": {"k_bg": [2]}}, [3]),
        ({"fig10": {"k_bg": 4}}, [10]),
        ({"fig5": {"groups": 11}}, [5]),
        ({"small_networks": {"star_leaves": 9}}, [1]),
        ({"small_networks": {"starts": 9}}, [1, 4, 6, 7, 8, 9]),
    ],
)
def test_what_a_setting_bears_on(own, numbers):
    changed = Variation.of(load_config(ROOT, {}, ROOT), own).changed_in(IN_DEFAULT_TARGET)
    assert changed == [f"fig{k}" for k in numbers]


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({"seed": 1}, "fig3: No clear difference under mine."),
        ({"seed": 2, "realizations": 5}, "fig3: No clear difference under mine."),
        ({"starts": 25}, "fig3: No clear difference under mine."),
        ({"starts": 1}, "fig3: mine raises the error rate by"),
        ({"fig3": {"clique_size": 14, "k_bg": [9]}}, "fig3: mine lowers the error rate by"),
        ({"fig3": {"k_bg": [2]}}, "fig3: Not compared: mine"),
        ({"realizations": 1}, "fig3: Not compared: mine"),
    ],
)
def test_only_a_real_difference_is_called_clear(tmp_path, own, words):
    base, runs = {"realizations": 60, "starts": 30, "fig3": {"k_bg": [1, 3, 9]}}, {}
    for name, config in ("base", base), ("mine", base | own):
        run_sweep(tmp_path / name, "fig3", **config)
        tables = tmp_path / name / "means.csv", tmp_path / name / "all.csv"
        runs[name] = Run(tables, settings("fig3", **config))
    assert what_moved("fig3", runs).startswith(words)
