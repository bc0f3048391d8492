"""Tables of people by items, as surveys save them, through the command."""

import shlex

import numpy as np
import pandas as pd
import pytest

from apbema import InputError, read_network
from apbema import fit as fit_network
from tests.formats.asking import flags

RNG = np.random.default_rng(3)
YES = pd.DataFrame(
    (RNG.random((300, 7)) < 0.4).astype(int),
    pd.Index([f"p{k}" for k in range(300)], name="id"),
    [f"q{k}" for k in range(1, 8)],
)
IS_SKIPPED = RNG.random(YES.shape) < 0.1
LINKS, KNOWN_LINKS = int(YES.sum(axis=None)), int(YES.mask(IS_SKIPPED, 0).sum(axis=None))

IS_UNASKED = (np.arange(300)[:, None] + np.arange(7)) % 3 == 0
PARTLY_LINKS = int(YES.mask(IS_UNASKED, 0).sum(axis=None))


def long(wide, by_person=True):
    rows = wide.reset_index().melt("id", var_name="item", value_name="answer")
    return (rows.sort_values("id") if by_person else rows).to_csv(index=False)


def partly(wide):
    """Each person was asked some of the items."""
    lines = long(wide.mask(IS_UNASKED, -1)).splitlines(keepends=True)
    return "".join(line for line in lines if not line.endswith("-1\n"))


def words(yes, no):
    return YES.map({1: yes, 0: no}.get)


@pytest.fixture
def fit(apbema, saved):
    """What the command says of reading the table, which comes before it fits."""

    def run(text, *options, status=0):
        said = apbema("fit", saved(text, "t.csv"), "--groups", 1, *options, status=status).err
        return said.partition("Found 1 group")[0]

    return run


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (long(YES), []),
        (long(YES, by_person=False), []),
        (long(words("True", "False")), ["--weight-column", "answer"]),
        (long(words("Yes", "no")), ["--columns", "id", "item", "--weight-column", "3"]),
        (long(words("True", "False")), []),
        (words("y", "n").to_csv(), []),
        (words("✓", "").to_csv(), []),
        (YES.reset_index().to_csv(), []),
        (words("TRUE", "FALSE").to_csv(), []),
    ],
)
def test_a_plain_table_is_read_without_a_warning(fit, text, options):
    said = fit(text, *options)
    assert f"307 nodes, {LINKS} links" in said
    assert "warning:" not in said


