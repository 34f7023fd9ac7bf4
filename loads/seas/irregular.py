"""An irregular sea, to first or second order, with the one face of every wave."""

import math
from collections.abc import Callable, Collection, Hashable, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from mudline.models.notices import InputError, warn
from mudline.models.site import Site
from mudline.models.spec import Array

from ..waves.steady import second_harmonic, wavenumber
from ..waves.stretching import Stretching
from ..waves.wave import Flow, Gauge, Record, Staff, StillWater, Wave
from .components import Components
from .field import FlowField, SurfaceField
from .second_order import Pairs, Part, band_sizes, pairs_of
from .synthesis import Amplitudes, Order, Records, Timing
from .terms import Rows, Terms

T = TypeVar("T")

DEVIATIONS = 6.0  # one linear crest in 65 million is higher
MOST_BANDS = 5000  # at second order
MOST_LEVELS = 20


class IrregularWave(Wave):
    periodic = False
    fft: Any = np.fft  # SciPy's is nearly twice as fast, but only many records repay its import
    ripple: Callable[[Array], Array] | None = None  # more surface, the same everywhere, that moves no water

    def __init__(
        self,
        components: Components,
        site: Site,
        stretching: Stretching,
        parts: Collection[Part],
        *,
        period: float,
        fft_period: float,
        record: Record,
        facts: dict[str, Any],
    ) -> None:
        """`parts` are the second-order terms that count. Frequencies on the grid of `fft_period` cost least."""
        self.components, self.site, self.stretching, self.parts = components, site, stretching, parts
        self.period, self.record, self.facts = period, record, facts
        self.depth, self.wets_crest = site.water_depth, stretching != "none"
        if parts and (bands := len(components.firsts)) > MOST_BANDS:
            raise InputError(
                f"wave.order: {bands:,} components are over the {MOST_BANDS:,} that can interact."
            )
        energy = components.usual**2
        self.heading = float(np.degrees(np.angle(energy @ np.exp(1j * np.radians(components.heading)))))
        self.length = 2 * np.pi / float(wavenumber(2 * np.pi / period, self.depth, site.gravity))
        self.detail = min(max(2 / components.k.max(), self.length / 100), self.length / 25, self.depth / 4)

        width = 2 * np.pi / fft_period
        self._linear = components.terms(site).single()
        self._bins = np.round(components.omega / width).astype(int)
        self._band_bins = np.round(components.band_means(components.omega) / width).astype(int)
        self._remainders = components.omega - width * self._bins
        drift = float(np.abs(self._remainders).max())
        if parts:
            own = np.repeat(self._band_bins, np.diff(components.firsts, append=len(components)))
            self._band_remainders = components.omega - width * own
            drift = 2 * float(np.abs(self._band_remainders).max())
        highest = energy[components.omega > 0.7 * components.omega[-1]].sum() / energy.sum()
        self._timing = Timing(fft_period, drift if drift > 1e-10 else 0.0, bool(highest < 0.01))
        self._made: dict[Hashable, Any] = {}
        self._records: dict[Hashable, Records] = {}
        self._set_bounds()

    def redrawn(self, amplitude: Array, usual: Array | None = None) -> "IrregularWave":
        """The same components with other amplitudes. With the same usual ones, their terms are shared."""
        wave = copy(self)
        wave.components, wave._records = replace(self.components, amplitude=amplitude), {}
        if usual is not None:
            wave.components = replace(wave.components, usual=usual)
            wave._made = {}
        wave._set_bounds()
        return wave

    def only(self, parts: Collection[Part]) -> "IrregularWave":
        """The same sea with fewer of its second-order parts."""
        wave = copy(self)
        wave.parts, wave._made, wave._records = parts, {}, {}
        return wave

    def summary(self) -> dict[str, Any]:
        omega = self.components.omega
        return self.facts | {"components": len(omega), "frequencies": [omega[0], omega[-1]]}

    def tables(self) -> dict[str, dict[str, Array]]:
        """The spectrum and the spreading of the components, where they are a random sea's or a record's."""
        sea = self.components
        if len(sea.firsts) == len(sea):
            return {}
        variance, edges = sea.usual**2 / 2, np.unique(sea.omega[np.linspace(0, len(sea) - 1, 150, dtype=int)])
        density = np.diff(np.interp(edges, sea.omega, np.cumsum(variance))) / np.diff(edges)
        headings, sector = np.unique(np.round(sea.heading / 10) * 10 % 360, return_inverse=True)
        return {
            "spectrum": {"frequency": (edges[1:] + edges[:-1]) / 2, "density": density},
            "spreading": {"heading": headings, "share": np.bincount(sector, variance) / variance.sum()},
        }

    def staff(self, places: Array) -> Staff:
        if not len(places):
            return StillWater(self.depth).staff(places)
        field = self._once(("surface", places[:, :2].tobytes()), lambda: SurfaceField(places, self._sample))
        records = [self.records(basis) for basis in field.bases]
        if ripple := self.ripple:
            return lambda times: field.read(records, times) + ripple(times)
        return lambda times: field.read(records, times)

    def gauge(self, points: Array, directions: Array, reach: float = 0.0) -> Gauge:
        if not len(points):
            return StillWater(self.depth).gauge(points, directions)
        key = points.tobytes(), directions.tobytes(), reach, self.crest, self.trough
        staff, field = (
            self.staff(points),
            self._once(key, lambda: self._flow_field(points, directions, reach)),
        )
        records = [self.records(basis) for basis in field.bases]

        def read(times: Array) -> Flow:
            surface = staff(times)
            self.check_bounds(surface)
            return Flow(surface, *field.read(records, times, surface))

        return read

    def _flow_field(self, points: Array, directions: Array, reach: float) -> FlowField:
        points = np.column_stack([points[:, :2], np.minimum(points[:, 2], self.crest + reach)])
        low = np.clip(points[:, 2] - reach, self.trough, 0.99 * self.crest)
        levels = 1
        if self.stretching in ("wheeler", "chakrabarti"):
            # Both the shortest waves and a trough near the seabed make the flow change fast with the surface.
            swing = (self.crest - self.trough) / 2
            levels = min(
                int(5 + swing * self.components.k.max() + 3 * swing / (self.depth + self.trough)), MOST_LEVELS
            )
        return FlowField(points, directions, low, self.crest, levels, self._sample)

    def check_bounds(self, surface: Array) -> None:
        for name, bound, passed in (
            ("above", self.crest, surface.max() > self.crest),
            ("below", self.trough, surface.min() < self.trough),
        ):
            if passed and self.wets_crest:
                warn(
                    "surface-range",
                    f"The surface goes {name} z = {bound:.3g} m, the limit for which this sea's kinematics were "
                    "prepared. Loads at those times are too low or uncertain.",
                )

    def snapshots(self, places: Array, times: Array) -> Array:
        """The linear part alone."""
        surface, rows = np.zeros((len(places), len(times))), Rows(np.pad(places, ((0, 0), (0, 1))))
        for first in range(0, len(self.components), 256):
            some = slice(first, first + 256)
            turned = self.components.amplitude[some, None] * np.exp(
                -1j * np.outer(self.components.omega[some], times)
            )
            surface += (
                rows.transfer(self._linear[some], "none", self.depth).T @ turned.astype(np.complex64)
            ).real
        return surface

    def records(self, rows: Rows) -> Records:
        key = tuple(None if each is None else each.tobytes() for each in rows)
        if key not in self._records:
            transfers: dict[int, Array] = self._once(("transfers", key), dict)
            self._records[key] = Records(
                rows, self._orders, self._amplitudes, self._timing, self.depth, transfers, self.fft
            )
        return self._records[key]

    def roughness(self, times: Array) -> Array:
        """How far the linear surface's envelope, or that of its first two rates, stands out: in standard deviations."""
        sea, period = self.components, self.facts.get("repeat_period", self._timing.period)

        def weighed() -> tuple[Array, Array]:
            weights = sea.omega ** np.arange(3)[:, None]
            numbers = np.round((sea.omega - sea.omega[0]) * period / (2 * np.pi)).astype(int)
            spread = np.zeros((3, numbers[-1] + 1), np.float32)
            spread[:, numbers] = weights / np.sqrt(weights**2 @ sea.usual**2 / 2)[:, None]
            return numbers, spread

        numbers, weights = self._once("roughness", weighed)
        grid = np.zeros(numbers[-1] + 1, np.complex64)
        grid[numbers] = sea.amplitude
        size = 2 ** int(np.ceil(np.log2(1.9 * numbers[-1] + 2)))
        envelope = np.abs(np.fft.fft(weights * grid, size)).max(axis=0)
        before = np.floor(times * (len(envelope) / period)).astype(int) & (len(envelope) - 1)
        return np.maximum(envelope, np.roll(envelope, -1))[before]

    def _once(self, key: Hashable, make: Callable[[], T]) -> T:
        """What does not depend on the seed is made on first use, and shared between seeds."""
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]

    def _set_bounds(self) -> None:
        components = self.components
        grid = np.zeros(2 ** int(np.log2(3 * self._bins.max() + 8)), np.complex64)
        np.add.at(grid, self._bins, components.amplitude.astype(np.complex64))
        envelope, deviation = (
            np.abs(np.fft.fft(grid)).max(),
            math.sqrt(components.usual @ components.usual / 2),
        )
        highest = 1.001 * min(np.abs(components.amplitude).sum(), max(DEVIATIONS * deviation, 1.3 * envelope))
        self.crest = lowest = highest = max(float(highest), 1e-6)
        if self.parts:  # as if all were one wave at the mean wavenumber, with a margin
            k = float(np.average(components.k, weights=components.usual**2))
            second = min(second_harmonic(highest, k, self.depth), 1)
            self.crest, lowest = highest * (1 + 1.5 * second), highest * (1 + 0.5 * second)
        self.trough = -min(lowest, 0.8 * self.depth)

    @property
    def _pairs(self) -> Pairs:
        return self._once("pairs", lambda: pairs_of(self.components, self.site, self.parts))

    @property
    def _orders(self) -> list[Order]:
        if "orders" not in self._made:
            self._made["orders"] = orders = [Order(self._linear, self._bins, self.stretching)]
            if self.parts and len(self._pairs.one):
                terms, one, other = self._pairs
                bins = np.concatenate([self._band_bins, -self._band_bins])
                # Extrapolating the second-order terms would be of third order.
                stretching = "vertical" if self.stretching == "extrapolation" else self.stretching
                orders.append(Order(terms, bins[one] + bins[other], stretching))
        return self._made["orders"]

    def _amplitudes(self, times: Array) -> Sequence[Amplitudes]:
        amplitude, firsts = self.components.amplitude[:, None], self.components.firsts
        turned = (
            amplitude * np.exp(-1j * np.outer(self._remainders, times)) if self._timing.drift else amplitude
        )
        linear = turned.astype(np.complex64)
        if not self.parts:
            return [linear.__getitem__]
        bands = np.add.reduceat(amplitude * np.exp(-1j * np.outer(self._band_remainders, times)), firsts)
        bands = np.vstack([bands, bands.conj()]).astype(np.complex64)
        steady = np.add.reduceat(np.abs(amplitude) ** 2, firsts).astype(np.float32)

        def products(pairs: Array) -> Array:
            one, other = self._pairs.one[pairs], self._pairs.other[pairs]
            both = bands[one] * bands[other]
            within = other - one == len(firsts)
            both[within] -= steady[one[within]]  # the terms of zero frequency
            return both

        return [linear.__getitem__, products]

    def _sample(self, rows: Rows, count: int, some: Array | None) -> Array:
        """Terms that stand for all the others, by their share of the velocity and of the acceleration."""
        columns, first, moving = [], 0, rows.directions is not None
        for index, order in enumerate(self._orders):
            terms, weights = self._once((index, count, moving), partial(self._drawn, index, count, moving))
            kept = (
                slice(None) if some is None else some[(first <= some) & (some < first + len(terms))] - first
            )
            columns.append(rows.transfer(terms[kept], order.stretching, self.depth) * weights[kept, None])
            first += len(terms)
        return np.ascontiguousarray(np.vstack(columns).T)

    def _drawn(self, order: int, count: int, moving: bool) -> tuple[Terms, Array]:
        terms, size = self._orders[order].terms, self.components.usual
        if order:
            sizes = band_sizes(self.components)
            size = sizes[self._pairs.one] * sizes[self._pairs.other]
        if moving:
            size = size * np.sqrt(1 + (terms.frequency * np.float32(self.period / (2 * np.pi))) ** 2)
        if len(terms) <= count:
            return terms, size.astype(np.float32)
        # The root spreads the draws to weak terms too, which differ most from the rest.
        # They are irregular, as even ones would fall in step with the bands' headings.
        chance = np.sqrt(size * np.abs(terms.velocity if moving else terms.surface))
        below = np.cumsum(chance, dtype=float)
        drawn = np.searchsorted(
            below, (np.arange(count) + np.random.default_rng(count).random(count)) / count * below[-1]
        )
        return terms[drawn], (size[drawn] * np.sqrt(below[-1] / (count * chance[drawn]))).astype(np.float32)
