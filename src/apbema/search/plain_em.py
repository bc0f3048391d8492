"""Plain EM from many random starts, which is all that the paper describes."""

from apbema.model.settings import EMSettings, Starts
from apbema.search.maxima import Run, by_partition, commonest_first, runs_of
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.starts import random_starts
from apbema.search.streams import Stream


def plain_em(
    network: PreparedNetwork, n_groups: int, settings: EMSettings, kind: str, count: int, seed: int
) -> list[Run]:
    """The distinct maxima that `count` starts of this `kind` reach, the largest 𝓛 first."""
    runs = runs_of(network.run_em(starts_of(network, n_groups, kind, count, seed), settings))
    return [same[0] for same in commonest_first(by_partition(runs))]


def starts_of(network: PreparedNetwork, n_groups: int, kind: str, count: int, seed: int) -> Starts:
    return random_starts(kind, count, network.n, n_groups, Stream.RANDOM_STARTS.of(seed))
