"""`python -m mudline.view SCENE PNG`: the child process that draws a picture."""

import sys
from pathlib import Path

from ..models.notices import InputError
from ..output.picture import EXPLAINED, OPENGL
from ..scene import Scene
from .still import BlankImage, save_still


def main(scene_file: str, png: str) -> int:
    try:
        save_still(Scene.load(Path(scene_file)), Path(png))
    except InputError as error:
        print(error, file=sys.stderr)
    except BlankImage:
        print(f"the image came out blank. {OPENGL}", file=sys.stderr)
    else:
        return 0
    return EXPLAINED


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
