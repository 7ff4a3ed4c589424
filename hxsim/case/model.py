"""The case: an immutable, validated description of one exchanger at one operating point."""

from collections.abc import Mapping
from typing import Annotated, Self, TypeVar

from pydantic import Field

from hxsim.case import editing, misnomers
from hxsim.case.exchanger import Downstream, Exchanger, Section, check_sections, sections_of
from hxsim.case.key_group import KeyGroup
from hxsim.case.settings import Closures, Solver
from hxsim.case.streams import Refrigerant, Wall, Water
from hxsim.case.tube import Tube
from hxsim.errors import InputError
from hxsim.reading.values import Count, Text

FORMAT_VERSION = 1
_AnyGroup = TypeVar("_AnyGroup", bound=KeyGroup)


class Case(editing.Document):
    """One exchanger at one operating point, in SI (kelvin, radians). Make one with `load_case`."""

    misnomers = misnomers.CASE

    format_version: Annotated[int, Count(1, FORMAT_VERSION)] = Field(
        default=FORMAT_VERSION, description="Version of the case format."
    )
    title: Annotated[str | None, Text(2000)] = Field(
        default=None, description="Free text, shown with the results."
    )
    tube: Tube
    exchanger: Exchanger
    downstream: tuple[Downstream, ...] = ()
    refrigerant: Refrigerant
    water: Water | None = None
    wall: Wall | None = None
    closures: Closures = Field(default_factory=Closures)
    solver: Solver = Field(default_factory=Solver)

    def model_post_init(self, context: object) -> None:
        if self.water is None and self.wall is None:
            raise InputError("The section [water] is missing: give it, or [wall].")
        if self.water is not None and self.wall is not None:
            raise InputError("[water] and [wall] conflict: give only one of them.")
        self.check_numbers()

    def takes_as_is(self, name: str) -> bool:
        return True

    def check_numbers(self, before: Self | None = None) -> None:
        if before is None or self.exchanger is not before.exchanger or self.tube is not before.tube:
            check_sections(Section(self.tube, self.exchanger), self.downstream, self.water is not None)

    @property
    def sections(self) -> tuple[Section, ...]:
        """In the refrigerant's order, each with what it takes over from the one before."""
        return sections_of(Section(self.tube, self.exchanger), self.downstream)

    def displaced_by(self, changes: Mapping[str, object]) -> list[str]:
        rivals = ("water", "wall"), ("wall", "water")
        return [rival for key, rival in rivals if editing.sets(changes.get(key))]

    def check_closures(self, before: Self | None = None) -> None:
        self.closures.check_names(before.closures if before else None)


def build(model: type[_AnyGroup], values: Mapping[str, object], under: str = "") -> _AnyGroup:
    """A case, or the part of one that stands under a dotted key."""
    return editing.build(Case, model, values, under)