@pytest.mark.parametrize(
    ("text", "advice", "links"),
    [
        ((YES + 1).to_csv(), "--yes 2", LINKS),
        ((2 - YES).to_csv(), "--yes 1", LINKS),
        (words("Yes, often", "Never").to_csv(), """--yes '"Yes, often"'""", LINKS),
        (YES.mask(IS_SKIPPED, 9).to_csv(), "--na-values 9", KNOWN_LINKS),
        (YES.mask(IS_SKIPPED, -99).to_csv(), "--na-values=-99", KNOWN_LINKS),
        (YES.mask(IS_SKIPPED, -1).to_csv(), "--min-weight 0", KNOWN_LINKS),
        (YES.assign(age=RNG.integers(18, 80, 300)).to_csv(), "--drop-columns age", LINKS),
        (YES.assign(wave=2021).to_csv(), "--drop-columns wave", LINKS),
        (YES.assign(n=RNG.poisson(3, 300)).to_csv(), "--drop-columns n", LINKS),
        (long(YES + 1), "--yes 2", LINKS),
        (long(YES.mask(IS_SKIPPED, 9)), "--na-values 9", KNOWN_LINKS),
        (long(words("Yes", "No").mask(IS_SKIPPED, "Unsure")), "--na-values Unsure", KNOWN_LINKS),
        (long(words("present", "absent")), "--yes present", LINKS),
        (partly(YES + 1), "--yes 2", PARTLY_LINKS),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_question_offers_the_option_that_gives_the_right_network(fit, text, advice, links):
    assert advice in flags(fit(text, status=2))
    said = fit(text, *shlex.split(advice))
    assert f"307 nodes, {links} links" in said
    assert "warning:" not in said


def test_one_run_asks_all_that_it_has_to_ask(fit):
    text = (YES + 1).mask(IS_SKIPPED, 9).assign(age=RNG.integers(18, 80, 300)).to_csv()
    answers = "--drop-columns age", "--na-values 9", "--yes 2"
    assert set(answers) < set(flags(fit(text, status=2)))
    assert f"{KNOWN_LINKS} links" in fit(text, *" ".join(answers).split())


def test_a_stray_code_is_named_even_where_a_threshold_chooses_the_links(fit):
    text = (YES + 1).mask(IS_SKIPPED, 9).to_csv()
    assert "--na-values 9" in fit(text, "--min-weight", 2, status=2)
    assert f"{KNOWN_LINKS} links" in fit(text, "--min-weight", 2, "--na-values", 9)


def test_a_scale_of_answers_is_asked_about(fit):
    scale = YES * 0 + RNG.integers(1, 6, YES.shape)
    assert "--yes 4,5" in fit(scale.to_csv(), status=2)
    assert f"{(scale > 3).sum(axis=None)} links" in fit(scale.to_csv(), "--yes", "4,5")
    assert "2,100 links" in fit(scale.to_csv(), "--weights", "ignore")
    assert "no cell holds '7'" in fit(scale.to_csv(), "--yes", 7, status=2)


@pytest.mark.parametrize("layout", [pd.DataFrame.to_csv, long])
@pytest.mark.parametrize(("top", "yes"), [(2, [2]), (4, [3, 4]), (10, [9, 10])])
def test_a_scale_that_begins_at_0_is_asked_about(fit, layout, top, yes):
    scale = YES * 0 + np.random.default_rng(0).integers(top + 1, size=YES.shape)
    answer = ",".join(map(str, yes))
    assert f"--yes {answer}" in flags(fit(layout(scale), status=2))
    assert f"{scale.isin(yes).sum(axis=None)} links" in fit(layout(scale), "--yes", answer)


def test_counts_of_0_1_and_2_are_no_scale(fit):
    counts = YES * 0 + np.random.default_rng(0).poisson(0.05, YES.shape)
    assert set(counts.to_numpy().flat) == {0, 1, 2}
    assert f"{(counts > 0).sum(axis=None)} links" in fit(counts.to_csv())


def test_a_weight_for_every_pair_is_asked_about(fit):
    similarity = pd.DataFrame(RNG.random((12, 12))).corr().abs().add_prefix("g").add_prefix("g", 0)
    assert "66 of its 66 pairs have a weight" in fit(similarity.to_csv(), status=2)
    assert "kept" in fit(similarity.to_csv(), "--weights", "strong")
    assert "12 nodes" in fit(similarity.mask(similarity < 0.3, 0).to_csv())


def test_answers_that_add_up_are_warned_of(fit):
    text = long(YES + 1)
    twice = text + "".join(text.splitlines(keepends=True)[1:400])
    assert "repeated pairs add up" in fit(twice, "--min-weight", 2)
    assert f"{LINKS} links" in fit(twice, "--yes", 2)


@pytest.mark.parametrize("heading", ["weight", "meetings"])
@pytest.mark.parametrize("mean", [0.1, 0.5, 2])
def test_a_list_of_counts_is_not_taken_for_codes(fit, heading, mean):
    counts = 1 + np.random.default_rng(0).poisson(mean, 200)
    rows = "".join(f"{k},{k + 1},{count}\n" for k, count in enumerate(counts))
    assert "warning:" not in fit(f"from,to,{heading}\n{rows}")


def test_fit_asks_about_a_data_frame_and_takes_the_answer():
    with pytest.raises(InputError, match=r"yes=\['2'\]"):
        fit_network(YES + 1)
    result = fit_network(YES + 1, (1, 1), yes=[2], diagnose=False)
    assert result.densities[0, 1] == pytest.approx(LINKS / YES.size)
    assert fit_network(YES + 1, **result.settings, diagnose=False).objective == result.objective
    with pytest.raises(TypeError, match="'sheet'"):
        fit_network(YES, sheet="one")


@pytest.mark.parametrize("seed", range(12))
def test_a_table_of_counts_is_not_taken_for_codes(fit, seed):
    rng = np.random.default_rng(seed)
    abundances = rng.lognormal(rng.uniform(-2, 0), rng.uniform(0.5, 2), 20)
    counts = pd.DataFrame(rng.poisson(abundances, (25, 20))).add_prefix("sp").rename("s{}".format)
    for table in counts, counts.replace(0, ""):
        assert f"45 nodes, {(counts > 0).sum(axis=None)} links" in fit(table.to_csv())


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (words("y", "n").mask(IS_SKIPPED, "?").to_csv(), []),
        (YES.astype(str).mask(IS_SKIPPED, "refused").to_csv(), ["--na-values", "Refused"]),
        (long(YES.mask(IS_SKIPPED)), []),
        (long(YES.mask(IS_SKIPPED, 9)), ["--na-values", "9", "--weight-column", "answer"]),
        (long(words("y", "n").mask(IS_SKIPPED, "?")), ["--weight-column", "answer"]),
    ],
)
def test_a_missing_answer_is_unknown(fit, text, options):
    said = fit(text, *options)
    assert f"{KNOWN_LINKS} links" in said
    assert f"{IS_SKIPPED.sum()} pairs with an empty" in said
    assert "confidence 0" not in fit(text, *options, "--missing", "absent")


