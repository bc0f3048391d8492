"""The public home of `load_realization`."""

from apbema.sweeps.ensemble import Realization
from apbema.sweeps.stored_networks import generate, load_realization, write_ensemble

__all__ = ["Realization", "generate", "load_realization", "write_ensemble"]
