"""The table of a file that goes with a network, such as its known groups."""

from collections.abc import Callable, Iterator, Sequence

from apbema.errors import InputError
from apbema.files import PathLike, from_spreadsheet_text
from apbema.formats.delimited import delimited_table
from apbema.formats.opening import decode, open_source
from apbema.formats.workbook import workbook_table
from apbema.inputs.input_options import InputOptions
from apbema.inputs.tables.cells import Table, as_whole_numbers
from apbema.inputs.tables.names import caseless
from apbema.network import Network


def side_table(path: PathLike, encoding: str | None, notes: list[str], **advice: str) -> Table:
    source = open_source(path)
    if source.is_workbook:
        table = workbook_table(source.data)
    else:
        table = delimited_table(decode(source.data, encoding, **advice), InputOptions())
    notes += source.notes + table.notes
    return table


def spelling_in(network: Network, case: str | None) -> Callable[[str], str]:
    """From a cell to the network's spelling of that node. Any other cell stays as it is."""
    nodes = set(map(str, network.nodes))
    by_case = {caseless(name): name for name in nodes} if case == "ignore" else {}

    def spelled(cell: str) -> str:
        if cell in nodes:
            return cell
        # Our own tables put an apostrophe before a name that a spreadsheet would run as a formula.
        cell = from_spreadsheet_text(cell)
        [whole] = as_whole_numbers([cell])
        return whole if whole in nodes else by_case.get(caseless(cell), cell)

    return spelled


def named_columns(path: PathLike, names: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    """Each row's line, and its cells under these headings. Other columns are passed over."""
    rows = side_table(path, None, [], remedy="save it as UTF-8").rows()
    headings = next((row for _, row in rows if set(names) & set(map(str.lower, row))), [])
    headings = list(map(str.lower, headings))
    if missing := [name for name in names if name not in headings]:
        raise InputError(
            f"it needs the headings {', '.join(names)}, and lacks {', '.join(missing)}"
        )
    for line, row in rows:
        if any(row[len(headings) :]):
            raise InputError(f"line {line} has more cells than there are headings")
        cells = dict(zip(headings, row, strict=False))
        yield line, [cells.get(name, "") for name in names]
