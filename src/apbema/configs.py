"""Nested settings, as config.yaml has them."""

from collections.abc import Iterator, Mapping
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


def leaves(section: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value under its dotted key."""
    for key, value in section.items():
        if isinstance(value, Mapping):
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def nested(values: Mapping[str, Any]) -> Config:
    """
    >>> nested({"fig3.n": 70, "fig3.k_bg": [1], "seed": 0})
    {'fig3': {'n': 70, 'k_bg': [1]}, 'seed': 0}
    """
    config: Config = {}
    for dotted_key, value in values.items():
        for key in reversed(dotted_key.split(".")):
            value = {key: value}
        config = merged(config, value)
    return config
