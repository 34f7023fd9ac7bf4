"""A case: the site, the structure, the sea, and what is asked of them."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    ValidationInfo,
    field_validator,
    model_validator,
)

from .loads.current import Current
from .loads.deck.spec import Deck
from .loads.hydrodynamics import Hydrodynamics
from .loads.sea import Sea
from .loads.seas.climate import Climate
from .loads.seas.kinds import ComponentSea, FocusedGroup, RandomSea
from .loads.seas.recorded import RecordedSea
from .loads.waves.regular_spec import RegularWave
from .loads.waves.wave import StillWater
from .loads.wind import Wind
from .models.notices import warn
from .models.parts import ZERO
from .models.piles import Pile
from .models.site import Site
from .models.soil import Layer
from .models.spec import KeyFault, Name, Spec, Vector
from .models.structure import Structure
from .pushover.spec import Pushover
from .settings import Analysis, Output
from .sweep import Sweep

AnyWave = Annotated[
    RegularWave | ComponentSea | RandomSea | FocusedGroup | RecordedSea, Field(discriminator="kind")
]


class JointLoad(Spec):
    """A constant force (N) and moment (N m). Unless environmental, it is part of the still-water state."""

    joint: Name
    force: Vector = ZERO
    moment: Vector = ZERO
    kind: Literal["permanent", "variable", "environmental"] = "permanent"


def _turned(given: Any, turn: float) -> Any:
    """With any spectra or components that have headings of their own."""
    rows = {
        key: tuple(_turned(row, turn) for row in getattr(given, key))
        for key in ("spectrum", "components")
        if hasattr(given, key)
    }
    return given if given.heading is None else given.but(heading=given.heading + turn, **rows)


class Case(Spec):
    """Everything that a run needs. Its keys are the tables of a case file."""

    title: str = ""
    structure: Structure | None = None  # first, as its file may speak for the next four
    site: Site = Field(default_factory=dict, validate_default=True)
    hydrodynamics: Hydrodynamics = Field(default_factory=dict, validate_default=True)
    wave: AnyWave | None = Field(default=None, validate_default=True)
    current: Current | None = Field(default=None, validate_default=True)
    deck: Deck | None = None
    wind: Wind | None = None
    pile: tuple[Pile, ...] = ()
    soil: tuple[Layer, ...] = ()
    load: tuple[JointLoad, ...] = ()
    analysis: Analysis = Analysis()
    output: Output = Output()
    pushover: Pushover = Pushover()
    climate: Climate | None = None
    sweep: Sweep = {}  # noqa: RUF012

    _from_file: dict[str, set[str]] = PrivateAttr(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def _note_what_the_file_gave(cls, given: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        case = handler(given)
        if isinstance(given, dict) and case.structure:
            spelt = {str(name).lower(): table for name, table in given.items()}
            for name in ("site", "hydrodynamics", "wave", "current"):
                if isinstance(own := spelt.get(name) or {}, dict):
                    case._from_file[name] = case.structure.table(name).keys() - {
                        str(key).lower() for key in own
                    }
        return case

    def own_tables(self) -> dict[str, Any]:
        """The keys that were given, without those that the structure's file filled in."""
        tables = self.model_dump(exclude_unset=True)
        for name, keys in self._from_file.items():
            if tables.get(name):
                tables[name] = {key: value for key, value in tables[name].items() if key not in keys}
        return tables

    @field_validator("site", "hydrodynamics", "wave", "current", mode="before")
    @classmethod
    def _over_the_file(cls, given: Any, info: ValidationInfo) -> Any:
        """The case's own keys go over those of the structure's file."""
        if "structure" not in info.data:  # it was refused, and may have held the depth
            return {"depth": 1.0} if info.field_name == "site" and not given else given
        read = info.data["structure"].table(info.field_name) if info.data["structure"] else {}
        if not (read and isinstance(given, dict | None)):
            return given
        own = {str(key).lower(): value for key, value in (given or {}).items()}
        if own.get("kind", read.get("kind")) != read.get("kind") or own.keys() & {"speed", "profile"}:
            read = {key: value for key, value in read.items() if key in ("heading", "blockage", "doppler")}
        return read | own

    @property
    def kind(self) -> str:
        """The analysis to run. With no structure, there are only loads to find."""
        return self.analysis.kind if self.structure or self.analysis.kind == "extremes" else "loads"

    @property
    def response(self) -> str:
        """How the structure answers the load: rigid, quasi-static or dynamic."""
        if self.kind in ("checks", "pushover"):
            return self.analysis.response or "quasi-static"
        if self.kind != "extremes":
            return self.kind if self.kind in ("quasi-static", "dynamic") else "rigid"
        return self.analysis.response or (
            "quasi-static" if self.output.joints or self.output.members else "rigid"
        )

    @property
    def linear(self) -> bool:
        moving = self.response == "dynamic" and self.hydrodynamics.relative_velocity
        return self.response == "rigid" or not (self.analysis.p_delta or moving)

    @model_validator(mode="after")
    def _solvable(self) -> Self:
        analysis = self.analysis
        if analysis.solver == "modal" and not self.linear:
            raise KeyFault(
                "analysis", 'p_delta and relative_velocity are not linear. Use solver = "direct" or "auto".'
            )
        if (self.kind == "fit") != bool(analysis.measured) or (self.kind == "fit" and not self.wave):
            raise KeyFault(
                "analysis", 'kind = "fit" goes with measured, a file of time and fx, and with a [wave].'
            )
        if self.kind in ("checks", "pushover"):
            if self.response == "rigid" or (self.structure and self.structure.lumped):
                raise KeyFault(
                    "analysis", f"{self.kind} needs a frame that deforms: not a lumped or a rigid one."
                )
            if self.kind == "pushover" and self.response == "dynamic" and not self.wave:
                raise KeyFault("analysis", "a dynamic response needs a [wave] to strike the structure.")
        elif analysis.headings:
            raise KeyFault("analysis", "headings is for checks and pushover. For a rose, sweep wave.heading.")
        if self.kind != "extremes":
            if (
                self.climate
                or analysis.records
                or (analysis.response and self.kind not in ("checks", "pushover"))
            ):
                raise KeyFault("analysis", 'records, response and [climate] are for kind = "extremes".')
        elif not isinstance(self.wave, RandomSea):
            raise KeyFault(
                "analysis", 'extremes are those of seeded records. Use a [wave] of kind = "random".'
            )
        elif self.response != "rigid" and not self.structure:
            raise KeyFault("analysis", f"a {self.response} response needs a [structure].")
        elif self.response == "rigid" and (self.output.joints or self.output.members):
            raise KeyFault(
                "output", "a rigid structure has no displacements or member forces. Change the response."
            )
        elif self.climate and (len(self.wave.spectrum) > 1 or not hasattr(self.wave.spectrum[0], "hs")):
            raise KeyFault(
                "climate", "it sets the hs and period of one spectrum. Give the wave just one that has them."
            )
        return self

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.kind != self.analysis.kind and "kind" in self.analysis.model_fields_set:
            raise KeyFault(
                "analysis", f'{self.analysis.kind} needs a [structure]. Add one, or use kind = "loads".'
            )
        if self.analysis.p_delta and self.structure and self.structure.lumped:
            raise KeyFault("analysis", "a lumped model has no weight for p_delta to act on. Remove p_delta.")
        if self.output.parts and (getattr(self.wave, "order", 1) != 2 or self.kind == "modes"):
            raise KeyFault(
                "output", "parts splits a sea of second order. Set wave.order = 2, or remove parts."
            )
        if (self.pile or self.wind) and not (self.structure and not (self.pile and self.structure.lumped)):
            raise KeyFault(
                "pile" if self.pile else "wind", "it needs a [structure], and piles need one with joints."
            )
        if self.soil and not self.pile:
            raise KeyFault("soil", "it holds nothing without a [[pile]]. Add one under each leg.")
        for probe in self.output.probes:
            if probe.z < -self.site.water_depth:
                raise KeyFault(
                    "output", f"probe {probe.name} is below the seabed. Count z up from still water."
                )
        return self

    def as_kind(self, kind: str) -> Self:
        """The same structure and sea, for one plain run of another kind."""
        analysis = self.analysis.but(kind=kind, records=None, response=None, headings=None, measured=None)
        return self.but(analysis=analysis, climate=None, sweep={})

    def at_heading(self, heading: float) -> Self:
        """With the wave on this heading (degrees). Current and wind keep their angles to it."""
        turned = {name: each for name in ("wave", "current", "wind") if (each := getattr(self, name))}
        turn = heading - self.heading
        if turn % 360 and any(load.kind == "environmental" for load in self.load):
            warn(
                "loads-not-turned",
                "Environmental joint loads keep their direction at every heading of the wave.",
            )
        return self.but(**{name: _turned(each, turn) for name, each in turned.items()})

    @property
    def heading(self) -> float:
        return next((each.heading for each in (self.wave, self.current, self.wind) if each), 0.0)

    @property
    def headings(self) -> list[float]:
        """Those that are checked or pushed."""
        return list(dict.fromkeys(self.analysis.headings or [self.heading]))

    def sea(self) -> Sea:
        depth = self.site.water_depth
        if self.current:
            self.current.warn_of_range(depth)
        window = self.analysis.start, self.analysis.duration
        wave = self.wave.build(self.site, self.current, window) if self.wave else StillWater(depth)
        return Sea(self.site, wave, self.current, self.hydrodynamics)
