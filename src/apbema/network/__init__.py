"""A network, and how links become one: from a file's reader, a graph, a DataFrame or a matrix."""

from apbema.network.network import Network

__all__ = ["Network"]
