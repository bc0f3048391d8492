"""A benchmark's confidence and unknown pairs reach the methods."""

import pandas as pd
import pytest

from apbema import InputError
from tests.experiments.test_experiment import run
from tests.paper.test_sweeps import run_sweep

UNSURE = """
import apbema, numpy as np
from scipy import sparse
from apbema.replication.benchmarks import clique

def links(rng, k_bg, omega):
    A, planted = clique(rng, k_bg=k_bg)
    return apbema.Network(A, range(70), confidence=apbema.Confidence(links=omega)), planted

def hidden(rng, k_bg):
    A, planted = clique(rng, k_bg=k_bg)
    inside = np.outer(planted == 0, planted == 0)
    return apbema.Network(A, range(70), unknown=sparse.csr_array(inside)), planted

def unknown_nodes(A, c, rng, confidence=None):
    unknown = {i for (i, j), weight in confidence.pairs.items() if weight == 0}
    return [i in unknown for i in range(70)]
"""


@pytest.fixture
def unsure(tmp_path):
    (tmp_path / "unsure.py").write_text(UNSURE)
    return f"{tmp_path}/unsure.py"


def links(unsure, *omega):
    vary = {"k_bg": [3], "omega": list(omega)}
    return {"benchmark": f"{unsure}:links", "vary": vary, "realizations": 2}


def test_links_without_confidence_tell_nothing(tmp_path, unsure):
    methods = ["apbema", "paper(w=0.9, starts=20)", "apbema(confidence=None)"]
    ami = run(tmp_path, methods, links(unsure, 0, 1))[1].ami.tolist()
    assert ami[:2] == pytest.approx([0, 0], abs=0.05)
    assert min(ami[2], ami[3], ami[5]) > 0.6


def test_the_method_paper_gives_the_rows_of_fig_10(tmp_path, unsure):
    rows = run(tmp_path, ["paper"], links(unsure, 0.1, 0.4))[0]
    run_sweep(tmp_path / "fig10", "fig10", realizations=2, fig10={"omega": [0.1, 0.4]})
    figure = pd.read_csv(tmp_path / "fig10/all.csv").query("case == 'i'")
    assert rows.error_rate.tolist() == figure.error_rate.tolist()


def test_unknown_pairs_reach_a_users_method_too(tmp_path, unsure):
    entry = {"benchmark": f"{unsure}:hidden", "vary": {"k_bg": [3]}, "realizations": 2}
    methods = [f"{unsure}:unknown_nodes", "apbema", "paper(starts=20)"]
    own, *built_in = run(tmp_path, methods, entry)[1].ami
    assert own == 1 and max(built_in) < 0.3


@pytest.mark.parametrize("method", ["louvain", "block", "newman-leicht"])
def test_a_method_that_cannot_take_it_is_refused_by_name(tmp_path, unsure, method):
    with pytest.raises(InputError, match=f"{method} failed at .* it takes no confidence"):
        run(tmp_path, [method], links(unsure, 0.5))
    assert not run(tmp_path, [method], links(unsure, 1))[1].failed.any()
    assert not run(tmp_path, [f"{method}(confidence=None)"], links(unsure, 0.5))[1].failed.any()
