"""A scene set up in a plotter, ready to show any of its frames."""

import numpy as np
import pyvista as pv

from ..scene import Scene
from .camera import aim, main_axis, sea_window
from .legend import GREY, Legend
from .sea import Sea
from .structure import Structure


class Stage:
    """The meshes are made once, at the peak frame; `show` moves and recolours them in place."""

    def __init__(self, scene: Scene, plotter: pv.Plotter) -> None:
        self._scene = scene
        axis = main_axis(scene)
        self._parts: list[Structure | Sea] = (
            [Structure(scene), Sea(scene, sea_window(scene, axis))]
            if len(scene.elements) or len(scene.links)
            else [Sea(scene, None)]
        )
        self._legend = Legend(plotter, scene.title)
        self.show(scene.peak)

        plotter.set_background("white")
        plotter.add_light(pv.Light(position=(-0.4, 0.8, 1), light_type="camera light"))
        for part in self._parts:
            actor = part.add_to(plotter, pixel=plotter.window_size[1] / 1000)
            if part.colours:
                self._legend.add_bar(part.colours, actor)
        plotter.add_axes(
            color=GREY,
            x_color=GREY,
            y_color=GREY,
            z_color=GREY,
            xlabel="x",
            ylabel="y",
            zlabel="z",
            viewport=(0.87, 0.01, 0.97, 0.17),
        )
        aim(plotter, np.vstack([part.points for part in self._parts]), axis)

    def show(self, frame: int) -> None:
        time = self._scene.times[frame]
        when = f"Mode {frame + 1}, period {time:.4g} s" if self._scene.modes else f"t = {time:.2f} s"
        self._legend.caption([when, *(phrase for part in self._parts for phrase in part.show(frame))])
