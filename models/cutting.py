"""Cutting members into tubes: at the ends of their segments, and then into elements."""

from collections.abc import Sequence

import numpy as np

from . import tube
from .frame import Tubes
from .notices import InputError, listed, warn
from .parts import Member
from .site import Site
from .spec import Array
from .structure import Corrosion, Parts

MOST_ELEMENTS = 250_000


def cut_members(
    parts: Parts, site: Site, divisions: int | None = None, corrosion: Sequence[Corrosion] = ()
) -> Tubes:
    """Divide each member between its offset ends. `divisions` is for a whole member, and a segment gets its share."""
    places = {joint.id: (joint.x, joint.y, joint.z - site.rise) for joint in parts.joints}
    members, index = parts.members, {section.id: number for number, section in enumerate(parts.sections)}
    ends = np.array([(places[m.joint1], places[m.joint2]) for m in members]).reshape(-1, 2, 3)
    ends += np.array([(m.offset1, m.offset2) for m in members]).reshape(-1, 2, 3)
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    rows = [
        (number, index[first], index[second], *span)
        for number, (member, length) in enumerate(zip(members, lengths.tolist()))
        for (first, second, _), span in zip(member.pieces, _spans(member, length))
    ]
    pieces = np.array(rows).reshape(-1, 5)
    owner, kinds, spans = pieces[:, 0].astype(int), pieces[:, 1:3].astype(int), pieces[:, 3:]
    sizes = np.array([(s.diameter, s.thickness) for s in parts.sections]).reshape(-1, 2)[kinds]
    for zone in corrosion:
        owner, kinds, spans, sizes = _corroded(
            parts, zone, ends[..., 2] + site.rise, owner, kinds, spans, sizes
        )

    whole = (
        np.full(len(owner), divisions)
        if divisions
        else _converged_counts(lengths[owner], sizes, lengths.sum())
    )
    stiffness = tube.second_moment(sizes[..., 0], sizes[..., 1])
    stepped = (
        0 if divisions else 8 * np.abs(np.log(stiffness[:, 1] / stiffness[:, 0]))
    )  # a taper is built in steps
    counts = np.ceil(np.maximum(whole * np.diff(spans)[:, 0], stepped) - 1e-6).astype(int).clip(1)
    if counts.sum() > MOST_ELEMENTS:
        raise InputError(
            f"structure.divisions: {counts.sum():,} elements, above {MOST_ELEMENTS:,}. Use fewer."
        )
    piece = np.repeat(np.arange(len(owner)), counts)
    place = np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece]
    share = (place[:, None] + (0, 1)) / counts[piece, None]

    def between(values: Array, share: Array) -> Array:
        return values[:, :1] * (1 - share) + values[:, 1:] * share

    points = between(ends[owner[piece]], between(spans[piece], share)[..., None])
    diameter, thickness = np.moveaxis(between(sizes[piece], share[..., None]), 2, 0)
    return Tubes(
        members, owner[piece], points, diameter, thickness, parts.sections, kinds[piece], share.mean(axis=1)
    )


def _corroded(
    parts: Parts, zone: Corrosion, levels: Array, *pieces: Array
) -> tuple[Array, Array, Array, Array]:
    """The pieces (their members, sections, spans and sizes), cut at the ends of the zone and thinned inside it."""
    zone.check(parts.members, "structure.corrosion")
    owner, kinds, spans, sizes = pieces
    (low, high), z = zone.z or (-np.inf, np.inf), levels[owner, :1] + np.diff(levels)[owner] * spans
    chosen = (
        np.array([zone.holds(member) for member in parts.members])[owner]
        & (z.max(axis=1) >= low)
        & (z.min(axis=1) <= high)
    )
    plain = np.array([section.plain for section in parts.sections])[kinds].all(axis=1)
    if names := [parts.members[index].id for index in np.unique(owner[chosen & ~plain])]:
        warn("not-corroded", f"Corrosion is left out of member {listed(names)}: only plain tubes take it.")
    chosen &= plain
    with np.errstate(divide="ignore", invalid="ignore"):
        cuts = np.nan_to_num((np.array([low, high]) - z[:, :1]) / np.diff(z), posinf=1, neginf=0).clip(0, 1)
    cuts = np.where(np.abs(cuts - 0.5) > 0.495, cuts.round(), cuts) * chosen[:, None]  # no slivers
    marks = np.sort(np.column_stack([np.zeros(len(z)), cuts, np.ones(len(z))]), axis=1)
    piece, part = np.nonzero(np.diff(marks) > 1e-6)
    share = np.column_stack([marks[piece, part], marks[piece, part + 1]])
    middle = z[piece, 0] + np.diff(z)[piece, 0] * share.mean(axis=1)
    sizes = sizes[piece, :1] + np.diff(sizes, axis=1)[piece] * share[..., None]
    sizes[chosen[piece] & (low <= middle) & (middle <= high)] -= (2 * zone.loss, zone.loss)
    if (gone := owner[piece][sizes[..., 1].min(axis=1) < 1e-4]).size:
        raise InputError(
            f"structure.corrosion: it leaves member {parts.members[gone[0]].id} no wall. Mark it severed."
        )
    return owner[piece], kinds[piece], spans[piece, :1] + np.diff(spans)[piece] * share, sizes


def _spans(member: Member, length: float) -> list[tuple[float, float]]:
    """Where each segment begins and ends, as shares of the member."""
    if not member.segments:
        return [(0.0, 1.0)]
    given = [each for *_, each in member.pieces]
    total, blanks = sum(each or 0 for each in given), given.count(None)
    if blanks > 1 or (total >= length - 1e-4 if blanks else abs(total / length - 1) > 0.01):
        raise InputError(
            f"member {member.id}: its segments of {total:g} m do not fit its length of {length:g} m. Correct them, "
            "and leave just one without a length."
        )
    marks = np.cumsum([0, *(each or length - total for each in given)])
    return list(zip(marks[:-1] / marks[-1], marks[1:] / marks[-1]))


def _converged_counts(length: Array, sizes: Array, total: float) -> Array:
    """Elements per member that give periods and stresses to 1 %.

    A slender member needs a node at midspan and at its quarters. One that is a large part of the
    whole structure, such as a lone pile, carries the higher modes too.
    """
    slender = 2 * np.clip(np.round(length / (5 * sizes[..., 0].min(axis=1))), 0.5, 2)
    return np.ceil(np.maximum(slender, 48 * length / total) - 1e-6)
