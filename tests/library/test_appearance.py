"""Figures at a journal's widths, and in a user's style."""

import shutil
from itertools import combinations
from types import SimpleNamespace

import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from apbema import InputError, figure_style
from apbema.inputs.convert import as_network
from apbema.pipeline.config import load_config
from apbema.plots import mistakes, scans, sweeps
from apbema.plots.appearance import Appearance
from apbema.plots.own import draw_groups
from apbema.plots.page import Page
from apbema.plots.style import GREY, PAPER
from apbema.replication.catalogue import RESULTS, all_sweeps
from apbema.report.claims.statements import read_claims, stated_values
from tests.samples import ROOT

CONFIG, CLAIMS = load_config(ROOT, {}, ROOT), read_claims(ROOT / "workflow/claims.yaml")
REFERENCE = ROOT / "workflow/reference"


@pytest.fixture
def drawn(tmp_path, monkeypatch):
    """Draws a main figure from the reference run, and gives its page and each text with its box."""
    saved = []

    def savefig(page, path, **_):
        unseen = {
            label
            for axes in page.axes
            for axis in (axes.xaxis, axes.yaxis)
            for tick in axis.get_major_ticks(20)
            for label in (tick.label1, tick.label2)
            if not min(axis.get_view_interval()) <= tick.get_loc() <= max(axis.get_view_interval())
        }
        texts = [t for t in page.findobj(Text) if t.get_visible() and t.get_text()]
        # As a plain text, so that the box of a note leaves out its arrow.
        saved.append((page, {t: Text.get_window_extent(t) for t in texts if t not in unseen}))

    def drawn(name, **section):
        appearance, paths = Appearance.of(section), [tmp_path / "figure.png"]
        stated = stated_values(CLAIMS, name, CONFIG) if appearance.annotations else {}
        table = REFERENCE / f"{name}.csv"
        if RESULTS[name].sweep:
            sweep = all_sweeps(CONFIG)[name]
            sweeps.draw(sweep.plot, sweep.ensemble, table, stated, paths, appearance)
        else:
            rows = (f"{branch},{k},{k % 2}\n" for branch in (1, 2, 3) for k in range(34))
            (tmp_path / "groups.csv").write_text("branch,node,group\n" + "".join(rows))
            tables = table, tmp_path / "groups.csv", REFERENCE / f"{name}_crossings.csv"
            scans.draw(name, tables, stated, paths, appearance=appearance)
        return saved.pop()

    monkeypatch.setattr(Page, "savefig", savefig)
    return drawn


@pytest.mark.parametrize("width", [3.4, 7])
@pytest.mark.parametrize("name", ["fig2", "fig3", "fig7", "fig8", "fig10"])
def test_no_text_overlaps_another_or_is_cut_off(drawn, name, width):
    page, boxes = drawn(name, width=width)
    assert page.get_figwidth() == pytest.approx(width)
    for text, box in boxes.items():
        assert all(page.bbox.padded(1).contains(*corner) for corner in box.corners()), text
    for (first, box), (second, other) in combinations(boxes.items(), 2):
        assert not box.padded(-1).overlaps(other.padded(-1)), (first, second)


def test_panels_stack_in_one_column_only(drawn):
    for width, rows in (3.4, 2), (7, 1):
        assert drawn("fig3", width=width)[0].axes[0].get_gridspec().nrows == rows


def test_a_style_sets_the_font_its_size_and_the_colours(drawn, tmp_path):
    style = tmp_path / "journal.mplstyle"
    style.write_text("font.family: serif\nfont.size: 6\naxes.prop_cycle: cycler(color='rg')\n")
    before = dict(matplotlib.rcParams)
    page, boxes = drawn("fig7", style=str(style))
    assert {text.get_fontfamily()[0] for text in boxes} == {"DejaVu Serif"}
    assert max(text.get_fontsize() for text in boxes) == 6
    assert page.axes[0].lines[0].get_color() == "#ff0000"
    assert dict(matplotlib.rcParams) == before


@pytest.mark.parametrize("name", ["fig3", "fig7", "fig10"])
def test_without_annotations_no_text_is_grey_or_the_papers(drawn, name):
    def marked(**section):
        return [
            text
            for text in drawn(name, **section)[1]
            if text.get_color() in (GREY, PAPER) or "Fig." in text.get_text()
        ]

    assert marked()
    assert not marked(annotations=False)


