"""Printing a number to the digits that its standard error supports."""

import math


def with_error(value: float, se: float) -> tuple[str, str]:
    """Both, to two digits of the error. Without an error, the value has four digits.

    >>> with_error(0.66412, 0.0483), with_error(2 / 3, 0)
    (('0.664', '0.048'), ('0.6667', ''))
    """
    if not se:
        return "none" if math.isnan(value) else f"{value + 0:.4g}", ""
    decimals = max(1 - math.floor(math.log10(se)), 0)
    return f"{value:z.{decimals}f}", f"{se:.{decimals}f}"
