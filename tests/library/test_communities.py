"""`coarse` and `--repeats`, through the command, on the kinds of network that mislead a search."""

import json
import math
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from apbema import InputError, compare, fit
from apbema.command.main import main
from apbema.kernels.rewiring import rewired
from apbema.model.planted_partition import CommunityCounts, degree_term, description_length
from benchmarks.tools import heavy_tailed

pytestmark = pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
COARSE = "--groups", "coarse"
CORRECTED = "--model", "degree-corrected"


@pytest.fixture
def command(capsys, tmp_path):
    """Gives each node's group, and what was said."""

    def run(graph, *options):
        path = tmp_path / "links.csv"
        path.write_text("source,target\n" + "".join(f"{a},{b}\n" for a, b in graph.edges()))
        assert main(["fit", str(path), *map(str, options)]) == 0
        out, said = capsys.readouterr()
        rows = (line.split(",") for line in out.splitlines()[1:])
        return {int(node): int(group) for node, group in rows}, said

    return run


def modularity(graph, groups):
    return nx.community.modularity(nx.Graph(graph), nx.utils.groups(groups).values(), None)


def teams_with_hubs():
    graph = nx.planted_partition_graph(3, 16, 0.35, 0.01, seed=1)
    graph.add_edges_from((hub, node) for hub in (48, 49, 50) for node in range(48))
    return graph


