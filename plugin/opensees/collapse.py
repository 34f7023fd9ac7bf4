"""The live OpenSees domain of a pushover. It takes one step at a time, and is told which."""

from typing import NamedTuple

import numpy as np

from ..models.spec import Array
from . import collapse_commands
from .collapse_commands import POINTS, FibreFrame
from .domain import Domain

GRAVITY, ENVIRONMENT = 1, 2  # load patterns
UNBALANCE = 0.002  # the most that a node may be out of equilibrium, as a share of the environmental load
# The most iterations, and the command. A share of the first stiffness acts on the iterations as damping would.
ALGORITHMS = {
    "Newton": (8, "Newton"),
    "Krylov": (30, "KrylovNewton", "-maxDim", 8),
    "damped": (60, "Newton", "-hall", 0.005, 1.0),
    "heavy": (150, "Newton", "-hall", 0.05, 1.0),
}


class State(NamedTuple):
    """An equilibrium."""

    factor: float
    moved: Array  # (node, 6) m and rad
    strain: Array  # (element, section) the largest in any fibre; nought where it stays elastic
    forces: Array  # (element, 12) global: what the nodes put on its ends
    iterations: int


class Collapse(Domain):
    def build_fibres(self, model: FibreFrame, gravity: Array) -> None:
        self._model, self._tags = model, range(1, len(model.elements) + 1)
        self._radius = np.array([rings[0].radius if rings else 0.0 for rings in model.rings])[model.beam]
        self._run(collapse_commands.structure(model))
        self._load(GRAVITY, gravity)
        # Cholesky's method fails on an equilibrium that is not stable, where others would accept it.
        self._begin("BandSPD")

    def hold_and_add(self, environment: Array) -> None:
        """Keep the load that is on. From now, the factor is that of this one."""
        self._ops.loadConst("-time", 0.0)
        self._load(ENVIRONMENT, environment)
        self._total = np.abs(environment.reshape(-1, 2, 3)).sum(axis=(0, 2)) @ [
            1,
            1 / np.ptp(self._model.nodes, axis=0).max(),
        ]
        self._begin("UmfPack")

    def advance(
        self, step: float, control: tuple[int, int] | None, tolerance: float, algorithm: str = "Newton"
    ) -> State | None:
        """Add to the factor, or to the displacement of a node's freedom. None if OpenSees finds no equilibrium."""
        ops = self._ops
        iterations, *words = ALGORITHMS[algorithm]
        astray = 1e5 * tolerance if control else 1e9  # a correction after which it is no use to go on
        ops.test("NormDispIncr", tolerance, iterations if control else 30, 0, 2, astray)
        ops.algorithm(*words)
        if control:
            ops.integrator("DisplacementControl", control[0] + 1, control[1] + 1, step, 1, step, step)
        else:
            ops.integrator("LoadControl", step)
        if ops.analyze(1):
            return None
        if control and not self._balanced():
            # Small corrections can also mean that the iterations have stalled.
            ops.integrator("DisplacementControl", control[0] + 1, control[1] + 1, 0.0)
            if ops.analyze(1) or not self._balanced():
                return None
        return self._state()

    def _balanced(self) -> bool:
        return bool(
            np.abs(self._ops.printB("-ret")).max() < UNBALANCE * self._total * abs(self._ops.getTime())
        )

    def _state(self) -> State:
        ops, fibred = self._ops, np.flatnonzero(self._radius)
        ends = [
            ops.eleResponse(tag, "section", end, "deformation")
            for tag in (fibred + 1).tolist()
            for end in range(1, POINTS + 1)
        ]
        axial, about_z, about_y, _ = np.reshape(ends, (-1, POINTS, 4)).transpose(2, 0, 1)
        strain = np.zeros((len(self._tags), POINTS))
        strain[fibred] = np.abs(axial) + self._radius[fibred, None] * np.hypot(about_z, about_y)
        moved = np.array([ops.nodeDisp(node + 1) for node in range(len(self._model.nodes))])
        return State(
            ops.getTime(), moved, strain, np.array([ops.eleForce(tag) for tag in self._tags]), ops.testIter()
        )

    def _load(self, tag: int, loads: Array) -> None:
        self._run([("timeSeries", "Linear", tag), ("pattern", "Plain", tag, tag)])
        self._run(
            ("load", node, *load) for node, load in enumerate(loads.reshape(-1, 6).tolist(), 1) if any(load)
        )

    def _begin(self, system: str) -> None:
        self._run([("wipeAnalysis",), ("constraints", "Plain"), ("numberer", "RCM"), ("system", system)])
        self._run(
            [("test", "NormDispIncr", 1e-8, 12), ("algorithm", "Newton"), ("integrator", "LoadControl", 0.0)]
        )
        self._ops.analysis("Static")
