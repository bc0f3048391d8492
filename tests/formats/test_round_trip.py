"""Random networks with awkward names come back equal, or else we ask."""

import csv
import io
import json
import random

import networkx as nx
import pytest

from apbema import InputError
from tests.formats.asking import outcome
from tests.formats.test_edge_lists import workbook, zipped

AWKWARD = ["007", "7", "1e3", "0.5", "NA", "null", "x", "from", "to", "source", "Target", "pp"]
AWKWARD += ["Total", "X1", "V2", "Lee, Ann", "O'Neil", "A&M", "東京", "é", "=1+1", "@ada", "a;b"]
AWKWARD += ["#tag", "true", "-", "New York", "node1", "node2", "weight", "graph"]
POOLS = AWKWARD, list(map(str, range(12))), [f"n{k}" for k in range(30)]


def table(rows, rng):
    if rng.random() < 0.05 and not any(str(cell)[:1] == "=" for row in rows for cell in row):
        return workbook(One=rows)
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(rows)
    return text.getvalue()


def weights(graph, rng, across):
    weight = rng.choice([1, 1, 2, 0.5])
    return [[weight * graph.has_edge(u, v) for v in across] for u in graph]


def labelled_matrix(graph, rng, total=False):
    cells = weights(graph, rng, graph)
    rows = [["", *graph], *([node, *row] for node, row in zip(graph, cells, strict=True))]
    return table(rows + [["Sum", *map(sum, zip(*cells, strict=True))]] * total, rng)


def by_library(write):
    def written(graph, _):
        write(graph, content := io.BytesIO())
        return content.getvalue()

    return written


def survey(graph, rng):
    most = max(2, *dict(graph.degree).values())
    rows = [[node, *graph[node], *[""] * most][: most + 1] for node in graph]
    return table([["name", *(f"friend{k + 1}" for k in range(most))], *rows], rng)


def netzschleuder(graph, _):
    index, nodes = {node: k for k, node in enumerate(graph)}, io.StringIO()
    csv.writer(nodes, doublequote=False, escapechar="\\").writerows(
        (k, node) for node, k in index.items()
    )
    edges = "".join(f"{index[u]},{index[v]}\n" for u, v in graph.edges)
    return zipped(
        **{
            "edges.csv": f"# source, target\n{edges}",
            "nodes.csv": f"# index, name\n{nodes.getvalue()}",
        }
    )


LAYOUTS = {
    "edges": lambda g, rng: table(list(g.edges), rng),
    "headed edges": lambda g, rng: table([("Source", "Target"), *g.edges], rng),
    "weighted edges": lambda g, rng: table([(*e, rng.choice([1, 2.5])) for e in g.edges], rng),
    "indexed edges": lambda g, rng: table([(k, *e) for k, e in enumerate(g.edges)], rng),
    "sif": lambda g, rng: table([(u, "pd", v) for u, v in g.edges], rng),
    "adjacency list": lambda g, rng: table([(node, *g[node]) for node in g], rng),
    "survey": survey,
    "matrix": labelled_matrix,
    "matrix with totals": lambda g, rng: labelled_matrix(g, rng, total=True),
    "bare matrix": lambda g, rng: table(weights(g, rng, g), rng),
    "incidence": lambda g, rng: table(
        [["", *g.graph["columns"]]]
        + [
            [u, *(int(g.has_edge(u, v)) for v in g.graph["columns"])]
            for u in g
            if u not in g.graph["columns"]
        ],
        rng,
    ),
    "json": lambda g, _: json.dumps(nx.node_link_data(g, edges="links")),
    "mtx": lambda g, _: (
        f"%%MatrixMarket matrix coordinate pattern symmetric\n{len(g)} {len(g)} "
        + f"{g.size()}\n"
        + "".join(f"{u} {v}\n" for u, v in g.edges)
    ),
    "netzschleuder": netzschleuder,
    "gml": by_library(nx.write_gml),
    "graphml": by_library(nx.write_graphml),
    "gexf": by_library(nx.write_gexf),
    "pajek": by_library(nx.write_pajek),
}


def random_graph(layout, rng):
    n = rng.randint(6 if layout == "incidence" else 4, 12)
    numbered = layout in ("bare matrix", "mtx")
    names = list(map(str, range(1, n + 1))) if numbered else rng.sample(rng.choice(POOLS), n)
    graph = nx.empty_graph(names)
    sides = (names[:3], names[3:]) if layout == "incidence" else (names, names)
    if layout == "incidence":
        graph.graph["columns"] = sides[0]
    for node in names * 2:  # so that none is alone
        other = rng.choice(sides[node in sides[0]])
        graph.add_edge(node, other if other != node else names[names.index(node) - 1])
    return graph


def round_trip(layout, rng):
    graph = random_graph(layout, rng)
    content = LAYOUTS[layout](graph, rng)
    is_table = layout not in ("json", "mtx", "netzschleuder", "gml", "graphml", "gexf", "pajek")
    network = outcome(content, **{"na_values": ""} if is_table else {})
    if isinstance(network, InputError):
        return "refused", content
    found = {
        frozenset((network.nodes[i], network.nodes[j]))
        for i, j in zip(*network.links(), strict=True)
    }
    same = found == set(map(frozenset, graph.edges)) and set(network.nodes) == set(graph)
    return "equal" if same else "silently different", content


@pytest.mark.parametrize("layout", LAYOUTS)
def test_round_trip(layout):
    outcomes = [round_trip(layout, random.Random(seed)) for seed in range(60)]
    assert [content for kind, content in outcomes if kind == "silently different"] == []
    # Numbered nodes after a row number are always in doubt.
    least = 0.4 if layout == "indexed edges" else 0.8
    assert sum(kind == "equal" for kind, _ in outcomes) > least * len(outcomes)
