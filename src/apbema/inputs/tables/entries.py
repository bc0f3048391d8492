"""What a matrix's cells, or a column of ties, say of each pair: a weight, no link, or unknown."""

from collections.abc import Callable

import numpy as np

from apbema.errors import InputError
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import NO_LINK, Links
from apbema.inputs.numbers import read_numbers
from apbema.inputs.questions import listing, question
from apbema.inputs.tables.cells import TICKS, Kind, Words
from apbema.plurals import counted

MOST_CODES = 10
MISSING_CODES = (9, 97, 98, 99, 997, 998, 999, 9999, -9, -99, -999, -9999)
# Fewer cells than this cannot show that a table is not one of counts.
_ENOUGH_CELLS = 10
_MOST_STRAY_CODES = 3
_TOO_MANY_TO_LACK = 7
_AS_AMOUNTS = {"they are amounts, and all but 0 are links": {"weights": "ignore"}}


def read_entries(
    cells: np.ndarray,
    words: Words,
    links: Links,
    options: InputOptions,
    place_of: Callable[[int], str],
    coverage: float = 1.0,
) -> np.ndarray:
    """Each cell's weight, with NaN for unknown and `NO_LINK` for an empty cell that means no.

    `place_of` shows where the cell at a flat position stands. `coverage` is the share of the pairs
    that have a cell: in a sparse list of links, a cell without a number is still a link.
    """
    entries = _Entries(cells, words, options, place_of)
    counts, kinds, values = entries.counts, entries.kinds, entries.values
    links.has_cells = True
    links.weight_doubts += filter(None, [entries.decimal_doubt])
    if options.yes:
        values = entries.by_yes()
    is_answer = (kinds == Kind.ANSWER) | (kinds == Kind.TEXT)
    is_sparse = coverage < 0.5 and not options.yes and not entries.is_declared.any()
    says_no = bool((values == 0).any() and (options.yes or not links.zeros_are_links))
    are_weights = is_sparse and not says_no and counts[is_answer].sum() <= counts.sum() / 2
    if not options.yes and (doubt := entries.about_words()):
        (links.weight_doubts if are_weights else links.questions).append(doubt)
    is_settled = options.yes or options.weights or links.zeros_are_links or are_weights
    if not is_settled and (doubts := entries.about_codes(coverage, links)):
        links.questions += doubts
        values = np.sign(abs(values))  # so that nothing more is asked about them

    is_gap, is_blank = np.isnan(values), kinds == Kind.EMPTY
    n_gaps = int(counts[is_gap].sum())
    if n_gaps and options.missing != "unknown":
        if are_weights and not options.chooses_links:
            values[is_gap] = 1
            links.weight_doubts.append(
                f"{counted(n_gaps, 'link')} had no number, as in {entries.first(is_gap)}; to "
                "choose links by weight, say so when you read the network"
            )
        elif options.missing == "absent":
            values[is_gap] = NO_LINK
            links.notes.append(f"{counted(n_gaps, 'empty or missing cell')} read as no link")
        elif not (says_no or is_sparse):  # then the empty cells are the noes, or else the NAs are
            are_noes = is_blank if is_blank.any() or options.chooses_links else is_gap
            values[are_noes] = NO_LINK
    by_code = np.empty(entries.used[-1] + 1)
    by_code[entries.used] = values
    return by_code[cells]


