import math
import statistics

import numpy as np
import pytest

from apbema import InputError
from apbema.experiments.generation import generate
from apbema.extension.sweep import with_its_methods
from apbema.files import read_records
from apbema.kernels import any_groups
from apbema.model.settings import EMSettings
from apbema.pipeline.config import load_config
from apbema.replication.benchmarks import PaperNetworks
from apbema.replication.catalogue import all_sweeps
from apbema.replication.fits import score
from apbema.search.result import Winner
from apbema.sweeps.aggregation import aggregate
from apbema.sweeps.jobs import job_spans, span_indices
from apbema.sweeps.shards import check_origins, write_shard
from apbema.sweeps.stored_networks import EnsembleFile, write_ensemble
from tests.samples import BLOCKS, CLIQUE, ROOT, prepare


def settings(name, **overrides):
    return with_its_methods(all_sweeps(load_config(ROOT, overrides, ROOT))[name])


def run_shards(folder, sweep, per_job):
    folder.mkdir(exist_ok=True)
    spans = job_spans(sweep, per_job)
    for span in spans:
        write_ensemble(folder / "networks.npz", sweep.generator, span_indices(span))
        write_shard(folder / f"{span}.csv", sweep, folder / "networks.npz", made_by="ours")
    return [folder / f"{span}.csv" for span in spans]


def run_sweep(folder, name, per_job=1000, **overrides):
    sweep = settings(name, **overrides)
    aggregate(run_shards(folder, sweep, per_job), sweep, folder / "all.csv", folder / "means.csv")
    return read_records(folder / "all.csv"), read_records(folder / "means.csv")


def test_benchmarks_have_the_stated_degrees():
    blocks = [generate(BLOCKS, 5, index) for index in range(200)]
    inside = np.mean([(A * (g == g[:, None])).sum() / 60 for _, _, A, g, _ in blocks])
    assert (inside, np.mean([each.adjacency.sum() / 60 for each in blocks])) == pytest.approx(
        (13, 18), abs=0.15
    )
    cliques = [generate(CLIQUE, 3, index) for index in range(200)]
    assert {A[g == 0][:, g == 0].sum() for _, _, A, g, _ in cliques} == {7 * 6}
    assert np.mean([A[g == 1].sum() / 63 for _, _, A, g, _ in cliques]) == pytest.approx(
        3, abs=0.08
    )
    assert len({each.planted.tobytes() for each in cliques}) == 200


# Means and standard errors from a separate NumPy program, which is not part of this project. It
# read the paper's equations in dense float64, with 100 starts from uniform ρ, the largest 𝓛, a
# tolerance of 1e-5, at most 300 iterations, the diagonal counted, the E-step as printed, and a log
# floor of 1e-300. Its networks were other draws. Of its values, only case (iii) at ω = 0 is taken
# at that floor below; the rest are compared with runs at the shipped floor of 1e-12.
@pytest.mark.parametrize(
    ("name", "grid", "column", "expected"),
    [
        (
            "fig2",
            {"k_inter": [6, 8, 13]},
            "error_rate",
            [(0.092, 0.004), (0.593, 0.013), (0.921, 0.003)],
        ),
        (
            "fig3",
            {"k_bg": [1, 2, 3, 4]},
            "misplaced_nodes",
            [(0.11, 0.01), (0.38, 0.03), (0.71, 0.04), (1.32, 0.09)],
        ),
        ("fig3", {"k_bg": [7]}, "error_rate", [(0.108, 0.005)]),
        (
            "fig10",
            {"omega": [0.1, 0.7]},
            "error_rate",
            [
                (0.917, 0.004),
                (0.007, 0.001),
                (0.183, 0.008),
                (0.018, 0.002),
                (0.701, 0.011),
                (0.027, 0.004),
            ],
        ),
    ],
)
@pytest.mark.slow
def test_means_agree_with_an_independent_implementation(tmp_path, name, grid, column, expected):
    _, means = run_sweep(tmp_path, name, realizations=400, starts=100, **{name: grid})
    for row, (mean, se) in zip(means, expected, strict=True):
        assert abs(float(row[column]) - mean) < 3 * math.hypot(float(row[f"{column}_se"]), se)


