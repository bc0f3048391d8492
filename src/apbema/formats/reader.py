"""`read_network`: open a file, recognise it, and read it."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from apbema.errors import InputError, ReadWarning
from apbema.formats.delimited import delimited_table
from apbema.formats.dropping import without_columns
from apbema.formats.gml import read_gml
from apbema.formats.links import name_nodes
from apbema.formats.matrix_market import read_matrix_market
from apbema.formats.node_link import read_node_link
from apbema.formats.opening import File, Source, decode, name_of, naming, open_source
from apbema.formats.pajek import read_pajek
from apbema.formats.recognition.evidence import Hints
from apbema.formats.recognition.signatures import format_by_signature
from apbema.formats.recognition.weighing import TABLE_FORMATS, read_table
from apbema.formats.workbook import workbook_table
from apbema.formats.xml_graphs import read_xml
from apbema.inputs.input_options import InputOptions, as_words
from apbema.inputs.links import Links, to_network
from apbema.inputs.weights import choose_links
from apbema.network import Network
from apbema.plurals import counted

_READERS: dict[str, tuple[Callable[..., Links], str]] = {
    "gml": (read_gml, "GML"),
    "graphml": (read_xml, "XML"),
    "gexf": (read_xml, "XML"),
    "pajek": (read_pajek, "Pajek"),
    "mtx": (read_matrix_market, "Matrix Market"),
    "json": (read_node_link, "node-link JSON"),
}
FORMATS = (*TABLE_FORMATS, *_READERS)
READING_OPTIONS = (
    "format",
    "encoding",
    "header",
    "columns",
    "sheet",
    "keep_zeros",
    "drop_columns",
    *InputOptions._fields,
)
"""Those of `read_network`, which the command and the config offer under the same names."""


def read_network(
    path: File,
    directed: bool | None = None,
    *,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    columns: tuple[str, str] | None = None,
    sheet: str | None = None,
    keep_zeros: bool | None = None,
    weights: str | None = None,
    min_weight: float | None = None,
    weight_column: str | None = None,
    two_mode: bool | None = None,
    max_weight: float | None = None,
    decimal: str | None = None,
    missing: str | None = None,
    na_values: Sequence[Any] | None = None,
    drop_columns: Sequence[Any] | None = None,
) -> Network:
    """Read a network from a path or an open file, which may be gz or zip.

    Names stay text, as typed. The network's `notes` say how the file was read, and what was merged,
    ignored or assumed. Each option overrides what would be found from the file.

    Args:
        directed: whether links are arcs. If neither you nor the file says, they are not.
        format: "edges", "matrix", "incidence", "adjlist" or "sif" for a table in text or xlsx, or
            else "gml", "graphml", "gexf", "pajek", "mtx" or "json".
        encoding: such as "cp1251". By default UTF-8, UTF-16, or else Windows-1252.
        header: whether a table begins with headings. As in pandas, 0 means that it does.
        columns: an edge list's source and target columns, by heading or by number from 1.
        sheet: the sheet of a workbook.
        keep_zeros: whether a link listed with the weight 0 exists. By default it does not, unless
            low weights are the strong ones.
        weights: "strong" keeps the links that weigh at least as much as the mean link of one of
            their endpoints, and "low" those that weigh at most as much. By default weights are
            ignored, with a warning if that looks unwise; "ignore" gives no warning.
        min_weight: keep only the links of at least this weight. Repeated links add up.
        max_weight: keep only the links of at most this weight. With this alone, or with "low", 0
            is the strongest link, and of repeated links the lowest counts.
        weight_column: the weights' column, by heading or by number from 1, or their attribute.
        decimal: "." or ",", the decimal mark of the weights. The other then separates thousands.
        two_mode: whether the network is bipartite, so that a source and a target are different
            nodes even under one name.
        missing: "unknown" gives the confidence 0 to a matrix's empty and NA cells, and to a listed
            link whose weight is no number. By default such a cell is no link, with a warning if it
            says NA; "absent" gives no warning.
        na_values: further values that count as NA, such as [9, "refused"].
        drop_columns: a table's columns that are no nodes, by heading or by number from 1.

    Raises:
        InputError: the file cannot be read, or is ambiguous. The message names the cause.

    Warns:
        ReadWarning: another reading fits too, or something that looks like data was left out.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    if columns is not None:
        if len(columns) != 2:
            raise InputError(f"columns must name a source and a target, not {columns!r}")
        if format not in (None, "edges"):
            raise InputError(f"columns belong to an edge list, not to the format {format}")
        format, columns = "edges", (str(columns[0]), str(columns[1]))

    with naming(path):
        source = open_source(path)
        options = InputOptions(
            weights,
            min_weight,
            two_mode,
            max_weight,
            weight_column,
            decimal,
            directed,
            missing,
            na_values,
        ).checked()
        name = source.name.lower()
        hints = Hints(format, _has_header(header), columns, keep_zeros, name, options)
        links = _read(source, hints, encoding, sheet, as_words(drop_columns))
        _name_by_node_table(links, source)
        links.notes[1:1] = source.notes  # after the one that names the format
        if keep_zeros is not None:
            links.zeros_are_links, links.zeros_are_settled = keep_zeros, True
        network, about_weights = choose_links(to_network(links, options), options)
    for warning in *links.warnings, *about_weights:
        warnings.warn(f"{name_of(path)}: {warning}", ReadWarning, stacklevel=2)
    return network


