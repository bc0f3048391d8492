"""`fit`: the best partition of a network."""

import warnings
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from apbema.errors import InputError, SearchWarning
from apbema.fitting.auto import choose_count
from apbema.fitting.auto_by_side import fit_each_side
from apbema.fitting.communities.coarse_fit import fit_communities
from apbema.fitting.diagnosis import messages_about
from apbema.fitting.group_table import GroupTable
from apbema.fitting.messages import Message
from apbema.fitting.repeats import best_of_repeats
from apbema.fitting.request import Request
from apbema.fitting.searches import fit_model
from apbema.fitting.two_sides import TwoSides, check_sides_are_apart
from apbema.inputs.input_options import InputOptions
from apbema.search.models import APBEMA, EMModel, model_named
from apbema.search.options import (
    DEFAULT_START,
    DEFAULT_TOL,
    SearchRequest,
)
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
    two_mode: bool | None = None,
    max_weight: float | None = None,
    weight_column: Any = None,
    decimal: str | None = None,
    directed: bool | None = None,
    missing: str | None = None,
    diagnose: bool = True,
    **table_options: Any,
) -> FitResult:
    """Divide the nodes into groups that link to the same nodes, by maximising 𝓛 (Eq. 3.5).

    An iteration costs O(n_groups · (links + nodes)) in time and memory.

    Args:
        network: a `Network`, a NetworkX or igraph graph, a SciPy sparse matrix, an array, or a
            DataFrame of a matrix or of links. By default any weight but 0 is a link.
        n_groups: a number, "auto" for all the groups that the data support, or "coarse" for
            communities, with more links inside than between. "coarse" is always degree-corrected.
            By default there are 2, or as many as `start` has. For a bipartite network, (3, 2) gives
            3 groups of rows and 2 of columns, the default is (2, 2), and "auto" chooses both
            numbers. The block models take no pair, and refuse to return other groups in its place.
        seed: the same seed gives the same result, in whatever order the nodes come. From None or a
            NumPy generator a whole number is drawn, which the result's `settings` keep.
        model: "apbema", "newman-leicht" for the algorithm of the paper's Section 2, or one of the
            block models "block" and "degree-corrected". Those are sampled, and take none of `w`,
            `confidence`, `weighted_e_step`, `refine`, `tol` and `max_iter`.
        direction: which links of a directed network a group shares: "both", by default, "in", or
            "out" as in the paper. The block models always use both.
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
            unless it is symmetric, and a DataFrame is read as by `read_network`.
        missing: "unknown" gives the confidence 0 to a matrix's NaN entries, and to links whose
            weight is no number. With "absent", no pair is unknown.
        diagnose: if false, the groups are not tested for noise, ties and the like.
        table_options: for a DataFrame, `yes`, `case`, `na_values`, `drop_columns`, `columns`,
            `format`, `header` and `keep_zeros`, as in `read_network`.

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
    ).with_more(table_options)
    request = Request.of(
        network,
        n_groups,
        input_options,
        confidence=confidence,
        direction=direction,
        model=model_named(model),
        max_groups=max_groups,
        seed=seed,
        w=w,
        weighted_e_step=weighted_e_step,
        n_starts=n_starts,
        stop_early=stop_early,
        start=start,
        refine=refine,
        tol=tol,
        max_iter=max_iter,
    )
    repeats, workers = _checked_repeats(repeats, request.search), Workers(threads, progress)
    result, on_the_search = best_of_repeats(_fit_once, request, repeats, workers)
    if n_groups in (None, "auto") and request.search.partition is None:
        check_sides_are_apart(request.network, result, is_default=n_groups is None)
    messages = request.messages + on_the_search
    if diagnose:
        messages += messages_about(request, result)
    for message in messages:
        if message.is_warning:
            warnings.warn(message.text, SearchWarning, stacklevel=2)

    settings = result.settings | request.input_settings | {"repeats": repeats}
    if request.chooses_count:
        settings |= {"n_groups": n_groups, "max_groups": max_groups}
    elif request.is_by_side:
        settings["n_groups"] = list(request.n_groups)
    prepared = request.network
    labels = prepared.in_sorted_order(result.labels)
    known = prepared.network.with_unknown(prepared.confidence)
    notes = [message.text for message in messages if not message.is_warning]
    return replace(
        result,
        settings=settings,
        notes=(*prepared.network.notes, *notes),
        densities=GroupTable.of(known, labels, result.n_groups).densities,
    )


def _fit_once(request: Request, workers: Workers) -> tuple[FitResult, list[Message]]:
    """Choose the number of groups if that was left open, and search."""
    network, n_groups = request.network, request.n_groups
    if n_groups == "coarse":
        return fit_communities(network, request.search, request.max_groups, workers)
    if n_groups == "auto" and request.keeps_sides_apart:
        return fit_each_side(request, workers)
    if n_groups == "auto":
        choice = choose_count(network, request.search, request.max_groups, workers)
        result, messages = fit_model(network, request.options_for(choice.n_groups), workers, choice)
        return replace(result, group_scores=choice.scores), choice.messages + messages
    if request.is_by_side:
        return TwoSides(network, n_groups, request.options_for(sum(n_groups))).fit(workers)
    return fit_model(network, request.options_for(n_groups), workers)


def _checked_repeats(repeats: Any, search: SearchRequest) -> int:
    count = whole_number("repeats", repeats, least=1)
    is_only_start = search.partition is not None and search.n_starts in (None, 1)
    if count > 1 and is_only_start and isinstance(search.model, EMModel):
        raise InputError(
            "from labels as the only start, every repeat would be the same fit, and every node "
            "would look firm; leave out the repeats or the labels, or add random starts "
            "with --starts"
        )
    return count
