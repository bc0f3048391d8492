import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from apbema import InputError, fit
from apbema.network.labels import as_labels

SHUFFLED = {2: "y", 0: "x", 3: "y", 1: "x"}


@pytest.mark.parametrize(
    "answer",
    [
        SHUFFLED,
        pd.Series(SHUFFLED),
        pd.Series(SHUFFLED, dtype="category").rename(str),
        pd.Series(SHUFFLED).to_frame("anything"),
        pd.DataFrame({"node": SHUFFLED.keys(), "group": SHUFFLED.values()}),
        pd.Series(SHUFFLED).groupby(SHUFFLED).apply(lambda group: set(group.index)),
        {"x": [1, 0], "y": [3, 2]},
        iter([{0, 1}, {2, 3}]),
        np.array([5, 5, 7, 7]),
        np.sign([-0.3, -0.1, 0.2, 0.4]),
    ],
)
def test_whatever_carries_names_is_aligned_by_them(answer):
    assert as_labels(answer, range(4)).tolist() == [0, 0, 1, 1]


@pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
def test_results_on_graphs_in_another_order_are_aligned():
    links = [(5, 0), (0, 2), (2, 5), (1, 3), (3, 4), (4, 1)]
    for answer in fit(nx.Graph(links)), igraph.Graph.TupleList(links).connected_components():
        labels = as_labels(answer, range(6))
        assert (labels == labels[0]).nonzero()[0].tolist() == [0, 2, 5]


def test_the_default_index_of_pandas_names_no_named_node():
    assert as_labels(pd.Series([1, 0]), ["b", "a"]).tolist() == [1, 0]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ([0, 1], "it returned 2 labels for 3 nodes"),
        (pd.Series([0, 1, 1]), "none is for the node 3"),
        (pd.Series([0, 1, 1], list("abc")), "none is for the node 1"),
        (pd.Series([0, 1, 1, 0], [1, 2, 3, 3]), "some node occurs twice"),
        (pd.Series([0, 1, None], [1, 2, 3], dtype="Int64"), "None or NaN"),
        (pd.DataFrame(np.eye(3)), "it returned a table"),
        ([{1, 2}], "its sets do not hold each of the 3 nodes once"),
        ([{1, 2, 3}, {1}], "some node occurs twice"),
        ([{1, 2, 3}, {4}], "they hold 4"),
        ([(1, 2), (3,)], "neither a label for each node nor sets"),
        (np.eye(3), "it returned 3 × 3 labels"),
        ([float("nan")] * 3, "None or NaN"),
        (None, "it returned None"),
        ([0.0, 0.25, 0.25], "fractional scores, such as 0.25"),
        (pd.Series([0.1, 0.7, 0.2], [1, 2, 3], dtype="float32"), "fractional scores"),
        (np.array([1j, 2, 3]), "fractional scores"),
        ({1, 2, 3}, "one flat set"),
        (nx.path_graph([1, 2, 3]).nodes, "one flat set"),
    ],
)
def test_anything_else_is_refused(answer, cause):
    with pytest.raises(InputError, match=cause):
        as_labels(answer, [1, 2, 3])
