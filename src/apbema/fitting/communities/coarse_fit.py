"""The result of `n_groups="coarse"`: the communities that were chosen, and what describes them."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import sparse

from apbema.fitting.communities.candidates import Candidate, Communities, merged_down
from apbema.fitting.communities.chance import Chance
from apbema.fitting.communities.hubs import find_core, with_the_rest
from apbema.fitting.messages import Message, note, warning
from apbema.model import planted_partition as planted
from apbema.model.planted_partition import CommunityCounts
from apbema.network import Network
from apbema.network.members import members_of
from apbema.plurals import counted
from apbema.search.options import MAX_MEMBERSHIPS, SearchRequest
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult, Maximum
from apbema.search.workers import Workers

# Past this many memberships, they and ρ are kept in float32.
_MANY_MEMBERSHIPS = 10_000_000
_ENTRIES_AT_ONCE = 1_000_000
# Faint communities get a warning, and not only a note, if they lead chance by less than this.
_SMALL_LEAD = 0.05
_FEW_LINKS = 30


def fit_communities(
    network: PreparedNetwork, request: SearchRequest, most: int, workers: Workers
) -> tuple[FitResult, list[Message]]:
    whole, seed = _simple_graph(network.network), request.seed
    if not whole.nnz:
        one_group = np.zeros(network.n, int)
        result = _result(network, whole, one_group, request, {1: 0.0}, 0.0)
        return result, [warning("coarse returns one group, since no link joins two nodes")]

    is_hub, is_core, core, found = find_core(whole, seed, workers)
    allowed = min(most, MAX_MEMBERSHIPS // 2 // network.n)
    chosen = Candidate.of(core, merged_down(core, found.chosen.labels, allowed))
    labels = with_the_rest(whole, is_core, chosen.labels)

    constant, scores = planted.degree_term(np.diff(core.indptr)), dict[int, float]()
    for each in (each for each in found.candidates if each.n_groups <= allowed):
        scores[each.n_groups] = max(scores.get(each.n_groups, -math.inf), constant - each.length)
    scores[chosen.n_groups] = constant - chosen.length  # though a candidate may have scored more
    messages, chance = [], found.chance
    if is_hub.any():
        chance = Chance.of(whole, seed, workers)
        messages.append(_on_hubs(network, is_hub))
    result = _result(network, whole, labels, request, dict(sorted(scores.items())), chance.mean)
    if found.chosen.n_groups > 1:
        text = f"the modularity {result.modularity:.3f}, against {_in_words(chance)}"
        counts = CommunityCounts.of(whole, labels)
        if planted.modularity(counts) < chance.mean and counts.stubs.max() > whole.nnz / 2:
            text += "; it cannot be high, since one community has most of the links"
        messages.append(note(f"these communities have {text}"))
    return result, [*messages, *_messages(found, chosen, most, n_links=core.nnz // 2)]


def _on_hubs(network: PreparedNetwork, is_hub: np.ndarray) -> Message:
    example = network.network.nodes[int(is_hub.argmax())]
    return note(
        f"{counted(int(is_hub.sum()), 'hub')} with links to all communities alike, such as "
        f"{example!r}, played no part in choosing them, and could stand in any"
    )


def _simple_graph(network: Network) -> sparse.csr_array:
    """Without direction and without self-loops."""
    upper = sparse.triu((network.adjacency + network.adjacency.T) > 0, 1)
    return sparse.csr_array(upper + upper.T, dtype=np.float64)


def _result(
    network: PreparedNetwork,
    graph: sparse.csr_array,
    labels: np.ndarray,
    request: SearchRequest,
    scores: dict[int, float],
    by_chance: float,
) -> FitResult:
    first_nodes = np.unique(labels, return_index=True)[1]
    labels = np.argsort(np.lexsort((first_nodes, -np.bincount(labels))))[labels]
    counts = CommunityCounts.of(graph, labels)
    objective = scores[len(counts.sizes)]
    memberships, rho = _described(network, graph, labels, counts)
    labels = network.in_given_order(labels)
    return FitResult(
        nodes=network.nodes,
        labels=labels,
        memberships=memberships,
        pi=counts.sizes / network.n,
        rho=rho,
        objective=objective,
        log_likelihood=objective - planted.log_prior(counts.sizes),
        converged=True,
        iterations=0,
        maxima=[Maximum(labels, objective, n_starts=1, converged=True)],
        settings=request.options_for(network, len(counts.sizes)).as_arguments(network),
        group_scores=scores,
        modularity=planted.modularity(counts),
        modularity_by_chance=by_chance,
    )


def _described(
    network: PreparedNetwork, graph: sparse.csr_array, labels: np.ndarray, counts: CommunityCounts
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's memberships if all others stay where they are, and ρ, in the given order."""
    n, c, total = network.n, len(counts.sizes), max(graph.nnz, 1)
    kind = np.float32 if n * c > _MANY_MEMBERSHIPS else np.float64
    memberships, rho = np.empty((n, c), kind), np.empty((n, c), kind)
    inside, between = planted.rates(counts) if c > 1 else (1, 1)
    members = members_of(labels)
    places = network.in_given_order(np.arange(n))
    for rows in np.array_split(np.arange(n), math.ceil(n * c / _ENTRIES_AT_ONCE)):
        links, own = graph[places[rows]], members[places[rows]].toarray()
        degrees = np.diff(links.indptr)[:, None]
        odds = math.log(inside / between) * (links @ members).toarray() + np.log(counts.sizes)
        odds -= (inside - between) * degrees * (counts.stubs - own * degrees) / total
        odds = np.exp(odds - odds.max(axis=1, keepdims=True))
        memberships[rows] = odds / odds.sum(axis=1, keepdims=True)
        rho[rows] = np.where(own, inside, between) * degrees * (counts.stubs / counts.sizes) / total
    return memberships, rho.T


def _messages(found: Communities, chosen: Candidate, most: int, n_links: int) -> Iterator[Message]:
    by_chance = _in_words(found.chance)
    if found.chosen.n_groups == 1:
        advice = "--groups auto (n_groups='auto') looks for groups of any pattern"
        if n_links < _FEW_LINKS:
            advice = "there are too few links to tell"
        yield warning(
            "coarse returns one group: the best division that it found has the modularity "
            f"{found.candidates[1].modularity:z.3f}, which is not clearly above {by_chance}; "
            f"{advice}"
        )
        return
    if found.is_faint:
        yield Message(
            "the communities are faint, sparse or small: their modularity beats chance, but the "
            "planted partition model does not confirm them; check them with --repeats 10",
            is_warning=found.chosen.modularity - found.chance.mean < _SMALL_LEAD,
        )
    if chosen.n_groups < found.chosen.n_groups:
        why = "raise max_groups" if chosen.n_groups == most else "memory allows no more"
        yield warning(
            f"{found.chosen.n_groups:,} communities were merged into {chosen.n_groups:,}; {why}"
        )


def _in_words(chance: Chance) -> str:
    spread = f" ± {chance.modularities.std(ddof=1):.3f}" if len(chance.modularities) > 1 else ""
    return f"{chance.mean:z.3f}{spread} in random networks with the same degrees"
