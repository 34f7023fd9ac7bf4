"""From a case to its result: the analyses `loads`, `modes`, `quasi-static` and `dynamic`."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Any

import numpy as np
from threadpoolctl import threadpool_limits

from ..case import Case
from ..loading.source import Columns
from ..loading.total import Loading, Loads
from ..model import Model
from ..models.notices import InputError, Notice, collecting
from ..result import Result
from ..version import VERSION
from . import limits
from .history import RESULTANTS, gathered, on_rigid, peaks, sea_recorder
from .parts import split
from .staging import stage
from .timeline import in_blocks, resolved, times_of, window

if TYPE_CHECKING:
    from ..opensees.process import Remote
    from .elastic import Elastic, State

FORMAT = 1
FRAMES_PER_WAVE = 36


def analyse(case: Case, earlier: Iterable[Notice] = ()) -> Result:
    """`earlier` are the warnings from reading the case."""
    # Blocks of time go to threads of our own, which those of BLAS would only hinder.
    with collecting() as notices, threadpool_limits(1):
        notices += earlier
        study = Study(case)
        if case.kind == "loads":
            study.find_loads()
        else:
            from ..opensees.process import Remote

            with closing(Remote()) as opensees:
                study.solve(opensees)
                study.log = opensees.log()
        scene = stage(study.case, study.model, study.sea.wave, study.frames | {"boxes": study.boxes})
    summary = {"format": FORMAT, "version": VERSION, "title": case.title, "kind": case.kind} | study.summary
    summary["warnings"] = [notice._asdict() for notice in notices]
    return Result.of(study.case, summary, study.history, study.tables, scene, study.log)


class Study:
    """A run under way, and what it has found."""

    def __init__(self, case: Case) -> None:
        self.model = Model(case) if case.structure else None
        if not self.model and (case.load or case.output.joints):
            raise InputError("load and output.joints need a [structure]. Add one, or remove them.")
        self.sea = case.sea()
        self.case = case = case.but(analysis=case.analysis.but(kind=case.kind))
        if case.kind != "modes":
            self.loading = Loading(case, self.sea, self.model, *window(case.analysis, self.sea.wave))
            self.case = case.but(analysis=resolved(case.analysis, self.sea.wave, self.loading.step))
        self.summary: dict[str, Any] = {"structure": self.model.summary()} if self.model else {}
        if case.wave:
            self.summary["wave"] = self.sea.wave.summary()
        self.history: Columns = {}
        self.tables: dict[str, dict[str, Any]] = {}
        self.frames: dict[str, Any] = {}
        self.log, self.boxes = "", np.empty((0, 3, 2))
        limits.warn_of_unused_keys(self.case)

    def find_loads(self) -> None:
        loading = self.loading
        self._record(loading, on_rigid(self.case, loading), "")
        highest = self.history["time"][self.history["eta"].argmax()]
        at = self.summary["peaks"]["base_shear_time"] if loading.sources else highest
        period = np.nan_to_num(self.sea.wave.period, posinf=0)
        shifts = period * (np.arange(FRAMES_PER_WAVE) / FRAMES_PER_WAVE - 0.5) if period else np.zeros(1)
        self.frames = {"times": at + shifts, "peak": len(shifts) // 2}

    def solve(self, opensees: "Remote") -> None:
        from .elastic import Elastic

        assert self.model
        analyses = {"modes": self._modes, "quasi-static": self._quasi_static, "dynamic": self._dynamic}
        analyses[self.case.kind](Elastic(self.model, opensees))

    def _modes(self, elastic: "Elastic") -> None:
        from .modes import natural_modes

        modes = natural_modes(elastic, self.case.analysis.modes)
        limits.warn_of_softening(elastic, modes.shapes[:, 0])
        self.summary["modes"] = modes.summary()
        self.tables["mode_shapes"] = modes.table(elastic.model.frame.joints)
        self.frames = {"modes": True, "times": modes.periods, "displacements": modes.drawn}

    def _quasi_static(self, elastic: "Elastic") -> None:
        loading = self.loading
        self._respond(elastic, loading, self._static_states(elastic, loading))

    def _static_states(self, elastic: "Elastic", loading: Loading) -> Iterator[tuple[Loads, "State"]]:
        width = max(loading.width, elastic.end_forces.shape[0])
        for loads in in_blocks(loading.at, times_of(self.case.analysis), width, "Solving"):
            nodal = loading.on_nodes(loads)
            yield loads, elastic.state(*elastic.solve(nodal), nodal, loading.on_beams(loads))

    def _dynamic(self, elastic: "Elastic") -> None:
        from .direct import Stepper
        from .modes import USUAL_MODES, Rayleigh, natural_modes
        from .response import Response

        analysis, loading = self.case.analysis, self.loading
        assert analysis.step
        static = None  # in a linear structure, the load itself
        if analysis.p_delta:
            columns = Response(elastic, 1).columns
            states = self._static_states(elastic, loading)
            static = peaks(
                gathered(self.case, (columns(s.reactions, s.displacements) for _, s in states)), "base_"
            )
        elif self.case.hydrodynamics.relative_velocity:
            static = peaks(on_rigid(self.case, loading))

        needed = max(analysis.damping.modes or (0,))
        modes = natural_modes(elastic, needed if needed > (analysis.modes or USUAL_MODES) else analysis.modes)
        rayleigh = Rayleigh.fitted(analysis.damping, modes)
        self.summary["modes"] = modes.summary() | {"damping": rayleigh.ratio(modes.frequencies)}
        stepper = Stepper(elastic, loading, modes, rayleigh)
        self._respond(elastic, loading, stepper.run(times_of(analysis), analysis.step))
        self.summary["solver"] = {"name": "direct", "step": stepper.step, "run_in": stepper.run_in}
        static, dynamic = static or peaks(self.history), self.summary["peaks"]
        self.summary["daf"] = {
            name: dynamic[name] / static[name] for name in RESULTANTS if static[name] > 1e-6
        }

    def _respond(self, elastic: "Elastic", loading: Loading, states: Iterable[tuple[Loads, "State"]]) -> None:
        from .response import Response

        assert self.case.analysis.step
        stride = round(np.clip(self.sea.wave.period / FRAMES_PER_WAVE / self.case.analysis.step, 1, 1e9))
        response, record_sea = Response(elastic, stride), sea_recorder(self.sea, self.case.output.probes)
        blocks = (
            record_sea(loads.times) | loads.columns | response.add(loads.times, state)
            for loads, state in states
        )
        self._record(loading, gathered(self.case, blocks), "base_")
        self.tables |= response.tables()
        self.frames = response.frames()
        self.summary["peaks"] |= limits.worst_displacement(elastic, response.distances)
        if members := self.tables.get("member_forces"):
            self.summary["peaks"] |= limits.worst_stress(elastic.model, members["stress_max"])
        limits.warn_of_softening(elastic, self.frames["displacements"][self.frames["peak"]])
        limits.warn_of_load_across(self.model, self.history)

    def _record(self, loading: Loading, history: Columns, peaks_of: str) -> None:
        self.history = history
        self.summary["peaks"] = peaks(history, peaks_of) | {"crest": history["eta"].max()}
        self.summary |= loading.summary(history)
        if loading.members:
            names = [member.id for member in loading.members.morison.strips.tubes.members]
            self.tables["member_flow"] = {"member": names, **loading.members.flow_numbers()}
        if loading.deck:
            assert self.case.analysis.step
            loading.deck.warn_of_step(self.case.analysis.step)
            self.tables |= loading.deck.tables()
            self.boxes = loading.deck.boxes
        elif self.model:
            limits.warn_of_crest(
                self.model, self.sea.wave.crest if self.sea.wave.periodic else history["eta"].max()
            )
        if self.case.output.parts:
            self.history |= split(self.case, self.sea, self.model)
