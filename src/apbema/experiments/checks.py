"""What is wrong with an entry under `experiments:`, before any job runs."""

import difflib
import inspect
from collections.abc import Iterator
from itertools import product

from apbema.configs import Config
from apbema.errors import InputError
from apbema.experiments.benchmarks import BENCHMARKS
from apbema.experiments.calls import Call, filled_in, names_in_braces
from apbema.experiments.declaration import calls_in, labelled_networks, methods_names, varied_in
from apbema.experiments.functions import look_up, parameters_of
from apbema.experiments.methods import METHODS, check_options_of_paper, options_of
from apbema.sweeps.measures import MEASURES

_COLUMNS = ("seed", "realization", "realizations", "method", "failed", "failure", *MEASURES)


def experiment_problems(config: Config) -> Iterator[str]:
    """A user's own files are run, and so checked, only by the jobs that use them."""
    for name, entry in config["experiments"].items():
        for key, check in (
            ("methods", _check_braces),
            ("vary", _check_vary),
            ("benchmark", _check_name_of_benchmark),
            ("vary", _check_use_of_varied),
            ("benchmark", _check_benchmark),
            ("methods", _check_methods),
            ("baseline", _check_baseline),
            ("layout", _check_layout),
            ("axis_labels", _check_axis_labels),
            ("log_axes", _check_log_axes),
        ):
            try:
                check(entry, config)
            except InputError as error:
                yield f"experiments.{name}.{key}: {error}"
                break


def _check_braces(entry: Config, config: Config) -> None:
    for _, text in calls_in(entry):
        if names_in_braces(text.partition("(")[0]):
            raise InputError(f"in {text}, a name in braces can stand only in an option")
        for name in names_in_braces(text, outside_quotes=True):
            if name not in varied_in(entry, config):
                raise InputError(f"{text} has {{{name}}}, but `vary` has no values for {name}")


def _check_vary(entry: Config, config: Config) -> None:
    varied = varied_in(entry, config)
    if not varied:
        raise InputError("name a parameter and its values, as in {mu: [0.1, 0.3]}")
    if entry["benchmark"] == "real":
        if len(varied) > 2 or varied.keys() - methods_names(entry) != {"network"}:
            raise InputError(
                "the benchmark `real` varies `network`, and nothing else but one name that a "
                "method has in braces"
            )
        labelled = labelled_networks(config)
        for name in varied["network"]:
            if str(name) not in labelled:
                raise InputError(
                    f"there is no labelled network {name!r}; there are {', '.join(labelled)}. "
                    "An entry under `networks:` needs `labels` or `label_column`"
                )
    for parameter, values in varied.items():
        if parameter in _COLUMNS:
            raise InputError(f"{parameter} is a column of the table; call the parameter otherwise")
        if len({isinstance(value, str) for value in values}) > 1:
            raise InputError("the values must be all numbers or all words")


def _check_name_of_benchmark(entry: Config, config: Config) -> None:
    if not Call.of(entry["benchmark"]).file:
        look_up(entry["benchmark"], BENCHMARKS)


def _check_use_of_varied(entry: Config, config: Config) -> None:
    benchmark, in_methods = entry["benchmark"], methods_names(entry)
    parameters, takes_others = parameters_of(benchmark, BENCHMARKS)
    for name in varied_in(entry, config):
        if name in in_methods and name in [*parameters, *(entry.get("parameters") or {})]:
            raise InputError(
                f"both {benchmark} and a method use {name}; give the method's another name, as "
                f"in {name}={{{name}_of_method}}"
            )
        if not (name in in_methods or name in parameters or takes_others):
            raise InputError(
                f"nothing uses {name}: no method has {{{name}}} in its options, and {benchmark} "
                f"takes only {', '.join(parameters) or 'rng'}"
            )


def _check_benchmark(entry: Config, config: Config) -> None:
    text = entry["benchmark"]
    if Call.of(text).file:
        return
    benchmark = look_up(text, BENCHMARKS)
    varied = dict.fromkeys(varied_in(entry, config).keys() - methods_names(entry))
    arguments = benchmark.keywords | (entry.get("parameters") or {}) | varied
    if text == "real":
        arguments["sources"] = {}
    try:
        inspect.signature(benchmark.func).bind(None, **arguments)
    except TypeError as error:
        raise InputError(f"{text} {error}") from None


def _check_methods(entry: Config, config: Config) -> None:
    calls, varied = [text for _, text in calls_in(entry)], varied_in(entry, config)
    names = [name for name, _ in calls_in(entry)]
    points = [dict(zip(varied, values, strict=True)) for values in product(*varied.values())]
    for name, text in calls_in(entry):
        if name == "planted" or not name.strip():
            raise InputError(f"a method cannot have the name {name!r}")
        if calls.count(text) > 1:
            raise InputError(f"{text} is listed twice")
        if names.count(name) > 1:
            raise InputError(f"two curves would be called {name}; give them names")
        for call in dict.fromkeys(filled_in(text, point) for point in points):
            _check_call(call)


def _check_call(text: str) -> None:
    file, function, options = Call.of(text)
    if file:
        return
    look_up(text, METHODS)
    for option in options:
        if option not in (known := options_of(function)):
            near = [each for each in known if each == f"n_{option}"]
            near += difflib.get_close_matches(option, known, n=1)
            hint = f"did you mean {near[0]}?" if near else f"it has {', '.join(known)}"
            raise InputError(f"{function} has no option {option}; {hint}")
    if options.get("confidence") is not None:
        raise InputError("a confidence comes from the benchmark; confidence=None goes without it")
    if function == "paper":
        check_options_of_paper(options)
    elif "w" in options:
        check_options_of_paper({"w": options["w"]})


def _check_layout(entry: Config, config: Config) -> None:
    if entry.get("layout", "panels") != "panels" and len(varied_in(entry, config)) < 2:
        raise InputError(f"`{entry['layout']}` shows a second parameter, but `vary` has only one")


def _check_baseline(entry: Config, config: Config) -> None:
    names = [name for name, _ in calls_in(entry)]
    if "baseline" in entry and entry["baseline"] not in names:
        raise InputError(f"there is no method {entry['baseline']!r}; there are {', '.join(names)}")
    if "baseline" in entry and len(names) == 1:
        raise InputError("there is no other method to compare with it")


def _check_axis_labels(entry: Config, config: Config) -> None:
    _check_axes(entry.get("axis_labels", {}), entry, config)


def _check_log_axes(entry: Config, config: Config) -> None:
    _check_axes(entry.get("log_axes", []), entry, config)
    if "objective" in entry.get("log_axes", []):
        raise InputError("a logarithmic axis needs positive numbers, and the objective is negative")
    for name, values in varied_in(entry, config).items():
        are_positive = all(not isinstance(value, str) and value > 0 for value in values)
        if name in entry.get("log_axes", []) and not are_positive:
            raise InputError(f"a logarithmic axis needs positive numbers, and {name} has others")


def _check_axes(names: list[str], entry: Config, config: Config) -> None:
    axes = [*varied_in(entry, config), *MEASURES]
    for name in names:
        if name not in axes:
            raise InputError(f"there is no axis {name}; there are {', '.join(axes)}")
