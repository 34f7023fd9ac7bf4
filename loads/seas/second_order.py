"""Sharma and Dean's second-order terms, for any depth and directions."""

from collections.abc import Collection
from typing import Literal, NamedTuple

import numpy as np

from mudline.models.site import Site
from mudline.models.spec import Array

from ..threads import ahead
from .components import Components
from .terms import Terms

Part = Literal["self", "sum", "difference"]
PARTS: tuple[Part, ...] = ("self", "sum", "difference")

MANY_PAIRS = 500_000
NEGLIGIBLE = 3e-4  # what dropped pairs could add if they all peaked at once, as a share of the linear sum


def interaction(one: Terms, other: Terms, sign: int, site: Site) -> Terms:
    """The sum (sign 1) or difference (-1) term of each two linear waves, per product of their amplitudes."""
    depth, gravity = site.water_depth, site.gravity
    ri, rj = one.frequency / np.sqrt(gravity), other.frequency / np.sqrt(gravity)
    both = ri + sign * rj
    kx, ky = one.kx + sign * other.kx, one.ky + sign * other.ky
    k = np.sqrt(kx**2 + ky**2 + 1e-14)
    free = k * np.tanh(k * depth)  # what both**2 would be for a free wave
    meeting = one.kx * other.kx + one.ky * other.ky - sign * (ri * rj) ** 2
    forcing = rj * (one.k**2 - ri**4) + sign * ri * (other.k**2 - rj**4) + 2 * both * meeting
    response = forcing / (both**2 - free)  # their D, over both
    surface = ((both * response - meeting) / (ri * rj) + ri**2 + rj**2) / 2
    velocity = np.sqrt(gravity) * response / (2 * ri * rj) * free
    return Terms(kx, ky, one.frequency + sign * other.frequency, surface, velocity)


class Pairs(NamedTuple):
    """Terms whose amplitudes are products of two bands'. Band n + b is the conjugate of band b, of n."""

    terms: Terms
    one: Array
    other: Array


def pairs_of(components: Components, site: Site, parts: Collection[Part]) -> Pairs:
    """Each pair of bands once. Terms of zero frequency are left out."""
    bands, count = components.band_terms(site), len(components.firsts)
    omega, every = components.band_means(components.omega), np.arange(count)
    found = []

    def add(terms: Terms, one: Array, other: Array) -> Pairs:
        return Pairs(terms.single(), one.astype(np.int32), other.astype(np.int32))

    def halved(terms: Terms) -> Terms:
        return Terms(terms.kx, terms.ky, terms.frequency, terms.surface / 2, terms.velocity / 2)

    def with_lower(higher: Array) -> list[Pairs]:
        one, other = np.nonzero(higher[:, None] > every)
        one, other = higher[one], every[other]
        sums = [add(interaction(bands[one], bands[other], 1, site), one, other)] if "sum" in parts else []
        apart = (omega[one] - omega[other] > 1e-9) & ("difference" in parts)
        one, other = one[apart], other[apart]
        return [*sums, add(interaction(bands[one], bands[other], -1, site), one, count + other)]

    for some in ahead(with_lower, np.array_split(every, 1 + len(every) ** 2 // 40_000)):
        found += some
    if "self" in parts:
        found.append(add(halved(interaction(bands[every], bands[every], 1, site)), every, every))
    if "difference" in parts:  # between the components within a band, in the limit of equal frequencies
        wide = every[np.diff(components.firsts, append=len(components))[every] > 1]
        above, below = (components.band_terms(site, scale)[wide] for scale in (1.001, 0.999))
        found.append(add(halved(interaction(above, below, -1, site)), wide, count + wide))
    terms, one, other = zip(*found)
    return _pruned(
        Pairs(Terms.joined(list(terms)), np.concatenate(one), np.concatenate(other)), components, bands
    )


def band_sizes(components: Components) -> Array:
    """The usual amplitude of each band, and again for its conjugate."""
    return np.tile(np.sqrt(np.add.reduceat(components.usual**2, components.firsts)), 2).astype(np.float32)


def _pruned(pairs: Pairs, components: Components, bands: Terms) -> Pairs:
    if len(pairs.one) < MANY_PAIRS:
        return pairs
    sizes = band_sizes(components)
    linear = sizes[: len(bands)].sum(), sizes[: len(bands)] @ bands.velocity
    share = np.maximum(np.abs(pairs.terms.surface) / linear[0], np.abs(pairs.terms.velocity) / linear[1])
    share *= sizes[pairs.one] * sizes[pairs.other]
    rising = np.sort(share)
    kept = share >= rising[np.searchsorted(np.cumsum(rising[:-1], dtype=float), NEGLIGIBLE)]
    return Pairs(pairs.terms[kept], pairs.one[kept], pairs.other[kept])
