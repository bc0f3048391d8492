"""What the command says on standard error."""

import logging
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from itertools import groupby, islice

import numpy as np
from numba.core import event

from apbema.fitting.comparison import Comparison
from apbema.fitting.description import MEMBER, SOURCE, TARGET, Mention
from apbema.fitting.group_table import GroupTable
from apbema.fitting.scan import Scan
from apbema.formats.reader import describe
from apbema.network import Network
from apbema.network.confidence import Confidence
from apbema.network.sides import SIDE_NAMES
from apbema.plurals import counted
from apbema.search.branches import Change
from apbema.search.models import MODELS, SampledModel
from apbema.search.result import FitResult

_MOST_CHANGES, _MOST_MOVERS, _MOST_STRETCHES = 5, 15, 11
_MOST_ROWS = 40
_MOST_SCORES = 9
_MOST_NAMED = 3
# With more groups than this, the table of densities gives only each group's densest other group.
_MOST_COLUMNS = 8
_LEADS = {
    TARGET: "Links far more than any other group to",
    SOURCE: "Receives far more than any other group from",
}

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


class _CompilingNotice(event.Listener):
    """Numba sends no such event for a kernel that it finds in its cache."""

    has_spoken = False

    def on_start(self, _: object) -> None:
        if not self.has_spoken:
            self.has_spoken = True
            log.info("Compiling for this machine, which takes some seconds. Later runs skip this.")

    def on_end(self, _: object) -> None:
        pass


def notice_of_compiling() -> AbstractContextManager[object]:
    return event.install_listener("numba:compile", _CompilingNotice())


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
    is_labelled = np.array([node in known for node in network.nodes])
    matched = int(is_labelled.sum())
    if network.is_column is not None and matched == len(known):
        for of_columns, side in enumerate(SIDE_NAMES):
            if (is_labelled == (network.is_column == of_columns)).all():
                show_notes([f"they label the {side}, so the scores are of that side alone"])
                return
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
    for count in sorted({min(scores), *nearest}):
        log.info(f"{count:6}  {scores[count]:.1f}" + ("  <- best" if count == best else ""))


def show_fit(
    result: FitResult, groups: GroupTable, mentions: list[Mention], directed: bool
) -> None:
    if result.modularity is None:
        show_scores(result)
    _show_groups(groups, result.densities, directed)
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
        log.info(
            f"Objective {result.objective:.3f}, log-likelihood {result.log_likelihood:.3f}; "
            f"reached by {_starts_at_best(result)}."
        )
        if result.stopped_early:
            log.info("The search stopped early where most starts agreed; --starts N runs it all.")
        log.info("Its memberships are too sure to be probabilities; a block model gives those.")
        if result.disagreement:
            log.info(f"The next best places {result.disagreement:.1%} of the nodes differently.")
        if not result.converged:
            log.info(f"Some memberships were still changing after {result.iterations} iterations.")


def _starts_at_best(result: FitResult) -> str:
    by_side = [
        f"{reached} of {counted(total, 'start')} for the {side}"
        for side, (reached, total) in result.starts_by_side.items()
    ]
    in_all = f"{result.maxima[0].n_starts} of {counted(result.n_runs, 'start')}"
    return ", and ".join(by_side) or in_all


def show_comparison(comparison: Comparison) -> None:
    (names, found), counts = comparison.groups, comparison.counts
    log.info(
        f"NMI with the known labels: {comparison.nmi:.3f}. AMI, which is 0 for chance: "
        f"{comparison.ami:.3f}. Known groups down, found groups across:"
    )
    rows = [[name, *row] for name, row in zip(names, counts, strict=True)]
    _show_table(["", *found], rows, len(rows))


