"""Following the equilibrium path: gravity, then the environment, through buckling and past the peak.

Each step drives the displacement that ran furthest ahead of the elastic response in the step before. At first
that is the deck's. While a brace buckles it is the brace's own, so the deck is free to spring back.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ..models.notices import AnalysisError
from ..models.spec import Array
from ..opensees.collapse import State
from .structure import Pushed

DRIFT = 0.1  # of the structure's size, at which a push ends
FALLEN = 0.2  # share of the peak, at which it ends too
SMALLEST = 1e-6  # step and tolerance, as a share of the structure's size


class GravityError(AnalysisError):
    """The structure may not stand in still water."""


def settle(pushed: Pushed) -> State:
    reached, step = 0.0, 0.5
    while step > 1e-3:
        if state := pushed.opensees.advance(min(step, 1 - reached), None, 1e-7 * pushed.size):
            reached = state.factor
            if pushed.strain(state, True).max() > pushed.model.case.pushover.strain_limit:
                break
            if reached > 1 - 1e-9:
                return state._replace(factor=0.0)
        else:
            step /= 2
    raise GravityError(
        f"no stable equilibrium within the strain limit was found beyond {reached:.0%} of the still-water load, so "
        "the structure may not stand. Check the masses, loads and supports."
    )


class Path:
    """The states from still water on, and why they end."""

    def __init__(self, pushed: Pushed) -> None:
        self.pushed, self.keys = pushed, pushed.model.case.pushover
        self.states: list[State] = []
        self.gauged: list[Array] = []  # the strain in each tube
        self._add(settle(pushed))
        pushed.opensees.hold_and_add(pushed.nodal)
        self.ending = self._follow()

    @property
    def factors(self) -> Array:
        return np.array([state.factor for state in self.states])

    @property
    def displacements(self) -> Array:
        """m, from still water."""
        moved = np.array([state.moved[self.pushed.node, :3] for state in self.states])
        return (moved - moved[0]) @ self.pushed.direction

    @property
    def strains(self) -> Array:
        """The largest so far."""
        return np.maximum.accumulate(np.max(self.gauged, axis=1))

    @property
    def peak(self) -> tuple[float, int]:
        """The largest factor within the strain limit, and the last step that does not pass it."""
        factors, strains, limit = self.factors, self.strains, self.keys.strain_limit
        within = int((strains <= limit).sum())
        step = int(factors[:within].argmax())
        at_limit = np.interp(limit, strains[within - 1 : within + 1], factors[within - 1 : within + 1])
        return (float(at_limit), within - 1) if at_limit > factors[step] else (float(factors[step]), step)

    def _add(self, state: State) -> None:
        self.states.append(state)
        self.gauged.append(self.pushed.strain(state, True))

    def _follow(self) -> str:
        pushed, states = self.pushed, self.states
        tries = (
            pushed.opensees.advance(pushed.scale * share, None, 1e-8 * pushed.size)
            for share in (0.02, 1e-3, 1e-5)
        )
        if not (first := next(filter(None, tries), None)):
            return "solver"
        self._add(first)
        self._elastic = (first.moved - states[0].moved)[:, :3] / first.factor
        while len(states) <= self.keys.steps:
            if not (state := next(filter(None, self._attempts()), None)):
                return "solver"
            self._add(state)
            if ending := self._ending():
                return ending
        return "steps"

    def _ending(self) -> str | None:
        (rsr, step), moved = self.peak, self.displacements
        if self.strains[-1] > self.keys.strain_limit and moved[-1] >= self.keys.beyond * moved[step]:
            return "beyond"
        if self.states[-1].factor < FALLEN * rsr and not self._unloading():
            return "fallen"
        furthest = np.linalg.norm(self.states[-1].moved[:, :3], axis=1).max()
        return "drift" if furthest > DRIFT * self.pushed.size else None

    def _unloading(self) -> bool:
        """Whether the last step only took load off, and so left the path."""
        before, last = self.states[-2:]
        return (
            last.factor < before.factor
            and (last.strain - before.strain).max() < 0.02 * (before.strain - last.strain).max()
        )

    def _attempts(self) -> Iterator[State | None]:
        """Ever more careful tries at the next step."""
        pushed, (before, last) = self.pushed, self.states[-2:]
        moved, growth = (last.moved - before.moved)[:, :3], self._growth()
        if self._unloading():
            moved, growth = -moved, 1.0
        controls = self._controls(moved, last.factor - before.factor)
        # Newton's method can circle between the loading and unloading of hinges, where a damped one gets through.
        tries = [(cut, controls[0], each) for cut, each in ((1, "Newton"), (0.5, "damped"), (0.2, "Krylov"))]
        tries += product((0.5, 0.05), controls[::-1], ["heavy"])
        tries += product((0.1, 0), controls, ["Newton", "Krylov"])
        for cut, control, algorithm in tries:
            step = float(
                np.sign(moved[control]) * max(cut * growth * abs(moved[control]), SMALLEST * pushed.size)
            )
            yield pushed.opensees.advance(
                step, control, max(2e-3 * abs(step), SMALLEST * pushed.size), algorithm
            )

    def _controls(self, moved: Array, added: float) -> list[tuple[int, int]]:
        """Freedoms to drive, the likeliest first."""
        ahead = moved - added * self._elastic
        before, last = self.states[-2:]
        scores = [moved * (ahead + 1e-3 * moved)]
        for straining in np.argsort((before.strain - last.strain).min(axis=1))[:6]:
            near = np.isin(np.arange(len(moved)), self.pushed.fibres.elements[straining])
            scores.append(np.abs(moved * ahead) * near[:, None])
        scores.append(np.abs(moved))
        best = (divmod(int(score.argmax()), 3) for score in scores if score.max() > 0)
        *local, overall = best
        return list(dict.fromkeys([*list(dict.fromkeys(local))[:2], overall]))

    def _growth(self) -> float:
        """The next step over the last: small enough in load, strain and nearness to buckling to miss no peak."""
        pushed, (before, last) = self.pushed, self.states[-2:]
        strain = pushed.strain(last)
        allowed = np.maximum(0.5 * pushed.yield_strain, 0.4 * strain)
        thrust = pushed.compression(last)
        added = thrust - pushed.compression(before)
        used = (
            (added / np.maximum(0.02 * pushed.squash, 0.3 * (pushed.squash - thrust.clip(0)))).max(),
            abs(last.factor - before.factor) / (0.2 * max(pushed.scale, 0.5 * last.factor)),
            (np.abs(strain - pushed.strain(before)) / allowed).max(),
            (added / pushed.euler).max() / 0.06,
            np.abs(last.moved - before.moved)[:, :3].max() / (0.005 * pushed.size),
            0.2
            if len(self.states) == 2
            else 0.5
            if last.iterations <= 6
            else 0.8
            if last.iterations <= 15
            else 1.0,
        )
        return float(1 / max(used))
