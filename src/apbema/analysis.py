"""A user's network from file to results, for both the command and the `networks:` rules."""

import logging
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from apbema import __version__, metrics
from apbema.confidence import Confidence
from apbema.errors import InputError, SearchWarning
from apbema.files import write_json
from apbema.formats import results, side_files
from apbema.formats.reader import describe, read_network
from apbema.formats.reading import counted
from apbema.network import Network
from apbema.search.fitting import fit
from apbema.search.plan import DEFAULT_MAX_GROUPS, DEFAULT_START, DEFAULT_STEP, DEFAULT_TOL
from apbema.search.result import FitResult
from apbema.search.scan import Scan, scan_heterogeneity

_READING_OPTIONS = "directed", "format", "encoding", "header", "columns", "sheet"
_MOST_CROSSINGS_SHOWN = 10
_MOST_LABELS_SHOWN = 40

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Analysis:
    """The command's options, which are also the keys of an entry under `networks:`."""

    path: str
    groups: Any = 2
    seed: int = 0
    directed: bool | None = None
    format: str | None = None
    encoding: str | None = None
    header: bool | None = None
    columns: Any = None
    sheet: str | None = None
    labels: str | None = None
    confidence: str | None = None
    default_confidence: float = 1.0
    weighted_e_step: bool = True
    model: str = "apbema"
    w: float = 1.0
    starts: int | None = None
    start: str = DEFAULT_START
    refine: bool = True
    tol: float = DEFAULT_TOL
    max_iter: int | None = None
    max_groups: int = DEFAULT_MAX_GROUPS
    step: float = DEFAULT_STEP
    maxima: int = 1

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Analysis":
        """From those of the options that are set, and are fields."""
        names = [field.name for field in fields(cls)]
        return cls(**{name: options[name] for name in names if options.get(name) is not None})

    def load(self) -> Network:
        """Nodes come sorted by name, so that no output depends on the order of the file."""
        network = read_network(Path(self.path).expanduser(), **self._pick(*_READING_OPTIONS))
        log.info(f"Read {self.path}: {describe(network)}.")
        for note in network.notes:
            log.info(f"  note: {note}")
        if not network.n_links:
            raise InputError(f"{self.path}: it has no links, so there is nothing to group by")
        return network.sorted_by_name()

    def fit(self, network: Network, out: Path | None = None) -> FitResult:
        known = self._known_groups(network)
        options = self._pick("model", "w", "max_groups") | self._search(network)
        with _logged_warnings() as cautions:
            result = fit(network, self.groups, **options)
            _log_fit(result)
        outcome: dict[str, Any] = {
            "n_groups": result.n_groups,
            "group_sizes": np.bincount(result.labels, minlength=result.n_groups).tolist(),
            "objective": result.objective,
            "log_likelihood": result.log_likelihood,
            "converged": result.converged,
            "iterations": result.iterations,
            "distinct_maxima": len(result.maxima),
            "starts_at_best": result.maxima[0].n_starts,
            "group_scores": result.group_scores,
        }
        if known:
            names, counts = results.compare(result, known)
            outcome |= {"nmi": float(metrics.nmi(counts)), "labelled_nodes": int(counts.sum())}
            _log_comparison(names, counts, outcome["nmi"])
        if out:
            results.write_memberships(result, out / "memberships.csv")
            results.write_maxima(result, out / "maxima.csv")
            if known:
                results.write_confusion(names, counts, out / "confusion.csv")
            write_json(
                out / "summary.json", self._summary(network, result.settings, outcome, cautions)
            )
        return result

    def scan(self, network: Network, out: Path | None = None) -> Scan:
        options, count = self._search(network), self.groups
        with _logged_warnings() as cautions:
            if count == "auto":
                chosen = fit(network, "auto", max_groups=self.max_groups, **options)
                _log_scores(chosen)
                count = chosen.n_groups
            scan = scan_heterogeneity(
                network, count, step=self.step, n_maxima=self.maxima, **options
            )
            _log_scan(scan)
        if out:
            results.write_scan(scan, *scan_tables(out))
            outcome = {"branches": len(scan.branches), "crossings": results.crossing_records(scan)}
            write_json(out / "scan.json", self._summary(network, scan.settings, outcome, cautions))
        return scan

    def _pick(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names}

    def _search(self, network: Network) -> dict[str, Any]:
        confidence: Confidence | None = None
        if self.confidence:
            path = Path(self.confidence).expanduser()
            confidence = side_files.read_confidence(
                path, network, self.default_confidence, self.encoding
            )
            pairs = counted(len(confidence.pairs), "pair")
            log.info(
                f"Read the confidence of {pairs}; all others have {self.default_confidence:g}."
            )
        elif self.default_confidence != 1:
            raise InputError("a default confidence needs a file of confidence weights beside it")
        same = self._pick("seed", "start", "refine", "tol", "max_iter", "weighted_e_step")
        return {**same, "n_starts": self.starts, "confidence": confidence, "progress": True}

    def _known_groups(self, network: Network) -> dict[str, str]:
        if not self.labels:
            return {}
        known = side_files.read_labels(Path(self.labels).expanduser(), network, self.encoding)
        matched = sum(node in known for node in network.nodes)
        if matched < max(len(known), network.n_nodes):
            log.warning(
                f"warning: {self.labels} labels {matched} of the {network.n_nodes} nodes, and "
                f"{len(known) - matched} that are not in the network; NMI uses the former"
            )
        return known

    def _summary(
        self, network: Network, settings: Any, outcome: dict[str, Any], cautions: list[str]
    ) -> dict[str, Any]:
        files = "path", "labels", "confidence", "default_confidence"
        return {
            "format_version": 1,
            "apbema": __version__,
            "input": self._pick(*files, *_READING_OPTIONS),
            "network": {
                "nodes": network.n_nodes,
                "links": network.n_links,
                "directed": network.directed,
                "self_loops": network.n_self_loops,
                "notes": network.notes,
            },
            "settings": settings,
            **outcome,
            "warnings": cautions,
        }


