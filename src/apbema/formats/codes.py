"""Values in a table of yes and no that are neither: other codes, and columns that are no items."""

import shlex

import numpy as np

from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.plurals import counted

MOST_CODES = 10
_MOST_STRAY_CODES = 3
# A table of answers has so large a share of its cells filled in.
_FULL = 0.75
# Counts that reach this would also pass through 2 and 3.
_LEAST_STRAY_CODE = 4
# Fewer cells than this cannot show that a table is not one of counts.
_ENOUGH_CELLS = 10
# Counts that should have this many 2s have none less than once in a hundred.
_ENOUGH_TWOS = 5


def warn_of_codes(
    links: Links,
    across: list[str],
    gaps: list[tuple[int, int]],
    has_zeros: bool,
    options: InputOptions,
) -> None:
    """Of an incidence matrix. Each warning names the option that gives the right network."""
    weights = np.asarray(links.weights)
    if options.weights is not None or not len(weights) or (weights == 1).all():
        return
    height = len(links.nodes) - len(across)
    table = np.zeros((height, len(across)), np.float32)
    table[links.sources, np.asarray(links.targets) - height] = weights
    for row, column in gaps:
        table[row, column - height] = np.nan

    answers = _answers(table, has_zeros)
    is_foreign = _foreign_columns(table, answers)
    items = table[:, ~is_foreign]
    others = _other_values(items, answers)
    are_answers = _are_answers(items, answers)

    warnings = []
    if are_answers and is_foreign.any() and _expected_twos(items) >= _ENOUGH_TWOS:
        names = [name for name, foreign in zip(across, is_foreign, strict=True) if foreign]
        warnings.append(
            f"most columns hold only a few answers, but not {', '.join(map(repr, names))}; "
            f"to leave out what is no item, use --drop-columns {_as_argument(names)}"
        )
    if are_answers and len(others):
        warnings.append(_on_strays(others))
    if not has_zeros and not options.chooses_links:
        warnings += _without_zeros(items[~np.isin(items, others)] if are_answers else items)
    links.warnings += warnings
    links.weights_are_codes = bool(warnings) and not options.chooses_links


def warn_of_listed_codes(links: Links, is_long_table: bool, options: InputOptions) -> None:
    """Of the weights in a list of links. In a long table, nearly every pair has a row."""
    weights = np.asarray(links.weights, float)
    if options.weights is not None or len(weights) < _ENOUGH_CELLS:
        return
    has_zeros, codes = bool((weights == 0).any()), np.unique(weights[~np.isnan(weights)])
    may_be_counts = links.has_familiar_weights or not links.weight_name or len(codes) > 3
    if len(codes) > MOST_CODES or (may_be_counts and not (is_long_table or has_zeros)):
        return
    answers = _answers(weights, has_zeros)
    others, warnings = _other_values(weights, answers), []
    are_answers = _are_answers(weights, answers)
    if are_answers and len(others):
        warnings.append(_on_strays(others))
    is_two_codes = answers[-1] == 2 and min((weights == 1).mean(), (weights == 2).mean()) > 0.2
    if are_answers and not (has_zeros or options.chooses_links) and (is_long_table or is_two_codes):
        warnings += _without_zeros(weights[~np.isin(weights, others)])
    links.warnings += warnings
    links.weights_are_codes = bool(warnings) and not options.chooses_links


def _answers(cells: np.ndarray, has_zeros: bool) -> tuple[int, ...]:
    """0 and 1, or a scale from 1. Beside a scale, 0 stands for an empty cell."""
    if has_zeros:
        return 0, 1
    top, is_full = 2, (cells != 0).mean() >= _FULL
    while is_full and top < MOST_CODES and (cells == top + 1).mean() > 0.01:
        top += 1
    return tuple(range(top + 1))


def _are_answers(cells: np.ndarray, answers: tuple[int, ...]) -> bool:
    """But for a few stray codes."""
    are_enough = np.isin(cells, answers[1:]).sum() >= _ENOUGH_CELLS
    return bool(are_enough) and _are_stray(_other_values(cells, answers), answers)


def _other_values(cells: np.ndarray, answers: tuple[int, ...]) -> np.ndarray:
    return cells[~np.isin(cells, answers) & ~np.isnan(cells)]


def _are_stray(values: np.ndarray, answers: tuple[int, ...]) -> bool:
    """Whether they are a few codes such as 9, 99 or −9. Beside 0 and 1, −1 is a vote against."""
    codes = np.unique(values)
    are_apart = (codes >= max(_LEAST_STRAY_CODE, answers[-1] + 2)) | (codes < -1)
    return len(codes) <= _MOST_STRAY_CODES and bool((are_apart & (codes % 1 == 0)).all())


def _on_strays(values: np.ndarray) -> str:
    codes = [f"{code:g}" for code in np.unique(values)]
    return (
        f"beside its answers it has {counted(len(values), 'cell')} of {' or '.join(codes)}, read "
        f"as answers too; if that means missing, use --na-values={','.join(codes)}"
    )


def _foreign_columns(table: np.ndarray, answers: tuple[int, ...]) -> np.ndarray:
    """The few that are full of other values, as ids, ages and frequencies are."""
    is_foreign = np.zeros(table.shape[1], bool)
    for k, cells in enumerate(table.T):
        others = _other_values(cells, answers)
        if len(others) > len(cells) / 3:
            is_foreign[k] = len(others) == len(cells) or not _are_stray(others, answers)
    return is_foreign & (is_foreign.mean() < 0.5)


def _expected_twos(table: np.ndarray) -> float:
    """If it held Poisson counts. Rare species beside a common one have only 0 and 1 too."""
    return float(((table == 1).sum(axis=0) ** 2).sum() / (2 * len(table)))


def _without_zeros(cells: np.ndarray) -> list[str]:
    """A table of counts has zeros or empty cells. One that is full of a few codes has neither."""
    known = cells[~np.isnan(cells)]
    codes = np.unique(known[known != 0])
    if len(known) < _ENOUGH_CELLS or (known != 0).mean() < _FULL:
        return []
    if not 1 < len(codes) <= MOST_CODES or codes[0] < 0:
        return []
    low, high = f"{codes[0]:g}", f"{codes[-1]:g}"
    if len(codes) == 2:
        advice = f"if {high} means yes, use --min-weight {high}, and if {low}, --max-weight {low}"
        return [f"it is coded {low} and {high}, and both were read as links; {advice}"]
    return [
        f"it is coded {low} to {high}, and all were read as links; say which are, with "
        "--min-weight X or --max-weight X"
    ]


def _as_argument(names: list[str]) -> str:
    return shlex.quote(",".join(names))
