"""The benchmark `real`: networks with known groups, read from files."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

SHIPPED = ("karate", "dolphins", "football")


def real(rng: np.random.Generator, network: str, sources: dict[str, Any]) -> tuple[Any, np.ndarray]:
    """`sources` says how to read each network. Realizations differ in the order of the nodes."""
    links, known = _read(json.dumps(sources[network]))
    order = rng.permutation(links.n_nodes)
    return links.reordered(order), known[order]


def stated_count(source: dict[str, Any]) -> int | None:
    """The `groups` of an entry under `networks:`, if that is a number, or one for each side.

    The known groups may be fewer, as when only one side of a bipartite network has any.

    >>> stated_count({"groups": "3x2"}), stated_count({"groups": "auto"})
    (5, None)
    """
    numbers = str(source.get("groups")).split("x")
    return sum(map(int, numbers)) if all(map(str.isdecimal, numbers)) else None


@cache
def _read(source: str) -> tuple[Any, np.ndarray]:
    """The network, and its known groups, with −1 for a node that has none.

    `source` is its options as JSON, which can be the cache's key.
    """
    from apbema.formats.confidence_file import read_confidence
    from apbema.formats.known_groups import labels_in_network, read_labels
    from apbema.formats.reader import READING_OPTIONS, read_network

    options = json.loads(source)
    reading = {key: options[key] for key in READING_OPTIONS if key in options}
    network = read_network(Path(options["path"]).expanduser(), **reading).sorted_by_name()
    column, case = options.get("label_column"), options.get("case")
    if "confidence" in options:
        path, default = (
            Path(options["confidence"]).expanduser(),
            options.get("default_confidence", 1),
        )
        confidence = read_confidence(path, network, default, options.get("encoding"), case=case)
        network = network.changed(confidence=confidence)
    if "labels" in options:
        path = Path(options["labels"]).expanduser()
        known = read_labels(path, network, options.get("encoding"), label_column=column, case=case)
    else:
        known = labels_in_network(network, str(column), case)
    labels = [known.get(str(node)) for node in network.nodes]
    numbers = {group: k for k, group in enumerate(sorted(set(filter(None, labels))))}
    return network, np.array([-1 if label is None else numbers[label] for label in labels])