def show_scan(scan: Scan, degrees: Mapping[Hashable, int]) -> None:
    """What changes the best partition comes first, with the best-connected nodes that move."""
    changes = scan.changes
    crossed = {each.w for each in scan.crossings if each.leading}
    at_crossings = [each for each in changes if each.w in crossed]
    others = [each for each in changes if each.w not in crossed]
    if not changes:
        log.info("The best partition is the same at every w.")
    for change in _largest(at_crossings):
        log.info(
            f"Branch {change.after + 1} overtakes branch {change.before + 1} at "
            f"w = {change.w:.3f}. The best partition changes, and {_who_moves(change, degrees)}."
        )
    for change in _largest(others):
        log.info(f"Near w = {change.w:.3f}, with no crossing, {_who_moves(change, degrees)}.")
    if left_out := len(changes) - len(_largest(at_crossings)) - len(_largest(others)):
        log.info(f"The best partition has {counted(left_out, 'more change')}, none of them larger.")
    for number, branch in enumerate(scan.branches, 1):
        low, high = branch.objective[[0, -1]]
        log.info(f"Branch {number}: objective {low:.3f} at w = 0, {high:.3f} at w = 1.")
    if lower := sum(not each.leading for each in scan.crossings):
        log.info(f"Branches that are not the best have {counted(lower, 'crossing')}.")
    if not scan.crossings:
        log.info("No branches cross.")
    if len(changes) > 1:
        log.info("A maximum on no branch may lead in between; a higher --maxima follows more.")
    if left_out or lower or any(len(each.moved) > _MOST_MOVERS for each in changes):
        log.info("--out lists every crossing, and every node that moves.")
    show_notes(scan.notes)


def show_agreement(scan: Scan, ami: np.ndarray) -> None:
    """A row for each stretch of w in which it stays the same, or for every tenth of the range."""
    scores = [f"{score:z.3f}" for score in ami]
    stretches = [list(same) for _, same in groupby(range(len(scores)), scores.__getitem__)]
    if len(stretches) > _MOST_STRETCHES:
        steps = np.linspace(0, len(scores) - 1, _MOST_STRETCHES).round().astype(int)
        stretches = [[k] for k in sorted({*steps.tolist(), int(ami.argmax())})]
    log.info("AMI of the best partition with the known labels, which is 0 for chance:")
    rows = [
        [" to ".join(f"{scan.w[k]:g}" for k in sorted({each[0], each[-1]})), scores[each[0]]]
        for each in stretches
    ]
    _show_table(["w", "AMI"], rows, len(rows))


def _largest(changes: list[Change]) -> list[Change]:
    """Those that move the most nodes, in the order of w."""
    by_size = sorted(changes, key=lambda each: -len(each.moved))
    return sorted(by_size[:_MOST_CHANGES], key=lambda each: each.w)


def _who_moves(change: Change, degrees: Mapping[Hashable, int]) -> str:
    nodes = sorted(change.moved, key=lambda node: -degrees[node])
    more = f" and {len(nodes) - _MOST_MOVERS:,} more" if len(nodes) > _MOST_MOVERS else ""
    moves = "moves" if len(nodes) == 1 else "move"
    named = ", ".join(map(str, nodes[:_MOST_MOVERS]))
    return f"{counted(len(nodes), 'node')} {moves}: {named}{more}"


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        log.info(f"  note: {note}")


def _show_groups(groups: GroupTable, all_densities: np.ndarray, directed: bool) -> None:
    c, rows = len(groups.sizes), []
    degrees = {"mean degree": groups.mean_degrees}
    if directed:
        degrees = {"mean in-degree": groups.mean_in_degrees, "mean out-degree": groups.mean_degrees}
    log.info(f"Found {counted(c, 'group')}. A density is the share of pairs that are linked.")
    for r, densities in enumerate(all_densities[: min(c, _MOST_ROWS), :c]):
        shown = [f"{density:.3g}" for density in densities]
        if c > _MOST_COLUMNS:
            other = max((s for s in range(c) if s != r), key=densities.__getitem__)
            shown = [shown[r], f"{shown[other]} to group {other}"]
        rows.append([r, groups.sizes[r], *(f"{each[r]:.1f}" for each in degrees.values()), *shown])
    if c > _MOST_COLUMNS:
        headings = ["density within", "highest other"]
    else:
        headings = ["density to 0", *(f"to {s}" for s in range(1, c))]
    _show_table(["group", "nodes", *degrees, *headings], rows, c)


def _show_mentions(mentions: list[Mention]) -> None:
    by_group = groupby(mentions, lambda each: (each.group, each.size))
    for (group, size), own in islice(by_group, _MOST_ROWS):
        few = [each for each in own if each.rank <= _MOST_NAMED]
        members = ", ".join(str(each.node) for each in few if each.role == MEMBER)
        log.info(f"Group {group}, of {counted(size, 'node')}. Best connected: {members}.")
        for role, lead in _LEADS.items():
            shares = [
                f"{t.node} ({_percent(t.share_of_group)} against {_percent(t.share_of_others)})"
                for t in few
                if t.role == role
            ]
            if shares:
                log.info(f"  {lead}: {', '.join(shares)}.")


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
