"""Water and brines at one pressure."""

from collections.abc import Callable
from functools import cache, lru_cache
from math import log

import numpy as np

from hxsim.errors import InputError
from hxsim.native.compiler import entry_point
from hxsim.native.records import Phase
from hxsim.properties.cache import Tables, grid_of
from hxsim.properties.interpolation import spline_weights
from hxsim.properties.names import WaterFluid
from hxsim.properties.queries import WATER_DENSITY, WATER_ENTHALPY, WATER_TEMPERATURE, water_query
from hxsim.properties.records import WaterTable
from hxsim.properties.refrigerants import check_temperature
from hxsim.properties.tables import water_tables
from hxsim.reading.units import bar


@cache
def _query() -> Callable[[WaterTable, int, float, Phase], float]:
    return entry_point(water_query, WaterTable, int, float, Phase)


class Water:
    """Properties in SI. Keep this alive for as long as its `table` is in use."""

    def __init__(self, fluid: WaterFluid, pressure: float, tables: Tables) -> None:
        lowest, highest = tables.facts["min_pressure"], tables.facts["max_pressure"]
        if not lowest <= pressure <= highest:
            raise InputError(
                f"{bar(pressure, 5)} is outside the tables of {fluid.name}: "
                f"{lowest / 1e5:g} to {highest / 1e5:g} bar."
            )
        self.fluid, self.pressure = fluid, pressure
        cells = len(tables.arrays["edges"]) - 3
        position = cells * log(pressure / lowest) / log(highest / lowest)
        row = min(int(position), cells - 1)
        weights = spline_weights(position - row)
        boiling, first, last = np.dot(weights, tables.arrays["edges"][row : row + 4]).tolist()
        self._row = np.einsum("r,br...->b...", weights, tables.arrays["liquid"][:, row : row + 4], order="C")
        top = tables.facts["model_top"] or boiling
        self.freezing_temperature: float = tables.facts["freezing_temperature"]
        self.boiling_temperature: float = min(boiling, top)
        self.table = WaterTable.new(
            freezing_temperature=self.freezing_temperature,
            boiling_temperature=self.boiling_temperature,
            min_enthalpy=first,
            temperature_span=top - self.freezing_temperature,
            enthalpy_span=last - first,
            grid=grid_of(self._row[:, None]),
        )
        self.min_enthalpy: float = first
        self.max_enthalpy = self.table.max_enthalpy = self.enthalpy(self.boiling_temperature)

    def enthalpy(self, temperature: float) -> float:
        self._check(temperature)
        return self._ask(WATER_ENTHALPY, temperature)

    def temperature(self, enthalpy: float) -> float:
        temperature = self._ask(WATER_TEMPERATURE, enthalpy)
        self._check(temperature)
        return temperature

    def density(self, temperature: float) -> float:
        self._check(temperature)
        return self._ask(WATER_DENSITY, temperature)

    def state(self, temperature: float) -> tuple[float, float, float]:
        """Enthalpy, density and viscosity."""
        self._check(temperature)
        enthalpy = _query()(self.table, WATER_ENTHALPY, float(temperature), phase := Phase.new())
        return enthalpy, float(phase["density"]), float(phase["viscosity"])

    def _ask(self, question: int, given: float) -> float:
        return _query()(self.table, question, float(given), Phase.new())

    def _check(self, temperature: float) -> None:
        if not self.freezing_temperature <= temperature <= self.boiling_temperature:
            what = f"the liquid range of {self.fluid.name} at {bar(self.pressure)}, as far as hxsim covers it"
            check_temperature(what, temperature, self.freezing_temperature, self.boiling_temperature)


_tables = lru_cache(maxsize=16)(water_tables)


@lru_cache(maxsize=64)
def water(fluid: WaterFluid, pressure: float) -> Water:
    """Water or a brine at this pressure. The first use of a fluid builds its table, for all pressures."""
    return Water(fluid, pressure, _tables(fluid))
