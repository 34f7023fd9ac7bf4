"""Wave spectra: one-sided, in m2 s against rad/s, each scaled so that the whole of it has its Hs."""

import math
import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from mudline.models.files import CasePath
from mudline.models.notices import InputError, warn
from mudline.models.spec import Array, KeyFault, NonNegative, Number, Positive, Spec

from .measured import Measured
from .spectrum_file import read_spectrum
from .spreading import Spreading, Tabulated

Height = Annotated[Positive, Field(le=40)]
Period = Annotated[Positive, Field(ge=0.2, le=100)]
GRAVITY = 9.81  # as in the fitted formulas


class _Spectrum(Spec):
    """It travels along its own `heading` and with its own `spreading`, or else those of the wave."""

    heading: Number | None = None
    spreading: Spreading | None = None

    def travel(
        self, heading: float, spreading: Spreading | None
    ) -> tuple[float, Spreading | Tabulated | None]:
        """Its heading and spreading, given those of the wave."""
        return heading if self.heading is None else self.heading, self.spreading or spreading

    def density(self, omega: Array) -> Array:
        raise NotImplementedError

    @property
    def grid(self) -> Array:
        """Frequencies that resolve the whole spectrum."""
        raise NotImplementedError

    @cached_property
    def peak(self) -> float:
        """rad/s"""
        return float(self.grid[self.density(self.grid).argmax()])

    def variance_below(self, omega: Array) -> Array:
        grid, density = self.grid, self.density(self.grid)
        return np.interp(
            omega, grid, np.append(0, np.cumsum(np.diff(grid) * (density[1:] + density[:-1]) / 2))
        )


class _Parametric(_Spectrum):
    """Given by Hs (m), and by the peak period or the zero-crossing period (s)."""

    hs: Height
    tp: Period | None = None
    tz: Period | None = None

    @model_validator(mode="after")
    def _one_period(self) -> Self:
        if (self.tp is None) == (self.tz is None):
            raise InputError("give either tp or tz.")
        return self

    def shape(self, omega: Array, tp: float) -> Array:
        """To any scale."""
        raise NotImplementedError

    @cached_property
    def peak_period(self) -> float:
        if self.tp or not self.tz:
            return self.tp or 2 * np.pi / 0.70 * math.exp(0.046 * self.hs)  # Ochi and Hubble's most probable
        trials = self.tz * np.arange(0.8, 4, 0.1)
        for _ in range(4):  # the first crossing, as tz need not keep rising with tp
            above = next((n for n, tp in enumerate(trials) if self._tz(tp) > self.tz), 0)
            if not above:
                raise InputError(
                    f"wave.spectrum: no peak period gives tz = {self.tz:g} s with this hs. Give tp."
                )
            trials = np.linspace(trials[above - 1], trials[above], 21)
        return float(trials[10])

    def _tz(self, tp: float) -> float:
        omega = _around(tp)
        shape = self.shape(omega, tp)
        return 2 * np.pi * math.sqrt(np.trapezoid(shape, omega) / np.trapezoid(shape * omega**2, omega))

    @property
    def grid(self) -> Array:
        return _around(self.peak_period)

    def density(self, omega: Array) -> Array:
        scale = self.hs**2 / 16 / np.trapezoid(self.shape(self.grid, self.peak_period), self.grid)
        return scale * self.shape(np.maximum(omega, 1e-6), self.peak_period) * (omega > 0)


def _around(tp: float) -> Array:
    """From a tenth of the peak frequency to 5,000 times it, closest at the peak."""
    return 2 * np.pi / tp * np.exp(np.sinh(np.arange(-1100, 1600) / 400) / 3.2)


def _peaked(x: Array, tail: float, gamma: float = 1.0) -> Array:
    """Falling as x to the power -tail, with its peak at x = 1, which JONSWAP's term raises by gamma."""
    enhancement = gamma ** np.exp(-0.5 * ((x - 1) / np.where(x <= 1, 0.07, 0.09)) ** 2)
    return np.exp(-tail * (np.log(x) + x**-4 / 4)) * enhancement


class Jonswap(_Parametric):
    kind: Literal["jonswap"]
    gamma: Annotated[Number, Field(ge=1, le=20)] | Literal["auto"] = 3.3

    def shape(self, omega: Array, tp: float) -> Array:
        by_rule = min(max(math.exp(5.75 - 1.15 * tp / math.sqrt(self.hs)), 1), 5)
        return _peaked(omega * tp / (2 * np.pi), 5, by_rule if self.gamma == "auto" else self.gamma)


class PiersonMoskowitz(_Parametric):
    kind: Literal["pierson-moskowitz"]

    def shape(self, omega: Array, tp: float) -> Array:
        return _peaked(omega * tp / (2 * np.pi), 5)


class Gaussian(_Parametric):
    """A swell, with a width in rad/s."""

    kind: Literal["gaussian"]
    sigma: Annotated[Positive, Field(ge=0.002)]

    def shape(self, omega: Array, tp: float) -> Array:
        return np.exp(-0.5 * ((omega - 2 * np.pi / tp) / self.sigma) ** 2)


