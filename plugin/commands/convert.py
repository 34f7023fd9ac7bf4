"""A model as mudline's tables, as a line mesh, or as a stand-alone OpenSeesPy script."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np

from ..case import Case
from ..model import Model
from ..models.notices import InputError, listed, warn
from ..models.spec import Spec
from ..opensees import commands
from ..output.sheets import as_text, write_csv
from .opening import case_of
from .writing import new_path

_SCRIPT_HEAD = '''"""A frame with its masses, in m, kg and N. Written by mudline."""

import ctypes
from importlib.util import find_spec
from pathlib import Path

# Some wheels for Linux do not find the BLAS that they ship.
if wheel := find_spec("openseespylinux"):
    for name in ("libquadmath", "libgfortran", "libblas"):
        for library in (Path(wheel.origin).parent / "lib").glob(f"{name}.so*"):
            ctypes.CDLL(str(library))
import openseespy.opensees as ops

'''
_SCRIPT_TAIL = """
ops.constraints("Plain")
ops.numberer("RCM")
ops.system("ProfileSPD")
ops.algorithm("Linear")
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")
periods = [6.283185307179586 / square**0.5 for square in ops.eigen(%d)]
print("Periods (s):", *periods)
"""


def convert(source: Path, target: Path) -> None:
    """By the target's suffix: none for a folder of tables, .py for a script, or that of a mesh format."""
    case = case_of(source)
    model = Model(case.as_kind("modes" if target.suffix == ".py" else "loads"))
    with new_path(target) as path:
        {"": _tables, ".py": _script}.get(target.suffix, _mesh)(model, path)


def _tables(model: Model, folder: Path) -> None:
    folder.mkdir()
    case, parts = model.case, model.structure.parts
    structure: dict[str, Any] = {}
    for name in ("joints", "members", "sections", "plates"):
        if rows := [_cells(row) for row in getattr(parts, name)]:
            columns = dict.fromkeys(key for row in rows for key in row)
            write_csv(
                folder / f"{name}.csv", {key: np.array([row.get(key, "") for row in rows]) for key in columns}
            )
            structure[name] = f"{name}.csv"
    for name in ("supports", "masses"):
        structure[name] = [
            row.model_dump(exclude_defaults=True) | {"joint": as_text(row.joint)}
            for row in getattr(parts, name)
        ]
    structure |= model.structure.model_dump(
        include={"lumped", "weight", "divisions", "corrosion"}, exclude_defaults=True
    )
    if of_piles := [
        each.model_dump(exclude_defaults=True) for each in model.structure.overrides if each.of_piles
    ]:
        structure["overrides"] = of_piles
    if cases := model.structure.imported.load_cases:
        warn(
            "not-converted",
            f"The tables do not hold the load cases {listed(cases)}, nor masses that come from them.",
        )
    (folder / "case.toml").write_text(_case_text(case, structure), encoding="utf-8")


def _cells(row: Spec) -> dict[str, str]:
    cells: dict[str, str] = {}
    for key, value in row.model_dump(exclude_defaults=True).items():
        if isinstance(value, tuple) and isinstance(value[0], float):
            cells |= {f"{key}_{axis}": repr(each) for axis, each in zip("xyz", value)}
        else:
            cells[key] = (
                " ".join(">".join(map(as_text, each.split(">"))) for each in value)
                if isinstance(value, tuple)
                else str(value)
            )
    return cells


def _case_text(case: Case, structure: dict[str, Any]) -> str:
    others = case.model_dump(
        mode="json", exclude={"structure", "analysis", "title"}, exclude_defaults=True, exclude_none=True
    )
    arrays = "".join(
        f"{name} = {_toml(others.pop(name))}\n\n" for name in ("pile", "soil", "load") if name in others
    )
    tables = others | {"structure": structure, "analysis": {"kind": "modes"}}
    return arrays + "\n".join(
        f"[{name}]\n" + "".join(f"{key} = {_toml(value)}\n" for key, value in table.items())
        for name, table in tables.items()
    )


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list | tuple):
        if value and isinstance(value[0], dict):
            return "[\n" + "".join(f"  {_toml(each)},\n" for each in value) + "]"
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def _script(model: Model, path: Path) -> None:
    if model.soil_curves:
        warn("not-converted", "The script's soil springs are linear, at their initial stiffness.")
    script = [
        *commands.structure(model.frame, False),
        *commands.masses(model.frame.nodes, model.inertia, (0.0,) * 4),
    ]
    lines = "".join(f"ops.{name}({', '.join(map(repr, arguments))})\n" for name, *arguments in script)
    nodes = {name: node + 1 for name, node in model.frame.joints.items()}
    count = int(
        np.clip(
            np.count_nonzero(np.einsum("nii->ni", model.inertia.tensors) * ~model.frame.fixed[:, :3]) // 2,
            1,
            6,
        )
    )
    path.write_text(
        f"{_SCRIPT_HEAD}node_of_joint = {nodes!r}\n\n{lines}{_SCRIPT_TAIL % count}", encoding="utf-8"
    )


def _mesh(model: Model, path: Path) -> None:
    import meshio

    parts = model.structure.parts
    index = {joint.id: number for number, joint in enumerate(parts.joints)}
    numbers = {section.id: number for number, section in enumerate(parts.sections, 1)}
    points = [(joint.x, joint.y, joint.z) for joint in parts.joints]
    lines = np.array([(index[member.joint1], index[member.joint2]) for member in parts.members])
    section = [np.array([numbers[member.section] for member in parts.members])]
    gmsh = path.suffix == ".msh"
    data: dict[str, Any] = dict.fromkeys(
        ("gmsh:physical", "gmsh:geometrical") if gmsh else ("section",), section
    )
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            meshio.Mesh(points, [("line", lines)], cell_data=data).write(path, "gmsh22" if gmsh else None)
            if not any(block.type == "line" for block in meshio.read(path).cells):
                raise ValueError
    except (Exception, SystemExit) as error:  # meshio's writers fail in every way
        raise InputError(
            f"{path.name}: lines cannot be written in this format. Use .vtu, .vtk or .msh."
        ) from error
    warn(
        "not-converted",
        "A mesh holds only joints, members and their sections, numbered from 1 in the order of the table.",
    )
