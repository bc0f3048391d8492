"""Loading config.yaml, and refusing what cannot run before any job starts."""

import difflib
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from apbema.errors import InputError
from apbema.formats.source import decode, naming, open_source

Config = dict[str, Any]

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def load_config(pipeline: Path, overrides: Mapping[str, Any], folder: Path = Path()) -> Config:
    """The pipeline's config.yaml, then the one in `folder`, then `overrides`, checked."""
    config: Config = {}
    for path in dict.fromkeys((place / "config.yaml").resolve() for place in (pipeline, folder)):
        if path.exists():
            config = _merged(config, _read(path))
    schema = read_yaml(pipeline / "workflow/schemas/config.schema.yaml")
    config = _coerced(_merged(config, overrides), schema)
    problems = list(_schema_problems(config, schema)) or list(_impossible_values(config, folder))
    if problems:
        raise InputError("the config cannot be used:\n" + "\n".join(f"  {p}" for p in problems))
    config["networks"] = config.get("networks") or {}
    return config


def read_yaml(path: Path) -> Any:
    """One of the pipeline's own files."""
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def lookup(config: Config, dotted_key: str) -> Any:
    value: Any = config
    for key in dotted_key.split("."):
        value = value[key]
    return value


class _StrictLoader(yaml.SafeLoader):
    """PyYAML lets the last of two equal keys win in silence, and reads 0100 as octal."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key.value, str) and key.value in seen:
                raise InputError(f"line {key.start_mark.line + 1}: {key.value} is set twice")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


_StrictLoader.add_constructor("tag:yaml.org,2002:int", _StrictLoader.construct_scalar)


def _read(path: Path) -> Config:
    with naming(path):
        try:
            content = yaml.load(decode(open_source(path)).expandtabs(2), _StrictLoader)
        except yaml.YAMLError as error:
            raise InputError(f"it is not valid YAML: {error}") from None
        if not isinstance(content, dict | None):
            raise InputError("it must hold lines of the form `key: value`")
    return content or {}


def _merged(base: Mapping[str, Any], update: Mapping[str, Any]) -> Config:
    merged = dict(base)
    for key, value in update.items():
        both = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = _merged(merged[key], value) if both else value
    return merged


def _coerced(value: Any, schema: Any) -> Any:
    """YAML reads 1e-5 as text, and --config hands over "false" and nested numbers as text."""
    if not isinstance(schema, dict):
        return value
    wanted = schema.get("type", "")
    if isinstance(value, Mapping):
        known, others = schema.get("properties", {}), schema.get("additionalProperties")
        return {str(key): _coerced(item, known.get(key, others)) for key, item in value.items()}
    if "array" in wanted and value is not None:
        items = value if isinstance(value, list | tuple) else [value]
        return [_coerced(item, schema["items"]) for item in items]
    if "boolean" in wanted:
        return {**_TRUTH, "1": True, "0": False}.get(str(value).strip().lower(), value)
    if ("integer" in wanted or "number" in wanted) and isinstance(value, str | float):
        try:
            number = float(value)
        except ValueError:
            return value
        if not math.isfinite(number):
            return str(value)
        if str(value).isdecimal():
            return int(value)
        # 3.0 and 3 must be the same setting, or retyping one would rerun its jobs.
        return int(number) if number.is_integer() else number
    return value


def _schema_problems(config: Config, schema: Any) -> Iterator[str]:
    for error in jsonschema.Draft202012Validator(schema).iter_errors(config):
        place = ".".join(map(str, error.absolute_path))
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            for key in sorted(set(error.instance) - set(known)):
                near = difflib.get_close_matches(key.lower(), known, n=1)
                hint = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(known)}"
                yield f"{f'{place}.{key}'.lstrip('.')}: unknown key; {hint}"
        else:
            yield f"{place or 'top level'}: {error.message}"


def _impossible_values(config: Config, folder: Path) -> Iterator[str]:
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
    for name, network in (config.get("networks") or {}).items():
        for key in "path", "labels", "confidence":
            if key in network and not (folder / Path(network[key]).expanduser()).is_file():
                yield f"networks.{name}.{key}: there is no file {network[key]}"
        if network.get("model") == "newman-leicht" and {"w", "confidence"} & set(network):
            yield f"networks.{name}: the Newman–Leicht model takes neither w nor confidence"
