"""Every member, checked at stations along each of its elements."""

from functools import reduce
from typing import Any

import numpy as np

from ..loads.sea import Sea
from ..model import Model
from ..models import tube
from ..models.frame import to_sections
from ..models.spec import Array
from . import damage
from .codes import Code
from .spans import spans
from .terms import CM, Demand, Shell, Stresses
from .worst import MARGIN, When, Worst, bounded, status

NEGLIGIBLE = 1e-3  # of the Euler load


def head(z: Array, height: float, length: float, depth: float) -> Array:
    """Of water (m) at these levels, under a wave of this height and length."""
    k, level = 2 * np.pi / length, np.clip(z, -depth, 0)
    decay = (np.exp(k * level) + np.exp(-k * (level + 2 * depth))) / (1 + np.exp(-2 * k * depth))
    return np.maximum(height / 2 * decay - z, 0)


class Members:
    """Its arrays have a row for each station."""

    def __init__(self, model: Model, code: Code) -> None:
        self._tubes, self._code = tubes, _ = model.tubes, code
        along = np.linspace(0, 1, 1 + max(4, 16 // (model.structure.divisions or 4)))
        self._to_sections = to_sections(tubes.length, along)
        of = np.repeat(np.arange(len(tubes)), len(along))
        self._member = member = tubes.member[of]
        self._first = len(along) * tubes.first

        def between(ends: Array) -> Array:
            return (ends @ [1 - along, along]).ravel()

        reached = np.cumsum(tubes.length)[:, None] - tubes.length[:, None] * (1, 0)
        self._place = between(reached) - between(reached)[self._first][member]
        self._z, self._plain = between(tubes.ends[..., 2]), np.isnan(tubes.profiles.area)[of]
        diameter, thickness = between(tubes.diameter), between(tubes.thickness)
        piles = np.array([each.group == "piles" for each in tubes.members])[member]
        in_soil = piles & (self._z <= 1e-6 - model.case.site.water_depth)
        self._buried = ~self._anywhere(~in_soil)

        span, free = spans(model.parts, tubes, self._buried)
        length = np.bincount(span[tubes.member], tubes.length)[span[member]]
        modulus, weakest = tubes.of_sections("E")[of], np.full(len(span), np.inf)
        other = np.minimum(tubes.profiles.iy, tubes.profiles.iz)[of]
        np.minimum.at(
            weakest,
            span[member],
            modulus * np.where(self._plain, tube.second_moment(diameter, thickness), other),
        )
        k, dent, bow, grout = (tubes.of_members(key)[of] for key in ("k", "dent", "bow", "grout"))
        self._k, self._unheld = np.nan_to_num(k, nan=1.0), free[member] & np.isnan(k)
        euler = np.where(in_soil, np.inf, np.pi**2 * weakest[span[member]] / (self._k * length) ** 2)
        fy = np.array([each.fy for each in tubes.sections])[tubes.section].min(axis=1)[of]
        self._shell = Shell(diameter, thickness, fy, modulus, length, euler, dent, bow, np.nan_to_num(grout))
        self._sealed = (tubes.of_members("flooded")[of] == 0) & np.isnan(grout) & ~in_soil

        damaged = dent + bow + self._shell.grout > 0  # apart, as their formulas take longer
        self._groups = [
            (rows, self._shell.at((rows, None))) for rows in map(np.flatnonzero, (~damaged, damaged))
        ]
        self._worst, self._demand = Worst(len(of)), np.zeros((len(Demand._fields), len(of)))
        self._pushed, self._pressed = np.zeros((2, len(of)), bool)

    def __len__(self) -> int:
        return len(self._member)

    def pressure(self, sea: Sea) -> Array:
        """Unfactored, in Pa."""
        wave, site = sea.wave, sea.site
        water = head(self._z, wave.crest - wave.trough, wave.length, site.water_depth)
        return self._sealed * site.density * site.gravity * water

    def add(self, ends: Array, pressure: Array, storm: bool, whens: list[When]) -> float:
        """Take factored end forces (12 per tube, column) and pressures. Gives the highest utilisation so far."""
        count = len(self._tubes)
        forces = (self._to_sections @ ends.reshape(count, 12, -1)).reshape(count, 6, -1, len(whens))
        axial, shear_y, shear_z, torsion, about_y, about_z = forces.swapaxes(0, 1).reshape(6, len(self), -1)
        shear, moment = np.sqrt(shear_y**2 + shear_z**2), np.sqrt(about_y**2 + about_z**2)
        demand = Demand(
            axial, shear, np.abs(torsion), moment, pressure[:, None], np.full((len(self), 1), float(storm))
        )
        utilisation = np.empty_like(axial)
        for rows, shell in self._groups:
            ratios = self._code.check(shell, Demand(*(each[rows] for each in demand))).ratios
            utilisation[rows] = reduce(np.maximum, ratios.values())
        utilisation[~self._plain] = 0
        worse, columns = self._worst.add(utilisation, whens)
        self._demand[:, worse] = [each[worse, columns] for each in np.broadcast_arrays(*demand)]
        self._pushed |= -axial.min(axis=1) > NEGLIGIBLE * self._shell.euler
        self._pressed |= pressure > 0
        return float(self._worst.utilisation.max())

    def when(self) -> When:
        """Of the highest utilisation."""
        return When(*(each for (each,) in self._worst.when([self._worst.utilisation.argmax()]).values()))

    def doubts(self) -> list[str]:
        """Why each member cannot be said to pass; empty where it can."""
        shell = self._shell
        ranges = self._code.limits(shell) | damage.limits(shell)
        found = {f"out of range: {name}": where & self._plain for name, where in ranges.items()} | {
            "not checked: not a plain tube": ~self._plain,
            "not checked: a dent under water pressure": (shell.dent > 0) & self._pressed,
            "not checked: buckling with a free end needs k": self._unheld & self._pushed & self._plain,
        }
        flags = np.transpose([self._anywhere(where) for where in found.values()])
        return ["; ".join(name for name, flag in zip(found, row) if flag) for row in flags]

    def table(self) -> dict[str, list[Any]]:
        """A row for each member, at its worst station and time."""
        at = np.lexsort((-self._worst.utilisation, ~self._plain, self._member))[self._first]
        shell, demand, plain = self._shell.at(at), Demand(*self._demand[:, at]), self._plain[at]
        ratios, values, _ = self._code.check(shell, demand)
        each = bounded(np.array(list(ratios.values())))
        governing = (each >= each.max(axis=0) - MARGIN).argmax(axis=0)  # the simplest, of equals
        utilisation = np.where(plain, self._worst.utilisation[at], np.nan)
        numbers: dict[str, Any] = (
            {"position": self._place[at], "z": self._z[at]}
            | demand._asdict()
            | {
                name: getattr(shell, name)
                for name in ("diameter", "thickness", "fy", "length", "dent", "bow")
            }
            | {"k": self._k[at], "cm": CM, "area": shell.area, "section_modulus": shell.elastic}
            | {f"stress_{name}": stress for name, stress in Stresses.of(shell, demand)._asdict().items()}
            | {"fe": np.where(np.isinf(shell.fe), np.nan, shell.fe), "fxe": shell.fxe}
            | values
            | {
                "u_" + "_".join(name.replace(",", "").replace("-", " ").split()): u
                for name, u in zip(ratios, each)
            }
        )
        return {
            "member": [member.id for member in self._tubes.members],
            "status": [status(*pair) for pair in zip(utilisation, self.doubts())],
            "utilisation": utilisation.tolist(),
            "formula": np.where(plain, np.array(list(ratios))[governing], "").tolist(),
            **self._worst.when(at),
            **{name: np.where(plain, column, np.nan).tolist() for name, column in numbers.items()},
            "remark": np.where(
                self._buried, "in the soil: no column buckling or water pressure", ""
            ).tolist(),
        }

    def _anywhere(self, stations: Array) -> Array:
        return np.logical_or.reduceat(stations, self._first)
