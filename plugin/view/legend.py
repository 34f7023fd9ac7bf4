"""What the colours mean, and the words on the picture."""

import textwrap
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
import pyvista as pv
from matplotlib.ticker import MaxNLocator
from vtkmodules.vtkRenderingCore import vtkTextActor, vtkTextRenderer

FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")  # VTK's own lacks most accents
INK, GREY = "#1c2733", "#55626f"


class Colours(NamedTuple):
    """A quantity, and the round values that its colour bar spans."""

    label: str
    ticks: tuple[float, ...]
    cmap: str

    @classmethod
    def spanning(cls, label: str, low: float, high: float, cmap: str = "plasma") -> "Colours":
        ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high if high > low else low + 1)
        return cls(label, tuple(ticks), cmap)

    @property
    def style(self) -> dict[str, Any]:
        """Arguments of `add_mesh`, for a mesh with a `value`."""
        limits = self.ticks[0], self.ticks[-1]
        return {"scalars": "value", "cmap": self.cmap, "clim": limits, "show_scalar_bar": False}


class Legend:
    """The title, a caption that changes with the frame, and the colour bar."""

    def __init__(self, plotter: pv.Plotter, title: str) -> None:
        self._plotter = plotter
        # Otherwise VTK reads $ and | as mathematics. It keeps this setting only while someone holds it.
        self._typesetter = vtkTextRenderer()
        self._typesetter.SetDefaultBackend(vtkTextRenderer.FreeType)
        title = " ".join(title.split()).replace("\\$", "\\\\$")  # even so, it drops a backslash before $
        long = len(title) > 70
        self._text("\n".join(textwrap.wrap(title, 115, max_lines=2)), 0.03, 0.925, 21 if long else 32, INK)
        self._caption = self._text("", 0.03, 0.885, 20, GREY)

    def caption(self, phrases: list[str]) -> None:
        self._caption.SetInput("   ·   ".join(phrases))

    def add_bar(self, colours: Colours, actor: pv.Actor) -> None:
        left, bottom, width, height = 0.9, 0.2, 0.016, 0.5
        bar = self._plotter.add_scalar_bar(
            mapper=actor.mapper,
            n_labels=0,
            vertical=True,
            position_x=left,
            position_y=bottom,
            width=width,
            height=height,
        )
        bar.SetBarRatio(1)
        bar.DrawTickLabelsOff()
        for tick, y in zip(colours.ticks, np.linspace(bottom, bottom + height, len(colours.ticks))):
            label = self._text(f"{tick:g}", left + width + 0.006, y, 19, INK)
            label.GetTextProperty().SetVerticalJustificationToCentered()
        self._text(colours.label, left - 0.012, bottom + height + 0.03, 19, INK)

    def _text(self, words: str, x: float, y: float, size: int, colour: str) -> vtkTextActor:
        """x and y are shares of the window, and size is in thousandths of its height."""
        actor = pv.Text(words)
        actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
        actor.SetPosition(x, y)
        actor.prop.set_font_file(FONT)
        actor.prop.font_size = round(size * self._plotter.window_size[1] / 1000)
        actor.prop.color = colour
        actor.prop.SetLineSpacing(1.2)
        self._plotter.add_actor(actor, render=False)
        return actor
