"""How a user wants the figures to look: the key `figures` of the config."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from apbema.errors import InputError

# A figure has just the width that was asked for, and users' names are no TeX.
_IGNORED = "savefig.bbox", "text.usetex", "figure.figsize", "figure.autolayout", "backend"


class Appearance(NamedTuple):
    style: Mapping[str, Any] = {}
    """Matplotlib's settings. So a param holds a style's content, and not only its name."""
    width: float | None = None
    """In inches. None leaves each figure its own."""
    annotations: bool = True

    @classmethod
    def of(cls, section: dict[str, Any]) -> "Appearance":
        style = read_style(section["style"]) if section.get("style") else {}
        return cls(style, section.get("width"), section.get("annotations", True))


def read_style(name: str) -> dict[str, Any]:
    """A file, or the name of one of Matplotlib's styles."""
    import matplotlib.style  # here, since most runs have no style

    path = Path(name).expanduser()
    style: Any
    if path.is_file():
        try:
            style = matplotlib.rc_params_from_file(path, True, use_default_template=False)
        except (ValueError, OSError) as error:
            raise InputError(f"{name} is no Matplotlib style: {error}") from None
        if not style:
            raise InputError(f"{name} sets nothing that Matplotlib knows")
    elif name in matplotlib.style.available:
        style = matplotlib.style.library[name]
    elif name == "default":
        return {}
    else:
        known = ", ".join(each for each in matplotlib.style.available if each[0] != "_")
        raise InputError(f"{name} is neither a file nor a style of Matplotlib, which has {known}")
    settings = {key: value for key, value in style.items() if key not in _IGNORED}
    _check_fonts(name, settings)
    return settings


def _check_fonts(style: str, settings: dict[str, Any]) -> None:
    """A list of fonts is a list of fallbacks, so one of them is enough."""
    import matplotlib.style
    from matplotlib.font_manager import FontProperties, findfont

    with matplotlib.style.context(["default", settings]):
        try:
            findfont(FontProperties(), fallback_to_default=False)
        except ValueError:
            families = matplotlib.rcParams["font.family"]
            wanted = [font for each in families for font in settings.get(f"font.{each}", [each])]
            raise InputError(
                f"{style} asks for the font {' or '.join(wanted)}, which Matplotlib does not find. "
                "If it is newly installed, delete the fontlist file in "
                f"{matplotlib.get_cachedir()}"
            ) from None


def check_label(text: str) -> None:
    """Of an axis or a scenario, which may have formulas between dollar signs."""
    if "$" in text and not set(text).isdisjoint("\a\b\f\r\t\v\x1b"):
        raise InputError(f"{text!r} has lost a backslash; put single quotes around it, not double")
    dollars = text.count("$") - text.count(r"\$")
    if not dollars or dollars % 2:
        return
    from matplotlib.mathtext import MathTextParser

    try:
        for line in text.splitlines():
            MathTextParser("path").parse(line)
    except ValueError as error:
        cause = str(error).strip().splitlines()[-1].partition(": ")[2].partition(", found")[0]
        raise InputError(f"Matplotlib cannot set the formula in {text}: {cause}") from None
