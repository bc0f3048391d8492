"""Merging the groups of a partition, those first whose merging costs the least."""

import numpy as np

from apbema.model import block_models
from apbema.model.block_models import BlockCounts, BlockModel

# With more groups than this, each is tried only with its few likeliest partners.
_MOST_FOR_ALL_PAIRS, _PARTNERS = 40, 3


def merged(
    labels: np.ndarray, counts: BlockCounts, model: BlockModel, merges: int, all_pairs: bool = True
) -> tuple[np.ndarray, int]:
    """After up to so many merges that share no group, the labels and the number of groups."""
    c = len(counts.sizes)
    pairs = None if all_pairs or c <= _MOST_FOR_ALL_PAIRS else _likely_pairs(counts)
    first, second, gains = block_models.merge_gains(counts, model, pairs)
    names, taken = np.arange(c), set[int]()
    for pair in np.argsort(-gains, kind="stable"):
        if taken.isdisjoint((first[pair], second[pair])):
            names[second[pair]] = first[pair]
            taken |= {first[pair], second[pair]}
        if len(taken) == 2 * merges:
            break
    return np.unique(names, return_inverse=True)[1][labels], c - len(taken) // 2


def _likely_pairs(counts: BlockCounts) -> tuple[np.ndarray, np.ndarray]:
    """Groups whose links go to the same groups, by the cosine of their profiles' square roots."""
    profiles = np.sqrt(np.hstack([counts.arcs, counts.arcs.T]))
    profiles /= np.maximum(np.linalg.norm(profiles, axis=1, keepdims=True), 1e-9)
    likeness = profiles @ profiles.T
    np.fill_diagonal(likeness, -1)
    partners = np.argsort(-likeness, axis=1, kind="stable")[:, :_PARTNERS]
    own = np.repeat(np.arange(len(partners)), _PARTNERS)
    first, second = np.unique(np.sort([own, partners.ravel()], axis=0), axis=1)
    return first, second
