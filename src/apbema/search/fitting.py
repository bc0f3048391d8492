"""`fit`: the best partition of a network."""

import warnings
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np

from apbema.errors import InputError, SearchWarning
from apbema.kernels import any_groups
from apbema.model.block_models import log_prior
from apbema.model.names import BLOCK_MODELS, COUNT_WORDS, MODELS
from apbema.network.convert import convert
from apbema.network.input_options import InputOptions
from apbema.search.count_choice import CountChoice, choose_count
from apbema.search.diagnosis import disagreement, has_settled, messages_about
from apbema.search.maxima import Run, commonest_first, size_ranks
from apbema.search.messages import Message, warning
from apbema.search.multistart import run_from, search
from apbema.search.options import (
    DEFAULT_START,
    DEFAULT_TOL,
    EM_ONLY,
    SearchOptions,
    search_options,
    whole_number,
)
from apbema.search.prepared import PreparedNetwork
from apbema.search.result import FitResult, Maximum
from apbema.search.sampling import Sampler
from apbema.search.workers import Workers

# The chains have converged if `Average.spread` is less than this.
_MOST_SPREAD = 0.1


def fit(
    network: Any,
    n_groups: int | Literal["auto", "coarse"] = 2,
    seed: int = 0,
    *,
    model: str = "apbema",
    w: float = 1.0,
    confidence: Any = None,
    weighted_e_step: bool = True,
    n_starts: int | None = None,
    start: str = DEFAULT_START,
    refine: bool = True,
    tol: float = DEFAULT_TOL,
    max_iter: int | None = None,
    max_groups: int | None = None,
    progress: bool = False,
    threads: int | None = None,
    weights: str | None = None,
    min_weight: float | None = None,
    two_mode: bool = False,
    max_weight: float | None = None,
    weight_column: Any = None,
    decimal: str | None = None,
    directed: bool | None = None,
    diagnose: bool = True,
) -> FitResult:
    """Divide the nodes into groups that link to the same nodes, by maximising 𝓛 (Eq. 3.5).

    An iteration costs O(n_groups · (links + nodes)) in time and memory.

    Args:
        network: a `Network`, a NetworkX or igraph graph, a SciPy sparse matrix, an array, or a
            DataFrame of a matrix or of links. By default any weight but 0 is a link. In a directed
            network, APBEMA's groups share their *outgoing* links.
        n_groups: a number, "auto" for all the groups that the data support, or "coarse" for the few
            broad communities that those merge into. "coarse" always uses "degree-corrected".
        seed: the same seed gives the same result, in whatever order the nodes come.
        model: "apbema", "newman-leicht" for the algorithm of the paper's Section 2, or one of the
            block models "block" and "degree-corrected". Those are sampled, and take none of `w`,
            `confidence`, `weighted_e_step`, `refine`, `tol` and `max_iter`.
        w: how much groups may differ in degree, from 0 (HSA) to 1 (APBEMA).
        confidence: how far each entry of the adjacency matrix is trusted, 0 meaning unknown: a
            `Confidence`, a dict by pair of nodes (others are 1), an (n, n) matrix, or a DataFrame
            with the nodes' names across and down.
        weighted_e_step: if false, confidence stays out of the E-step, as the paper prints it.
        n_starts: by default from 200 on small networks down to 2 on large ones, and fewer if the
            first ones agree. For a block model it counts chains, from 24 down to 4.
        start: "uniform-rho", "random", "near-flat", "spectral", or "mixed" for all four.
        refine: try moving single nodes too, and drop weak starts early. If false, every start is
            plain EM to the end, as in the paper.
        tol: a start has converged when no membership changes by this much.
        max_iter: for each run of EM. By default from 3000 on small networks down to 50 on large.
        max_groups: the most groups that "auto" or "coarse" may give. By default there is no limit.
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
        diagnose: if false, the groups are not tested for noise, ties and the like.

    Raises:
        InputError: the network or a setting cannot be used.

    Warns:
        SearchWarning: the groups explain the network no better than one group does; the best
            maximum is far from converged, or has a tie or a very different rival; groups stayed
            empty, differ in little but degree, or span components; or a block model does not fit.
        ReadWarning: weights were ignored that probably matter.

    >>> import networkx as nx
    >>> result = fit(nx.karate_club_graph(), n_groups=2)
    >>> sorted(result.communities()[1]), round(result.objective, 3)
    ([0, 1, 2, 3, 32, 33], -333.175)
    """
    input_options = InputOptions(
        weights, min_weight, two_mode, max_weight, weight_column, decimal, directed
    )
    network = convert(network, input_options)
    prepared, workers = PreparedNetwork(network, confidence), Workers(threads, progress)
    messages = []
    if n_groups == "coarse" and model in MODELS and model != "degree-corrected":
        messages.append(_on_replacing_the_model(model, w, prepared))
        model = "degree-corrected"
    options_for = partial(
        search_options,
        prepared,
        seed=seed,
        model=model,
        w=w,
        weighted_e_step=weighted_e_step,
        n_starts=n_starts,
        start=start,
        refine=refine,
        tol=tol,
        max_iter=max_iter,
    )
    choice = None
    if isinstance(n_groups, str):
        if n_groups not in COUNT_WORDS:
            raise InputError(
                f"the number of groups must be a number, 'auto' or 'coarse', not {n_groups!r}"
            )
        most = prepared.n if max_groups is None else whole_number("max_groups", max_groups, least=1)
        choice = choose_count(prepared, n_groups, options_for(1), most, workers)
        messages += choice.messages
        options = options_for(choice.n_groups)
    else:
        options = options_for(n_groups)

    if model in BLOCK_MODELS:
        result = _sample(prepared, options, workers, choice)
    else:
        result, is_settled = _maximise(prepared, options, workers, choice)
        # A caller who has set `max_iter` hears of any shortfall, however small.
        if not result.converged and (max_iter is not None or not is_settled):
            text = f"the best start had not converged after {options.max_iter} iterations"
            messages.append(warning(f"{text}; raise max_iter"))
    if diagnose:
        messages += messages_about(prepared, result, was_count_chosen=choice is not None)
    for message in messages:
        if message.is_warning:
            warnings.warn(message.text, SearchWarning, stacklevel=2)

    notes = *network.notes, *(message.text for message in messages if not message.is_warning)
    settings = result.settings | input_options._asdict()
    if choice:
        settings |= {"n_groups": n_groups, "max_groups": max_groups}
    scores = choice.scores if choice else {}
    return replace(result, group_scores=scores, settings=settings, notes=notes)


