"""What the command says on standard error."""

import logging
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import groupby, islice

from apbema.formats.reader import describe
from apbema.network import Network
from apbema.network.confidence import Confidence
from apbema.network.links import counted
from apbema.search.comparison import Comparison
from apbema.search.description import MEMBER, TARGET, Mention
from apbema.search.group_table import GroupTable
from apbema.search.models import MODELS, SampledModel
from apbema.search.result import FitResult
from apbema.search.scan import Scan

_MOST_CROSSINGS = 10
_MOST_ROWS = 40
_MOST_SCORES = 9
_MOST_NAMED = 3
# With more groups than this, the table of densities gives only each group's densest other group.
_MOST_COLUMNS = 8

log = logging.getLogger(__name__)


@contextmanager
def logged_warnings() -> Iterator[list[str]]:
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield messages
    messages.extend(dict.fromkeys(str(warning.message) for warning in caught))
    for message in messages:
        log.warning(f"warning: {message}")


def show_network(path: str, network: Network, warned: list[str]) -> None:
    log.info(f"Read {path}: {describe(network)}.")
    show_notes(note for note in network.notes if not any(note in warning for warning in warned))


def show_confidence(confidence: Confidence, notes: list[str]) -> None:
    pairs = counted(len(confidence.pairs), "pair")
    log.info(f"Read the confidence of {pairs}; all others have {confidence.default:g}.")
    show_notes(notes)


def show_labels(path: str, known: Mapping[str, str], network: Network, notes: list[str]) -> None:
    log.info(f"Read {path}: {counted(len(known), 'label')}.")
    show_notes(notes)
    matched = sum(node in known for node in network.nodes)
    if matched < max(len(known), network.n_nodes):
        log.warning(
            f"warning: {path} labels {matched} of the {network.n_nodes} nodes, and "
            f"{len(known) - matched} that are not in the network; the scores use the former"
        )


def show_scores(result: FitResult) -> None:
    """Those of the counts nearest to the best."""
    scores = result.group_scores
    if not scores:
        return
    best = max(scores, key=scores.__getitem__)
    nearest = sorted(scores, key=lambda count: abs(count - best))[:_MOST_SCORES]
    log.info("groups  log evidence")
    for count in sorted({1, *nearest}):
        log.info(f"{count:6}  {scores[count]:.1f}" + ("  <- best" if count == best else ""))


def show_fit(result: FitResult, groups: GroupTable, mentions: list[Mention]) -> None:
    if result.modularity is None:
        show_scores(result)
    _show_groups(groups)
    _show_mentions(mentions)
    if result.modularity is not None:  # which a note gives
        return
    if isinstance(MODELS[result.settings["model"]], SampledModel):
        unsure = int((result.memberships.max(axis=1) < 0.9).sum())
        log.info(
            f"Log-probability {result.objective:.3f}. In {result.iterations} Gibbs sweeps, "
            f"{counted(unsure, 'node')} spent under 90% of the time in one group."
        )
    else:
        starts = counted(result.n_runs, "start")
        log.info(
            f"Objective {result.objective:.3f}, log-likelihood {result.log_likelihood:.3f}; "
            f"reached by {result.maxima[0].n_starts} of {starts}."
        )
        log.info("Its memberships are too sure to be probabilities; a block model gives those.")
        if result.disagreement:
            log.info(f"The next best places {result.disagreement:.1%} of the nodes differently.")
        if not result.converged:
            log.info(f"Some memberships were still changing after {result.iterations} iterations.")


def show_comparison(comparison: Comparison) -> None:
    (names, found), counts = comparison.groups, comparison.counts
    log.info(
        f"NMI with the known labels: {comparison.nmi:.3f}. AMI, which is 0 for chance: "
        f"{comparison.ami:.3f}. Known groups down, found groups across:"
    )
    rows = [[name, *row] for name, row in zip(names, counts, strict=True)]
    _show_table(["", *found], rows, len(rows))


def show_scan(scan: Scan) -> None:
    for number, branch in enumerate(scan.branches, 1):
        low, high = branch.objective[[0, -1]]
        log.info(f"Branch {number}: objective {low:.3f} at w = 0, {high:.3f} at w = 1.")
    for crossing in scan.crossings[:_MOST_CROSSINGS]:
        log.info(
            f"Branch {crossing.after + 1} overtakes branch {crossing.before + 1} at "
            f"w = {crossing.w:.3f}."
        )
    if len(scan.crossings) > _MOST_CROSSINGS:
        log.info(f"They cross {len(scan.crossings)} times in all; --out lists every crossing.")
    if not scan.crossings:
        log.info("No branches cross.")


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        log.info(f"  note: {note}")


def _show_groups(groups: GroupTable) -> None:
    c, mean_degrees, rows = len(groups.sizes), groups.mean_degrees, []
    log.info(f"Found {counted(c, 'group')}. A density is the share of pairs that are linked.")
    for r, densities in enumerate(groups.first_densities(_MOST_ROWS)):
        shown = [f"{density:.3g}" for density in densities]
        if c > _MOST_COLUMNS:
            other = max((s for s in range(c) if s != r), key=densities.__getitem__)
            shown = [shown[r], f"{shown[other]} to group {other}"]
        rows.append([r, groups.sizes[r], f"{mean_degrees[r]:.1f}", *shown])
    if c > _MOST_COLUMNS:
        headings = ["density within", "highest other"]
    else:
        headings = ["density to 0", *(f"to {s}" for s in range(1, c))]
    _show_table(["group", "nodes", "mean degree", *headings], rows, c)


def _show_mentions(mentions: list[Mention]) -> None:
    by_group = groupby(mentions, lambda each: (each.group, each.size))
    for (group, size), own in islice(by_group, _MOST_ROWS):
        few = [each for each in own if each.rank <= _MOST_NAMED]
        members = ", ".join(str(each.node) for each in few if each.role == MEMBER)
        log.info(f"Group {group}, of {counted(size, 'node')}. Best connected: {members}.")
        if targets := [each for each in few if each.role == TARGET]:
            shares = (
                f"{t.node} ({_percent(t.share_of_group)} against {_percent(t.share_of_others)})"
                for t in targets
            )
            log.info(f"  Links far more than any other group to: {', '.join(shares)}.")


def _percent(share: float) -> str:
    """To two significant digits."""
    return f"{float(f'{100 * share:.2g}'):g}%"


def _show_table(header: Sequence[object], rows: Sequence[Sequence[object]], total: int) -> None:
    lines = [list(map(str, row)) for row in (header, *rows[:_MOST_ROWS])]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        log.info("".join(cell.rjust(width + 2) for cell, width in zip(line, widths, strict=True)))
    if total > _MOST_ROWS:
        log.info(f"  and {total - _MOST_ROWS} more")
