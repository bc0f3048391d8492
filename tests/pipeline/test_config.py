import re
from dataclasses import fields

import pytest

from apbema import InputError
from apbema.command.analysis import Analysis
from apbema.configs import merged
from apbema.experiments.declaration import declared_experiments
from apbema.files import read_yaml
from apbema.formats.reader import FORMATS
from apbema.pipeline.config import load_config
from apbema.search.options import START_KINDS
from tests.samples import ROOT

SCHEMA = read_yaml(ROOT / "workflow/schemas/config.schema.yaml")
TEXT = (ROOT / "config.yaml").read_text("utf-8")


@pytest.fixture
def load(tmp_path):
    def load(content=None, **overrides):
        if content is not None:
            (tmp_path / "config.yaml").write_bytes(content)
        return load_config(ROOT, overrides, tmp_path)

    return load


def test_config_and_schema_have_the_same_keys():
    def compare(section, schema):
        assert set(section) == set(schema["properties"])
        defaults = {
            k: about["default"] for k, about in schema["properties"].items() if "default" in about
        }
        assert set(section) - {"figures", "scenarios", "networks", "experiments", "custom"} - set(
            defaults
        ) == set(schema.get("required", []))
        assert all(section[key] == value for key, value in defaults.items() if value != {})
        for key, value in section.items():
            if isinstance(value, dict):
                compare(value, schema["properties"][key])

    compare(read_yaml(ROOT / "config.yaml"), SCHEMA)


