"""The other programs, each as its documentation would have it used."""

import json
import os
import random
import subprocess
import sys
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from apbema import Network

# graph-tool cannot be installed by pip, so it runs under the Python that has it.
_GRAPH_TOOL_PYTHON = os.environ.get("GRAPH_TOOL_PYTHON", "/usr/bin/python3")


@cache
def installed(peer: str) -> bool:
    if peer != "graph_tool":
        return find_spec(peer) is not None
    # It is only looked for, so that a broken import stops the benchmark with its own error.
    probe = "import importlib.util as u; exit(u.find_spec('graph_tool') is None)"
    command = [_GRAPH_TOOL_PYTHON, "-c", probe]
    is_found = Path(command[0]).exists() and not subprocess.run(command).returncode
    if not is_found:
        print(f"{_GRAPH_TOOL_PYTHON} has no graph-tool; set GRAPH_TOOL_PYTHON", file=sys.stderr)
    return is_found


def stepmix(adjacency: np.ndarray, starts: int) -> np.ndarray:
    """The same model as APBEMA: a mixture of Bernoulli rows."""
    from stepmix.stepmix import StepMix

    quiet = {"verbose": 0, "progress_bar": 0}
    model = StepMix(2, measurement="bernoulli", n_init=starts, random_state=0, **quiet)
    return model.fit(adjacency.astype(float)).predict(adjacency.astype(float))


def as_igraph(network: Network) -> Any:
    import igraph

    return igraph.Graph(network.n_nodes, np.column_stack(network.links()).tolist())


def leiden(graph: Any, seed: int = 0, weights: Any = None) -> np.ndarray:
    random.seed(seed)
    return np.array(graph.community_leiden("modularity", weights).membership)


def infomap(graph: Any, seed: int = 0) -> np.ndarray:
    random.seed(seed)
    return np.array(graph.community_infomap().membership)


def block_models(networks: Sequence[Network], **options: Any) -> list[tuple[float, np.ndarray]]:
    """graph-tool's seconds and labels for each network. `options` go to `graph_tool_fit.fit`."""
    graphs = [[each.n_nodes, np.column_stack(each.links()).tolist()] for each in networks]
    answer = subprocess.run(
        [_GRAPH_TOOL_PYTHON, Path(__file__).with_name("graph_tool_fit.py")],
        input=json.dumps([graphs, options]),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [(seconds, np.array(labels)) for seconds, labels in json.loads(answer.stdout)]