def two_sided_communities(count):
    """Each community has ten nodes on each side, and all arcs go from one side to the other."""
    rng, graph = np.random.default_rng(0), nx.DiGraph()
    for a in range(10 * count):
        for b in range(10 * count):
            if rng.random() < (0.6 if a // 10 == b // 10 else 0.01):
                graph.add_edge(a, 1000 + b)
    return graph


def test_hubs_are_no_community_of_their_own(command):
    for seed in range(3):
        groups, _ = command(teams_with_hubs(), *COARSE, "--seed", seed)
        assert len(set(groups.values())) == 3
        assert compare([groups[i] for i in range(48)], np.arange(48) // 16).ami > 0.9


def test_hubs_with_many_leaves_are_not_left_out(command):
    graph = nx.disjoint_union(nx.complete_graph(6), nx.complete_graph(6))
    for k, hub in enumerate((100, 200, 300)):
        graph.add_edges_from((hub, node) for node in [k, 6 + k, *range(hub + 1, hub + 21)])
    groups, said = command(graph, *COARSE)
    assert len({groups[node] for node in (5, 11, 100, 200, 300)}) == 5
    assert "played no part" not in said


def test_a_large_community_is_divided_if_it_has_clear_ones_inside():
    assert fit(nx.powerlaw_cluster_graph(100, 2, 0.6, seed=1), "coarse").modularity > 0.56


def test_a_candidate_loses_its_groups_that_have_no_link_inside():
    assert fit(nx.powerlaw_cluster_graph(100, 2, 0.6, seed=0), "coarse").modularity > 0.525


def test_direction_does_not_hide_communities_and_a_limit_merges_whole_ones(command):
    graph = two_sided_communities(4)
    groups, said = command(graph, *COARSE, "--directed")
    assert compare(groups, {node: node % 1000 // 10 for node in graph}).ami == 1
    assert f"modularity {modularity(graph, groups):.3f}, against" in said
    assert "warning" not in said
    merged, said = command(graph, *COARSE, "--max-groups", 2)
    assert len(set(merged.values())) == 2
    assert np.count_nonzero(compare(groups, merged).counts) == 4
    assert "4 communities were merged into 2" in said


def test_each_star_is_a_community(command):
    graph = nx.cycle_graph(7)
    graph.add_edges_from((leaf % 7, leaf) for leaf in range(7, 140))
    groups, _ = command(graph, *COARSE)
    assert compare(groups, {node: node % 7 for node in graph}).ami == 1


def test_a_small_clique_stands_out_beside_a_random_network(command):
    graph = nx.disjoint_union(nx.gnp_random_graph(120, 0.2, seed=0), nx.complete_graph(9))
    groups, _ = command(graph, *COARSE)
    assert compare(groups, {node: node >= 120 for node in graph}).ami == 1


def test_each_of_many_components_is_a_community():
    assert compare(fit(nx.caveman_graph(300, 5), "coarse"), np.arange(1500) // 5).ami == 1


@pytest.mark.parametrize("seed", range(3))
def test_random_networks_are_one_group_and_the_measurement_is_given(command, seed):
    with_hubs = nx.from_scipy_sparse_array(heavy_tailed(600, seed, inside=0.25)[0].adjacency)
    for graph in nx.gnm_random_graph(300, 900, seed), with_hubs:
        groups, said = command(graph, *COARSE)
        assert set(groups.values()) == {0}
        assert "in random networks with the same degrees" in said


def test_too_few_links_are_named_as_the_cause(command):
    assert "too few links to tell" in command(nx.path_graph(5), *COARSE)[1]


def test_the_planted_model_gives_no_more_than_probability_one_to_all_networks():
    pairs, labels, total = list(combinations(range(4), 2)), np.array([0, 0, 1, 1]), 0
    for links in combinations(pairs, 3):
        graph = nx.empty_graph(4)
        graph.add_edges_from(links)
        matrix = sparse.csr_array(nx.to_numpy_array(graph))
        length = description_length(CommunityCounts.of(matrix, labels))
        total += math.exp(degree_term(np.diff(matrix.indptr)) - length)
    # The partition has the probability 1/4 · 1/3 · 1/6. The rest goes to networks with loops.
    assert 0.05 < total * 72 < 1


def test_rewiring_keeps_each_degree_and_little_else():
    graph = sparse.csr_array(nx.to_numpy_array(nx.powerlaw_cluster_graph(400, 3, 0.5, seed=0)))
    copy = rewired(graph, np.random.default_rng(0))
    assert np.array_equal(np.diff(copy.indptr), np.diff(graph.indptr))
    assert (copy.max(), copy.diagonal().sum(), (copy != copy.T).nnz) == (1, 0, 0)
    assert copy.multiply(graph).nnz < 0.15 * graph.nnz


def test_a_dense_network_is_divided_or_the_other_model_is_named(command):
    faint = nx.planted_partition_graph(2, 60, 0.5, 0.35, seed=0)
    faint.remove_edges_from(list(faint.edges(0))[3:])
    for graph in faint, nx.planted_partition_graph(2, 30, 1, 0.7, seed=1):
        groups, said = command(graph, *CORRECTED, "--groups", 2)
        planted = {node: 2 * node // len(graph) for node in graph}
        assert compare(groups, planted).ami > 0.7 or "--model block" in said
    _, said = command(nx.planted_partition_graph(2, 60, 0.8, 0.3, seed=0), *CORRECTED)
    assert "--model block" not in said


def test_a_search_that_ends_at_different_partitions_names_repeats(command):
    blurred = nx.watts_strogatz_graph(300, 8, 0.05, seed=0)  # its arcs of the ring can lie anywhere
    assert "--repeats" in command(blurred, *CORRECTED, "--groups", 8)[1]
    plain = nx.planted_partition_graph(4, 30, 0.4, 0.02, seed=0)
    assert "--repeats" not in command(plain, *CORRECTED, "--groups", 4)[1]


def test_repeats_tell_firm_nodes_from_loose_ones(command, tmp_path):
    graph = nx.disjoint_union(nx.complete_graph(20), nx.watts_strogatz_graph(120, 6, 0, seed=0))
    _, said = command(graph, *COARSE, "--repeats", 8, "--out", tmp_path / "out")
    stability = pd.read_csv(tmp_path / "out/memberships.csv", index_col="node")["stability"]
    assert stability.loc[range(20)].min() == 1
    assert (stability.loc[range(20, 140)] < 0.9).mean() > 0.3
    assert "best of 8 fits" in said
    stored = nx.read_graphml(tmp_path / "out/network.graphml").nodes(data="stability")
    assert {int(node): value for node, value in stored} == pytest.approx(stability.to_dict())
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert summary["modularity"] > summary["modularity_by_chance"] > 0
    assert (
        "for chance: 1.000"
        in command(graph, *COARSE, "--repeats", 8, "--labels", tmp_path / "out/memberships.csv")[1]
    )


@pytest.mark.parametrize(("count", "model"), [(4, "apbema"), ("auto", "block")])
def test_repeats_are_no_worse_than_one_fit_and_do_not_depend_on_threads(count, model):
    graph = nx.karate_club_graph()
    once = fit(graph, count, model=model, n_starts=1)
    best = fit(graph, count, model=model, n_starts=1, repeats=5, threads=2)
    assert once.stability is None
    assert best.objective >= once.objective
    again = fit(graph, **best.settings, threads=1)
    assert np.array_equal(again.stability, best.stability)
    with pytest.raises(InputError, match="repeats must be a whole number"):
        fit(graph, repeats=0)


def test_the_score_of_the_chosen_number_is_that_of_the_returned_communities():
    for seed in range(8):
        result = fit(nx.les_miserables_graph(), "coarse", seed)
        assert result.group_scores[result.n_groups] == pytest.approx(result.objective)


@pytest.mark.parametrize("seed", range(6))
def test_hubs_that_link_to_all_communities_alike_play_no_part(seed):
    graph = nx.planted_partition_graph(5, 30, 0.2, 0.01, seed=seed)
    graph.add_edges_from((150 + hub, i) for hub in range(10) for i in range(150) if (i + hub) % 5)
    result = fit(graph, "coarse")
    assert result.n_groups == 5
    assert any(note.startswith("10 hubs with links to all") for note in result.notes)
    assert result.modularity == pytest.approx(nx.community.modularity(graph, result.communities()))


def test_a_hub_that_makes_its_own_community_stays_and_isolated_nodes_change_no_score():
    graph = nx.disjoint_union(nx.star_graph(70), nx.complete_graph(30))
    graph.add_edge(1, 80)
    result = fit(graph, "coarse")
    assert sorted(map(len, result.communities())) == [30, 71]
    assert not any("hub" in note for note in result.notes)
    graph.add_node(200)
    assert fit(graph, "coarse").objective == result.objective == result.group_scores[2]


@pytest.mark.parametrize("to_the_others", [0, 0.1])
def test_a_large_dense_community_does_not_pass_for_hubs(to_the_others):
    p = np.diag([1, 0.3, 0.3])
    p[0, 1:] = p[1:, 0] = to_the_others
    result = fit(nx.stochastic_block_model([40, 30, 30], p.tolist(), seed=0), "coarse")
    assert result.n_groups == 3 and set(range(40)) in result.communities()
    assert not any("hub" in note for note in result.notes)


@pytest.mark.parametrize("seed", range(4))
def test_hubs_that_reach_a_quarter_of_the_nodes_get_no_community_of_their_own(seed):
    graph, rng = nx.planted_partition_graph(5, 50, 0.2, 0.002, seed), np.random.default_rng(seed)
    graph.add_edges_from((250 + hub, i) for hub in range(6) for i in rng.permutation(250)[:62])
    assert fit(graph, "coarse").n_groups == 5


def test_a_modularity_below_chance_is_explained():
    def is_explained(graph):
        return any("has most of the links" in note for note in fit(graph, "coarse").notes)

    assert is_explained(nx.disjoint_union(nx.gnp_random_graph(100, 0.3, 0), nx.complete_graph(10)))
    assert not is_explained(nx.karate_club_graph())
