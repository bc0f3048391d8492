import pytest

from apbema import read_network


@pytest.fixture
def saved(tmp_path):
    def save(content, name="network.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture
def read(saved):
    return lambda content, name="network.txt", **options: read_network(
        saved(content, name), **options
    )
