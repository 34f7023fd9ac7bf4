"""A case's structure, meshed and weighed: what OpenSees is given."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .case import Case
from .loads.still_water import Afloat
from .models import soundness
from .models.axes import gathering
from .models.frame import Frame, Inertia
from .models.mesh import cut_members, mesh, shear_building
from .models.notices import InputError, warn
from .models.spec import Array

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from .loads.strips import Strips


class Model:
    def __init__(self, case: Case) -> None:
        assert case.structure
        self.case, self.structure, self.parts = case, case.structure, case.structure.parts
        self.lumped = self.structure.lumped
        solved = case.kind != "loads" and not self.lumped
        if self.parts.members:
            soundness.check(*self.parts, held=solved)
        # A rigid structure needs no mesh.
        self.tubes = cut_members(self.parts, case.site, self.structure.divisions if solved else 1)
        self.afloat = Afloat(self.tubes, case.site, case.hydrodynamics)
        self.frame: Frame = (
            shear_building(self.lumped, case.site) if self.lumped else mesh(self.parts, self.tubes, case.site)
        )
        self.nodes_of((load.joint for load in case.load), "load")
        self.nodes_of(case.output.joints, "output.joints")
        if solved and self.frame.fixed.all():
            raise InputError(
                "structure.divisions: every node is held, so nothing can move. Use more divisions."
            )
        self._warn_of_footing()
        for band in case.hydrodynamics.growth:
            if band.bottom >= 0:
                warn(
                    "dry-growth",
                    f"Growth from z = {band.bottom:g} m up is above water. Depths are negative z.",
                )

    def nodes_of(self, joints: Iterable[str], key: str) -> list[int]:
        try:
            return [self.frame.joints[joint] for joint in joints]
        except KeyError as error:
            raise InputError(f"{key}: the structure has no joint {error.args[0]}. Correct the id.") from None

    def place_of(self, node: int | np.intp) -> str:
        """A node in the user's words."""
        frame, names = self.frame, {node: name for name, node in self.frame.joints.items()}
        if (
            node not in names
            and (on := np.flatnonzero((frame.beams[: frame.member_beams] == node).any(axis=1))).size
        ):
            return f"member {self.tubes.members[self.tubes.member[on[0]]].id}"
        return (
            "joint "
            + names[
                min(
                    names,
                    key=lambda joint: np.abs(frame.nodes[joint] - frame.nodes[node]).sum() - (joint == node),
                )
            ]
        )

    def summary(self) -> dict[str, Any]:
        frame = self.frame
        return {
            "joints": len(frame.joints) if self.lumped else len(self.parts.joints),
            "members": len(self.parts.members),
            "elements": len(frame.beams),
            "steel_mass": self.tubes.steel_mass.sum(),
            "point_mass": frame.masses[:, 0].sum(),
        } | ({} if self.lumped else self.afloat.summary())

    @cached_property
    def inertia(self) -> Inertia:
        frame = self.frame
        tensors, rotary = frame.masses[:, :3, None] * np.eye(3), frame.masses[:, 3:]
        if self.lumped:
            return Inertia(tensors, rotary)
        of_tubes = self.afloat.nodal_masses(frame.beams[: frame.member_beams], len(frame.nodes))
        return Inertia(tensors + of_tubes.tensors, rotary + of_tubes.rotary)

    @cached_property
    def about_seabed(self) -> Array:
        """(6, 6 per node): sums loads on the nodes about the seabed under the origin."""
        return gathering(self.frame.nodes + np.array([0, 0, self.case.site.water_depth]))

    @cached_property
    def to_nodes(self) -> "csr_array":
        from .loads.nodal import to_nodes

        return to_nodes(self.frame.beams, self.frame.axes, len(self.frame.nodes))

    def carry(self, strips: "Strips", directions: Array) -> tuple["csr_array", "csr_array"]:
        """The loads on the nodes, and those on the beams' ends, of a unit force in each channel."""
        from scipy.sparse import csr_array

        from .loads.nodal import end_loads, point_loads

        frame = self.frame
        if not self.lumped:
            ends = end_loads(strips, directions, frame.shear_ratio)
            return self.to_nodes @ ends, ends
        level = 1 + np.searchsorted(self.midway_levels, strips.z.mean(axis=1))
        nodal = point_loads(strips.points.reshape(-1, 3), directions, np.repeat(level, 3), frame.nodes)
        return nodal, csr_array((12 * len(frame.beams), nodal.shape[1]))

    @property
    def midway_levels(self) -> Array:
        """Where the load passes from one level of a lumped model to the next."""
        levels = self.frame.nodes[1:, 2] if self.lumped else np.zeros(1)
        return (levels[1:] + levels[:-1]) / 2

    def joint_loads(self, kind: str) -> Array:
        """(node, 6)"""
        loads = np.zeros((len(self.frame.nodes), 6))
        for load in self.case.load:
            loads[self.frame.joints[load.joint]] += np.multiply(load.force + load.moment, load.kind == kind)
        return loads

    def still_water_loads(self) -> tuple[Array, Array]:
        """Weight, buoyancy and permanent loads, as one column on the nodes and one on the beams' ends."""
        nodal, ends = self.joint_loads("permanent"), np.zeros((12 * len(self.frame.beams), 1))
        if not self.structure.weight:
            return nodal.reshape(-1, 1), ends
        nodal[:, 2] -= self.case.site.gravity * self.frame.masses[:, 0]
        if self.lumped:
            return nodal.reshape(-1, 1), ends
        lift = self.afloat.lift.reshape(-1, 1)
        on_nodes, on_ends = self.carry(
            self.afloat.strips, np.broadcast_to([0.0, 0.0, 1.0], (1, len(lift), 3))
        )
        return nodal.reshape(-1, 1) + on_nodes @ lift, on_ends @ lift

    def _warn_of_footing(self) -> None:
        depth = self.case.site.water_depth
        if self.parts.supports and (lowest := self.tubes.ends[..., 2].min(initial=np.inf)) > -0.75 * depth:
            warn(
                "above-seabed",
                f"The structure's lowest point is at z = {lowest:g} m, {lowest + depth:g} m above the seabed. "
                "Check the depth, and that z counts upward from still water.",
            )
