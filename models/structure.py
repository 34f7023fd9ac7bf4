"""A structure as the engineer describes it, before it is meshed."""

from functools import cached_property
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from .files import or_file
from .jacket import Jacket
from .lumped import Lumped
from .notices import InputError
from .parts import Joint, Mass, Member, Section, Support
from .spec import Count, KeyFault, Spec


class Parts(NamedTuple):
    """Everything that the structure is made of, wherever it came from."""

    joints: tuple[Joint, ...]
    members: tuple[Member, ...]
    sections: tuple[Section, ...]
    supports: tuple[Support, ...]
    masses: tuple[Mass, ...]


class Structure(Spec):
    """A frame from tables, from the jacket generator or from both; or a lumped model.

    Beside `lumped`, a frame only gathers the wave load.
    """

    joints: Annotated[tuple[Joint, ...], or_file(Joint)] = ()
    members: Annotated[tuple[Member, ...], or_file(Member)] = ()
    sections: Annotated[tuple[Section, ...], or_file(Section)] = ()
    jacket: Jacket | None = None
    lumped: Lumped | None = None
    supports: tuple[Support, ...] | None = None
    masses: Annotated[tuple[Mass, ...], or_file(Mass)] = ()
    weight: bool = True
    divisions: Annotated[Count, Field(le=1000)] | None = None

    @cached_property
    def parts(self) -> Parts:
        joints, members, supports = self.joints, self.members, self.supports
        if self.jacket:
            generated_joints, generated_members = self.jacket.build()
            joints, members = generated_joints + joints, generated_members + members
            if supports is None:
                supports = tuple(Support.model_validate(foot) for foot in self.jacket.feet)
        return Parts(joints, members, self.sections, supports or (), self.masses)

    @model_validator(mode="after")
    def _something_stands(self) -> Self:
        if not (self.members or self.jacket or self.lumped):
            raise InputError("no members. Give joints, members and sections, or a jacket or lumped table.")
        if self.lumped and self.masses:
            raise KeyFault(
                "masses", "beside a lumped model they would be left out. Add them to its own masses."
            )
        return self
