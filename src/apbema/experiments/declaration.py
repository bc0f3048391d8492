"""The entries under `experiments:` in the config: as `Experiment`s, and what is wrong with them."""

import difflib
import inspect
from collections.abc import Iterator

from apbema.configs import Config
from apbema.errors import InputError
from apbema.experiments.benchmarks import BENCHMARKS
from apbema.experiments.calls import Call
from apbema.experiments.experiment import Experiment, Method
from apbema.experiments.functions import look_up
from apbema.experiments.methods import METHODS, options_of
from apbema.experiments.real import SHIPPED
from apbema.sweeps.ensemble import Ensemble
from apbema.sweeps.measures import MEASURES

_COLUMNS = ("seed", "realization", "realizations", "method", "failed", "failure", *MEASURES)


def declared_experiments(config: Config, snapshot: str = "data/snapshot") -> dict[str, Experiment]:
    """By name. `snapshot` is the folder with the paper's real networks."""
    return {
        name: Experiment(
            _ensemble(entry, config, snapshot),
            _methods(entry, config),
            entry.get("realizations", config["realizations"]),
            entry.get("timeout"),
            entry.get("depends", []),
        )
        for name, entry in config["experiments"].items()
    }


def _ensemble(entry: Config, config: Config, snapshot: str) -> Ensemble:
    (axis, points), *others = _varied(entry, config).items()
    panel_axis, panels = others[0] if others else ("", [])
    sources = None
    if entry["benchmark"] == "real":
        labelled = _labelled_networks(config, snapshot)
        sources = {str(name): labelled[str(name)] for name in points}
        points = list(sources)
    return Ensemble(
        benchmark=entry["benchmark"],
        parameters=entry.get("parameters") or {},
        axis=axis,
        points=points,
        seed=config["seed"],
        panel_axis=panel_axis,
        panels=panels,
        weighted=entry.get("weighted"),
        sources=sources,
    )


def _varied(entry: Config, config: Config) -> Config:
    if entry["benchmark"] == "real" and not entry.get("vary"):
        return {"network": list(_labelled_networks(config))}
    return entry.get("vary", {})


def _labelled_networks(config: Config, snapshot: str = "") -> Config:
    shipped = {
        name: {"path": f"{snapshot}/{name}-links.csv", "labels": f"{snapshot}/{name}-groups.csv"}
        for name in SHIPPED
    }
    own = {
        name: options
        for name, options in config["networks"].items()
        if "labels" in options or "label_column" in options
    }
    return shipped | own


def _methods(entry: Config, config: Config) -> list[Method]:
    listed = entry["methods"]
    named = listed.items() if isinstance(listed, dict) else [(text, text) for text in listed]
    return [Method(name, text, _defaults(Call.of(text), config)) for name, text in named]


def _defaults(call: Call, config: Config) -> Config:
    """The method `paper` follows the config, as the paper's sweeps do."""
    if call.file is None and call.function == "paper":
        return {"starts": config["starts"], **config["sweeps"]}
    return {}


def experiment_problems(config: Config) -> Iterator[str]:
    """A user's own files are run, and so checked, only by the jobs that use them."""
    for name, entry in config["experiments"].items():
        for key, check in (
            ("vary", _check_vary),
            ("benchmark", _check_benchmark),
            ("methods", _check_methods),
            ("baseline", _check_baseline),
            ("axis_labels", _check_axis_labels),
            ("log_axes", _check_log_axes),
        ):
            try:
                check(entry, config)
            except InputError as error:
                yield f"experiments.{name}.{key}: {error}"
                break


def _check_vary(entry: Config, config: Config) -> None:
    varied = _varied(entry, config)
    if not varied:
        raise InputError("name a parameter and its values, as in {mu: [0.1, 0.3]}")
    if entry["benchmark"] == "real":
        if list(varied) != ["network"]:
            raise InputError("the benchmark `real` varies `network`, and nothing else")
        labelled = _labelled_networks(config)
        for name in varied["network"]:
            if str(name) not in labelled:
                raise InputError(
                    f"there is no labelled network {name!r}; there are {', '.join(labelled)}. "
                    "An entry under `networks:` needs `labels` or `label_column`"
                )
        return
    for parameter, values in varied.items():
        if parameter in _COLUMNS:
            raise InputError(f"{parameter} is a column of the table; call the parameter otherwise")
        if len({isinstance(value, str) for value in values}) > 1:
            raise InputError("the values must be all numbers or all words")


def _check_benchmark(entry: Config, config: Config) -> None:
    text = entry["benchmark"]
    if Call.of(text).file:
        return
    benchmark = look_up(text, BENCHMARKS)
    arguments = benchmark.keywords | (entry.get("parameters") or {}) | _varied(entry, config)
    if text == "real":
        arguments["sources"] = {}
    try:
        inspect.signature(benchmark.func).bind(None, **arguments)
    except TypeError as error:
        raise InputError(f"{text} {error}") from None


def _check_methods(entry: Config, config: Config) -> None:
    methods = _methods(entry, config)
    calls = [method.call for method in methods]
    for name, text, _ in methods:
        if name == "planted" or not name.strip():
            raise InputError(f"a method cannot have the name {name!r}")
        if calls.count(text) > 1:
            raise InputError(f"{text} is listed twice")
        file, function, options = Call.of(text)
        if file:
            continue
        look_up(text, METHODS)
        for option in options:
            if option not in (known := options_of(function)):
                near = difflib.get_close_matches(option, known, n=1)
                hint = f"did you mean {near[0]}?" if near else f"it has {', '.join(known)}"
                raise InputError(f"{function} has no option {option}; {hint}")


def _check_baseline(entry: Config, config: Config) -> None:
    names = [method.name for method in _methods(entry, config)]
    if "baseline" in entry and entry["baseline"] not in names:
        raise InputError(f"there is no method {entry['baseline']!r}; there are {', '.join(names)}")
    if "baseline" in entry and len(names) == 1:
        raise InputError("there is no other method to compare with it")


def _check_axis_labels(entry: Config, config: Config) -> None:
    _check_axes(entry.get("axis_labels", {}), entry, config)


def _check_log_axes(entry: Config, config: Config) -> None:
    _check_axes(entry.get("log_axes", []), entry, config)
    for name, values in _varied(entry, config).items():
        are_positive = all(not isinstance(value, str) and value > 0 for value in values)
        if name in entry.get("log_axes", []) and not are_positive:
            raise InputError(f"a logarithmic axis needs positive numbers, and {name} has others")


def _check_axes(names: list[str], entry: Config, config: Config) -> None:
    axes = [*_varied(entry, config), *MEASURES]
    for name in names:
        if name not in axes:
            raise InputError(f"there is no axis {name}; there are {', '.join(axes)}")
