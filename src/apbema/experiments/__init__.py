"""A user's experiments: their benchmarks, their methods, and the processes that run those."""
