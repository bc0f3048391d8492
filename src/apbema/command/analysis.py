"""A user's network from file to result, for both the command and the `networks:` rules."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from apbema.command import messages, outputs
from apbema.command.fit_tables import write_descriptions
from apbema.command.graphml import MOST_ELEMENTS, write_graphml
from apbema.errors import InputError, ReadWarning
from apbema.fitting.comparison import Comparison, compare
from apbema.fitting.description import describe_groups
from apbema.fitting.fit import fit
from apbema.fitting.group_table import GroupTable
from apbema.fitting.scan import Scan, scan_heterogeneity
from apbema.fitting.two_sides import counts_by_side, side_counts
from apbema.formats.confidence_file import read_confidence
from apbema.formats.known_groups import labels_in_network, read_labels
from apbema.formats.reader import READING_OPTIONS, read_network
from apbema.network import Network
from apbema.network.confidence import Confidence
from apbema.search.models import APBEMA, COUNT_WORDS
from apbema.search.options import DEFAULT_DIFFERENCE, DEFAULT_START, DEFAULT_STEP, DEFAULT_TOL
from apbema.search.result import FitResult

_NODES_DESCRIBED = 10


@dataclass(frozen=True)
class Analysis:
    """The command's options, which are also the keys of an entry under `networks:`."""

    path: str
    groups: Any = None
    seed: int = 0
    directed: bool | None = None
    format: str | None = None
    encoding: str | None = None
    header: bool | None = None
    columns: Any = None
    sheet: str | None = None
    keep_zeros: bool | None = None
    labels: str | None = None
    confidence: str | None = None
    default_confidence: float = 1.0
    weighted_e_step: bool = True
    model: str = APBEMA.name
    w: float = 1.0
    starts: int | None = None
    start: str = DEFAULT_START
    refine: bool = True
    tol: float = DEFAULT_TOL
    max_iter: int | None = None
    max_groups: int | None = None
    step: float = DEFAULT_STEP
    maxima: int = 1
    threads: int | None = None
    weights: str | None = None
    min_weight: float | None = None
    weight_column: str | None = None
    two_mode: bool | None = None
    label_column: str | None = None
    max_weight: float | None = None
    decimal: str | None = None
    start_from: str | None = None
    repeats: int = 1
    direction: str | None = None
    missing: str | None = None
    min_difference: float = DEFAULT_DIFFERENCE
    na_values: Any = None
    drop_columns: Any = None
    yes: Any = None
    case: str | None = None

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Analysis":
        """From those of the options that are set, and are fields."""
        names = [field.name for field in fields(cls)]
        return cls(**{name: options[name] for name in names if options.get(name) is not None})

    def read(self) -> Network:
        """Nodes come sorted by name, so that no output depends on the order of the file."""
        options = self._pick(*READING_OPTIONS)
        network = read_network(Path(self.path).expanduser(), **options).sorted_by_name()
        return network.with_sides() if side_counts(self.groups) else network

    def load(self) -> Network:
        """Read the network, and say what was read."""
        with messages.logged_warnings() as warned:
            network = self.read()
        messages.show_network(self.path, network, warned)
        if not network.n_links:
            raise InputError(f"{self.path}: it has no links, so there is nothing to group by")
        return network

    def fit(self, network: Network, out: Path | None = None) -> FitResult:
        known = self._known_groups(network)
        options = self._pick("model", "w", "max_groups", "repeats") | self._search(network)
        with messages.logged_warnings() as warned:
            result = fit(network, self.groups, **options)
            head, network = self._about(network), network.with_unknown(options["confidence"])
            groups = GroupTable.of(network, result.labels)
            mentions = describe_groups(network, result.labels, _NODES_DESCRIBED)
            messages.show_fit(result, groups, mentions, network.directed)
            messages.show_notes(outputs.notes_of_the_fit(result, network))
        comparison = _compared(known, result) if known else None
        if comparison:
            messages.show_comparison(comparison)
        if out:
            outputs.write_fit(out, network, result, groups, comparison, head, warned)
            write_descriptions(mentions, out / "descriptions.csv")
            if network.n_nodes + network.n_links <= MOST_ELEMENTS:
                write_graphml(network, result, known, out / "network.graphml")
            else:
                limit = f"{MOST_ELEMENTS:,} nodes and links"
                messages.show_notes([f"network.graphml was skipped, being past {limit}"])
        return result

    def scan(self, network: Network, out: Path | None = None) -> Scan:
        known = self._known_groups(network)
        options, count = self._search(network), self.groups
        with messages.logged_warnings() as warned:
            if count in COUNT_WORDS:
                given = options if count == "auto" else self._pick("seed", "threads")
                chosen = fit(network, count, max_groups=self.max_groups, **given)
                messages.show_scores(chosen)
                count = counts_by_side(network.is_column, chosen.labels) or chosen.n_groups
            options |= self._pick("step", "min_difference")
            scan = scan_heterogeneity(network, count, n_maxima=self.maxima, **options)
            messages.show_scan(scan, dict(zip(network.nodes, network.degrees, strict=True)))
        # `show_labels` has said if some nodes have no label.
        with warnings.catch_warnings(action="ignore", category=ReadWarning):
            ami = scan.ami(known) if known else None
        if ami is not None:
            messages.show_agreement(scan, ami)
        if out:
            outputs.write_branches(out, scan, ami, self._about(network), warned)
        return scan

    def as_described(self, network: Network) -> Network:
        """For the pictures, which must show what the tables count."""
        return network.with_unknown(self._confidence(network, []))

    def _pick(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names}

    def _about(self, network: Network) -> dict[str, Any]:
        others = "label_column", "default_confidence", *READING_OPTIONS
        return outputs.about(self._pick(*outputs.INPUT_FILES, *others), network)

    def _confidence(self, network: Network, notes: list[str]) -> Confidence | None:
        if not self.confidence:
            return None
        path = Path(self.confidence).expanduser()
        return read_confidence(
            path, network, self.default_confidence, self.encoding, notes, self.case
        )

    def _search(self, network: Network) -> dict[str, Any]:
        notes: list[str] = []
        if confidence := self._confidence(network, notes):
            messages.show_confidence(confidence, notes)
        elif self.default_confidence != 1:
            raise InputError("a default confidence needs a file of confidence weights beside it")
        same = self._pick("seed", "start", "refine", "tol", "max_iter", "weighted_e_step")
        same |= self._pick("threads", "weights", "min_weight", "max_weight", "direction", "missing")
        same["two_mode"] = bool(self.two_mode)
        if self.start_from:
            same["start"] = self._start_labels(network, self.start_from)
        return {**same, "n_starts": self.starts, "confidence": confidence, "progress": True}

    def _start_labels(self, network: Network, path: str) -> dict[str, str]:
        if self.start != DEFAULT_START:
            raise InputError("give a kind of start or a file to start from, but not both")
        try:
            with messages.logged_warnings():
                labels = read_labels(
                    Path(path).expanduser(), network, self.encoding, case=self.case
                )
        except InputError as error:
            cause = re.sub(
                r"(?s)([.;?] [^.;?]*|\n[^\n]*)--label-column.*", "", str(error)
            )  # it serves --labels
            raise InputError(
                f"the start must be a table of nodes and groups, with no other column: {cause}"
            ) from None
        if missing := [node for node in network.nodes if node not in labels]:
            raise InputError(
                f"{path}: a start needs a group for every node, but {missing[0]!r} has none"
            )
        return labels

    def _known_groups(self, network: Network) -> dict[str, str]:
        if not self.labels:
            attribute = self.label_column
            with messages.logged_warnings():
                return labels_in_network(network, str(attribute), self.case) if attribute else {}
        path, notes = Path(self.labels).expanduser(), list[str]()
        with messages.logged_warnings():
            known = read_labels(path, network, self.encoding, notes, self.label_column, self.case)
        messages.show_labels(self.labels, known, network, notes)
        return known


def _compared(known: Mapping[str, str], result: FitResult) -> Comparison:
    """Over the labelled nodes. `show_labels` has said if there are others."""
    found = dict(zip(result.nodes, result.labels.tolist(), strict=True))
    labelled = [node for node in known if node in found]
    return compare(*({node: each[node] for node in labelled} for each in (known, found)))
