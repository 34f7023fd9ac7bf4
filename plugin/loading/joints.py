"""Constant environmental loads on joints."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..model import Model
from ..models.spec import Array
from .source import Columns, Reading

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class JointLoads:
    """One channel, which is always 1."""

    def __init__(self, model: Model) -> None:
        self._model, self._loads = model, model.joint_loads("environmental").reshape(-1, 1)
        self._total = model.about_seabed @ self._loads

    def read(self, times: Array, velocity: Array | None) -> Reading:
        forces = np.ones((1, len(times)))
        return Reading(forces, self._total * forces, {})

    def carry(self) -> tuple["csr_array", "csr_array"]:
        from scipy.sparse import csr_array

        return csr_array(self._loads), csr_array((12 * len(self._model.frame.beams), 1))

    def summary(self, history: Columns) -> dict[str, Any]:
        return {}
