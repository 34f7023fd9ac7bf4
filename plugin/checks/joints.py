"""The code check of simple tubular joints, for many load cases at once."""

import numpy as np
from scipy import sparse

from ..models.frame import Tubes
from ..models.spec import Array
from ..models.structure import Parts
from . import joint_strength as strength
from .joint_classification import LoadPaths
from .joint_finding import End, Meetings
from .joint_geometry import Chord, Seat, outward
from .terms import MOST
from .worst import Table

BLOCK = 128  # columns that are worked on together


class TubularJoints:
    """`names` are the (joint, brace) that are checked, and `unchecked` the (what, why) that are not.

    `ends` are total local end forces (12 per tube, column): what the nodes put on the tubes.
    """

    def __init__(self, parts: Parts, tubes: Tubes) -> None:
        meetings = Meetings(parts, tubes)
        connections = meetings.connections
        chords = [Chord(each.chord, tubes, meetings) for each in connections]
        # Braces that cannot be checked still balance the others.
        braces = [(number, end) for number, each in enumerate(connections) for end in each.braces]
        self._checked = np.flatnonzero([end in connections[number].checked for number, end in braces])
        checked = [braces[row] for row in self._checked]
        self.names = [(connections[number].joint, end.member.id) for number, end in checked]
        self._chords = [" + ".join(end.member.id for end in chords[number].ends) for number, _ in checked]

        self._sizes = np.array([chords[n].seat(end) for n, end in braces]).reshape(-1, len(Seat._fields))
        self._seat = Seat(*self._sizes.T[..., None])
        self._gauges = _gauge_matrix([chords[n].gauges(end) for n, end in braces], tubes)
        self._paths = LoadPaths(
            np.array([number for number, _ in braces], int),
            np.array([outward(end, chords[number].axis) for number, end in braces]).reshape(-1, 3),
            self._seat.centre[:, 0],
            self._seat.half[:, 0],
        )
        gaps = self._paths.least_gap[self._checked]
        self.unchecked = meetings.unchecked + [
            (f"the overlap at joint {joint}", "load passed directly between its braces is not checked")
            for joint in dict.fromkeys(joint for (joint, _), gap in zip(self.names, gaps) if gap < -1e-6)
        ]

    def utilisation(self, ends: Array, code: str, factored: bool = True) -> Array:
        """(brace end, column). Unless `factored`, all resistance and safety factors are 1."""
        found = np.empty((len(self.names), ends.shape[1]))
        for start in range(0, ends.shape[1], BLOCK):
            block = slice(start, start + BLOCK)
            found[:, block] = self._check(ends[:, block], code, factored)["utilisation"][self._checked]
        return found

    def rows(self, ends: Array, code: str) -> Table:
        """The working for each brace end under its own column of `ends`: m, N, Nm and degrees."""
        if ends.shape[1] != len(self.names):
            raise ValueError(f"{ends.shape[1]} columns of forces for {len(self.names)} brace ends")
        table: Table = {
            "joint": [joint for joint, _ in self.names],
            "brace": [brace for _, brace in self.names],
            "chord": list(self._chords),
        }
        for start in range(0, len(self.names) or 1, BLOCK):
            own = self._checked[start : start + BLOCK]
            for key, values in self._check(ends[:, start : start + BLOCK], code, True).items():
                picked = np.broadcast_to(values, (len(self._sizes), len(own)))[own, np.arange(len(own))]
                table.setdefault(key, []).extend(picked.tolist())
        table["out_of_range"] = [
            strength.out_of_range(Seat(*self._sizes[row]), self._paths.least_gap[row])
            for row in self._checked
        ]
        return table

    def _check(self, ends: Array, code: str, factored: bool) -> dict[str, Array]:
        if code not in strength.FACTORS:
            raise ValueError(f"no such code as {code}; there are {', '.join(strength.FACTORS)}")
        seat, paths, factor = self._seat, self._paths, strength.FACTORS[code] if factored else 1.0
        forces = self._gauges @ ends[: self._gauges.shape[1]]
        forces = forces.reshape(len(self._sizes), 3, 3, ends.shape[1]).transpose(1, 2, 0, 3)
        (axial, in_plane, out_of_plane), sides = forces[0], forces[1:]
        normal = axial * np.sin(seat.theta)
        shares = paths.shares(normal)
        qg = paths.mean(normal, strength.gap_factor(code, Seat(*self._sizes[paths.one].T), paths.gaps), 1.0)
        qu = strength.strength_factors(code, seat, axial > 0, qg)
        qf = [each.clip(0) for each in strength.chord_factors(code, seat, axial > 0, sides, factor)]

        basic = seat.chord_fy * seat.chord_thickness**2 / (factor * np.sin(seat.theta))
        weighted = [share * each * can for share, each, can in zip(shares, qu, (1, seat.can, seat.can))]
        axial_qu, axial_q = sum(weighted), sum(each * chord for each, chord in zip(weighted, qf))
        capacity = basic * axial_q
        capacity_in, capacity_out = (basic * seat.diameter * qu[n] * qf[n] for n in (3, 4))
        with np.errstate(divide="ignore", invalid="ignore"):
            used = abs(axial) / capacity + (in_plane / capacity_in) ** 2 + abs(out_of_plane) / capacity_out
        # The chord's own load may leave the joint no capacity.
        spent = (capacity <= 0) | (capacity_in <= 0) | (capacity_out <= 0)
        chord = sides.mean(axis=0)
        return {
            "utilisation": np.where(spent, MOST, np.minimum(used, MOST)),
            **dict(zip(("share_k", "share_y", "share_x"), shares)),
            "beta": seat.beta,
            "gamma": seat.gamma,
            "tau": seat.tau,
            "theta": np.degrees(seat.theta),
            "gap": paths.mean(normal, paths.gaps, paths.least_gap[:, None]),
            "chord_diameter": seat.chord_diameter,
            "chord_thickness": seat.chord_thickness,
            "chord_fy": seat.chord_fy,
            "can_length": seat.can_length,
            "can_factor": seat.can,
            "qg": qg,
            **dict(zip(("qu_axial", "qu_in_plane", "qu_out_of_plane"), (axial_qu, *qu[3:]))),
            **dict(zip(("qf_axial", "qf_in_plane", "qf_out_of_plane"), (axial_q / axial_qu, *qf[3:]))),
            **dict(zip(("axial", "in_plane", "out_of_plane"), forces[0])),
            "axial_capacity": capacity,
            "in_plane_capacity": capacity_in,
            "out_of_plane_capacity": capacity_out,
            **dict(zip(("chord_axial", "chord_in_plane", "chord_out_of_plane"), chord)),
        }


def _gauge_matrix(gauges: list[list[tuple[End, Array]]], tubes: Tubes) -> sparse.csr_array:
    """(9 per brace, 12 per tube): the forces in each brace and on both sides of its chord."""
    flat = [each for brace in gauges for each in brace]
    local = np.array([gauge.reshape(6, 3) @ tubes.axes[end.tubes[0]].T for end, gauge in flat]).ravel()
    first = np.array([12 * end.tubes[0] + 6 * end.side for end, _ in flat], int)
    columns = (np.repeat(first, 3)[:, None] + np.arange(6)).ravel()
    return sparse.csr_array((local, (np.arange(len(local)) // 6, columns)), (3 * len(flat), 12 * len(tubes)))
