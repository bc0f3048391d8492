"""The public home of `load_realization`."""

from apbema.experiments.ensembles import generate, load_realization, write_ensemble
from apbema.experiments.records import Realization

__all__ = ["Realization", "generate", "load_realization", "write_ensemble"]
