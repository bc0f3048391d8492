"""Comparing a run with the reference run."""

import shutil
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

from apbema.kernels.two_groups import Pattern
from apbema.pipeline.config import load_config
from apbema.replication import benchmarks, fits
from apbema.report.reference import tolerances
from apbema.report.reference.comparison import compare, read_provenance
from apbema.report.reference.kept import NOT_COMPARED_IN_CLAIMS, TABLES
from apbema.report.reference.outcome import Outcome
from apbema.report.reference.wording import in_one_line, mismatches
from tests.paper.test_sweeps import run_sweep
from tests.samples import ROOT

REFERENCE = ROOT / "workflow/reference"


@pytest.fixture
def run(tmp_path):
    """A run whose tables are, so far, those of the reference."""
    return shutil.copytree(REFERENCE, tmp_path / "run")


def compared(run, reference=REFERENCE, **settings):
    tables = {name: run / f"{name}.csv" for name in TABLES}
    config = load_config(ROOT, settings, ROOT)
    rows = compare(tables, reference, lambda _: config)
    return {row.table: row for row in rows}


def records(rows):
    return [row._asdict() for row in rows.values()]


def edit(run, name, rows, column, change):
    table = pd.read_csv(run / f"{name}.csv", dtype=str, keep_default_na=False)
    chosen = table.eval(rows)
    assert chosen.any()
    table.loc[chosen, column] = table.loc[chosen, column].map(lambda cell: str(change(cell)))
    table.to_csv(run / f"{name}.csv", index=False)


def test_the_reference_has_the_shipped_settings_and_says_what_made_it(run):
    rows = records(compared(run))
    assert in_one_line(rows) == "Compared with the reference run: identical."
    assert not mismatches(rows)
    made_by = read_provenance(REFERENCE)
    assert (len(made_by["commit"]), made_by["config"]["realizations"]) == (12, 1000)
    assert made_by["processor"] and made_by["versions"]["numba"]


@pytest.mark.parametrize(
    ("shift", "seed", "outcome"),
    [
        (0.0005, 0, Outcome.ROUNDING),
        (0.02, 0, Outcome.DIFFERENT),
        (0.02, 1, Outcome.SAMPLING),
        (0.1, 1, Outcome.DIFFERENT),
    ],
)
def test_how_far_a_mean_may_move_depends_on_the_seed(run, shift, seed, outcome):
    edit(run, "fig2", "k_inter == '7'", "error_rate", lambda cell: float(cell) + shift)
    rows = compared(run, seed=seed)
    assert (rows["fig2"].outcome, rows["fig3"].outcome) == (outcome, Outcome.IDENTICAL)
    assert "at k_inter = 7, error_rate is" in rows["fig2"].detail
    assert bool(mismatches(records(rows))) == (outcome == Outcome.DIFFERENT)


@pytest.mark.parametrize("seed", [0, 1])
def test_a_real_networks_result_may_not_move_under_any_seed(run, seed):
    edit(run, "fig4", "node == 'PL'", "group", lambda cell: 1 - int(cell))
    edit(run, "fig7", "w == '0.5'", "objective", lambda cell: float(cell) + 0.01)
    edit(run, "fig8", "w == '0.5'", "objective", lambda cell: float(cell) + 1e-6)
    first, second = mismatches(records(rows := compared(run, seed=seed)))
    assert first.startswith("fig4.csv differs from the reference run: at node = PL, group is")
    assert "fig7.csv" in second and "at w = 0.5, branch = 1" in second
    assert rows["fig8"].outcome == Outcome.ROUNDING


def test_a_missing_row_is_a_mismatch_unless_the_grid_lacks_it(run):
    pd.read_csv(run / "fig3.csv", dtype=str)[:2].to_csv(run / "fig3.csv", index=False)
    assert "at k_bg = 3, only the reference run has this row" in compared(run)["fig3"].detail
    assert compared(run, fig3={"k_bg": [1, 2]})["fig3"][1:3] == (Outcome.IDENTICAL, 2)


def test_other_settings_are_not_comparable_where_they_matter(run):
    edit(run, "fig3", "k_bg == '3'", "error_rate", lambda _: 0.9)
    edit(run, "claims", "id == 'clique-perfect'", "verdict", lambda _: "differs")
    rows = compared(run, fig3={"clique_size": 9}, realizations_per_job=7, offline=True)
    others = [name for name in rows if rows[name].outcome != Outcome.IDENTICAL]
    assert others == ["fig3", "fig10", "fig3_hsa"]
    assert not mismatches(records(rows))
    assert in_one_line(records(rows)).endswith(
        "not comparable, in 3 of 19 tables. fig3.csv: fig3.clique_size is 9, where the reference "
        "run has 7. The others are identical."
    )


