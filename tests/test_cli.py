import json
import os
import pty
import subprocess
import sys
import termios

import networkx as nx
import pandas as pd
import pytest

from apbema.files import read_records
from apbema.plots.fonts import families_for
from tests.samples import LEADERS, SNAPSHOT

KARATE = SNAPSHOT / "karate-links.csv"


def test_fit_prints_groups_and_says_what_it_read(apbema):
    out, err = apbema("fit", KARATE, "--groups", 2)
    assert out.splitlines() == [
        "node,group",
        *(f"{n},{int(str(n) in LEADERS)}" for n in range(1, 35)),
    ]
    assert "34 nodes, 78 links, undirected" in err
    assert ["1", "6", "11.7", "0.321", "0.533"] in map(str.split, err.splitlines())
    assert "differ mainly in degree" in err
    assert apbema("fit", KARATE, "--quiet").err == ""


def test_quiet_does_not_hide_a_doubt_about_the_file(apbema, tmp_path):
    (tmp_path / "times.txt").write_text("a b 0\nb c 1\nc d 2\nb d 3\n")
    assert "--keep-zeros" in apbema("fit", "times.txt", "--quiet", status=2).err
    assert "4 links" in apbema("fit", "times.txt", "--keep-zeros").err


def test_a_block_model_from_the_command(apbema, tmp_path):
    assert "sweeps" in apbema("fit", KARATE, "--model", "degree-corrected", "--out", "o").err
    assert json.loads((tmp_path / "o/summary.json").read_text())["group_sizes"] in (
        [17, 17],
        [18, 16],
    )
    assert "takes no w" in apbema("fit", KARATE, "--model", "block", "--w", 0, status=2).err


def test_names_get_a_font_that_has_them_or_a_warning(apbema, tmp_path):
    # Matplotlib's own STIX has the script letter, and no font has the rare Han character.
    assert len(families_for(["𝒜"])) > 1
    (tmp_path / "names.csv").write_text("source,target\n𝒜,b\nb,c\n")
    assert "no font" not in apbema("fit", "names.csv", "--out", "o").err
    (tmp_path / "names.csv").write_text("source,target\n𪜁,b\nb,c\n")
    assert "no font can draw 𪜁" in apbema("fit", "names.csv", "--out", "o", "--quiet").err


def test_row_order_does_not_matter(apbema, tmp_path):
    rows = (SNAPSHOT / "football-links.csv").read_text().split()[1:]
    (tmp_path / "other.csv").write_text(
        "\n".join(",".join(row.split(",")[::-1]) for row in rows[::-1])
    )
    options = "--groups", 5, "--starts", 1, "--start", "random", "--seed"
    original = apbema("fit", SNAPSHOT / "football-links.csv", *options, 3).out
    assert apbema("fit", "other.csv", *options, 3).out == original
    assert apbema("fit", "other.csv", *options, 4).out != original


def test_out_holds_tables_summary_and_pictures(apbema, tmp_path):
    labels = SNAPSHOT / "dolphins-groups.csv"
    links = SNAPSHOT / "dolphins-links.csv"
    assert "2 and 3 groups are about equally probable" in apbema("fit", links, "--groups=auto").err
    err = apbema("fit", links, "--groups=auto", "--max-groups=2", "--labels", labels, "--out=o").err
    summary = json.loads((tmp_path / "o/summary.json").read_text())
    assert summary["n_groups"] == 2
    assert summary["objective"] == pytest.approx(-889.911, abs=0.001)
    assert summary["n_runs"] == 201  # the partition that chose the count is one
    assert f"NMI with the known labels: {summary['nmi']:.3f}" in err
    assert "<- best" in err
    assert (tmp_path / "o/confusion.csv").read_text().split()[1:] == ["larger,40,2", "smaller,0,20"]
    assert sum(int(row["starts"]) for row in read_records("o/maxima.csv")) == 201
    assert len(read_records("o/memberships.csv")) == 62
    for picture in "groups", "group_scores":
        assert (tmp_path / f"o/{picture}.png").read_bytes().startswith(b"\x89PNG")


