"""Natural modes, and the Rayleigh damping that is tied to them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..case import Damping
from ..models.notices import AnalysisError, InputError, warn
from ..models.parts import FREEDOMS
from ..models.spec import Array
from .elastic import Elastic

USUAL_MODES = 12
FEW_MASSES = 150  # OpenSees's eigensolver fails when asked for most of a model's modes
SPARE_MODES = 4  # it can also miss one of a pair at the end of its range


@dataclass(frozen=True)
class Modes:
    frequencies: Array  # (mode,) rad/s, rising
    shapes: Array  # (6 per node, mode), of unit modal mass
    participating: Array  # (mode, xyz) share of the mass that is free to move

    @property
    def periods(self) -> Array:
        return 2 * np.pi / self.frequencies

    def summary(self) -> dict[str, Any]:
        return {"periods": self.periods, "participating_mass": dict(zip("xyz", self.participating.T))}

    def table(self, joints: dict[str, int]) -> dict[str, Any]:
        """The shapes at the joints, with the largest translation of each mode as 1 m."""
        shapes = self.drawn[:, list(joints.values())]
        columns = {
            "mode": np.repeat(np.arange(len(shapes)) + 1, len(joints)),
            "period": np.repeat(self.periods, len(joints)),
            "joint": list(joints) * len(shapes),
        }
        return columns | dict(zip(["ux", "uy", "uz", *FREEDOMS[3:]], shapes.reshape(-1, 6).T))

    @property
    def drawn(self) -> Array:
        """(mode, node, 6). A pure twist is scaled by its rotation."""
        shapes = self.shapes.T.reshape(len(self.frequencies), -1, 6)
        moved, turned = np.linalg.norm(shapes.reshape(len(shapes), -1, 2, 3), axis=-1).max(axis=1).T
        return shapes / np.where(moved > 1e-6 * turned, moved, turned)[:, None, None]


def mass_freedoms(elastic: Elastic) -> Array:
    return np.flatnonzero((elastic.mass.diagonal() > 0) & ~elastic.model.frame.fixed.ravel())


def natural_modes(elastic: Elastic, asked: int | None) -> Modes:
    moving, mass = mass_freedoms(elastic), elastic.mass
    if not len(moving):
        raise InputError(
            "structure: nothing that can move has mass. Give the sections a density, or add masses."
        )
    count = asked or USUAL_MODES
    if len(moving) <= max(FEW_MASSES, 3 * count):
        squares, shapes = _by_flexibility(elastic, moving)
    else:
        squares, shapes = elastic.opensees.eigen(count + SPARE_MODES)
    if asked and asked > len(squares):
        warn("fewer-modes", f"{asked} modes were asked for, but the model has only {len(squares)}.")
    if not (np.isfinite(shapes).all() and np.all(squares > 0)):
        raise AnalysisError(
            "the structure is unstable: a mode has no stiffness. Check its supports and loads."
        )
    rigid = np.tile(np.eye(6, 3), (len(shapes) // 6, 1)) * ~elastic.model.frame.fixed.reshape(-1, 1)
    shapes = shapes / np.sqrt(np.einsum("im,im->m", shapes, mass @ shapes))
    # Modes of one period may be mixed in any way. Turn them to follow x, then y.
    for twins in np.split(np.arange(len(squares)), 1 + np.flatnonzero(np.diff(np.log(squares)) > 1e-7)):
        shapes[:, twins] = shapes[:, twins] @ np.linalg.qr(shapes[:, twins].T @ (mass @ rigid), "complete")[0]
    squares, shapes = squares[:count], shapes[:, :count]
    shapes *= np.sign(shapes[np.abs(shapes).argmax(axis=0), np.arange(len(squares))])
    free_mass = np.einsum("ia,ia->a", rigid, mass @ rigid)
    return Modes(np.sqrt(squares), shapes, (shapes.T @ (mass @ rigid)) ** 2 / np.maximum(free_mass, 1e-300))


def _by_flexibility(elastic: Elastic, moving: Array) -> tuple[Array, Array]:
    """All the modes, from the deflections under a small load on each mass."""
    loads = np.zeros((elastic.mass.shape[0], len(moving) + 1))  # the last column unloads again
    size = 1e-6 * elastic.stiffness.diagonal()[moving].min()
    loads[moving, np.arange(len(moving))] = size
    flexibility = elastic.solve(loads)[0][:, :-1] / size
    masses, directions = np.linalg.eigh(elastic.mass[moving][:, moving].toarray())
    root = directions * np.sqrt(masses.clip(0))
    inverses, vectors = np.linalg.eigh(root.T @ flexibility[moving] @ root)
    real = np.flatnonzero(inverses > 1e-11 * inverses.max())[::-1]
    return 1 / inverses[real], flexibility @ root @ vectors[:, real]


@dataclass(frozen=True)
class Rayleigh:
    of_mass: float  # 1/s
    of_stiffness: float  # s

    @classmethod
    def fitted(cls, damping: Damping, modes: Modes) -> "Rayleigh":
        count = len(modes.frequencies)
        chosen = damping.modes or (1, min(2, count))
        if max(chosen) > count:
            raise InputError(f"analysis.damping.modes: the model has no mode {max(chosen)}, only {count}.")
        low, high = 2 * np.pi / np.array(damping.periods or modes.periods[np.array(chosen) - 1])
        return cls(
            float(2 * damping.ratio * low * high / (low + high)), float(2 * damping.ratio / (low + high))
        )

    def ratio(self, frequency: Array) -> Array:
        """The share of critical damping at a frequency (rad/s)."""
        return (self.of_mass / frequency + self.of_stiffness * frequency) / 2