def scan_tables(folder: Path) -> list[Path]:
    return [folder / name for name in ("branches.csv", "partitions.csv", "crossings.csv")]


@contextmanager
def _logged_warnings() -> Iterator[list[str]]:
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SearchWarning)
        yield messages
    messages.extend(str(warning.message) for warning in caught)
    for message in messages:
        log.warning(f"warning: {message}")


def _log_scores(result: FitResult) -> None:
    if result.group_scores:
        log.info("groups  log integrated likelihood")
    for count, score in result.group_scores.items():
        log.info(f"{count:6}  {score:.1f}{'  <- chosen' * (count == result.n_groups)}")


def _log_fit(result: FitResult) -> None:
    _log_scores(result)
    sizes = np.bincount(result.labels, minlength=result.n_groups)
    starts = counted(result.settings["n_starts"], "start")
    log.info(f"Found {counted(result.n_groups, 'group')}, of {', '.join(map(str, sizes))} nodes.")
    log.info(
        f"Objective {result.objective:.3f}, log-likelihood {result.log_likelihood:.3f}; "
        f"reached by {result.maxima[0].n_starts} of {starts}."
    )


def _log_comparison(names: list[str], counts: np.ndarray, nmi: float) -> None:
    log.info(f"NMI with the known labels: {nmi:.3f}. Known groups down, found groups across:")
    width, cell = max(map(len, names)), len(str(max(counts.max(), counts.shape[1]))) + 2
    for name, row in [("", range(counts.shape[1])), *zip(names, counts, strict=True)][
        : _MOST_LABELS_SHOWN + 1
    ]:
        log.info(f"  {name:{width}}" + "".join(f"{count:{cell}}" for count in row))
    if len(names) > _MOST_LABELS_SHOWN:
        log.info(f"  and {len(names) - _MOST_LABELS_SHOWN} more")


def _log_scan(scan: Scan) -> None:
    for number, branch in enumerate(scan.branches, 1):
        low, high = branch.objective[[0, -1]]
        log.info(f"Branch {number}: objective {low:.3f} at w = 0, {high:.3f} at w = 1.")
    for crossing in scan.crossings[:_MOST_CROSSINGS_SHOWN]:
        log.info(
            f"Branch {crossing.after + 1} overtakes branch {crossing.before + 1} at "
            f"w = {crossing.w:.3f}."
        )
    if len(scan.crossings) > _MOST_CROSSINGS_SHOWN:
        log.info(f"They cross {len(scan.crossings)} times in all; --out lists every crossing.")
    if not scan.crossings:
        log.info("No branches cross.")
