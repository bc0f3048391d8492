"""Loading config.yaml, and refusing what cannot run before any job starts."""

import difflib
import math
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from apbema.configs import Config, lookup, merged
from apbema.errors import InputError
from apbema.experiments.checks import experiment_problems
from apbema.files import as_number, parse_yaml, read_yaml
from apbema.formats.opening import decode, naming, open_source
from apbema.pipeline.variations import scenario_settings
from apbema.plots.appearance import Appearance, check_label
from apbema.replication.catalogue import RESULTS
from apbema.report.original_points import COLUMNS as POINT_COLUMNS
from apbema.report.original_points import Point
from apbema.search.models import MODELS
from apbema.sharing import public

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_CUSTOM = " Keys for rules of your own go under `custom:`."
_LISTS = "scenarios", "networks", "experiments", "custom"
READ_BY_RESULTS = {key.partition(".")[0] for result in RESULTS.values() for key in result.reads}
_TYPES = {
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
    "string": "text",
    "array": "a list, as in [1, 2]",
    "object": "a section, as in {key: value}",
}
_RULES = {
    "type": "be {}",
    "enum": "be one of {}",
    "minimum": "be at least {}",
    "maximum": "be at most {}",
    "exclusiveMinimum": "be above {}",
    "exclusiveMaximum": "be below {}",
    "multipleOf": "be a multiple of {}",
    "uniqueItems": "hold no value twice",
    "minLength": "hold some text",
    **dict.fromkeys(("minItems", "minProperties"), "have {} or more entries"),
    **dict.fromkeys(("maxItems", "maxProperties"), "have at most {} entries"),
}
_NAMES = (
    *("scenarios.*", "scenarios.*.label", "networks.*", "experiments.*"),
    *("networks.*.*", "networks.*.yes"),
    *("experiments.*.methods.*", "experiments.*.baseline", "experiments.*.vary.network"),
)


def load_config(
    pipeline: Path, given: Mapping[str, Any], folder: Path = Path(), files: Iterable[Any] = ()
) -> Config:
    """The checked config: the pipeline's config.yaml, under the one in `folder`, under `given`.

    `given` is what Snakemake has gathered from the command line, and from these `files`.
    """
    schema = read_yaml(pipeline / "workflow/schemas/config.schema.yaml")
    own_network = schema["properties"]["networks"]["additionalProperties"]
    own_network["properties"]["model"]["enum"] = list(MODELS)
    for file in files:
        given = _as_typed(given, read_yaml(file), read_config(Path(file)))
    places = dict.fromkeys((place / "config.yaml").resolve() for place in (pipeline, folder))
    sources = [*(read_config(path) for path in places if path.exists()), given]
    typed = _with_defaults(reduce(merged, sources, {}), schema)
    config = _coerced(typed, schema)
    config |= {key: config.get(key) or {} for key in _LISTS}
    config["figures"] = config.get("figures") or {}
    problems = list(_schema_problems(config, schema))
    if not problems:  # the further checks rely on the schema
        _keep_names_of_networks(config, typed)
        for entry in config["experiments"].values():
            if "baseline" in entry and isinstance(entry["methods"], list):
                entry["baseline"] = public(entry["baseline"])  # as its curve is called
        problems = [*_impossible_values(config), *experiment_problems(config), *_bad_style(config)]
    if not problems:
        for name, own in config["scenarios"].items():
            config["scenarios"][name] = own = _coerced(own or {}, schema)
            problems += _scenario_problems(name, own, config, schema)
        problems += _bad_labels(config)
    if problems:
        raise InputError("the config cannot be used:\n" + "\n".join(f"  {p}" for p in problems))
    return config


def read_config(path: Path) -> Config:
    with naming(path):
        text = decode(open_source(path).data, remedy="save it as UTF-8")
        content = parse_yaml(text.expandtabs(2), _NAMES)
        if not isinstance(content, dict | None):
            raise InputError("it must hold lines of the form `key: value`")
    return content or {}


def read_original_points(file: str | None) -> list[Point]:
    if not file:
        return []
    from apbema.formats.side_tables import named_columns  # here, as it loads SciPy

    path, points = Path(file).expanduser(), []
    with naming(path):
        for line, cells in named_columns(path, POINT_COLUMNS):
            try:
                points.append(Point.of(*cells))
            except InputError as error:
                raise InputError(f"line {line}: {error}") from None
    return points


def _as_typed(given: Any, misread: Any, typed: Any) -> Any:
    """Undo Snakemake's reading of a --configfile, in which 030 is 24, and the key `no` is False.

    `misread` is the file as Snakemake reads it, and `typed` as we do.
    """
    if not all(isinstance(each, Mapping) for each in (given, misread, typed)):
        return typed if given == misread else given
    read_as = {key: key if key in misread else yaml.safe_load(str(key)) for key in typed}
    mended: Config = {}
    for theirs, value in given.items():
        keys = [key for key in typed if read_as[key] == theirs and theirs in misread]
        ours = {key: _as_typed(value, misread[theirs], typed[key]) for key in keys}
        mended = merged(mended, ours or {theirs: value})
    return mended


def _keep_names_of_networks(config: Config, typed: Config) -> None:
    """Under `vary` all else is a number if it looks like one."""
    for name, entry in config["experiments"].items():
        if entry["benchmark"] == "real" and "network" in entry.get("vary", {}):
            names = {str(k): v for k, v in typed["experiments"].items()}[name]["vary"]["network"]
            entry["vary"]["network"] = list(map(str, names if isinstance(names, list) else [names]))


