"""Tables as forms, spreadsheets and field sheets leave them."""

import pytest

from apbema import InputError
from tests.formats.asking import outcome, reachable

TIMES = [f"2024/03/01 10:0{k}:00" for k in range(5)]


def arcs(network):
    return {
        (network.nodes[i], network.nodes[j])
        for i, j in zip(*network.adjacency.nonzero(), strict=True)
    }


def named_by(network, node):
    return {target for source, target in arcs(network) if source == node}


def timed(header, *rows):
    return "\n".join([f"Timestamp,{header}", *map(",".join, zip(TIMES, rows, strict=False))])


@pytest.mark.parametrize(
    ("text", "node", "expected"),
    [
        ("who,pals\nA,B;C;D\nB,A;C;E\nC,A;D;E\nD,B;C;E\nE,A;B;C", "A", "B C D"),
        (
            timed("who,pals", 'A,"B, C"', 'B,"A, D, E"', 'C,"D, E"', 'D,"A, B"', 'E,"A, C"'),
            "A",
            "B C",
        ),
        ("who,pals\nA,\"['B', 'C']\"\nB,\"['A', 'D']\"\nC,\"['D', 'A']\"\nD,['B']", "A", "B C"),
        (timed("name,go,art,judo", "A,Yes,No,Yes", "B,No,Yes,No", "C,Yes,Yes,No"), "A", "go judo"),
        ("id,name,1,2,3\n1,Ada,0,1,0\n2,Ben,1,0,1\n3,Cem,0,1,0", "1", "2"),
        ("ego,alter\nA,B\nB,A\nC,A\nA,D\nD,C", "A", "B D"),
        ('who,town\nA,"Paris, TX"\nB,"Paris, IL"\nC,"Troy, IL"\nD,"Troy, TX"', "Paris, TX", "A"),
    ],
)
def test_it_is_read_with_no_option(text, node, expected):
    assert named_by(outcome(text), node) == set(expected.split())


@pytest.mark.parametrize(
    ("text", "cause", "expected"),
    [
        ("name,clubs\nA,go;art\nB,go\nC,art;judo\nD,judo;go", "may list several", "go art"),
        ("from,to,size\nA,B;C,5\nA,D,6\nB,C;D,7\nC,B;D,8", "may list several", "B C D"),
        ("name,friend,enemy\nA,B,C\nB,A,D\nC,D,A\nD,C,B", "names foes", "B"),
        ("from,to,hour\nA,B,3\nA,C,0\nC,D,9\nD,E,2\nE,F,1", "hour holds 0", "B C"),
        (
            "site,pH,oak,elm,ash\nA,4.1,9,0,4\nB,5.2,0,7,0\nC,6.3,0,12,3\nD,4.4,5,0,0",
            "'pH'",
            "oak ash",
        ),
    ],
)
def test_it_is_asked_about_and_the_first_reading_is_right(text, cause, expected):
    error = outcome(text)
    assert isinstance(error, InputError) and cause in str(error)
    assert named_by(next(reachable(text)), "A") == set(expected.split())


def test_neither_a_mean_nor_a_sex_becomes_a_node():
    sites = (
        "site,oak,elm,ash,fir\nA,9,0,4,0\nB,0,7,0,2\nC,0,12,3,0\nD,5,0,0,6\nMean,3.5,4.75,1.75,2"
    )
    assert outcome(sites).n_nodes == 8
    assert "'sex'" in str(
        outcome("name,sex,go,art,judo\nA,1,1,0,1\nB,0,0,1,0\nC,1,1,1,0\nD,0,0,0,1")
    )


def test_names_that_were_written_only_once_are_asked_for():
    assert "line 3 (C) lacks its first name" in str(outcome("from,to\nA,B\n,C\n,D\nB,C\n,E"))
    assert outcome("from,to\nA,B\nB,C\nC,D\nD,A\n,E").n_nodes == 5