def _on_replacing_the_model(model: str, w: float, network: PreparedNetwork) -> Message:
    """For "coarse". Any other model would trade the communities for groups such as the hubs."""
    if w != 1 or network.confidence is not None:
        raise InputError("coarse uses the degree-corrected model, so it takes no w or confidence")
    was_asked_for = model != "apbema"  # which is the default
    return Message(f"coarse uses the model degree-corrected, not {model}", is_warning=was_asked_for)


def _maximise(
    network: PreparedNetwork, options: SearchOptions, workers: Workers, choice: CountChoice | None
) -> tuple[FitResult, bool]:
    """The result, and whether further iterations would hardly change it."""
    if choice and choice.is_final:
        found = [[run_from(network, choice.labels, options)]]
    else:
        proposal = choice.labels if choice else None
        found = commonest_first(search(network, options, workers, proposal=proposal))
    settings = options.em_settings
    best = found[0][0]
    assert best.memberships is not None
    q = _largest_first(best.memberships)
    fitted = any_groups.parameters(network.kernel_form, q, settings)
    maxima = _maxima(network, found)
    result = FitResult(
        nodes=network.nodes,
        labels=maxima[0].labels,
        memberships=network.in_given_order(q),
        pi=fitted.pi,
        rho=network.in_given_order(fitted.rho, axis=1),
        objective=best.objective,
        log_likelihood=fitted.log_likelihood,
        converged=best.converged,
        iterations=best.iterations,
        maxima=maxima,
        settings=options.as_dict() | {"n_starts": sum(map(len, found))},
        disagreement=disagreement(maxima, network, settings),
    )
    return result, best.converged or has_settled(network, q, settings)


def _sample(
    network: PreparedNetwork, options: SearchOptions, workers: Workers, choice: CountChoice | None
) -> FitResult:
    sampler = Sampler(network, options, workers)
    if choice and choice.is_final:
        found = [[sampler.settled(choice.labels)]]
    else:
        found = sampler.search(choice.labels if choice else None)
    posterior = sampler.posterior
    average = posterior.average(found[0][0].labels, workers)
    q = _largest_first(average.memberships)
    labels = q.argmax(axis=1)
    counts = posterior.chain(labels, options.n_groups).counts
    objective = posterior.log_joint(counts)
    spread = max(average.spread, sampler.disagreement)
    settings = {key: value for key, value in options.as_dict().items() if key not in EM_ONLY}
    return FitResult(
        nodes=network.nodes,
        labels=network.in_given_order(labels),
        memberships=network.in_given_order(q),
        pi=q.mean(axis=0),
        rho=network.in_given_order(posterior.link_rates(labels, counts), axis=1),
        objective=objective,
        log_likelihood=objective - log_prior(counts.sizes),
        converged=spread < _MOST_SPREAD,
        iterations=average.sweeps,
        maxima=_maxima(network, found),
        settings=settings | {"n_starts": sum(map(len, found))},
        disagreement=spread,
    )


def _largest_first(q: np.ndarray) -> np.ndarray:
    [ranks] = size_ranks(q.argmax(axis=1)[None], q.shape[1])
    return q[:, np.argsort(ranks)]


def _maxima(network: PreparedNetwork, found: list[list[Run]]) -> list[Maximum]:
    labels = network.in_given_order(np.array([same[0].labels for same in found]), axis=1)
    return [
        Maximum(row, same[0].objective, len(same), same[0].converged)
        for row, same in zip(labels, found, strict=True)
    ]
