import numpy as np
import pytest

from apbema import InputError
from apbema.experiments.methods import METHODS
from apbema.experiments.records import Ensemble, Fits, Sweep, job_spans, span_indices
from apbema.files import read_records
from apbema.paper.ensembles import generate, write_ensemble
from apbema.pipeline.shards import aggregate
from apbema.pipeline.sweep_job import run_shard
from tests.samples import BLOCKS

FOUR = Ensemble("planted-partition", {"p_in": 0.7, "sizes": [8, 12, 10]}, "p_out", [0.02, 0.4], 0)


def run(folder, methods, ensemble=FOUR, per_job=3):
    sweep, shards = Sweep(ensemble, Fits(None, [{"method": m} for m in methods]), 3, ""), []
    for span in job_spans(3, per_job):
        write_ensemble(folder / "all.npz", ensemble, span_indices(span), packed=False)
        for subfolder, fits in sweep.fits_by_job().items():
            shards.append(f"{folder}{subfolder}/{span}.csv")
            run_shard(folder / "all.npz", ensemble, fits, shards[-1])
    aggregate(shards, sweep, folder / "rows.csv", folder / "means.csv")
    return read_records(folder / "rows.csv")


def test_every_method_finds_clear_groups_whatever_its_company_and_the_job_size(tmp_path):
    rows = run(tmp_path, METHODS)
    assert all(float(row["nmi"]) > 0.8 for row in rows if row["p_out"] == "0.02")
    alone = run(tmp_path, ["louvain"], per_job=1)
    assert alone == [row for row in rows if row["method"] == "louvain"]
    assert len({row["nmi"] for row in alone if row["p_out"] == "0.4"}) == 3


def test_an_experiment_on_two_blocks_has_the_networks_of_fig2(tmp_path):
    seen = "    import numpy; numpy.save(__file__, A.toarray()); return [0] * 60"
    (tmp_path / "spy.py").write_text(f"def f(A, c, rng):\n{seen}")
    run(tmp_path, [f"{tmp_path}/spy.py:f"], BLOCKS._replace(points=[7]))
    assert (np.load(tmp_path / "spy.py.npy") == generate(BLOCKS, 7, 2)[2]).all()


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("return [0, 1]", "it returned 2 labels for 30 nodes"),
        ("return [{0, 1}]", "its sets do not hold each of the 30 nodes once"),
        ("return [set(range(30)), {0}]", "its sets do not hold"),
        ("return A.toarray()", "it returned 30 × 30 labels"),
        ("return [float('nan')] * 30", "some of its labels are None or NaN"),
        ("pass", "it returned None"),
        ("raise SystemExit(0)", "SystemExit"),
        ("import nowhere", "ModuleNotFoundError"),
    ],
)
def test_a_bad_method_is_named_with_its_network(tmp_path, body, cause):
    (tmp_path / "mine.py").write_text(f"def f(A, c, rng):\n    {body}")
    with pytest.raises(
        InputError, match=f"mine.py:f failed at p_out = 0.02, realization 0: {cause}"
    ):
        run(tmp_path, [f"{tmp_path}/mine.py:f"])


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("mine.py:short", "it returned 1 labels for 2 nodes"),
        ("mine.py:bare", "it must return a network and its planted labels"),
        ("mine.py:absent", "has no function absent"),
        ("absent.py:f", "there is no file"),
    ],
)
def test_a_bad_benchmark_is_named_with_its_point(tmp_path, name, cause):
    pair = "[[0, 1], [1, 0]]"
    (tmp_path / "mine.py").write_text(
        f"short = lambda rng, x: ({pair}, [0])\nbare = lambda rng, x: 1"
    )
    with pytest.raises(InputError, match=f"{name} failed at x = a, realization 5: .*{cause}"):
        generate(Ensemble(f"{tmp_path}/{name}", {}, "x", ["a"], 0), "a", 5)
