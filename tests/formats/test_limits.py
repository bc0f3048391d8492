import gzip
import random

import pytest

from apbema import InputError, read_network
from apbema.formats import limits
from tests.formats.test_edge_lists import PLAIN, WAYS_TO_SAVE, zipped
from tests.formats.test_graph_files import gml
from tests.formats.test_matrices import BANNER


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("graph [" + " a [" * 10_000, "nesting is past the limit"),
        ("<graphml>" + "<a>" * 10_000, "nesting is past the limit"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><graphml>&b;</graphml>', "entities"),
        ("*Vertices 99999999999\n", "past the limit"),
        (BANNER + "99999999999 99999999999 1\n2 1\n", "past the limit"),
        (BANNER + "3 3 99999999999\n2 1\n", "declares 99,999,999,999 entries"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"a,b")))), "nested past"),
    ],
    ids=range(7),
)
def test_past_a_limit(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped(a=data)])
def test_unpacked_size(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "EXPANSION_GRACE", 1024**2)
    with pytest.raises(InputError, match="unpacks to more than"):
        read(pack(b"a,b\n" * 1024**2))


def test_file_size(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match="size is past the limit"):
        read_network(tmp_path / "huge")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::apbema.ReadWarning")
def test_damaged_files_are_read_or_refused_but_never_crash(read):
    sound = [
        *WAYS_TO_SAVE.values(),
        gml('label "a"', ""),
        "<gexf><graph><node id='a'/><node id='b'/><edge source='a' target='b'/></graph></gexf>",
        "*Vertices 2\n1 a\n*Arcs\n1 2 1\n*Matrix\n0 1\n1 0\n",
        BANNER + "3 3 2\n2 1\n3 2\n",
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "0 1 0 1\n1 0 1 0\n0 1 0 0\n1 0 0 0\n",
    ]
    rng, refused = random.Random(0), 0
    for _ in range(3000):
        content = rng.choice(sound)
        data = bytearray(content.encode() if isinstance(content, str) else content)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 5, 99])] = rng.choice(
                [b"", *(bytes([c]) for c in b',\n"#0 [\xff')]
            )
        try:
            assert read(bytes(data)).n_nodes > 0
        except InputError:
            refused += 1
    assert 0 < refused < 3000
    assert read(PLAIN).n_links == 4
