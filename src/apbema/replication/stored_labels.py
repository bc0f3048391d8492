"""results/labels/SWEEP.npz: `found` and `planted`, each with a row for each fit of the sweep.

Two groups make a bit for each node, and in a shard the bits are hexadecimal digits.
"""

import zipfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from apbema.files import PathLike, file_digest, replacing
from apbema.sweeps.stored_networks import opened

_NAMES = "found", "planted"
_ROWS_AT_ONCE = 100_000


def as_cells(found: np.ndarray, planted: np.ndarray) -> np.ndarray:
    """Both are (fits, n)."""
    bits = np.packbits(np.stack([found, planted], axis=1).astype(bool), axis=-1)
    return np.array([row.tobytes().hex() for row in bits])


def write_labels(cells: Iterable[str], n: int, table: PathLike, path: PathLike) -> None:
    """With the digest of the `table` of these fits. Unpacking in pieces bounds the memory."""
    packed = bytearray()
    for cell in cells:
        packed += bytes.fromhex(cell)
    bits = np.frombuffer(packed, np.uint8).reshape(-1, len(_NAMES), (n + 7) // 8)
    header = {"descr": "|u1", "fortran_order": False, "shape": (len(bits), n)}
    with (
        replacing(path) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for k, name in enumerate(_NAMES):
            with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
                np.lib.format.write_array_header_1_0(file, header)
                for first in range(0, len(bits), _ROWS_AT_ONCE):
                    some = bits[first : first + _ROWS_AT_ONCE, k]
                    file.write(np.unpackbits(some, axis=-1, count=n).tobytes())
        with archive.open("table.npy", "w") as file:
            np.save(file, np.array(file_digest(table)))


def read_found(path: PathLike, table: PathLike, rows: slice) -> np.ndarray | None:
    """None if the table was stored without its labels, as up to version 0.5."""
    if not Path(path).exists():
        return None
    digest = file_digest(table)
    with opened(path) as stored:
        return stored["found"][rows] if str(stored["table"]) == digest else None