def test_rho_is_each_groups_chance_of_linking_to_a_node(apbema, tmp_path):
    apbema("fit", KARATE, "--out", "o")
    q, rho = (
        pd.read_csv(tmp_path / f"o/{name}.csv", index_col=0) for name in ("memberships", "rho")
    )
    A = nx.to_numpy_array(nx.karate_club_graph(), q.index - 1, weight=None)
    expected = A @ q[["q0", "q1"]].to_numpy() / q[["q0", "q1"]].sum().to_numpy()
    assert rho.loc[q.index, ["rho0", "rho1"]].to_numpy() == pytest.approx(expected, abs=1e-5)
    apbema("fit", KARATE, "--groups", "coarse", "--out", "o")
    assert not (tmp_path / "o/rho.csv").exists()


def test_large_network_is_drawn_as_a_matrix(apbema, tmp_path):
    nx.write_edgelist(nx.planted_partition_graph(2, 250, 0.06, 0.005, seed=0), "big.txt")
    apbema("fit", "big.txt", "--out", "o", "--starts", 2)
    assert b"/Subtype /Image" in (tmp_path / "o/groups.pdf").read_bytes()


def test_scan_finds_the_crossing(apbema, tmp_path):
    out, err = apbema("scan", KARATE, "--groups", 2, "--out", "o")
    assert "at w = 0.369" in err
    assert len(out.splitlines()) == 1 + 2 * 101
    [crossing] = json.loads((tmp_path / "o/scan.json").read_text())["crossings"]
    assert crossing["w"] == pytest.approx(0.3686, abs=0.0002)
    assert len(read_records("o/partitions.csv")) == 2 * 101 * 34
    assert (tmp_path / "o/scan.pdf").exists()


def test_confidence_file_reaches_the_fit(apbema, tmp_path):
    (tmp_path / "unsure.csv").write_text("".join(f"34,{n},0\n" for n in range(1, 34)))
    apbema("fit", KARATE, "--confidence", "unsure.csv", "--default-confidence", 5, "--out", "o")
    assert json.loads((tmp_path / "o/summary.json").read_text())["objective"] > -320


def test_names_stay_text(apbema, tmp_path):
    (tmp_path / "$odd_$.csv").write_text("source,target\n=1+1,$\\bad{$\n$\\bad{$,東京\n東京,@ada\n")
    assert "=1+1," in apbema("fit", "$odd_$.csv", "--out", "o").out
    names = {row["node"] for row in read_records("o/memberships.csv")}
    assert names == {"'=1+1", "$\\bad{$", "東京", "'@ada"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["fit", "missing.csv"], "missing.csv: it cannot be read"),
        (["fit", "."], "it cannot be read"),
        (["fit", KARATE, "--groups", "two"], "or auto"),
        (["fit", KARATE, "--groups", 35], "35 groups among 34 nodes"),
        (["fit", KARATE, "--w", "nan"], "w must be"),
        (["fit", KARATE, "--encoding", "nonsense"], "is unknown"),
        (["fit", KARATE, "--columns", "x", "y"], "no column 'x'"),
        (["fit", KARATE, "--out", KARATE], "cannot be a folder"),
        (["fit", KARATE, "--default-confidence", 0.5], "needs a file"),
        (["fit", "maxima.csv", "--out", "."], "would overwrite the input"),
        (["scan", KARATE, "--step", 2], "step must be"),
        ([], "required"),
    ],
)
def test_bad_input_has_status_2(apbema, tmp_path, arguments, cause):
    (tmp_path / "maxima.csv").write_text("a,b\nb,c\n")
    out, err = apbema(*arguments, status=2)
    assert cause in err
    assert out == ""


@pytest.mark.parametrize("command", ["fit", "scan", "reproduce"])
def test_help(apbema, command):
    assert f"apbema {command} " in apbema(command, "--help").out


def test_a_closed_pipe_loses_nothing_from_out(tmp_path):
    unread, pipe = os.pipe()
    os.close(unread)
    command = [sys.executable, "-m", "apbema", "fit", KARATE, "--out", tmp_path]
    subprocess.run(command, stdout=pipe, check=True)
    os.close(pipe)
    assert (tmp_path / "groups.png").exists()


def test_progress_bar_only_on_a_terminal(apbema):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    command = [sys.executable, "-m", "apbema", "fit", KARATE]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=theirs, check=True)
    assert b"%|" in os.read(ours, 1 << 16)
    assert "%|" not in apbema("fit", KARATE).err


def test_a_signed_network_is_asked_about(apbema, tmp_path):
    for weight, status in (-2, 2), (2, 0):
        (tmp_path / "ties.csv").write_text(f"source,target,weight\na,b,1\nb,c,{weight}\nc,a,3\n")
        assert ("may be foes" in apbema("fit", "ties.csv", status=status).err) == bool(status)
