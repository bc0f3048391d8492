"""How graphs, matrices, DataFrames and the links of a file become a `Network`."""
