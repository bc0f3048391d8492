"""Which column holds the weights, and how its numbers are written, in every kind of input."""

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

from apbema import InputError, ReadWarning, read_network
from apbema.inputs.convert import as_network
from apbema.inputs.numbers import read_numbers
from tests.formats.links import links

pytestmark = pytest.mark.filterwarnings("error")
PATH = {"source": list("abc"), "target": list("bcd")}


def as_file(text):
    return lambda **options: read_network(io.StringIO(text), **options)


def as_object(thing):
    return lambda **options: as_network(thing, **options)


def graph_of(frame):
    return nx.from_pandas_edgelist(frame, edge_attr=list(frame)[2:] or None)


FORMS = {
    "csv": lambda frame: as_file(frame.to_csv(index=False)),
    "gml": lambda frame: as_file("\n".join(nx.generate_gml(graph_of(frame)))),
    "graphml": lambda frame: as_file("\n".join(nx.generate_graphml(graph_of(frame)))),
    "frame": as_object,
    "text": lambda frame: as_object(frame.astype(str)),
    "categories": lambda frame: as_object(frame.astype("category")),
    "networkx": lambda frame: as_object(graph_of(frame)),
    "igraph": lambda frame: as_object(igraph.Graph.DataFrame(frame, False, use_vids=False)),
}


@pytest.fixture(params=FORMS)
def reader(request):
    """From further columns for the path a-b-c-d, to a function that takes the options."""
    return lambda **columns: FORMS[request.param](pd.DataFrame(PATH | columns))


@pytest.mark.parametrize("name", ["weight", "Weight", "value", "score"])
def test_the_one_column_of_numbers_is_taken_and_named(reader, name):
    network = reader(**{name: [1, 5, 2]}, colour=list("xyx"), year=[1, 2, 3])(min_weight=3)
    assert links(network) == ["b-c"]
    assert any(repr(name).lower() in note.lower() for note in network.notes)


def test_weight_comes_before_confidence(reader):
    assert links(reader(confidence=[9, 1, 9], weight=[1, 5, 2])(min_weight=3)) == ["b-c"]


def test_a_real_choice_is_asked_about_once_it_matters(reader):
    read = reader(score=[9, 1, 9], cosine=[1, 5, 2])
    with pytest.raises(InputError, match="'score', 'cosine' holds the links' weights"):
        read(weights="strong")
    with pytest.raises(InputError, match="'score', 'cosine' holds the links' weights"):
        as_network(read(), "strong")
    assert links(read(min_weight=3, weight_column="Cosine")) == ["b-c"]


def test_what_is_not_there_is_refused(reader):
    with pytest.raises(InputError, match="no weights to choose the links by"):
        reader(colour=list("xyx"))(weights="strong")
    with pytest.raises(InputError, match=r"no (column|attribute) 'rank'"):
        reader(weight=[1, 5, 2])(min_weight=3, weight_column="rank")
    with pytest.raises(InputError, match="--yes high"):
        reader(weight=["low", "high", "low"])(weights="strong")


@pytest.mark.parametrize(
    ("signs", "option"),
    [([1, -1, 1], {"min_weight": 0}), (["friend", "foe", "friend"], {"yes": "friend"})],
)
def test_a_foe_is_never_silently_a_link(reader, signs, option):
    read = reader(weight=[3, 4, 5], relation=signs)
    with pytest.raises(InputError, match=next(iter(option))):
        read()
    assert links(read(**option)) == ["a-b", "c-d"]


def test_amounts_of_money_are_numbers(reader):
    assert links(reader(amount=["$70.00", "$1,200.50", "$9.99"])(min_weight=100)) == ["b-c"]


def test_for_a_distance_low_is_strong_and_0_the_strongest(reader):
    read = reader(distance=[0.0, 9.0, 0.5])
    assert links(read(weights="low")) == links(read(max_weight=1)) == ["a-b", "c-d"]
    assert "--weights low or --max-weight" in read().notes[-1]
    with pytest.warns(ReadWarning, match="the highest 'distance' were kept.*--weights low"):
        read(weights="strong")
    assert links(reader(weight=[0, 9, 1])(max_weight=0)) == ["a-b"]


def test_distances_do_not_add_up():
    text = "source,target,km\na,b,3\nb,a,3\nb,c,4\n"
    assert links(as_file(text)(max_weight=3.5)) == ["a-b"]
    with pytest.warns(ReadWarning, match="1 repeated link merged; tell read_network too"):
        as_network(as_file(text)(), max_weight=5)


def test_a_matrix_of_distances():
    frame = pd.DataFrame([[0, 0, 7], [0, 0, 1], [7, 1, 0]], list("abc"), list("abc"))
    for read in as_object(frame), as_file(frame.to_csv()):
        with pytest.raises(InputError, match="0 in 2 places off its diagonal"):
            read(max_weight=2)
        assert links(read(max_weight=2, keep_zeros=True)) == ["a-b", "b-c"]
        assert links(read(max_weight=2, keep_zeros=False)) == ["b-c"]
    assert as_network(sparse.csr_array(frame.to_numpy()), max_weight=2).n_links == 1


