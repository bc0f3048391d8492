"""The three layouts of an experiment's figure."""

from itertools import product

import pandas as pd
import pytest

from apbema import InputError
from apbema.plots.appearance import Appearance
from apbema.plots.experiment import draw
from apbema.plots.page import Page
from apbema.sweeps.ensemble import Ensemble
from tests.experiments.test_experiment import declared


@pytest.fixture
def drawn(tmp_path, monkeypatch):
    """The mean of `HWA` is k_bg + w, and that of `Fixed` is k_bg."""
    pages = []
    monkeypatch.setattr(Page, "savefig", lambda page, *_, **__: pages.append(page))

    def drawn(values, width=3.4, **style):
        rows = pd.DataFrame(product(values, [7, 3, 5], ["HWA", "Fixed"]))
        rows = rows.set_axis(["w", "k_bg", "method"], axis=1).assign(realizations=5, failed=0)
        for measure in "objective", "seconds", "misplaced_nodes":
            rows[measure] = rows.k_bg + rows.w * (rows.method == "HWA")
            rows[f"{measure}_difference"] = rows.w.where(rows.method == "HWA")
            rows[f"{measure}_se"] = rows[f"{measure}_difference_se"] = 0.1
        rows.to_csv(tmp_path / "means.csv", index=False)
        ensemble = Ensemble("clique", {}, "k_bg", [7, 3, 5], 0, "w", values)
        style = {"measures": ["objective"]} | style
        draw(ensemble, tmp_path / "means.csv", style, [tmp_path / "a.png"], Appearance(width=width))
        return pages.pop()

    return drawn


def test_curves_has_one_for_each_value_but_for_a_method_that_ignores_it(drawn):
    page = drawn([0, 1], layout="curves")
    varied, fixed = ([each[0].get_ydata().tolist() for each in k.containers] for k in page.axes)
    assert (varied, fixed) == ([[3, 5, 7], [4, 6, 8]], [[3, 5, 7]])
    assert [text.get_text() for text in page.legends[0].texts] == ["$w$ = 0", "$w$ = 1"]
    assert page.axes[1].get_title("left") == "(b) Fixed, at any $w$"


def test_a_map_for_each_method_has_the_tables_values_and_a_colour_bar(drawn):
    page = drawn([1, 0], width=7, layout="map", baseline="Fixed")
    maps, bars = page.axes[:3], page.axes[3:]
    cells = [axes.collections[0].get_array().tolist() for axes in maps]
    assert cells == [[[3, 5, 7], [4, 6, 8]], [[3, 5, 7]] * 2, [[0, 0, 0], [1, 1, 1]]]
    assert [axes.collections[0].get_clim() for axes in maps] == [(3, 8), (3, 8), (-1, 1)]
    assert len(bars) == 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("width", [None, 3.4])
def test_panels_wrap_so_that_no_figure_is_taller_than_a_page(drawn, width):
    page = drawn([0, 1, 2, 3, 4], width, measures=["objective", "seconds"])
    assert page.get_figheight() <= 9
    assert min(axes.bbox.height / page.dpi for axes in page.axes) > 0.8


def test_too_many_panels_get_advice(drawn):
    with pytest.warns(UserWarning, match="15 panels are too many for 3.4 by 9 inches"):
        page = drawn([0, 1, 2, 3, 4], measures=["objective", "seconds", "misplaced_nodes"])
    assert page.get_figheight() == 9


def test_a_layout_needs_a_second_parameter():
    with pytest.raises(InputError, match="`map` shows a second parameter"):
        declared({"benchmark": "clique", "vary": {"k_bg": 3}, "methods": "paper", "layout": "map"})


def test_many_curves_differ_in_colour_or_line_and_fill_the_legend_evenly(drawn):
    page = drawn(list(range(9)), width=6.5, layout="curves")
    curves = [each[0] for each in page.axes[0].containers]
    assert len({(curve.get_color(), curve.get_linestyle()) for curve in curves}) == 9
    assert len({text.get_window_extent().x0 for text in page.legends[0].texts}) == 5
