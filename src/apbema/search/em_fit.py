"""The result of a model that is fitted by EM."""

from apbema.fitting.auto import CountChoice
from apbema.fitting.diagnosis import disagreement, has_settled
from apbema.fitting.messages import Message, warning
from apbema.kernels import any_groups
from apbema.search.maxima import as_maxima, commonest_first, largest_first
from apbema.search.multistart import run_from, search
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult
from apbema.search.workers import Workers


def maximise(
    network: PreparedNetwork, options: SearchOptions, workers: Workers, choice: CountChoice | None
) -> tuple[FitResult, list[Message]]:
    if choice and choice.is_final:
        found = [[run_from(network, choice.labels, options)]]
    else:
        proposal = choice.labels if choice else None
        found = commonest_first(search(network, options, workers, proposal=proposal))
    settings = options.em_settings
    best = found[0][0]
    assert best.memberships is not None
    q = largest_first(best.memberships)
    fitted = any_groups.parameters(network.kernel_form, q, settings)
    maxima, rho = as_maxima(network, found), network.by_direction(fitted.rho)
    result = FitResult(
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
        disagreement=disagreement(maxima, network, settings),
    )
    # A caller who has set `max_iter` hears of any shortfall, however small.
    if best.converged or (not options.has_own_max_iter and has_settled(network, q, settings)):
        return result, []
    text = f"the best start had not converged after {options.max_iter} iterations; raise max_iter"
    return result, [warning(text)]
