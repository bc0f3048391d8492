"""Sparse matrices as the kernels read them, and their product with an (n, c) array."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.kernels.compiler import helper, inlined, kernel
from apbema.kernels.memory import AHEAD, aligned, prefetch

# 2¹⁶ rows of an (n, c) array stay in the cache. Blocks pay off once there are several.
_BLOCK_BITS = 16
_BLOCKED_FROM = 200_000
# From this many columns on, a loop over them is long enough to be vectorised.
_WIDE_FROM = 16
_IN_CACHE = 1 << 15


class SparseRows(NamedTuple):
    """The rows of a sparse matrix. Unsigned, which spares Numba a check for negative indices."""

    offsets: np.ndarray
    indices: np.ndarray
    weights: np.ndarray
    """Empty if every weight is 1."""
    rows: np.ndarray = np.empty(0, np.uint32)
    """Each entry's row, if the entries are in blocks and no longer row by row."""

    @classmethod
    def of(cls, matrix: sparse.sparray) -> "SparseRows":
        rows = matrix.tocsr()
        indices = rows.indices.astype(np.int32, copy=False).view(np.uint32)
        weights = np.empty(0) if (rows.data == 1).all() else rows.data.astype(np.float64)
        return cls(rows.indptr.astype(np.uint32), indices, weights)

    @classmethod
    def empty(cls) -> "SparseRows":
        return cls(np.zeros(1, np.uint32), np.empty(0, np.uint32), np.empty(0))

    def in_blocks(self) -> "SparseRows":
        """If large, reordered by block of columns. That halves the time of a product."""
        n = len(self.offsets) - 1
        if n < _BLOCKED_FROM:
            return self
        order = np.argsort((self.indices >> _BLOCK_BITS).astype(np.uint16), kind="stable")
        rows = np.repeat(np.arange(n, dtype=np.uint32), np.diff(self.offsets))
        weights = self.weights[order] if self.weights.size else self.weights
        return SparseRows(self.offsets, self.indices[order], weights, rows[order])


def product(matrix: SparseRows, x: np.ndarray) -> np.ndarray:
    """matrix @ x"""
    source, out = aligned(x.shape), np.zeros((len(matrix.offsets) - 1, x.shape[1]))
    source[:] = x
    _product(matrix, source, out)
    return out


@kernel
def _product(matrix: SparseRows, x: np.ndarray, out: np.ndarray) -> None:
    add_product(matrix, x, 1.0, out)


@inlined
def look_ahead(matrix: SparseRows, entry: int, rows: np.ndarray) -> None:
    """Prefetch the one of `rows` that a later entry will need."""
    prefetch(rows, matrix.indices[np.uint32(min(entry + AHEAD, matrix.indices.size - 1))])


@helper
def add_product(matrix: SparseRows, x: np.ndarray, factor: float, out: np.ndarray) -> None:
    """out += factor · matrix @ x"""
    if not matrix.indices.size:
        return
    is_small_and_dense = x.size <= min(_IN_CACHE, matrix.indices.size)
    if matrix.rows.size:
        _add_product_in_blocks(matrix, x, factor, out)
    elif x.shape[1] >= _WIDE_FROM:
        _add_product_of_wide_rows(matrix, x, factor, out)
    elif x.shape[1] >= 4 and is_small_and_dense and not matrix.weights.size:
        _add_sums_by_rows(matrix, x, factor, out)
    else:
        _add_product_by_rows(matrix, x, factor, out)


@helper
def _add_product_by_rows(matrix: SparseRows, x: np.ndarray, factor: float, out: np.ndarray) -> None:
    last = x.shape[1] - 1
    weighted = matrix.weights.size > 0
    for i in range(len(out)):
        for first in range(0, last + 1, 4):
            r0, r1, r2, r3 = _four_columns(first, last)
            s0 = s1 = s2 = s3 = 0.0
            for entry in range(matrix.offsets[i], matrix.offsets[i + 1]):
                look_ahead(matrix, entry, x)
                j = matrix.indices[entry]
                weight = matrix.weights[entry] if weighted else 1.0
                s0 += weight * x[j, r0]
                s1 += weight * x[j, r1]
                s2 += weight * x[j, r2]
                s3 += weight * x[j, r3]
            # All read before any is written, since the last columns may coincide.
            s0, s1 = out[i, r0] + factor * s0, out[i, r1] + factor * s1
            s2, s3 = out[i, r2] + factor * s2, out[i, r3] + factor * s3
            out[i, r0], out[i, r1], out[i, r2], out[i, r3] = s0, s1, s2, s3


@helper
def _add_sums_by_rows(matrix: SparseRows, x: np.ndarray, factor: float, out: np.ndarray) -> None:
    """Without weights or prefetching, for long rows and at least four columns."""
    for i in range(len(out)):
        for done in range(0, x.shape[1], 4):
            first = min(done, x.shape[1] - 4)
            sums = four_sums(matrix, i, x, first)
            for r in range(done - first, 4):
                out[i, np.uint32(first + r)] += factor * sums[r]


@inlined
def four_sums(matrix: SparseRows, i: int, x: np.ndarray, first: int) -> tuple[float, ...]:
    """Of four columns of x, over the entries of row i. One load serves all four."""
    s0 = s1 = s2 = s3 = 0.0
    flat, width = x.flat, np.uint64(x.shape[1])
    for entry in range(matrix.offsets[i], matrix.offsets[i + 1]):
        at = matrix.indices[entry] * width + np.uint64(first)
        s0 += flat[at]
        s1 += flat[at + np.uint64(1)]
        s2 += flat[at + np.uint64(2)]
        s3 += flat[at + np.uint64(3)]
    return s0, s1, s2, s3


@helper
def _add_product_of_wide_rows(
    matrix: SparseRows, x: np.ndarray, factor: float, out: np.ndarray
) -> None:
    weighted = matrix.weights.size > 0
    for i in range(len(out)):
        for entry in range(matrix.offsets[i], matrix.offsets[i + 1]):
            j = matrix.indices[entry]
            weight = factor * matrix.weights[entry] if weighted else factor
            for r in range(x.shape[1]):
                out[i, r] += weight * x[j, r]


@helper
def _add_product_in_blocks(
    matrix: SparseRows, x: np.ndarray, factor: float, out: np.ndarray
) -> None:
    last = x.shape[1] - 1
    weighted = matrix.weights.size > 0
    for entry in range(matrix.indices.size):
        look_ahead(matrix, entry, x)
        i, j = matrix.rows[entry], matrix.indices[entry]
        weight = factor * matrix.weights[entry] if weighted else factor
        for first in range(0, last + 1, 4):
            r0, r1, r2, r3 = _four_columns(first, last)
            s0, s1 = out[i, r0] + weight * x[j, r0], out[i, r1] + weight * x[j, r1]
            s2, s3 = out[i, r2] + weight * x[j, r2], out[i, r3] + weight * x[j, r3]
            out[i, r0], out[i, r1], out[i, r2], out[i, r3] = s0, s1, s2, s3


@inlined
def _four_columns(first: int, last: int) -> tuple[np.uint32, ...]:
    """Four at a time stay in registers, where a loop over c would not. The last may repeat."""
    r0, r1 = np.uint32(first), np.uint32(min(first + 1, last))
    return r0, r1, np.uint32(min(first + 2, last)), np.uint32(min(first + 3, last))
