"""`auto` on a table of people by items, and what a fit says of such a table."""

import json

import numpy as np
import pandas as pd
import pytest

from apbema import SearchWarning, compare, fit
from apbema.fitting import auto_by_side

QUIETLY = {"two_mode": True, "diagnose": False}


def drawn(probabilities, seed=0):
    return (np.random.default_rng(seed).random(probabilities.shape) < probabilities).astype(float)


def blocks(n, m, count, inside=0.6, outside=0.05):
    rows, columns = np.arange(n) % count, np.arange(m) % count
    return drawn(np.where(rows[:, None] == columns, inside, outside)), rows


def tall():
    """Two classes, which five answers cannot tell apart for every person."""
    return drawn(np.repeat([[0.75] * 5, [0.25] * 5], [120, 180], axis=0))


def by_side(result, n_rows):
    return set(result.labels[:n_rows]), set(result.labels[n_rows:])


def save(table, folder):
    frame = pd.DataFrame(table).add_prefix("q").rename("p{}".format)
    frame.to_csv(folder / "t.csv", float_format="%g", na_rep="NA")
    return folder / "t.csv"


def test_a_tall_table_has_its_two_classes():
    assert by_side(fit(tall(), "auto", **QUIETLY), 300) == ({0, 1}, {2})


@pytest.mark.parametrize(("shape", "density"), [((200, 6), 0.5), ((30, 200), 0.05)])
def test_noise_has_one_group_on_each_side(shape, density):
    result = fit(drawn(np.full(shape, density)), "auto", **QUIETLY)
    assert by_side(result, shape[0]) == ({0}, {1})
    assert any("neither side has groups" in note for note in result.notes)


@pytest.mark.parametrize("most_links", [0, 10**6])
def test_no_group_mixes_the_sides_in_a_small_network_or_a_large(monkeypatch, most_links):
    monkeypatch.setattr(auto_by_side, "_MOST_LINKS_FOR_EM", most_links)
    table, planted = blocks(48, 120, 3, 0.3, 0.02)
    result = fit(table, "auto", **QUIETLY)
    assert by_side(result, 48) == ({0, 1, 2}, {3, 4, 5})
    assert compare(planted, result.labels[:48]).ami > 0.9
    assert max(result.group_scores, key=result.group_scores.get) == 6
    assert np.array_equal(fit(table, **result.settings, diagnose=False).labels, result.labels)


@pytest.mark.slow
def test_a_count_between_two_rungs_is_found():
    result = fit(blocks(100, 100, 10, 0.9, 0.02)[0], "auto", **QUIETLY)
    assert len(by_side(result, 100)[0]) == 10


def test_max_groups_counts_both_sides_even_in_a_large_network(monkeypatch):
    monkeypatch.setattr(auto_by_side, "_MOST_LINKS_FOR_EM", 0)
    table = blocks(45, 45, 3)[0]
    with pytest.warns(SearchWarning, match="still rising at 4 groups"):
        assert fit(table, "auto", max_groups=4, **QUIETLY).n_groups == 4
    with pytest.warns(SearchWarning, match="still rising at 1 groups"):
        assert fit(table, "auto", max_groups=1, **QUIETLY).n_groups == 1


@pytest.mark.parametrize("two_mode", [True, False])
def test_those_who_were_mostly_absent_are_no_group(monkeypatch, two_mode):
    monkeypatch.setattr(auto_by_side, "_MOST_LINKS_FOR_EM", 0)
    table, party = blocks(60, 60, 2, 0.9, 0.1)
    table[:12, 15:] = np.nan
    if not two_mode:
        table = np.triu(table, 1) + np.triu(table, 1).T
    result = fit(table, "auto", missing="unknown", two_mode=two_mode, diagnose=False)
    assert compare(party, result.labels[:60]).ami == pytest.approx(1)


def test_the_command_says_that_two_groups_are_just_the_sides(apbema, tmp_path):
    path = save(blocks(40, 10, 2, 0.9, 0.3)[0], tmp_path)
    said = apbema("fit", path, "--groups", 2).err
    assert "just the rows and the columns" in said
    assert "--groups auto" in said
    assert "just the rows" not in apbema("fit", path, "--groups", 4).err
    apbema("scan", path, "--groups", "auto", "--step", 0.5, "--out", "o")
    assert json.loads((tmp_path / "o/scan.json").read_text())["settings"]["n_groups"] == [2, 2]


def test_starts_are_counted_for_each_side_and_an_early_stop_is_told(apbema, tmp_path):
    path = save(tall(), tmp_path)
    said = apbema("fit", path, "--groups", "2x1").err
    assert "of 200 starts for the rows." in said
    assert "stopped early" in said
    assert "noise" not in said
    said = apbema("fit", path, "--groups", "2x2", "--starts", 7, "--out", "o").err
    assert "of 7 starts for the rows, and" in said
    assert "stopped early" not in said
    summary = json.loads((tmp_path / "o/summary.json").read_text())
    assert [total for _, total in summary["starts_by_side"].values()] == [7, 7]


def test_classes_that_overlap_are_no_noise(apbema, tmp_path):
    table = drawn(np.repeat([[0.75, 0.25] * 2, [0.25, 0.75] * 2], 300, axis=0))
    assert "noise" not in apbema("fit", save(table, tmp_path), "--groups", "2x1").err


def test_no_to_every_item_is_an_answer_but_no_answer_at_all_is_none(apbema, tmp_path):
    table, options = tall(), ("--groups", "2x1", "--missing", "unknown")
    assert (table.sum(axis=1) == 0).sum() > 20
    assert "means little" not in apbema("fit", save(table, tmp_path), *options).err
    table[:2] = np.nan
    assert "2 nodes have no links" in apbema("fit", save(table, tmp_path), *options).err
