"""Files of known groups, as people and programs write them."""

import pytest

from apbema import InputError, ReadWarning
from apbema.formats.known_groups import labels_in_network, read_labels

pytestmark = pytest.mark.filterwarnings("error")
HALVES = [{"1", "2", "3"}, {"4", "5", "6"}]
SHUFFLED = [(4, "y"), (1, "x"), (6, "y"), (2, "x"), (5, "y"), (3, "x")]


def groups_of(labels):
    groups = ({node for node in labels if labels[node] == group} for group in set(labels.values()))
    return sorted(groups, key=min)


@pytest.fixture
def groups(read, saved):
    network = read("source,target\n1,2\n2,3\n3,4\n4,5\n5,6\n")
    return lambda text, **options: groups_of(read_labels(saved(text, "labels"), network, **options))


def numbered(header, row, first=1):
    return header + "".join(row.format(k, *each) + "\n" for k, each in enumerate(SHUFFLED, first))


@pytest.mark.parametrize(
    "text",
    [
        numbered('"","member","club"\n', '"{}",{},"{}"'),
        numbered('"member" "club"\n', '"{}" {} "{}"'),
        numbered(",member,club\n", "{},{},{}", first=0),
        numbered("Unnamed: 0,member,club\n", "{},{},{}"),
        numbered(",0\n", "{1},{2}"),
        numbered(",club,height\n", "{1},{2},1.{0}5"),
        numbered("", "{},{},{}"),
        numbered("member,club\n", "{1}.0,{2}"),
        "1\t2\t3\n4\t5\t6\n",
        "circle0 1 2 3\ncircle1 4 5 6\n",
        "7\n7\n7\n8\n8\n8\n",
        "*Vertices 6\n1\n1\n1\n2\n2\n2\n",
        "club\nx\nx\nx\ny\ny\ny\n",
        "1,1\n2,1\n3,1\n4,-1\n5,-1\n6,-1\n",
    ],
)
def test_layouts(groups, text):
    assert groups(text) == HALVES


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        (numbered("member,rank,club\n", "{1},{0},{2}"), "'member', 'rank' holds the nodes"),
        (numbered("", "{1},{2},{2}{2}"), "columns '2', '3' is the known group"),
        (numbered("", "{1},{2}").replace("x", "X", 1), "--case ignore"),
    ],
)
def test_a_real_choice_is_asked_about(groups, text, asked):
    with pytest.raises(InputError, match=asked):
        groups(text)


def test_groups_that_differ_in_case_are_as_the_user_says(groups):
    text = numbered("", "{1},{2}").replace("x", "X", 1)
    assert groups(text, case="ignore") == HALVES
    assert len(groups(text, case="match")) == 3


@pytest.mark.parametrize(
    ("last", "warning"),
    [
        *((f"6,{label}", "read as unlabelled") for label in ("NA", "nan", "-1", "?", "None")),
        *((f"6,{label}", "the groups overlap") for label in ("1 2", "1;2", '"[1, 2]"', "1,2")),
    ],
)
def test_a_node_without_exactly_one_group_is_left_out(groups, last, warning):
    with pytest.warns(ReadWarning, match=warning):
        assert groups(f"1,1\n2,1\n3,1\n4,2\n5,2\n{last}\n") == [HALVES[0], {"4", "5"}]


def test_groups_on_lines_may_overlap(groups):
    with pytest.warns(ReadWarning, match="1 node in several, such as '3'"):
        assert groups("1 2 3\n3 4 5 6\n") == [{"1", "2"}, HALVES[1]]
    with pytest.warns(ReadWarning, match="4 nodes in several, such as '2'"):  # the first listed
        assert groups("1 2 3 4 5\n2 3 4 5 6\n") == [{"1"}, {"6"}]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (numbered("Id,Label\n", "{1},Person {0}"), "look like names, not groups"),
        ("x\nx\ny\n", "3 labels in one column, for 6 nodes; add a column"),
        ("1,x\n1,y\n", "groups that overlap cannot be scored"),
        ("1,NA\n2,NA\n", "gives no node exactly one group"),
    ],
)
def test_refusals(groups, text, cause):
    with pytest.raises(InputError, match=cause):
        groups(text)


def test_an_attribute_gets_the_same_checks(read):
    nodes = "".join(f'node [id {k} side "{side}"]' for k, side in enumerate(["x", "y", "NA"]))
    with pytest.warns(ReadWarning, match="1 node with the label 'NA'"):
        assert labels_in_network(read(f"graph [ {nodes} ]"), "side") == {"0": "x", "1": "y"}


def test_labels_match_one_side_of_a_bipartite_network_without_its_prefix(read, saved):
    network = read("user,film\n1,1\n2,1\n3,2\n3,1\n", two_mode=True)

    def labelled(text):
        return sorted(read_labels(saved(text, "labels"), network))

    assert labelled("1,x\n2,x\n3,y\n") == ["user 1", "user 2", "user 3"]
    assert labelled("film,genre\n1,x\n") == labelled("film 1,x\n") == ["film 1"]
    assert labelled("1,x\n2,y\n") == ["film 1", "film 2"]
    with pytest.raises(InputError, match="which side does it label"):
        labelled("1,x\n")
