"""What `n_groups="auto"` and `n_groups="coarse"` choose."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.kernels.louvain import louvain
from apbema.search.budget import VERY_LARGE
from apbema.search.group_count import CountSearch, Level
from apbema.search.group_table import GroupTable
from apbema.search.integrated_likelihood import integrated_score
from apbema.search.messages import Message, note, warning
from apbema.search.options import SearchOptions
from apbema.search.prepared import PreparedNetwork
from apbema.search.significance import NEAR_TIE
from apbema.search.streams import Stream
from apbema.search.workers import Workers

_LOUVAIN_TRIES = 5
# Below this modularity, links are hardly likelier within communities than by chance.
_LEAST_MODULARITY = 0.05


class CountChoice(NamedTuple):
    labels: np.ndarray
    """A partition with the chosen number of groups, from which a fit can start."""
    scores: dict[int, float]
    is_final: bool
    """Whether a search from other starts would be wasted, or would lose what was asked for."""
    messages: list[Message]

    @property
    def n_groups(self) -> int:
        return int(self.labels.max()) + 1


class _Counts(NamedTuple):
    """The numbers of groups that a search has arrived at."""

    best: int
    tied: int | None
    """Another that is about as probable."""
    allowed: int
    """The best that does not pass `most`."""
    most: int
    communities: int


def choose_count(
    network: PreparedNetwork, kind: str, options: SearchOptions, most: int, workers: Workers
) -> CountChoice:
    """`kind` is "auto" or "coarse". The number of groups in `options` plays no part."""
    model = options.model.block_model(options.w)
    # Communities are merged from finer groups, so for them the search has no limit.
    search = CountSearch(
        network, model, options.seed, most if kind == "auto" else network.n, workers
    )
    levels = search.run()
    if network.confidence is not None:  # which the block models do not see
        levels = {
            count: Level(level.labels, integrated_score(network, level.labels))
            for count, level in levels.items()
        }
    scores = {count: level.score for count, level in levels.items() if count <= most}
    allowed = max(scores, key=scores.__getitem__)
    best, tied = _best_count(levels)

    # If one group wins only narrowly, as on the karate club, communities come from the runner-up.
    to_merge = tied if best == 1 and tied else best
    communities = _communities(network, levels[to_merge].labels, options.seed)
    counts = _Counts(best, tied, allowed, most, communities=int(communities.max()) + 1)
    if kind == "coarse":
        labels = communities if counts.communities <= most else levels[allowed].labels
        return CountChoice(labels, scores, is_final=True, messages=list(_on_coarse(counts)))

    # EM has another objective than the pass of merges, so it searches too unless that is very slow.
    is_enough = options.model is model or network.work(allowed) > VERY_LARGE
    is_final = is_enough and options.stop_early and not levels[allowed].is_faint
    messages = list(_on_auto(counts, search.ceiling))
    return CountChoice(levels[allowed].labels, scores, is_final, messages)


def _best_count(levels: dict[int, Level]) -> tuple[int, int | None]:
    """The most probable number of groups, and the next if that is about as probable."""
    best, *others = sorted(levels, key=lambda count: -levels[count].score)
    if others and levels[best].score - levels[others[0]].score < NEAR_TIE:
        return best, others[0]
    return best, None


def _communities(network: PreparedNetwork, labels: np.ndarray, seed: int) -> np.ndarray:
    """Whole groups, merged to the highest modularity. Without assortative groups, all merge."""
    adjacency, rng = network.network.adjacency, Stream.COMMUNITIES.of(seed)
    arcs = GroupTable.of(adjacency, labels).arcs
    between_groups = sparse.csr_array(arcs + arcs.T)
    tries = [louvain(between_groups, 1, rng) for _ in range(_LOUVAIN_TRIES)]
    best = max(tries, key=lambda merged: _modularity(arcs, merged))
    return best[labels] if _modularity(arcs, best) >= _LEAST_MODULARITY else np.zeros_like(labels)


def _modularity(arcs: np.ndarray, merged: np.ndarray) -> float:
    """The share of links within communities, less what their degrees would give by chance."""
    members = np.eye(merged.max() + 1)[merged]
    shares = members.T @ arcs @ members / max(arcs.sum(), 1)
    return float(shares.trace() - shares.sum(axis=1) @ shares.sum(axis=0))


def _on_auto(counts: _Counts, ceiling: int) -> Iterator[Message]:
    if counts.tied:
        yield _on_a_near_tie(counts.best, counts.tied)
    if counts.best > counts.most:
        yield warning(f"the score was still rising at {counts.most} groups; raise max_groups")
    elif counts.best >= ceiling - 1:
        yield warning(f"there may be more than {counts.best} groups, but memory limits the search")
    if 1 < counts.communities <= counts.allowed / 2:
        yield note(
            "these are all the groups that the data support; --groups coarse (n_groups='coarse') "
            f"merges them into about {counts.communities} communities"
        )


def _on_coarse(counts: _Counts) -> Iterator[Message]:
    if counts.tied and counts.best == 1:
        yield _on_a_near_tie(counts.best, counts.tied)
    if counts.communities > counts.most:
        yield warning(f"there are about {counts.communities} communities; raise max_groups")
    elif counts.communities > 1:
        if counts.best > counts.communities:
            yield note(f"these communities were merged from {counts.best} finer groups")
    elif counts.best > 1:
        yield warning(
            "coarse looks for assortative groups, with more links inside than between, and there "
            f"are none; --groups auto (n_groups='auto') finds about {counts.best} of another "
            "pattern"
        )
    else:
        yield warning("coarse found no assortative groups, and no others")


def _on_a_near_tie(*counts: int) -> Message:
    return note(f"{min(counts)} and {max(counts)} groups are about equally probable")
