"""`apbema inspect`: one fit of a sweep, repeated, explained and drawn."""

from argparse import Namespace
from pathlib import Path

from apbema.command.out_folder import OutFolder
from apbema.errors import InputError
from apbema.files import spreadsheet_text, write_rows
from apbema.inspection.explanation import explanation, title
from apbema.inspection.repeat import Repeated, repeat
from apbema.inspection.stored import Stored


def inspect(options: Namespace) -> None:
    stored = Stored.named(options.sweep, options.directory)
    row = stored.row(options.point, dict(map(_condition, options.where)), options.realization)
    out = OutFolder(options.out, "inspect") if options.out else None
    fit = repeat(stored, row)
    print("\n".join(explanation(stored, row, fit)))
    if out:
        with out.replacing() as folder:
            _write(fit, title(stored, row), folder)
        print(f"Wrote links.csv, nodes.csv, fit.png and fit.pdf to {options.out}.")


def _condition(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--where takes KEY=VALUE, such as case=ii, not {text!r}")
    return key.strip(), value.strip()


def _write(fit: Repeated, heading: str, folder: Path) -> None:
    from apbema.plots.mistakes import draw

    network, misplaced = fit.network, set(fit.misplaced.tolist())
    names = list(map(spreadsheet_text, network.nodes))
    links = ([names[i], names[j]] for i, j in zip(*network.links(), strict=True))
    write_rows(folder / "links.csv", ["source", "target"], links)
    nodes = (
        [name, fit.planted[i] if fit.planted[i] >= 0 else "", fit.found[i], i in misplaced, degree]
        for i, (name, degree) in enumerate(zip(names, network.degrees, strict=True))
    )
    write_rows(folder / "nodes.csv", ["node", "planted", "found", "misplaced", "degree"], nodes)
    draw(network, fit.planted, fit.found, heading, [folder / "fit.png", folder / "fit.pdf"])
