"""`draw`. Matplotlib is loaded only when it is called."""

import warnings
from typing import Any

import numpy as np

from apbema.errors import InputError, ReadWarning
from apbema.network.convert import convert
from apbema.network.input_options import InputOptions
from apbema.search.result import FitResult


def draw(network: Any, result: FitResult, ax: Any = None) -> Any:
    """Draw a network by group, as `apbema fit --out` does, and return the Matplotlib axes.

    Up to 150 nodes and 3000 links stand on a ring. A larger network is shown as its adjacency
    matrix, with each group's best-connected members named.

    Args:
        network: what `fit` was given. Only the links that the fit kept are drawn.
        result: what `fit` returned.
        ax: the axes to draw on. By default those of a new pyplot figure.
    """
    from apbema.plots.own import figure_size, names_shown, plot_groups
    from apbema.plots.style import styled

    options = InputOptions(*map(result.settings.get, InputOptions._fields))
    with warnings.catch_warnings(action="ignore", category=ReadWarning):  # `fit` has given them
        network = convert(network, options)
    group_of = dict(zip(result.nodes, result.labels.tolist(), strict=True))
    if group_of.keys() != set(network.nodes):
        raise InputError("the result is of another network: their nodes differ")
    network = network.sorted_by_name()
    labels = np.array([group_of[node] for node in network.nodes])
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
