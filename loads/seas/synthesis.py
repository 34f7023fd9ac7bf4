"""Records in time, from terms of any frequencies, at a cost that grows only as the duration does.

Each frequency is a whole number of bins, plus a small remainder. The remainder makes a term's amplitude
drift slowly, so over a span of time it is known from a few Chebyshev nodes. For each node the bins are
summed by one FFT, and the results are blended. With no remainders there is one node, and one span.
"""

from collections.abc import Callable, Sequence
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from mudline.models.spec import Array

from ..threads import ahead
from ..waves.stretching import Stretching
from .terms import Rows, Terms

PERIODS_IN_SPAN = 4
STENCIL = 8  # samples from which a time is interpolated
PHASE_STEP = 0.75  # rad between samples at the highest frequency, where the error is then 0.01 %
_OFFSETS = np.arange(STENCIL) - (STENCIL // 2 - 1)
_LAGRANGE = np.linalg.inv(np.vander(_OFFSETS, increasing=True))


class Order:
    """The terms of one order, in bins."""

    def __init__(self, terms: Terms, bins: Array, stretching: Stretching) -> None:
        self.terms, self.stretching, self.top = terms, stretching, int(bins.max(initial=0))
        # Terms are laid out in rows of equal length, each within one bin, for batched matrix products.
        order, counts = (
            np.argsort(bins.astype(np.min_scalar_type(self.top)), kind="stable"),
            np.bincount(bins),
        )
        length = int(np.clip(np.ceil(counts[counts > 0].mean() / 3), 1, 256))
        rows = -(-counts // length)
        shift = length * (np.cumsum(rows) - rows) - (np.cumsum(counts) - counts)
        self.layout = np.full((rows.sum(), length), -1, dtype=np.int32)
        self.layout.ravel()[np.arange(len(bins)) + np.repeat(shift, counts)] = order
        self.row_bins = np.repeat(np.arange(len(counts)), rows)


Amplitudes = Callable[[Array], Array]  # indices of terms -> (..., node)


class Timing(NamedTuple):
    period: float  # s; a bin is 2 pi / period wide
    drift: float  # rad/s, the largest remainder
    faint: bool  # whether the highest frequencies hold so little that they may be sampled more coarsely

    @property
    def span(self) -> float:
        return self.period * (PERIODS_IN_SPAN if self.drift else 1)

    @property
    def nodes(self) -> Array:
        """From -1 to 1 across a span; enough for an error of 1e-5."""
        phase = self.drift * self.span / 2
        return chebyshev.chebpts1(int(phase + 4 * phase ** (1 / 3) + 3) if self.drift else 1)


class Records:
    """The rows' records and, for velocities, their rates. They are made span by span as they are read."""

    def __init__(
        self,
        rows: Rows,
        orders: Sequence[Order],
        amplitudes: Callable[[Array], Sequence[Amplitudes]],
        timing: Timing,
        depth: float,
        transfers: dict[int, Array],
        fft: Any,
    ) -> None:
        """`amplitudes(times)` gives those of each order, drifted to these times. `transfers` outlives the seed."""
        self._transfers, self._fft = transfers, fft
        self._rows, self._orders, self._amplitudes = rows, orders, amplitudes
        self._timing, self._depth, self._kinds = timing, depth, 1 if rows.directions is None else 2
        self._top = max(order.top for order in orders)
        self._samples = _fast_length(
            2 * np.pi * (self._top + 1) / (PHASE_STEP * (1.35 if timing.faint else 1))
        )  # in a period
        self._spans: dict[int, Array] = {}
        self._lock = Lock()

    def __call__(self, times: Array) -> Array:
        """(record or rate, row, time)"""
        timing = self._timing
        if len(self._orders) == 1 and not timing.drift and self._orders[0].layout.shape[1] == 1:
            sample, weights = _stencil(times * (self._samples / timing.period))
            near = self._cycle().take(sample % self._samples + _OFFSETS[:, None], axis=1, mode="wrap")
            return np.einsum("rst,st->rt", near, weights.T).reshape(self._kinds, -1, len(times))
        count = round(self._samples * timing.span / timing.period)
        # The first span begins early, so that it also holds the start-up of a dynamic run.
        place = times * (self._samples / timing.period) + self._samples // 4
        sample, weights = _stencil(place)
        span, sample = np.divmod(sample, count)
        span *= timing.drift > 0
        values = np.empty((len(times), self._kinds * len(self._rows.points)), np.float32)
        for number in range(span.min(), span.max() + 1):
            if (these := np.flatnonzero(span == number)).size:
                near = self._span(number)[sample[these, None] + np.arange(STENCIL)]
                values[these] = (weights[these, None] @ near)[:, 0]
        return values.T.reshape(self._kinds, -1, len(times))

    def _cycle(self) -> Array:
        """(record, sample) of a linear sea on the grid: one FFT. Monte Carlo runs spend most of their time here."""
        with self._lock:
            if not self._spans:
                order, scale = self._orders[0], np.float32(self._samples / 2)
                terms = order.layout[:, 0]
                if not self._transfers:
                    transfer = (
                        self._rows.transfer(order.terms[terms], order.stretching, self._depth).T.conj()
                        * scale
                    )
                    rates = 1j * order.terms.frequency[terms] * transfer
                    self._transfers[0] = np.ascontiguousarray(
                        np.vstack([transfer, rates])[: self._kinds * len(transfer)]
                    )
                products = self._transfers[0] * self._amplitudes(np.zeros(1))[0](terms)[:, 0].conj()
                firsts = np.flatnonzero(np.diff(order.row_bins, prepend=-1))
                bins = order.row_bins[firsts]
                spectra = np.zeros((len(products), self._samples // 2 + 1), np.complex64)
                unbroken = slice(bins[0], bins[-1] + 1) if bins[-1] - bins[0] < len(bins) else bins
                spectra[:, unbroken] = (
                    products if len(bins) == len(terms) else np.add.reduceat(products, firsts, axis=1)
                )
                self._spans[0] = self._fft.irfft(spectra, self._samples)
            return self._spans[0]

    def _span(self, number: int) -> Array:
        with self._lock:
            if number not in self._spans:
                self._spans = {kept: span for kept, span in self._spans.items() if abs(kept - number) == 1}
                self._spans[number] = self._made(number)
            return self._spans[number]

    def _made(self, number: int) -> Array:
        """(sample, record), with the few samples more at each end that interpolation needs."""
        timing, samples = self._timing, self._samples
        count, step = round(samples * timing.span / timing.period), timing.period / samples
        first = number * count - samples // 4
        indices = np.arange(first + _OFFSETS[0], first + count + _OFFSETS[-1])
        spectra = self._spectra((first + count * (timing.nodes + 1) / 2) * step)
        degree = len(timing.nodes) - 1
        blend = chebyshev.chebvander(2 * (indices - first) / count - 1, degree)
        blend = (blend @ np.linalg.inv(chebyshev.chebvander(timing.nodes, degree))).astype(np.float32)
        records = np.empty((len(indices), spectra.shape[1]), np.float32)

        def make(some: slice) -> None:
            cycles = np.fft.irfft(spectra[:, some].conj() * np.float32(samples / 2), samples, axis=0)
            for start in range(0, len(indices), 4096):
                part = slice(start, start + 4096)
                records[part, some] = (cycles[indices[part] % samples] @ blend[part, :, None])[..., 0]

        width = max(1, 2_000_000 // (samples * len(timing.nodes)))
        for _ in ahead(make, [slice(start, start + width) for start in range(0, records.shape[1], width)]):
            pass
        return records

    def _spectra(self, times: Array) -> Array:
        """(bin, record, node)"""
        rows = len(self._rows.points)
        spectra = np.zeros((self._top + 1, self._kinds, rows, len(times)), np.complex64)
        for order, amplitudes in zip(self._orders, self._amplitudes(times)):

            def summed(
                batch: slice, order: Order = order, amplitudes: Amplitudes = amplitudes
            ) -> tuple[Array, Array]:
                layout, bins = order.layout[batch], order.row_bins[batch]
                terms, drifted = order.terms[layout], amplitudes(layout) * (layout >= 0)[..., None]
                transfer = self._rows.transfer(terms, order.stretching, self._depth).swapaxes(1, 2)
                kinds = [drifted, -1j * terms.frequency[..., None] * drifted][: self._kinds]
                products = np.stack(
                    [transfer * kind if layout.shape[1] == 1 else transfer @ kind for kind in kinds], 1
                )
                firsts = np.flatnonzero(np.diff(bins, prepend=-1))
                return bins[firsts], np.add.reduceat(products, firsts) if len(firsts) < len(
                    bins
                ) else products

            size = max(1, 60_000 // (max(order.layout.shape[1], len(times)) * max(rows, len(times))))
            for bins, sums in ahead(
                summed, [slice(at, at + size) for at in range(0, len(order.layout), size)]
            ):
                spectra[bins] += sums
        spectra[0] *= 2  # the inverse FFT counts the other bins twice
        return spectra.reshape(len(spectra), -1, len(times))


def band_limited(amplitudes: Array, period: float) -> Callable[[Array], Array]:
    """The record of complex amplitudes at 0, 1, 2, ... cycles in a period (s)."""
    count = _fast_length(2 * np.pi * len(amplitudes) / PHASE_STEP)
    samples = (np.fft.irfft(amplitudes.conj(), count) * count + amplitudes[0].real).astype(np.float32) / 2

    def read(times: Array) -> Array:
        sample, weights = _stencil(times * (count / period))
        return np.einsum("ts,ts->t", weights, samples[(sample[:, None] + _OFFSETS) % count])

    return read


def _stencil(place: Array) -> tuple[Array, Array]:
    """The sample before each place, and the weights of those round it."""
    sample = np.floor(place).astype(np.int64)
    powers = np.ones((STENCIL, len(place)))
    powers[1:] = place - sample
    return sample, (_LAGRANGE.T @ powers.cumprod(axis=0)).astype(np.float32).T


def _fast_length(least: float) -> int:
    return min(
        size for odd in (1, 3, 5, 9, 15) if (size := odd << max(3, int(np.ceil(np.log2(least / odd)))))
    )
