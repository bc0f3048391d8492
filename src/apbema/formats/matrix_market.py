"""Matrix Market, through SciPy, after the checks and repairs that it lacks."""

import io
import re

import numpy as np
from scipy import sparse
from scipy.io import mmread

from apbema.errors import InputError
from apbema.formats import limits
from apbema.inputs.arrays import matrix_links
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links


def read_matrix_market(text: str, options: InputOptions) -> Links:
    banner, _, rest = text.lstrip().partition("\n")
    words = banner.lower().split()
    if len(words) != 5 or "matrixmarket" not in words[0] or words[3] == "complex":
        raise InputError(
            "its first line must be a banner for real, integer or pattern entries, such as "
            "%%MatrixMarket matrix coordinate pattern symmetric"
        )
    body = re.sub(r"(?m)^[ \t]*(%.*)?\n", "", rest + "\n")
    sizes = body.partition("\n")[0].split()
    listed = words[2] == "coordinate"
    are_whole = all(size.isdecimal() and len(size) < 20 for size in sizes)
    if len(sizes) != (3 if listed else 2) or not are_whole:
        raise InputError("the line after its banner and comments must give the matrix's size")
    n, columns = int(sizes[0]), int(sizes[1])
    limits.check_nodes(n + columns if options.two_mode else max(n, columns))
    if listed:
        declared = int(sizes[2])
    elif words[4] == "general":
        declared = n * columns
    else:  # one triangle, with the diagonal unless that must be 0
        declared = n * (n - 1) // 2 if words[4] == "skew-symmetric" else n * (n + 1) // 2
    if n != columns and words[4] != "general":
        raise InputError(f"a {words[4]} matrix must be square, but this is {n} × {columns}")
    # SciPy would first make room for all that is declared.
    if (found := body.count("\n") - 1) != declared:
        raise InputError(f"it declares {declared:,} entries but holds {found:,}; is it cut off?")
    # "real" reads integers too, and SciPy would cut a mislabelled 0.5 down to 0.
    field = "real" if "integer" in words[3] else words[3]
    header = f"%%MatrixMarket matrix {words[2]} {field} {words[4]}\n"
    try:
        entries = sparse.coo_array(mmread(io.BytesIO((header + body).encode()), spmatrix=False))
    except (ValueError, OverflowError) as error:
        cause = re.sub(r"^Line \d+: ", "", str(error))
        raise InputError(f"it is not valid Matrix Market: {cause}") from None
    if not np.isfinite(entries.data).all():
        raise InputError("it holds NaN or infinity; use confidence 0 for unknown entries")
    links = matrix_links(entries, entries.data != 0, bool(options.two_mode), first=1)
    links.nodes = list(map(str, links.nodes))
    return links
