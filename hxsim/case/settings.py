"""The keys that choose the model: [closures] and [solver]."""

from typing import Annotated, Self

from pydantic import Field

from hxsim.case.key_group import KeyGroup
from hxsim.errors import InputError
from hxsim.reading.numerals import quoted
from hxsim.reading.suggestions import suggest
from hxsim.reading.values import (
    ClosureName,
    ClosureOrCoefficient,
    Count,
    Flag,
    NamedNumbers,
    Numbers,
    Quantity,
)

_Coefficient = Annotated[str | float | None, ClosureOrCoefficient()]
_Name = Annotated[str | None, ClosureName()]
_Multiplier = Annotated[float, Quantity("dimensionless", 1e-6, 1e6)]
CAN_BE_NONE = ("friction", "glide", "dry_out")


class Multipliers(KeyGroup):
    """Factors on what the closures give."""

    condensation: _Multiplier = Field(default=1.0, description="On the condensation coefficient.")
    boiling: _Multiplier = Field(default=1.0, description="On the boiling coefficient.")
    single_phase: _Multiplier = Field(
        default=1.0, description="On the liquid's and the vapour's coefficient."
    )
    supercritical: _Multiplier = Field(default=1.0, description="On the supercritical coefficient.")
    water_side: _Multiplier = Field(default=1.0, description="On the water's coefficient.")
    friction: _Multiplier = Field(default=1.0, description="On the two-phase frictional gradient.")
    single_phase_friction: _Multiplier = Field(
        default=1.0, description="On the single-phase frictional gradient."
    )
    water_friction: _Multiplier = Field(default=1.0, description="On the water's frictional gradient.")
    void_fraction: _Multiplier = Field(default=1.0, description="On the void-fraction closure.")

    def takes_as_is(self, name: str) -> bool:
        return True


class Closures(KeyGroup):
    """The correlations. A key left out takes the default for the kind of tube."""

    condensation: _Coefficient = Field(
        default=None, description="A closure, or a coefficient on the face that the refrigerant wets."
    )
    boiling: _Coefficient = Field(
        default=None, description="A closure, or a coefficient on the face that the refrigerant wets."
    )
    single_phase: _Coefficient = Field(
        default=None, description="A closure, or a coefficient on the face that the refrigerant wets."
    )
    supercritical: _Coefficient = Field(
        default=None, description="A closure, or a coefficient on the face that the refrigerant wets."
    )
    water_side: _Coefficient = Field(
        default=None, description="A closure, or a coefficient on the face that the water wets."
    )
    friction: _Name = Field(
        default=None, description='Two-phase friction; "none" keeps both streams at their inlet pressure.'
    )
    single_phase_friction: _Name = Field(default=None, description="Friction of the liquid or the vapour.")
    water_friction: _Name = Field(default=None, description="Friction of the water.")
    void_fraction: _Name = Field(default=None, description="Void fraction, which sets the charge.")
    glide: _Name = Field(default=None, description='Mass-transfer penalty of a blend; "none" drops it.')
    dry_out: _Name = Field(default=None, description='Quality at which the wall dries; "none" keeps it wet.')
    flow_pattern: _Name = Field(default=None, description="Flow-pattern map.")
    wet_wall: Annotated[bool, Flag()] = Field(
        default=True, description="Let superheated vapour condense on a wall below its dew point."
    )
    end_blending: Annotated[bool, Flag()] = Field(
        default=True, description="Blend two-phase closures into the single-phase ones near quality 0 and 1."
    )
    multipliers: Multipliers = Field(default_factory=Multipliers)
    parameters: Annotated[Numbers, NamedNumbers()] = Field(
        default_factory=Numbers, description="Constants that some closures take, such as fluid_factor."
    )

    def takes_as_is(self, name: str) -> bool:
        return True

    def check_names(self, before: Self | None = None) -> None:
        """Refuse a closure or a parameter which nobody has registered, unless it was there before."""
        for key, value in () if self is before else self.__dict__.items():
            if before is not None and value is before.__dict__[key]:
                continue
            if isinstance(value, str) and not (value == "none" and key in CAN_BE_NONE):
                from hxsim.closures.registry import find

                find(key, value)
            elif key == "parameters" and value:
                from hxsim.closures.registry import registered

                known = sorted({closure.parameter for closure in registered()} - {""})
                for name in sorted(set(value) - set(known)):
                    raise InputError(
                        f"closures.parameters: no closure takes {quoted(name)}. {suggest(name, known)}"
                    )


class Solver(KeyGroup):
    """The numerical resolution."""

    segments: Annotated[int, Count(2, 100_000)] = Field(
        default=50, description="Segments along one circuit, through all its sections."
    )