def test_networks_section_has_the_commands_options():
    keys = SCHEMA["properties"]["networks"]["additionalProperties"]["properties"]
    assert set(keys) - {"scan"} == {field.name for field in fields(Analysis)} - {"threads"}
    assert (set(keys["format"]["enum"]), set(keys["start"]["enum"])) == (
        set(FORMATS),
        set(START_KINDS),
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_saved_on_windows(load, encoding):
    expected = load(starts=7)
    typed = TEXT.replace("starts: auto", "starts: 7").replace("1.0e-5", "1e-5") + "# café\n"
    assert load(typed.replace("\n", "\r\n").encode(encoding)) == expected


def test_another_encoding_is_refused_with_its_line(load):
    with pytest.raises(InputError, match="line 2 is not text in UTF-8; save it as UTF-8"):
        load("seed: 1\n# café\n".encode("cp1252"))


@pytest.mark.parametrize("name", ["config.yaml", "mine.yaml"])
def test_the_key_yes_and_its_words_stay_text(tmp_path, name):
    (path := tmp_path / name).write_text("networks:\n  poll: {path: a.csv, yes: [on, no]}\n")
    files = [path] * (name != "config.yaml")
    config = load_config(ROOT, read_yaml(path) if files else {}, tmp_path, files)
    assert config["networks"]["poll"]["yes"] == ["on", "no"]


def test_text_from_the_command_line_becomes_what_the_schema_wants(load):
    config = load(
        offline="false", realizations="1e3", fig3={"k_bg": ["1", "2.0", "2.5"], "n": "80"}
    )
    assert config["offline"] is False
    assert repr([config["realizations"], config["fig3"]]) == repr(
        [1000, {"n": 80, "clique_size": 7, "k_bg": [1, 2, 2.5]}]
    )


def test_command_line_beats_the_folder_which_beats_the_defaults(load):
    config = load(b"seed: 010\nstarts: 5\n", starts=6)
    assert (config["seed"], config["starts"], config["realizations"]) == (10, 6, 1000)


def test_a_configfile_gets_the_same_checks(tmp_path):
    def load(text, **overrides):
        (file := tmp_path / "mine.yaml").write_text(text)
        return load_config(ROOT, read_yaml(file) | overrides, tmp_path, [file])

    assert (load("seed: 030")["seed"], load("seed: 030", seed=2)["seed"]) == (30, 2)
    with pytest.raises(InputError, match=r"mine\.yaml: line 2: seed is set twice"):
        load("seed: 1\nseed: 2")


def test_a_users_own_keys_and_parameters_keep_their_types(load):
    assert load(b"custom: {cut: 3, rate: 1e-3, name: '7'}")["custom"] == {
        "cut": 3,
        "rate": 0.001,
        "name": "7",
    }
    own = {"benchmark": "m.py:f", "methods": "louvain", "vary": {"mu": ["0.1", "1"]}}
    own["parameters"] = {"sizes": ["3", "4"], "loops": "false", "kind": "ring"}
    own = load(experiments={"x": own})["experiments"]["x"]
    assert own["parameters"] == {"sizes": [3, 4], "loops": False, "kind": "ring"}
    assert (own["vary"], own["methods"]) == ({"mu": [0.1, 1]}, ["louvain"])


NAMES = """
scenarios: {1.1: {seed: 1}, 1.10: {seed: 2}, no: {seed: 3}}
networks: {007: {path: a.csv, labels: b.csv}}
experiments:
  2024-01-01:
    {benchmark: real, vary: {network: [007]}, baseline: 0.50, methods: {0.50: louvain, on: apbema}}
custom: {by_size: {1: true}}
"""


@pytest.mark.parametrize("name", ["config.yaml", "mine.yaml"])
def test_names_stay_as_typed(tmp_path, name):
    (file := tmp_path / name).write_text(NAMES)
    given, files = (read_yaml(file), [file]) if name == "mine.yaml" else ({}, [])
    given = merged(given, {"scenarios": {"no": {"starts": "5"}}})  # as from --config
    config = load_config(ROOT, given, tmp_path, files)
    expected = {"1.1": {"seed": 1}, "1.10": {"seed": 2}, "no": {"seed": 3, "starts": 5}}
    assert config["scenarios"] == expected
    [(title, experiment)] = declared_experiments(config).items()
    assert (title, experiment.ensemble.points) == ("2024-01-01", ["007"])
    assert [method.name for method in experiment.methods] == ["0.50", "on"]
    assert config["custom"] == {"by_size": {1: True}}


def experiment(benchmark="lfr", vary="{mu: [0.1]}", method="louvain"):
    return f"experiments: {{x: {{benchmark: {benchmark}, vary: {vary}, methods: [{method}]}}}}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("realisations: 5", "realisations: unknown key; did you mean realizations?"),
        ("fig3: {size: 5}", "fig3.size: unknown key"),
        ("realizations: 0", "realizations: it must be at least 1, but it is 0"),
        ("starts: 2.5", "starts: it must be auto or a whole number"),
        ("starts: many", "starts: it must be auto or a whole number, but it is 'many'"),
        ("offline: maybe", "offline: it must be true or false"),
        ("sweeps: {tol: .nan}", "sweeps.tol"),
        ("fig2: {n: 61}", "fig2.n: 61 nodes do not make two equal blocks"),
        ("fig2: {k_intra: 30}", "fig2.k_intra: 30 is impossible"),
        ("fig2: {k_inter: [1, 31]}", "fig2.k_inter: 31 is impossible"),
        ("fig2: {k_inter: [1, 1.0]}", "no value twice"),
        ("fig3: {clique_size: 70}", "fig3.clique_size: 70 is impossible"),
        ("fig10: {omega: [2]}", "fig10.omega.0"),
        ("networks: {../up: {path: config.yaml}}", "'../up' cannot name a folder"),
        ("seed: 1\nseed: 2", "line 2: seed is set twice"),
        ("threshold: 3", "Keys for rules of your own go under `custom:`"),
        (experiment(benchmark="lrf"), "experiments.x.benchmark: 'lrf' is unknown"),
        (experiment(method="leiden"), "experiments.x.methods: 'leiden' is unknown"),
        (experiment(method="louvain(w=0)"), "louvain has no option w; it has resolution"),
        (experiment(method="apbema(n_start=3)"), "no option n_start; did you mean n_starts?"),
        (experiment(method="paper(strats=3)"), "no option strats; did you mean start"),
        (experiment(method="apbema(w=1/2)"), "1/2 is no Python literal"),
        (experiment(benchmark="real", vary="{network: [zoo]}"), "no labelled network 'zoo'"),
        (experiment(method="apbema(starts=3)"), "did you mean n_starts?"),
        (experiment(method="apbema(w={w})"), "Put quotes around text that holds braces"),
        (experiment(vary="{mu: [1]}, log_axes: [objective]"), "the objective is negative"),
        (experiment(vary=r"{mu: [1]}, axis_labels: {mu: '$\omgea$'}"), "mu: Matplotlib cannot"),
        (experiment(vary=r'{mu: [1]}, axis_labels: {mu: "$\alpha$"}'), "put single quotes"),
        (r"scenarios: {a: {label: '$\omgea$', starts: 5}}", "a.label: Matplotlib cannot"),
        (experiment(vary="{seconds: [1]}"), "seconds is a column of the table"),
        (experiment(vary="{mu: [0, 1]}, log_axes: [mu]"), "needs positive numbers"),
        (experiment(vary="{mu: [0, 1]}, axis_labels: {nu: x}"), "there is no axis nu"),
        (experiment(method="apbema(w=0, tol=0.1)"), "put quotes around one that holds a comma"),
        (experiment(vary="{nu: [1]}"), "nothing uses nu: no method has {nu}"),
        (experiment(vary="{mu: [1], n: [9], tau1: [2]}"), "experiments.x.vary"),
        (experiment(benchmark="planted-partition", vary="{p_in: [1]}"), "argument: 'p_out'"),
        ("scenarios: {a: {strats: 3}}", "scenarios.a.strats: unknown key; did you mean starts?"),
        ("scenarios: {a: {fig3: {size: 3}}}", "scenarios.a.fig3.size: unknown key"),
        ("scenarios: {a: {fig3: 3}}", "scenarios.a.fig3: it must be a section"),
        ("scenarios: {a: {fig3: {n: 10}}}", "scenarios.a.fig3.k_bg: 14 is impossible"),
        ("scenarios: {a: {offline: true}}", "scenarios.a.offline: only settings of the paper's"),
        ("scenarios: {base: {seed: 1}}", "scenarios.base: the name is taken"),
        ("scenarios: {a/b: {seed: 1}}", "'a/b' cannot name a folder"),
        (
            experiment(vary="{mu: [0.1]}, baseline: Louvain"),
            "no method 'Louvain'; there are louvain",
        ),
        (experiment(vary="{mu: [0.1]}, baseline: louvain"), "no other method to compare"),
        ("figures: {style: gone.mplstyle}", "gone.mplstyle is neither a file nor a style"),
        ("figures: {formats: [docx]}", "figures.formats.0: it must be one of pdf, png"),
        ("figures: {width: 86}", "figures.width: it must be at most"),
        ("networks: {a: {path: a.csv, model: blok}}", "must be one of apbema, "),
        ("seed: [", "not valid YAML"),
    ],
)
def test_problems_are_named(load, text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        load(text.encode())
