"""Meshing: from joints and members to a frame of beams."""

from itertools import pairwise

import numpy as np

from . import tube
from .frame import Frame, Tubes
from .lumped import Lumped
from .notices import InputError
from .parts import FREEDOMS, Freedom, Support
from .site import Site
from .spec import Array
from .structure import Parts

MOST_ELEMENTS = 250_000
RIGID = 1e4  # times stiffer than what it joins: rigid to 0.01 %, and far from round-off


def cut_members(parts: Parts, site: Site, divisions: int | None = None) -> Tubes:
    """Divide each member, between its offset ends, into equal tubes."""
    places = {joint.id: (joint.x, joint.y, joint.z - site.rise) for joint in parts.joints}
    sections = {section.id: section for section in parts.sections}
    members = parts.members
    ends = np.array([(places[m.joint1], places[m.joint2]) for m in members]).reshape(-1, 2, 3)
    ends += np.array([(m.offset1, m.offset2) for m in members]).reshape(-1, 2, 3)
    pairs = [(sections[m.section], sections[m.section2 or m.section]) for m in members]
    diameter = np.array([(a.diameter, b.diameter) for a, b in pairs]).reshape(-1, 2)
    thickness = np.array([(a.thickness, b.thickness) for a, b in pairs]).reshape(-1, 2)
    density = np.array([a.density for a, _ in pairs])
    whole = Tubes(members, np.arange(len(members)), ends, diameter, thickness, density)

    counts = np.full(len(members), divisions) if divisions else _converged_counts(whole)
    if counts.sum() > MOST_ELEMENTS:
        raise InputError(
            f"structure.divisions: {counts.sum():,} elements, above {MOST_ELEMENTS:,}. Use fewer."
        )
    member = np.repeat(whole.member, counts)
    place = np.arange(len(member)) - (np.cumsum(counts) - counts)[member]
    share = (place[:, None] + (0, 1)) / counts[member, None]

    def between(values: Array, share: Array) -> Array:
        return values[member, :1] * (1 - share) + values[member, 1:] * share

    sizes = between(diameter, share), between(thickness, share)
    return Tubes(members, member, between(ends, share[..., None]), *sizes, density[member])


def _converged_counts(whole: Tubes) -> Array:
    """Elements per member that give periods and stresses to 1 %.

    A slender member needs a node at midspan and at its quarters. One that is a large part of the
    whole structure, such as a lone pile, carries the higher modes too. A taper is built in steps.
    """
    slender = 2 * np.clip(np.round(whole.length / (5 * whole.diameter.min(axis=1))), 0.5, 2)
    dominant = 48 * whole.length / whole.length.sum()
    stiffness = tube.second_moment(whole.diameter, whole.thickness)
    stepped = 8 * np.abs(np.log(stiffness[:, 1] / stiffness[:, 0]))
    return np.ceil(np.max([slender, dominant, stepped], axis=0) - 1e-6).astype(int)


def mesh(parts: Parts, tubes: Tubes, site: Site) -> Frame:
    """Join the tubes at their joints, through offsets and releases, and add supports and masses."""
    rigidity = _tube_rigidity(parts, tubes)
    used = {name for member in parts.members for name in (member.joint1, member.joint2)}
    frame = _Assembly()
    for joint in parts.joints:
        if joint.id in used:
            frame.joints[joint.id] = frame.node(np.array([joint.x, joint.y, joint.z - site.rise]))

    beams: list[tuple[int, int]] = []
    stoutest: dict[str, Array] = {}
    bounds = np.searchsorted(tubes.member, np.arange(len(parts.members) + 1))
    for member, first, last in zip(parts.members, bounds, bounds[1:] - 1):
        outer = []
        for name, releases, index, end in (
            (member.joint1, member.release1, first, 0),
            (member.joint2, member.release2, last, 1),
        ):
            node = frame.link(frame.joints[name], tubes.ends[index, end], rigidity[index])
            outer.append(frame.hinge(node, releases, tubes.axes[index], rigidity[index], tubes.length[index]))
            stoutest[name] = np.maximum(stoutest.get(name, 0), rigidity[index])
        chain = [outer[0], *(frame.node(place) for place in tubes.ends[first:last, 1]), outer[1]]
        beams += pairwise(chain)

    for support in parts.supports:
        frame.support(support)
    for mass in parts.masses:
        joint_node = frame.joints[mass.joint]
        node = frame.link(joint_node, frame.nodes[joint_node] + mass.offset, stoutest[mass.joint])
        frame.masses.append((node, (mass.mass,) * 3 + mass.inertia))
    return frame.finish(beams, rigidity)


