"""Running from a folder whose name holds spaces."""

import os
import shlex
import sys
from pathlib import Path


def make_safe_for_shell() -> None:
    """Snakemake puts sys.executable into commands unquoted, so go by its bare name if need be."""
    if shlex.quote(sys.executable) != sys.executable:
        interpreter = Path(sys.executable)
        os.environ["PATH"] = f"{interpreter.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        sys.executable = interpreter.name
