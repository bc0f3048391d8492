"""What `n_groups="auto"` and `n_groups="coarse"` choose."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.kernels.louvain import louvain
from apbema.search.diagnosis import Message
from apbema.search.group_count import CountSearch, Level
from apbema.search.group_table import GroupTable
from apbema.search.integrated_likelihood import integrated_score
from apbema.search.options import VERY_LARGE, SearchOptions
from apbema.search.prepared import PreparedNetwork
from apbema.search.significance import DRAW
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


def choose_count(
    network: PreparedNetwork, kind: str, options: SearchOptions, most: int, workers: Workers
) -> CountChoice:
    """`kind` is "auto" or "coarse". The number of groups in `options` plays no part."""
    # APBEMA tells nodes apart by their degrees, as `block` does. The other models set them aside.
    heeds_degree = options.model == "block" or (options.model == "apbema" and options.w > 0)
    model = "block" if heeds_degree else "degree-corrected"
    search = CountSearch(
        network, model, options.seed, most if kind == "auto" else network.n, workers
    )
    levels = search.run()
    if network.weights is not None:  # which the block models do not see
        levels = {
            count: Level(level.labels, integrated_score(network, level.labels))
            for count, level in levels.items()
        }
    finest = max(levels, key=lambda count: levels[count].score)
    scores = {count: level.score for count, level in levels.items() if count <= most}
    best = max(scores, key=scores.__getitem__)
    rival = max(levels.keys() - {finest}, key=lambda count: levels[count].score, default=finest)
    is_draw = rival != finest and levels[finest].score - levels[rival].score < DRAW
    # If one group wins only a draw, as on the karate club, the communities come from its rival.
    to_merge = levels[rival if is_draw and finest == 1 else finest]
    communities = _communities(network, to_merge.labels, options.seed)
    broad = int(communities.max()) + 1

    messages = []
    if is_draw and (kind == "auto" or finest == 1):
        fewer, more = sorted((finest, rival))
        messages.append(Message(f"{fewer} and {more} groups are about equally probable", False))
    if kind == "coarse":
        if broad > most:
            communities = levels[best].labels
        return CountChoice(communities, scores, True, [*messages, *_on_coarse(broad, finest, most)])
    if finest > most:
        messages.append(Message(f"the score was still rising at {most} groups; raise max_groups"))
    elif best >= search.ceiling - 1:
        messages.append(Message(f"there may be more groups than the {best} that there is room for"))
    if 1 < broad <= best / 2:
        advice = f"--groups coarse (n_groups='coarse') merges them into about {broad} communities"
        messages.append(Message(f"these are all the groups that the data support; {advice}", False))
    # EM has another objective than the pass of merges, so it searches too unless that is very slow.
    is_enough = options.model == model or network.work(best) > VERY_LARGE
    is_final = is_enough and options.stops_early and not levels[best].is_faint
    return CountChoice(levels[best].labels, scores, is_final, messages)


def _communities(network: PreparedNetwork, labels: np.ndarray, seed: int) -> np.ndarray:
    """Whole groups, merged to the highest modularity. Without assortative groups, all merge."""
    adjacency, rng = network.network.adjacency, np.random.default_rng([seed, 5])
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


def _on_coarse(broad: int, finest: int, most: int) -> Iterator[Message]:
    if broad > most:
        yield Message(f"there are about {broad} communities; raise max_groups")
    elif broad > 1:
        if finest > broad:
            yield Message(f"these communities were merged from {finest} finer groups", False)
    elif finest > 1:
        yield Message(
            f"coarse looks for assortative groups, with more links inside than between, and there "
            f"are none; --groups auto (n_groups='auto') finds about {finest} of another pattern"
        )
    else:
        yield Message("coarse found no assortative groups, and no others")
