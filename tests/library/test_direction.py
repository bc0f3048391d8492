"""Which links of a directed network a group shares."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from apbema import InputError, compare, fit, scan_heterogeneity
from apbema.files import read_records
from apbema.model import em
from apbema.model.settings import EMSettings
from tests.samples import SNAPSHOT, random_matrix, random_weights, soft_memberships

SENDS, RECEIVES = np.arange(120) % 2, np.arange(120) // 60


def wiring(silent=0):
    """Whom a node links to and who links to it are two independent traits."""
    rates = np.where(SENDS[:, None] == RECEIVES, 0.4, 0.05)
    A = np.random.default_rng(0).random((120, 120)) < rates
    np.fill_diagonal(A, False)
    A[:silent] = False
    return A


def as_file(A, path="arcs.csv"):
    np.savetxt(path, np.argwhere(A), "n%d", ",", header="source,target", comments="")
    return path


@pytest.mark.parametrize("w", [1, 0.4])
def test_the_objective_of_both_is_the_sum_with_pi_counted_once(w):
    A, omega, q = random_matrix(0, directed=True), random_weights(0), soft_memberships(0)
    out, into, both = (em.objective(A, q, EMSettings(w), omega, d) for d in ("out", "in", "both"))
    assert both == pytest.approx(out + into - (q * np.log(q.mean(axis=0))).sum())
    assert into == pytest.approx(em.objective(A.T, q, EMSettings(w), omega.T))


def test_each_direction_finds_its_own_trait():
    A = wiring()
    assert compare(SENDS, fit(A, direction="out", diagnose=False)).ami == 1
    assert compare(RECEIVES, fit(A, direction="in", diagnose=False)).ami == 1
    both = fit(A, 4, direction="both", diagnose=False)
    assert compare(2 * SENDS + RECEIVES, both).ami == 1
    members = both.labels == 0
    assert both.rho[0] == pytest.approx(A[members].mean(axis=0), abs=1e-3)
    assert both.rho_in[0] == pytest.approx(A[:, members].mean(axis=1), abs=1e-3)


@pytest.mark.parametrize("options", [{}, {"w": 0.3}, {"model": "newman-leicht"}])
def test_in_is_out_on_the_transpose(options):
    A = random_matrix(3, directed=True)
    into = fit(A, 3, direction="in", diagnose=False, **options)
    out = fit(A.T, 3, direction="out", diagnose=False, **options)
    assert np.array_equal(into.memberships, out.memberships)
    assert np.array_equal(into.rho, out.rho)
    assert out.rho_in is None


def test_settings_repeat_a_fit_and_a_scan_takes_the_direction():
    A = wiring()
    result = fit(A, "auto", direction="both", diagnose=False)
    again = fit(A, **json.loads(json.dumps(result.settings)), diagnose=False)
    assert np.array_equal(result.memberships, again.memberships)
    scan = scan_heterogeneity(A, direction="in", step=0.5)
    assert scan.ami(RECEIVES).tolist() == [1, 1, 1]


def test_block_models_refuse_one_direction_and_undirected_networks_ignore_it(apbema):
    arcs = as_file(wiring()), "--directed"
    for options in ["--model", "block"], ["--groups", "coarse"]:
        assert (
            "always uses both" in apbema("fit", *arcs, *options, "--direction", "in", status=2).err
        )
    apbema("fit", *arcs, "--model", "block", "--direction", "both")
    club = SNAPSHOT / "karate-links.csv"
    plain, asked = apbema("fit", club), apbema("fit", club, "--direction", "both")
    assert plain.out == asked.out
    assert "was ignored" in asked.err
    assert "was ignored" not in plain.err
    with pytest.raises(InputError, match="direction must be"):
        fit(wiring(), direction="up")


def test_nodes_that_the_direction_cannot_see_are_warned_of(apbema):
    arcs = as_file(wiring(silent=12)), "--directed", "--quiet"
    out = "--direction", "out"
    assert "12 nodes have links, but no outgoing ones" in apbema("fit", *arcs, *out).err
    assert "--direction both" in apbema("scan", *arcs, *out, "--step", 1).err
    for options in ["--direction", "in"], [], ["--model", "block"]:
        assert "have links, but" not in apbema("fit", *arcs, *options).err
    assert "have links, but" not in apbema("fit", as_file(wiring()), "--directed", *out).err


def test_a_directed_group_is_described_both_ways(apbema):
    A = np.zeros((9, 9), bool)
    A[:3, 3:7] = A[3:7, 7:] = True
    options = "--directed", "--direction", "both", "--groups", 3, "--out", "out"
    err = apbema("fit", as_file(A), *options).err
    assert "mean in-degree  mean out-degree" in err
    assert "Receives far more than any other group from: n0 (100% against 0%)" in err
    rows = read_records("out/descriptions.csv")
    sources = [row for row in rows if row["group"] == "0" and row["role"] == "typical source"]
    assert [(row["node"], row["in_degree"], row["out_degree"]) for row in sources] == [
        (f"n{i}", "0", "4") for i in range(3)
    ]
    summary = json.loads(Path("out/summary.json").read_bytes())
    assert (summary["mean_in_degrees"], summary["mean_out_degrees"]) == ([3, 0, 4], [2, 4, 0])


def test_auto_says_when_it_counts_by_more_links_than_the_fit_sees(apbema):
    p = [[0.6, 0.05, 0.6, 0.05]] * 2 + [[0.05, 0.6, 0.6, 0.05]] * 2
    graph = nx.stochastic_block_model([20] * 4, p, seed=0, directed=True)
    nx.write_edgelist(graph, "arcs.txt", data=False)

    def is_noted(*options):
        return "auto counts" in apbema("fit", "arcs.txt", "--groups", "auto", *options).err

    assert is_noted("--directed", "--direction", "out")
    assert not is_noted("--directed")
    assert not is_noted("--directed", "--model", "block")
    assert not is_noted("--undirected")
