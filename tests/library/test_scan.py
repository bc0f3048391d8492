from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from apbema import InputError, SearchWarning, compare, fit, scan_heterogeneity
from apbema.files import read_records
from apbema.search.branches import Branch, crossings_of
from tests.samples import FACTION, LEADERS, SNAPSHOT, real


def smaller_group(scan, branch):
    assert (branch.labels == branch.labels[0]).all()
    return {node for node, label in zip(scan.nodes, branch.labels[0], strict=True) if label}


def test_karate_has_two_branches_that_cross():
    scan = scan_heterogeneity(real("karate"))
    assert scan.w.tolist() == [k / 100 for k in range(101)]
    assert [smaller_group(scan, branch) for branch in scan.branches] == [LEADERS, FACTION]
    ends = np.array([branch.objective[[0, -1]] for branch in scan.branches])
    assert ends == pytest.approx(np.array([[-378.220, -333.175], [-349.433, -349.332]]), abs=0.005)
    [crossing] = scan.crossings
    assert crossing.w == pytest.approx(0.3686, abs=0.0002)
    assert (crossing.before, crossing.after, crossing.leading) == (1, 0, True)


def test_dolphins_have_three_branches_that_do_not_cross():
    scan = scan_heterogeneity(
        real("dolphins"), n_maxima=3, min_difference=0, step=0.05, n_starts=1000, start="random"
    )
    ends = np.array([branch.objective[[0, -1]] for branch in scan.branches])
    expected = [[-891.670, -889.911], [-891.906, -890.104], [-896.603, -895.354]]
    assert ends == pytest.approx(np.array(expected), abs=0.005)
    assert scan.crossings == []
    first, second, third = (smaller_group(scan, branch) for branch in scan.branches)
    assert (first - second, third - first) == ({"PL"}, {"SN100", "Oscar"})


def test_only_a_crossing_at_the_top_is_leading():
    grid = np.array([0, 0.5, 1])
    objectives = [[9, 8, 5], [1, 3, 7], [2, 2, 2]]
    branches = [
        Branch(0, np.array(values), None, np.full((3, 1), number), None)
        for number, values in enumerate(objectives)
    ]
    found = [
        (each.before, each.after, each.leading) for each in sorted(crossings_of(grid, branches))
    ]
    assert found == [(2, 1, False), (0, 1, True)]


def test_step_that_does_not_divide_one_still_reaches_both_ends():
    assert scan_heterogeneity(real("karate"), step=0.3).w.tolist() == [0, 0.25, 0.5, 0.75, 1]


def test_warns_of_steps_that_did_not_converge():
    with pytest.warns(SearchWarning, match="steps had not converged"):
        scan_heterogeneity(real("karate"), step=0.5, max_iter=1)


@pytest.mark.parametrize("arguments", [{"step": 0}, {"n_maxima": 0}, {"n_groups": 99}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError):
        scan_heterogeneity(real("karate"), **arguments)


def test_a_scan_names_the_nodes_that_move_and_scores_the_best(apbema):
    files = SNAPSHOT / "karate-links.csv", "--labels", SNAPSHOT / "karate-groups.csv"
    err = apbema("scan", *files, "--out", "club").err
    assert err.index("The best partition changes, and 14 nodes move: 34, 33") < err.index(
        "Branch 1:"
    )
    moved = {row["node"] for row in read_records("club/changes.csv")}
    assert len(moved) == 14
    assert {"33", "34"} <= moved
    best = read_records("club/best.csv")
    assert [row["branch"] for row in best] == ["2"] * 37 + ["1"] * 64
    assert float(best[0]["ami"]) > 0.8 > 0.1 > float(best[-1]["ami"])
    assert "--maxima" not in err
    assert "a higher --maxima" in apbema("scan", files[0], "--groups", "3").err
    assert "same at every w" in apbema("scan", SNAPSHOT / "dolphins-links.csv").err


def test_further_maxima_really_differ_unless_one_node_is_enough():
    def least_moved(**options):
        scan = scan_heterogeneity(real("dolphins"), step=0.5, n_maxima=3, **options)
        ends = [branch.labels[-1] for branch in scan.branches if branch.found_at == 1]
        return min(len(compare(a, b).moved) for a, b in combinations(ends, 2))

    assert least_moved() >= 0.05 * 62
    assert least_moved(min_difference=0) == 1


def test_a_maximum_is_followed_even_if_another_branch_falls_onto_it():
    women = nx.davis_southern_women_graph()
    scan = scan_heterogeneity(women, (2, 3), step=0.1)
    best = np.max([branch.objective for branch in scan.branches], axis=0)
    fitted = [fit(women, (2, 3), w=w, diagnose=False).objective for w in scan.w]
    assert best == pytest.approx(fitted, abs=0.01)


def test_a_maximum_that_the_best_branch_jumps_onto_is_followed_back():
    scan = scan_heterogeneity(real("karate"), 3)
    best = np.max([branch.objective for branch in scan.branches], axis=0)
    fitted = [fit(real("karate"), 3, w=w, diagnose=False).objective for w in scan.w[::10]]
    assert best[::10] == pytest.approx(fitted, abs=0.01)
    assert any(0 < branch.found_at < 1 for branch in scan.branches)


def test_the_branch_that_takes_the_lead_is_the_one_that_later_loses_it():
    first, second = scan_heterogeneity(real("karate"), 3).changes
    assert first.after == second.before != second.after
