"""What goes into files that a user may pass on: no credentials, and no path of their machine."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from apbema.files import PathLike

_PATH = r"(?:~\w*|\.\.)?/"
# A whole setting, as in FILE or FILE.py:function; a path in quotes; or one without spaces.
_PATHS = re.compile(
    rf"^{_PATH}.*?(?=\.py:|$)"
    rf"""|(?<=['"]){_PATH}[^'"]+(?=['"])"""
    rf"|(?<=[\s=(\[]){_PATH}[^\s,)\]]+/[^\s,)\]]+"
)
_ADDRESS = re.compile(r"""\b[a-zA-Z][\w+.-]*://[^\s'"]+""")


def public_path(path: PathLike, run: PathLike = ".") -> str:
    """From the folder of the run, or else the bare name.

    >>> public_path("/runs/a/data/x.csv", "/runs/a"), public_path("../b/x.csv", "/runs/a")
    ('data/x.csv', 'x.csv')
    """
    full = Path(run, os.path.expanduser(path))  # noqa: PTH111, as `Path` raises for an unknown user
    for located in os.path.abspath, os.path.realpath:
        if Path(located(full)).is_relative_to(top := located(run)):
            return Path(located(full)).relative_to(top).as_posix()
    return full.name


def public_address(url: str) -> str:
    """
    >>> public_address("https://ann:secret@example.org:8/karate.zip?token=secret#secret")
    'https://example.org:8/karate.zip'
    """
    parts = urlsplit(url)
    if parts.scheme == "file":
        return public_path(parts.path)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], query="", fragment="").geturl()


def public(settings: Any, run: PathLike = ".") -> Any:
    """The same settings, with every path and address in them made public.

    >>> public({"methods": ["/my code/mine.py:f(data='/my data/x.csv', k=1/2)"]}, "/runs/a")
    {'methods': ["mine.py:f(data='x.csv', k=1/2)"]}
    """
    if isinstance(settings, Mapping):
        return {key: public(value, run) for key, value in settings.items()}
    if isinstance(settings, list | tuple):
        return [public(each, run) for each in settings]
    if not isinstance(settings, str):
        return settings
    text = _ADDRESS.sub(lambda found: public_address(found[0]), settings)
    return _PATHS.sub(lambda found: public_path(found[0], run), text)
