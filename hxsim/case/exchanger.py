"""[exchanger] and [[downstream]]: how the tubes are laid out, and the sections in series that they make."""

import math
from collections.abc import Iterator, Mapping
from copy import copy
from functools import lru_cache
from itertools import accumulate
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Self

from pydantic import Field, create_model

from hxsim.case import keys, misnomers
from hxsim.case.key_group import KeyGroup
from hxsim.case.tube import Tube
from hxsim.errors import InputError
from hxsim.geometry.passages import Passages, make_passages, tightest_shell
from hxsim.geometry.trade_sizes import TRADE_SIZE, TRADE_SIZES
from hxsim.reading.units import millimetres
from hxsim.reading.values import PRESSURE, Choice, Count, Quantity

MOST_DOWNSTREAM = 20
STRAIGHT = "straight"

_ARRANGEMENT = Choice(
    "counterflow",
    "parallel",
    also=dict.fromkeys(("counter", "countercurrent"), "counterflow")
    | dict.fromkeys(("parallel flow", "cocurrent"), "parallel"),
)
_SIDE = Choice(
    "tube", "shell", also={"tubes": "tube", "inside": "tube", "annulus": "shell", "outside": "shell"}
)
NOT_HANDED_ON = ("length", "bends")


class _CoilDiameter(Quantity):
    """A length, or a word for no coil. A later section keeps the word, to end the coil of the one before."""

    def read(self, value: Any) -> Any:
        is_word = isinstance(value, str) and value.strip().lower() in (STRAIGHT, "none")
        return STRAIGHT if is_word else super().read(value)

    def json_schema(self) -> dict[str, Any]:
        return {"anyOf": [super().json_schema(), {"const": STRAIGHT}]}


class _ExchangerKeys(KeyGroup):
    """What [exchanger] shares with a downstream section's: a trade size stands for the shell's bore."""

    prefix = "exchanger."
    alternatives = (("shell_diameter", "shell_preset"),)
    misnomers = misnomers.EXCHANGER

    def model_post_init(self, context: object) -> None:
        if preset := self.__dict__["shell_preset"]:
            super().model_post_init(context)
            self.__dict__["shell_diameter"] = TRADE_SIZES[preset].bore

    def recorded(self) -> dict[str, object]:
        given = self.given()
        if "shell_preset" in given:
            del given["shell_diameter"]
        return given

    def kept_under(self, changes: Mapping[str, object]) -> dict[str, object]:
        if changes.get("shell_preset", "") is None:  # only the name goes
            return self.given()
        return super().kept_under(changes)


