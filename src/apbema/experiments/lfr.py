"""The benchmark of Lancichinetti, Fortunato and Radicchi, Phys. Rev. E 78, 046110 (2008).

NetworkX's generator can hang, and overshoots the mixing. Every loop here is bounded, and a network
that misses the mixing is refused.
"""

import random
from collections.abc import Callable
from typing import Any

import numpy as np

from apbema.errors import InputError

_ATTEMPTS = 100
_SWAPS_PER_LINK = 200
_MIXING_TOLERANCE = 0.03
_MOST_LINKS_LOST = 0.05


def lfr(
    rng: np.random.Generator,
    n: int = 250,
    mu: float = 0.3,
    average_degree: float = 10,
    max_degree: int | None = None,
    min_community: int | None = None,
    max_community: int | None = None,
    tau1: float = 2,
    tau2: float = 1,
) -> tuple[Any, np.ndarray]:
    """Power laws of degree (`tau1`) and group size (`tau2`). A share `mu` of links leave a group.

    By default degrees reach 2.5 times their mean, and groups have from 1 to 5 times as many nodes.
    """
    from apbema.network import Network

    max_community = max_community or min(round(5 * average_degree), n // 2)
    min_community = min_community or min(round(average_degree), max_community)
    max_degree = max_degree or min(round(2.5 * average_degree), max_community - 1)
    if not (0 <= mu <= 1 <= average_degree <= max_degree < n):
        raise InputError(
            f"LFR needs 0 ≤ mu ≤ 1 ≤ average_degree ≤ max_degree < n, but they are {mu}, "
            f"{average_degree}, {max_degree} and {n}"
        )
    if not 1 < min_community <= max_community <= n:
        raise InputError("LFR needs 1 < min_community ≤ max_community ≤ n")
    for _ in range(_ATTEMPTS):
        degrees = _degrees(rng, n, average_degree, max_degree, tau1)
        inner = _rounded(rng, (1 - mu) * degrees)
        groups = _groups(rng, inner, _sizes(rng, n, min_community, max_community, tau2))
        if groups is None:
            continue
        endpoints = _links(rng, groups, inner, degrees - inner)
        if endpoints.size < (1 - _MOST_LINKS_LOST) * degrees.sum():
            continue
        source_groups, target_groups = groups[endpoints]
        mixing = (source_groups != target_groups).mean()
        if abs(mixing - mu) <= _MIXING_TOLERANCE:
            return Network.from_links(range(n), *endpoints).adjacency, groups
    raise InputError(
        f"no LFR network of {n} nodes fits these degrees into groups of {min_community} to "
        f"{max_community} with mu = {mu}; lower max_degree, or raise n or the groups' sizes"
    )


def _rounded(rng: np.random.Generator, values: np.ndarray) -> np.ndarray:
    """Up or down at random, which keeps the mean."""
    return (values + rng.random(len(values))).astype(int)


def _power_law(least: float, most: float, exponent: float, quantiles: np.ndarray) -> np.ndarray:
    if exponent == 1:
        return least * (most / least) ** quantiles
    power = 1 - exponent
    return (least**power + quantiles * (most**power - least**power)) ** (1 / power)


def _degrees(rng: np.random.Generator, n: int, mean: float, most: int, tau: float) -> np.ndarray:
    from scipy.optimize import brentq

    quantiles = rng.random(n)

    def excess(least: float) -> float:
        return float(_power_law(least, most, tau, quantiles).mean() - mean)

    if excess(1) > 0:
        raise InputError(f"degrees up to {most} with tau1 = {tau} have a mean above {mean}")
    least = brentq(excess, 1, most) if mean < most else most
    return _rounded(rng, _power_law(least, most, tau, quantiles)).clip(1, most)


def _sizes(rng: np.random.Generator, n: int, least: int, most: int, tau: float) -> np.ndarray:
    """The nodes that are left over go to groups with room. If there is none, the sum is short."""
    sizes = _rounded(rng, _power_law(least, most, tau, rng.random(n // least))).clip(least, most)
    sizes = sizes[np.cumsum(sizes) <= n]
    if (left := n - sizes.sum()) >= least:
        return np.append(sizes, left)
    room = rng.permutation(np.repeat(np.arange(len(sizes)), most - sizes))
    return sizes + np.bincount(room[:left], minlength=len(sizes))


def _groups(rng: np.random.Generator, inner: np.ndarray, sizes: np.ndarray) -> np.ndarray | None:
    """Each node takes a free place in a group that is large enough for it, hubs first."""
    free, groups = sizes.copy(), np.empty(len(inner), int)
    for node in np.lexsort((rng.random(len(inner)), -inner)):
        places = np.cumsum(np.where(sizes > inner[node], free, 0))
        if not places[-1]:
            return None
        groups[node] = np.searchsorted(places, rng.integers(places[-1]), side="right")
        free[groups[node]] -= 1
    return groups


def _links(
    rng: np.random.Generator, groups: np.ndarray, inner: np.ndarray, outer: np.ndarray
) -> np.ndarray:
    """The endpoints (2, links), for these degrees within and between the groups."""
    nodes, group_of = np.arange(len(groups)), groups.tolist()
    links = _paired(rng, nodes.repeat(outer), lambda a, b: group_of[a] != group_of[b])
    for group in range(groups.max() + 1):
        members = nodes[groups == group]
        links += _paired(rng, members.repeat(inner[members]), int.__ne__)
    return np.array(links, int).reshape(-1, 2).T


def _paired(
    rng: np.random.Generator, stubs: np.ndarray, allowed: Callable[[int, int], bool]
) -> list[tuple[int, int]]:
    """Pair the stubs at random. A pair that cannot be a link swaps a stub with a link."""
    links: list[tuple[int, int]] = []
    taken: set[frozenset[int]] = set()
    draw = random.Random(int(rng.integers(2**32)))  # far quicker than NumPy for single numbers

    def is_free(a: int, b: int) -> bool:
        return allowed(a, b) and frozenset((a, b)) not in taken

    shuffled = rng.permutation(stubs).tolist()
    for a, b in zip(shuffled[::2], shuffled[1::2], strict=False):  # an odd stub is left over
        for _ in range(_SWAPS_PER_LINK):
            if is_free(a, b):
                links.append((a, b))
                taken.add(frozenset((a, b)))
                break
            if links:
                k = draw.randrange(len(links))
                c, d = links[k]
                if draw.choice((False, True)):
                    c, d = d, c
                if is_free(a, c):  # then a takes the place of d, which has to be paired instead
                    taken.remove(frozenset((c, d)))
                    taken.add(frozenset((a, c)))
                    links[k], a = (a, c), d
                a, b = b, a
    return links
