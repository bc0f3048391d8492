"""Reading a file that goes with a network, such as its known groups."""

from collections.abc import Container, Hashable

from apbema.files import PathLike, from_spreadsheet_text
from apbema.formats.delimited import delimited_table
from apbema.formats.opening import decode, open_source
from apbema.formats.table import Table
from apbema.formats.workbook import workbook_table


def side_table(
    path: PathLike, encoding: str | None, notes: list[str], nodes: set[Hashable]
) -> Table:
    source = open_source(path)
    if source.is_workbook:
        table = workbook_table(source.data)
    else:
        table = delimited_table(decode(source, encoding), names=nodes)
    notes += source.notes + table.notes
    return table


def node_name(cell: str, nodes: Container[Hashable]) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return cell if cell in nodes else from_spreadsheet_text(cell)
