"""Fast paths for a large edge list with nothing odd in it. Any doubt goes to the careful reader."""

import io
import re
from collections import defaultdict
from itertools import count

import numpy as np

from apbema.formats import limits
from apbema.formats.edge_header import Layout
from apbema.formats.reading import Reading, strength
from apbema.formats.table import SAMPLE_ROWS, Table

_BLOCK = 1 << 20


def read_plain(table: Table, layout: Layout) -> Reading | None:
    if table.text is None or len(table.sample) < SAMPLE_ROWS or layout.direction is not None:
        return None
    if max(layout.source, layout.target, layout.weight or 0) >= table.width:
        return None
    body = table.text.encode().split(b"\n", layout.first_line - 1)[-1].rstrip(b"\n") + b"\n"
    delimiter = table.delimiter.encode()
    blanks_and_marks = bytes(range(33)) + b'"' + delimiter
    if delimiter != b" ":
        blanks_and_marks = blanks_and_marks.replace(b" ", b"")  # names may hold spaces
    skeleton = body.translate(None, bytes(set(range(256)) - set(blanks_and_marks)))
    if skeleton != (delimiter * (table.width - 1) + b"\n") * body.count(b"\n"):
        return None
    return _whole_numbers(body, table, layout) or _names(body, table, layout)


def _whole_numbers(body: bytes, table: Table, layout: Layout) -> Reading | None:
    if body.translate(None, b"0123456789\n" + table.delimiter.encode()) or _has_leading_zero(body):
        return None
    try:
        numbers = np.loadtxt(io.BytesIO(body), np.int32, delimiter=table.delimiter, ndmin=2)
    except ValueError:
        return None
    sources, targets = numbers[:, layout.source], numbers[:, layout.target]
    if (largest := max(sources.max(), targets.max())) > 5 * limits.MAX_NODES:
        return None
    used = np.zeros(largest + 1, bool)
    used[sources] = used[targets] = True
    position = np.cumsum(used, dtype=np.int32) - 1
    weights = np.empty(0) if layout.weight is None else numbers[:, layout.weight]
    names = list(map(str, np.flatnonzero(used).tolist()))
    return Reading(names, position[sources], position[targets], weights)


def _has_leading_zero(body: bytes) -> bool:
    codes = np.frombuffer(body, np.uint8)
    zeros = np.flatnonzero(codes == ord("0"))
    before, after = codes[zeros - 1] - ord("0"), codes[zeros + 1] - ord("0")
    return bool(((before > 9) & (after <= 9)).any())  # unsigned, so only digits are 9 or less


def _names(body: bytes, table: Table, layout: Layout) -> Reading | None:
    reading, delimiter, width = Reading(), table.delimiter.encode(), table.width
    position: dict[bytes, int] = defaultdict(count().__next__)
    start = 0
    while start < len(body):
        stop = body.index(b"\n", min(start + _BLOCK, len(body) - 1))
        cells = body[start:stop].replace(b"\n", delimiter).split(delimiter)
        reading.sources.extend(map(position.__getitem__, cells[layout.source :: width]))
        reading.targets.extend(map(position.__getitem__, cells[layout.target :: width]))
        if layout.weight is not None:
            reading.weights.extend(strength(c.decode()) for c in cells[layout.weight :: width])
        start = stop + 1
    reading.nodes = [name.decode() for name in position]
    above = [row.cells for row in table.sample if row.line < layout.first_line]
    header_recurs = any(cell.encode() in position for cells in above for cell in cells)
    untidy = re.compile(r"\s" if delimiter == b" " else r"^\s|\s$")
    if header_recurs or b"" in position or any(map(untidy.search, reading.nodes)):
        return None
    return None if re.search(rb"\n *[#%]", body) else reading
