"""The result of a model that is fitted by EM."""

from dataclasses import replace

import numpy as np

from apbema import metrics
from apbema.kernels import any_groups
from apbema.model.settings import EMSettings
from apbema.search.maxima import Run, as_maxima, commonest_first, largest_first
from apbema.search.multistart import find_maxima
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult, Maximum
from apbema.search.workers import Workers

# A second maximum is a rival if it falls short by at most this share of the gain over one group.
_RIVAL_GAP = 0.05


def maximise(
    network: PreparedNetwork,
    options: SearchOptions,
    workers: Workers,
    proposal: np.ndarray | None = None,
) -> FitResult:
    """The best maximum that `find_maxima` finds."""
    found = find_maxima(network, options, workers, proposal=proposal)
    result = result_of(network, options, commonest_first(found.runs))
    return replace(result, stopped_early=found.stopped_early)


def result_of(
    network: PreparedNetwork, options: SearchOptions, found: list[list[Run]]
) -> FitResult:
    """`found` has the runs by partition, best first."""
    settings = options.em_settings
    best = found[0][0]
    assert best.memberships is not None
    q = largest_first(best.memberships)
    fitted = any_groups.parameters(network.kernel_form, q, settings)
    maxima, rho = as_maxima(network, found), network.by_direction(fitted.rho)
    return FitResult(
        nodes=network.nodes,
        labels=maxima[0].labels,
        memberships=network.in_given_order(q),
        pi=fitted.pi,
        rho=rho[0],
        rho_in=None if network.direction == "out" else rho[-1],
        objective=best.objective,
        log_likelihood=fitted.log_likelihood,
        converged=best.converged,
        iterations=best.iterations,
        maxima=maxima,
        settings=options.as_arguments(network),
        disagreement=_disagreement(maxima, network, settings),
    )


def _disagreement(maxima: list[Maximum], network: PreparedNetwork, settings: EMSettings) -> float:
    """The share of nodes that a close rival places differently, if one start alone did best."""
    best = maxima[0]
    if best.n_starts > 1 or len(maxima) == 1:
        return 0.0
    one_group = any_groups.parameters(network.kernel_form, np.ones((network.n, 1)), settings)
    if best.objective - maxima[1].objective > _RIVAL_GAP * (best.objective - one_group.objective):
        return 0.0
    return metrics.share_moved(metrics.confusion(best.labels, maxima[1].labels))
