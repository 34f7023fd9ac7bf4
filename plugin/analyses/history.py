"""The columns of the history, and their peaks."""

from collections.abc import Callable, Sequence

import numpy as np

from ..case import Probe
from ..loading.source import Columns
from ..loads.sea import Sea
from ..loads.waves.wave import global_axes
from ..models.spec import Array

RESULTANTS = {"base_shear": ("fx", "fy"), "overturning_moment": ("mx", "my")}


class History:
    """Columns that are filled block by block."""

    def __init__(self, times: Array) -> None:
        self.columns: Columns = {"time": times}
        self._filled = 0

    def add(self, block: Columns) -> None:
        end = self._filled + len(block["fx"])
        for name, values in block.items():
            if name not in self.columns:
                self.columns[name] = np.empty(len(self.columns["time"]))
            self.columns[name][self._filled : end] = values
        self._filled = end


def sea_recorder(sea: Sea, probes: Sequence[Probe]) -> Callable[[Array], Columns]:
    """From times to the surface at the origin and the kinematics at the probes."""
    origin = sea.wave.staff(np.zeros((1, 2)))
    if not probes:
        return lambda times: {"eta": origin(times)[0]}
    points = np.array([(probe.x, probe.y, probe.z) for probe in probes])
    gauge = sea.wave_gauge(points, global_axes(len(points)))

    def read(times: Array) -> Columns:
        surface, velocity, acceleration = gauge(times)
        wet = points[:, 2:] <= surface * sea.wave.wets_crest + 1e-9
        values = np.concatenate([surface[None], velocity * wet, acceleration * wet])
        columns = {"eta": origin(times)[0]}
        for probe, own in zip(probes, values.swapaxes(0, 1)):
            columns |= {
                f"{probe.name}_{name}": row
                for name, row in zip(("eta", "u", "v", "w", "ax", "ay", "az"), own)
            }
        return columns

    return read


def peaks(history: Columns, prefix: str = "") -> dict[str, float]:
    """The largest horizontal resultants of the columns with this prefix, and their times."""
    found: dict[str, float] = {}
    for name, (x, y) in RESULTANTS.items():
        resultant = np.hypot(history[prefix + x], history[prefix + y])
        found |= {name: float(resultant.max()), f"{name}_time": float(history["time"][resultant.argmax()])}
    return found
