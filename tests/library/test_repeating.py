"""A result's own record, starts from labels, and comparing two partitions."""

import json
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn import metrics

from apbema import InputError, ReadWarning, compare, fit, read_network, scan_heterogeneity
from apbema.command.main import main
from apbema.formats.reader import READING_OPTIONS
from apbema.search.models import MODELS
from tests.samples import SNAPSHOT

pytestmark = pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
NOVEL, CLUB = nx.les_miserables_graph(), nx.karate_club_graph()
FACTIONS = dict(CLUB.nodes(data="club"))


def repeats(graph, result):
    again = fit(graph, **json.loads(json.dumps(result.settings)))
    return (
        np.array_equal(again.memberships, result.memberships) and again.settings == result.settings
    )


@pytest.mark.parametrize("count", [3, "auto", "coarse"])
@pytest.mark.parametrize("model", MODELS)
def test_settings_repeat_the_fit(model, count):
    assert repeats(NOVEL, fit(NOVEL, count, None, model=model, weights="strong"))


def test_a_generator_gives_a_seed_that_is_kept():
    rng = np.random.default_rng(1)
    first, second = (fit(NOVEL, 4, rng, n_starts=3) for _ in range(2))
    assert first.settings["seed"] != second.settings["seed"]
    assert fit(NOVEL, 4, np.random.default_rng(1), n_starts=3).settings == first.settings
    assert repeats(NOVEL, first)


def test_a_confidence_is_recorded_and_never_dropped_unnoticed():
    result = fit(CLUB, confidence={(0, 1): 0, (32, 33): 0.1})
    assert (result.settings["confidence"], fit(CLUB).settings["confidence"]) == ("given", None)
    assert fit(CLUB, **pickle.loads(pickle.dumps(result.settings))).objective == result.objective
    with pytest.raises(InputError, match="a fit with confidence weights, which they do not hold"):
        repeats(CLUB, result)


def test_the_summary_repeats_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.to_pandas_edgelist(NOVEL).to_csv(tmp_path / "novel.csv", index=False)
    options = "--model", "degree-corrected", "--groups", "auto", "--weights", "strong"
    assert main(["fit", str(tmp_path / "novel.csv"), *options, "--out", str(tmp_path)]) == 0
    summary = json.loads((tmp_path / "summary.json").read_text())
    reading = {key: summary["input"][key] for key in READING_OPTIONS}
    again = fit(read_network(summary["input"]["path"], **reading), **summary["settings"]).to_frame()
    stored = pd.read_csv(tmp_path / "memberships.csv", index_col="node")
    assert again.loc[stored.index].to_numpy() == pytest.approx(stored.to_numpy(), abs=1e-6)


@pytest.mark.parametrize(
    "start",
    [
        FACTIONS,
        list(FACTIONS.values()),
        pd.Series(FACTIONS).iloc[::-1],
        [{node for node in CLUB if FACTIONS[node] == club} for club in ("Mr. Hi", "Officer")],
    ],
)
def test_em_from_the_factions_stays_at_their_maximum(start):
    for refine in False, True:
        result = fit(CLUB, start=start, refine=refine)
        assert (round(result.objective, 2), result.n_runs) == (-349.33, 1)
    assert repeats(CLUB, result)


def test_more_starts_join_the_given_one():
    result = fit(CLUB, start=FACTIONS, n_starts=100)
    assert (round(result.objective, 2), result.n_runs) == (-333.17, 100)
    assert fit(CLUB, start=FACTIONS, model="block", n_starts=3).n_runs == 3


def test_a_start_gives_the_number_of_groups_and_serves_scans_and_block_models():
    five = fit(NOVEL, 5, model="degree-corrected")
    assert compare(five, fit(NOVEL, start=five, model="degree-corrected")).ami > 0.9
    [branch] = scan_heterogeneity(CLUB, start=FACTIONS, step=0.5).branches
    assert branch.objective[[0, -1]].round(2).tolist() == [-349.43, -349.33]


