"""`read_network`: open a file, recognise it, and read it."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

from apbema.errors import InputError, ReadWarning
from apbema.formats.delimited import delimited_table
from apbema.formats.gml import read_gml
from apbema.formats.matrix_market import read_matrix_market
from apbema.formats.netzschleuder import add_node_table
from apbema.formats.node_link import read_node_link
from apbema.formats.opening import File, Source, decode, name_of, naming, open_source
from apbema.formats.pajek import read_pajek
from apbema.formats.signatures import format_by_signature
from apbema.formats.workbook import workbook_table
from apbema.formats.xml_graphs import read_xml
from apbema.inputs.convert import convert
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.tables.frames import is_frame
from apbema.inputs.tables.layouts import LAYOUTS, read_table
from apbema.inputs.weights import network_from
from apbema.network import Network
from apbema.plurals import counted

_READERS: dict[str, tuple[Callable[[Any, InputOptions], Links], str]] = {
    "gml": (read_gml, "GML"),
    "graphml": (read_xml, "XML"),
    "gexf": (read_xml, "XML"),
    "pajek": (lambda text, _: read_pajek(text), "Pajek"),
    "mtx": (read_matrix_market, "Matrix Market"),
    "json": (read_node_link, "node-link JSON"),
}
FORMATS = (*LAYOUTS, *_READERS)
READING_OPTIONS = ("encoding", "sheet", *InputOptions._fields)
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
    yes: Sequence[Any] | None = None,
    case: str | None = None,
) -> Network:
    """Read a network from a path or an open file, which may be gz or zip, or from a DataFrame.

    A file's names stay text, as typed, and numbered nodes come in the order of their numbers. The
    network's `notes` say how it was read. Each option overrides what would be found from the input.

    Args:
        directed: whether links are arcs. A list that does not say is directed if many of its pairs
            stand both ways and many one way.
        format: "edges", "matrix", "incidence", "adjlist" or "sif" for a table, or else "gml",
            "graphml", "gexf", "pajek", "mtx" or "json".
        encoding: such as "cp1251". By default UTF-8. A byte-order mark overrules it.
        header: whether a table begins with headings. As in pandas, 0 means that it does.
        columns: an edge list's source and target columns, by heading or by number from 1.
        sheet: the sheet of a workbook.
        keep_zeros: whether a link listed with the weight 0 exists. By default it does not, unless
            low weights are the strong ones.
        weights: "strong" keeps the links that weigh at least as much as the mean link of one of
            their endpoints, and "low" those that weigh at most as much. With "ignore", any weight
            but 0 is a link, as by default, but with no question or warning about the weights.
        min_weight: keep only the links of at least this weight. Repeated links add up.
        max_weight: keep only the links of at most this weight. With this alone, or with "low", 0
            is the strongest link, and of repeated links the lowest counts.
        weight_column: the column of the weights or answers, by heading or by number from 1, or
            their attribute.
        decimal: "." or ",", the decimal mark of the weights. The other then separates thousands.
        two_mode: whether the network is bipartite, so that a source and a target are different
            nodes even under one name.
        missing: by default NA is unknown, and gets the confidence 0, as does an empty cell in a
            table that has zeros too. With "absent" these are no links. With "unknown", every empty
            cell is unknown, and so is a listed link whose weight is no number.
        na_values: further values that count as NA, such as [9, "refused"]. With "" among them, NA
            may be a node's name.
        drop_columns: a table's columns that are no nodes, by heading or by number from 1.
        yes: the values that mean a link, in a table's cells or in its column of answers, such as
            [2] or ["agree"]. All others, unless missing, mean none.
        case: "ignore" if Ann and ann are one node, and "match" if they are two.

    Raises:
        InputError: the input cannot be read, or allows several readings. The message names the
            cause, or shows the cells in doubt and the options for each reading.

    Warns:
        ReadWarning: the model may suit the network badly, as when its weights vary widely.
    """
    given = locals()
    options = InputOptions(**{name: given[name] for name in InputOptions._fields})
    if is_frame(path):
        return convert(path, options)
    if format is not None and format not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    with naming(path):
        options, source = options.checked(), open_source(path)
        links = _read(source, options, encoding, sheet)
        if source.node_table.startswith(b"# index"):
            add_node_table(links, decode(source.node_table))
        links.notes[1:1] = source.notes  # after the one that names the format
        network, messages = network_from(links, options)
    for warning in messages:
        warnings.warn(f"{name_of(path)}: {warning}", ReadWarning, stacklevel=2)
    return network


def describe(network: Network) -> str:
    """What was read, in one line."""
    kind = "directed" if network.directed else "undirected"
    return f"{counted(network.n_nodes, 'node')}, {counted(network.n_links, 'link')}, {kind}"


def _read(source: Source, options: InputOptions, encoding: str | None, sheet: str | None) -> Links:
    format = "edges" if options.columns else options.format
    if source.is_workbook:
        if format in _READERS:
            raise InputError(f"it is a workbook, which cannot be read as {format}")
        return read_table(workbook_table(source.data, sheet), options)
    content: Any = source.data
    if content.startswith(b"<?xml") and not encoding and format in (None, "graphml", "gexf"):
        format = "graphml"  # whose parser obeys the encoding that it declares
    else:
        content, source.data = decode(content, encoding), b""
        format = format or format_by_signature(content, source.name.lower())
    if format not in _READERS:
        table, content = delimited_table(content, options), None
        return read_table(table, options._replace(format=format))
    read, title = _READERS[format]
    has_attributes = format not in ("pajek", "mtx")
    options.refuse_table_options(title, has_attributes)
    if not has_attributes and options.weight_column is not None:
        raise InputError(f"{title} has no column for --weight-column to choose")
    links = read(content, options)
    links.notes.insert(0, f"read as {title}")
    return links
