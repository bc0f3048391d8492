"""From what a caller hands to `fit` or `scan_heterogeneity`, to the network that is searched."""

from typing import Any

from apbema.errors import InputError
from apbema.fitting.messages import Message, note
from apbema.inputs.convert import convert
from apbema.inputs.input_options import InputOptions
from apbema.model.direction import DIRECTIONS
from apbema.network import Network
from apbema.network.confidence import recorded_confidence
from apbema.search.models import EMModel, Model
from apbema.search.prepared_network import PreparedNetwork


def input_network(
    graph: Any,
    options: InputOptions,
    confidence: Any,
    direction: str | None,
    model: Model,
    needs_sides: bool,
) -> tuple[PreparedNetwork, dict[str, Any], list[Message]]:
    """Also returns the arguments that give the same network again."""
    network = convert(graph, options)
    if needs_sides:
        network = network.with_sides()
    if network.has_unknown_pairs:
        _check_known_pairs(network, model)
    confidence = recorded_confidence(confidence, network)
    messages = []
    if direction is not None and not (isinstance(direction, str) and direction in DIRECTIONS):
        raise InputError(f"direction must be 'out', 'in' or 'both', not {direction!r}")
    if direction and not network.directed:
        text = f"the network is undirected, so the direction {direction!r} was ignored"
        messages.append(note(f"{text}; if its links are arcs, use --directed (directed=True)"))
    direction = (direction or "both") if network.directed else None
    if direction not in (None, *model.directions):
        raise InputError(
            f"the model {model.name!r} always uses both directions, so it takes no direction "
            f"{direction!r}; --model apbema does"
        )
    for_em = direction if direction and isinstance(model, EMModel) else "out"
    prepared = PreparedNetwork(network, confidence and confidence.weights, for_em)
    settings = options.as_settings() | {"confidence": confidence, "direction": direction}
    return prepared, settings, messages


def _check_known_pairs(network: Network, model: Model) -> None:
    if "confidence" not in model.options:
        raise InputError(
            f"the model {model.name!r} cannot take pairs that are unknown, as empty and NA cells "
            "are. To count them as no links, use --missing absent (missing='absent'); to leave "
            "them out, use --model apbema, with a number of groups or auto"
        )
    assert network.unknown is not None
    n, stated = network.n_nodes, network.adjacency.nnz + network.unknown.nnz
    pairs = n * (n - 1) + network.n_self_loops
    if network.is_column is not None:
        n_columns = int(network.is_column.sum())
        pairs = n_columns * (n - n_columns) * (1 if network.directed else 2)
    if stated == pairs:
        raise InputError(
            "every pair is either linked or unknown, so nothing tells the nodes apart; if an empty "
            "cell means no link, use --missing absent, and if a 0 or a low weight does, "
            "use --min-weight"
        )