class _Entries:
    """The distinct words of some cells, each with its count, its kind and its value."""

    def __init__(
        self, cells: np.ndarray, words: Words, options: InputOptions, place_of: Callable[[int], str]
    ) -> None:
        self.cells, self.words, self.options, self.place_of = cells, words, options, place_of
        counts = np.bincount(cells.ravel())
        self.used = used = np.flatnonzero(counts)
        kinds, values = words.kinds[used], words.values[used]
        written = np.flatnonzero(kinds == Kind.NUMBER)
        if not words.are_text and len(written):
            written = written[[isinstance(words.items[code], str) for code in used[written]]]
        texts = words.texts(used[written])
        values[written], self.decimal_doubt = read_numbers(texts, options.decimal)
        self.is_declared = words.among(used, options.na_values)
        is_dash = (kinds == Kind.ANSWER) & words.begin_with("-–")[used]
        # Beside 0 or no, a dash is a gap.
        is_missing = self.is_declared | is_dash & (values[~is_dash] == 0).any()
        kinds[is_missing], values[is_missing] = Kind.MISSING, np.nan
        self.counts, self.kinds, self.values = counts[used], kinds, values

    def texts(self, are_meant: np.ndarray) -> list[str]:
        return self.words.texts(self.used[are_meant])

    def first(self, are_meant: np.ndarray) -> str:
        return self.place_of(int(np.isin(self.cells, self.used[are_meant]).argmax()))

    def by_yes(self) -> np.ndarray:
        is_yes, is_known = self.words.among(self.used, self.options.yes), self.kinds > Kind.MISSING
        if not is_yes.any():
            named, held = listing(self.options.yes), listing(self.texts(is_known))
            raise InputError(f"no cell holds {named}, which --yes names; they hold {held}")
        return np.where(is_yes | is_known, is_yes, np.nan)

    def about_words(self) -> str | None:
        is_strange, is_link = self.kinds == Kind.TEXT, self.values > 0
        if not is_strange.any():
            # Beside a tick, x may be a cross. Alone, a cross may be a tick.
            is_strange = self.kinds == Kind.ANSWER
            marks = {word.lower() for word in self.texts(is_strange)}
            has_two_ticks = "x" in marks and len(marks.intersection(TICKS)) > 1
            if not (has_two_ticks and 0 not in self.used) and (not marks or is_link.any()):
                return None
        strange, yes = self.texts(is_strange), self.texts(is_link & ~is_strange)
        readings = {}
        if yes:
            readings["that means missing"] = self.options.adding("na_values", strange[:MOST_CODES])
        if len(strange) + len(yes) <= MOST_CODES:
            readings |= {f"{word!r} means a link": {"yes": [*yes, word]} for word in strange}
            if yes or len(strange) > 1:
                readings["that means no link" if yes else "all do"] = {"yes": yes or strange}
        return question(
            f"it holds {listing(strange)}, as in {self.first(is_strange)}, where a number, yes or "
            "no is expected. What is a link?",
            readings or {"some words are": {"yes": "X"}},
        )

    def about_codes(self, coverage: float, links: Links) -> list[str]:
        """Numbers that may be no amounts: a code for missing, or codes for yes and no."""
        n_pairs = self.counts[self.kinds != Kind.MISSING].sum() / max(coverage, 1e-9)
        is_known = ~np.isnan(self.values)
        codes, position = np.unique(self.values[is_known], return_inverse=True)
        counts = np.bincount(position, self.counts[is_known])
        if len(codes) < 2 or (codes % 1).any() or counts.sum() < _ENOUGH_CELLS:
            return []
        doubts = []
        is_stray = _are_stray(codes, counts, is_full=counts[codes != 0].sum() >= 0.75 * n_pairs)
        if is_stray.any():
            strays = [f"{code:g}" for code in codes[is_stray]]
            readings = {"that means missing": self.options.adding("na_values", strays)}
            if np.array_equal(codes[~is_stray], (0, 1)):
                readings["only 1 is a link"] = {"yes": ["1"]}
            place = self.first(np.isin(self.values, codes[is_stray]))
            doubt = f"beside its other values it holds {' and '.join(strays)}, as in {place}."
            doubts.append(question(doubt, readings | _AS_AMOUNTS))

        share = counts.sum() / n_pairs
        codes, counts = codes[~is_stray], counts[~is_stray]
        are_two = len(codes) == 2 and counts.min() > 0.2 * counts.sum()
        # Among one set of nodes, 0 is no tie on any scale. On a scale for items, 1 may be no too.
        is_scale = _ends_abruptly(codes, counts) and links.has_two_sides
        are_codes = 1 < len(codes) <= MOST_CODES + is_scale and (codes[0] > 0 or is_scale)
        if are_codes and share >= (0.5 if are_two else 0.75) and not self.options.chooses_links:
            names = [f"{code:g}" for code in codes]
            ranks = names[is_scale:]
            offered = [[name] for name in ranks] if len(ranks) < 4 else [ranks[:2], ranks[-2:]]
            readings = {f"{' or '.join(yes)} means yes": {"yes": yes} for yes in offered}
            doubt = f"it is coded {', '.join(names)}, as in {self.first(is_known)}."
            doubts.append(question(f"{doubt} Which is a link?", readings | _AS_AMOUNTS))
        return doubts


def _ends_abruptly(codes: np.ndarray, counts: np.ndarray) -> bool:
    """Whether they run 0, 1, 2, … and stop, as a scale does. Counts would thin out at the top."""
    if len(codes) < 3 or not np.array_equal(codes, np.arange(len(codes))):
        return False
    # At least so many cells would hold the next number, if they were Poisson counts.
    expected = counts[-1] * min(counts[-1] / counts[-2], 1) * codes[-1] / len(codes)
    return bool(expected >= _TOO_MANY_TO_LACK)


def _are_stray(codes: np.ndarray, counts: np.ndarray, is_full: bool) -> np.ndarray:
    """A few codes that lie apart from the others. Counts would pass through the values between."""
    is_usual = np.isin(codes, MISSING_CODES)
    others = abs(codes[~is_usual]).max(initial=0)
    is_stray = is_usual & (abs(codes) > 2 * others) & ((counts > 1) | (others == 1))
    top = 1
    while is_full and top + 1 in codes:  # a scale
        top += 1
    is_apart = (codes >= top + 2) & ((codes > 3) | (counts > 2)) | (codes < -1)
    are_answers = (is_apart | (codes >= 0) & (codes <= top)).all() and top <= MOST_CODES
    has_enough = counts[(codes > 0) & ~is_apart].sum() >= _ENOUGH_CELLS
    if are_answers and has_enough and is_apart.sum() <= _MOST_STRAY_CODES:
        is_stray |= is_apart
    return is_stray & (others > 0) & ((~is_stray).sum() > is_full)
