"""What `n_groups="auto"` chooses."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from apbema.fitting.blocks.merge_pass import CountSearch, Level
from apbema.fitting.evidence_ladder import climb
from apbema.fitting.messages import Message, note, warning
from apbema.fitting.significance import NEAR_TIE
from apbema.search.budget import VERY_LARGE
from apbema.search.options import SearchRequest
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.workers import Workers

# From this many groups on, a note mentions `coarse`.
_MANY_GROUPS = 10


class CountChoice(NamedTuple):
    labels: np.ndarray
    """A partition with the chosen number of groups, from which a fit can start."""
    scores: dict[int, float]
    is_final: bool
    """Whether a search from other starts would be wasted."""
    messages: list[Message]

    @property
    def n_groups(self) -> int:
        return int(self.labels.max()) + 1


def choose_count(
    network: PreparedNetwork, request: SearchRequest, most: int, workers: Workers
) -> CountChoice:
    model = request.model.block_model(request.w)
    search = CountSearch(network, model, request.seed, most, workers)
    # The block models cannot leave out unknown pairs. One count past `most` shows a rise.
    by_em = network.confidence is not None
    levels = climb(network, request, most + 1, workers) if by_em else search.run()
    scores = {count: level.score for count, level in levels.items() if count <= most}
    allowed = max(scores, key=scores.__getitem__)

    options = request.options_for(network, allowed)
    # EM has another objective than the pass of merges, so it searches too unless that is very slow.
    is_enough = options.model is model or network.work(allowed) > VERY_LARGE
    is_final = is_enough and options.stop_early and not levels[allowed].is_faint
    messages = list(_messages(levels, allowed, most, search))
    if options.model is not model and allowed > 1 and not by_em:
        messages += _on_direction(network)
    return CountChoice(levels[allowed].labels, scores, is_final, messages)


def _on_direction(network: PreparedNetwork) -> Iterator[Message]:
    """The block model behind the pass of merges sees both directions, whatever EM sees."""
    if network.network.directed and network.direction != "both":
        links = "outgoing" if network.direction == "out" else "incoming"
        yield note(
            "auto counts the groups by their links in both directions, but the fit sees only the "
            f"{links} ones, and may split a group at random; use --direction both "
            "(direction='both')"
        )


def on_near_tie(levels: dict[int, Level], groups: str) -> Iterator[Message]:
    best, *others = sorted(levels, key=lambda count: -levels[count].score)
    if others and levels[best].score - levels[others[0]].score < NEAR_TIE:
        low, high = sorted([best, others[0]])
        yield note(f"{low} and {high} {groups} are about equally probable")


def still_rising(most: int) -> Message:
    return warning(f"the score was still rising at {most} groups; raise max_groups")


def _messages(
    levels: dict[int, Level], allowed: int, most: int, search: CountSearch
) -> Iterator[Message]:
    best = max(levels, key=lambda count: levels[count].score)
    yield from on_near_tie(levels, "groups")
    if best > most:
        yield still_rising(most)
    elif search.was_cut_short:
        yield warning(
            f"there may be more than {best} groups, but the search was cut short: memory limits "
            f"it to {search.ceiling}"
        )
    if allowed >= _MANY_GROUPS:
        yield note(
            "these are all the groups that the data support; for communities, which are often "
            "fewer, use --groups coarse (n_groups='coarse')"
        )
