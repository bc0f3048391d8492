"""Fonts for a user's names, which may be in any script."""

import warnings
from collections.abc import Iterable

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

DEFAULT_FONT = "DejaVu Sans"


def families_for(texts: Iterable[str]) -> list[str]:
    """The style's font, and installed ones for the characters that it lacks. Warns of any left."""
    chosen = font_manager.findfont(font_manager.FontProperties())
    families = list(dict.fromkeys([font_manager.get_font(chosen).family_name, DEFAULT_FONT]))
    missing = {letter for text in texts for letter in text if letter.isprintable()}
    missing -= _drawable(chosen, missing)
    missing -= _drawable(font_manager.findfont(DEFAULT_FONT), missing)
    regular_first = sorted(
        font_manager.fontManager.ttflist,
        key=lambda font: (font.style != "normal", font.weight != 400, font.name),
    )
    for font in regular_first:
        if not missing:
            break
        # The Last Resort font has a box for every character.
        if "last resort" not in font.name.lower() and (found := _drawable(font.fname, missing)):
            families.append(font.name)
            missing -= found
    if missing:
        warnings.warn(
            f"no font can draw {''.join(sorted(missing)[:10])}, so the picture shows boxes; "
            "install one such as Noto Sans, and delete Matplotlib's font cache",
            stacklevel=2,
        )
    return families


def _drawable(path: str, letters: set[str]) -> set[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return set()
    return {letter for letter in letters if font.scalable and font.get_char_index(ord(letter))}
