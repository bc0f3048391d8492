"""Limits far above real use, so that a bad file is refused before it fills the memory."""

from apbema.errors import InputError

MAX_BYTES = 2 * 1024**3
"""Of a file, packed or unpacked."""
MAX_EXPANSION = 200
EXPANSION_GRACE = 256 * 1024**2
"""An archive may unpack to this size however small it is."""
MAX_WRAPPERS = 3
"""Archives within archives."""
MAX_DEPTH = 100
"""Of GML lists and XML elements."""
MAX_NODES = 20_000_000
MAX_MERGED_CELLS = 5_000_000


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"its size is past the limit of {MAX_BYTES // 1024**3} GiB")


def check_nodes(count: int) -> None:
    if count > MAX_NODES:
        raise InputError(f"it declares {count:,} nodes, past the limit of {MAX_NODES:,}")


def check_merged(count: int) -> None:
    if count > MAX_MERGED_CELLS:
        raise InputError(f"it merges {count:,} cells, past the limit of {MAX_MERGED_CELLS:,}")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"its nesting is past the limit of {MAX_DEPTH} levels")


def check_unpacked(unpacked: int, packed: int) -> None:
    limit = min(max(MAX_EXPANSION * packed, EXPANSION_GRACE), MAX_BYTES)
    if unpacked > limit:
        raise InputError(
            f"it unpacks to more than {limit / 1024**2:,.0f} MiB, the limit for an archive of its "
            "size; if it is sound, unpack it first"
        )
