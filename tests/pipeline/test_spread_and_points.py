"""What is made from the stored rows with no new fit: the spread, and the paper's own points."""

import numpy as np
import pytest

from apbema import InputError
from apbema.pipeline.config import read_original_points
from tests.pipeline.test_miniature import table

HEADER = "figure,curve,x,y\n"


def test_the_quartiles_are_those_of_the_rows(built):
    errors, means = (
        table(built, "realizations/fig3").groupby("k_bg").error_rate,
        table(built, "fig3"),
    )
    for column, share in ("q1", 0.25), ("median", 0.5), ("q3", 0.75):
        assert means[f"error_rate_{column}"].tolist() == pytest.approx(list(errors.quantile(share)))


def test_the_spread_is_drawn_with_no_new_fit(project):
    targets = "fig2_spread", "fig3_spread"
    pictures = {f"figures/{name}.{kind}" for name in targets for kind in ("pdf", "png")}
    assert project.would_write(*targets) == pictures
    project.run("fig3_spread")
    assert (project / "figures/fig3_spread.png").read_bytes().startswith(b"\x89PNG")


def test_points_are_drawn_and_tabled_and_refit_nothing(project):
    """The points are made up for this test."""
    (project / "points.csv").write_text(
        HEADER + "fig3,,7,0.5\nfig3,,8,0.5\nfig3,,11,0.5\nfig7,2,0.5,-1\n"
    )
    project.configure(original_points="points.csv")
    before = (project / "figures/fig3.png").read_bytes()
    written = {path.rpartition(".")[0] for path in project.would_write()}
    assert {path for path in written if "fig" in path} == {"figures/fig3", "figures/fig7"}
    project.run()
    assert (project / "figures/fig3.png").read_bytes() != before

    rows, ours = table(project, "original_points"), table(project, "fig3").set_index("k_bg")
    at_7, at_10 = ours.error_rate[[7, 10]]
    on_branch = table(project, "fig7").query("branch == 2 and w == 0.5").objective.item()
    expected = np.array([at_7, at_7 + (at_10 - at_7) / 3, np.nan, on_branch])
    assert rows.ours.tolist() == pytest.approx(expected, nan_ok=True)
    assert rows.difference.tolist() == pytest.approx(list(expected - rows.y), nan_ok=True)
    assert rows.ours_se[0] == pytest.approx(ours.error_rate_se[7])
    assert "For 1 of them ours is interpolated" in (project / "results/report.html").read_text()

    (project / "points.csv").write_text(HEADER + "fig3,,7,0.5\nfig4,,8,0.5\n")
    assert "points.csv: line 3: the figure 'fig4'" in project.run(succeeds=False)

    project.configure(original_points=None)
    project.run()
    assert not (project / "results/original_points.csv").exists()
    assert (project / "figures/fig3.png").read_bytes() == before


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER + "fig10,,0.1,0.5\n", "line 2: for fig10 the curve must be one of i, ii, iii"),
        (HEADER + "fig2,,3,0\nfig2,1,3,0\n", "line 3: for fig2 the curve must be empty"),
        (HEADER + "fig2,,three,0\n", "line 2: x must be a number"),
        (HEADER + "fig2,,3,nan\n", "line 2: y must be a number"),
        (HEADER + "fig2,,3\n", "line 2: y must be a number"),
        (HEADER + "fig2,,3,0,5\n", "line 2 has more cells"),
        (HEADER + "fig3,,7,12\n", "line 2: y is the error rate"),
        (HEADER + "fig7,1,0.5,343\n", "line 2: y is 𝓛"),
        ("curve,x,y\n,3,0\n", "lacks figure$"),
        (HEADER + "fig2,,3,0\x01\n", "save it as UTF-8"),
        ("figure,x,y\nfig2,3,0\n", "lacks curve"),
    ],
)
def test_a_bad_row_is_named(tmp_path, text, cause):
    (tmp_path / "points.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_original_points(str(tmp_path / "points.csv"))


def test_a_spreadsheets_file_gives_the_same_points(tmp_path):
    (tmp_path / "clean.csv").write_text(HEADER + "fig2,,3,0.25\nfig10,ii,0.1,0.5\n")
    saved = "\ufeffX;Y;Figure;Curve;note\r\n3;0,25;2;;\r\n0,1;0,5;Fig. 10;(ii);steep\r\n;;;;\r\n"
    (tmp_path / "saved.csv").write_bytes(saved.encode())
    clean, as_saved = (read_original_points(str(tmp_path / f"{k}.csv")) for k in ("clean", "saved"))
    assert as_saved == clean == [("fig2", "", 3, 0.25), ("fig10", "ii", 0.1, 0.5)]
