"""The sections that say what enters: [refrigerant], and [water] or [wall]."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Self

from pydantic import Field

from hxsim.case import misnomers
from hxsim.case.key_group import KeyGroup
from hxsim.errors import InputError, blaming
from hxsim.properties.names import Fluid, WaterFluid, resolve_refrigerant, resolve_water
from hxsim.reading.values import (
    PRESSURE,
    SHARE,
    TEMPERATURE,
    Choice,
    NameOrFractions,
    Numbers,
    Quantity,
    Text,
)

_MASS_FLOW = Quantity("mass_flow", 1e-9, 1e4)
FOULING = Quantity("fouling", 0, 1)
_REFERENCE = Choice("IIR", "ASHRAE", "NBP", "CoolProp", also={"default": "CoolProp", "DEF": "CoolProp"})
_Temperature = Annotated[float | None, TEMPERATURE]
_Difference = Annotated[float | None, Quantity("temperature_difference", 0, 300)]


class NamedFluid(KeyGroup):
    """The keys that say which refrigerant it is."""

    fluid: Annotated[str | Numbers, NameOrFractions()] = Field(
        description="A refrigerant's name, or a table of components and their fractions."
    )
    basis: Annotated[str | None, Choice("mass", "mole", also={"molar": "mole", "weight": "mass"})] = Field(
        default=None, description="What the fractions of a custom blend count."
    )
    enthalpy_reference: Annotated[str | None, _REFERENCE] = Field(
        default=None,
        description="Reference state of the refrigerant's enthalpies, given and reported. Without it, CoolProp's.",
    )
    properties: Annotated[str, Choice("coolprop", "refprop")] = Field(
        default="coolprop", description="The source of the property tables."
    )

    @property
    def resolved_fluid(self) -> Fluid:
        return _refrigerant(self.fluid, self.basis)

    def model_post_init(self, context: object) -> None:
        super().model_post_init(context)
        try:
            _refrigerant(self.fluid, self.basis)
        except InputError as error:
            raise InputError(f"{self.prefix}fluid: {error}") from None
        if isinstance(self.fluid, str):
            self.__dict__["fluid"] = _canonical(self.fluid)
        else:
            self.__dict__["fluid"] = Numbers({_canonical(name): self.fluid[name] for name in self.fluid})

    def displaced_by(self, changes: Mapping[str, object]) -> list[str]:
        return super().displaced_by(changes) + ["basis"] * isinstance(changes.get("fluid"), str)


class Refrigerant(NamedFluid):
    """The refrigerant at its inlet."""

    prefix = "refrigerant."
    misnomers = misnomers.REFRIGERANT
    alternatives = (
        ("mass_flow", "mass_flux"),
        ("pressure", "dew_temperature", "bubble_temperature", "saturation_temperature"),
        ("temperature", "quality", "enthalpy", "superheat", "subcooling", "liquid_temperature"),
    )

    mass_flow: Annotated[float | None, _MASS_FLOW] = Field(
        default=None, description="Mass flow of all circuits."
    )
    mass_flux: Annotated[float | None, Quantity("mass_flux", 0.01, 1e5)] = Field(
        default=None, description="Mass flux on the actual flow area of the first section."
    )
    pressure: Annotated[float | None, PRESSURE] = Field(
        default=None, description="Inlet pressure; absolute unless the unit says gauge."
    )
    dew_temperature: _Temperature = Field(default=None, description="Dew point at the inlet pressure.")
    bubble_temperature: _Temperature = Field(default=None, description="Bubble point at the inlet pressure.")
    saturation_temperature: _Temperature = Field(
        default=None, description="Mean of the dew and bubble points at the inlet pressure."
    )
    temperature: _Temperature = Field(default=None, description="Inlet temperature.")
    quality: Annotated[float | None, SHARE] = Field(
        default=None, description="Inlet vapour fraction, by mass."
    )
    enthalpy: Annotated[float | None, Quantity("enthalpy", -1e7, 1e7)] = Field(
        default=None, description="Inlet specific enthalpy, on enthalpy_reference."
    )
    superheat: _Difference = Field(default=None, description="Inlet temperature above the dew point.")
    subcooling: _Difference = Field(default=None, description="Inlet temperature below the bubble point.")
    liquid_temperature: _Temperature = Field(
        default=None, description="Temperature of the liquid before the expansion valve."
    )
    liquid_pressure: Annotated[float | None, PRESSURE] = Field(
        default=None, description="Pressure before the expansion valve. Without it the liquid is saturated."
    )
    fouling: Annotated[float, FOULING] = Field(
        default=0.0, description="Fouling resistance, on the face that it wets."
    )

    @property
    def pressure_key(self) -> str:
        """The key that sets the inlet's pressure."""
        return next(key for key in self.alternatives[1] if getattr(self, key) is not None)

    @property
    def state_key(self) -> str:
        """The key that sets the inlet's state at that pressure."""
        return next(key for key in self.alternatives[2] if getattr(self, key) is not None)

    def model_post_init(self, context: object) -> None:
        super().model_post_init(context)
        self.check_numbers()

    def takes_as_is(self, name: str) -> bool:
        return True

    def check_numbers(self, before: Self | None = None) -> None:
        if self.liquid_pressure is None:
            return
        if self.liquid_temperature is None:
            raise InputError("refrigerant.liquid_pressure goes only with refrigerant.liquid_temperature.")
        if self.pressure is not None and self.liquid_pressure < self.pressure:
            raise InputError(
                "refrigerant.liquid_pressure is below refrigerant.pressure, but a valve only lowers it."
            )

    def displaced_by(self, changes: Mapping[str, object]) -> list[str]:
        displaced = super().displaced_by(changes)
        if "liquid_temperature" in displaced:
            displaced.append("liquid_pressure")
        return displaced


