"""Dynamics by stepping in OpenSees, with Newmark's average acceleration."""

import math
from collections.abc import Iterator

import numpy as np

from ..loading.total import Loading, Loads
from ..models.notices import warn
from ..models.spec import Array
from ..progress import progress
from .elastic import Elastic, State
from .modes import Modes, Rayleigh
from .timeline import blocks

STEPS_PER_MODE = 64  # Newmark's method then lengthens the first period by under 0.1 %
STEADY = 0.002  # what may be left of the start-up, as a share of the peak displacement
MOST_CYCLES = 200


class Stepper:
    """Takes the structure through the sea from rest."""

    def __init__(self, elastic: Elastic, loading: Loading, modes: Modes, rayleigh: Rayleigh) -> None:
        self._elastic, self._loading, self._wave = elastic, loading, loading.sea.wave
        self._relative = loading.sea.hydrodynamics.relative_velocity
        self._period = float(modes.periods[0])
        self._decay = float((rayleigh.ratio(modes.frequencies) * modes.frequencies).min())  # 1/s
        self._recent = np.zeros((elastic.mass.shape[0], 3))  # the last displacements, oldest first
        self._width = max(loading.width, 3 * len(self._recent))
        elastic.opensees.damp(rayleigh.of_mass, rayleigh.of_stiffness)
        self.step = self.run_in = 0.0

    def run(self, times: Array, output_step: float) -> Iterator[tuple[Loads, State]]:
        """The loads and the state at these times, in blocks."""
        of_load = self._wave.record.step
        if math.isfinite(self._wave.period):
            longest = np.clip(self._period / STEPS_PER_MODE, of_load / 8, of_load)
        else:
            longest = self._period / STEPS_PER_MODE
        substeps = math.ceil(output_step / longest - 1e-9)
        self.step = output_step / substeps
        with progress("Starting up", None) as self._advance:
            (self._reach_steady_state if self._wave.periodic else self._forget_start)(times[0] - self.step)

        fine = times[0] + self.step * np.arange((len(times) - 1) * substeps + 1)
        with progress("Stepping", len(fine)) as self._advance:
            for rows in blocks(np.arange(len(fine)), self._width):
                displacements, forces, velocity = self._step_through(fine[rows], self.step)
                if (kept := np.flatnonzero(rows % substeps == 0)).size:
                    loads = self._loading.at(
                        times[rows[kept] // substeps], velocity[:, kept] if self._relative else None
                    )
                    spread = self._loading.on_nodes(loads), self._loading.on_beams(loads)
                    yield (
                        loads,
                        self._elastic.state(
                            displacements[:, kept], None if forces is None else forces[:, kept], *spread
                        ),
                    )

    def _reach_steady_state(self, end: float) -> None:
        """Ramp the load up, then repeat the wave until the response repeats too."""
        cycle = self._wave.period if math.isfinite(self._wave.period) else 2 * self._period
        count = min(round(cycle / self.step), 4000)
        step, times = cycle / count, end - cycle / count * np.arange(count)[::-1]
        ramp = max(2, math.ceil(6 * self._period / cycle))
        self._ramp(np.tile(times, ramp), step)
        # In resonance, each cycle changes by only this share of what is left of the start-up.
        fading = max(-math.expm1(-self._decay * cycle), 0.02)
        last, left, cycles = self._sway(times, step), np.inf, 1
        while left > STEADY and cycles < MOST_CYCLES:
            sway = self._sway(times, step)
            left = np.abs(sway - last).max() / max(np.abs(sway).max(), 1e-12) / fading
            last, cycles = sway, cycles + 1
        self.run_in = (ramp + cycles) * cycle
        if left > STEADY:
            warn(
                "not-steady",
                f"After {cycles} waves, up to {left:.1%} of the response is still the start-up. Add damping.",
            )

    def _forget_start(self, end: float) -> None:
        """Start so early that damping has removed the difference."""
        ramp = max(2 * self._wave.period, 6 * self._period)
        needed = -math.log(STEADY) / self._decay if self._decay else np.inf
        self.run_in = ramp + min(needed, MOST_CYCLES * self._period)
        if self.run_in < ramp + needed:
            warn("not-steady", f"Damping is too light to remove the start-up in {self.run_in:.0f} s.")
        times = end - self.step * np.arange(math.ceil(self.run_in / self.step))[::-1]
        ramped = math.ceil(ramp / self.step)
        self._ramp(times[:ramped], self.step)
        for block in blocks(times[ramped:], self._width):
            self._step_through(block, self.step)

    def _ramp(self, times: Array, step: float) -> None:
        for rows in blocks(np.arange(len(times)), self._width):
            share = (rows + 1) / len(times)
            self._step_through(times[rows], step, share - np.sin(2 * np.pi * share) / (2 * np.pi))

    def _sway(self, times: Array, step: float) -> Array:
        """The translations of the joints."""
        nodes = np.array(list(self._elastic.model.frame.joints.values()))
        rows = (6 * nodes[:: 1 + len(nodes) // 200, None] + np.arange(3)).ravel()
        if len(nodes) < 10:  # the joints of a lone member may all be held
            rows = np.flatnonzero(np.arange(len(self._recent)) % 6 < 3)
        return np.hstack([self._step_through(block, step)[0][rows] for block in blocks(times, self._width)])

    def _step_through(
        self, times: Array, step: float, factors: Array | None = None
    ) -> tuple[Array, Array | None, Array]:
        """Displacements, the beams' forces if OpenSees gives them, and the velocities that the drag saw."""
        loading, factors = self._loading, np.ones(len(times)) if factors is None else factors
        self._advance(len(times))
        if not self._relative:
            return *self._elastic.solve(loading.on_nodes(loading.at(times)) * factors, step), np.empty(0)
        steps = []
        for time, factor in zip(times, factors):
            velocity = self._recent @ [[3], [-8], [5]] / (2 * step)  # of a parabola, one step on
            moved, forces = self._elastic.solve(
                factor * loading.on_nodes(loading.at(time[None], velocity)), step
            )
            self._recent = np.hstack([self._recent[:, 1:], moved])
            steps.append((moved, forces, velocity))
        displacements, beams, velocities = zip(*steps)
        return np.hstack(displacements), None if forces is None else np.hstack(beams), np.hstack(velocities)
