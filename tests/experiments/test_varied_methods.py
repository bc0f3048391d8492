"""A name in braces, which takes a method's option from `vary`."""

import pytest

from apbema import InputError
from tests.experiments.test_experiment import SCORES, declared, run

CLIQUE = {"benchmark": "clique", "realizations": 2}
COUNTING = """
def f(A, c, rng, kind="", cut=0):
    with open(__file__ + ".calls", "a") as file:
        file.write(f"{kind} {cut!r} {A.nnz}\\n")
    return [i < cut for i in range(A.shape[0])]

def own(rng, n, p=0.5):
    import numpy as np
    return np.random.default_rng().random((n, n)) < p, [i % 2 for i in range(n)]
"""


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(COUNTING)
    return f"{tmp_path}/mine.py"


@pytest.mark.parametrize("order", [1, -1])
def test_each_value_gives_the_rows_of_that_method_alone(tmp_path, order):
    vary = dict([("k_bg", [3, 6]), ("w", [0, 1])][::order])
    rows = run(tmp_path, {"HWA": "paper(w={w}, starts=5)"}, CLIQUE | {"vary": vary})[0]
    alone = run(tmp_path, ["paper(w=0, starts=5)"], CLIQUE | {"vary": {"k_bg": [3, 6]}})[0]
    at_0, at_1 = (rows.query(f"w == {w}")[SCORES].to_numpy().tolist() for w in (0, 1))
    assert at_0 == alone[SCORES].to_numpy().tolist() != at_1


def test_such_points_share_their_networks_and_a_method_without_the_name_is_fitted_once(
    tmp_path, mine
):
    entry = {"benchmark": f"{mine}:own", "parameters": {"n": 40}, "realizations": 2}
    entry |= {"vary": {"cut": [5, 10, 20]}, "baseline": "Fixed"}
    methods = {"Varied": mine + ":f(kind=varied, cut={cut})", "Fixed": mine + ":f(kind=fixed)"}
    rows, means, _ = run(tmp_path, methods, entry)
    calls = [line.split() for line in (tmp_path / "mine.py.calls").read_text().splitlines()]
    # The first call of each process is repeated, for its time.
    varied, fixed = ([call[1:] for call in calls if call[0] == k][1:] for k in ("varied", "fixed"))
    assert varied == [[cut, links] for _, links in fixed for cut in ("5", "10", "20")]
    assert len(fixed) == 2
    assert rows.query("method == 'Fixed'").groups_found.tolist() == [1] * 6
    assert means.groups_found_difference.dropna().tolist() == [1] * 3


def test_numbers_may_stand_beside_a_word_and_real_networks_beside_both(tmp_path):
    entry = {"benchmark": "real", "vary": {"starts": [1, "auto"]}, "realizations": 1}
    experiment = declared(entry | {"methods": ["paper(starts={starts})"]})
    assert experiment.ensemble.grid[2:4] == [("football", "1"), ("karate", "auto")]
    assert experiment.methods[0].at(experiment.ensemble, ("karate", "1")).call == "paper(starts=1)"


@pytest.mark.parametrize(
    ("benchmark", "vary", "method", "cause"),
    [
        ("clique", {"w": [0]}, "apbema", "nothing uses w: no method has {w}"),
        ("MINE:own", {"w": [0]}, "apbema", "own takes only n, p"),
        ("clique", {"n": [50]}, "apbema(n_starts={n})", "both clique and a method use n"),
        ("MINE:own", {"p": [0.1]}, "apbema(w={p})", "own and a method use p"),
        ("clique", {"k_bg": [3]}, "apbema(w={w})", "`vary` has no values for w"),
        ("clique", {"model": ["block"]}, "{model}", "only in an option"),
        ("clique", {"w": [0, 2]}, "paper(w={w})", "w must be a number from 0 to 1, not 2"),
        ("clique", {"w": [0, 1.5]}, "apbema(w={w})", "from 0 to 1, not 1.5"),
        ("clique", {"s": [5, "Auto"]}, "paper(starts={s})", "not 'Auto'"),
        ("clique", {"s": ["mixed"]}, "paper(start={s})", "start must be one of"),
        ("real", {"w": [0], "s": [1]}, "paper(w={w}, starts={s})", "one name that a method"),
    ],
)
def test_what_cannot_run_is_refused_with_the_config(mine, benchmark, vary, method, cause):
    entry = {"benchmark": benchmark.replace("MINE", mine), "vary": vary, "methods": [method]}
    with pytest.raises(InputError) as refusal:
        declared(entry)
    assert cause in str(refusal.value)
