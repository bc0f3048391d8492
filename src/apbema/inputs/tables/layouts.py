"""Which layouts fit a table. If just one does, it is read, and otherwise we ask."""

import re
from dataclasses import replace

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import WEIGHT_HEADINGS, are_twins, endpoint_columns, heading, is_id
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.questions import ask_now, listing
from apbema.inputs.tables.cells import Kind, Table
from apbema.inputs.tables.edge_list import read_edge_list
from apbema.inputs.tables.grids import Grid
from apbema.inputs.tables.headers import count_titles, without_columns, without_footnotes
from apbema.inputs.tables.matrices import read_adjacency, read_incidence, squared_triangle
from apbema.inputs.tables.node_lists import NodeLists, is_sif, read_sif

LAYOUTS = {
    "edges": "an edge list",
    "matrix": "an adjacency matrix",
    "incidence": "an incidence matrix",
    "sif": "SIF",
    "adjlist": "an adjacency list",
}
UNSAVED_FORMULA = "#UNSAVED!"
SPREADSHEET_ERROR = re.compile(r"#(REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|UNSAVED!)")


def read_table(table: Table, options: InputOptions) -> Links:
    if not table.width:
        raise InputError("it holds no links" + ", only comments" * bool(table.comments))
    if options.format not in (None, *LAYOUTS):
        raise InputError(f"a table's format is one of {', '.join(LAYOUTS)}, not {options.format!r}")
    if options.na_values:
        texts = np.flatnonzero(table.words.kinds == Kind.TEXT)
        table.words.kinds[texts[table.words.among(texts, options.na_values)]] = Kind.MISSING
    may_be_matrix = options.format in (None, "matrix") and not (options.two_mode or options.header)
    if may_be_matrix and (square := squared_triangle(table)):
        table, options = replace(square, has_header=False), options._replace(format="matrix")
    n_titles = count_titles(table, options)
    titles, table = table.between(0, n_titles), without_footnotes(table.between(n_titles))
    if options.drop_columns:
        table = without_columns(table, options.drop_columns)
        if table.width < 2:
            raise InputError("--drop-columns leaves fewer than two columns")
    _check_for_errors(table, options)

    fitting = [options.format] if options.format else _fitting_layouts(table, options)
    if len(fitting) > 1:
        readings = {f"it is {LAYOUTS[name]}": {"format": name} for name in fitting}
        rows = " and ".join(map(table.shown, range(min(len(table), 2))))
        ask_now(f"several layouts fit {rows}.", readings)
    match fitting[0]:
        case "edges":
            links = read_edge_list(table, options)
        case "matrix" if not options.two_mode:
            links = read_adjacency(Grid(table, options), options)
        case "matrix" | "incidence":
            links = read_incidence(Grid(table, options), options)
        case "sif":
            links = read_sif(table, options)
        case _:
            links = NodeLists(table, options).read(titles)
    skipped = [f"skipped a title: {titles.shown(0)}"] if n_titles else []
    links.notes[:0] = [f"read as {LAYOUTS[fitting[0]]}", *table.notes, *skipped]
    return links


def _fitting_layouts(table: Table, options: InputOptions) -> list[str]:
    has_columns = options.columns or options.weight_column is not None
    if has_columns or table.width < 2 or _is_headed_as_links(table):
        return ["edges"]
    if is_sif(table):
        return ["sif"]
    lists = NodeLists(table, options).fit()
    if lists or table.width == 2:
        return ["adjlist" if lists else "edges"]
    others = Grid(table, options).formats(options.two_mode)
    return others if lists is False or others == ["matrix"] else ["adjlist", *others]


def _is_headed_as_links(table: Table) -> bool:
    top = table.texts(0)
    titles = list(filter(None, top))
    firsts = table.between(1).column(0)
    if table.width > 3 and firsts.variety == 1 and np.isin(firsts.codes, table.row(0)).mean() > 0.7:
        return False  # a matrix of words may have the columns "from" and "to"
    if endpoint_columns(top) or (len(titles) == 3 and heading(titles[2]) in WEIGHT_HEADINGS):
        return True
    if len(titles) < 2:
        return False
    source = table.between(1).column(top.index(titles[0]))
    if source.variety == 1 or not source.may_name_nodes:
        return False
    are_items = len(titles) > 2 and heading(titles[2])[:-1] == heading(titles[0])[:-1] != ""
    are_ids = is_id(titles[0]) and is_id(titles[1])
    return are_ids or (are_twins(*titles[:2]) and len(titles[0]) > 2 and not are_items)


def _check_for_errors(table: Table, options: InputOptions) -> None:
    """A spreadsheet's error is neither a name nor an answer."""
    words = table.words
    marked = np.flatnonzero(words.begin_with("#") & (words.kinds == Kind.TEXT))
    errors = marked[[bool(SPREADSHEET_ERROR.fullmatch(text)) for text in words.texts(marked)]]
    if len(errors) and len(found := np.flatnonzero(np.isin(table.cells, errors))):
        place = table.shown(table.row_of(found[0]))
        texts = words.texts(np.unique(table.cells[found]))
        doubt = f"it holds the spreadsheet's error {listing(texts)}, as in {place}."
        if UNSAVED_FORMULA in texts:
            doubt = f"a formula has no saved value in {place}. Save the workbook in a spreadsheet."
        dropping = options.adding("drop_columns", [str(table.places[found[0]] + 1)])
        missing = options.adding("na_values", texts)
        ask_now(doubt, {"such cells are missing": missing, "the column is not needed": dropping})
