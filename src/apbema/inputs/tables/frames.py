"""A pandas, polars or Arrow DataFrame as a table of cells, laid out as it would be saved."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.inputs.tables.cells import Column, Table, Words, as_it_looks, new_codes


def frame_table(frame: Any) -> Table:
    frame = _in_pandas(frame)
    index, labels, code_of = frame.index, frame.columns.tolist(), new_codes()
    if frame.empty:
        raise InputError("the DataFrame is empty")
    is_headed = labels != list(range(len(labels)))
    is_numbered = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    cells = np.empty(frame.shape, np.int32)
    for dtype in set(frame.dtypes):
        at = np.flatnonzero([each == dtype for each in frame.dtypes])
        block = frame.iloc[:, at].to_numpy(object if not isinstance(dtype, np.dtype) else None)
        cells[:, at] = _codes(block.ravel(), code_of).reshape(block.shape)

    # Labels are compared as text, since read_csv gives the rows' as numbers, but not the columns'.
    is_square = len(index) == len(labels) and set(map(str, index)) == set(map(str, labels))
    if is_square and not is_headed and len(labels) < 5:  # it may as well be a few links
        is_square = set(code_of) <= {"", 0, 1, "True", "False"}
    if is_square or not is_numbered:
        levels = [index.get_level_values(k).to_numpy() for k in range(index.nlevels)]
        cells = np.column_stack([*(_codes(level, code_of) for level in levels), cells])
        labels, is_headed = [*index.names, *labels], True
    if is_headed:
        cells = np.vstack([[code_of[_cell(label)] for label in labels], cells])
    return Table(
        Words(list(code_of), are_text=False),
        cells.ravel().astype(np.int32),
        np.full(len(cells), cells.shape[1], np.int32),
        np.arange(1, len(cells) + 1),
        has_header=is_headed,
        row_labels=index.tolist(),
    )


def column_of(title: str, position: int, values: Sequence[Any]) -> Column:
    """From a graph's attribute."""
    code_of = new_codes()
    codes = np.array([code_of[_cell(value)] for value in values], np.int32)
    return Column(title, position, codes, Words(list(code_of), are_text=False))


def _in_pandas(frame: Any) -> Any:
    import pandas as pd

    if hasattr(frame, "iloc"):
        return frame
    if hasattr(frame, "collect_schema") and hasattr(frame, "collect"):
        raise InputError("this is a lazy frame; call its .collect() first")
    if hasattr(frame, "to_pydict"):  # of Arrow
        return pd.DataFrame(frame.to_pydict())
    if hasattr(frame, "get_columns"):  # of polars, whose own conversion needs Arrow
        return pd.DataFrame({column.name: column.to_list() for column in frame.get_columns()})
    raise InputError(f"convert this {type(frame).__name__} to a pandas DataFrame first")


def is_frame(given: Any) -> bool:
    return hasattr(given, "collect_schema") or hasattr(given, "columns")


def _codes(values: np.ndarray, code_of: dict[Any, int]) -> np.ndarray:
    import pandas as pd

    try:
        codes, distinct = pd.factorize(values.astype(float) if values.dtype == "f2" else values)
    except TypeError:  # lists in its cells, as of each pupil's friends
        codes, distinct = pd.factorize(np.fromiter(map(_cell, values), object))
    is_plain = distinct.dtype.kind in "iu" or (distinct.dtype.kind == "f" and (distinct % 1).all())
    cells = distinct.tolist() if is_plain else map(_cell, distinct.tolist())
    return np.array([*map(code_of.__getitem__, cells), 0], np.int32)[codes]  # −1 is a gap


def _cell(value: Any) -> Hashable:
    """Numbers and other objects keep their types, so that a node's name is the one that it had."""
    if isinstance(value, str):
        return as_it_looks(value).strip()
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else int(value) if value.is_integer() else value
    if isinstance(value, list | set | np.ndarray):
        return "; ".join(map(str, value))
    is_gap = value is None or type(value).__name__ in ("NAType", "NaTType")
    return "" if is_gap else value if isinstance(value, Hashable) else str(value)
