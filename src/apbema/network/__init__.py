"""The `Network` type, and what belongs to its nodes: confidence, sides and labels."""

from apbema.network.network import Network

__all__ = ["Network"]
