"""`draw` and `draw_roles`. Matplotlib is loaded only when they are called."""

import warnings
from typing import Any

import numpy as np

from apbema.errors import InputError, ReadWarning
from apbema.fitting.comparison import compare
from apbema.inputs.convert import convert
from apbema.inputs.input_options import InputOptions
from apbema.network import Network
from apbema.search.result import FitResult


def draw(network: Any, result: FitResult, ax: Any = None) -> Any:
    """Draw a network by group, as `apbema fit --out` does, and return the Matplotlib axes.

    Up to 150 nodes and 3000 links stand on a ring. A larger network is shown as its adjacency
    matrix, with each group's best-connected members named. A bipartite one is shown as rows
    against columns.

    Args:
        network: what `fit` was given. Only the links that the fit kept are drawn.
        result: what `fit` returned.
        ax: the axes to draw on. By default those of a new pyplot figure.
    """
    from apbema.plots.own import figure_size, names_shown, plot_groups
    from apbema.plots.style import styled

    network, labels = _as_fitted(network, result)
    stability = None
    if result.stability is not None:
        stability_of = dict(zip(result.nodes, result.stability, strict=True))
        stability = np.array([stability_of[node] for node in network.nodes])
    names = names_shown(network, labels)
    with styled(names):
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(figsize=figure_size(network, labels), layout="constrained")[1]
        plot_groups(ax, network, labels, names, stability=stability)
    return ax


def draw_roles(
    network: Any, result: FitResult, ax: Any = None, *, known: Any = None, group_names: Any = None
) -> Any:
    """Draw a disc for each group, and lines for the links between groups.

    A line is solid where the density exceeds chance, and dashed where it does not, but holds a
    quarter of a group's links.
    More than 15 groups are shown as the matrix of their densities. It returns the Matplotlib axes.

    Args:
        network: what `fit` was given.
        result: what `fit` returned.
        ax: the axes to draw on. By default those of a new pyplot figure. The drawing suits their
            width, down to a journal's column of 3.4 inches.
        known: known groups, in any form that `compare` takes. Each disc shows their shares.
        group_names: a list with a name for each group, or a dict by number for some of them.
    """
    from apbema.plots import roles
    from apbema.plots.style import styled

    network, labels = _as_fitted(network, result)
    shares = {}
    if known is not None:
        with warnings.catch_warnings(action="ignore", category=ReadWarning):  # some may have none
            comparison = compare(known, result)
        counts = comparison.across(result.n_groups).tolist()
        shares = dict(zip(map(str, comparison.groups[0]), counts, strict=True))
    names = _group_names(group_names, result.n_groups)
    with styled([*shares, *names, *roles.captions(network, labels).values()]):
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(figsize=(roles.WIDTH, roles.WIDTH), layout="constrained")[1]
        zoom = min(_room_in_inches(ax) / roles.WIDTH, 1)
        if handles := roles.plot_roles(ax, network, labels, shares, zoom, names):
            _legend_below(ax, handles, roles.legend_labels(handles), zoom * roles.WIDTH)
    return ax


def _group_names(given: Any, count: int) -> list[str]:
    if given is None:
        return []
    if hasattr(given, "keys"):
        if unknown := [key for key in given.keys() if key not in range(count)]:  # noqa: SIM118
            raise InputError(
                f"group_names names {unknown[0]!r}, but the groups are 0 to {count - 1}"
            )
        return [str(given.get(group, f"group {group}")) for group in range(count)]
    if isinstance(given, str) or len(given) != count:
        raise InputError(f"group_names must have a name for each of the {count} groups")
    return list(map(str, given))


def _room_in_inches(axes: Any) -> float:
    """A layout engine gives the axes the margins too, once it runs."""
    has_layout = axes.figure.get_layout_engine() is not None
    margins = 0.775 if has_layout else 1  # Matplotlib's default
    return float(axes.get_window_extent().width / axes.figure.dpi / margins)


def _legend_below(axes: Any, handles: list[Any], texts: list[str], inches: float) -> None:
    """In as many columns as fit."""
    below = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "columnspacing": 1.2}
    below["fontsize"] = 8 if inches > 4.5 else 6.5
    for columns in range(4, 0, -1):
        legend = axes.legend(handles, texts, ncols=columns, **below)
        if legend.get_window_extent().width < 0.97 * inches * axes.figure.dpi:
            return


def _as_fitted(graph: Any, result: FitResult) -> tuple[Network, np.ndarray]:
    """The network with its nodes sorted by name, and their groups."""
    options = InputOptions(*map(result.settings.get, InputOptions._fields))
    with warnings.catch_warnings(action="ignore", category=ReadWarning):  # `fit` has given them
        network = convert(graph, options)
    confidence = result.settings.get("confidence")
    group_of = dict(zip(result.nodes, result.labels.tolist(), strict=True))
    if group_of.keys() != set(network.nodes):
        raise InputError("the result is of another network: their nodes differ")
    network = network.with_unknown(confidence and confidence.weights).sorted_by_name()
    if isinstance(result.settings.get("n_groups"), list):
        network = network.with_sides()
    return network, np.array([group_of[node] for node in network.nodes])
