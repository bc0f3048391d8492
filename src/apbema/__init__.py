"""Groups of nodes with similar connection patterns, after Wang & Lai (2008)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from apbema.errors import InputError, ReadWarning, SearchWarning
    from apbema.fitting.comparison import Comparison, compare
    from apbema.fitting.fit import fit
    from apbema.fitting.scan import Scan, scan_heterogeneity
    from apbema.formats.reader import read_network
    from apbema.inspection.load_labels import load_labels
    from apbema.network import Network
    from apbema.network.confidence import Confidence
    from apbema.pipeline.figure_style import figure_style
    from apbema.plots.notebook import draw, draw_roles
    from apbema.search.result import FitResult

__version__ = "0.5.0"
__all__ = [
    "Comparison",
    "Confidence",
    "FitResult",
    "InputError",
    "Network",
    "ReadWarning",
    "Scan",
    "SearchWarning",
    "compare",
    "draw",
    "draw_roles",
    "figure_style",
    "fit",
    "load_labels",
    "read_network",
    "scan_heterogeneity",
]

# Loaded on first use, so that a job pays only for the imports that it needs.
_HOMES = {
    "Comparison": "fitting.comparison",
    "Confidence": "network.confidence",
    "FitResult": "search.result",
    "InputError": "errors",
    "Network": "network",
    "ReadWarning": "errors",
    "Scan": "fitting.scan",
    "SearchWarning": "errors",
    "compare": "fitting.comparison",
    "draw": "plots.notebook",
    "draw_roles": "plots.notebook",
    "figure_style": "pipeline.figure_style",
    "fit": "fitting.fit",
    "load_labels": "inspection.load_labels",
    "read_network": "formats.reader",
    "scan_heterogeneity": "fitting.scan",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'apbema' has no attribute {name!r}")
    return getattr(import_module(f"apbema.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
