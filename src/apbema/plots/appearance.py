"""How a user wants the figures to look: the key `figures` of the config."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from apbema.errors import InputError

# A figure has just the width that was asked for, and users' names are no TeX.
_IGNORED = "savefig.bbox", "text.usetex", "figure.figsize", "figure.autolayout", "backend"
_GENERIC_FAMILIES = "serif", "sans-serif", "monospace", "cursive", "fantasy"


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
    defaults: Any = matplotlib.rcParamsDefault
    _check_fonts(name, {**defaults, **settings})
    return settings


def _check_fonts(style: str, settings: dict[str, Any]) -> None:
    """A list of fonts is a list of fallbacks, so one of them is enough."""
    import matplotlib.font_manager

    wanted: list[str] = []
    for family in settings["font.family"]:
        wanted += settings[f"font.{family}"] if family in _GENERIC_FAMILIES else [family]
    installed = {name.lower() for name in matplotlib.font_manager.get_font_names()}
    if installed.isdisjoint(name.lower() for name in wanted):
        raise InputError(
            f"{style} asks for the font {' or '.join(wanted)}, which Matplotlib does not find. "
            f"If it is newly installed, delete the fontlist file in {matplotlib.get_cachedir()}"
        )
