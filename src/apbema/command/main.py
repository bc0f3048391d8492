"""The `apbema` command."""

import csv
import io
import logging
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from apbema.command.options import build_parser
from apbema.command.reproduce import reproduce
from apbema.errors import InputError
from apbema.files import draw_to_files_only

# Everything that a command may write into --out.
_OUTPUTS = {
    "fit": (
        "memberships.csv maxima.csv summary.json confusion.csv descriptions.csv network.graphml "
        "densities.csv groups.png groups.pdf roles.png roles.pdf group_scores.png group_scores.pdf"
    ),
    "scan": (
        "branches.csv partitions.csv crossings.csv best.csv changes.csv scan.json scan.png scan.pdf"
    ),
}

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
        if options.command == "inspect":
            _inspect(options)
        else:
            log.setLevel(logging.WARNING if options.quiet else logging.INFO)
            _analyse(options)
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
    from apbema.command.messages import logged_warnings, notice_of_compiling
    from apbema.command.outputs import draw_fit, draw_scan

    analysis, out = Analysis.of(vars(options)), options.out
    network = analysis.load()
    outputs = _prepare_folder(options) if out else {}
    title = Path(options.path).name
    if options.command == "fit":
        with notice_of_compiling():
            result = analysis.fit(network, out)
        _print_table(["node", "group"], zip(result.nodes, result.labels.tolist(), strict=True))
        if out:
            with logged_warnings():
                draw_fit(out, network, result, title, bool(options.labels or options.label_column))
    else:
        with notice_of_compiling():
            scan = analysis.scan(network, out)
        objectives = (
            [f"{w:g}", number, f"{objective:.6f}"]
            for number, branch in enumerate(scan.branches, 1)
            for w, objective in zip(scan.w, branch.objective, strict=True)
        )
        _print_table(["w", "branch", "objective"], objectives)
        if out:
            with logged_warnings():
                draw_scan(out, out, title)
    for path, inode in outputs.items():  # a file that was written anew has another inode
        if inode and path.stat().st_ino == inode:
            log.warning(f"warning: {path} is left from an earlier run")
    if out:
        log.info(f"Wrote the results to {out}.")


def _prepare_folder(options: Namespace) -> dict[Path, int | None]:
    """Fail before the search, not after it. Returns each output, and its inode if it exists."""
    outputs = [options.out / name for name in _OUTPUTS[options.command].split()]
    inputs = [options.path, options.confidence, options.start_from, options.labels]
    for given in filter(None, inputs):
        if Path(given).resolve() in map(Path.resolve, outputs):
            raise InputError(f"--out would overwrite the input {given}; choose another folder")
    try:
        options.out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--out {options.out} cannot be a folder: {error.strerror}") from None
    if not os.access(options.out, os.W_OK):
        raise InputError(f"--out {options.out} is not writable")
    return {path: path.stat().st_ino if path.exists() else None for path in outputs}


def _print_table(header: list[str], rows: Iterable[Iterable[Any]]) -> None:
    _write_utf8()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    try:
        writer.writerow(header)
        writer.writerows(rows)
        sys.stdout.flush()
    except BrokenPipeError:  # as under `| head`; the rest of --out is still wanted
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
