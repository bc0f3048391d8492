"""The `apbema` command."""

import csv
import io
import logging
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

from apbema.command.options import build_parser
from apbema.command.out_folder import OutFolder
from apbema.command.reproduce import reproduce
from apbema.errors import InputError, naming_a_damaged_cache
from apbema.files import draw_to_files_only
from apbema.search.models import COUNT_WORDS

if TYPE_CHECKING:
    from apbema.command.analysis import Analysis
    from apbema.network import Network

log = logging.getLogger("apbema")


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0, or 2 for input that cannot be used."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    log.handlers, log.propagate = [logging.StreamHandler()], False
    log.setLevel(logging.INFO)
    try:
        if arguments[:1] == ["reproduce"] and arguments[1:] not in (["-h"], ["--help"]):
            return reproduce(arguments[1:])
        options = build_parser().parse_args(arguments)
        with naming_a_damaged_cache():
            (_inspect if options.command == "inspect" else _analyse)(options)
    except (InputError, OSError) as error:
        log.error(f"apbema: error: {error}")
        return 2
    except MemoryError:
        log.error("apbema: error: out of memory; try fewer groups, starts or steps")
        return 1
    return 0


def run() -> None:
    """The installed command. Python's own handler for Ctrl-C would wait for a kernel to return."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    draw_to_files_only()
    sys.exit(main())


def _inspect(options: Namespace) -> None:
    from apbema.command.inspection import inspect

    log.setLevel(logging.WARNING)
    _write_utf8()
    inspect(options)


def _write_utf8() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")


def _analyse(options: Namespace) -> None:
    # Imported here, so that --help does not wait for Numba.
    from apbema.command.analysis import Analysis

    log.setLevel(logging.WARNING if options.quiet else logging.INFO)
    analysis = Analysis.of(vars(options))
    network = analysis.load()
    run = _fit if options.command == "fit" else _scan
    with _out_folder(options) as out:
        run(analysis, network, out)
    if options.out:
        log.info(f"Wrote the results to {options.out}.")


def _out_folder(options: Namespace) -> AbstractContextManager[Path | None]:
    if not options.out:
        return nullcontext()
    skipped = [] if options.labels or options.label_column else ["confusion"]
    skipped += [] if options.groups in COUNT_WORDS else ["group_scores"]
    skipped += ["rho"] if options.groups == "coarse" else []
    inputs = filter(None, [options.path, options.confidence, options.start_from, options.labels])
    return OutFolder(options.out, options.command, skipped, inputs).replacing()


def _fit(analysis: "Analysis", network: "Network", out: Path | None) -> None:
    from apbema.command import messages, outputs

    with messages.notice_of_compiling():
        result = analysis.fit(network, out)
    _print_table(["node", "group"], zip(result.nodes, result.labels.tolist(), strict=True))
    if out:
        with messages.logged_warnings():
            outputs.draw_fit(out, analysis.as_described(network), result, Path(analysis.path).name)


def _scan(analysis: "Analysis", network: "Network", out: Path | None) -> None:
    from apbema.command import messages, outputs

    with messages.notice_of_compiling():
        scan = analysis.scan(network, out)
    objectives = (
        [f"{w:g}", number, f"{objective:.6f}"]
        for number, branch in enumerate(scan.branches, 1)
        for w, objective in zip(scan.w, branch.objective, strict=True)
    )
    _print_table(["w", "branch", "objective"], objectives)
    if out:
        with messages.logged_warnings():
            outputs.draw_scan(out, Path(analysis.path).name)


def _print_table(header: list[str], rows: Iterable[Iterable[Any]]) -> None:
    _write_utf8()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    try:
        writer.writerow(header)
        writer.writerows(rows)
        sys.stdout.flush()
    except BrokenPipeError:  # as under `| head`; the rest of --out is still wanted
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