def test_a_model_that_takes_no_unknown_pairs_asks_for_absent(fit):
    text, model = YES.mask(IS_SKIPPED).to_csv(), ["--model", "block"]
    assert "--missing absent" in fit(text, *model, status=2)
    assert f"{KNOWN_LINKS} links" in fit(text, *model, "--missing", "absent")
    assert f"{LINKS} links" in fit(YES.replace(0, np.nan).to_csv(), *model)


def test_a_missing_code_leaves_the_names_alone(read):
    numbered = YES.reset_index(drop=True).mask(IS_SKIPPED, 9)
    assert "9" in read(numbered.to_csv(), na_values=[9], missing="absent").nodes


def test_a_missing_code_in_a_long_list_of_plain_numbers(read):
    rows = "".join(f"{k},{k + 1},{9 if k % 3 else 1}\n" for k in range(300))
    assert read(f"from,to,weight\n{rows}", na_values=9, missing="absent").n_links == 100


def test_columns_that_describe_the_people_never_become_the_links(fit):
    described = YES.assign(pupil=range(500, 800), school=7)[["school", "pupil", *YES]]
    assert "--format incidence" in fit(described.to_csv(index=False), status=2)


def test_a_long_table_of_numbers_keeps_people_and_items_apart(fit):
    text = long(YES.set_axis(range(7), axis=1).set_axis(pd.RangeIndex(300, name="id")))
    text = text.replace("answer", "value")
    assert "--two-mode" in fit(text, status=2)
    assert f"307 nodes, {LINKS} links" in fit(text, "--two-mode")


def test_a_row_number_called_id_is_no_node(fit):
    rows = "".join(f"{k},{'abc'[k % 3]},{'pq'[k % 2]}\n" for k in range(60))
    assert ": 5 nodes" in fit(f"id,buyer,shop\n{rows}", "--header")


def test_a_repeated_row_is_named(fit):
    assert "two rows are named 'p3'" in fit(pd.concat([YES[:30], YES[3:4]]).to_csv(), status=2)


def test_columns_are_dropped_by_heading_or_number_from_any_table(saved, tmp_path):
    table = YES.assign(party="left", age=40)
    table.to_excel(tmp_path / "t.xlsx")
    from_r = saved(table.to_csv(index_label=False), "r.csv")
    titled = saved(f"A survey\n{table.to_csv()}", "titled.csv")
    for path in tmp_path / "t.xlsx", from_r, titled:
        network = read_network(path, drop_columns=["Party", 10])
        assert (network.n_nodes, network.n_links) == (307, LINKS)
    with pytest.raises(InputError, match="no column 'sex'"):
        read_network(titled, drop_columns=["sex"])
    with pytest.raises(InputError, match="fewer than two columns"):
        read_network(saved("from,to\na,b\n"), drop_columns=["to"])
    with pytest.raises(InputError, match="is for tables"):
        read_network(saved("graph [ node [ id 1 ] ]", "g.gml"), drop_columns=["to"])


@pytest.mark.parametrize(
    ("returned", "kind"),
    [(0, "undirected"), (3, "undirected"), (30, "directed"), (100, "undirected")],
)
def test_a_list_with_many_pairs_both_ways_and_many_not_is_directed(fit, returned, kind):
    arcs = [(k, k + 1) for k in range(100)]
    text = "".join(f"{a},{b}\n" for a, b in arcs + [arc[::-1] for arc in arcs[:returned]])
    assert f"links, {kind}" in fit(text)
    assert "100 links, undirected" in fit(text, "--undirected")


def test_between_a_few_repeats_and_many_we_ask(fit):
    arcs = [(k, k + 1) for k in range(100)]
    text = "".join(f"{a},{b}\n" for a, b in arcs + [arc[::-1] for arc in arcs[:8]])
    assert flags(fit(text, status=2)) == ["--directed", "--undirected"]


def test_a_link_that_is_listed_both_ways_weighs_what_each_row_says(read):
    text = "from,to,weight\na,b,2\nb,a,2\nb,c,5\nc,b,5\n"
    assert read(text, min_weight=3).n_links == 1
