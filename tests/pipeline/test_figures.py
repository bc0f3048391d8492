"""The key `figures` of the config, through the workflow."""

import re

from apbema.files import read_records
from tests.library.test_bipartite import PARTY, votes

CLUB = {"path": "data/snapshot/karate-links.csv", "groups": "auto", "step": 0.5}


def test_a_look_redraws_every_figure_and_refits_nothing(project):
    project.configure(networks={"club": CLUB})
    project.run("networks")
    (project / "journal.mplstyle").write_text("font.family: serif\n")
    look = {"style": "journal.mplstyle", "width": 3.4, "formats": "svg", "annotations": False}
    project.configure(figures=look)
    planned = project.would_write()
    assert {"figures/fig5.svg", "figures/fig3.png", "figures/networks/club/scan.svg"} <= planned
    assert {path for path in planned if not re.fullmatch(r"figures/.*\.(svg|png)", path)} == {
        "results/report.html",
        "results/outcome.txt",
        "results/figure_settings.txt",
    }

    (project / "figures/networks/club/my_group_scores.svg").touch()
    project.run("fig3", "networks")
    assert (project / "figures/networks/club/my_group_scores.svg").exists()
    for name in "fig3", *(f"networks/club/{each}" for each in ("groups", "group_scores", "scan")):
        picture = (project / f"figures/{name}.svg").read_text("utf-8")
        assert 'width="244.8pt"' in picture
        assert "DejaVuSerif" in picture
        assert "paper" not in picture
    project.append("journal.mplstyle", "# a comment\n")
    assert project.would_write("fig3") == set()
    project.append("journal.mplstyle", "font.size: 8\n")
    assert project.would_write("fig3") == {
        "figures/fig3.svg",
        "figures/fig3.png",
        "results/figure_settings.txt",
    }


def test_a_path_is_redrawn_even_if_the_same_edit_adds_a_format(project):
    project.configure(figures={"width": 3.4, "formats": ["pdf", "svg"]})
    assert "figures/fig3.pdf" in project.would_write("figures/fig3.pdf")


def test_a_missing_font_is_named_unless_the_style_has_a_fallback(fresh):
    fresh.configure(figures={"style": "journal.mplstyle"})
    (fresh / "journal.mplstyle").write_text("font.family: serif\nfont.serif: No Such Roman")
    output = fresh.run("fig7", succeeds=False)
    assert "journal.mplstyle asks for the font No Such Roman" in output
    assert "Traceback" not in output
    fresh.append("journal.mplstyle", ", DejaVu Serif")
    assert "figures/fig7.pdf" in fresh.would_write("fig7")


def test_a_bipartite_network_with_gaps_is_fitted_scanned_and_drawn_by_side(project):
    votes(gaps=0.1).to_csv(project / "votes.csv", na_rep="NA", float_format="%g")
    (project / "parties.csv").write_text("".join(f"m{i},party {p}\n" for i, p in enumerate(PARTY)))
    entry = {"path": "votes.csv", "labels": "parties.csv", "groups": "3x2", "missing": "unknown"}
    project.configure(networks={"votes": entry | {"direction": "both", "step": 0.5}})
    project.run_command("networks")
    assert (project / "figures/networks/votes/roles.png").exists()
    densities = read_records(project / "results/networks/votes/densities.csv")
    assert sum(int(row["links"]) > 0 for row in densities) == 2 * 3 * 2
    assert float(read_records(project / "results/networks/votes/best.csv")[-1]["ami"]) > 0.9