class Exchanger(_ExchangerKeys):
    """The circuits, each a shell with its tubes."""

    length: Annotated[float, Quantity("length", 1e-6, 1e4)] = Field(
        description="Length of one circuit, bends included."
    )
    shell_diameter: Annotated[float | None, Quantity("length", 1e-4, 0.5)] = Field(
        default=None, description="Bore of the shell. Needed with [water], or with the refrigerant in it."
    )
    shell_preset: Annotated[str | None, TRADE_SIZE] = Field(
        default=None, description="A trade size of copper tube as the shell. It gives the bore and the wall."
    )
    arrangement: Annotated[str, _ARRANGEMENT] = Field(
        default="counterflow", description="Direction of the water against the refrigerant's."
    )
    circuits: Annotated[int, Count(1, 10_000)] = Field(default=1, description="Equal shells in parallel.")
    tubes_per_shell: Annotated[int, Count(1, 200)] = Field(default=1, description="Tubes in each shell.")
    refrigerant_side: Annotated[str, _SIDE] = Field(
        default="tube", description="Where the refrigerant flows. The water takes the other side."
    )
    coil_diameter: Annotated[float | None, _CoilDiameter("length", 1e-3, 100)] = Field(
        default=None, description='Diameter of the helix\'s centre line, or "straight", which is the default.'
    )
    inclination: Annotated[float, Quantity("angle", -math.pi / 2, math.pi / 2)] = Field(
        default=0.0,
        description="Of the tube to the horizontal, in a coil too; positive where the refrigerant rises.",
    )
    bends: Annotated[int, Count(0, 10_000)] = Field(default=0, description="Return bends in one circuit.")
    bend_radius: Annotated[float | None, Quantity("length", 1e-4, 10)] = Field(
        default=None, description="Radius of a bend's centre line. Needed with bends."
    )
    header_diameter: Annotated[float | None, Quantity("length", 1e-4, 1)] = Field(
        default=None, description="Bore of the refrigerant headers. Without it there are no header losses."
    )
    header_length: Annotated[float | None, Quantity("length", 0, 100)] = Field(
        default=None, description="Length of each of the two headers. Without it they hold no charge."
    )
    design_pressure: Annotated[float | None, PRESSURE] = Field(
        default=None,
        description="The refrigerant's, for the check of strength. Without it, its inlet pressure.",
    )

    @property
    def header_area(self) -> float:
        return math.pi / 4 * (self.header_diameter or 0.0) ** 2

    def model_post_init(self, context: object) -> None:
        super().model_post_init(context)
        if self.__dict__["coil_diameter"] == STRAIGHT:
            self.__dict__["coil_diameter"] = None
        if self.header_length is not None and self.header_diameter is None:
            raise InputError("exchanger.header_diameter is missing: exchanger.header_length needs it.")
        self.check_numbers()

    def takes_as_is(self, name: str) -> bool:
        return name != "shell_diameter" or self.shell_preset is None

    def check_numbers(self, before: Self | None = None) -> None:
        if not self.bends:
            return
        if self.bend_radius is None:
            raise InputError("exchanger.bend_radius is missing: exchanger.bends needs it.")
        if (bent := self.bends * math.pi * self.bend_radius) > self.length:
            raise InputError(
                f"exchanger.bends: {self.bends} bends of this exchanger.bend_radius take {bent:.4g} m, more "
                f"than exchanger.length ({self.length:.4g} m)."
            )


def _optional_fields() -> Iterator[tuple[str, Any]]:
    for name, field in Exchanger.model_fields.items():
        field = copy(field)
        if name != "length":
            field.default = None
        yield name, (Annotated[object, *field.metadata], Field(field.default, description=field.description))


if TYPE_CHECKING:
    ExchangerChanges = _ExchangerKeys
else:
    ExchangerChanges = create_model(
        "ExchangerChanges",
        __base__=_ExchangerKeys,
        __doc__="The keys of [exchanger]. One left out is that of the section before, but for length and bends.",
        __module__=__name__,
        **dict(_optional_fields()),
    )


class Downstream(KeyGroup):
    """A further section, through which both streams pass. Without a tube, it has that of the section before."""

    tube: Tube | None = None
    exchanger: ExchangerChanges


