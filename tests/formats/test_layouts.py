"""Random networks, written in every layout, come back as they were.

An ordinary file needs no option. Any other is read rightly, or an offered option does that.
"""

import csv
import io
import random
from typing import NamedTuple

import networkx as nx
import pandas as pd
import polars as pl
import pytest

from apbema import InputError
from tests.formats.asking import outcome, reachable
from tests.formats.test_edge_lists import workbook

SEEDS = range(6)
SYLLABLES = "ka", "lo", "mi", "ru", "te", "vo", "zi", "pe"


class Right(NamedTuple):
    links: set
    directed: bool = False
    unknown: int = 0


def names(rng, n, kind=None):
    words = [a + b + c for a in SYLLABLES for b in SYLLABLES for c in SYLLABLES]
    return {
        "from 0": lambda: list(map(str, range(n))),
        "from 1": lambda: list(map(str, range(1, n + 1))),
        "ids": lambda: list(map(str, sorted(rng.sample(range(100, 9000), n)))),
        "codes": lambda: [f"S{k:02}" for k in range(n)],
        "words": lambda: [word.title() for word in rng.sample(words, n)],
    }[kind or rng.choice(["from 0", "from 1", "ids", "codes", "words"])]()


def graph(rng, kind=None, directed=False):
    n = rng.choice([12, 20, 45])
    found = nx.connected_watts_strogatz_graph(n, 4, 0.7, seed=rng.randrange(999))
    found.add_edges_from((0, k) for k in rng.sample(range(1, n), 4))
    found = nx.relabel_nodes(found, dict(enumerate(names(rng, n, kind))))
    if directed:
        pairs, found = list(found.edges), nx.empty_graph(found, nx.DiGraph)
        for k, (a, b) in enumerate(pairs):
            found.add_edges_from([[(a, b)], [(b, a)], [(a, b), (b, a)]][k % 3])
    return found


def right(found):
    return Right(set(found.edges), found.is_directed())


def edges(header, row, kind=None, directed=False):
    def write(rng):
        found = graph(rng, kind, directed)
        pairs = list(found.edges)
        pairs = pairs if rng.random() < 0.5 else rng.sample(pairs, len(pairs))
        rows = [row(a, b, k, rng) for k, (a, b) in enumerate(pairs)]
        return [header.split(",")] * bool(header) + rows, right(found)

    return write


def dyads(header, yes, no, directed=False, ordered=False):
    """A row for every pair."""

    def write(rng):
        found = graph(rng, directed=directed)
        pairs = [(a, b) for a in found for b in found if a < b or (a > b and (ordered or directed))]
        rows = [(a, b, yes(rng) if found.has_edge(a, b) else no) for a, b in pairs]
        return [header.split(",")] * bool(header) + rows, right(found)

    return write


def signed(header, friend, foe):
    def write(rng):
        found = graph(rng)
        pairs = sorted(tuple(sorted(pair)) for pair in nx.non_edges(found))
        foes = [pair for pair in pairs if rng.random() < 0.2]
        rows = [(*pair, friend) for pair in found.edges] + [(*pair, foe) for pair in foes]
        return [header.split(",")] * bool(header) + rng.sample(rows, len(rows)), right(found)

    return write


def lists(header, directed, filler="", kind=None):
    def write(rng):
        found = graph(rng, kind, directed)
        most = max(len(found[node]) for node in found)
        rows = [[a, *found[a], *[filler] * (most - len(found[a])) * bool(header)] for a in found]
        top = ["pupil", *(header.format(k + 1) for k in range(most))]
        return [top] * bool(header) + rows, right(found)

    return write