def _with_defaults(section: Config, schema: Any) -> Config:
    """Keys that are newer than a user's config.yaml have a default in the schema."""
    filled = dict(section)
    for key, about in schema.get("properties", {}).items():
        if "default" in about:
            filled.setdefault(key, about["default"])
        if isinstance(filled.get(key), Mapping):
            filled[key] = _with_defaults(filled[key], about)
    return filled


def _coerced(value: Any, schema: Any) -> Any:
    """--config hands over "false" and nested numbers as text."""
    if not isinstance(schema, dict):
        return value
    wanted = schema.get("type", "")
    if isinstance(value, Mapping):
        known, others = schema.get("properties", {}), schema.get("additionalProperties")
        return {str(key): _coerced(item, known.get(key, others)) for key, item in value.items()}
    if isinstance(value, list | tuple) or ("array" in wanted and value is not None):
        items = value if isinstance(value, list | tuple) else [value]
        return [_coerced(item, schema.get("items", schema)) for item in items]
    if "boolean" in wanted:
        return {**_TRUTH, "1": True, "0": False}.get(str(value).strip().lower(), value)
    if isinstance(value, str) and wanted != "string" and "enum" not in schema:
        if not wanted and value.lower() in _TRUTH:
            return _TRUTH[value.lower()]
        value = as_number(value)
    if isinstance(value, float) and wanted:
        if not math.isfinite(value):
            return str(value)  # which the schema then refuses
        if value.is_integer():
            return int(value)  # or retyping 3 as 3.0 would rerun jobs
    return value


def _schema_problems(config: Config, schema: Any, advice: str = _CUSTOM) -> Iterator[str]:
    for error in jsonschema.Draft202012Validator(schema).iter_errors(config):
        place = ".".join(map(str, error.absolute_path))
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            for key in sorted(set(error.instance) - set(known)):
                near = difflib.get_close_matches(key.lower(), known, n=1)
                hint = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(known)}."
                if place:
                    yield f"{place}.{key}: unknown key; {hint}"
                else:
                    yield f"{key}: unknown key; {hint}{advice}"
        elif "propertyNames" in error.absolute_schema_path:
            allowed = "letters, digits and _, and after the first of them also . and -"
            yield f"{place}: {error.instance!r} cannot name a folder; a name may have {allowed}"
        else:
            yield f"{place or 'top level'}: {_in_words(error)}"


def _in_words(error: Any) -> str:
    """What is wrong with a value, without the schema's terms."""
    kind, limit = error.validator, error.validator_value
    if kind == "required":
        return f"{', '.join(key for key in limit if key not in error.instance)} is missing"
    if kind == "type":
        kinds = [limit] if isinstance(limit, str) else limit
        limit = " or ".join(_TYPES[each] for each in kinds if each != "null")
    elif kind == "enum":
        limit = ", ".join(map(str, limit))
    if kind == "pattern" or (kind == "type" and "pattern" in error.schema):
        kind, limit = "type", error.schema["description"]
    given = "empty" if error.instance in (None, "") else repr(error.instance)
    return f"it must {_RULES[kind].format(limit)}, but it is {given}"


def _impossible_values(config: Config) -> Iterator[str]:
    blocks, clique = config["fig2"], config["fig3"]
    if blocks["n"] % 2:
        yield f"fig2.n: {blocks['n']} nodes do not make two equal blocks"
    for key, most, why in (
        ("fig2.k_intra", blocks["n"] // 2 - 1, "the other nodes of a block"),
        ("fig2.k_inter", blocks["n"] // 2, "the nodes of the other block"),
        ("fig3.clique_size", clique["n"] - 1, "which leaves one node of background"),
        ("fig3.k_bg", clique["n"] - 1, "the other nodes"),
        ("fig10.k_bg", clique["n"] - 1, "the other nodes"),
    ):
        value = lookup(config, key)
        largest = max(value) if isinstance(value, list) else value
        if largest > most:
            yield f"{key}: {largest} is impossible; the most is {most}, {why}"


def _bad_style(config: Config) -> Iterator[str]:
    try:
        Appearance.of(config["figures"])
    except InputError as error:
        yield f"figures.style: {error}"


def _bad_labels(config: Config) -> Iterator[str]:
    labels = {f"scenarios.{k}.label": own.get("label") for k, own in config["scenarios"].items()}
    for name, entry in config["experiments"].items():
        for axis, text in entry.get("axis_labels", {}).items():
            labels[f"experiments.{name}.axis_labels.{axis}"] = text
    for place, text in labels.items():
        try:
            check_label(str(text))
        except InputError as error:
            yield f"{place}: {error}"


def _scenario_problems(name: str, own: Config, base: Config, schema: Any) -> list[str]:
    place = f"scenarios.{name}"
    if name == "base" or name.partition(".")[0] in RESULTS:
        return [f"{place}: the name is taken; call the scenario otherwise"]
    if foreign := [key for key in own if key in base and key not in READ_BY_RESULTS]:
        why = "only settings of the paper's tables go into a scenario; set this one outside it"
        return [f"{place}.{key}: {why}" for key in foreign]
    if isinstance(own.get("label"), list | dict):
        return [f"{place}.label: it must be text; put quotes around it"]
    # Without the user's lists, which are checked already.
    config = merged(base | dict.fromkeys(_LISTS), scenario_settings(base, name))
    problems = list(_schema_problems(config, schema, advice="")) or _impossible_values(config)
    return [f"{place}.{problem}" for problem in problems]
