"""A frame as OpenSees commands. A node's or beam's tag is its index plus one."""

from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from ..models.frame import Frame, Inertia
from ..models.spec import Array

if TYPE_CHECKING:
    from ..models.piles import SoilCurves

Command = tuple[Any, ...]  # the name of an openseespy function, and its arguments

NEW_MODEL: list[Command] = [("wipe",), ("model", "basic", "-ndm", 3, "-ndf", 6)]


def structure(frame: Frame, p_delta: bool, soil: "SoilCurves | None" = None) -> Iterator[Command]:
    """Nodes, fixities, beams and springs."""
    yield from NEW_MODEL
    for tag, (place, fixed) in enumerate(zip(frame.nodes.tolist(), frame.fixed.astype(int).tolist()), 1):
        yield "node", tag, *place
        if any(fixed):
            yield "fix", tag, *fixed
    ups, transformation = np.unique(frame.axes[:, 2].round(12), axis=0, return_inverse=True)
    for tag, up in enumerate(ups.tolist(), 1):
        yield "geomTransf", "Linear", tag, *up
    for tag, (nodes, rigidity, turn) in enumerate(
        zip(frame.beams + 1, frame.rigidity, transformation + 1), 1
    ):
        # This beam has P-delta of its own, and ignores that of its transformation.
        yield beam(tag, nodes, rigidity, int(turn)) + ("-geomNonlinear",) * p_delta

    materials = count(1)
    springs = zip(frame.springs + 1, frame.spring_axes, frame.spring_rates)
    for tag, (nodes, axes, rates) in enumerate(springs, len(frame.beams) + 1):
        acting = {int(freedom) + 1: next(materials) for freedom in np.flatnonzero(rates)}
        for freedom, material in acting.items():
            if curves := (soil or {}).get(tag - len(frame.beams) - 1):
                moves, forces = curves[freedom - 1]
                flat = (
                    "-strain",
                    -1e3,
                    *moves.tolist(),
                    1e3,
                    "-stress",
                    *np.r_[1.01 * forces[0], forces, 1.01 * forces[-1]].tolist(),
                )
                yield "uniaxialMaterial", "ElasticMultiLinear", material, 0.0, *flat
            else:
                yield "uniaxialMaterial", "Elastic", material, float(rates[freedom - 1])
        if acting:
            options = "-mat", *acting.values(), "-dir", *acting, "-orient", *axes[:2].ravel().tolist()
            yield "element", "zeroLength", tag, *nodes.tolist(), *options, "-doRayleigh", 1


def beam(tag: int, nodes: Array, rigidity: Array, transformation: int) -> Command:
    return "element", "ElasticTimoshenkoBeam", tag, *nodes.tolist(), *rigidity.tolist(), transformation


def masses(frame: Frame, inertia: Inertia, of_mass: float, of_stiffness: float) -> Iterator[Command]:
    """Masses that depend on direction, and Rayleigh damping.

    A node's own mass in OpenSees is diagonal. So it gets its largest mass in all directions, and the
    excess is taken off by inertia trusses of negative mass, which lead to fixed nodes. Those trusses get
    Rayleigh damping wrong, so each has a dashpot beside it instead.
    """
    excesses = []
    for tag, (place, tensor, rotary) in enumerate(zip(frame.nodes, inertia.tensors, inertia.rotary), 1):
        diagonal = np.diag(tensor)
        if np.abs(tensor - np.diag(diagonal)).max() > 1e-9 * diagonal.max():
            principal, directions = np.linalg.eigh(tensor)
            diagonal = np.full(3, principal[-1])
            for excess, direction in zip((diagonal - principal).tolist(), directions.T):
                if excess > 1e-9 * principal[-1]:
                    excesses.append((tag, place + direction, excess))
        yield "mass", tag, *diagonal.tolist(), *rotary.tolist()
    # On the initial stiffness, which elements keep: the tangent makes a step three times dearer.
    yield "rayleigh", of_mass, 0.0, of_stiffness, 0.0

    tags = count(len(frame.nodes) + len(frame.beams) + 6 * len(frame.springs) + 1)  # free for all three kinds
    for node, place, excess in excesses:
        anchor = next(tags)
        yield "node", anchor, *place.tolist()
        yield "fix", anchor, *[1] * 6
        yield "element", "InertiaTruss", anchor, anchor, node, -excess
        yield "uniaxialMaterial", "Elastic", anchor, 0.0, -of_mass * excess
        yield "element", "Truss", next(tags), anchor, node, 1.0, anchor