@pytest.mark.parametrize(
    ("cells", "values", "is_doubtful"),
    [
        ("1,354 892 3,452 2,108 1,990 4,000", [1354, 892, 3452, 2108, 1990, 4000], False),
        ("1,354 892", [1354, 892], True),
        ("1,354 2,108", [1.354, 2.108], True),
        ("1.354 892", [1.354, 892], True),
        ("1.354 2.108 1", [1.354, 2.108, 1], False),
        ("1,354 0,892 12", [1.354, 0.892, 12], False),
        ("1,354 2,5", [1.354, 2.5], False),
        ("1,354 89.5", [1354, 89.5], False),
        ("1.354 89,5", [1354, 89.5], False),
        ("1.354 2.108.000", [1354, 2108000], False),
        ("1.234,50€ −3 1'000", [1234.5, -3, 1000], False),
        ("1,23,456 7", [123456, 7], False),
        ("1e-300 1,5e3 12%", [1e-300, 1500, 12], False),
        ("0.5 0,7", [0.5, 0.7], False),
    ],
)
def test_the_number_format_is_decided_for_the_whole_column(cells, values, is_doubtful):
    numbers = read_numbers(cells.split())
    assert (numbers[0].tolist(), bool(numbers[1])) == (values, is_doubtful)


@pytest.mark.parametrize("rows", [3, 300])
def test_the_decimal_mark_can_be_stated_and_matters_only_if_weights_do(rows):
    text = "source;target;n\n" + "".join(f"n{k};n{k + 1};892\n" for k in range(rows)) + "x;y;1.354"
    network = as_file(text)()
    with pytest.raises(InputError, match="if it is 1354: --decimal ,"):
        as_network(network, "strong")
    assert links(as_file(text)(min_weight=1000, decimal=",")) == ["x-y"]


def test_thousands_in_a_matrix():
    text = ',a,b,c\na,0,"1,354",892\nb,"1,354",0,"2,000.5"\nc,892,"2,000.5",0\n'
    assert links(as_file(text)(min_weight=1000)) == ["a-b", "b-c"]


@pytest.mark.parametrize("last", ["Total,,10", ",Grand total,10", "TOTAL,3,", "Sum,All,10"])
def test_a_row_of_totals_is_no_node(last):
    network = as_file(f"source,target,weight\na,b,2\nb,c,3\nc,a,5\n{last}\n")()
    assert (sorted(network.nodes), network.link_weights.sum()) == (list("abc"), 20)
    assert any("totals" in note for note in network.notes)


def test_a_node_may_be_called_total():
    rows = "source,target,weight\nShell,BP,2\nBP,Eni,3\nEni,Shell,5\nTotal,BP,7\n"
    assert as_file(rows)().n_nodes == 4
    assert as_file(rows + "Total,Eni,17\n")().n_nodes == 4


RATINGS = pd.DataFrame(
    [
        (u, m, 1 + (u + m) % 5, 964980000 + u * m)
        for u in range(1, 7)
        for m in range(1, 5)
        if u != m
    ],
    columns=["userId", "movieId", "rating", "timestamp"],
)
PIVOT = RATINGS.pivot(index="userId", columns="movieId", values="rating")


def matrix_market():
    entries = "".join(f"{u} {m} {rating}\n" for u, m, rating, _ in RATINGS.to_numpy())
    return f"%%MatrixMarket matrix coordinate integer general\n6 4 20\n{entries}"


@pytest.mark.parametrize(
    "read",
    [
        as_object(RATINGS),
        as_object(RATINGS.set_axis(["user", "movie", "rating", "time"], axis=1)),
        as_object(PIVOT),
        as_object(PIVOT.rename("u{}".format).reset_index()),
        as_object(pl.DataFrame(RATINGS.to_dict("list"))),
        as_file(RATINGS.to_csv(index=False)),
        as_file(RATINGS.to_csv(index=False, header=False, sep="\t")),
        as_file(PIVOT.to_csv()),
        as_file(PIVOT.rename("u{}".format).to_csv()),
        as_file(PIVOT.add_prefix("film ").to_csv()),
        as_file(matrix_market()),
    ],
)
def test_ratings_are_the_same_bipartite_network_in_every_form(read):
    assert read(two_mode=True, weights="ignore").n_nodes == 10
    assert read(two_mode=True, min_weight=4).n_links == (RATINGS.rating >= 4).sum()


def test_a_frame_of_bare_numbers_is_links_or_a_matrix():
    assert as_network(pd.DataFrame([(1, 2, 5.0), (2, 3, 1.0), (3, 4, 2.0)])).nodes == [1, 2, 3, 4]
    assert as_network(pd.DataFrame(RATINGS.to_numpy()), "ignore", None, True).n_nodes == 10
    assert as_network(pd.DataFrame(np.ones((3, 3)) - np.eye(3)) * 2).nodes == [0, 1, 2]
    with pytest.raises(InputError, match="format='matrix'"):
        as_network(pd.DataFrame([(1, 2, 0), (0, 0, 3), (4, 0, 0)]))