def square(yes=1, no=0, diagonal=None, directed=False, corner="", triangle=False):
    def write(rng):
        found = graph(rng, "from 1" if corner is None else None, directed)
        cells = [[yes if found.has_edge(a, b) else no for b in found] for a in found]
        for k, row in enumerate(cells):
            row[k] = no if diagonal is None else diagonal
            row[:k] = [""] * k if triangle else row[:k]
        if corner is not None:
            cells = [[corner, *found], *([a, *row] for a, row in zip(found, cells, strict=True))]
        return cells, right(found)

    return write


def answers(rng, yes, no, gap=None, kind=None):
    people = names(rng, rng.choice([14, 25, 60]), kind)
    items = rng.choice([[f"q{k + 1}" for k in range(11)], [f"{s}x" for s in SYLLABLES]])
    items = items[: rng.choice([4, 6, 11])]
    is_yes = {(p, q): rng.random() < 0.45 for p in people for q in items}
    gaps = set(rng.sample(sorted(is_yes), len(is_yes) // 12)) if gap is not None else set()
    cell = {
        pair: gap if pair in gaps else (yes(rng) if callable(yes) else yes) if is_so else no
        for pair, is_so in is_yes.items()
    }
    links = {pair for pair, is_so in is_yes.items() if is_so and pair not in gaps}
    return people, items, cell, Right(links, False, len(gaps))


def wide(yes=1, no=0, gap=None, corner="id", kind=None, extra=None, last=False):
    def write(rng):
        people, items, cell, expected = answers(rng, yes, no, gap, kind)
        rows = [[corner, *items], *([p, *(cell[p, q] for q in items)] for p in people)]
        at = rng.choice([1, len(items) + 1])
        for k, row in enumerate(rows if extra else ()):
            row.insert(at, extra[1](rng) if k else extra[0])
        rows[0] = rows[0][corner is None :]
        return [[*row[1:], row[0]] for row in rows] if last else rows, expected

    return write


def long(header, yes=1, no=0, gap=None, share=1.0):
    def write(rng):
        _, _, cell, expected = answers(rng, yes, no, gap)
        cell = {pair: value for pair, value in cell.items() if rng.random() < share}
        rows = [header.split(","), *([*pair, value] for pair, value in cell.items())]
        return rows, expected._replace(links=expected.links & cell.keys())

    return write


def count(rng):
    return int(rng.expovariate(0.15)) + 1


def cover(rng):
    return rng.choice([0.1, 0.5, 2, 5, 25, 62.5])


ORDINARY = {
    "pairs": edges("", lambda a, b, k, r: (a, b)),
    "headed pairs": edges("Source,Target", lambda a, b, k, r: (a, b)),
    "twin headings": edges("person_a,person_b", lambda a, b, k, r: (a, b)),
    "counts": edges("", lambda a, b, k, r: (a, b, r.randint(1, 9))),
    "fractions": edges("", lambda a, b, k, r: (a, b, round(r.random() + 0.01, 2))),
    "odd headings": edges("giver,taker,gifts", lambda a, b, k, r: (a, b, count(r)), "words"),
    "kinds": edges("from,to,kind", lambda a, b, k, r: (a, b, r.choice(["work", "kin"]))),
    "bare kinds": edges("", lambda a, b, k, r: (a, b, r.choice(["work", "kin"]))),
    "stamps": edges("", lambda a, b, k, r: (a, b, 1, 1300000000 + 60 * k)),
    "years": edges("u,v,year", lambda a, b, k, r: (a, b, r.randint(1990, 2020))),
    "times from 0": edges("i,j,time", lambda a, b, k, r: (a, b, k // 4)),
    "pandas index": edges(",who,whom", lambda a, b, k, r: (k, a, b)),
    "dates first": edges("date,caller,callee", lambda a, b, k, r: (f"2020-02-{k % 28 + 1}", a, b)),
    "measures": edges("g1,g2,r,p,n", lambda a, b, k, r: (a, b, r.random(), r.random(), count(r))),
    "float ids": edges("from,to", lambda a, b, k, r: (a, f"{b}.0"), "ids"),
    "sif": edges("", lambda a, b, k, r: (a, r.choice(["pp", "pd"]), b)),
    "arcs": edges("", lambda a, b, k, r: (a, b), directed=True),
    "weighted arcs": edges("from,to,n", lambda a, b, k, r: (a, b, count(r)), directed=True),
    "dyads": dyads("ego,alter,talks", lambda r: 1, 0),
    "bare dyads": dyads("", lambda r: 1, 0),
    "dyads with counts": dyads("a,b,emails", count, 0),
    "dyads both ways": dyads("i,j,knows", lambda r: "yes", "no", ordered=True),
    "directed dyads": dyads("rater,rated,likes", lambda r: "TRUE", "FALSE", directed=True),
    "adjacency list": lists("", False),
    "who named whom": lists("friend{}", True),
    "who named whom, from R": lists("Choice {}", True, "NA"),
    "who named whom, with 0": lists("nom_{}", True, 0, "from 1"),
    "matrix": square(),
    "matrix with a corner": square(2.5, corner="name"),
    "directed matrix": square(directed=True, diagonal="NA"),
    "matrix of ticks": square("x", "", "-"),
    "matrix of blanks": square(1, "", 0),
    "triangle": square(triangle=True),
    "bare matrix": square(corner=None, directed=True),
    "wide": wide(),
    "wide words": wide("Yes", "No", corner="name"),
    "wide truth": wide("TRUE", "FALSE", "NA"),
    "wide ticks": wide("✓", "", corner="Member"),
    "wide NA": wide(gap="NA", corner=""),
    "wide gaps": wide(gap="", corner="respondent"),
    "sites": wide(count, corner="site", kind="from 1"),
    "sites from R": wide(cover, corner=None, kind="from 1"),
    "sites with a corner": wide(count, corner="", kind="from 1"),
    "plots": wide(count, "", corner="plot"),
    "long": long("id,item,answer"),
    "long words": long("person,question,reply", "yes", "no"),
    "long NA": long("senator,bill,vote", "Y", "N", "NA"),
    "long ticks": long("pupil,club,member", "x", ""),
    "part of a long table": long("user,film,liked", "true", "false", share=0.4),
    "long counts": long("site,species,abundance", count),
}
DOUBTFUL = {
    "odd header": edges("Groomer,Groomed", lambda a, b, k, r: (a, b)),
    "link ids": edges("id,payer,payee,sum", lambda a, b, k, r: (k + 1, a, b, count(r))),
    "odd headings over numbers": edges("giver,taker", lambda a, b, k, r: (a, b), "from 1"),
    "times": edges("", lambda a, b, k, r: (a, b, k // 5)),
    "unsorted times": edges("", lambda a, b, k, r: (a, b, k % 7)),
    "rounds": edges("from,to,round", lambda a, b, k, r: (a, b, k // 9)),
    "times first": edges("", lambda a, b, k, r: (20000 + k // 2 * 20, a, b)),
    "row numbers": edges("", lambda a, b, k, r: (k + 1, a, b)),
    "case": edges("from,to", lambda a, b, k, r: (a, b.upper() if k % 9 == 8 else b), "words"),
    "flags": edges("from,to,mutual", lambda a, b, k, r: (a, b, k % 3 == 0)),
    "signs": signed("from,to,rating", 3, -2),
    "bare signs": signed("", 1, -1),
    "sign marks": signed("from,to,sign", "+", "-"),
    "sign words": signed("a,b,relation", "ally", "enemy"),
    "dyads in words": dyads("ego,alter,tie", lambda r: "close", "distant"),
    "dyads in codes": dyads("ego,alter,tie", lambda r: 2, 1),
    "matrix in codes": square(2, 1, ""),
    "matrix in words": square("friend", "stranger", ""),
    "wide codes": wide(2, 1),
    "wide other codes": wide(1, 5, "NA"),
    "wide votes": wide("Aye", "Noe", corner="MP"),
    "wide against": wide(1, -1),
    "wide 9": wide(gap=9),
    "wide -99": wide(gap=-99),
    "wide codes and 9": wide(1, 2, 9),
    "wide don't know": wide("yes", "no", "don't know"),
    "wide ages": wide(extra=("years", lambda r: r.randint(18, 90))),
    "wide frequencies": wide(extra=("n", lambda r: r.randint(1, 12))),
    "wide party": wide(extra=("party", lambda r: r.choice(["Left", "Right"]))),
    "wide words and ages": wide("y", "n", extra=("Alter", lambda r: r.randint(18, 90))),
    "wide codes and ages": wide(2, 1, extra=("years", lambda r: r.randint(18, 90))),
    "names last": wide(corner="name", last=True),
    "long codes": long("id,item,answer", 2, 1),
    "long votes": long("member,bill,cast", "Yea", "Nay"),
    "long 99": long("id,item,answer", gap=99),
    "long don't know": long("id,item,answer", "yes", "no", "unsure"),
}


def as_text(rows, delimiter=","):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


def forms(rows, rng):
    yield as_text(rows, rng.choice(",;\t"))
    if not any(" " in str(cell) or cell == "" for row in rows for cell in row):
        yield as_text(rows, " ")
    if len(set(map(len, rows))) == 1 and rng.random() < 0.1:
        yield workbook(One=rows)


def is_right(network, expected):
    pairs = zip(*network.links(), strict=True)
    found = [(str(network.nodes[i]).title(), str(network.nodes[j]).title()) for i, j in pairs]
    unknown = 0 if network.unknown is None else network.unknown.nnz // 2
    as_link = tuple if expected.directed else frozenset
    wanted = {as_link(map(str.title, pair)) for pair in expected.links}
    is_same = len(found) == len(wanted) and set(map(as_link, found)) == wanted
    return is_same and (network.directed, unknown) == expected[1:]


def written(writers, layout):
    for seed in SEEDS:
        rng = random.Random(seed)
        rows, expected = writers[layout](rng)
        yield rng, rows, expected


@pytest.mark.parametrize("layout", ORDINARY)
def test_an_ordinary_file_needs_no_option(layout):
    for rng, rows, expected in written(ORDINARY, layout):
        for content in forms(rows, rng):
            found = outcome(content)
            assert not isinstance(found, InputError), f"{found}\n{content[:200]}"
            assert is_right(found, expected), f"{found.notes}\n{content[:200]}"


@pytest.mark.parametrize("layout", DOUBTFUL)
def test_a_doubtful_file_is_read_rightly_or_an_offered_option_does_that(layout):
    for rng, rows, expected in written(DOUBTFUL, layout):
        for content in forms(rows, rng):
            is_found = any(is_right(network, expected) for network in reachable(content))
            assert is_found, f"{outcome(content)}\n{content[:200]}"


@pytest.mark.parametrize("layout", ORDINARY | DOUBTFUL)
def test_a_data_frame_fares_as_its_file_does(layout):
    for _, rows, expected in list(written(ORDINARY | DOUBTFUL, layout))[:3]:
        text = as_text(rows)
        is_headed = all(isinstance(cell, str) for cell in rows[0]) and "bare" not in layout
        is_headed &= layout not in ("pairs", "arcs", "sif")
        if len(set(map(len, rows[1:]))) > 1 or layout == "bare matrix":
            continue
        frames = [pd.read_csv(io.StringIO(text), header=0 if is_headed else None)]
        if is_headed and len(rows[0]) == len(rows[1]):
            frames.append(pl.read_csv(text.encode(), null_values="NA", infer_schema_length=None))
        for frame in frames:
            if layout in ORDINARY:
                assert not isinstance(found := outcome(frame), InputError), found
            is_found = any(is_right(network, expected) for network in reachable(frame))
            assert is_found, f"{outcome(frame)}\n{frame}"
