"""Lagrangian momentum absorption: water enters the deck as parcels, which lose momentum on their way through."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from threading import Lock
from typing import NamedTuple

import numpy as np

from mudline.models.spec import Array

from ..golden import golden_shares
from .faces import Faces
from .momentum import momentum_flux
from .obstacles import Obstacle, Paths, stay
from .watch import Watch

FINE = 32  # arrivals are timed to this part of a step
MEMORY = 3  # wave periods; the little that is still on its way after so long arrives then
BLOCK = 8000
PICTURED = 1500  # parcels


@dataclass(frozen=True)
class Parcels:
    """The water that enters a box, in steps of time. SI units, with z from still water."""

    bounds: Array  # (xyz, least and greatest) of the box
    step: float  # s between the times at which parcels enter
    time: Array  # (parcel,)
    place: Array  # (parcel, xyz)
    velocity: Array  # (parcel, xy)
    mass: Array  # (parcel,)

    @property
    def momentum(self) -> Array:
        """(parcel, xy) N s"""
        return self.mass[:, None] * self.velocity


class Inlet(NamedTuple):
    faces: Faces
    watch: Watch
    used: Array  # (cell,) bool


def intake(inlets: Sequence[Inlet], bounds: Array, times: Array, step: float) -> Parcels:
    """The parcels that enter at these times, each of which stands for a step."""
    found = [(np.empty(0), np.empty((0, 3)), np.empty((0, 2)), np.empty(0))]
    for faces, watch, used in inlets:
        near = times[watch.near(times)] if used.any() else times[:0]
        for block, water in faces.read(near):
            inflow = faces.inflow(water) * used[:, None]
            cell, row = np.nonzero(inflow * np.hypot(*water.velocity[:2]) > 1e-9)
            velocity = water.velocity[:2, cell, row].T
            found.append(
                (
                    near[block][row],
                    _scattered(faces, cell, velocity, bounds),
                    velocity,
                    step * inflow[cell, row],
                )
            )
    return Parcels(bounds, step, *(np.concatenate(each).astype(float) for each in zip(*found)))


def _scattered(faces: Faces, cell: Array, velocity: Array, bounds: Array) -> Array:
    """Where parcels start. Those from the underside spread over their cells, whose rows would beat with screens."""
    place, under = faces.points[cell], cell < faces.underside
    ahead, size = velocity[under] / np.hypot(*velocity[under].T)[:, None], faces.sizes[cell[under]]
    beside = ((place[under, :2] - bounds[:2].mean(axis=1)) * ahead[:, ::-1]) @ [1, -1]
    shift = golden_shares(beside / size.min(axis=1)) - 0.5
    place[under, :2] += shift[:, None] * ahead * size
    return place


class Absorbed(NamedTuple):
    times: Array  # s
    loads: Array  # (6, time), about the origin at still water
    given_up: Array  # (xy,) N s
    carried_out: Array

    def load(self, times: Array) -> Array:
        return np.array([np.interp(times, self.times, row, left=0, right=0) for row in self.loads])


def dissipate(parcels: Parcels, obstacles: Sequence[Obstacle], memory: float) -> Absorbed:
    """Follow each parcel for at most `memory` s."""
    start, fine = parcels.time.min(initial=np.inf), parcels.step / FINE
    if not (len(parcels.time) and obstacles):
        return Absorbed(np.zeros(1), np.zeros((6, 1)), np.zeros(2), parcels.momentum.sum(axis=0))
    impulses, carried_out = np.zeros((6, 2 + math.ceil((np.ptp(parcels.time) + memory) / fine))), np.zeros(2)
    for first in range(0, len(parcels.time), BLOCK):
        some = slice(first, first + BLOCK)
        place, velocity = parcels.place[some], parcels.velocity[some]
        speed = np.hypot(*velocity.T)[:, None]
        paths = Paths(place, velocity / speed, np.empty(0))
        paths = paths._replace(length=stay(paths, parcels.bounds[:2])[1])
        delay, lost, _ = _journeys(paths, speed, obstacles)
        momentum = np.pad(parcels.mass[some, None] * velocity, ((0, 0), (0, 1)))
        carried_out += (1 - lost.sum(axis=1)) @ momentum[:, :2]
        parcel, meeting = np.nonzero(lost > 1e-12)
        arrival = parcels.time[some][parcel] + np.minimum(delay[parcel, meeting], memory)
        slot, lost = np.round((arrival - start) / fine).astype(int), lost[parcel, meeting]
        # Momentum acts along the path, so its moment is the same wherever it is given up.
        for row, whole in zip(impulses, np.hstack([momentum, np.cross(place, momentum)]).T):
            row += np.bincount(slot, lost * whole[parcel], len(row)) if whole.any() else 0
    # Each impulse is spread as a triangle over a step to each side, which makes a smooth rate.
    triangle = (1 - np.abs(np.arange(-FINE, FINE + 1)) / FINE) / parcels.step
    loads = np.array([np.convolve(row, triangle)[:: FINE // 4] for row in impulses])
    times = start + parcels.step * (np.arange(loads.shape[1]) / 4 - 1)
    return Absorbed(times, loads, impulses[:2].sum(axis=1), carried_out)


def _journeys(paths: Paths, speed: Array, obstacles: Sequence[Obstacle]) -> tuple[Array, Array, Array]:
    """(parcel, meeting): the time (s) to each, the share of the first momentum lost there, and the distance (m)."""
    distance, passing, porosity = (np.hstack(each) for each in zip(*(meet(paths) for meet in obstacles)))
    order = np.argsort(distance, axis=1, kind="stable")[:, : max(1, np.isfinite(distance).sum(axis=1).max())]
    distance, passing, porosity = (
        np.take_along_axis(each, order, 1) for each in (distance, passing, porosity)
    )
    met = np.isfinite(distance)
    left = np.cumprod(np.where(met, passing, 1), axis=1)
    # Koay's rule for the speed. A parcel that has been slowed does not speed up again.
    slowed = np.minimum.accumulate(1 - porosity * (1 - left), axis=1).clip(1e-9)
    legs = np.diff(np.where(met, distance, 0), axis=1, prepend=0) / speed
    legs[:, 1:] /= slowed[:, :-1]
    return np.cumsum(legs, axis=1), -np.diff(left, axis=1, prepend=1), distance


class Absorption:
    """The method in any sea, a stretch of time at once. Its vertical load is that of the momentum flux."""

    def __init__(
        self,
        box: Faces,
        solid: Faces,
        watches: tuple[Watch, Watch],
        bounds: Array,
        obstacles: Sequence[Obstacle],
        step: float,
    ) -> None:
        """`box` and `solid` are the faces of the deck's envelope and of the deck itself, each with its watch."""
        self._box, self._solid, self._watches, self._bounds, self._obstacles = (
            box,
            solid,
            watches,
            bounds,
            obstacles,
        )
        self._wave = box.sea.wave
        # Parcels travel level, so those from the box's underside never reach a higher one. It has its own.
        higher = (solid.normals[:, 2] > 0) & (solid.points[:, 2] > bounds[2, 0] + 1e-6)
        self._inlets = (
            Inlet(box, watches[0], np.ones(len(box.points), bool)),
            Inlet(solid, watches[1], higher),
        )
        self._count = math.ceil(self._wave.period / step)
        self._stretches: dict[int, Absorbed] = {}
        self._lock = Lock()

    def parcels(self, first: int, count: int = 1) -> Parcels:
        """Those of so many wave periods, counted from t = 0."""
        step = self._wave.period / self._count
        times = step * np.arange(first * self._count, (first + count) * self._count)
        return intake(self._inlets, self._bounds, times, step)

    def __call__(self, times: Array) -> dict[str, Array]:
        period, absorbed = self._wave.period, np.zeros((6, len(times)))
        own = np.floor(times / period).astype(int)
        for number in np.unique(np.unique(own)[:, None] + np.arange(-MEMORY - 1, 2)).tolist():
            stretch = self._stretch(0 if self._wave.periodic else number)
            if len(stretch.times) > 1:
                absorbed += stretch.load(times - number * period * self._wave.periodic)
        vertical = momentum_flux(self._solid, self._watches[1], times, (0, 0, 1))
        return {"absorbed": absorbed, "vertical": vertical["front"] + vertical["underside"]}

    def inside(self, times: Array) -> Array:
        """(parcel, 4) for pictures: the index of a time, and where a sample of the parcels that still push is then."""
        period = self._wave.period
        first = math.floor(times.min() / period) - 1
        parcels = self.parcels(first, math.floor(times.max() / period) - first + 1)
        if not (len(parcels.time) and self._obstacles):
            return np.empty((0, 4))
        some = np.random.default_rng(0).choice(
            len(parcels.time), PICTURED, p=parcels.mass / parcels.mass.sum()
        )
        speed = np.hypot(*parcels.velocity[some].T)[:, None]
        paths = Paths(parcels.place[some], parcels.velocity[some] / speed, np.empty(0))
        paths = paths._replace(length=stay(paths, self._bounds[:2])[1])
        delay, lost, distance = _journeys(paths, speed, self._obstacles)
        found = [np.empty((0, 4))]
        for number, entry in enumerate(parcels.time[some]):
            met = np.isfinite(distance[number]) & (np.cumsum(lost[number]) - lost[number] < 0.95)
            marks = (
                (delay[number, met], distance[number, met])
                if met.any()
                else (paths.length[number] / speed[number], paths.length[number])
            )
            frames = np.flatnonzero((times >= entry) & (times <= entry + marks[0][-1]))
            along = np.interp(times[frames] - entry, np.append(0, marks[0]), np.append(0, marks[1]))
            found.append(
                np.column_stack(
                    [frames, paths.start[number] + np.outer(along, np.append(paths.direction[number], 0))]
                )
            )
        return np.vstack(found)

    def _stretch(self, number: int) -> Absorbed:
        with self._lock:
            if number not in self._stretches:
                self._stretches[number] = dissipate(
                    self.parcels(number), self._obstacles, MEMORY * self._wave.period
                )
            return self._stretches[number]