@pytest.mark.slow
def test_case_iii_agrees_with_that_implementation_at_its_log_floor(tmp_path):
    extra = {"realizations": 150, "log_floors": [1e-300]}
    _, [row] = run_sweep(tmp_path, "fig10_floor", starts=100, supplement=extra)
    assert abs(float(row["error_rate"]) - 0.741) < 3 * math.hypot(
        float(row["error_rate_se"]), 0.009
    )


def test_misplaced_background_nodes_are_described():
    protocol, network = settings("fig3").fits.protocol, generate(CLIQUE, 3, 0)
    A, background = network.adjacency, network.planted == 1
    stray, labels = np.flatnonzero(background)[0], network.planted.copy()
    labels[stray] = 0
    for found in labels, 1 - labels:
        [row] = score(A[None] * 1.0, network.planted[None], [Winner(np.eye(2)[found])], protocol)
        for column, links in (
            ("degree", A.sum(axis=1)),
            ("clique_links", A[:, ~background].sum(axis=1)),
        ):
            assert row[f"excess_{column}"] == pytest.approx(links[stray] - links[background].mean())


@pytest.mark.parametrize(
    ("name", "own"),
    [("fig3_w", {"supplement": {"w_k_bg": [7]}}), ("fig10", {"fig10": {"omega": [0.3]}})],
)
def test_the_planted_partition_is_scored_under_the_fits_own_w_and_weights(name, own):
    sweep = settings(name, **own)
    network = generate(CLIQUE, sweep.ensemble.points[0], 0)
    A, in_clique = network.adjacency * 1.0, network.planted == 0
    weighed = {"": False, "i": A == 1, "ii": A == 0, "iii": np.outer(in_clique, in_clique)}
    [rows] = sweep.fit([network])
    for protocol, row in zip(sweep.fits.protocols, rows, strict=True):
        omega = np.where(weighed[protocol.case], protocol.omega, np.ones_like(A))
        prepared, q = prepare(A, omega), np.eye(2)[network.planted]
        expected = any_groups.parameters(prepared.kernel_form, q, EMSettings(protocol.w)).objective
        assert row["planted_objective"] == pytest.approx(expected, abs=1e-5)


def test_search_failures_are_wrong_fits_that_the_planted_partition_beats(tmp_path):
    rows, [mean] = run_sweep(tmp_path, "fig3", realizations=40, starts=100, fig3={"k_bg": [7]})
    wrong = [row for row in rows if row["misplaced_nodes"] != "0"]
    beaten = [row for row in wrong if float(row["planted_objective"]) > float(row["objective"])]
    assert 0 < int(mean["search_failures"]) == len(beaten) < len(wrong)


def test_a_realization_depends_on_neither_the_split_nor_the_grid(tmp_path):
    whole, means = run_sweep(tmp_path / "a", "fig3", realizations=20, fig3={"k_bg": [3, 9]})
    assert run_sweep(tmp_path / "b", "fig3", 3, realizations=20, fig3={"k_bg": [9, 3.0]}) == (
        whole,
        means,
    )
    assert run_sweep(tmp_path / "c", "fig3", realizations=5, fig3={"k_bg": [9]})[0] == whole[1:10:2]
    other = run_sweep(tmp_path / "d", "fig3", realizations=1, seed=1, fig3={"k_bg": [3]})[0]
    assert other[0]["objective"] != whole[0]["objective"]
    errors = [float(row["error_rate"]) for row in whole[1::2]]
    assert float(means[1]["error_rate"]) == pytest.approx(statistics.mean(errors))
    assert float(means[1]["error_rate_se"]) == pytest.approx(statistics.stdev(errors) / 20**0.5)


