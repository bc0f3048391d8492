"""The libraries that Snakemake and its jobs would otherwise import again and again."""

from importlib import import_module

import numba

for name in (
    *("snakemake.cli", "snakemake.report.html_reporter", "jsonschema", "smart_open", "yte"),
    *("pandas", "networkx", "scipy.sparse.csgraph", "scipy.sparse.linalg", "scipy.optimize"),
    *("matplotlib.figure", "matplotlib.style", "matplotlib.backends.backend_agg"),
    *("matplotlib.backends.backend_pdf", "fontTools.subset", "jinja2"),
):
    import_module(name)

numba.njit(lambda: 0)()  # which loads its compiler
