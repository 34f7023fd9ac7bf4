"""The surface and the flow at many fixed points, from a few records."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from mudline.models.spec import Array

from .skeleton import skeleton
from .terms import Rows

TOLERANCE = 1e-3  # of the flow at a point; for the surface, a fifth of that
FAINT = 0.05  # a point with less than this share of the strongest flow need not be held to its own
FEW_ROWS = 48  # so few each get a record of their own
MOST_RANK = 150
SAMPLES, TRIALS = 48, 1200  # terms that a basis is fitted to, and tried on
MOST_FITS = 5
STRESSED = 4  # a term that was missed stands for others like it
MOST_POINTS = 2500
TILE = 48  # points that are evaluated together, within the processor's cache

# For rows, draws so many terms of each order to stand for them all, and gives (row, term) of all or of some.
Sampler = Callable[[Rows, int, Array | None], Array]
Reader = Callable[[Array], Array]  # times -> (record or rate, row, time)


class Patch(NamedTuple):
    """Neighbouring points, whose rows all follow from a few."""

    points: Array  # indices
    basis: Rows
    weights: Array  # (point, row of that point, basis)
    errors: Array  # (point, row of that point, sample): the rows over their allowed error


def patches(rows: Rows, count: int, sample: Sampler, tolerance: float) -> Iterator[Patch]:
    """Split `count` points, each with the same number of rows, until each patch has a small basis."""
    each = len(rows.points) // count
    waiting = [np.arange(count)]
    while waiting:
        points = waiting.pop()
        own = rows.take((each * points[:, None] + np.arange(each)).ravel())
        if len(points) <= MOST_POINTS and (patch := _fitted(points, own, sample, tolerance)):
            yield patch
        else:
            places = rows.points[each * points]
            waiting += np.array_split(points[np.argsort(places[:, np.ptp(places, axis=0).argmax()])], 2)


def _fitted(points: Array, rows: Rows, sample: Sampler, tolerance: float) -> Patch | None:
    """A basis that also holds for terms that it was not fitted to. Those that it fails on join the next fit."""
    count, by_point = len(rows.points), (len(points), len(rows.points) // len(points), -1)
    values = sample(rows, SAMPLES, None).view(np.float32).astype(float)
    sizes = np.sqrt(np.einsum("rs,rs->r", values, values).reshape(len(points), -1).max(axis=1))
    sizes = np.repeat(np.maximum(sizes, FAINT * sizes.max() + 1e-30), count // len(points))[:, None]
    values /= sizes
    errors = (values / tolerance).reshape(by_point)
    if count <= FEW_ROWS or len(points) == 1:
        return Patch(points, rows, np.eye(count).reshape(by_point), errors)
    for draw in range(TRIALS, TRIALS + MOST_FITS):  # each size gives another draw
        if not (found := skeleton(values, tolerance, MOST_RANK)):
            break
        chosen, weights = found
        # The rows that lean hardest on the basis go wrong first.
        tried = np.union1d(
            np.argsort(-(weights**2).sum(axis=1))[:60], np.linspace(0, count - 1, 140, dtype=int)
        )
        both = np.concatenate([chosen, tried])
        fresh = sample(rows.take(both), draw, None) / sizes[both]
        missed = np.abs(fresh[len(chosen) :] - weights[tried] @ fresh[: len(chosen)]) ** 2
        if missed.sum(axis=1).max() < (2 * tolerance) ** 2:
            return Patch(
                points, rows.take(chosen), (weights * sizes / sizes[chosen].T).reshape(by_point), errors
            )
        worst = sample(rows, draw, np.argsort(-missed.sum(axis=0))[:SAMPLES])
        values = np.hstack([values, STRESSED * worst.view(np.float32) / sizes])
    return None


class SurfaceField:
    def __init__(self, places: Array, sample: Sampler) -> None:
        self._count = len(places)
        found = list(
            patches(Rows(np.pad(places[:, :2], ((0, 0), (0, 1)))), len(places), sample, TOLERANCE / 5)
        )
        self.bases = [patch.basis for patch in found]
        self._patches = [(patch.points, patch.weights[:, 0].astype(np.float32)) for patch in found]

    def read(self, records: Sequence[Reader], times: Array) -> Array:
        if len(records) == 1:
            return self._patches[0][1] @ records[0](times)[0]
        surface = np.empty((self._count, len(times)), np.float32)
        for (points, weights), record in zip(self._patches, records):
            surface[points] = weights @ record(times)[0]
        return surface


class Tile(NamedTuple):
    points: Array
    weights: Array  # (power, direction, point, basis)
    low: Array  # (point, 1) m: the range of the surface over which the polynomial holds
    high: float


class FlowField:
    """Where stretching makes the flow depend on the surface, it is a polynomial in the surface's height."""

    def __init__(
        self, points: Array, directions: Array, low: Array, high: float, levels: int, sample: Sampler
    ) -> None:
        """The surface at each point lies from `low` to `high`, and is tried at so many levels."""
        self._shape, nodes = directions.shape[:2], chebyshev.chebpts1(levels)
        shape = len(points), levels, len(directions)
        surface = (high + low[:, None] + np.outer(high - low, nodes)) / 2
        rows = Rows(
            np.broadcast_to(points[:, None, None], (*shape, 3)).reshape(-1, 3),
            np.broadcast_to(directions.swapaxes(0, 1)[:, None], (*shape, 3)).reshape(-1, 3),
            np.broadcast_to(surface[..., None], shape).ravel(),
        )
        to_series = np.linalg.inv(chebyshev.chebvander(nodes, levels - 1))
        to_powers = np.array(
            [
                np.pad(chebyshev.cheb2poly(np.eye(levels)[n, : n + 1]), (0, levels - n - 1))
                for n in range(levels)
            ]
        ).T
        self.bases, self._tiles = [], []
        for patch in patches(rows, len(points), sample, TOLERANCE):
            tiles, count = [], len(patch.points)
            sizes = np.linalg.norm(to_series @ patch.errors.reshape(count, levels, -1), axis=-1)
            needed = np.where(sizes > 1, np.arange(1, levels + 1), 1).max(axis=1)
            order = np.lexsort((points[patch.points, 2], needed))
            for some in np.array_split(order, -(-count // TILE)):
                terms, own = needed[some].max(), patch.points[some]
                weights = (
                    to_powers[:terms, :terms]
                    @ to_series[:terms]
                    @ patch.weights[some].reshape(len(some), levels, -1)
                )
                weights = weights.reshape(len(some), terms, len(directions), -1).transpose(1, 2, 0, 3)
                bounds = low[own, None].astype(np.float32), float(high)
                tiles.append(Tile(own, np.ascontiguousarray(weights, np.float32), *bounds))
            self.bases.append(patch.basis)
            self._tiles.append(tiles)

    def read(self, records: Sequence[Reader], times: Array, surface: Array) -> Array:
        """(velocity or acceleration, direction, point, time)"""
        flow = np.empty((2, *self._shape, len(times)), np.float32)
        for tiles, record in zip(self._tiles, records):
            basis = np.ascontiguousarray(record(times))
            for points, weights, low, high in tiles:
                powers = (weights.reshape(-1, weights.shape[-1]) @ basis).reshape(
                    2, *weights.shape[:-1], len(times)
                )
                total = powers[:, -1]
                if len(weights) > 1:
                    height = np.clip((2 * surface[points] - (high + low)) / (high - low), -1, 1)
                    for power in range(len(weights) - 2, -1, -1):
                        total *= height
                        total += powers[:, power]
                flow[:, :, points] = total
        return flow
