"""One frame of a scene, as a PNG file."""

from pathlib import Path

import numpy as np
import pyvista as pv
from PIL import Image

from ..scene import Scene
from .stage import Stage

SIZE = 1600, 1000
OVERSAMPLE = 2  # VTK's own anti-aliasing is lost behind translucent water, or blurs the text


class BlankImage(RuntimeError):
    """OpenGL gave an image of one colour, as a broken driver does."""


def save_still(scene: Scene, png: Path) -> None:
    """Draw the peak frame off screen. Without OpenGL this may end the process."""
    plotter = pv.Plotter(off_screen=True, window_size=[OVERSAMPLE * side for side in SIZE], lighting="none")
    plotter.disable_anti_aliasing()
    Stage(scene, plotter)
    image = Image.fromarray(np.asarray(plotter.screenshot())).reduce(OVERSAMPLE)
    plotter.close()
    if image.getcolors(maxcolors=1):
        raise BlankImage
    image.save(png, format="png")
