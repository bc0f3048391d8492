"""The maxima from which a scan of a user's network sets out."""

from dataclasses import replace

from apbema import metrics
from apbema.search.maxima import Run, by_partition
from apbema.search.multistart import find_maxima, run_from
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.scan import ScanPlan
from apbema.search.workers import Workers


def distinct_maxima(
    network: PreparedNetwork, options: SearchOptions, plan: ScanPlan, workers: Workers
) -> list[Run]:
    """Most of the next best are the best but for a node or two, and would only cross it."""
    count = plan.n_maxima
    found = [same[0] for same in find_maxima(network, options, workers, count).runs]
    if options.refine and count > 1:
        # Moves carry a start off any maximum of EM that is one node away from a better one.
        plain = find_maxima(network, replace(options, refine=False), workers, count).runs
        found = [same[0] for same in by_partition(found + [same[0] for same in plain])]
    taken: list[Run] = []

    def is_new(run: Run) -> bool:
        moved = (metrics.share_moved(metrics.confusion(each.labels, run.labels)) for each in taken)
        return all(share > 0 and share >= plan.min_difference for share in moved)

    for run in filter(is_new, found):
        has_ended = run.converged or run.iterations >= options.max_iter
        is_finished = has_ended and run.memberships is not None
        finished = run if is_finished else run_from(network, run.labels, options)
        taken += [finished] if is_new(finished) else []
        if len(taken) == count:
            break
    return taken
