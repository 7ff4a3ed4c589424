"""A refrigerant's tables, and the questions that Python code asks of them."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache
from math import exp
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hxsim.errors import InputError
from hxsim.native.compiler import entry_point, kernel
from hxsim.properties.cache import Array, Tables, grid_of
from hxsim.properties.names import Fluid, known_fluids
from hxsim.properties.queries import (
    ENTHALPY_AT_ENTROPY,
    ENTHALPY_AT_QUALITY,
    ENTHALPY_AT_TEMPERATURE,
    PRESSURE,
    SATURATION,
    STATE,
    phase_compositions,
    refrigerant_query,
)
from hxsim.properties.records import ENTHALPY_REFERENCES, RefrigerantState, RefrigerantTable
from hxsim.properties.tables import refrigerant_tables
from hxsim.reading.units import bar, celsius

_DEW_WEIGHTS = {"bubble": 0.0, "dew": 1.0, "mean": 0.5}
_ROUND_OFF = 1e-9  # K
_AT_SATURATION = 1e-6  # K
_NO_STATE = np.empty(0, RefrigerantState.dtype())


class Saturation(NamedTuple):
    bubble_temperature: float
    dew_temperature: float
    bubble_enthalpy: float
    dew_enthalpy: float


@cache
def _query() -> Callable[[np.ndarray, int, float, float, np.ndarray], tuple[float, ...]]:
    return entry_point(refrigerant_query, list[RefrigerantTable], int, float, float, list[RefrigerantState])


class Bulk(NamedTuple):
    temperature: float
    quality: float
    density: float  # of two phases, as if they moved together
    entropy: float


class Refrigerant:
    """Properties in SI, with quality by mass. Keep this alive for as long as its `table` is in use."""

    def __init__(self, fluid: Fluid, source_version: str, tables: Tables) -> None:
        self.fluid = fluid
        self.is_blend = len(fluid.components) > 1
        self.source_version = source_version
        self.notes: tuple[str, ...] = (*fluid.notes, *tables.facts["notes"])
        if not source_version.startswith("REFPROP"):
            doubts = known_fluids()["transport_doubts"]
            self.notes += tuple(
                f"For {name}, CoolProp's {doubts[name]}." for name in fluid.components if name in doubts
            )
        self.critical_temperature: float = tables.facts["critical_temperature"]
        # Above this, the tables extrapolate the equation of state.
        self.stated_max_temperature: float = tables.facts["stated_max_temperature"]
        numbers = tables.facts["table"]
        self.min_pressure: float = numbers["min_pressure"]
        self.max_pressure: float = numbers["max_pressure"]
        self.critical_pressure: float = numbers["critical_pressure"]
        self.molar_mass: float = numbers["molar_mass"]
        self.min_temperature: float = numbers["min_temperature"]
        self.max_temperature: float = numbers["max_temperature"]
        self.supercritical = bool(numbers["supercritical"])
        self._tables = tables
        grids = {
            name: grid_of(tables.arrays[name], value) for name, value in tables.facts["clustering"].items()
        }
        self.table = RefrigerantTable.new(**numbers, **grids, edges=tables.arrays["edges"].ctypes.data)
        self._as_array = np.frombuffer(bytearray(self.table.tobytes()), RefrigerantTable.dtype())

    def saturation(self, pressure: float) -> Saturation:
        self._check_dome()
        return Saturation(*self._ask(SATURATION, pressure, 0.0))

    def pressure_at(self, temperature: float, point: Literal["bubble", "dew", "mean"]) -> float:
        """The pressure at which the bubble point, the dew point or their mean has this temperature."""
        self._check_dome()
        weight = _DEW_WEIGHTS[point]
        pressure = exp(_query()(self._as_array, PRESSURE, weight, float(temperature), _NO_STATE)[0])
        if not self.min_pressure * 1.001 < pressure < self.max_pressure / 1.001 or temperature != temperature:
            ends = self.saturation(self.min_pressure), self.saturation(self.max_pressure)
            lowest, highest = (bubble + weight * (dew - bubble) for bubble, dew, _, _ in ends)
            name = "saturation" if point == "mean" or not self.is_blend else point
            what = f"the {name} temperatures in hxsim's tables of {self.fluid.name}"
            check_temperature(
                what, temperature, lowest, highest, self._own_limit(temperature > highest, temperature)
            )
        return min(max(pressure, self.min_pressure), self.max_pressure)

    def enthalpy_at_temperature(self, pressure: float, temperature: float) -> float:
        """At exactly the saturation temperature of a pure fluid, this is the liquid's."""
        if not self.min_temperature <= temperature <= self.max_temperature:
            self._check_temperature(temperature)
        return self._ask(ENTHALPY_AT_TEMPERATURE, pressure, temperature)[0]

    def enthalpy_at_superheat(self, pressure: float, superheat: float) -> float:
        _, dew, _, saturated = self.saturation(pressure)
        return (
            self.enthalpy_at_temperature(pressure, dew + superheat)
            if superheat > _AT_SATURATION
            else saturated
        )

    def enthalpy_at_subcooling(self, pressure: float, subcooling: float) -> float:
        bubble, _, saturated, _ = self.saturation(pressure)
        return (
            self.enthalpy_at_temperature(pressure, bubble - subcooling)
            if subcooling > _AT_SATURATION
            else saturated
        )

    def enthalpy_at_quality(self, pressure: float, quality: float) -> float:
        self._check_dome()
        if not 0 <= quality <= 1:
            raise InputError(f"A quality lies between 0 and 1, not at {quality:g}.")
        return self._ask(ENTHALPY_AT_QUALITY, pressure, quality)[0]

    def state(self, pressure: float, enthalpy: float) -> RefrigerantState:
        """The bubble and dew points count as two-phase."""
        self.bulk(pressure, enthalpy, states := np.zeros(1, RefrigerantState.dtype()))
        return states[0]

    def bulk(self, pressure: float, enthalpy: float, states: np.ndarray = _NO_STATE) -> Bulk:
        """Many times quicker to read than a `state`, with which it fills any `states`."""
        bulk = Bulk(*self._ask(STATE, pressure, enthalpy, states))
        if not self.min_temperature - _ROUND_OFF <= bulk.temperature <= self.max_temperature + _ROUND_OFF:
            ends = self.min_temperature, self.max_temperature
            lowest, highest = (self.enthalpy_at_temperature(pressure, end) / 1e3 for end in ends)
            raise InputError(
                f"{enthalpy / 1e3:.6g} kJ/kg is outside the tables of {self.fluid.name} at "
                f"{bar(pressure)}: {lowest:.1f} to {highest:.1f} kJ/kg."
            )
        return bulk

    def entropy(self, pressure: float, enthalpy: float) -> float:
        return self.bulk(pressure, enthalpy).entropy

    def enthalpy_at_entropy(self, pressure: float, entropy: float) -> float:
        enthalpy, miss, _, _ = self._ask(ENTHALPY_AT_ENTROPY, pressure, entropy)
        if not abs(miss) < 1e-9:
            raise InputError(
                f"{entropy / 1e3:.5g} kJ/kg/K at {bar(pressure)} is outside the tables of {self.fluid.name}: "
                f"{self.min_temperature - 273.15:.2f} to {self.max_temperature - 273.15:.2f} degC."
            )
        return enthalpy

    def enthalpy_offset(self, reference: str) -> float:
        """The tables' enthalpy minus that on "IIR", "ASHRAE" or "NBP"; a blend's is fixed at its bubble point."""
        if (offset := self._tables.facts["enthalpy_offsets"].get(reference)) is not None:
            return offset
        by, value, enthalpy = ENTHALPY_REFERENCES[reference]
        if self.is_blend:
            with suppress(InputError):
                pressure = value if by == "pressure" else self.pressure_at(value, "bubble")
                return self.saturation(pressure).bubble_enthalpy - enthalpy
        where = "1 atm" if by == "pressure" else celsius(value, 0)
        lack = (
            f"hxsim's tables of {self.fluid.name} do not reach"
            if self.is_blend
            else f"{self.fluid.name} does not have"
        )
        raise InputError(
            f"The {reference} reference is the saturated liquid at {where}, a state that {lack}."
        )

    def entropy_offset(self, reference: str) -> float:
        """Likewise. Below the tables' lowest pressure, the same liquid at that one is off by 0.02 J/kg/K at most."""
        by, value, enthalpy = ENTHALPY_REFERENCES[reference]
        if by == "temperature":
            is_below = value <= self.saturation(self.min_pressure).bubble_temperature
            value = self.min_pressure if is_below else self.pressure_at(value, "bubble")
        entropy = self.entropy(value, enthalpy + self.enthalpy_offset(reference))
        return entropy - (1e3 if reference == "IIR" else 0.0)

    def compositions(self, pressures: ArrayLike, enthalpies: ArrayLike) -> tuple[Array, Array]:
        """Mass fractions [state, component] of the liquid and of the vapour; NaN where a phase is absent."""
        pressures, enthalpies = np.array(pressures, float).ravel(), np.array(enthalpies, float).ravel()
        if len(pressures) != len(enthalpies):
            raise InputError(f"There are {len(pressures)} pressures but {len(enthalpies)} enthalpies.")
        fractions = np.empty((len(pressures), len(self.fluid.components), 2))
        fractions[:] = np.array(self.fluid.mass_fractions)[:, None]
        if len(pressures):
            self._check_pressure(pressures.min())
            self._check_pressure(pressures.max())
            if self.supercritical:
                fractions[..., 0] = np.nan
            else:
                fill = kernel(phase_compositions, RefrigerantTable, list[float], list[float], list[float])
                fill(self.table, pressures, enthalpies, fractions.reshape(-1))
        return fractions[..., 0], fractions[..., 1]

    def _ask(
        self, question: int, pressure: float, value: float, states: np.ndarray = _NO_STATE
    ) -> tuple[float, ...]:
        self._check_pressure(pressure)
        return _query()(self._as_array, question, float(pressure), float(value), states)

    def _check_pressure(self, pressure: float) -> None:
        if not self.min_pressure <= pressure <= self.max_pressure:
            raise InputError(
                f"{bar(pressure, 5)} is outside the tables of {self.fluid.name}: "
                f"{self.min_pressure / 1e5:.4g} to {self.max_pressure / 1e5:.4g} bar "
                f"(its critical pressure is {bar(self.critical_pressure)})."
            )

    def _check_temperature(self, temperature: float) -> None:
        what = f"the tables of {self.fluid.name}"
        check_temperature(what, temperature, self.min_temperature, self.max_temperature)

    def _own_limit(self, too_hot: bool, temperature: float) -> str:
        """Whether the fluid itself could be saturated there."""
        name, triple = self.fluid.name, self._tables.facts["triple_temperature"]
        if too_hot:
            critical = f"the critical temperature of {name} is {celsius(self.critical_temperature, 2)}"
            whose = (
                "The limit is hxsim's:"
                if temperature < self.critical_temperature
                else "No tables could go much further:"
            )
            return f" {whose} {critical}."
        if temperature < triple and not self.is_blend:
            return f" {name} freezes at {celsius(triple, 2)}."
        return f" The limit is hxsim's: its tables start at {bar(self.min_pressure, 3)}."

    def _check_dome(self) -> None:
        if self.supercritical:
            raise InputError(
                f"Above its critical pressure, {bar(self.critical_pressure)}, {self.fluid.name} has "
                "no saturation and no quality. Give a temperature or an enthalpy."
            )


def check_temperature(what: str, temperature: float, lowest: float, highest: float, why: str = "") -> None:
    if not lowest - _ROUND_OFF <= temperature <= highest + _ROUND_OFF:
        raise InputError(
            f"{temperature - 273.15:.5g} degC is outside {what}: "
            f"{lowest - 273.15:.2f} to {highest - 273.15:.2f} degC.{why}"
        )


@lru_cache(maxsize=64)  # a sweep over all named fluids must not read each again and again
def refrigerant(fluid: Fluid, source: str = "coolprop", supercritical: bool = False) -> Refrigerant:
    """The tables below the critical pressure or, for CO2, those above it. The first use builds them."""
    return Refrigerant(fluid, *refrigerant_tables(fluid, source, supercritical))