class OchiHubble(_Parametric):
    """One peak, as sharp as `sharpness` (their lambda); or, from Hs alone, the most probable pair of peaks."""

    kind: Literal["ochi-hubble"]
    sharpness: Annotated[Positive, Field(ge=0.6, le=50)] = 3.0

    @model_validator(mode="after")
    def _one_period(self) -> Self:
        if self.tp and self.tz:
            raise InputError("give either tp or tz, or neither for the most probable pair of peaks.")
        return self

    def shape(self, omega: Array, tp: float) -> Array:
        peaks = [(1.0, 2 * np.pi / tp, self.sharpness)]
        if not (self.tp or self.tz):
            wind = 0.54, 1.15 * math.exp(-0.039 * self.hs), 1.54 * math.exp(-0.062 * self.hs)
            peaks = [(0.84, 2 * np.pi / tp, self.sharpness), wind]
        return np.sum(
            [
                share**2
                / peak
                * (sharp + 0.25) ** sharp
                / math.gamma(sharp)
                * _peaked(omega / peak, 4 * sharp + 1)
                for share, peak, sharp in peaks
            ],
            axis=0,
        )


class Torsethaugen(_Parametric):
    """Wind sea and swell together, in the simplified form of 2004."""

    kind: Literal["torsethaugen"]

    def peaks(self, tp: float) -> tuple[float, float, float, float]:
        """The primary peak's height and gamma, and the other's height and period."""
        hs, full = self.hs, 6.6 * self.hs ** (1 / 3)
        if tp <= full:
            wind = min((full - tp) / (full - 2 * math.sqrt(hs)), 1)
            first = hs * (0.7 + 0.3 * math.exp(-((wind / 0.5) ** 2)))
            gamma = 35 * (2 * np.pi * first / (GRAVITY * tp**2)) ** (6 / 7)
        else:
            swell = min((tp - full) / (25 - full), 1)
            first = hs * (0.6 + 0.4 * math.exp(-((swell / 0.3) ** 2)))
            gamma = 35 * (2 * np.pi * hs / (GRAVITY * full**2)) ** (6 / 7) * (1 + 6 * swell)
        second = math.sqrt(max(hs**2 - first**2, 1e-12))
        return first, max(gamma, 1), second, full + 2 if tp <= full else 6.6 * second ** (1 / 3)

    def shape(self, omega: Array, tp: float) -> Array:
        first, gamma, second, other = self.peaks(tp)
        x, scale = omega / (2 * np.pi), (1 + 1.1 * math.log(gamma) ** 1.19) / gamma
        return first**2 * tp * scale * _peaked(x * tp, 4, gamma) + second**2 * other * _peaked(x * other, 4)


class Table(_Spectrum):
    """Rows of [rad/s, m2 s], joined by straight lines; zero outside them."""

    kind: Literal["table"]
    values: Annotated[tuple[tuple[NonNegative, NonNegative], ...], Field(min_length=2)]

    @model_validator(mode="after")
    def _a_spectrum(self) -> Self:
        if any(upper[0] <= lower[0] for lower, upper in pairwise(self.values)):
            raise KeyFault("values", "the frequencies must rise. Each row is [rad/s, m2 s].")
        if not any(density and omega for omega, density in self.values):
            raise KeyFault("values", "the spectrum has no energy. Each row is [rad/s, m2 s].")
        return self

    @property
    def grid(self) -> Array:
        given = self._columns[0]
        return np.union1d(given, np.linspace(given[0], given[-1], 2000))

    def density(self, omega: Array) -> Array:
        given, density = self._columns
        return np.interp(omega, given, density, left=0, right=0) * (omega > 0)

    @cached_property
    def _columns(self) -> Array:
        return np.array(self.values).T


def _as_record(given: object) -> int | str:
    """A number, "largest", or a time in ISO form without a zone."""
    text = str(given).strip()
    if re.fullmatch(r"[0-9]{1,9}(\.0)?", text):
        return int(float(text))
    if text.lower() == "largest":
        return "largest"
    with suppress(ValueError, OverflowError):
        time = datetime.fromisoformat(text)
        return str(time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time)
    raise InputError('give a number from 0, a time such as "2018-01-18 12:40", or "largest".')


class FromFile(_Spectrum):
    """One record of an NDBC or SWAN file, or a table of two columns. Records and locations count from 0."""

    kind: Literal["file"]
    path: CasePath
    record: Annotated[int | str, BeforeValidator(_as_record)] = 0
    location: Annotated[int, Field(ge=0, strict=True)] | None = None

    @cached_property
    def _read(self) -> tuple[Measured, str]:
        return read_spectrum(self.path, self.record, self.location)

    @property
    def source(self) -> str:
        return self._read[1]

    @property
    def grid(self) -> Array:
        given = 2 * np.pi * self._read[0].outline[0]
        return np.union1d(given, np.linspace(given[0], given[-1], 2000))

    def density(self, omega: Array) -> Array:
        given, density = self._read[0].outline
        return np.interp(omega, 2 * np.pi * given, density / (2 * np.pi), left=0, right=0) * (omega > 0)

    def travel(
        self, heading: float, spreading: Spreading | None
    ) -> tuple[float, Spreading | Tabulated | None]:
        """A file's directions give way only to the spectrum's own keys. Its heading turns them as a whole."""
        read = self._read[0]
        if read.headings is None or read.by_heading is None:
            return super().travel(heading, spreading)
        own = Tabulated(2 * np.pi * read.frequencies / self.peak, read.headings, read.by_heading)
        for key, given in (("heading", heading), ("spreading", spreading)):
            if given and getattr(self, key) is None:
                warn(
                    "directions-from-file",
                    f"wave.{key} does not apply to {self.path.name}, which has its own directions, with a mean "
                    f"heading of {own.mean:.0f} degrees. To change them, give {key} inside the spectrum.",
                )
        return own.mean if self.heading is None else self.heading, self.spreading or own


Spectrum = Annotated[
    Jonswap | PiersonMoskowitz | Gaussian | OchiHubble | Torsethaugen | Table | FromFile,
    Field(discriminator="kind"),
]
