"""`repeats`: the same fit under several seeds, and how far the results agree."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from apbema import metrics
from apbema.fitting.messages import Message, note
from apbema.fitting.request import Request
from apbema.plurals import counted
from apbema.search.result import FIRM, FitResult
from apbema.search.streams import Stream
from apbema.search.workers import Workers

Fitted = tuple[FitResult, list[Message]]
_MOST_NAMED = 20


def best_of_repeats(
    fit_once: Callable[[Request, Workers], Fitted], request: Request, repeats: int, workers: Workers
) -> Fitted:
    """The first fit has the seed itself, so it is the one that a plain fit gives."""
    if repeats == 1:
        return fit_once(request, workers)
    seed = request.search.seed
    seeds = [seed, *Stream.REPEATS.of(seed).integers(2**32, size=repeats - 1).tolist()]
    partitions, best_by_count = [], dict[int, Fitted]()
    requests = map(request.with_seed, seeds)
    for fitted in workers.map(lambda one: fit_once(one, Workers(1)), requests, repeats, "repeats"):
        result = fitted[0]
        partitions.append(result.labels)
        rival = best_by_count.get(result.n_groups)
        if rival is None or result.objective > rival[0].objective:
            best_by_count[result.n_groups] = fitted
    counts = Counter(int(labels.max()) + 1 for labels in partitions)
    best, messages = max(best_by_count.values(), key=lambda each: _merit(each[0], counts))

    agrees = [metrics.aligned(best.labels, labels) == best.labels for labels in partitions]
    best = replace(best, stability=np.mean(agrees, axis=0), settings=best.settings | {"seed": seed})
    return best, [*messages, *_on_agreement(best, partitions, counts)]


def _merit(result: FitResult, counts: Counter[int]) -> tuple[bool, float]:
    """Among fits with different numbers of groups, where 𝓛 would always favour the most.

    Whether there are any groups at all goes by majority, since faint ones score below one group.
    """
    most_have_one = 2 * counts[1] > counts.total()
    score = result.group_scores.get(result.n_groups, result.objective)
    return (result.n_groups == 1) == most_have_one, score


def _on_agreement(
    best: FitResult, partitions: list[np.ndarray], counts: Counter[int]
) -> Iterator[Message]:
    assert best.stability is not None
    often = (
        f"{counted(count, 'group')} in {counted(times, 'fit')}"
        for count, times in counts.most_common()
    )
    others = [labels for labels in partitions if labels is not best.labels]
    agreement = np.mean([metrics.ami(metrics.confusion(best.labels, each)) for each in others])
    yield note(
        f"this is the best of {len(partitions)} fits, which found {', '.join(often)}; the others "
        f"agree with it to an AMI of {agreement:.2f} on average"
    )
    sizes = np.bincount(best.labels)
    by_group = np.bincount(best.labels, best.stability) / np.maximum(sizes, 1)
    firm, loose = (
        np.flatnonzero((sizes > 0) & ((by_group >= FIRM) == is_firm)) for is_firm in (True, False)
    )
    groups = "all groups are firm"
    if len(loose):
        groups = f"firm groups: {_listed(firm) or 'none'}; groups that are not: {_listed(loose)}"
    yield note(
        f"{int((best.stability >= FIRM).sum()):,} of {len(best.labels):,} nodes keep their group "
        f"in at least {FIRM:.0%} of the fits; {groups}"
    )


def _listed(groups: np.ndarray) -> str:
    more = f" and {len(groups) - _MOST_NAMED} more" if len(groups) > _MOST_NAMED else ""
    return ", ".join(map(str, groups[:_MOST_NAMED])) + more