def test_the_command_starts_from_a_file_and_from_its_own_memberships(tmp_path):
    start = SNAPSHOT / "karate-groups.csv"
    for folder in tmp_path / "a", tmp_path / "b":
        options = "--start-from", str(start), "--no-refine", "--out", str(folder)
        assert main(["fit", str(SNAPSHOT / "karate-links.csv"), *options]) == 0
        assert round(json.loads((folder / "summary.json").read_text())["objective"], 2) == -349.33
        start = folder / "memberships.csv"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"max_groups": "junk"}, "max_groups must be a whole number"),
        ({"start": [0, 1]}, "start cannot be used: it holds 2 labels for 34 nodes"),
        ({"start": {0: "a"}}, "none is for the node 1"),
        ({"start": FACTIONS, "n_groups": 3}, "the start has 2 groups, but 3"),
        ({"start": FACTIONS, "n_groups": "auto"}, "has its own number of groups"),
        ({"seed": "0"}, "seed must be a whole number"),
    ],
)
def test_what_cannot_be_used_is_named(options, cause):
    with pytest.raises(InputError, match=cause):
        fit(CLUB, **options)


def test_compare_aligns_by_name_and_agrees_with_scikit_learn():
    result = fit(CLUB, w=0)
    known = {str(node): FACTIONS[node] for node in reversed(FACTIONS)}
    for other in known, pd.Series(FACTIONS), list(FACTIONS.values()):
        found = compare(result, other)
        assert found.moved == [8]
        assert found.confusion.loc[0].to_dict() == {"Mr. Hi": 1, "Officer": 17}
    pair = result.labels, list(FACTIONS.values())
    scores = metrics.adjusted_mutual_info_score, metrics.normalized_mutual_info_score
    expected = [score(*pair) for score in (*scores, metrics.adjusted_rand_score)]
    assert [found.ami, found.nmi, found.ari] == pytest.approx(expected)


def test_compare_says_what_it_leaves_out_and_refuses_what_is_no_partition():
    with pytest.warns(ReadWarning, match="left out 2 nodes, such as 'c'"):
        assert compare({"a": 0, "b": 1, "c": 1}, {"a": 5, "b": 6, "c": None, "d": 6}).ami == 1
    assert compare([0, 0, 0], [0, 1, 1]).moved == [0]
    for a, b, cause in (
        ({"a": 0}, {"b": 0}, "no node in common"),
        ([0, 1], [0, 1, 1], "3 labels for 2 nodes"),
        ([{1, 2}, {2}], {1: 0}, "occurs twice"),
        (None, [0], "it holds None"),
    ):
        with pytest.raises(InputError, match=cause):
            compare(a, b)


def test_a_plain_list_meets_sets_by_number_or_not_at_all():
    result = fit(CLUB, start=CLUB.nodes(data="club"))
    assert compare(result.labels, result.communities()).ami == 1
    assert compare(dict(enumerate(result.communities())), result.labels).ami == 1
    assert compare(CLUB.nodes(data="club"), FACTIONS).ami == 1
    with pytest.raises(InputError, match="cannot be aligned with sets of names"):
        compare([0, 1], [{"a"}, {"b"}])
    with pytest.raises(InputError, match="list of tuples"):
        compare([(0, 1), (2, 3)], [(0, 2), (1, 3)])


def test_a_number_and_its_text_are_two_labels():
    assert fit(CLUB, start=[1 if FACTIONS[i] == "Officer" else "1" for i in CLUB]).n_groups == 2


def test_settings_keep_the_confidence_as_it_was():
    confidence = {(0, 1): 0}
    result = fit(CLUB, confidence=confidence)
    confidence |= {(0, i): 0 for i in range(1, 20)}
    assert np.array_equal(fit(CLUB, **result.settings).memberships, result.memberships)


def test_a_bad_table_to_start_from_is_named(tmp_path, capsys):
    path = tmp_path / "start.csv"
    for text, cause in (
        ("node,group\n1,a\n2,b\n", "start.csv: a start needs a group for every node"),
        ("node,a,b\n" + "".join(f"{i},{i % 2},{i % 3}\n" for i in range(1, 35)), "no other column"),
    ):
        path.write_text(text)
        assert main(["fit", str(SNAPSHOT / "karate-links.csv"), "--start-from", str(path)]) == 2
        said = capsys.readouterr().err
        assert cause in said
        assert "--label-column" not in said


def test_repeats_from_labels_alone_are_refused_where_they_cannot_differ(apbema, tmp_path):
    (tmp_path / "start.csv").write_text("".join(f"{i},{'ab'[i % 2]}\n" for i in range(1, 35)))
    command = "fit", SNAPSHOT / "karate-links.csv", "--start-from", "start.csv", "--repeats", 3
    assert "every repeat would be the same fit" in apbema(*command, status=2).err
    for further in ["--starts", 5], ["--model", "block"]:
        assert "the best of 3 fits" in apbema(*command, *further).err