class Section(NamedTuple):
    """A length of one kind of hardware, with every key filled in."""

    tube: Tube
    exchanger: Exchanger

    def passages(self, has_water: bool) -> Passages:
        given = self.exchanger
        return _passages(
            self.tube,
            given.shell_diameter if has_water or given.refrigerant_side == "shell" else None,
            given.tubes_per_shell,
            given.circuits,
            given.refrigerant_side == "tube",
            has_water,
            given.inclination,
            given.coil_diameter or 0.0,
        )

    def followed_by(self, downstream: Downstream) -> "Section":
        changes = downstream.exchanger.recorded()
        if changes.get("arrangement", self.exchanger.arrangement) != self.exchanger.arrangement:
            raise InputError(
                "exchanger.arrangement differs from the first section's, but the water passes through all in turn."
            )
        kept = {
            key: value
            for key, value in self.exchanger.kept_under(changes).items()
            if key not in NOT_HANDED_ON
        }
        return Section(downstream.tube or self.tube, Exchanger.model_construct(None, **kept | changes))

    def check(self, has_water: bool) -> None:
        """Refuse hardware that cannot be built."""
        exchanger, outer = self.exchanger, self.tube.outer_diameter
        widest, name = tightest_shell(outer, exchanger.tubes_per_shell), "tube.outer_diameter"
        if exchanger.tubes_per_shell > 1:
            name = f"the width of a bundle of exchanger.tubes_per_shell = {exchanger.tubes_per_shell} tubes"
        if has_water or exchanger.refrigerant_side == "shell":
            shell, shell_name = exchanger.shell_diameter, "exchanger.shell_diameter"
            if exchanger.shell_preset:
                shell_name = f"exchanger.shell_preset {exchanger.shell_preset}'s bore"
            if shell is None:
                needs = "[water]" if has_water else "exchanger.refrigerant_side"
                raise InputError(
                    f"exchanger.shell_diameter is missing: {needs} needs it, or exchanger.shell_preset."
                )
            if shell <= widest:
                stream = "water" if exchanger.refrigerant_side == "tube" else "refrigerant"
                purpose = f"to leave the {stream} a gap" if widest == outer else "for them to fit"
                raise InputError(
                    f"{shell_name} ({millimetres(shell)}) must be more than "
                    f"{name} ({millimetres(widest)}), {purpose}."
                )
            widest, name = shell, shell_name
            if exchanger.shell_preset:
                widest = TRADE_SIZES[exchanger.shell_preset].outer_diameter
                name = f"the outer diameter of exchanger.shell_preset {exchanger.shell_preset}"
        radius, coil = exchanger.bend_radius, exchanger.coil_diameter
        if exchanger.bends and radius is not None and radius < widest / 2:
            raise InputError(
                f"exchanger.bend_radius ({millimetres(radius)}) is less than half of {name} ({millimetres(widest)})."
            )
        if coil is not None and coil <= widest:
            raise InputError(
                f"exchanger.coil_diameter ({millimetres(coil)}) must be more than {name} ({millimetres(widest)}): "
                "no coil is tighter than its own tube."
            )

    def most_circuits(self) -> float:
        """How many circuits its header can feed: together they may be as wide as it is."""
        if self.exchanger.header_diameter is None:
            return math.inf
        one = self.passages(False).refrigerant.flow_area / self.exchanger.circuits
        return math.floor(self.exchanger.header_area / one + 1e-9)

    def check_header(self, under: str = "") -> None:
        """The losses are those of a contraction into the circuits, and an expansion out of them."""
        header, circuits = self.exchanger.header_diameter, self.exchanger.circuits
        if header is not None and circuits > self.most_circuits():
            passage = self.passages(False).refrigerant
            count = circuits * self.exchanger.tubes_per_shell if passage.in_tubes else circuits
            what = "tube" if passage.in_tubes else "shell's passage"
            needed = math.ceil(math.sqrt(4 * passage.flow_area / math.pi) * 1e5 - 1e-9) / 100
            raise InputError(
                f"{under}exchanger.header_diameter ({millimetres(header)}) is narrower than "
                f"{f'the {what}' if count == 1 else f'the {count} {what}s together'}, which hxsim does not "
                f"model. Give at least {needed:g} mm, or leave it out to have no header losses."
            )


def sections_of(first: Section, downstream: tuple[Downstream, ...]) -> tuple[Section, ...]:
    return tuple(accumulate(downstream, Section.followed_by, initial=first)) if downstream else (first,)


def check_sections(section: Section, further: tuple[Downstream, ...], has_water: bool) -> None:
    if len(further) > MOST_DOWNSTREAM:
        raise InputError(f"downstream: hxsim takes up to {MOST_DOWNSTREAM} further sections.")
    section.check(has_water)
    for index, downstream in enumerate(further):
        with keys.naming(f"downstream.{index}"):
            section = section.followed_by(downstream)
            section.check(has_water)


@lru_cache(maxsize=256)
def _passages(
    tube: Tube,
    shell_diameter: float | None,
    tubes: int,
    shells: int,
    refrigerant_in_tubes: bool,
    has_water: bool,
    inclination: float,
    coil_diameter: float,
) -> Passages:
    shape = tube.geometry(inclination, coil_diameter)
    return make_passages(shape, shell_diameter, tubes, shells, refrigerant_in_tubes, has_water)
