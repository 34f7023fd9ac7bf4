"""What the steady wave theories share: their result, dispersion on a current, and the breaking limit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from mudline.models.notices import InputError
from mudline.models.spec import Array

Drift = Callable[[Array], Array]
"""The effective current along the wave (m/s) that each wavenumber (rad/m) feels."""


@dataclass(frozen=True)
class Harmonics:
    """A steady wave as a Fourier series in θ = kx - ωt, with z = 0 at mean level and no mean current.

    η = Σ surface[j-1] cos jθ
    u = Σ velocity[j-1] cosh jk(z+d) / cosh jkd cos jθ
    w = Σ velocity[j-1] sinh jk(z+d) / cosh jkd sin jθ
    """

    wavenumber: float  # rad/m
    frequency: float  # rad/s, intrinsic: as seen drifting with the current
    surface: Array  # m
    velocity: Array  # m/s

    @property
    def length(self) -> float:
        """From crest to crest, m."""
        return 2 * np.pi / self.wavenumber

    @property
    def crest(self) -> float:
        """Elevation at θ = 0, m."""
        return float(self.surface.sum())

    @property
    def trough(self) -> float:
        """Elevation at θ = π, m; negative."""
        return float(self.surface[1::2].sum() - self.surface[::2].sum())


def second_crest(profile: Array) -> float:
    """The largest rise in a profile that runs from crest to trough, and so should only fall."""
    return float(np.max(profile - np.minimum.accumulate(profile)))


def wavenumber(omega: Array | float, depth: float, gravity: float, drift: Drift | None = None) -> Array:
    """Linear wavenumbers (rad/m) of observed frequencies (rad/s); NaN where the current blocks the wave."""
    return solve_dispersion(lambda k: np.sqrt(gravity * k * np.tanh(k * depth)), omega, depth, gravity, drift)


def solve_dispersion(
    intrinsic: Callable[[Array], Array],
    omega: Array | float,
    depth: float,
    gravity: float,
    drift: Drift | None,
) -> Array:
    """The smallest k with omega = intrinsic(k) + k drift(k), or NaN if there is none."""

    def observed(k: Array) -> Array:
        return intrinsic(k) + k * drift(k) if drift else intrinsic(k)

    omega = np.asarray(omega, dtype=float)
    roots = np.where(omega == 0, 0.0, np.nan)
    found = np.array(np.isfinite(omega) & (omega > 0))
    if not found.any():
        return roots
    # An opposing current gives two roots or none, so bracket the first in a table before refining it.
    rough = np.maximum(omega[found] ** 2 / gravity, omega[found] / np.sqrt(gravity * depth))
    low, high = rough.min() / 1000, rough.max() * 100
    grid = np.geomspace(low, high, int(200 * np.log(high / low)))
    table = observed(grid)
    above = np.searchsorted(np.maximum.accumulate(table), omega)
    found &= (above > 0) & (above < grid.size)
    if found.any():
        above, target = np.asarray(above)[found], omega[found]
        roots[found] = _root(lambda k: observed(k) - target, grid[above - 1], grid[above])
    return roots


def _root(miss: Callable[[Array], Array], a: Array, b: Array) -> Array:
    """Roots between a and b, by the Illinois form of false position."""
    miss_a, miss_b = miss(a), miss(b)
    for _ in range(50):
        step = (a - b) * np.divide(miss_b, miss_b - miss_a, out=np.zeros_like(b), where=miss_b != 0)
        if np.all(np.abs(step) < 1e-14 * b):
            break
        miss_new = miss(b + step)
        crossed = miss_new * miss_b < 0
        a, miss_a = np.where(crossed, b, a), np.where(crossed, miss_b, miss_a / 2)
        b, miss_b = b + step, miss_new
    return b + step


def breaking_height(length: float, depth: float) -> float:
    """Height (m) of the highest steady wave of this length: Fenton's (1990) fit to Williams (1981)."""
    x = length / depth
    above = polyval(x, (0, 0.141063, 0.0095721, 0.0077829))
    below = polyval(x, (1, 0.0788340, 0.0317567, 0.0093407))
    return float(depth * above / below)


def highest_wave(period: float, depth: float, gravity: float, drift: Drift | None = None) -> float:
    """Height (m) of the highest steady wave of this observed period.

    That wave outruns a linear one of its length by a factor from 1.0923 in deep water to 1.2909 as a solitary
    wave. The curve between is fitted, within 0.3 %, to waves computed at 97-98 % of the limit for L/d ≤ 40.
    """

    def intrinsic(k: Array) -> Array:
        x = 2 * np.pi / (k * depth)
        gain = 1.0923 + (1.2909 - 1.0923) * x**4 / (x**4 + 18.8 * x**3 + 13.8**4)
        return gain * np.sqrt(gravity * k * np.tanh(k * depth))

    k = float(solve_dispersion(intrinsic, 2 * np.pi / period, depth, gravity, drift))
    if np.isnan(k):
        raise blocked(period, depth)
    return breaking_height(2 * np.pi / k, depth)


def blocked(period: float, depth: float) -> InputError:
    """The error for a wave that cannot travel against the current."""
    return InputError(
        f"the opposing current blocks a wave of period {period:g} s in {depth:g} m of water. "
        "Check the current's speed and direction, or lengthen the period."
    )


def share_of_breaking(
    height: float, period: float, depth: float, gravity: float, drift: Drift | None
) -> float:
    """The height as a fraction of the highest wave's. A wave that cannot exist is refused."""
    if not all(0 < value < np.inf for value in (height, period, depth, gravity)):
        raise InputError(
            f"a wave's height ({height:g} m), period ({period:g} s), depth ({depth:g} m) "
            f"and gravity ({gravity:g} m/s²) must all be positive."
        )
    highest = highest_wave(period, depth, gravity, drift)
    if height > highest:
        raise InputError(
            f"height {height:g} m is above the breaking height, {highest:.4g} m, for a period of "
            f"{period:g} s in {depth:g} m of water. Lower the height, or check the period and depth."
        )
    return height / highest
