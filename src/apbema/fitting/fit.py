"""`fit`: the best partition of a network."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np

from apbema.errors import InputError, SearchWarning
from apbema.fitting.auto import choose_count
from apbema.fitting.communities.coarse_fit import fit_communities
from apbema.fitting.diagnosis import messages_about
from apbema.fitting.group_table import GroupTable
from apbema.fitting.input_network import prepare
from apbema.fitting.messages import Message
from apbema.fitting.repeats import best_of_repeats
from apbema.fitting.two_sides import TwoSides, side_counts
from apbema.inputs.input_options import InputOptions
from apbema.search.models import APBEMA, COUNT_WORDS, DEGREE_CORRECTED, EMModel, Model, model_named
from apbema.search.options import (
    DEFAULT_START,
    DEFAULT_TOL,
    SearchOptions,
    search_options,
    whole_seed,
)
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult
from apbema.search.whole_number import whole_number
from apbema.search.workers import Workers


def fit(
    network: Any,
    n_groups: int | tuple[int, int] | Literal["auto", "coarse"] | None = None,
    seed: int | np.random.Generator | None = 0,
    *,
    model: str = APBEMA.name,
    direction: str | None = None,
    w: float = 1.0,
    confidence: Any = None,
    weighted_e_step: bool = True,
    n_starts: int | None = None,
    stop_early: bool | None = None,
    start: Any = DEFAULT_START,
    refine: bool = True,
    tol: float = DEFAULT_TOL,
    max_iter: int | None = None,
    max_groups: int | None = None,
    repeats: int = 1,
    progress: bool = False,
    threads: int | None = None,
    weights: str | None = None,
    min_weight: float | None = None,
    two_mode: bool = False,
    max_weight: float | None = None,
    weight_column: Any = None,
    decimal: str | None = None,
    directed: bool | None = None,
    missing: str | None = None,
    diagnose: bool = True,
) -> FitResult:
    """Divide the nodes into groups that link to the same nodes, by maximising 𝓛 (Eq. 3.5).

    An iteration costs O(n_groups · (links + nodes)) in time and memory.

    Args:
        network: a `Network`, a NetworkX or igraph graph, a SciPy sparse matrix, an array, or a
            DataFrame of a matrix or of links. By default any weight but 0 is a link.
        n_groups: a number, "auto" for all the groups that the data support, or "coarse" for
            communities, with more links inside than between. "coarse" is always degree-corrected.
            By default there are 2, or as many as `start` has. For a bipartite network, (3, 2) gives
            3 groups of rows and 2 of columns; the block models cannot do that.
        seed: the same seed gives the same result, in whatever order the nodes come. From None or a
            NumPy generator a whole number is drawn, which the result's `settings` keep.
        model: "apbema", "newman-leicht" for the algorithm of the paper's Section 2, or one of the
            block models "block" and "degree-corrected". Those are sampled, and take none of `w`,
            `confidence`, `weighted_e_step`, `refine`, `tol` and `max_iter`.
        direction: which links of a directed network a group shares: "out", as in the paper and by
            default, "in" or "both". The block models always use both.
        w: how much groups may differ in degree, from 0 (HSA) to 1 (APBEMA).
        confidence: how far each entry of the adjacency matrix is trusted, 0 meaning unknown: a
            `Confidence`, a dict by pair of nodes (others are 1), an (n, n) matrix, or a DataFrame
            with the nodes' names across and down.
        weighted_e_step: if false, confidence stays out of the E-step, as the paper prints it.
        n_starts: by default from 200 on small networks down to 2 on large ones. For a block model
            it counts chains, from 24 down to 4.
        stop_early: leave out the other starts if the first ones agree, or if "auto" has a good
            partition already. By default it does, unless you give `n_starts` or `start`.
        start: "uniform-rho", "random", "near-flat", "spectral", or "mixed" for all four. Or labels
            to climb from: a list in the order of the nodes, or by name a dict, a Series, a list of
            sets or a `FitResult`. They are the only start, unless `n_starts` asks for more.
        refine: try moving single nodes too, and drop weak starts early. If false, every start is
            plain EM to the end, as in the paper.
        tol: a start has converged when no membership changes by this much.
        max_iter: for each run of EM. By default from 3000 on small networks down to 50 on large.
        max_groups: the most groups that "auto" or "coarse" may give. By default there is no limit.
        repeats: fit under so many seeds, in parallel, and return the best fit. Its `stability` and
            its `notes` say how far the fits agree.
        progress: show progress bars, if standard error is a terminal.
        threads: by default all cores, or `OMP_NUM_THREADS`. No result depends on it.
        weights: "strong" keeps the links that weigh at least as much as the mean link of one of
            their endpoints. "low" keeps those that weigh at most as much, for distances and
            p-values. By default weights are ignored, with a warning if that looks unwise; "ignore"
            gives no warning.
        min_weight: keep only the links of at least this weight. This and "strong" add up parallel
            links, and leave out negative ones.
        two_mode: the network is bipartite. The rows and the columns of a matrix, or the sources
            and the targets in a DataFrame of links, are its two sides.
        max_weight: keep only the links of at most this weight. With this alone, or with "low", 0
            is the strongest link, and of parallel links the lowest counts.
        weight_column: the column or the attribute that holds the weights. By default it is the one
            called weight, or else the only one with numbers.
        decimal: "." or ",", the decimal mark of weights that are text.
        directed: whether links are arcs. By default a graph says so itself, a matrix is directed
            unless it is symmetric, and a DataFrame of links is not.
        missing: "unknown" gives the confidence 0 to a matrix's NaN entries, and to links whose
            weight is no number.
        diagnose: if false, the groups are not tested for noise, ties and the like.

    Raises:
        InputError: the network or a setting cannot be used.

    Warns:
        SearchWarning: the groups explain the network no better than one group does; the best
            maximum is far from converged, or has a tie or a very different rival; groups stayed
            empty, differ in little but degree, or span components; nodes have no link in the
            chosen direction; or a block model does not fit.
        ReadWarning: weights were ignored that probably matter.

    >>> import networkx as nx
    >>> result = fit(nx.karate_club_graph(), n_groups=2)
    >>> sorted(result.communities()[1]), round(result.objective, 3)
    ([0, 1, 2, 3, 32, 33], -333.175)
    """
    input_options = InputOptions(
        weights, min_weight, two_mode, max_weight, weight_column, decimal, directed, missing
    )
    counts = side_counts(n_groups)
    is_chosen = isinstance(n_groups, str) and not counts
    chosen_model, messages = _model_for(n_groups, model_named(model))
    prepared, about_input, on_the_input = prepare(
        network, input_options, confidence, direction, chosen_model, needs_sides=bool(counts)
    )
    if n_groups == "coarse" and (w != 1 or prepared.confidence is not None):
        raise InputError("coarse uses the degree-corrected model, so it takes no w or confidence")
    workers = Workers(threads, progress)

    options_for = partial(
        search_options,
        prepared,
        model=chosen_model,
        w=w,
        weighted_e_step=weighted_e_step,
        n_starts=n_starts,
        stop_early=stop_early,
        start=start,
        refine=refine,
        tol=tol,
        max_iter=max_iter,
    )
    most = prepared.n if max_groups is None else whole_number("max_groups", max_groups, least=1)
    if is_chosen:
        _check_count_word(str(n_groups), start)
    repeats = whole_number("repeats", repeats, least=1)
    is_only_start = not np.isscalar(start) and n_starts in (None, 1)
    if repeats > 1 and is_only_start and isinstance(chosen_model, EMModel):
        raise InputError(
            "from labels as the only start, every repeat would be the same fit, and every node "
            "would look firm; leave out the repeats or the labels, or add random starts "
            "with --starts"
        )

    fit_once = partial(_fit_once, prepared, counts or n_groups, options_for, most)
    result, on_the_search = best_of_repeats(fit_once, whole_seed(seed), repeats, workers)
    messages += on_the_input + on_the_search
    if diagnose:
        options = options_for(result.n_groups, seed=result.settings["seed"])
        messages += messages_about(prepared, result, options, counts or n_groups)
    for message in messages:
        if message.is_warning:
            warnings.warn(message.text, SearchWarning, stacklevel=2)

    notes = [message.text for message in messages if not message.is_warning]
    settings = result.settings | about_input | {"repeats": repeats}
    if is_chosen:
        settings |= {"n_groups": n_groups, "max_groups": max_groups}
    elif counts:
        settings["n_groups"] = list(counts)
    table = GroupTable.of(
        prepared.network, prepared.in_sorted_order(result.labels), result.n_groups
    )
    return replace(
        result,
        settings=settings,
        notes=(*prepared.network.notes, *notes),
        densities=table.densities,
    )


def _fit_once(
    network: PreparedNetwork,
    n_groups: Any,
    options_under: Callable[..., SearchOptions],
    most: int,
    seed: int,
    workers: Workers,
) -> tuple[FitResult, list[Message]]:
    """Choose the number of groups if that was left open, and search."""
    options_for = partial(options_under, seed=seed)
    if n_groups == "coarse":
        return fit_communities(network, options_for, most, workers)
    if isinstance(n_groups, tuple):
        return TwoSides(network, n_groups, options_for(sum(n_groups))).fit(workers)
    choice = choose_count(network, options_for(1), most, workers) if n_groups == "auto" else None
    options = options_for(choice.n_groups if choice else n_groups)
    result, messages = options.model.search(network, options, workers, choice)
    if not choice:
        return result, messages
    return replace(result, group_scores=choice.scores), choice.messages + messages


def _model_for(n_groups: Any, model: Model) -> tuple[Model, list[Message]]:
    """For "coarse", any other model would trade the communities for groups such as the hubs."""
    if n_groups != "coarse" or model is DEGREE_CORRECTED:
        return model, []
    text = f"coarse uses the model {DEGREE_CORRECTED.name}"
    was_asked_for = model is not APBEMA  # which is the default
    if was_asked_for:
        text += f", not {model.name}"
    return DEGREE_CORRECTED, [Message(text, is_warning=was_asked_for)]


def _check_count_word(word: str, start: Any) -> None:
    if word not in COUNT_WORDS:
        raise InputError(f"the number of groups must be a number, 'auto' or 'coarse', not {word!r}")
    if not np.isscalar(start):
        raise InputError(f"a start from labels has its own number of groups, so leave out {word!r}")
