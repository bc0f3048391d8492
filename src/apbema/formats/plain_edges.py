"""Fast paths for a large edge list with nothing odd in it. The careful reader takes the rest."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from apbema.formats import limits
from apbema.formats.table import SAMPLE_ROWS, Layout, Table
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.weight_column import take_cells

_BLOCK = 1 << 18


class _Read(NamedTuple):
    nodes: list[str]
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | str
    """Numbers, or text with a line for each link."""


def read_plain(table: Table, layout: Layout, links: Links, options: InputOptions) -> bool:
    """Whether the table was plain enough to fill in `links`."""
    read = _read(table, layout)
    if read is None:
        return False
    links.nodes, links.sources, links.targets, weights = read
    if options.na_values and not isinstance(weights, str) and len(weights):
        weights = "\n".join(map(str, weights))
    if isinstance(weights, str):
        take_cells(links, weights, options)
    else:
        links.weights = weights
    return True


def _read(table: Table, layout: Layout) -> _Read | None:
    if table.text is None or len(table.sample) < SAMPLE_ROWS or layout.direction is not None:
        return None
    if max(layout.source, layout.target, layout.weight or 0) >= table.width:
        return None
    body = table.text.encode().split(b"\n", layout.first_line - 1)[-1].rstrip(b"\n") + b"\n"
    if not _is_regular(body, table):
        return None
    return _whole_numbers(body, table, layout) or _names(body, table, layout)


def _is_regular(body: bytes, table: Table) -> bool:
    """Whether every row has the same delimiters, and no quotes or other blanks."""
    delimiter = table.delimiter.encode()
    blanks_and_marks = bytes(range(33)) + b'"' + delimiter
    if delimiter != b" ":
        blanks_and_marks = blanks_and_marks.replace(b" ", b"")  # names may hold spaces
    skeleton = body.translate(None, bytes(set(range(256)) - set(blanks_and_marks)))
    one_row = delimiter * (table.width - 1) + b"\n"
    return skeleton == one_row * body.count(b"\n")


def _whole_numbers(body: bytes, table: Table, layout: Layout) -> _Read | None:
    if body.translate(None, b"0123456789\n" + table.delimiter.encode()) or _has_leading_zero(body):
        return None
    try:
        numbers = np.loadtxt(io.BytesIO(body), np.int32, delimiter=table.delimiter, ndmin=2)
    except ValueError:
        return None
    if not 0 <= numbers.min() <= numbers.max() < np.iinfo(np.int32).max:  # NumPy 2.1 overflows
        return None
    sources, targets = numbers[:, layout.source], numbers[:, layout.target]
    if (largest := max(sources.max(), targets.max())) > 5 * limits.MAX_NODES:
        return None
    used = np.zeros(largest + 1, bool)
    used[sources] = used[targets] = True
    position = np.cumsum(used, dtype=np.int32) - 1
    weights = np.empty(0) if layout.weight is None else numbers[:, layout.weight]
    names = list(map(str, np.flatnonzero(used).tolist()))
    return _Read(names, position[sources], position[targets], weights)


def _has_leading_zero(body: bytes) -> bool:
    codes = np.frombuffer(body, np.uint8)
    zeros = np.flatnonzero(codes == ord("0"))
    before, after = codes[zeros - 1] - ord("0"), codes[zeros + 1] - ord("0")
    return bool(((before > 9) & (after <= 9)).any())  # unsigned, so only digits are 9 or less


def _blocks(body: bytes, delimiter: bytes) -> Iterator[list[bytes]]:
    """The cells, for some whole rows at a time."""
    start = 0
    while start < len(body):
        stop = body.index(b"\n", min(start + _BLOCK, len(body) - 1))
        yield body[start:stop].replace(b"\n", delimiter).split(delimiter)
        start = stop + 1


def _names(body: bytes, table: Table, layout: Layout) -> _Read | None:
    """Numbers the names by their 64-bit hashes: a dict of them spends its time on cache misses.

    Two of a million names share a hash in about one run of thirty million.
    """
    import pandas as pd

    delimiter, width = table.delimiter.encode(), table.width
    nodes: list[str] = []

    def endpoints(cells: list[bytes]) -> list[bytes]:
        return cells[layout.source :: width] + cells[layout.target :: width]

    hashes, weights = [], []
    for cells in _blocks(body, delimiter):
        hashes.append(np.fromiter(map(hash, endpoints(cells)), np.int64))
        if layout.weight is not None:
            weights.append(b"\n".join(cells[layout.weight :: width]).decode())
    every_code = pd.factorize(np.concatenate(hashes))[0].astype(np.int32)
    codes = np.split(every_code, np.cumsum([len(block) for block in hashes[:-1]], dtype=int))
    for cells, block in zip(_blocks(body, delimiter), codes, strict=True):
        # Codes are given out in order, so a new name is one that raises the largest so far.
        largest = np.maximum.accumulate(np.r_[len(nodes) - 1, block])
        names = endpoints(cells)
        nodes += [names[k].decode() for k in np.flatnonzero(np.diff(largest)).tolist()]
    sources, targets = np.hstack([block.reshape(2, -1) for block in codes])

    above = {cell for row in layout.rows_above(table) for cell in row.cells}
    has_header_or_gap = not (above | {""}).isdisjoint(nodes)
    stray_blank = re.compile(r"\s" if delimiter == b" " else r"^\s|\s$")
    has_comment = re.search(rb"\n *[#%]", body)
    if has_header_or_gap or has_comment or any(map(stray_blank.search, nodes)):
        return None
    return _Read(nodes, sources, targets, "\n".join(weights) if weights else np.empty(0))
