"""Pajek. NetworkX's reader drops later sections, and needs a line for every vertex."""

import re

from apbema.errors import InputError
from apbema.formats import limits
from apbema.formats.reading import Reading, node_names, number, strength

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_LINK_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
# A project file goes on with data about the network, each part with a *Vertices line of its own.
_APPENDICES = ("*partition", "*vector", "*cluster", "*permutation", "*hierarchy")


def read_pajek(text: str) -> Reading:
    parser = _Parser()
    for line_number, line in enumerate(text.split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if words and not words[0].startswith(("%", "#")):
            try:
                parser.take(words)
            except InputError as error:
                raise InputError(f"line {line_number}: {error}") from None
    parser.end_section()
    parser.reading.nodes = node_names(parser.labels, parser.reading.notes)
    return parser.reading


class _Parser:
    def __init__(self) -> None:
        self.reading = Reading(directed=False)
        self.labels: dict[str, str | None] = {}
        self.section = ""
        self.matrix_cells = 0

    def take(self, words: list[str]) -> None:
        first = words[0].lower()
        if first == "*network" and self.labels:
            raise InputError("a second network begins here; save each in a file of its own")
        if self.section in _APPENDICES:
            return
        if first.startswith("*"):
            self._begin_section(first, words[1:])
        elif self.section == "*vertices":
            self.labels[str(self._vertex(words[0]) + 1)] = words[1] if words[1:] else None
        elif self.section == "*matrix":
            self._take_matrix_cells(words)
        elif self.section not in _LINK_SECTIONS:
            raise InputError("expected *Vertices")
        elif self.section.endswith("list"):
            for target in words[1:]:
                self._add(words[0], target, None)
        elif len(words) < 2:
            raise InputError("a link needs two vertex numbers")
        else:
            self._add(words[0], words[1], words[2] if words[2:] else None)

    def end_section(self) -> None:
        n = len(self.labels)
        if self.section == "*matrix" and self.matrix_cells != n * n:
            raise InputError(f"the matrix has {self.matrix_cells} entries, not {n} × {n}")
        self.matrix_cells = 0

    def _begin_section(self, name: str, arguments: list[str]) -> None:
        self.end_section()
        if name == "*vertices":
            if self.labels or not (arguments and arguments[0].isdecimal()):
                raise InputError("*Vertices must come once, with the number of vertices")
            limits.check_nodes(int(arguments[0]))
            self.labels = dict.fromkeys(map(str, range(1, int(arguments[0]) + 1)))
        elif name not in ("*network", *_LINK_SECTIONS, *_APPENDICES):
            raise InputError(f"{name} is not a Pajek section")
        self.section = name

    def _vertex(self, word: str) -> int:
        if not (word.isdecimal() and len(word) < 20 and 1 <= int(word) <= len(self.labels)):
            raise InputError(f"{word!r} is not a vertex number from 1 to {len(self.labels)}")
        return int(word) - 1

    def _add(self, source: str, target: str, weight: str | None) -> None:
        directed = self.section.startswith("*arcs")
        self.reading.add(self._vertex(source), self._vertex(target), strength(weight), directed)

    def _take_matrix_cells(self, words: list[str]) -> None:
        for word in words:
            value = number(word)
            if value is None or not self.labels:
                raise InputError(f"{word!r} is not an entry of the matrix")
            if value:
                self.reading.add(*divmod(self.matrix_cells, len(self.labels)), value, directed=True)
            self.matrix_cells += 1