class Water(KeyGroup):
    """The water or brine at its inlet."""

    prefix = "water."
    misnomers = misnomers.WATER
    alternatives = (("mass_flow", "volume_flow", "velocity"),)

    fluid: Annotated[str, Text()] = Field(
        default="water",
        description='Water, "seawater", or a brine such as "MPG-30%" (by mass) or "MEG-25% by volume".',
    )
    mass_flow: Annotated[float | None, _MASS_FLOW] = Field(
        default=None, description="Mass flow of all circuits."
    )
    volume_flow: Annotated[float | None, Quantity("volume_flow", 1e-12, 10)] = Field(
        default=None, description="Volume flow of all circuits, at the inlet."
    )
    velocity: Annotated[float | None, Quantity("velocity", 1e-6, 100)] = Field(
        default=None, description="Mean velocity in the first section, at the inlet's density."
    )
    temperature: Annotated[float, TEMPERATURE] = Field(description="Inlet temperature.")
    pressure: Annotated[float, PRESSURE] = Field(
        default=3e5, description="Inlet pressure; absolute unless the unit says gauge."
    )
    fouling: Annotated[float, FOULING] = Field(
        default=0.0, description="Fouling resistance, on the face that it wets."
    )

    @property
    def resolved_fluid(self) -> WaterFluid:
        return _water(self.fluid)

    def model_post_init(self, context: object) -> None:
        super().model_post_init(context)
        self.__dict__["fluid"] = self.resolved_fluid.name

    def takes_as_is(self, name: str) -> bool:
        return True


class Wall(KeyGroup):
    """A heated or cooled wall, in place of the water."""

    prefix = "wall."
    misnomers = misnomers.WALL
    alternatives = (("heat_flux", "temperature"),)

    heat_flux: Annotated[float | None, Quantity("heat_flux", -1e7, 1e7)] = Field(
        default=None,
        description="Uniform flux on the refrigerant's face: positive heats the refrigerant, 0 is adiabatic.",
    )
    temperature: _Temperature = Field(
        default=None, description="Uniform temperature of the wall's face away from the refrigerant."
    )

    def takes_as_is(self, name: str) -> bool:
        return True


@lru_cache(maxsize=1024)
def _refrigerant(fluid: str | Numbers, basis: str | None) -> Fluid:
    return resolve_refrigerant(fluid, basis)


def _canonical(name: str) -> str:
    """A name whose reading was a choice (R1234ze) stays as typed, so that results can state the choice."""
    fluid = _refrigerant(name, None)
    return name if fluid.notes else fluid.name


@lru_cache(maxsize=256)
def _water(fluid: str) -> WaterFluid:
    with blaming("water.fluid"):
        return resolve_water(fluid)
