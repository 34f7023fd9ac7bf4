"""A frame's joints and members from the lines of a mesh, in any format that meshio reads."""

import io
import re
import tempfile
import warnings
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal

import numpy as np

from ..imported import Imported, Skipped, Vector
from ..notices import InputError
from ..parts import Joint, Member
from ..spec import Array
from ..text import decode, read_bytes

Up = Literal["+x", "-x", "+y", "-y", "+z", "-z"]

STRAIGHT = 1e-3  # how far from its chord, as a share of it, a straight line's inner node may lie
LARGEST_SPAN = 3000.0  # m

# Our x, y and z in the mesh's axes. Each is a quarter or half turn about the mesh's x or y.
_TURNS = {
    "+z": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "-z": ((1, 0, 0), (0, -1, 0), (0, 0, -1)),
    "+y": ((1, 0, 0), (0, 0, -1), (0, 1, 0)),
    "-y": ((1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "+x": ((0, 0, -1), (0, 1, 0), (1, 0, 0)),
    "-x": ((0, 0, 1), (0, 1, 0), (-1, 0, 0)),
}
_SIGNS = {
    "gmsh": rb"^\$MeshFormat",
    "vtk": rb"^# vtk DataFile",
    "vtu": rb"<VTKFile",
    "xdmf": rb"<Xdmf",
    "ply": rb"\Aply\s",
    "medit": rb"^\s*MeshVersionFormatted",
    "abaqus": rb"^\*NODE\b",
    "nastran": rb"^BEGIN BULK",
    "mdpa": rb"^Begin Nodes",
    "netgen": rb"\Amesh3d",
    "permas": rb"^\$ENTER COMPONENT",
    "tecplot": rb"^VARIABLES\s*=",
}
_LINELESS = ("ansys", "flac3d", "neuroglancer", "obj", "off", "stl", "su2", "tetgen", "ugrid", "wkt")
_TAGS = ("section", "gmsh:physical", "medit:ref", "nastran:ref", "avsucd:material", "netgen:index")


class _Finite:
    """A file that raises when read far past its end, where some of meshio's readers would wait for ever."""

    overruns = 0

    def readline(self, size: int | None = -1, /) -> Any:
        line = super().readline(size)  # type: ignore[misc]
        self.overruns += not line
        if self.overruns > 100:
            raise EOFError
        return line


class _Ending(_Finite, io.BufferedReader):
    pass


class _EndingText(_Finite, io.TextIOWrapper):
    pass


def read(path: Path, scale: float = 1.0, up: Up = "+z", offset: Vector = (0.0, 0.0, 0.0)) -> Imported:
    """The mesh is scaled to metres, then turned so that `up` is +z, then moved by the offset (m)."""
    kind, mesh = _load(path)
    lines = _lines(path, mesh)
    points = np.asarray(mesh.points, float)
    nodes = [node for line, _ in lines for node in line]
    if points.ndim != 2 or points.shape[1] > 3 or not 0 <= min(nodes) <= max(nodes) < len(points):
        raise InputError(f"{path}: a line ends at a node that the mesh does not have. Export it again.")
    if not (np.abs(points) < 1e30).all():
        raise InputError(f"{path}: some coordinates are not finite numbers. Export the mesh again.")
    points = np.pad(points, ((0, 0), (0, 3 - points.shape[1]))) * scale @ np.transpose(_TURNS[up]) + offset
    if not 0.2 <= (span := np.ptp(points[nodes], axis=0).max()) <= LARGEST_SPAN:
        raise InputError(
            f"{path}: the mesh spans {span:g} m. Check structure.scale: it is 0.001 for millimetres."
        )
    members = _members(path, lines, points)
    used = {name for member in members for name in (member.joint1, member.joint2)}
    joints = [
        Joint(id=str(n), x=x, y=y, z=z) for n, (x, y, z) in enumerate(points.tolist(), 1) if str(n) in used
    ]
    others = Counter[str]()
    for block in mesh.cells:
        others[block.type] += 0 if block.type.startswith("line") else len(block)
    effect = "Only lines become members: any mass, stiffness or wave load of these is missing."
    skipped = [Skipped(f"{name} cells", number, effect) for name, number in others.items() if number]
    if loose := len(points) - len(set(nodes)):
        skipped.append(
            Skipped("nodes on no line", loose, "They are no joints; the others keep their numbers.")
        )
    return Imported(f"{kind} mesh", tuple(joints), tuple(members), skipped=tuple(skipped))


def _load(path: Path) -> tuple[str, Any]:
    """The name of the format, and meshio's mesh."""
    import meshio

    content = read_bytes(path)
    try:
        plain = decode(content, path).encode().strip() + b"\n"
    except InputError:  # a binary format
        plain = content
    kinds = [kind for kind, sign in _SIGNS.items() if re.search(sign, plain[:100_000], re.I | re.M)]
    suffixes = Path(path.name.lower().removesuffix(".gz")).suffix
    kinds = kinds or meshio.extension_to_filetypes.get(suffixes, [])
    if not kinds:
        raise InputError(f"{path}: its format is not recognised. Give a SACS or SubDyn file, or a line mesh.")
    if not (kinds := [kind for kind in kinds if kind not in _LINELESS]):
        raise InputError(f"{path}: this format holds no line cells. Export the members' axes as Gmsh or VTK.")
    if "gmsh" in kinds and not re.search(rb"\$EndElements", plain):
        raise InputError(f"{path}: the mesh has no $EndElements. It is cut short: export it again.")
    quiet, cause = io.StringIO(), ""
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(quiet), redirect_stderr(quiet):
        source = path  # where it can be, for it may name other files
        with path.open("rb") as file:
            packed = file.read(2) == b"\x1f\x8b"
        if packed or plain.strip() != content.strip():
            (source := Path(folder, "mesh" + suffixes)).write_bytes(plain)
        for kind in kinds:
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    with (
                        _Ending(io.FileIO(source)) as binary,
                        _EndingText(source.open("rb"), "utf-8") as text,
                    ):
                        guarded = {"mdpa": binary, "ply": binary, "nastran": text, "tecplot": text}
                        mesh = meshio.read(guarded.get(kind, source), kind)
            except ImportError as error:
                cause = f" without the Python package {error.name}"
            except (Exception, SystemExit):  # meshio's readers fail in every way, and may even exit
                continue
            else:
                if kind == "gmsh":
                    _check_gmsh(path, plain)
                return kind, mesh
    raise InputError(
        f"{path}: it cannot be read as a mesh of the {' or '.join(kinds)} format{cause}. "
        "Export it again, as Gmsh or VTK."
    )


def _check_gmsh(path: Path, content: bytes) -> None:
    """meshio takes as many entries as are announced, so a line too many would silently push one out."""
    if not (form := re.search(rb"\$MeshFormat\s+(2|4\.1)\S*\s+0\s", content)):
        return
    for name in ("Nodes", "Elements"):
        block = re.search(rf"^\${name}\s(.*?)^\$End{name}".encode(), content, re.S | re.M)
        rows = [row.split() for row in block[1].splitlines() if row.strip()] if block else []
        counts = [int(word) for word in rows[0] if word.isdigit()] if rows else []
        if form[1] == b"2":
            sound = counts == [len(rows) - 1] == [len({row[0] for row in rows[1:]})]
            sound &= all(len(row) == 4 if name == "Nodes" else _complete(row) for row in rows[1:])
        else:
            sound = len(counts) == 4 and len(rows) - 1 == counts[0] + counts[1] * (
                2 if name == "Nodes" else 1
            )
        if not sound:
            line = content.count(b"\n", 0, block.start() if block else 0) + 1
            raise InputError(
                f"{path}, line {line}: ${name} does not hold the entries that it announces. Export it again."
            )


def _complete(element: list[bytes]) -> bool:
    """Whether an element in Gmsh 2, written as id, type, number of tags, tags and nodes, has all of them."""
    if len(element) < 3 or not element[2].isdigit():
        return False
    nodes = len(element) - 3 - int(element[2])
    return 0 < nodes == {b"1": 2, b"2": 3, b"3": 4, b"8": 3, b"15": 1}.get(element[1], nodes)


def _lines(path: Path, mesh: Any) -> list[tuple[list[int], str]]:
    """Each line's nodes and section, in file order."""
    data = {name.lower(): blocks for name, blocks in mesh.cell_data.items()}
    tags = next((data[name] for name in _TAGS if name in data), None)
    lines: list[tuple[list[int], str]] = []
    for at, block in enumerate(mesh.cells):
        if not block.type.startswith("line") or not len(block):
            continue
        if tags is None:
            names = [""] * len(block)
            for name, cells in mesh.cell_sets.items():
                for cell in (
                    cells[at] if at < len(cells) and cells[at] is not None and ":" not in name else ()
                ):
                    if not 0 <= cell < len(block) or names[cell]:
                        raise InputError(f"{path}: its element sets overlap. Keep one set for each section.")
                    names[cell] = name
        else:
            names = [str(tag).removesuffix(".0") for tag in np.ravel(tags[at]).tolist()]
        if len(names) != len(block) or np.ndim(block.data) != 2 or block.data.shape[1] < 2:
            raise InputError(f"{path}: each line needs two ends and one section. Export the mesh again.")
        lines += zip(block.data.astype(int).tolist(), (name.strip() or "0" for name in names))
    if not lines:
        raise InputError(f"{path}: the mesh has no line cells. Export the members' axes as lines.")
    return lines


def _members(path: Path, lines: list[tuple[list[int], str]], points: Array) -> list[Member]:
    """A line of higher order is split only at nodes where it bends or meets another."""
    uses = Counter(node for nodes, _ in lines for node in nodes)
    members = []
    seen: dict[frozenset[int], int] = {}
    for number, (nodes, section) in enumerate(lines, 1):
        if (first := seen.setdefault(frozenset(nodes), number)) != number:
            raise InputError(
                f"{path}: line cells {first} and {number} join the same nodes, and would count twice. "
                "Keep each in one physical group only."
            )
        if len(nodes) > 2:
            nodes = _corners(nodes, points, uses)
        for part, (start, end) in enumerate(pairwise(nodes), 1):
            if (points[start] == points[end]).all():
                raise InputError(f"{path}: line cell {number} has no length. Remove it, or merge its nodes.")
            name = f"{number}.{part}" if len(nodes) > 2 else str(number)
            members.append(
                Member(id=name, joint1=str(start + 1), joint2=str(end + 1), section=section, group=section)
            )
    return members


def _corners(nodes: list[int], points: Array, uses: Counter[int]) -> list[int]:
    """Formats order a line's nodes differently, so its ends are taken as the two farthest apart."""
    at = points[nodes]
    apart = np.linalg.norm(at[:, None] - at, axis=2)
    first, last = divmod(int(apart.argmax()), len(nodes))
    chord = at[last] - at[first]
    bent = np.linalg.norm(np.cross(at - at[first], chord), axis=1).max() > STRAIGHT * (chord @ chord)
    return [nodes[n] for n in np.argsort(at @ chord) if bent or n in (first, last) or uses[nodes[n]] > 1]
