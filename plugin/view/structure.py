"""The structure: its tubes and links, their undeformed outline, point masses and deck boxes."""

import numpy as np
import pyvista as pv

from ..models.spec import Array
from ..scene import Scene
from .legend import Colours
from .tubes import Tubes

STEEL, OUTLINE, MASS, DECK = "#d9a521", "#6b7682", "#5d6874", "#aab3bc"
SWAY = 0.07  # the largest deflection as drawn, over the structure's size


class Structure:
    """Coloured by stress; failing that, and for mode shapes, by displacement; plain if rigid."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        nodes = scene.nodes
        size = float(np.ptp(nodes, axis=0).max()) or scene.depth
        # Links have no diameter: slim beside real members, and bold where they are all there is.
        link = scene.diameters.min() / 2 if len(scene.elements) else size / 60
        diameters = np.vstack([scene.diameters, np.full(scene.links.shape, link)])
        self._tubes = Tubes(nodes, np.vstack([scene.elements, scene.links]).astype(int), diameters)
        self._sway = SWAY * size
        self._moves = _finite(scene.displacements)
        if self._moves is not None and np.abs(self._moves).max() < 1e-9 * size:
            self._moves = 0 * self._moves  # round-off, not to be magnified
        stresses = None if scene.modes else _finite(scene.stresses)
        self._stresses = None if stresses is None else stresses / 1e6

        reach = self._deflection(scene.peak)[1].max()
        self._scale = max(1, _rounded_down(self._sway / reach)) if reach else 1
        self.colours = None
        if self._stresses is not None:
            self.colours = Colours.spanning("Von Mises\nstress (MPa)", 0, self._stresses.max())
        elif self._moves is not None and scene.modes:
            self.colours = Colours.spanning("Relative\ndisplacement", 0, 1)
        elif self._moves is not None:
            self.colours = Colours.spanning("Displacement\n(mm)", 0, 1e3 * reach)

        radii = size / 36 * np.cbrt(scene.masses / (scene.masses.max(initial=0) or 1))
        radii /= max(1, len(radii) / 4) ** 0.25  # many masses would hide the members
        self._masses = _Riders(
            pv.Sphere(radius=1, theta_resolution=24, phi_resolution=16),
            scene.mass_points,
            radii[:, None],
            nodes,
        )
        self._boxes = _Riders(
            pv.Cube(clean=False), scene.boxes.mean(axis=2), np.ptp(scene.boxes, axis=2), nodes
        )

    @property
    def points(self) -> Array:
        return np.vstack(
            [self._scene.nodes, *(part.mesh.points for part in (self._tubes, self._masses, self._boxes))]
        )

    def add_to(self, plotter: pv.Plotter, pixel: float) -> pv.Actor:
        """Add the meshes, and return the actor that has the colours."""
        if self._moves is not None:
            outline = pv.PolyData(self._scene.nodes, lines=np.insert(self._tubes.beams, 0, 2, axis=1))
            plotter.add_mesh(outline, color=OUTLINE, opacity=0.7, line_width=1.5 * pixel, lighting=False)
        if self._masses.mesh.n_points:
            plotter.add_mesh(
                self._masses.mesh, color=MASS, ambient=0.4, specular=0.3
            ).prop.interpolation = "phong"
        if self._boxes.mesh.n_points:
            plotter.add_mesh(
                self._boxes.mesh,
                color=DECK,
                opacity=0.55,
                culling="back",
                ambient=0.6,
                diffuse=0.55,
                show_edges=True,
                edge_color=MASS,
                line_width=pixel,
            )
        style = self.colours.style if self.colours else {"color": STEEL}
        actor = plotter.add_mesh(
            self._tubes.mesh, ambient=0.55, diffuse=0.52, specular=0.25, specular_power=25, **style
        )
        actor.prop.interpolation = "phong"
        return actor

    def show(self, frame: int) -> list[str]:
        """Move to a frame, and say what it shows."""
        scene = self._scene
        deflection, distance = self._deflection(frame)
        scale, phrases = self._scale, []
        if self._stresses is not None:
            self._tubes.paint(np.vstack([self._stresses[frame], np.zeros(scene.links.shape)]))
            phrases.append(f"largest stress {_figure(self._stresses[frame].max())} MPa")
        elif scene.modes:  # a mode has no size of its own
            reach = distance.max() or 1
            scale = self._sway / reach
            self._tubes.paint(distance / reach)
        else:
            self._tubes.paint(1e3 * distance)
        if self._moves is None:
            return [*phrases, "rigid structure"]
        self._tubes.bend(scale * deflection)
        for riders in (self._masses, self._boxes):
            riders.move(scale * self._moves[frame])
        if scene.modes:
            return ["shape to an arbitrary scale"]
        return [
            *phrases,
            f"largest displacement {_figure(1e3 * distance.max())} mm",
            f"deformation \N{MULTIPLICATION SIGN} {scale:g}" if scale > 1 else "deformation to scale",
        ]

    def _deflection(self, frame: int) -> tuple[Array, Array]:
        """The movement of each ring of the tubes, and its length."""
        moves = np.zeros((len(self._scene.nodes), 6)) if self._moves is None else self._moves[frame]
        deflection = self._tubes.deflection(moves)
        return deflection, np.linalg.norm(deflection, axis=2)


class _Riders:
    """Copies of a shape in one mesh, each carried along by its nearest node."""

    def __init__(self, shape: pv.PolyData, centres: Array, sizes: Array, nodes: Array) -> None:
        self._hosts = np.array([np.square(nodes - centre).sum(axis=1).argmin() for centre in centres], int)
        self._rest = centres[:, None] + sizes[:, None] * np.asarray(shape.points)
        self.mesh = pv.PolyData()
        if len(centres):
            faces = np.add.outer(shape.n_points * np.arange(len(centres)), shape.regular_faces)
            self.mesh = pv.PolyData.from_regular_faces(
                self._rest.reshape(-1, 3).copy(), np.concatenate(faces)
            )
            self.mesh.point_data.active_normals = np.tile(shape.point_data["Normals"], (len(centres), 1))

    def move(self, displacements: Array) -> None:
        self.mesh.points = (self._rest + displacements[self._hosts, None, :3]).reshape(-1, 3)


def _finite(values: Array | None) -> Array | None:
    return None if values is None or not values.size else np.nan_to_num(values, posinf=0, neginf=0)


def _rounded_down(value: float) -> float:
    """To 1, 2, 3 or 5 times a power of ten."""
    power = 10 ** np.floor(np.log10(value))
    return float(power * max((step for step in (2, 3, 5) if step * power <= value), default=1))


def _figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"
