"""What makes a user's method stale."""

import importlib
import sys

import pytest

from apbema import InputError
from apbema.files import write_text
from apbema.pipeline import own_code, staleness

FILES = {
    "run/mine.py": "def f(A, c, rng):\n    import editable.api\n    from released import g",
    "checkout/editable/__init__.py": "",
    "checkout/editable/api.py": "from editable.core import solve",
    "checkout/editable/core.py": "import second\nsolve = 1",
    "checkout/second.py": "x = 1",
    "checkout/unused.py": "x = 1",
    "site-packages/released/__init__.py": "g = 1",
    "site-packages/its_name-1.0.dist-info/METADATA": "Name: its-name\nVersion: 1.0",
    "site-packages/its_name-1.0.dist-info/RECORD": "released/__init__.py,sha256=abc,5",
    "weights/inner/table.bin": "1",
    "weights/__pycache__/a.pyc": "1",
}


@pytest.fixture
def own(tmp_path, monkeypatch):
    for path, text in FILES.items():
        write_text(tmp_path / path, text)
    for folder in "checkout", "site-packages":
        monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path / folder)])
    return [tmp_path / "run/mine.py"], [str(tmp_path / "weights")]


def afresh(own):
    """As a new run would see it."""
    for remembered in own_code._code_behind, own_code._content, own_code._distributions:
        remembered.cache_clear()
    staleness.parsed.cache_clear()
    importlib.invalidate_caches()
    return repr(own_code.own_files(*own))


@pytest.mark.parametrize(
    ("path", "old", "new", "is_stale"),
    [
        ("checkout/editable/core.py", "= 1", "= 2", True),
        ("checkout/second.py", "1", "2", True),
        ("site-packages/its_name-1.0.dist-info/METADATA", "1.0", "1.1", True),
        ("weights/inner/table.bin", "1", "2", True),
        ("checkout/editable/core.py", "= 1", "= 1  # a comment", False),
        ("checkout/unused.py", "1", "2", False),
        ("weights/__pycache__/a.pyc", "1", "2", False),
    ],
)
def test_what_counts_as_a_change(own, tmp_path, path, old, new, is_stale):
    before = afresh(own)
    write_text(tmp_path / path, FILES[path].replace(old, new))
    assert (afresh(own) != before) == is_stale


def test_a_missing_dependency_is_named():
    with pytest.raises(InputError, match="depends on nowhere, which does not exist"):
        own_code.own_files([], ["nowhere"])
