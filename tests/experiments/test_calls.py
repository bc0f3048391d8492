import pytest

from apbema import InputError
from apbema.experiments.calls import Call


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("None", None),
        ("(1,2)", (1, 2)),
        ("(1,)", (1,)),
        ("{'a': [1, None]}", {"a": [1, None]}),
        ("'a, b=(c'", "a, b=(c"),
        ("'None'", "None"),
        ("-1e-5", -1e-5),
        ("True", True),
        # Bare words, as version 0.2 read them
        ("false", False),
        ("null", None),
        ("030", 30),
        ("uniform-rho", "uniform-rho"),
        ("data/prior.csv", "data/prior.csv"),
        ("[ward, None, 2]", ["ward", None, 2]),
        ("{linkage: ward}", {"linkage": "ward"}),
    ],
)
def test_options_are_literals_or_bare_words(typed, value):
    options = Call.of(f"my code/a.py:f(first={typed}, last = 1)").options
    assert repr(options) == repr({"first": value, "last": 1})


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("k=1/3", "no Python literal"),
        ("k=np.sqrt(2)", "no Python literal"),
        ("k=(1, 2", "no Python literal"),
        ("k=1, 2", "not of the form option=value"),
        ("k=1, k=2", "set twice"),
    ],
)
def test_other_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        Call.of(f"f({options})")
