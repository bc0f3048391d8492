"""The engine that runs any sweep, and the benchmarks and methods of a user's experiments."""
