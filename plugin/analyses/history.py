"""The columns of the history, and their peaks."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ..case import Case
from ..loading.source import Columns
from ..loading.total import Loading
from ..loads.sea import Sea
from ..loads.waves.wave import global_axes
from ..models.spec import Array
from ..settings import Probe
from .timeline import in_blocks, times_of

RESULTANTS = {"base_shear": ("fx", "fy"), "overturning_moment": ("mx", "my")}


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


def gathered(case: Case, blocks: Iterable[Columns]) -> Columns:
    """Blocks of columns, joined under the case's times."""
    columns, filled = {"time": times_of(case.analysis)}, 0
    for block in blocks:
        end = filled + len(next(iter(block.values())))
        for name, values in block.items():
            if name not in columns:
                columns[name] = np.empty(len(columns["time"]))
            columns[name][filled:end] = values
        filled = end
    return columns


def on_rigid(case: Case, loading: Loading) -> Columns:
    """The sea, and its load on a structure that does not move."""
    record_sea = sea_recorder(loading.sea, case.output.probes)

    def read(times: Array) -> Columns:
        return record_sea(times) | loading.at(times).columns

    return gathered(case, in_blocks(read, times_of(case.analysis), loading.width, "Loading"))


def peaks(history: Columns, prefix: str = "") -> dict[str, float]:
    """The largest horizontal resultants of the columns with this prefix, and their times."""
    found: dict[str, float] = {}
    for name, (x, y) in RESULTANTS.items():
        resultant = np.hypot(history[prefix + x], history[prefix + y])
        found |= {name: float(resultant.max()), f"{name}_time": float(history["time"][resultant.argmax()])}
    return found
