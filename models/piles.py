"""Piles: members that go on into the seabed, with soil springs at their nodes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from .frame import Frame, Tubes
from .notices import InputError
from .parts import Joint, Member, Support
from .site import Site
from .soil import TIP, Curve, Layer, ground_at, summed
from .spec import Array, Name, NonNegative, Number, Positive, Spec
from .structure import Parts

Slope = Annotated[Number, Field(ge=-0.5, le=0.5)]
SoilCurves = dict[int, dict[int, tuple[Array, Array]]]  # by spring and by its local freedom: moves and forces


class Pile(Spec):
    """An open tube under a joint, down to `penetration` m below the seabed. `batter` is x and y per metre down."""

    joint: Name
    section: Name
    penetration: Annotated[Positive, Field(le=500)]
    batter: tuple[Slope, Slope] = (0.0, 0.0)
    scour: NonNegative = 0.0
    cyclic: bool = False

    @property
    def name(self) -> str:
        return f"pile-{self.joint}"


class Foundation(NamedTuple):
    frame: Frame
    curves: SoilCurves
    capacities: dict[str, tuple[float, float]]  # N, by the pile's name: in compression and in tension


def with_piles(parts: Parts, piles: Sequence[Pile], layers: Sequence[Layer], site: Site) -> Parts:
    """Each pile takes the place of any support at its joint. Its tip is held, until the soil is added."""
    joints, sections = (
        {joint.id: joint for joint in parts.joints},
        {section.id: section for section in parts.sections},
    )
    reach = _checked_depth(layers)
    for pile in piles:
        head, section = joints.get(pile.joint), sections.get(pile.section)
        for found, fault in (
            (not head, f"the structure has no joint {pile.joint}"),
            (not (section and section.plain), f"{pile.section} is not a plain tube among the sections"),
            (
                pile.penetration > reach,
                f"it goes to {pile.penetration:g} m, but the soil ends at {reach:g} m. Add a layer",
            ),
            (pile.scour >= pile.penetration - 1, "the scour leaves it no soil"),
            (head and head.z < 1 - site.depth - pile.penetration, "its joint is at or below its tip"),
        ):
            if found:
                raise InputError(f"pile under joint {pile.joint}: {fault}.")
        assert head and section
        drop, along = head.z + site.depth + pile.penetration, float(np.hypot(1, np.hypot(*pile.batter)))
        tip = Joint(
            id=f"{pile.name}-tip",
            x=head.x + pile.batter[0] * drop,
            y=head.y + pile.batter[1] * drop,
            z=head.z - drop,
        )
        lengths = along * np.diff(_node_depths(pile.penetration - drop, pile, section.diameter))
        segments = (*(f"{section.id}:{length}" for length in lengths[:-1]), section.id)
        member = Member(
            id=pile.name,
            joint1=head.id,
            joint2=tip.id,
            section=section.id,
            segments=segments,
            group="piles",
            flooded=True,
        )
        supports = tuple(support for support in parts.supports if support.joint != head.id)
        parts = parts._replace(
            joints=(*parts.joints, tip),
            members=(*parts.members, member),
            supports=(*supports, Support.model_validate(tip.id)),
        )
    return parts


def _checked_depth(layers: Sequence[Layer]) -> float:
    ordered = sorted(layers, key=lambda layer: layer.top)
    for above, below in pairwise([0.0, *(end for layer in ordered for end in (layer.top, layer.bottom))]):
        if below < above:
            raise InputError(f"soil: two layers overlap at {below:g} m. Let one end where the next begins.")
    if gaps := [
        bottom
        for bottom, layer in zip([0.0, *(each.bottom for each in ordered)], ordered)
        if layer.top > bottom
    ]:
        raise InputError(f"soil: nothing is given below {gaps[0]:g} m. Layers must follow each other from 0.")
    return ordered[-1].bottom if ordered else 0.0


def _node_depths(head: float, pile: Pile, diameter: float) -> Array:
    """Closest near the top of the soil, where the pile bends most."""
    depths = [max(head, pile.scour)]
    while depths[-1] < pile.penetration:
        depths.append(depths[-1] + min(0.5 * diameter + 0.06 * (depths[-1] - depths[0]), 2.5 * diameter))
    fitted = np.interp(depths, [depths[0], depths[-1]], [depths[0], pile.penetration])
    return np.append(head, fitted) if head < fitted[0] - 0.01 else np.append(head, fitted[1:])


def in_soil(
    frame: Frame, tubes: Tubes, piles: Sequence[Pile], layers: tuple[Layer, ...], site: Site, heading: float
) -> Foundation:
    """The frame with its piles on springs, at their initial stiffness. One p-y spring lies along the heading."""
    ahead = np.array([np.cos(np.radians(heading)), np.sin(np.radians(heading)), 0])
    fixed, supports, capacities = frame.fixed.copy(), dict(frame.supports), {}
    held: list[tuple[int, Array, dict[int, tuple[Array, Array]]]] = []
    for pile in piles:
        own = tubes.named[pile.name]
        if not (section := tubes.sections[tubes.section[own[-1], 1]]).plain:
            raise InputError(f"pile under joint {pile.joint}: {section.id} is not a plain tube. Give it one.")
        nodes = np.append(frame.beams[own, 0], frame.beams[own[-1], 1])
        springs, capacities[pile.name] = _springs(
            pile, layers, -site.water_depth - frame.nodes[nodes, 2], tubes, own[-1]
        )
        down = tubes.axes[own[0], 0]
        side = np.cross(down, ahead) / np.linalg.norm(np.cross(down, ahead))
        first = len(frame.nodes) + len(held)
        held += [
            (nodes[place], np.array([down, np.cross(side, down), side]), curves)
            for place, curves in springs.items()
        ]
        fixed[nodes[-1]] = False
        del supports[f"{pile.name}-tip"]
        supports[pile.joint] = [int(nodes[0]), *range(first, first + len(springs))]
    nodes, count = np.array([node for node, _, _ in held]), len(held)
    rates = [
        [np.interp(1e-9, *curves[n]) / 1e-9 if n in curves else 0 for n in range(6)] for _, _, curves in held
    ]
    on_springs = replace(
        frame,
        nodes=np.vstack([frame.nodes, frame.nodes[nodes]]),
        fixed=np.vstack([fixed, np.ones((count, 6), bool)]),
        masses=np.pad(frame.masses, ((0, count), (0, 0))),
        plate_mass=np.pad(frame.plate_mass, (0, count)),
        supports=supports,
        springs=np.vstack([frame.springs, np.column_stack([len(frame.nodes) + np.arange(count), nodes])]),
        spring_axes=np.vstack([frame.spring_axes, [axes for _, axes, _ in held]]),
        spring_rates=np.vstack([frame.spring_rates, rates]),
    )
    return Foundation(
        on_springs, {len(frame.springs) + n: curves for n, (_, _, curves) in enumerate(held)}, capacities
    )


def _springs(
    pile: Pile, layers: tuple[Layer, ...], depths: Array, tubes: Tubes, last: int
) -> tuple[dict[int, dict[int, tuple[Array, Array]]], tuple[float, float]]:
    """The curves of each node that is in soil, and the pile's capacities."""
    diameter, bore = tubes.diameter[last, 1], tubes.diameter[last, 1] - 2 * tubes.thickness[last, 1]
    along = float(np.hypot(1, np.hypot(*pile.batter)))
    edges = np.clip([depths[0], *(depths[1:] + depths[:-1]) / 2, depths[-1]], pile.scour, pile.penetration)
    laterals, shafts, friction = {}, {}, 0.0
    for node, (top, bottom) in enumerate(pairwise(edges)):
        if bottom > top + 1e-6:
            marks = np.unique(
                np.clip([*np.linspace(top, bottom, 3), *(layer.bottom for layer in layers)], top, bottom)
            )
            soil = [(ground_at(layers, (a + b) / 2, pile.scour), along * (b - a)) for a, b in pairwise(marks)]
            laterals[node] = summed(
                [ground.lateral(diameter, pile.cyclic).times(length) for ground, length in soil]
            )
            pieces = [ground.shaft(diameter).times(np.pi * diameter * length) for ground, length in soil]
            shafts[node], friction = summed(pieces), friction + sum(piece.forces.max() for piece in pieces)
    # The soil inside either moves with the pile as a plug, or slides, whichever resists less.
    bearing = ground_at(layers, pile.penetration - 1e-9, pile.scour).bearing * np.pi / 4
    tip = bearing * (diameter**2 - bore**2) + min(bearing * bore**2, friction * bore / diameter)
    springs = {}
    for node, shaft in shafts.items():
        down = (
            summed([shaft, Curve(*np.array(TIP)).times(tip, diameter)]) if node == len(depths) - 1 else shaft
        )
        lateral, twist = _both_ways(laterals[node], laterals[node]), shaft.times(diameter / 2, 2 / diameter)
        springs[node] = {0: _both_ways(shaft, down), 1: lateral, 2: lateral, 3: _both_ways(twist, twist)}
    return springs, (float(friction + tip), float(friction))


def _both_ways(back: Curve, forth: Curve) -> tuple[Array, Array]:
    return np.append(-back.moves[:0:-1], forth.moves), np.append(-back.forces[:0:-1], forth.forces)
