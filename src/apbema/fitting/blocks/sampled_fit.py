"""The result of a block model: the mean of its posterior around the best partition."""

import numpy as np

from apbema.fitting.blocks.chains import Sampler
from apbema.model.block_models import log_prior
from apbema.search.maxima import as_maxima, largest_first
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult
from apbema.search.workers import Workers

# The chains have converged if `Average.spread` is less than this.
_MOST_SPREAD = 0.1


def sample(
    network: PreparedNetwork,
    options: SearchOptions,
    workers: Workers,
    proposal: np.ndarray | None = None,
    is_final: bool = False,
) -> FitResult:
    """The partition `proposal` is one more start, or if it `is_final` the only one."""
    sampler = Sampler(network, options, workers)
    given = options.partition if proposal is None else proposal
    if given is not None and (is_final or not options.drawn_starts):
        found = [[sampler.settled(given)]]
    else:
        found = sampler.search(given)
    posterior = sampler.posterior
    average = posterior.average(found[0][0].labels, workers)
    q = largest_first(average.memberships)
    labels = q.argmax(axis=1)
    counts = posterior.chain(labels, options.n_groups).counts
    objective = posterior.log_joint(counts)
    spread = max(average.spread, sampler.disagreement)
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
        maxima=as_maxima(network, found),
        settings=options.as_arguments(network),
        disagreement=spread,
    )
