"""`figure_style`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from apbema.configs import Config
from apbema.errors import InputError
from apbema.files import PathLike
from apbema.pipeline import run_folder
from apbema.pipeline.config import read_config
from apbema.plots.appearance import Appearance

_USUAL_WIDTH, _HEIGHT_OVER_WIDTH = 5.0, 0.68


@contextmanager
def figure_style(folder: PathLike = ".") -> Iterator[None]:
    """A context in which your own Matplotlib figures get the style and the width of the pipeline's.

    Make the figure and save it within the context. Afterwards Matplotlib is as it was.

    Args:
        folder: where config.yaml is, whose `figures` apply. Without that file the style is the
            shipped one. In a rule of the pipeline, the config is by default that of the run.

    Raises:
        InputError: there is no such folder, or the style cannot be used.
    """
    import matplotlib.style  # here, so that `import apbema` stays light

    from apbema.plots.style import styled

    section = dict(_config_in(Path(folder)).get("figures") or {})
    if (style := section.get("style")) and Path(folder, style).is_file():
        section["style"] = str(Path(folder, style))
    appearance = Appearance.of(section)
    width = appearance.width or _USUAL_WIDTH
    if not isinstance(width, int | float):
        raise InputError(f"figures.width must be a number of inches, not {width!r}")
    size: Any = {
        "figure.figsize": (width, _HEIGHT_OVER_WIDTH * width),
        "figure.constrained_layout.use": True,
    }
    with matplotlib.style.context("default"), styled((), {**appearance.style, **size}):
        yield


def _config_in(folder: Path) -> Config:
    if not folder.is_dir():
        raise InputError(f"there is no folder {folder}")
    if folder.resolve() == Path.cwd().resolve() and (of_the_run := run_folder.config()):
        return of_the_run
    return read_config(folder / "config.yaml") if (folder / "config.yaml").exists() else {}