@pytest.mark.parametrize("name", ["fig2", "fig3", "fig7", "fig8", "fig10"])
def test_each_curve_holds_its_tables_column(drawn, name):
    rows, panels = pd.read_csv(REFERENCE / f"{name}.csv"), drawn(name)[0].axes
    if name in ("fig7", "fig8"):
        lines = [line for line in panels[0].lines if line.get_label().startswith("branch")]
        for line, (number, branch) in zip(lines, rows.groupby("branch"), strict=True):
            assert line.get_label().startswith(f"branch {number}")
            assert line.get_xydata().tolist() == branch[["w", "objective"]].to_numpy().tolist()
        return
    expected = {
        "fig2": lambda: [("APBEMA", rows, "k_inter", "error_rate")],
        "fig3": lambda: [
            ("all misplaced", rows, "k_bg", "error_rate"),
            ("from lost clique", rows, "k_bg", "clique_error_rate"),
            ("_", rows.query("k_bg <= 4"), "k_bg", "misplaced_nodes"),
        ],
        "fig10": lambda: [
            (f"({case})", curve, "omega", "error_rate") for case, curve in rows.groupby("case")
        ],
    }[name]()
    curves = [curve for axes in panels for curve in axes.containers if curve.has_yerr]
    for curve, (label, shown, x, y) in zip(curves, expected, strict=True):
        line, _, [bars] = curve
        assert curve.get_label().startswith(label)
        assert line.get_xydata().tolist() == shown[[x, y]].to_numpy().tolist()
        lengths = [high - low for (_, low), (_, high) in bars.get_segments()]
        assert lengths == pytest.approx((2 * shown[f"{y}_se"]).tolist())


@pytest.mark.parametrize("family", ["sans", "Serif", "sans serif", "dejavu sans", "Gone, serif"])
def test_a_font_that_matplotlib_finds_is_accepted(tmp_path, family):
    (tmp_path / "mine.mplstyle").write_text(f"font.family: {family}\n")
    assert Appearance.of({"style": str(tmp_path / "mine.mplstyle")}).style


def test_eps_needs_no_transparency(tmp_path, caplog):
    graph = nx.planted_partition_graph(2, 100, 0.2, 0.02, seed=0)
    network, labels = as_network(graph, "ignore"), np.repeat([0, 1], 100)
    faint_grid = Appearance({"axes.grid": True, "grid.alpha": 0.3, "legend.frameon": True})
    stability, eps = np.tile([0.5, 1], 100), [tmp_path / "figure.eps"]
    draw_groups(network, labels, "", eps, faint_grid, stability)
    inside = SimpleNamespace(rho=np.full((2, 200), 0.1), trace=[(-2.0, -1.0), (-1.0, -1.0)])
    mistakes.draw(network, labels, np.roll(labels, 5), "", eps, inside)
    sweep = all_sweeps(CONFIG)["fig2"]
    sweeps.draw(sweep.plot, sweep.ensemble, REFERENCE / "fig2.csv", {}, eps, faint_grid)
    assert "transparency" not in caplog.text


@pytest.mark.skipif(not shutil.which("gs"), reason="needs Ghostscript")
def test_eps_shows_the_links_beneath_and_between_shaded_rows(tmp_path):
    graph = nx.planted_partition_graph(2, 100, 0.2, 0.02, seed=0)
    network, labels = as_network(graph, "ignore"), np.repeat([0, 1], 100)
    paths = [tmp_path / "figure.eps", tmp_path / "figure.png"]
    draw_groups(network, labels, "", paths, stability=np.tile([0.5, 1], 100))
    shown = []
    for path in paths:
        with Image.open(path) as picture:
            shown.append(
                np.array(picture.convert("L").resize((30, 30), Image.Resampling.BOX), float)
            )
    assert np.abs(shown[0] - shown[1]).mean() < 4


def test_figure_style_gives_a_users_figure_the_configs_look(tmp_path):
    (tmp_path / "journal.mplstyle").write_text("font.size: 7\n")
    (tmp_path / "config.yaml").write_text("figures: {style: journal.mplstyle, width: 3.4}")
    before = dict(matplotlib.rcParams)
    with figure_style(tmp_path):
        figure = Figure()
        axes = figure.subplots()
        assert (figure.get_figwidth(), axes.set_xlabel("x").get_fontsize()) == (3.4, 7)
        assert axes.plot([0, 1])[0].get_color() == "#0072B2"
    assert dict(matplotlib.rcParams) == before
    with pytest.raises(InputError, match="there is no folder"), figure_style(tmp_path / "gone"):
        pass
