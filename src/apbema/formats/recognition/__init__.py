"""Which format a file has. All guesses are made here, and the readers make none.

`signatures` knows the formats that announce themselves. Any other file is a table, and each
possible reading of it says how well it fits:

- `edges`: an edge list, with `headers`, `columns` and `edge_warnings`
- `grids`: an adjacency or incidence matrix, with `margins`
- `lists` and `sif`: a node and its neighbours on each row

`weighing` chooses among them. `label_layouts` does the like for a file of known groups.
"""
