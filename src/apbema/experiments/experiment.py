"""A user's experiment: several methods on the same networks, each in jobs of its own."""

import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

from apbema import metrics
from apbema.configs import Config
from apbema.experiments import found_labels
from apbema.experiments.calls import Call, filled_in
from apbema.experiments.generation import OwnNetworks
from apbema.experiments.real import stated_count
from apbema.files import PathLike
from apbema.search.models import MODELS
from apbema.sharing import public
from apbema.sweeps.ensemble import Ensemble, Realization
from apbema.sweeps.jobs import Resources, Sweep
from apbema.sweeps.measures import MEASURES

if TYPE_CHECKING:
    from apbema.experiments.method_process import MethodProcess

_ASSUMED_SECONDS_PER_FIT = 10


class Method(NamedTuple):
    name: str
    """Of its curve, and in the column `method`."""
    call: str
    """Such as apbema(w=0), apbema(w={w}) or mine.py:spectral."""
    defaults: Config
    """Options that come from the config, unless the call has its own."""

    def at(self, ensemble: Ensemble, point: Any) -> "Method":
        """With the point's values in the place of the names in braces."""
        values = {name: ensemble.varied(point)[name] for name in ensemble.for_methods}
        return self._replace(call=filled_in(self.call, values))

    @property
    def stream(self) -> str:
        """What its random numbers are drawn for. `paper` draws the starts of the paper's sweeps."""
        if "start" in self.defaults:
            return str((self.defaults | Call.of(self.call).options)["start"])
        return self.call

    @property
    def folder(self) -> str:
        """Of its shards. A checksum keeps apart the calls that differ only in punctuation."""
        plain = re.sub(r"[^a-z0-9]+", "-", public(self.call)).strip("-")[-60:]
        return plain if plain == self.call else f"{plain}-{zlib.crc32(self.call.encode()):08x}"


class Experiment(NamedTuple):
    """A `jobs.Sweep`."""

    ensemble: Ensemble
    methods: list[Method]
    realizations: int
    timeout: float | None = None
    depends: Sequence[str] = ()
    """Files and folders whose change means a refit."""

    @property
    def generator(self) -> OwnNetworks:
        return OwnNetworks(self.ensemble)

    @property
    def first_group(self) -> str:
        return "first_group"

    @property
    def variant_keys(self) -> list[Config]:
        return [{"method": method.name} for method in self.methods]

    @property
    def outcomes(self) -> tuple[str, ...]:
        return *MEASURES, "failed", "failure", "labels"

    @property
    def measures(self) -> tuple[str, ...]:
        return MEASURES

    @property
    def is_slow(self) -> bool:
        return True

    @property
    def first_methods(self) -> list[Method]:
        """As at the first point. At the others only their options can differ."""
        return [method.at(self.ensemble, self.ensemble.grid[0]) for method in self.methods]

    @property
    def kernels(self) -> list[str]:
        calls = [Call.of(method.call) for method in self.first_methods]
        built_in = {call.function for call in calls if call.file is None}
        kernels = {MODELS[name].kernel for name in built_in & MODELS.keys()}
        if "paper" in built_in:
            kernels |= {"two_groups", "any_groups"}
        return sorted(kernels)

    def jobs(self) -> dict[str, Sweep]:
        """A job knows its method by the call, so that a new name for a curve refits nothing."""
        jobs: dict[str, Sweep] = {}
        for method in self.methods:
            unnamed = method._replace(name=public(method.call))
            jobs[f"/{method.folder}"] = self._replace(methods=[unnamed], realizations=0)
        return jobs

    def resources(self, realizations: int) -> Resources:
        fits = realizations * len(self.ensemble.grid)
        seconds = fits * (self.timeout or _ASSUMED_SECONDS_PER_FIT)
        return Resources(minutes=5 + int(seconds) // 60, megabytes=4000)

    def shared_work(self, realizations: int) -> float:
        """A method has one thread, so that its seconds can be compared with another's."""
        return 0

    def fit(
        self, networks: Iterable[Realization], folder: PathLike = ".", *, threads: int = 1
    ) -> Iterator[list[Config]]:
        """The paths of the methods start from `folder`."""
        from apbema.experiments.method_process import MethodProcess

        with ExitStack() as stack:
            processes = [
                MethodProcess(m.call, m.defaults, self.timeout, folder) for m in self.first_methods
            ]
            for process in processes:
                stack.enter_context(closing(process))
            for _, of_one_index in groupby(networks, lambda network: network.number):
                # A method is fitted once to points that differ only in a name that it lacks.
                known: dict[tuple[Any, str], Config] = {}
                for network in of_one_index:
                    methods = [method.at(self.ensemble, network.point) for method in self.methods]
                    keys = [(self.ensemble.first_alike(network.point), m.call) for m in methods]
                    for key, method, process in zip(keys, methods, processes, strict=True):
                        if key not in known:
                            known[key] = self._outcome(network, method, process)
                    yield [dict(known[key]) for key in keys]

    def _outcome(self, network: Realization, method: Method, process: "MethodProcess") -> Config:
        """A method gets the links, and nothing of the planted groups but their number."""
        from apbema.experiments.method_process import FitFailed
        from apbema.experiments.objective import objective_of

        point, index, adjacency, planted, confidence = network
        rng = self.ensemble.random_stream(point, index, method.stream)
        source = (self.ensemble.sources or {}).get(self.ensemble.at(point).get("network", ""), {})
        n_groups = stated_count(source) or int(planted.max()) + 1
        try:
            where = self.ensemble.place(point, index)
            answer = process.fit(method.call, adjacency, n_groups, rng, confidence, where)
        except FitFailed as failure:
            return {"failed": True, "failure": public(str(failure))}
        is_labelled = planted >= 0
        counts = metrics.confusion(planted[is_labelled], answer.labels[is_labelled])
        matched = metrics.matched(planted, answer.labels)
        return {
            "error_rate": float(metrics.error_rate(counts)),
            "nmi": float(metrics.nmi(counts)),
            "groups_found": int(answer.labels.max()) + 1,
            "ami": metrics.ami(counts),
            "ari": metrics.ari(counts),
            "seconds": float(f"{answer.seconds:.4g}"),
            "misplaced_nodes": int((is_labelled & (matched != planted)).sum()),
            "objective": objective_of(adjacency, answer.labels, confidence),
            "failed": False,
            "failure": "",
            "labels": " ".join(map(str, answer.labels.tolist())),
            "starts_at_best": answer.starts,  # for `apbema inspect`; no table has it
        }

    def write_labels(self, cells: Iterable[str], table: PathLike, path: PathLike) -> None:
        found_labels.write_labels(cells, self, table, path)

    def as_json(self) -> Config:
        variants = [
            {"method": m.name, "call": m.call, "defaults": m.defaults} for m in self.methods
        ]
        return {
            "ensemble": self.ensemble.as_json(),
            "fits": {"variants": variants, "timeout": self.timeout, "depends": self.depends},
            "realizations": self.realizations,
            "plot": "experiment",
        }

    @classmethod
    def from_json(cls, stored: Config) -> "Experiment":
        """In version 0.2, a method had only its call."""
        fits = stored["fits"]
        methods = [
            Method(each["method"], each.get("call", each["method"]), each.get("defaults", {}))
            for each in fits["variants"]
        ]
        ensemble = Ensemble.from_json(stored["ensemble"])
        return cls(ensemble, methods, stored["realizations"], fits.get("timeout"))
