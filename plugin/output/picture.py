"""The picture of a result, drawn in a child process: VTK may abort where it finds no OpenGL."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from ..models.notices import warn

TIMEOUT = 120.0  # s
EXPLAINED = 10  # the child's exit status when its last line says what went wrong
OPENGL = (
    "Drawing needs OpenGL: a display, EGL or OSMesa (on Debian or Ubuntu: apt install libegl1 "
    "libgl1-mesa-dri). Or open the .pvd files in ParaView."
)


def draw(scene_file: Path, png: Path) -> None:
    """Picture a saved scene's peak frame. If that fails, leave no picture, and warn."""
    png = Path(png)
    try:
        png.unlink(missing_ok=True)  # an earlier run's picture must not pass for this one's
        # Half a picture, or a core dump, goes with the scratch folder.
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            draft = Path(scratch, "picture.png")
            if not (fault := _render(Path(scene_file).resolve(), draft)):
                png.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(draft, png)
    except OSError as error:
        fault = f"{error}. Check that the path exists and may be used."
    if fault:
        warn("no-picture", f"{png.name} was not drawn: {fault} The results are not affected.")


def _render(scene_file: Path, png: Path) -> str | None:
    """What went wrong and what to do, or None if the picture is there."""
    try:
        child = subprocess.run(
            [sys.executable, "-m", "mudline.view", scene_file, png],
            cwd=png.parent,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=TIMEOUT,
        )
    except subprocess.TimeoutExpired:
        return f"the renderer took more than {TIMEOUT:g} s. Open the .pvd files in ParaView instead."
    status = child.returncode
    if status == 0 and png.exists():
        return None
    said = child.stderr.decode(errors="replace").strip().splitlines()
    if status == EXPLAINED and said:
        return said[-1]
    if status == 1 and said:  # a Python exception
        return f"the renderer failed ({said[-1]}). {OPENGL}"
    return f"the renderer stopped with {f'signal {-status}' if status < 0 else f'status {status}'}. {OPENGL}"
