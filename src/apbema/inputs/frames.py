"""The links of a DataFrame: an adjacency matrix, an incidence matrix, or a row for each link."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import endpoint_columns, id_columns, says_total
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.matrices import from_adjacency, from_incidence
from apbema.inputs.totals import drop_row_of_totals
from apbema.inputs.weight_column import Column, choose_column, take_values
from apbema.network.network import check_finite
from apbema.plurals import counted

_SAMPLE = 200
_TO_SETTLE = "for links, call two columns source and target; for a matrix, pass .to_numpy()"


def from_frame(frame: Any, options: InputOptions) -> Links:
    # Labels are compared as text, since read_csv gives the rows' as numbers, but not the columns'.
    down, across = list(map(str, frame.index)), list(map(str, frame.columns))
    if sorted(down) == sorted(across) and not options.two_mode:
        return _from_labelled_square(frame, down, across, options)
    if endpoints := endpoint_columns(across):
        return _from_rows(frame, endpoints, options)
    if options.two_mode:
        return _from_bipartite(frame, options)

    is_square = _is_numeric(frame) and len(down) == len(across)
    is_binary = _is_binary(frame)
    rows_count_columns = down == list(map(str, range(len(across))))
    # read_csv numbers the rows of a matrix that has only headings. A tiny one may be links too.
    has_names_across = rows_count_columns and len(set(across)) == len(across)
    if is_square and has_names_across and (is_binary or len(down) > 3):
        return from_adjacency(_numbers(frame), options, frame.columns.tolist())
    may_be_links = frame.index.dtype.kind in "iu" and not is_binary
    if may_be_links and (rows_count_columns or not is_square):
        if len(across) == 2 or (len(across) == 3 and _may_hold_weights(frame, options)):
            return _from_rows(frame, (0, 1), options)
        if endpoints := id_columns(across):
            return _from_rows(frame, endpoints, options)
    raise InputError(
        "the DataFrame's rows and columns have different labels, so it is no adjacency matrix. If "
        "its rows are links, call two columns source and target; if it is an incidence matrix, "
        "say two_mode=True"
    )


def _may_hold_weights(frame: Any, options: InputOptions) -> bool:
    """Whether the third of three columns may."""
    return _is_numeric(frame.iloc[:, 2:]) or options.chooses_links


def _from_labelled_square(
    frame: Any, down: list[str], across: list[str], options: InputOptions
) -> Links:
    if len(set(down)) < len(down):
        raise InputError("the DataFrame has two rows with the same label")
    has_default_labels = down == across == list(map(str, range(len(down))))
    column_of = {name: k for k, name in enumerate(across)}
    matrix = _numbers(frame.iloc[:, [column_of[name] for name in down]])
    links = from_adjacency(matrix, options, frame.index.tolist())
    if has_default_labels and not _is_binary(frame) and _may_be_a_few_links(matrix):
        links.warnings.append(
            f"the DataFrame was read as a matrix, but may be {len(down)} links; {_TO_SETTLE}"
        )
    return links


def _may_be_a_few_links(matrix: np.ndarray) -> bool:
    """Two links between numbered nodes make a square, and so do three with their weights."""
    if len(matrix) not in (2, 3) or not matrix.diagonal().any():
        return False
    is_symmetric = len(matrix) == 3 and np.array_equal(matrix, matrix.T)
    has_whole_ids = not (matrix[:, :2] % 1).any()
    return has_whole_ids and not is_symmetric


def _from_bipartite(frame: Any, options: InputOptions) -> Links:
    """A pivot table names its index, and a list of links has two columns of ids."""
    across, width = list(map(str, frame.columns)), frame.shape[1]
    has_row_names = frame.index.dtype.kind not in "iu" or frame.index.name is not None
    if has_row_names or width < 2 or _is_binary(frame):
        return _from_pivot_table(frame, options)
    if endpoints := id_columns(across):
        return _from_rows(frame, endpoints, options)
    first_two = frame.iloc[:, :2]
    has_names_first = not _is_numeric(frame.iloc[:, :1]) and frame.iloc[:, 0].is_unique
    if has_names_first and width > 3 and _is_numeric(frame.iloc[:, 1:]):
        return _from_pivot_table(frame.set_index(frame.columns[0]), options)
    is_headed = frame.columns.dtype.kind not in "iu"
    if not _is_numeric(first_two) or (is_headed and width < 4):
        return _from_rows(frame, (0, 1), options)

    # In a table of numbers, pairs that never repeat are links. A matrix's entries would repeat.
    are_whole = not first_two.isna().any(axis=None) and not (_numbers(first_two) % 1).any()
    are_pairs = are_whole and not first_two.duplicated().any() and len(frame) > 2 * width
    if not are_pairs:
        return _from_pivot_table(frame, options)
    links = _from_rows(frame, (0, 1), options)
    links.warnings.append(f"each row was read as a link, but it may be a matrix; {_TO_SETTLE}")
    return links


def _from_pivot_table(frame: Any, options: InputOptions) -> Links:
    from scipy import sparse

    values = _numbers(frame)
    is_given = ~np.isnan(values) | options.gaps_are_unknown
    entries = sparse.coo_array((values[is_given], np.nonzero(is_given)), values.shape)
    links = from_incidence(entries, options, frame.index.tolist(), frame.columns.tolist())
    links.notes.append("read as an incidence matrix")
    if gaps := int((~is_given).sum()):
        as_absent = f"{counted(gaps, 'empty cell')} read as no link"
        # A pivot table has NaN for no link, but one with zeros too probably means something else.
        if options.missing is None and (values == 0).any():
            advice = "if such pairs are unknown, say missing='unknown', and if not, 'absent'"
            links.warnings.append(f"{as_absent}; {advice}")
        else:
            links.notes.append(as_absent)
    last_names = *frame.index[-1:], *frame.columns[-1:]
    if totals := [name for name in last_names if says_total(str(name))]:
        links.warnings.append(f"{totals[0]!r} was read as a node; if it holds totals, drop it")
    return links


def _from_rows(frame: Any, endpoints: tuple[int, int], options: InputOptions) -> Links:
    sources, targets = (frame.iloc[:, k] for k in endpoints)
    if sources.isna().any() or targets.isna().any():
        raise InputError("a link in the DataFrame lacks one of its endpoints")
    position: dict[Hashable, int] = {}
    pairs = zip(sources.tolist(), targets.tolist(), strict=True)
    codes = [position.setdefault(node, len(position)) for pair in pairs for node in pair]
    links = Links(list(position), codes[::2], codes[1::2], directed=bool(options.directed))
    links.notes.append(f"the links are in the columns {sources.name!r} and {targets.name!r}")

    others = {
        k: Column(str(name), frame.iloc[:, k].dropna().head(_SAMPLE).tolist())
        for k, name in enumerate(frame.columns)
        if k not in endpoints
    }
    if (k := choose_column(others, options, links)) is not None:
        links.zeros_are_links = not links.has_familiar_weights and options.weight_column is None
        if _is_numeric(frame.iloc[:, [k]]):
            links.weights = _numbers(frame.iloc[:, k])
            if links.has_familiar_weights:
                check_finite(links.weights, options.gaps_are_unknown)
        else:
            take_values(links, frame.iloc[:, k].tolist(), options)
            # Text may not be meant as weights, so a "0" removes a link only if weights are used.
            if not options.chooses_links and options.weight_column is None:
                links.zeros_are_links = True
    drop_row_of_totals(links)
    if options.two_mode:
        is_headed = isinstance(sources.name, str)
        prefixes = (f"{sources.name} ", f"{targets.name} ") if is_headed else ("L", "R")
        links.separate_sides(*prefixes)
    return links


def _is_numeric(frame: Any) -> bool:
    return all(dtype.kind in "biuf" for dtype in frame.dtypes)


def _is_binary(frame: Any) -> bool:
    return bool(frame.isin([0, 1]).all(axis=None))


def _numbers(frame: Any) -> np.ndarray:
    try:
        return frame.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"the DataFrame must hold numbers only: {error}") from None
