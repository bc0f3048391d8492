"""Pajek. NetworkX's reader drops later sections, and needs a line for every vertex."""

import math
import re
from itertools import takewhile

from apbema.errors import InputError
from apbema.formats import limits
from apbema.formats.declared import name_nodes
from apbema.inputs.links import Links
from apbema.inputs.numbers import number

# A quote within a label is written \" or &#34;, or left bare by NetworkX.
_WORD = re.compile(r'"((?:\\"(?=.*")|[^"]|"(?=\S))*)"(?!\S)|(\S+)')
_LINK_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix", "*bipartite")
# A project file goes on with data about the network, each part with a *Vertices line of its own.
_APPENDICES = ("*partition", "*vector", "*cluster", "*permutation", "*hierarchy")


def read_pajek(text: str) -> Links:
    parser = _Parser()
    for line_number, line in enumerate(text.split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if words and not words[0].startswith(("%", "#")):
            try:
                parser.take(words)
            except InputError as error:
                raise InputError(f"line {line_number}: {error}") from None
    parser.end_section()
    name_nodes(parser.links, parser.labels)
    if parser.first_mode:
        parser.links.columns = range(parser.first_mode, len(parser.labels))
    return parser.links


class _Parser:
    def __init__(self) -> None:
        self.links = Links(directed=False, weight_name="")
        self.labels: dict[str, dict[str, str]] = {}
        self.first_mode = 0
        """In a bipartite network, how many vertices are on the first side."""
        self.section = ""
        self.matrix_cells = 0

    def take(self, words: list[str]) -> None:
        first = words[0].lower()
        if first.startswith("*"):
            self._begin_section(first, words[1:])
        elif self.section == "*vertices":
            label = re.sub(r'\\"|&#34;|&quot;', '"', words[1]) if len(words) > 1 else ""
            self.labels[str(self._vertex(words[0]) + 1)] = {"label": label}
        elif self.section == "*matrix":
            self._take_matrix_cells(words)
        elif self.section not in _LINK_SECTIONS:
            self._skip(words)
        elif self.section.endswith("list"):
            for target in words[1:]:
                self._add(words[0], target, None)
        elif len(words) < 2:
            raise InputError("a link needs two vertex numbers")
        else:
            self._add(words[0], words[1], words[2] if len(words) > 2 else None)

    def end_section(self) -> None:
        rows, columns = self._matrix_shape()
        if self.section == "*matrix" and self.matrix_cells != rows * columns:
            raise InputError(f"the matrix has {self.matrix_cells} entries, not {rows} × {columns}")
        self.matrix_cells = 0

    def _matrix_shape(self) -> tuple[int, int]:
        return self.first_mode or len(self.labels), len(self.labels) - self.first_mode

    def _skip(self, words: list[str]) -> None:
        """A title, or a line of a section that holds no links."""
        might_be_link = len(words) > 1 and words[0].isdecimal() and words[1].isdecimal()
        if might_be_link and self.labels and self.section not in _APPENDICES:
            raise InputError(
                f"{self.section} is no section of Pajek's. If it holds links, call it *Edges or "
                "*Arcs; if not, delete it"
            )

    def _begin_section(self, name: str, arguments: list[str]) -> None:
        self.end_section()
        if name == "*network" and self.labels:
            raise InputError("a second network begins here; save each in a file of its own")
        if name == "*vertices" and self.section in _APPENDICES:
            return
        if name == "*vertices":
            counts = [
                int(word) for word in takewhile(str.isdecimal, arguments[:2]) if len(word) < 20
            ]
            if self.labels or not counts:
                raise InputError("*Vertices must come once, with the number of vertices")
            limits.check_nodes(counts[0])
            self.labels = {str(k + 1): {} for k in range(counts[0])}
            self.first_mode = counts[-1] if counts[-1] < counts[0] else 0
        elif name == "*bipartite":  # Infomap's links, after the first vertex of the second side
            self.first_mode = self._vertex(arguments[0]) if arguments else self.first_mode
        elif name not in ("*network", *_LINK_SECTIONS, *_APPENDICES):
            self.links.notes.append(f"skipped the section {name}")
        self.section = name

    def _vertex(self, word: str) -> int:
        if not (word.isdecimal() and len(word) < 20 and 1 <= int(word) <= len(self.labels)):
            raise InputError(f"{word!r} is not a vertex number from 1 to {len(self.labels)}")
        return int(word) - 1

    def _add(self, source: str, target: str, weight: str | None) -> None:
        directed = self.section.startswith("*arcs")
        value = number(weight or 1)  # what follows the vertices may be a colour
        value = value if math.isfinite(value) else 1.0
        self.links.add(self._vertex(source), self._vertex(target), value, directed)

    def _take_matrix_cells(self, words: list[str]) -> None:
        for word in words:
            value = number(word)
            if not (math.isfinite(value) and self.labels):
                raise InputError(f"{word!r} is not an entry of the matrix")
            if value:
                row, column = divmod(self.matrix_cells, self._matrix_shape()[1])
                self.links.add(row, self.first_mode + column, value, not self.first_mode)
            self.matrix_cells += 1
