"""What is kept of a response as it goes by: history columns, envelopes, and the frames round its peak."""

from typing import Any

import numpy as np

from ..loading.source import WRENCH, Columns
from ..models import tube
from ..models.axes import gathering
from ..models.frame import to_sections
from ..models.spec import Array
from .elastic import Elastic, State

MOST_FRAMES = 40
STATIONS = np.linspace(0, 1, 5)  # along each element: a wave can bend it most between its ends


class Response:
    def __init__(self, elastic: Elastic, frame_stride: int) -> None:
        self._model = model = elastic.model
        self._still, self._fixed, frame = elastic.still, elastic.fixed, model.frame
        self._base = -model.about_seabed[:, elastic.fixed]
        self._tubes = frame.member_beams
        sizes = model.tubes.diameter[: self._tubes], model.tubes.thickness[: self._tubes]
        self._sizes = [(size @ [1 - STATIONS, STATIONS])[..., None] for size in sizes]
        self._to_sections = to_sections(frame.length[: self._tubes], STATIONS)
        self._joints = np.array(list(frame.joints.values()))
        self._supports = np.vstack([self._through(nodes) for nodes in frame.supports.values()])
        self._ranges: dict[str, Array] = {}
        self._stress, self._stress_time = np.full((2, self._tubes, len(STATIONS)), -1.0)
        self._stride, self._rows = frame_stride, 0
        self._frames: dict[int, tuple[float, Array, Array]] = {}
        self._peak, self._peak_row = -1.0, 0

    def add(self, times: Array, state: State) -> Columns:
        """Take in a block of times, and give its history columns."""
        columns = self.columns(state.reactions, state.displacements)
        self.envelop(times, state)
        self._keep_frames(times, state, np.hypot(columns["base_fx"], columns["base_fy"]))
        return columns

    def columns(self, reactions: Array, displacements: Array) -> Columns:
        columns = {f"base_{name}": row for name, row in zip(WRENCH, self._base @ reactions)}
        for joint in self._model.case.output.joints:
            first = 6 * self._model.frame.joints[joint]
            columns |= {f"joint{joint}_u{axis}": displacements[first + row] for row, axis in enumerate("xyz")}
        return columns

    def envelop(self, times: Array, state: State) -> None:
        forces = self._section_forces(state.forces)
        stress = tube.stress(forces, *self._sizes)
        highest = stress.max(axis=-1)
        self._stress_time = np.where(highest > self._stress, times[stress.argmax(axis=-1)], self._stress_time)
        self._stress = np.maximum(self._stress, highest)
        moved = state.displacements.reshape(-1, 6, len(times))[:, :3]
        for name, values in {
            "axial": forces[0],
            "shear": np.sqrt(forces[1] ** 2 + forces[2] ** 2),
            "torsion": np.abs(forces[3]),
            "moment": np.sqrt(forces[4] ** 2 + forces[5] ** 2),
            "reactions": self._supports @ (state.reactions + self._still.reactions),
            "moved": moved[self._joints],
            "distance": np.linalg.norm(moved, axis=1),
        }.items():
            low, high = self._ranges.get(name, (np.inf, -np.inf))
            self._ranges[name] = np.array([np.minimum(low, values.min(-1)), np.maximum(high, values.max(-1))])

    @property
    def distances(self) -> Array:
        """The farthest that each node has moved."""
        return self._ranges["distance"][1]

    def tables(self) -> dict[str, dict[str, Any]]:
        frame, tubes = self._model.frame, self._model.tubes
        supports, still = list(frame.supports), (self._supports @ self._still.reactions)[:, 0]
        reactions: dict[str, Any] = {"joint": supports}
        for row, name in enumerate(WRENCH):
            low, high = self._ranges["reactions"][:, row::6]
            reactions |= {f"{name}_still": still[row::6], f"{name}_min": low, f"{name}_max": high}
        joints: dict[str, Any] = {"joint": list(frame.joints)}
        for row, axis in enumerate("xyz"):
            low, high = self._ranges["moved"][..., row]
            still = self._still.displacements[6 * self._joints + row, 0]
            joints |= {f"u{axis}_still": still, f"u{axis}_min": low, f"u{axis}_max": high}
        tables = {
            "reactions": reactions,
            "joint_displacements": joints | {"distance_max": self.distances[self._joints]},
        }
        if not self._tubes:
            return tables

        firsts = np.searchsorted(tubes.member, np.arange(len(tubes.members)))
        worst = np.lexsort((-self._stress.ravel(), np.repeat(tubes.member, len(STATIONS))))[
            len(STATIONS) * firsts
        ]
        along = (np.arange(len(tubes)) - firsts[tubes.member])[:, None] + STATIONS
        members = {
            "member": [member.id for member in tubes.members],
            "stress_max": self._stress.ravel()[worst],
            "stress_at": (along * tubes.length[:, None]).ravel()[worst],
            "stress_time": self._stress_time.ravel()[worst],
            "axial_min": np.minimum.reduceat(self._ranges["axial"][0].min(axis=1), firsts),
        }
        for name in ("axial", "shear", "torsion", "moment"):
            members[f"{name}_max"] = np.maximum.reduceat(self._ranges[name][1].max(axis=1), firsts)
        return tables | {"member_forces": members}

    def frames(self) -> dict[str, Any]:
        """The kept frames, as keys of a `Scene`."""
        rows = sorted(self._nearest_peak())
        times, moved, ends = (np.stack(each, axis=-1) for each in zip(*(self._frames[row] for row in rows)))
        forces = self._section_forces(ends)
        return {
            "times": times,
            "displacements": moved.T.reshape(len(rows), -1, 6),
            "forces": forces[:, :, [0, -1]].transpose(3, 1, 2, 0),
            "stresses": tube.stress(forces, *self._sizes)[:, [0, -1]].transpose(2, 0, 1),
            "peak": rows.index(self._peak_row),
        }

    def _through(self, nodes: list[int]) -> Array:
        """(6, fixed freedom): sums the reactions on these nodes, about the first."""
        places, (node, freedom) = self._model.frame.nodes, np.divmod(self._fixed, 6)
        sums = gathering(places[node] - places[nodes[0]])[:, 6 * np.arange(len(node)) + freedom]
        return sums * np.isin(node, nodes)

    def _section_forces(self, ends: Array) -> Array:
        """(force, tube, station, time), with the still-water state."""
        total = (ends + self._still.forces)[: 12 * self._tubes].reshape(self._tubes, 12, ends.shape[1])
        return (
            (self._to_sections @ total).reshape(self._tubes, 6, len(STATIONS), ends.shape[1]).swapaxes(0, 1)
        )

    def _keep_frames(self, times: Array, state: State, shear: Array) -> None:
        if shear.max() > self._peak:
            self._peak, self._peak_row = shear.max(), self._rows + int(shear.argmax())
        rows = np.arange(self._rows, self._rows + len(times))
        for row in rows[(rows % self._stride == 0) | (rows == self._peak_row)].tolist():
            at = row - self._rows
            self._frames[row] = times[at], state.displacements[:, at].copy(), state.forces[:, at].copy()
        self._rows += len(times)
        # The latest frames stay too, for a higher peak that may follow.
        self._frames = {
            row: self._frames[row] for row in self._nearest_peak() + sorted(self._frames)[-MOST_FRAMES:]
        }

    def _nearest_peak(self) -> list[int]:
        return sorted(self._frames, key=lambda row: abs(row - self._peak_row))[:MOST_FRAMES]
