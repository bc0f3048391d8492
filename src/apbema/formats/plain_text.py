"""The quick path: cutting a large text into cells with NumPy, with no Python step for each cell."""

from collections.abc import Iterator
from typing import Any

import numpy as np

_BLOCK = 1 << 18
_EACH_BYTE = 0x0101010101010101
_LONGEST_CELL = 256
_MASKS = np.array([256**k - 1 for k in range(9)], np.uint64)


def cut_at_every(delimiter: str, text: str) -> tuple[list[str], Any, Any, Any] | None:
    """The distinct words and whole numbers, each cell's code and each line's length.

    Quotes mean nothing here. A whole number is known by its value, and any other cell by a key of
    64 bits. Two of a million long names share a key in about one file of thirty million. None if a
    cell is very long.
    """
    data = text.encode() + b"\n" + bytes(8)
    numbers, keys, lengths = [], [np.zeros(1, np.uint64)], []  # the empty cell has the key 0
    for starts, sizes, per_line in _blocks(data, delimiter):
        if sizes.max(initial=0) > _LONGEST_CELL:
            return None
        found = _keys(data, starts, sizes)
        numbers.append(_whole_numbers(found, sizes))
        keys.append(found[numbers[-1] < 0])
        lengths.append(per_line)
    codes, keys = _in_order_of_appearance(np.concatenate(keys))[1:], []

    words, done = [""], 0
    for (starts, sizes, _), values in zip(_blocks(data, delimiter), numbers, strict=True):
        if done == len(codes):
            break
        at = np.flatnonzero(values < 0)
        # A new word is one that raises the largest code so far.
        largest = np.maximum.accumulate(np.r_[len(words) - 1, codes[done : done + len(at)]])
        new = at[np.diff(largest) > 0]
        words += _texts(data, starts[new], sizes[new])
        done += len(at)

    values = np.concatenate(numbers)
    code_of = np.zeros(values.max(initial=0) + 2, np.int32)
    code_of[values] = 1
    used = np.flatnonzero(code_of[:-1])
    code_of[used] = len(words) + np.arange(len(used))
    cells = code_of[values]
    cells[values < 0] = codes
    return words, used, cells, np.concatenate(lengths)


def _in_order_of_appearance(keys: np.ndarray) -> np.ndarray:
    if len(keys) < _BLOCK:
        code_of: dict[int, int] = {}
        return np.array([code_of.setdefault(key, len(code_of)) for key in keys.tolist()], np.int32)
    import pandas as pd  # only here, as it takes long to load

    return pd.factorize(keys)[0].astype(np.int32)


def _whole_numbers(keys: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The value of each cell of up to 8 digits with no 0 in front, and −1 for any other."""
    shifts = (64 - 8 * np.clip(sizes, 1, 8)).astype(np.uint64)
    digits = (keys ^ _EACH_BYTE * ord("0")) << shifts
    are_digits = ((digits + _EACH_BYTE * (128 - 10)) | digits) & _EACH_BYTE * 128 == 0
    is_plain = are_digits & (sizes <= 8) & ((keys & 255 != ord("0")) | (sizes == 1))
    for width, mask in (1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0xFFFFFFFF):
        digits = (digits * 10**width + (digits >> 8 * width)) & mask  # joins neighbouring digits
    return np.where(is_plain, digits.astype(np.int32), -1)


def _blocks(data: bytes, delimiter: str) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """For some lines at a time: where the cells start, their sizes, and the lines' lengths."""
    start, end = 0, len(data) - 8
    while start < end:
        stop = data.index(b"\n", min(start + _BLOCK, end - 1)) + 1
        block = np.frombuffer(data, np.uint8, stop - start, start)
        is_mark = block <= 32 if delimiter == " " else (block == ord(delimiter)) | (block == 10)
        marks = np.flatnonzero(is_mark)
        sizes, last_cells = np.diff(marks, prepend=-1) - 1, np.flatnonzero(block[marks] == 10)
        counts: np.ndarray = last_cells + 1
        if delimiter == " " and not (is_cell := sizes > 0).all():  # a run of blanks counts once
            marks, sizes, counts = marks[is_cell], sizes[is_cell], np.cumsum(is_cell)[last_cells]
        yield start + marks - sizes, sizes, np.diff(counts, prepend=0).astype(np.int32)
        start = stop


def _keys(data: bytes, starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    eights = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))  # the 8 bytes from each place on
    keys = eights[starts] & _MASKS[np.minimum(sizes, 8)]
    for offset in range(8, int(sizes.max(initial=0)), 8):
        at = np.flatnonzero(sizes > offset)
        mixed = keys[at]
        for factor in 0xBF58476D1CE4E5B9, 0x94D049BB133111EB:  # SplitMix64
            mixed = (mixed ^ (mixed >> 30)) * np.uint64(factor)
        further = eights[starts[at] + offset] & _MASKS[np.minimum(sizes[at] - offset, 8)]
        keys[at] = (mixed ^ (mixed >> 31)) + further
    return keys


def _texts(data: bytes, starts: np.ndarray, sizes: np.ndarray) -> list[str]:
    ends = np.cumsum(sizes + 1)
    places = np.arange(ends[-1] if len(ends) else 0) + (starts + sizes + 1 - ends).repeat(sizes + 1)
    lines = np.frombuffer(data, np.uint8)[places]
    lines[ends - 1] = ord("\n")
    return lines.tobytes().decode().split("\n")[:-1]
