"""What `n_groups="auto"` chooses for each side of a bipartite network."""

from dataclasses import replace
from itertools import product

import numpy as np

from apbema.fitting.auto import CountChoice, choose_count, on_near_tie, still_rising
from apbema.fitting.blocks.merge_pass import Level
from apbema.fitting.evidence_ladder import climb
from apbema.fitting.integrated_likelihood import integrated_score
from apbema.fitting.messages import Message, note
from apbema.fitting.one_side import Side, sides_of
from apbema.fitting.request import Request
from apbema.fitting.two_sides import TwoSides
from apbema.search.budget import VERY_LARGE
from apbema.search.result import FitResult
from apbema.search.workers import Workers

# With more links, a fit for each number of groups takes minutes, and the pass of merges seconds.
_MOST_LINKS_FOR_EM = 50_000

Levels = dict[int, Level]


def fit_each_side(request: Request, workers: Workers) -> tuple[FitResult, list[Message]]:
    """`group_scores` has, for each total, the best sum of the two sides' scores."""
    sides, most = sides_of(request.network), request.max_groups
    rows, columns = levels = _levels(request, sides, workers)

    def score(pair: tuple[int, int]) -> float:
        return rows[pair[0]].score + columns[pair[1]].score

    pairs = sorted(product(rows, columns), key=score)
    allowed = [pair for pair in pairs if sum(pair) <= most]
    counts, scores = allowed[-1], {sum(pair): score(pair) for pair in allowed}
    options = request.options_for(sum(counts))
    choices = [
        CountChoice(own[count].labels, {}, options.stop_early and side.work(count) > VERY_LARGE, [])
        for side, own, count in zip(sides, levels, counts, strict=True)
    ]
    result, messages = TwoSides(request.network, counts, options).fit(workers, choices)
    if pairs[-1] == (1, 1):
        messages.append(note("these are just the rows and the columns: neither side has groups"))
    if counts != pairs[-1]:
        messages.append(still_rising(most))
    for side, own in zip(sides, levels, strict=True):
        messages += on_near_tie(own, f"groups of {side.name}")
    return replace(result, group_scores=dict(sorted(scores.items()))), messages


def _levels(request: Request, sides: list[Side], workers: Workers) -> list[Levels]:
    network, most = request.network, request.max_groups
    is_large = network.network.n_links > _MOST_LINKS_FOR_EM
    if not is_large or network.confidence is not None or most < network.n:
        return [climb(side, request.search, most, workers) for side in sides]
    labels = choose_count(network, request.search, most, workers).labels
    return [_divided_or_not(side, labels[side.members]) for side in sides]


def _divided_or_not(side: Side, labels: np.ndarray) -> Levels:
    partitions = np.zeros_like(labels), np.unique(labels, return_inverse=True)[1]
    return {int(each.max()) + 1: Level(each, integrated_score(side, each)) for each in partitions}
