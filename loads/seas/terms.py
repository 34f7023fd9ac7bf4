"""The plane waves of which a sea is the sum, at first order and at second."""

from dataclasses import dataclass, fields
from typing import NamedTuple, Self

import numpy as np

from mudline.models.spec import Array

from ..waves.stretching import Stretching, stretched_decay


@dataclass(frozen=True)
class Terms:
    """Times a complex amplitude and exp(i (k.x - omega t)), each has this surface and this velocity."""

    kx: Array  # rad/m
    ky: Array
    frequency: Array  # rad/s, as seen drifting with the current
    surface: Array
    velocity: Array  # 1/s, on cosh k(z + d) / sinh kd

    def __len__(self) -> int:
        return len(self.kx)

    def __getitem__(self, chosen: Array | slice) -> Self:
        return type(self)(*(getattr(self, each.name)[chosen] for each in fields(self)))

    @classmethod
    def joined(cls, parts: "list[Terms]") -> Self:
        return cls(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(cls)))

    def single(self) -> Self:
        """In single precision, which is three times faster, and far finer than any wave theory."""
        return type(self)(*(getattr(self, each.name).astype(np.float32) for each in fields(self)))

    @property
    def k(self) -> Array:
        return np.sqrt(self.kx**2 + self.ky**2 + 1e-14)


class Rows(NamedTuple):
    """Things to measure: the surface at points or, with directions, the velocity under a given surface."""

    points: Array  # (row, xyz)
    directions: Array | None = None  # (row, xyz)
    surface: Array | None = None  # (row,)

    def take(self, chosen: Array) -> "Rows":
        return Rows(self.points[chosen], *(None if each is None else each[chosen] for each in self[1:]))

    def transfer(self, terms: Terms, stretching: Stretching, depth: float) -> Array:
        """(..., row): what each term gives at unit amplitude."""
        x, y, z = self.points.T.astype(np.float32)
        kx, ky = terms.kx[..., None], terms.ky[..., None]
        phase = kx * x + ky * y
        cos, sin = np.cos(phase), np.sin(phase)
        result = np.empty(phase.shape, np.complex64)
        if self.directions is None or self.surface is None:
            result.real, result.imag = cos * terms.surface[..., None], sin * terms.surface[..., None]
            return result
        k, size, (dx, dy, dz) = (
            terms.k[..., None],
            terms.velocity[..., None],
            self.directions.T.astype(np.float32),
        )
        along, up = stretched_decay(stretching, k, z, self.surface.astype(np.float32), depth)
        along *= size * kx / k * dx + size * ky / k * dy
        up *= size * dz
        result.real, result.imag = along * cos + up * sin, along * sin - up * cos
        return result
