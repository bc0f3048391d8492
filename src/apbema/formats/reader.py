"""`read_network`: any supported file to a `Network`."""

import re
from pathlib import PurePath

from apbema.errors import InputError
from apbema.files import PathLike
from apbema.formats.adjacency import looks_like_matrix, read_adjacency
from apbema.formats.delimited import delimited_table
from apbema.formats.edge_list import read_edge_list
from apbema.formats.gml import read_gml
from apbema.formats.matrix_market import read_matrix_market
from apbema.formats.pajek import read_pajek
from apbema.formats.reading import Reading, counted, to_network
from apbema.formats.source import decode, naming, open_source
from apbema.formats.table import Table
from apbema.formats.workbook import workbook_table
from apbema.formats.xml_graphs import read_xml
from apbema.network import Network

_READERS = {
    "gml": read_gml,
    "graphml": read_xml,
    "gexf": read_xml,
    "pajek": read_pajek,
    "mtx": read_matrix_market,
}
FORMATS = ("edges", "matrix", *_READERS)

# Content decides, since extensions often mislead.
_SIGNS = {
    "mtx": r"(?i)\A\s*%+\s*MatrixMarket",
    "graphml": r"(?i)\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|gexf|html)",
    "pajek": r"(?im)^[ \t]*\*vertices\b",
    "gml": r'(?im)(^|["\d][ \t])[ \t]*graph\s*\[',
}
_SUFFIXES = {".gml": "gml", ".graphml": "graphml", ".gexf": "gexf", ".mtx": "mtx"}
_FOREIGN = {
    "JSON": r'\s*(\{\s*"|\[\s*[\[{])',
    "Graphviz": r"(?i)\s*(strict\s+)?(di)?graph\b[^\n,;]*\s*\{",
    "UCINET DL": r"(?i)\s*dl[\s,]+n\s*=",
}


def read_network(
    path: PathLike,
    directed: bool | None = None,
    *,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    columns: tuple[str, str] | None = None,
    sheet: str | None = None,
) -> Network:
    """Read an edge list, adjacency matrix, GML, GraphML, GEXF, Pajek, Matrix Market or xlsx file.

    It may be inside gz or zip. Names stay text, as typed. The network's `notes` say what was
    merged, ignored or assumed. Each option overrides what would be found from the file.

    Args:
        directed: whether links are arcs. If neither you nor the file says, they are not.
        format: "edges", "matrix", "gml", "graphml", "gexf", "pajek" or "mtx".
        encoding: such as "cp1251". By default UTF-8, UTF-16, or else Windows-1252.
        header: whether an edge list begins with headings.
        columns: an edge list's source and target columns, by heading or by number from 1.
        sheet: the sheet of a workbook.

    Raises:
        InputError: the file cannot be read, or is ambiguous. The message names the cause.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    if columns is not None:
        if len(columns) != 2:
            raise InputError(f"columns must name a source and a target, not {columns!r}")
        columns = str(columns[0]), str(columns[1])
    if format is None and (header is not None or columns):
        format = "edges"

    def from_table(table: Table) -> Reading:
        if not table.sample:
            raise InputError("it holds no links, only comments")
        if format == "matrix" or (format is None and looks_like_matrix(table)):
            return read_adjacency(table)
        return read_edge_list(table, header, columns)

    with naming(path):
        source = open_source(path)
        if source.is_workbook:
            reading = from_table(workbook_table(source.data, sheet))
        else:
            text, source.data = decode(source, encoding), b""
            reader = _READERS.get(format or _detect(text[:100_000], source.name))
            reading = reader(text) if reader else from_table(delimited_table(text))
            del text
        reading.notes[:0] = source.notes
        return to_network(reading, directed)


def describe(network: Network) -> str:
    """What was read, in one line."""
    kind = "directed" if network.directed else "undirected"
    return f"{counted(network.n_nodes, 'node')}, {counted(network.n_links, 'link')}, {kind}"


def _detect(head: str, name: str) -> str:
    for format, sign in _SIGNS.items():
        if re.search(sign, head):
            return format
    for kind, sign in _FOREIGN.items():
        if re.match(sign, head):
            raise InputError(
                f"it is {kind}, which apbema does not read; export GML or an edge list"
            )
    return _SUFFIXES.get(PurePath(name).suffix.lower(), "table")
