import pytest

from apbema import InputError
from apbema.formats.confidence_file import read_confidence
from apbema.formats.known_groups import read_labels


@pytest.fixture
def network(read):
    return read("a,007\n007,NA\n", na_values="")


@pytest.mark.parametrize(
    "text",
    [
        "a,x\n007,x\nNA,y\n",
        "Known groups\n\nPerson;Party\na;x\n007;x\nNA;y\n",
        "group,node\nx,a\nx,007\ny,NA\n",
        "Id,Label,Community\n1,a,x\n2,007,x\n3,NA,y\n",
    ],
)
def test_labels(saved, network, text):
    assert read_labels(saved(text), network) == {"a": "x", "007": "x", "NA": "y"}


@pytest.mark.parametrize(
    "text", ["a,NA,0.5\n007,a,0\n", "confidence;target;source\n0,5;NA;a\n0;a;007\n"]
)
def test_confidence(saved, network, text):
    confidence = read_confidence(saved(text), network, default=2)
    assert (confidence.pairs, confidence.default) == ({("NA", "a"): 0.5, ("007", "a"): 0}, 2)


@pytest.mark.parametrize(
    ("reader", "text", "cause"),
    [
        (read_labels, "p,x\nq,y\n", "labels none of the network's nodes"),
        (read_labels, "a,x\na,y\n", "line 2: 'a' is in both"),
        (read_confidence, "a,NA,1\na,7,1\n", "line 2: '7' is not a node"),
        (read_confidence, "a,NA,-1\n", "at least 0"),
        (read_confidence, "a,NA\n", "a confidence is a number"),
        (read_confidence, "a,NA,1\nNA,a,0\n", "already has the confidence"),
    ],
)
def test_refusals_name_the_cause(saved, network, reader, text, cause):
    with pytest.raises(InputError, match=cause):
        reader(saved(text), network)


def test_our_own_memberships_read_back(saved, read):
    network = read("source,target\n=x,@y\n@y,'=z\n'=z,#t\n")
    text = "node,group,q0\n'=x,0,1\n'@y,1,0\n'=z,1,0\n#t,0,1\n"
    assert read_labels(saved(text), network) == {"=x": "0", "@y": "1", "'=z": "1", "#t": "0"}


def test_side_files_are_decoded_as_a_network_is(saved, network):
    for reader, text in (read_labels, "a,Grün\n007,Rot\n"), (read_confidence, "# é\na,NA,1\n"):
        with pytest.raises(InputError, match=r"line 1 is not text in UTF-8.*--encoding"):
            reader(saved(text.encode("cp1252")), network)
    labels = read_labels(saved("a,Grün\n007,Rot\n".encode("cp1252")), network, "cp1252")
    assert labels["a"] == "Grün"


def test_a_node_in_another_case_is_asked_about(saved, network):
    path = saved("node,group\nA,x\n007,y\n")
    with pytest.raises(InputError, match="'A', 'a' differ"):
        read_labels(path, network)
    assert read_labels(path, network, case="ignore") == {"a": "x", "007": "y"}


def test_a_file_of_confidence_may_have_weights_too(saved, network):
    text = "source,target,weight,confidence\na,NA,7,0.5\n"
    assert read_confidence(saved(text), network).pairs == {("NA", "a"): 0.5}
