"""The one place that chooses a model's search: EM, or sampling."""

from apbema.fitting.auto import CountChoice
from apbema.fitting.blocks.sampled_fit import sample
from apbema.fitting.messages import Message, warning
from apbema.search.em_fit import maximise, result_of
from apbema.search.models import SampledModel
from apbema.search.multistart import run_from
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult
from apbema.search.workers import Workers


def fit_model(
    network: PreparedNetwork,
    options: SearchOptions,
    workers: Workers,
    choice: CountChoice | None = None,
) -> tuple[FitResult, list[Message]]:
    """`choice` has the partition that chose the number of groups, if that was left open."""
    if isinstance(options.model, SampledModel):
        proposal, is_final = (choice.labels, choice.is_final) if choice else (None, False)
        return sample(network, options, workers, proposal, is_final), []
    if choice and choice.is_final:
        result = result_of(network, options, [[run_from(network, choice.labels, options)]])
    else:
        result = maximise(network, options, workers, choice.labels if choice else None)
    return result, _on_convergence(network, options, result)


def _on_convergence(
    network: PreparedNetwork, options: SearchOptions, result: FitResult
) -> list[Message]:
    if result.converged:
        return []
    # A caller who has set `max_iter` hears of any shortfall, however small.
    q = network.in_sorted_order(result.memberships)
    if not options.has_own_max_iter and network.has_settled(q, options.em_settings):
        return []
    text = f"the best start had not converged after {options.max_iter} iterations; raise max_iter"
    return [warning(text)]
