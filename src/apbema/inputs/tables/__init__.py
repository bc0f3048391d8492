"""From a table of cells to links. Text, workbooks and DataFrames all come this way.

`cells` says what each cell and column holds, and `layouts` which layouts fit. If just one does,
`edge_list`, `grids` or `node_lists` reads it. Whatever stays in doubt becomes a question.
"""
