"""Values in a table of yes and no that are neither: other codes, and columns that are no items."""

import shlex

import numpy as np

from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.plurals import counted

MOST_CODES = 10
_MOST_STRAY_CODES = 3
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

    answers = (0, 1) if has_zeros else (0, 1, 2)  # here an empty cell is 0
    is_foreign = _foreign_columns(table, answers)
    items = table[:, ~is_foreign]
    others = _other_values(items, answers)
    is_yes_or_no = np.isin(items, answers[1:]).sum() >= _ENOUGH_CELLS and _are_stray(others)

    warnings = []
    if is_yes_or_no and is_foreign.any() and _expected_twos(items) >= _ENOUGH_TWOS:
        names = [name for name, foreign in zip(across, is_foreign, strict=True) if foreign]
        warnings.append(
            f"most columns hold only two answers, but not {', '.join(map(repr, names))}; "
            f"to leave out what is no item, use --drop-columns {_as_argument(names)}"
        )
    if is_yes_or_no and len(others):
        codes = [f"{code:g}" for code in np.unique(others)]
        warnings.append(
            f"beside its two answers it has {counted(len(others), 'cell')} of "
            f"{' or '.join(codes)}, read as answers too; if that means missing, use "
            f"--na-values={','.join(codes)}"
        )
    if not has_zeros and not options.chooses_links:
        warnings += _without_zeros(items[~np.isin(items, others)] if is_yes_or_no else items)
    links.warnings += warnings
    links.weights_are_codes = bool(warnings) and not options.chooses_links


def _other_values(cells: np.ndarray, answers: tuple[int, ...]) -> np.ndarray:
    return cells[~np.isin(cells, answers) & ~np.isnan(cells)]


def _are_stray(values: np.ndarray) -> bool:
    """Whether they are a few codes such as 9, 99 or −9. Beside 0 and 1, −1 is a vote against."""
    codes = np.unique(values)
    are_apart = (codes >= _LEAST_STRAY_CODE) | (codes < -1)
    return len(codes) <= _MOST_STRAY_CODES and bool((are_apart & (codes % 1 == 0)).all())


def _foreign_columns(table: np.ndarray, answers: tuple[int, ...]) -> np.ndarray:
    """The few that are full of other values, as ids, ages and frequencies are."""
    is_foreign = np.zeros(table.shape[1], bool)
    for k, cells in enumerate(table.T):
        others = _other_values(cells, answers)
        if len(others) > len(cells) / 3:
            is_foreign[k] = len(others) == len(cells) or not _are_stray(others)
    return is_foreign & (is_foreign.mean() < 0.5)


def _expected_twos(table: np.ndarray) -> float:
    """If it held Poisson counts. Rare species beside a common one have only 0 and 1 too."""
    return float(((table == 1).sum(axis=0) ** 2).sum() / (2 * len(table)))


def _without_zeros(cells: np.ndarray) -> list[str]:
    """A table of counts has zeros or empty cells. One that is full of a few codes has neither."""
    known = cells[~np.isnan(cells)]
    codes = np.unique(known[known != 0])
    if len(known) < _ENOUGH_CELLS or (known != 0).mean() < 0.75:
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