def test_fig10_ends_in_fig3_and_begins_with_one_group(tmp_path):
    rows, _ = run_sweep(tmp_path / "a", "fig10", realizations=6, fig10={"omega": [0, 1]})
    plain, _ = run_sweep(tmp_path / "b", "fig3", realizations=6, fig3={"k_bg": [3]})
    for case in "i", "ii", "iii":
        ends = [row["objective"] for row in rows if (row["case"], row["omega"]) == (case, "1")]
        assert ends == [row["objective"] for row in plain]
    assert {row["error_rate"] for row in rows if row["omega"] == "0" and row["case"] != "iii"} == {
        "1"
    }


def test_planted_groups_do_not_reach_the_fit():
    sweep, true = settings("fig3"), generate(CLIQUE, 6, 0)
    false = true._replace(planted=true.planted[::-1])
    [[honest], [misled]] = sweep.fit([true, false])
    assert honest["objective"] == misled["objective"]
    assert honest["error_rate"] < misled["error_rate"]


def test_a_tolerance_beyond_float32_still_converges(tmp_path):
    tight = {"sweeps": {"tol": 1e-10, "log_floor": 1e-300}, "fig10": {"omega": [0.7]}}
    rows, _ = run_sweep(tmp_path, "fig10", realizations=3, **tight)
    assert {row["converged"] for row in rows} == {"True"}
    assert statistics.mean(float(row["error_rate"]) for row in rows) < 0.2


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:-3], "is cut off"),
        (lambda text: "".join(text.splitlines(True)[:-1]), "is cut off"),
        (lambda text: "", "has the wrong header"),
        (lambda text: text + text.splitlines(True)[-1], "has a damaged row"),
        (lambda text: text.replace(",128,", ",10,"), "has a damaged row, or one from another run"),
        (lambda text: text.replace(",-", ",x", 1), "has a damaged value"),
        (None, "is missing"),
    ],
)
def test_a_bad_shard_is_named_and_never_averaged(tmp_path, damage, cause):
    sweep = settings("fig3", realizations=4, fig3={"k_bg": [3]})
    shards = run_shards(tmp_path, sweep, per_job=2)
    if damage:
        shards[1].write_text(damage(shards[1].read_text()))
    else:
        shards[1].unlink()
    with pytest.raises(InputError, match=rf"2-3\.csv {cause}"):
        aggregate(shards, sweep, tmp_path / "out/all.csv", tmp_path / "out/means.csv")
    assert list((tmp_path / "out").iterdir()) == []


def test_a_cut_off_ensemble_is_named(tmp_path):
    write_ensemble(tmp_path / "0-1.npz", PaperNetworks(CLIQUE._replace(points=[3])), range(2))
    (tmp_path / "0-1.npz").write_bytes((tmp_path / "0-1.npz").read_bytes()[:500])
    with pytest.raises(InputError, match=r"0-1\.npz is damaged"):
        EnsembleFile(tmp_path / "0-1.npz")


def test_networks_of_other_settings_are_never_fitted(tmp_path):
    sweep, networks = settings("fig3", fig3={"k_bg": [3]}), tmp_path / "networks.npz"
    write_ensemble(networks, sweep.generator, range(2), made_by="theirs")
    with pytest.raises(InputError, match=r"networks\.npz came from other settings"):
        write_shard(tmp_path / "0-1.csv", sweep, networks, networks_made_by="ours")
    assert list(tmp_path.iterdir()) == []


def test_a_shard_of_other_settings_is_discarded_and_the_rest_kept(tmp_path):
    first, second = run_shards(tmp_path, settings("fig3", realizations=4, fig3={"k_bg": [3]}), 2)
    check_origins({first: "ours", second: "ours"})
    with pytest.raises(InputError, match=r"2-3\.csv came from other settings"):
        check_origins({first: "ours", second: "edited"})
    assert (first.exists(), second.exists()) == (True, False)
