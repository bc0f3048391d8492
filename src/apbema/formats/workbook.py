"""Excel workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from datetime import datetime, time
from typing import Any

from apbema.errors import InputError
from apbema.formats import limits
from apbema.inputs.headings import endpoint_columns
from apbema.inputs.tables.cells import Table, as_it_looks
from apbema.inputs.tables.layouts import UNSAVED_FORMULA

Rows = list[list[str]]


def workbook_table(data: bytes, sheet: str | None = None) -> Table:
    sheets = _read_sheets(data)
    listing = ", ".join(sheets) or "none"
    if sheet is not None and sheet not in sheets:
        raise InputError(f"it has no sheet {sheet!r} with data; it has: {listing}")
    # The first rule that leaves exactly one sheet decides.
    for likely in (
        [sheet] if sheet else list(sheets),
        [name for name, rows in sheets.items() if any(map(endpoint_columns, rows[:20]))],
        [name for name in sheets if re.search("edge|link|matrix", name.lower())],
        [name for name, rows in sheets.items() if len(rows[0]) > 1],
    ):
        if len(likely) == 1:
            table = Table.of_rows(sheets[likely[0]])
            table.notes += [f"read the sheet {likely[0]!r}, of: {listing}"] * (len(sheets) > 1)
            return table
    if not sheets:
        raise InputError("it is empty")
    raise InputError(f"choose a sheet with --sheet; it has: {listing}")


def _read_sheets(data: bytes) -> dict[str, Rows]:
    from openpyxl import load_workbook

    sheets = {}
    try:
        has_merged_cells, has_formulas = _features(data)
        with warnings.catch_warnings(action="ignore"):  # about styles, which play no part
            # The quick, read-only mode does not know of merged cells.
            book = load_workbook(io.BytesIO(data), read_only=not has_merged_cells, data_only=True)
            formulas = load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
            for sheet in book.worksheets:
                cells = _cells(sheet)
                rows = [list(map(_text, row)) for row in cells]
                if formulas:
                    _mark_unsaved(rows, cells, _cells(formulas[sheet.title]))
                for merged in sheet.merged_cells.ranges if has_merged_cells else ():
                    _fill(rows, cells, merged)
                sheets[sheet.title] = _trimmed(rows)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged file
        raise InputError(f"the workbook is damaged ({error})") from None
    return {name: rows for name, rows in sheets.items() if any(map(any, rows))}


def _features(data: bytes) -> tuple[bool, bool]:
    """Whether it has merged cells, and formulas. Either takes openpyxl longer to read."""
    from openpyxl.utils import range_boundaries

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = b"".join(archive.read(name) for name in archive.namelist() if "worksheets/" in name)
    merged = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', xml)
    corners = [range_boundaries(each.decode()) for each in merged]
    limits.check_merged(sum((c - a + 1) * (d - b + 1) for a, b, c, d in corners))
    return bool(merged), bool(re.search(rb"<(\w+:)?f[ >]", xml))


def _cells(sheet: Any) -> list[Any]:
    if hasattr(sheet, "reset_dimensions"):  # some programs declare a wrong size
        sheet.reset_dimensions()
    return list(sheet.iter_rows())


def _mark_unsaved(rows: Rows, saved: list[Any], written: list[Any]) -> None:
    for i, row in enumerate(written):
        for k, cell in enumerate(row):
            if cell.data_type == "f" and saved[i][k].value is None and saved[i][k].data_type == "n":
                rows[i][k] = UNSAVED_FORMULA


def _fill(rows: Rows, cells: list[Any], merged: Any) -> None:
    """A merged cell stands for each of its rows. Across columns, text is a title, and stays one."""
    left, top, right, bottom = merged.bounds
    right = left if isinstance(cells[top - 1][left - 1].value, str) else right
    for row in rows[top - 1 : bottom]:
        row[left - 1 : right] = [rows[top - 1][left - 1]] * (right - left + 1)


def _trimmed(rows: Rows) -> Rows:
    """Of equal length, without the empty margins."""
    used = {column for cells in rows for column, cell in enumerate(cells) if cell}
    first, stop = min(used, default=0), max(used, default=0) + 1
    return [(cells + [""] * stop)[first:stop] for cells in rows]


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
