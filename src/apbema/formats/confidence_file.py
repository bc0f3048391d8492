"""A file of confidence weights."""

import math
from collections.abc import Hashable

from apbema.errors import InputError
from apbema.files import PathLike
from apbema.formats.opening import naming
from apbema.formats.side_tables import side_table, spelling_in
from apbema.inputs.headings import WEIGHT_HEADINGS, heading
from apbema.inputs.input_options import InputOptions
from apbema.inputs.numbers import number
from apbema.inputs.tables.endpoints import find_endpoints
from apbema.inputs.tables.headers import count_titles, rows_of_pairs
from apbema.network import Network
from apbema.network.confidence import Confidence


def read_confidence(
    path: PathLike,
    network: Network,
    default: float = 1.0,
    encoding: str | None = None,
    notes: list[str] | None = None,
    case: str | None = None,
) -> Confidence:
    """Weights from rows of source, target and confidence. Other pairs get `default`."""
    nodes, spelled = set(network.nodes), spelling_in(network, case)
    pairs: dict[tuple[Hashable, Hashable], float] = {}
    with naming(path):
        table = side_table(path, encoding, [] if notes is None else notes)
        if not len(table):
            raise InputError("it holds no pairs")
        table = table.between(count_titles(table, InputOptions()))
        is_pair = len(nodes.intersection(map(spelled, table.texts(0)))) > 0
        options = InputOptions(header=not is_pair and len(table) > 1, two_mode=True)
        body = rows_of_pairs(table, options, [])
        columns = body.columns(max(table.width, 3))
        ends = find_endpoints(columns, options) if body.titles or table.width > 3 else columns[:2]
        others = [column for column in columns if column not in ends and column.codes.any()]
        preferred = "confidence", *WEIGHT_HEADINGS
        others = [c for word in preferred for c in others if heading(c.title) == word] or others
        cells = [body.words.texts(c.codes) for c in (*ends, (others or columns)[-1])]
        for line, source, target, cell in zip(body.lines, *cells, strict=True):
            pair, weight = (spelled(source), spelled(target)), number(cell)
            for node in pair:
                if node not in nodes:
                    raise InputError(f"line {line}: {node!r} is not a node of the network")
            if not 0 <= weight < math.inf:
                raise InputError(
                    f"line {line}: a confidence is a number of at least 0, not {cell!r}"
                )
            key = pair if network.directed else (min(pair), max(pair))
            if pairs.setdefault(key, weight) != weight:
                raise InputError(f"line {line}: this pair already has the confidence {pairs[key]}")
    return Confidence(pairs, default)