@pytest.mark.parametrize(
    ("claim", "seed", "may_flip"),
    [
        ("misplaced-k4", 1, True),
        ("misplaced-k4", 0, False),
        ("blocks-fail", 1, False),
        ("karate-crossing", 1, False),
    ],
)
def test_only_a_borderline_verdict_may_flip_and_only_in_another_sample(run, claim, seed, may_flip):
    edit(run, "claims", f"id == '{claim}'", "verdict", lambda _: "differs")
    for name in ("fig2", "fig3") if seed else ():
        edit(run, name, "index == 3", "nmi", lambda cell: float(cell) - 0.001)
    row = compared(run, seed=seed)["claims"]
    assert (row.outcome != Outcome.DIFFERENT, claim in row.detail) == (may_flip, True)


@pytest.mark.parametrize(
    ("claim", "value", "shift", "is_different"),
    [
        ("karate-crossing", 0.3746, 0, True),
        ("karate-crossing", 0.3746, 1e-6, True),
        ("karate-crossing", 0.3688, 0, True),
        ("karate-crossing", 0.3688, 1e-6, False),
        ("blocks-fail", 0.8, 0, True),
        ("dolphin-best", "PL", 0, True),
        ("nl-bipartite", "mixed", 0, False),
        ("nl-bipartite", "one group", 0, False),
    ],
)
def test_under_another_seed_the_same_tables_give_the_same_value(
    run, claim, value, shift, is_different
):
    edit(run, "claims", f"id == '{claim}'", "ours", lambda _: value)
    if shift:
        edit(run, "fig7", "w == '0.5'", "objective", lambda cell: float(cell) + shift)
    assert (compared(run, seed=1)["claims"].outcome == Outcome.DIFFERENT) == is_different


def spoiled(cell):
    try:
        return 31 * float(cell) + 100
    except ValueError:
        return {"True": "False", "False": "True"}.get(cell, f"not {cell}")


@pytest.mark.parametrize("name", TABLES)
def test_no_column_goes_unseen(run, name):
    table = pd.read_csv(run / f"{name}.csv", dtype=str, keep_default_na=False)
    for column in table if len(table) else []:
        table.assign(**{column: table[column].map(spoiled)}).to_csv(
            run / f"{name}.csv", index=False
        )
        is_seen = compared(run)[name].outcome == Outcome.DIFFERENT
        assert is_seen != (name == "claims" and column in NOT_COMPARED_IN_CLAIMS), column


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(
    ("name", "column", "value"),
    [
        ("fig3", "error_rate_se", 0.03),
        ("fig3", "error_rate_se", ""),
        ("fig3", "error_rate", "nan"),
        ("fig3", "unconverged", 1000),
        ("fig3", "starts", 1),
        ("fig3", "realizations", 2),
        ("fig7", "converged", False),
    ],
)
def test_what_stands_beside_a_mean_is_compared_too(run, seed, name, column, value):
    edit(run, name, "index == 2", column, lambda _: value)
    assert column in compared(run, seed=seed)[name].detail
    assert compared(run, seed=seed)[name].outcome == Outcome.DIFFERENT


@pytest.mark.parametrize("se", [0.001, 0.01, 1, 100])
def test_a_run_cannot_buy_itself_tolerance(se):
    theirs = tolerances.Mean(0.3, 0.008, 1000)
    assert tolerances.by_sampling(tolerances.Mean(0.4, se, 1000), theirs, 1, 900) < 0.07


def test_a_run_cannot_call_its_own_verdict_borderline(run):
    edit(run, "claims", "id == 'blocks-fail'", "verdict", lambda _: "differs")
    edit(run, "claims", "id == 'blocks-fail'", "near_threshold", lambda _: True)
    assert compared(run, seed=1)["claims"].outcome == Outcome.DIFFERENT


def test_only_a_smaller_sample_may_be_undecided(run):
    edit(run, "claims", "id == 'blocks-fail'", "verdict", lambda _: "undecided")
    edit(run, "fig2", "index == 3", "nmi", lambda cell: float(cell) - 0.001)
    assert compared(run, seed=1)["claims"].outcome == Outcome.DIFFERENT
    assert compared(run, realizations=30)["claims"].outcome != Outcome.DIFFERENT


@pytest.mark.parametrize(("factor", "is_different"), [(10, True), (1.2, True), (1.02, False)])
def test_under_another_seed_a_claims_value_stays_within_sampling_error(run, factor, is_different):
    edit(run, "fig3", "index == 3", "nmi", lambda cell: float(cell) - 0.001)
    for column in "ours", "ours_se":
        edit(run, "claims", "id == 'misplaced-degree'", column, lambda cell: factor * float(cell))
    row = compared(run, seed=1)["claims"]
    assert (row.outcome == Outcome.DIFFERENT) == ("misplaced-degree" in row.detail) == is_different


