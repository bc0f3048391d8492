"""Networks with two sides, and cells that are missing."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from apbema import InputError, compare, fit, read_network, scan_heterogeneity
from apbema.inputs.convert import as_network
from apbema.model import em
from apbema.model.settings import EMSettings
from tests.samples import SNAPSHOT, partition

PARTY, TOPIC = np.arange(90) % 3, np.arange(20) % 2


def votes(rates=((0.9, 0.1), (0.1, 0.9), (0.85, 0.85)), gaps=0.0):
    rng = np.random.default_rng(0)
    cells = (rng.random((90, 20)) < np.array(rates)[PARTY][:, TOPIC]).astype(float)
    cells[rng.random(cells.shape) < gaps] = np.nan
    members = pd.Index([f"m{i}" for i in range(90)], name="member")
    return pd.DataFrame(cells, members, [f"bill{j}" for j in range(20)])


def as_file(frame, gap="NA"):
    frame.to_csv("votes.csv", na_rep=gap, float_format="%g")
    return "votes.csv"


@pytest.mark.parametrize("options", [{}, {"w": 0.5}, {"model": "newman-leicht"}, {"repeats": 2}])
def test_each_side_gets_its_own_number_and_the_settings_repeat_it(options):
    result = fit(votes(), (3, 2), two_mode=True, diagnose=False, **options)
    assert set(result.labels[:90]) == {0, 1, 2}
    assert compare(TOPIC, result.labels[90:]).ami == 1
    assert not result.memberships[:90, 3:].any()
    assert not result.memberships[90:, :3].any()
    again = fit(votes(), **json.loads(json.dumps(result.settings)), diagnose=False)
    assert np.array_equal(result.memberships, again.memberships)


def test_the_result_is_a_maximum_of_the_whole_network():
    result, A = fit(votes(), (3, 2), two_mode=True), as_network(votes(), two_mode=True).adjacency
    assert compare(PARTY, result.labels[:90]).ami > 0.95
    pi, rho = em.m_step(A.toarray(), result.memberships, EMSettings())
    assert (result.pi, result.rho) == (pytest.approx(pi), pytest.approx(rho))
    expected = em.objective(A.toarray(), result.memberships, EMSettings())
    assert result.objective == pytest.approx(expected)
    climbed = fit(votes(), (3, 2), two_mode=True, start=result)
    assert partition(climbed) == partition(result)


def test_sides_come_from_the_input_or_else_from_the_links():
    women = nx.davis_southern_women_graph()
    expected = partition(fit(women, (2, 3), diagnose=False))
    assert sum(group <= set(women.graph["bottom"]) for group in expected) == 3
    unmarked = nx.Graph(sorted((v, u) for u, v in women.edges))
    listed = pd.DataFrame(list(women.edges), columns=["source", "target"])
    for form in unmarked, listed, nx.DiGraph(list(women.edges)):
        assert partition(fit(form, (2, 3), diagnose=False)) == expected
    assert as_network(unmarked).is_column is None
    gml = read_network(io.StringIO("\n".join(nx.generate_gml(women))))
    assert gml.is_column.sum() == 14


def test_what_cannot_be_divided_by_side_is_refused(apbema):
    club = SNAPSHOT / "karate-links.csv"
    assert "needs a bipartite" in apbema("fit", club, "--groups", "2x2", status=2).err
    for options, cause in [
        (["--groups", "3x2", "--model", "block"], "cannot give each side its own number"),
        (["--groups", "2x21"], "21 groups among 20 columns"),
        (["--groups", "0x2"], "as in 3x2"),
    ]:
        assert cause in apbema("fit", as_file(votes()), *options, status=2).err
    with pytest.raises(InputError, match="several components"):
        fit(nx.Graph([(0, 1), (2, 3)]), (2, 2))


def test_each_side_is_diagnosed_alone(apbema):
    opposed = as_file(votes([(0.9, 0.1), (0.1, 0.9), (0.1, 0.9)]))
    for groups in 3, 4, "2x2", "2x1":
        assert "warning" not in apbema("fit", opposed, "--groups", groups).err
    by_degree = as_file(votes([(0.9, 0.9), (0.2, 0.2), (0.2, 0.2)]))
    err = apbema("fit", by_degree, "--groups", "2x2", "--quiet").err
    assert "the groups of the rows differ mainly in degree" in err
    assert "the groups of the columns explain the network no better" in err
    assert "the groups of the rows explain" not in err


@pytest.mark.parametrize("gap", ["NA", "", "."])
def test_missing_cells_get_the_confidence_0(apbema, gap):
    frame = votes(gaps=0.2)
    unknown = {(frame.index[i], frame.columns[j]): 0 for i, j in np.argwhere(frame.isna())}
    expected = fit(frame.fillna(0), (3, 2), two_mode=True, confidence=unknown)
    long = frame.reset_index().melt("member", var_name="bill", value_name="vote")
    long.to_csv("long.csv", index=False, na_rep=gap.strip("."))
    for form in (
        frame,
        long,
        *(read_network(path, missing="unknown") for path in (as_file(frame, gap), "long.csv")),
    ):
        result = fit(form, (3, 2), two_mode=True, missing="unknown")
        assert result.objective == pytest.approx(expected.objective)
    first = result.communities()
    cells = frame.loc[sorted(first[0]), sorted(first[3])].to_numpy()
    assert result.densities[0, 3] == pytest.approx(np.nanmean(cells))


def test_missing_cells_of_an_adjacency_matrix():
    A = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    omega = np.ones_like(A)
    omega[0, 5:9] = omega[5:9, 0] = 0
    gappy = np.where(omega > 0, A, np.nan)
    expected = fit(A * omega, confidence=omega).objective
    lower = pd.DataFrame(np.where(np.tri(34), gappy, np.nan)).rename(index=str, columns=str)
    text = lower.add_prefix("n").add_prefix("n", axis=0).to_csv(float_format="%g")
    triangle = read_network(io.StringIO(text), missing="unknown")
    for form in gappy, np.ma.masked_invalid(gappy), sparse.csr_array(gappy), triangle:
        assert fit(form, missing="unknown").objective == pytest.approx(expected)
    with pytest.raises(InputError, match="missing='unknown'"):
        fit(gappy)
    with pytest.raises(InputError, match="read it again"):
        fit(as_network(A), missing="unknown")


def test_missing_cells_are_unknown_beside_a_file_of_confidence_too(apbema, tmp_path):
    path = as_file(votes(gaps=0.1))
    (tmp_path / "unsure.csv").write_text("source,target,confidence\nm1,bill1,0\n")
    for options in [], ["--confidence", "unsure.csv"]:
        assert "got the confidence 0" in apbema("fit", path, *options).err
    only_links = as_file(votes().replace(0, np.nan), gap="")
    assert (
        "either linked or unknown" in apbema("fit", only_links, "--missing=unknown", status=2).err
    )


def test_a_scan_keeps_the_sides_apart():
    scan = scan_heterogeneity(votes(), (3, 2), two_mode=True, step=0.25, n_maxima=2)
    for w, k in (0, 0), (1, -1):
        best = scan.branches[scan.best[k]]
        alone = fit(votes(), (3, 2), two_mode=True, w=w, diagnose=False)
        assert best.objective[k] == pytest.approx(alone.objective, abs=1e-3)
    for branch in scan.branches:
        assert branch.labels[:, :90].max() == 2 < branch.labels[:, 90:].min()


@pytest.mark.parametrize("options", [{"direction": "both"}, {"model": "block"}])
def test_auto_finds_the_groups_of_nodes_that_only_receive_arcs(options):
    arcs = as_network(votes(), two_mode=True, directed=True)
    assert compare(np.r_[PARTY, 3 + TOPIC], fit(arcs, "auto", diagnose=False, **options)).ami > 0.95


def test_an_undirected_pair_is_known_from_either_of_its_cells():
    A = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    silent = A.copy()
    silent[[0, 5]] = np.nan
    network = as_network(silent, directed=False, missing="unknown")
    assert np.argwhere(network.unknown.toarray()).tolist() == [[0, 5], [5, 0]]


def test_0_is_no_link_under_any_heading(apbema):
    long = votes().reset_index().melt("member", var_name="bill", value_name="vote")
    long = long[np.arange(len(long)) % 4 > 0]
    long.to_csv("long.csv", index=False)
    assert f"{int(long.vote.sum())} links" in apbema("fit", "long.csv").err
    assert f"{len(long):,} links" in apbema("fit", "long.csv", "--keep-zeros").err


@pytest.mark.parametrize("codes", [(-1, 1), (-1, 0, 1)])
def test_votes_for_and_against_are_no_list_of_links(apbema, codes):
    votes = pd.DataFrame(np.random.default_rng(0).choice(codes, (30, 8)))
    votes.add_prefix("bill").add_prefix("member", axis=0).to_csv("votes.csv", index_label="name")
    assert "--min-weight 0" in apbema("fit", "votes.csv", status=2).err
    ayes = read_network("votes.csv", min_weight=1)
    assert (ayes.n_nodes, ayes.n_links) == (38, (votes == 1).sum(axis=None).sum())


def test_nan_beside_zeros_in_a_frame_is_unknown():
    votes = pd.DataFrame(
        [[1, 0, np.nan], [0, 1, 1], [1, 1, 0], [1, 0, 1]], list("abcd"), list("xyz")
    )
    assert as_network(votes).unknown.nnz == 2
    assert as_network(votes, missing="absent").unknown is None
    assert as_network(as_network(votes), missing="absent").unknown is None
    assert as_network(votes.replace(0, np.nan)).unknown is None


def test_a_row_of_totals_that_does_not_add_up_is_refused(apbema, tmp_path):
    votes = "name,a,b,c,d\nann,1,NA,1,0\nbob,1,1,0,0\ncy,0,0,0,1\ndi,NA,0,1,1\n"
    for last, status in ("Total,,,2,2", 2), ("Total,2,1,2,2", 0):
        (tmp_path / "votes.csv").write_text(f"{votes}{last}\n")
        err = apbema("fit", "votes.csv", status=status).err
        assert ("'Total' does not add up" if status else "8 nodes") in err
