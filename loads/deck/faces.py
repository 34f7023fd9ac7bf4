"""The sides and the underside of a deck, in small cells, and the water at each."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from threading import Lock
from typing import NamedTuple

import numpy as np

from mudline.models.notices import InputError
from mudline.models.spec import Array
from mudline.models.topside import Plan, Shape

from ..sea import Sea
from ..waves.wave import Gauge, Staff, global_axes
from .watch import columns_of

MOST_ACROSS = 64  # columns along each side
MOST_CELLS = 200_000
THINNEST, THICKENING = 0.1, 1.3  # m; a shallow wetting needs thin layers, and a deep one does not
BLOCK_VALUES = 300_000


class Water(NamedTuple):
    """At each cell and time."""

    wet: Array  # (cell, time) the share of the cell
    surface: Array  # (cell, time) m
    velocity: Array  # (xyz, cell, time) m/s, with the current
    acceleration: Array


class Faces:
    """The underside's cells come first, then the sides' in upright stacks. Only those below the crest are kept."""

    def __init__(
        self, shape: Shape, sea: Sea, levels: Sequence[float] = (), cell: float | None = None
    ) -> None:
        """Layers also end at `levels`. Columns are about `cell` m wide."""
        self.sea, crest = sea, sea.wave.crest
        cell = cell or max(
            sea.wave.detail / (4 if sea.wave.periodic else 3),
            np.ptp(shape.bounds[:2], axis=1).max() / MOST_ACROSS,
        )
        plan = shape.plan(cell)
        middles, sizes, used = columns_of(plan)
        reached = plan.bottom[used] < crest
        self.underside, self.sizes = int(reached.sum()), sizes[reached]
        self.depths = (plan.top - plan.bottom)[used][reached, None]  # of the columns
        points = [np.column_stack([middles, plan.bottom[used]])[reached]]
        normals, areas = [np.tile([0.0, 0.0, 1.0], (self.underside, 1))], [self.sizes.prod(axis=1)]
        heights, stacks = [np.zeros(self.underside)], [0]
        for place, normal, width, low, high in _walls(plan):
            if low < crest:
                edges = _layers(low, min(high, crest), levels)
                points.append(
                    np.column_stack([np.tile(place, (len(edges) - 1, 1)), (edges[1:] + edges[:-1]) / 2])
                )
                normals.append(np.tile(normal, (len(edges) - 1, 1)))
                areas.append(width * np.diff(edges))
                heights.append(np.diff(edges))
                stacks.append(stacks[-1] + len(edges) - 1)
        self.points, self.normals = np.vstack(points), np.vstack(normals)  # the normals point inward
        self.areas, self.heights = np.concatenate(areas)[:, None], np.concatenate(heights)[:, None]
        self.stacks = np.array(stacks[:-1], dtype=int)  # where each begins, among the sides' cells
        if len(self.points) > MOST_CELLS:
            raise InputError(
                f"deck: its wetted faces need over {MOST_CELLS:,} cells. Leave out the small parts."
            )
        self._lock = Lock()

    @cached_property
    def _instruments(self) -> tuple[Gauge, Staff]:
        places, half = self.points[: self.underside, :2], self.sizes / 2
        sides = np.vstack([places + half * way for way in ((1, 0), (-1, 0), (0, 1), (0, -1))])
        gauge = self.sea.load_gauge(
            self.points, global_axes(len(self.points)), float(self.heights.max()) + 0.1
        )
        return gauge, self.sea.wave.staff(sides)

    def read(self, times: Array) -> Iterator[tuple[slice, Water]]:
        """The water, block by block."""
        size, count = max(1, BLOCK_VALUES // max(len(self.points), 1)), self.underside
        for first in range(0, len(times) if count else 0, size):
            with self._lock:
                gauge, staff = self._instruments
            block = slice(first, first + size)
            surface, velocity, acceleration = gauge(times[block])
            east, west, north, south = staff(times[block]).reshape(4, count, -1)
            # A cell of the underside gets wet gradually, over as much as the surface rises across it.
            over = np.broadcast_to(self.heights, surface.shape).copy()
            over[:count] = np.hypot(east - west, north - south) + 1e-9
            wet = np.clip(0.5 + (surface - self.points[:, 2:]) / over, 0, 1)
            yield block, Water(wet, surface, velocity, acceleration)

    def inflow(self, water: Water) -> Array:
        """(cell, time) kg/s"""
        inward = np.einsum("ci,ict->ct", self.normals, water.velocity)
        return self.sea.site.density * self.areas * water.wet * np.maximum(inward, 0)


def _walls(plan: Plan) -> Iterator[tuple[Array, Array, float, float, float]]:
    """The place, inward normal, width, bottom and top of each piece of side that no neighbour covers."""
    for axis in range(2):
        lines, across = plan[axis], plan[1 - axis]
        bottom = np.pad(np.moveaxis(plan.bottom, axis, 0), ((1, 1), (0, 0)), constant_values=np.inf)
        top = np.pad(np.moveaxis(plan.top, axis, 0), ((1, 1), (0, 0)), constant_values=-np.inf)
        for sign, own, other in ((1, slice(1, None), slice(-1)), (-1, slice(-1), slice(1, None))):
            under = bottom[own], np.minimum(top[own], bottom[other])
            over = np.where(np.isfinite(top[other]), np.maximum(bottom[own], top[other]), np.inf), top[own]
            for low, high in (under, over):
                for line, n in zip(*np.nonzero(low < high)):
                    place = np.roll([lines[line], (across[n] + across[n + 1]) / 2], axis)
                    yield (
                        place,
                        sign * np.eye(3)[axis],
                        across[n + 1] - across[n],
                        low[line, n],
                        high[line, n],
                    )


def _layers(low: float, high: float, levels: Sequence[float]) -> Array:
    rising = low + THINNEST * (THICKENING ** np.arange(25) - 1) / (THICKENING - 1)
    return np.unique(np.clip([*rising, *levels], low, high))
