"""Figures at a journal's widths, and in a user's style."""

from itertools import combinations

import matplotlib
import pytest
from matplotlib.text import Text

from apbema.claims.statements import read_claims, stated_values
from apbema.paper.experiments import FIGURES, all_sweeps
from apbema.pipeline.config import load_config
from apbema.plots import scans, sweeps
from apbema.plots.appearance import Appearance
from apbema.plots.page import Page
from apbema.plots.style import GREY, PAPER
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
        path.touch()

    def drawn(name, **section):
        appearance, paths = Appearance.of(section), [tmp_path / "figure.png"]
        stated = stated_values(CLAIMS, name, CONFIG) if appearance.annotations else {}
        table = REFERENCE / f"{name}.csv"
        if FIGURES[name].sweep:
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
        return [text for text in drawn(name, **section)[1] if text.get_color() in (GREY, PAPER)]

    assert marked()
    assert not marked(annotations=False)
