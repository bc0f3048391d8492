"""One row of a sweep's table, fitted again, with all that the row leaves out."""

from typing import NamedTuple

import numpy as np

from apbema import metrics
from apbema.configs import Config
from apbema.errors import InputError
from apbema.experiments.calls import Call
from apbema.experiments.experiment import Experiment, Method
from apbema.inputs.convert import as_network
from apbema.inspection.inside import Inside
from apbema.inspection.stored import Row, Stored
from apbema.kernels import any_groups
from apbema.kernels.two_groups import in_float64
from apbema.model import em
from apbema.model.settings import EMSettings
from apbema.network import Network
from apbema.network.confidence import EntryWeights
from apbema.network.network import network_of
from apbema.replication.fits import as_fitted, climber_of, pattern_of, score
from apbema.replication.paper_sweep import PaperSweep
from apbema.search.best_start import confidence
from apbema.search.maxima import Run, runs_of
from apbema.search.models import APBEMA, MODELS, EMModel
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.starts import from_partitions
from apbema.sweeps.ensemble import Realization
from apbema.sweeps.shards import cells


class Repeated(NamedTuple):
    network: Network
    planted: np.ndarray
    found: np.ndarray
    """Numbered as the planted groups that they are matched to."""
    outcome: Config
    """As in a row, with `objective` and, if all nodes have a group, `planted_objective`."""
    starts: tuple[int, int] | None
    maximises_objective: bool
    """Whether 𝓛 is what the method looks for."""
    from_planted: Run | None
    """Where the fit's own EM ends if it starts at the planted partition. No fit sees this."""
    inside: Inside

    @property
    def misplaced(self) -> np.ndarray:
        return np.flatnonzero((self.planted >= 0) & (self.found != self.planted))


def repeat(stored: Stored, row: Row) -> Repeated:
    sweep, index = stored.sweep, int(row["realization"])
    texts = [{key: str(value) for key, value in cell.items()} for cell in cells(sweep)]
    number = next(k for k, text in enumerate(texts) if text.items() <= row.items())
    point_number, variant = divmod(number, len(sweep.variant_keys))
    point = sweep.ensemble.grid[point_number]
    file = stored.network_file(point, index)
    network = file.realization(point, index)
    if isinstance(sweep, PaperSweep):
        return _of_the_paper(sweep, variant, network)
    if row["failed"] == "True":
        where = sweep.ensemble.place(point, index)
        raise InputError(
            f"{row['method']} failed at {where}, so it has no groups: {row['failure']}"
        )
    repeated = _of_an_experiment(sweep, variant, network, stored)
    if (names := file.names(point, index)) is None:
        return repeated
    unnamed = repeated.network
    named = Network.from_links(names.tolist(), *unnamed.links(), directed=unnamed.directed)
    return repeated._replace(network=named)


def _of_the_paper(sweep: PaperSweep, variant: int, network: Realization) -> Repeated:
    protocol, planted = sweep.fits.protocols[variant], network.planted.astype(int)
    winner = sweep.winners(network, [protocol], count_starts=True)[protocol]
    [outcome] = score(network.adjacency[None] * 1.0, planted[None], [winner], protocol)
    A = as_fitted(network.adjacency, protocol.network) * 1.0
    omega = confidence(A, planted == 0, pattern_of(protocol), protocol.counts_diagonal)
    start, settings = from_partitions(planted[None], 2), protocol.em_settings
    [from_planted] = runs_of(em.climb(A, start, settings, 1.0 if omega is None else omega))
    found, climb = metrics.matched(planted, winner.labels), [winner.memberships]
    if winner.start:  # by the kernel that found it, so that the climb ends at this very fit
        climber = climber_of(network, protocol)
        steps = (settings._replace(max_iter=k) for k in range(winner.iterations + 1))
        climb = [climber.climb(winner.start, k, pattern_of(protocol)).memberships[0] for k in steps]
        if winner.restarts and not winner.start.are_rho:
            outcome["walks"] = winner.restarts
    inside = Inside.of_climb(A, list(in_float64(np.array(climb))), found, settings, omega)
    return Repeated(
        as_network(A, "ignore"),
        planted,
        found,
        outcome,
        winner.starts,
        maximises_objective=protocol.is_em,
        from_planted=from_planted,
        inside=inside if winner.start else inside._replace(trace=()),
    )


def _of_an_experiment(
    sweep: Experiment, variant: int, network: Realization, stored: Stored
) -> Repeated:
    method = sweep.methods[variant].at(sweep.ensemble, network.point)
    [[outcome]] = sweep._replace(methods=[method]).fit([network], stored.folder)
    if outcome["failed"]:
        raise InputError(f"{method.name} has failed this time: {outcome['failure']}")
    found = metrics.matched(network.planted, np.array(outcome["labels"].split(), int))
    prepared, settings = _as_the_method_sees_it(method, network), _em_settings(method)
    for column, labels in ("objective", found), ("planted_objective", network.planted):
        if labels.min() >= 0:
            q = prepared.in_sorted_order(np.eye(labels.max() + 1)[labels])
            fitted = any_groups.parameters(prepared.kernel_form, q, settings or EMSettings())
            outcome[column] = fitted.objective
    from_planted = None
    if settings and network.planted.min() >= 0:
        start = from_partitions(network.planted[None], network.planted.max() + 1)
        [from_planted] = runs_of(prepared.run_em(start, settings))
    return Repeated(
        as_network(network.adjacency, "ignore"),
        network.planted,
        found,
        outcome,
        outcome["starts_at_best"],
        maximises_objective=settings is not None,
        from_planted=from_planted,
        inside=_inside_a_partition(prepared, found, settings or EMSettings()),
    )


def _inside_a_partition(
    network: PreparedNetwork, found: np.ndarray, settings: EMSettings
) -> Inside:
    """An experiment's method returns bare groups, and tells nothing of its climb."""
    q = np.eye(found.max() + 1)[found]
    fitted = any_groups.parameters(network.kernel_form, q, settings)
    rho, *rho_in = network.by_direction(fitted.rho)
    confidence = network.confidence and network.confidence.by_position()
    return Inside(q, fitted.pi, rho, rho_in[0] if rho_in else None, (), confidence)


def _as_the_method_sees_it(method: Method, network: Realization) -> PreparedNetwork:
    _, function, options = Call.of(method.call)
    links, confidence = network_of(network.adjacency), options.get("confidence", network.confidence)
    is_fit = _em_settings(method) and function in MODELS and links.directed
    direction = options.get("direction", "both") if is_fit else "out"
    return PreparedNetwork(links, confidence and EntryWeights(*confidence), direction)


def _em_settings(method: Method) -> EMSettings | None:
    """None for a method that has an objective of its own."""
    file, function, options = Call.of(method.call)
    model = APBEMA if function == "paper" else MODELS.get(function)
    if file or not isinstance(model, EMModel) or "n_groups" in options:
        return None
    weighted_e_step = options.get("weighted_e_step", function != "paper")
    return model.equations(float(options.get("w", 1)))._replace(weighted_e_step=weighted_e_step)