def shear_building(lumped: Lumped, site: Site) -> Frame:
    """Levels that move along x alone, on storeys that deform in shear alone."""
    if lumped.levels[0] <= -site.depth:
        raise InputError(
            f"structure.lumped.levels: the lowest, {lumped.levels[0]:g} m, is not above the seabed at "
            f"{-site.depth:g} m. Count z upward from still water."
        )
    frame = _Assembly()
    below = frame.node(np.array([0.0, 0.0, -site.water_depth]))
    frame.held.append((below, FREEDOMS))
    for number, (mass, stiffness, level) in enumerate(
        zip(lumped.masses, lumped.stiffnesses, lumped.levels), 1
    ):
        node = frame.joints[str(number)] = frame.node(np.array([0.0, 0.0, level - site.rise]))
        height = frame.nodes[node][2] - frame.nodes[below][2]
        # Shear and bending each give half of the storey's flexibility.
        shear, bending = 2 * stiffness * height, stiffness * height**3 / 6
        frame.links.append(((below, node), np.array([1, 1, shear, bending, bending, bending, shear, shear])))
        frame.held.append((node, FREEDOMS[1:]))
        frame.masses.append((node, (mass, 0, 0, 0, 0, 0)))
        below = node
    frame.supports["base"] = list(range(len(frame.nodes)))
    return frame.finish([], np.zeros((0, 8)))


def _tube_rigidity(parts: Parts, tubes: Tubes) -> Array:
    steels = {section.id: (section.E, section.shear_modulus) for section in parts.sections}
    modulus, shear_modulus = np.array([steels[member.section] for member in parts.members])[tubes.member].T
    size = tubes.diameter.mean(axis=1), tubes.thickness.mean(axis=1)
    inertia = tube.second_moment(*size)
    shear = tube.shear_area(*size, np.clip(modulus / (2 * shear_modulus) - 1, 0, 0.5))
    return np.column_stack(
        [modulus, shear_modulus, tube.area(*size), 2 * inertia, inertia, inertia, shear, shear]
    )


class _Assembly:
    """A frame while it is being put together.

    Offsets and releases are stiff elements, not constraints: they may then follow each other and
    meet supports in any way, and they take part in P-delta.
    """

    def __init__(self) -> None:
        self.nodes: list[Array] = []
        self.joints: dict[str, int] = {}
        self.supports: dict[str, list[int]] = {}
        self.held: list[tuple[int, tuple[Freedom, ...]]] = []
        self.masses: list[tuple[int, tuple[float, ...]]] = []
        self.links: list[tuple[tuple[int, int], Array]] = []
        self.springs: list[tuple[tuple[int, int], Array, Array]] = []

    def node(self, place: Array) -> int:
        self.nodes.append(place)
        return len(self.nodes) - 1

    def link(self, node: int, place: Array, like: Array) -> int:
        """The node at `place`, rigidly tied to `node`."""
        length = np.linalg.norm(place - self.nodes[node])
        if length < 1e-6:
            return node
        # A link shorter than the section is wide is stiff already; more would only cost digits.
        factor = RIGID * min(1.0, float(length / np.sqrt(like[3] / like[2])))
        self.links.append(((node, self.node(place)), like * [1, 1, *[factor] * 6]))
        return len(self.nodes) - 1

    def hinge(self, node: int, releases: tuple[Freedom, ...], axes: Array, like: Array, length: float) -> int:
        """A node that follows `node` in all but the released freedoms."""
        if not releases:
            return node
        push, turn = like[0] * like[2] / length, like[0] * like[3] / length
        rates = RIGID * np.repeat([push, turn], 3) * [name not in releases for name in FREEDOMS]
        self.springs.append(((node, self.node(self.nodes[node])), axes, rates))
        return len(self.nodes) - 1

    def support(self, support: Support) -> None:
        node = self.joints[support.joint]
        self.held.append((node, support.fix))
        self.supports[support.joint] = [node]
        if support.springs:
            ground = self.node(self.nodes[node])
            self.held.append((ground, FREEDOMS))
            self.supports[support.joint].append(ground)
            rates = np.array([support.springs.get(name, 0.0) for name in FREEDOMS])
            self.springs.append(((ground, node), np.eye(3), rates))

    def finish(self, tubes: list[tuple[int, int]], rigidity: Array) -> Frame:
        fixed, masses = np.zeros((len(self.nodes), 6), dtype=bool), np.zeros((len(self.nodes), 6))
        for node, freedoms in self.held:
            fixed[node] = [name in freedoms for name in FREEDOMS]
        for node, mass in self.masses:
            masses[node] += mass
        return Frame(
            nodes=np.array(self.nodes),
            fixed=fixed,
            masses=masses,
            joints=self.joints,
            supports=self.supports,
            beams=np.array(tubes + [pair for pair, _ in self.links]),
            rigidity=np.vstack([rigidity, *(stiff for _, stiff in self.links)]),
            member_beams=len(tubes),
            springs=np.array([pair for pair, _, _ in self.springs], dtype=int).reshape(-1, 2),
            spring_axes=np.array([axes for _, axes, _ in self.springs]).reshape(-1, 3, 3),
            spring_rates=np.array([rates for _, _, rates in self.springs]).reshape(-1, 6),
        )