def describe(network: Network) -> str:
    """What was read, in one line."""
    kind = "directed" if network.directed else "undirected"
    return f"{counted(network.n_nodes, 'node')}, {counted(network.n_links, 'link')}, {kind}"


def _has_header(header: Any) -> bool | None:
    if header is None:
        return None
    if isinstance(header, bool | np.bool_):
        return bool(header)
    if header == 0:
        return True
    raise InputError(
        f"header must be True, False or None, not {header!r}; titles above it are found and skipped"
    )


def _read(
    source: Source, hints: Hints, encoding: str | None, sheet: str | None, dropped: tuple[str, ...]
) -> Links:
    if source.is_workbook:
        if hints.format in _READERS:
            raise InputError(f"it is a workbook, which cannot be read as {hints.format}")
        return read_table(without_columns(workbook_table(source.data, sheet), dropped), hints)
    text, source.data = decode(source, encoding), b""
    format = hints.format or format_by_signature(text, hints.name)
    if format not in _READERS:
        return read_table(without_columns(delimited_table(text), dropped), hints)
    read, title = _READERS[format]
    if dropped or hints.options.na_values:
        raise InputError(f"--drop-columns and --na-values are for tables, and this is {title}")
    if format in ("pajek", "mtx"):
        if hints.options.weight_column is not None:
            raise InputError(f"{title} has no column for --weight-column to choose")
        links = read(text) if format == "pajek" else read(text, bool(hints.options.two_mode))
    else:
        links = read(text, hints.options)
    links.notes.insert(0, f"read as {title}")
    return links


def _name_by_node_table(links: Links, source: Source) -> None:
    """Netzschleuder links by index, and keeps names and isolated nodes in a second table."""
    if not source.node_table.startswith(b"# index"):
        return
    text = decode(replace(source, data=source.node_table))
    # A backslash escapes a quote or a backslash. Any other is part of the text.
    text = re.sub(r'\\(["\\]?)', lambda found: "\\" + (found[1] or "\\"), text)
    try:
        headings, *rows = filter(None, csv.reader(io.StringIO(text), escapechar="\\"))
    except csv.Error as error:
        raise InputError(f"its nodes.csv is no table: {error}") from None
    columns = [name.strip() for name in headings[1:]]
    declared = {row[0]: dict(zip(columns, map(str.strip, row[1:]), strict=False)) for row in rows}
    if absent := [node for node in links.nodes if node not in declared]:
        raise InputError(f"a link ends at {absent[0]!r}, which its nodes.csv lacks")
    declared = {index: declared[index] for index in [*links.nodes, *declared]}
    name_nodes(links, declared, "name")
    links.notes.append("names and isolated nodes come from nodes.csv")
    if "id" in columns:
        _keep_own_ids(links, [about.get("id", "") for about in declared.values()])


def _keep_own_ids(links: Links, ids: list[str]) -> None:
    """In place of the row numbers, which become the attribute `index`. Ids must be distinct."""
    are_distinct = all(ids) and len(set(ids)) == len(ids)
    attributes = {}
    for (name, about), own in zip(links.attributes.items(), ids, strict=True):
        kept = {"index": about["id"], "id": own} if are_distinct else {"own_id": own}
        attributes[name] = {**about, **kept}
    links.attributes = attributes
    if not are_distinct:
        links.notes.append("the column id has gaps or repeats, so it is the attribute own_id")
