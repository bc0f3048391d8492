"""Excel workbooks, through openpyxl."""

import io
import re
import warnings
from datetime import datetime, time
from typing import Any

from apbema.errors import InputError
from apbema.formats.opening import as_it_looks
from apbema.formats.table import Row, Table
from apbema.inputs.headings import endpoint_columns


def workbook_table(data: bytes, sheet: str | None = None) -> Table:
    sheets = _read_sheets(data)
    listing = ", ".join(sheets) or "none"
    if sheet is not None and sheet not in sheets:
        raise InputError(f"it has no sheet {sheet!r} with data; it has: {listing}")
    # The first rule that leaves exactly one sheet decides.
    for likely in (
        [sheet] if sheet else list(sheets),
        [name for name, rows in sheets.items() if _has_source_and_target(rows)],
        [name for name in sheets if re.search("edge|link|matrix", name.lower())],
        [name for name, rows in sheets.items() if any(len(row.cells) > 1 for row in rows)],
    ):
        if len(likely) == 1:
            notes = [f"read the sheet {likely[0]!r}, of: {listing}"] if len(sheets) > 1 else []
            return Table(sheets[likely[0]].__iter__, notes=notes)
    if not sheets:
        raise InputError("it is empty")
    raise InputError(f"choose a sheet with --sheet; it has: {listing}")


def _has_source_and_target(rows: list[Row]) -> bool:
    return any(endpoint_columns(row.cells) for row in rows[:20])


def _read_sheets(data: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    sheets = {}
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which play no part
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs declare a wrong size
                sheets[sheet.title] = _trimmed([list(map(_text, row)) for row in sheet.iter_rows()])
    except Exception as error:  # openpyxl has no exception of its own for a damaged file
        raise InputError(f"the workbook is damaged ({error})") from None
    return {name: rows for name, rows in sheets.items() if rows}


def _trimmed(grid: list[list[str]]) -> list[Row]:
    """Rows of equal length, without the empty margins."""
    used = {column for cells in grid for column, cell in enumerate(cells) if cell}
    first, stop = min(used, default=0), max(used, default=0) + 1
    return [
        Row(line, (cells + [""] * stop)[first:stop])
        for line, cells in enumerate(grid, 1)
        if any(cells)
    ]


def _text(cell: Any) -> str:
    """The cell as it is shown, so that 7 formatted as 007 is the name 007."""
    value = cell.value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) is int and set(cell.number_format or "") == {"0"}:
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return "" if value is None else as_it_looks(str(value)).strip()
