"""A measured surface, turned into a sea."""

from typing import Annotated, Literal

import numpy as np

from mudline.models.files import CasePath
from mudline.models.notices import InputError, warn
from mudline.models.series import read_series
from mudline.models.site import Site
from mudline.models.spec import Array, Number, Spec, Synonyms, Unit

from ..current import Current
from ..waves.wave import Record, Window
from .components import Components
from .interpolation import band_limited
from .irregular import IrregularWave
from .irregular_spec import BANDS_TO_PEAK, Irregular
from .sea_state import SeaState
from .spectra import Table

LONGEST_WAVE = 40.0  # s
MOST_DRIFT = 0.02  # of the variance, without a warning


class Sample(Spec):
    time: Annotated[Number, Unit("s"), Synonyms("t", "seconds")]
    elevation: Annotated[
        Number, Unit("m"), Synonyms("eta", "surface", "surface elevation", "wave elevation", "z", "heave")
    ]


class RecordedSea(Irregular):
    """A long-crested sea whose surface at the origin is a measured one."""

    kind: Literal["record"]
    file: CasePath

    def build(self, site: Site, current: Current | None, window: Window) -> IrregularWave:
        times, measured = read_series(self.file, Sample)
        step, mean, deviation = float(times[1] - times[0]), measured.mean(), measured.std()
        record = Record(float(times[0]), len(times) * step, step)
        self._check(times, measured, record, window)
        # A faded mirror image at each end joins the record smoothly to its own repeat.
        extra = min(len(times) - 1, 256)
        fade = np.sin(np.pi / 2 * np.arange(extra) / extra) ** 2
        padded = np.pad(measured - mean, extra, "reflect") * np.r_[fade, np.ones(len(times)), fade[::-1]]
        padded = np.append(padded, np.zeros(1 - len(padded) % 2))
        repeat, grid = len(padded) * step, times[0] + step * (np.arange(len(padded)) - extra)
        omega = 2 * np.pi / repeat * np.arange(len(padded) // 2 + 1)

        def amplitudes(surface: Array) -> Array:
            return (
                np.fft.rfft(surface).conj()
                * np.exp(1j * omega * grid[0])
                * np.where(omega, 2, 1)
                / len(padded)
            )

        whole, waves = amplitudes(padded), omega > 2 * np.pi / LONGEST_WAVE
        power = np.abs(whole) ** 2
        if (slow := power[~waves].sum() / power.sum()) > MOST_DRIFT:
            warn(
                "record-drift",
                f"{slow:.0%} of the record's variance is slower than {LONGEST_WAVE:g} s. That drift stays in the "
                "surface and in hm0, but moves no water.",
            )
        if slow > 0.99:
            raise InputError(
                f"{self.file}: the record holds no waves shorter than {LONGEST_WAVE:g} s. Time must be in s."
            )
        reach = max(1, int((power * waves).argmax()) // 20)
        energy = np.convolve(power * waves, np.hanning(2 * reach + 3)[1:-1], "same")
        density = energy * (1 - slow) * deviation**2 / np.trapezoid(energy, omega)
        state = SeaState([Table(kind="table", values=tuple(zip(omega, density)))], self.heading, None)
        low, high = self.kept_range(state, site)
        band_width, moving = (
            state.peak / BANDS_TO_PEAK,
            (max(low, state.peak / 10) <= omega) & (omega <= high),
        )
        band = np.round(omega / band_width).astype(int)
        usual = np.sqrt(2 * density * omega[1])
        sea = Components.of(
            site, current, omega[moving], whole[moving], self.heading, usual=usual[moving], band=band[moving]
        )
        facts = {"hm0": 4 * deviation, "peak_period": 2 * np.pi / state.peak}
        fft_period = repeat if self.order == 1 else min(repeat, 2 * np.pi / band_width)
        wave, moving = self.wave_of(sea, site, fft_period, record, facts), np.isin(omega, sea.omega)

        # What was measured holds the second-order terms already: find the linear sea that gives it.
        rest = whole * ~moving
        for left in range(6, -1, -1) if self.order == 2 else ():
            rest = whole - amplitudes(wave.at_origin(grid))
            if left:
                wave = wave.redrawn(wave.components.amplitude + 0.7 * rest[moving])
        wave.ripple, wave.ends = band_limited(rest, repeat), True
        return wave

    def _check(self, times: Array, measured: Array, record: Record, window: Window) -> None:
        mean, deviation = measured.mean(), measured.std()
        if deviation < 1e-9:
            raise InputError(
                f"{self.file}: the surface never moves. The second column must be the elevation in m."
            )
        if (
            wild := np.abs(measured - np.median(measured))
            > 15 * np.percentile(np.abs(measured - np.median(measured)), 68)
        ).any():
            raise InputError(
                f"{self.file}: the elevation is {measured[wild][0]:g} m at {times[wild][0]:g} s, far outside the rest. "
                "Mend the spike or the mark for a missing value."
            )
        if abs(mean) > 0.05 * deviation:
            warn(
                "record-mean",
                f"The record's mean, {mean:.3g} m, is taken off. If it is tide, give it as site.tide.",
            )
        start = record.start if window[0] is None else window[0]
        end, last = start + (window[1] or 0), record.start + record.duration
        if start < record.start - record.step or end > last + record.step or start >= last:
            raise InputError(
                f"analysis: {start:g} to {end:g} s is outside the record, which runs from {record.start:g} to "
                f"{last:g} s. Change start or duration."
            )
