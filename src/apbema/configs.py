"""Nested settings, as config.yaml has them."""

from collections.abc import Mapping
from typing import Any

Config = dict[str, Any]


def lookup(config: Config, dotted_key: str) -> Any:
    value: Any = config
    for key in dotted_key.split("."):
        value = value[key]
    return value


def merged(base: Mapping[str, Any], update: Mapping[str, Any]) -> Config:
    result = dict(base)
    for key, value in update.items():
        both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both else value
    return result