@pytest.mark.parametrize(
    ("settings", "reason", "is_excused"),
    [
        ({}, "It does not apply: fig3 has no row.", False),
        ({"realizations": 50}, "It does not apply: fig3 has no row.", False),
        ({}, "There are too few realizations.", False),
        ({"realizations": 1}, "There are too few realizations.", True),
        ({"fig3": {"k_bg": [2]}}, "It does not apply: fig3.k_bg lacks 1.", True),
    ],
)
def test_a_claim_that_only_the_reference_judged_needs_an_excuse(run, settings, reason, is_excused):
    verdict = "undecided" if "too few" in reason else "not run"
    edit(run, "claims", "id == 'clique-perfect'", "verdict", lambda _: verdict)
    edit(run, "claims", "id == 'clique-perfect'", "ours", lambda _: "")
    edit(run, "claims", "id == 'clique-perfect'", "reason", lambda _: reason)
    assert (compared(run, **settings)["claims"].outcome != Outcome.DIFFERENT) == is_excused


@pytest.mark.parametrize("name", ["fig3", "fig4", "claims"])
@pytest.mark.parametrize("side", ["run", "reference"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda lines: [],
        lambda lines: lines[:1],
        lambda lines: lines[:1] + lines[2:],
        lambda lines: [lines[0], lines[1].replace(",", ",9", 1), *lines[1:]],
        lambda lines: [*lines[:-1], lines[-1][:5]],
    ],
)
def test_a_damaged_table_is_different_on_either_side(run, tmp_path, name, side, damage):
    reference = shutil.copytree(REFERENCE, tmp_path / "reference")
    table = tmp_path / side / f"{name}.csv"
    table.write_text("".join(damage(table.read_text().splitlines(keepends=True))))
    assert compared(run, reference)[name].outcome == Outcome.DIFFERENT


def test_without_a_reference_nothing_is_confirmed(run, tmp_path):
    assert "Nothing could be compared" in mismatches(records(compared(run, tmp_path / "gone")))[0]


def halve_the_null_links(monkeypatch):
    monkeypatch.setattr(fits, "pattern_of", lambda protocol: Pattern(null=0.5))


def overlink_the_blocks(monkeypatch):
    def faulty(n, k_intra, k_inter):
        return k_intra / (n / 2 - 1), (k_inter + 1) / (n / 2)

    monkeypatch.setattr(benchmarks, "block_probabilities", faulty)


@pytest.mark.parametrize(
    ("fault", "figure", "grid", "outcome"),
    [
        (None, "fig2", {"k_inter": [6, 7]}, Outcome.SAMPLING),
        (overlink_the_blocks, "fig2", {"k_inter": [6, 7]}, Outcome.DIFFERENT),
        (None, "fig3", {"k_bg": [3, 5]}, Outcome.SAMPLING),
        (halve_the_null_links, "fig3", {"k_bg": [3, 5]}, Outcome.DIFFERENT),
    ],
)
def test_a_fault_in_a_generator_or_the_model_shows_under_another_seed(
    run, tmp_path, monkeypatch, fault, figure, grid, outcome
):
    settings = {"seed": 1, "realizations": 200, figure: grid}
    if fault:
        fault(monkeypatch)
    run_sweep(tmp_path / "sweep", figure, **settings)
    shutil.copy(tmp_path / "sweep/means.csv", run / f"{figure}.csv")
    assert compared(run, **settings)[figure].outcome == outcome


@pytest.mark.parametrize("realizations", [12, 50, 1000])
@pytest.mark.parametrize("rate", [0.002, 0.008, 0.02, 0.5])
def test_false_alarms_are_as_rare_as_promised_even_for_rare_errors(realizations, rate):
    """Each realization is wholly right or wholly wrong, which is the most skewed case."""

    def is_alarm(ours, theirs):
        limits = ours, theirs, 1, tests
        by_mean = abs(ours.value - theirs.value) > tolerances.by_sampling(*limits)
        return by_mean or abs(ours.spread - theirs.spread) > tolerances.of_spread(*limits)

    def likely(n):
        probabilities = enumerate(binom.pmf(np.arange(n + 1), n, rate))
        return [(tolerances.Mean.of_share(k / n, n), p) for k, p in probabilities if p > 1e-10]

    tests = 900
    pairs = product(likely(realizations), likely(1000))
    alarms = sum(p * q for (ours, p), (theirs, q) in pairs if is_alarm(ours, theirs))
    assert alarms * tests / 2 < tolerances.FALSE_ALARMS
