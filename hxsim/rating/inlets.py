"""The state and flow of each stream at its inlet, from whichever keys the case gives."""

from collections.abc import Callable, Hashable
from operator import itemgetter
from typing import Literal, NamedTuple

from hxsim import properties
from hxsim.case import Case, streams
from hxsim.case.exchanger import Section
from hxsim.errors import InputError, blaming
from hxsim.properties import Refrigerant, Water
from hxsim.rating.memo import Memo
from hxsim.reading.units import bar, celsius

SATURATION_BAND = 0.01  # K: the tables' accuracy, within which a temperature cannot tell liquid from vapour

_SATURATION_KEYS: dict[str, Literal["bubble", "dew", "mean"]] = {
    "dew_temperature": "dew",
    "bubble_temperature": "bubble",
    "saturation_temperature": "mean",
}
_REFERENCES = {
    "IIR": "200 kJ/kg for saturated liquid at 0 degC",
    "ASHRAE": "0 for saturated liquid at -40 degC",
    "NBP": "0 for saturated liquid at 1 atm",
}


class RefrigerantInlet(NamedTuple):
    tables: Refrigerant
    supercritical: bool
    pressure: float
    enthalpy: float
    temperature: float
    mass_flow: float  # of all circuits
    enthalpy_shift: float = (
        0.0  # added to the tables' enthalpies, it gives those on the case's reference state
    )
    notes: tuple[str, ...] = ()


class WaterInlet(NamedTuple):
    tables: Water
    enthalpy: float
    density: float
    viscosity: float
    mass_flow: float  # of all circuits


def _all_but_flow(
    stream: type[streams.Refrigerant | streams.Water],
) -> Callable[[dict[str, object]], Hashable]:
    flows = next(group for group in stream.alternatives if "mass_flow" in group)
    return itemgetter(*(key for key in stream.model_fields if key not in flows))


_refrigerant_key, _water_key = _all_but_flow(streams.Refrigerant), _all_but_flow(streams.Water)
_refrigerant_states: Memo[RefrigerantInlet] = Memo()
_water_states: Memo[tuple[Water, float, float, float]] = Memo()


def refrigerant_inlet(case: Case) -> RefrigerantInlet:
    given = case.refrigerant
    if (mass_flow := given.mass_flow) is None:
        assert given.mass_flux is not None
        first = Section(case.tube, case.exchanger)
        mass_flow = given.mass_flux * first.passages(case.water is not None).refrigerant.flow_area
    key = _refrigerant_key(given.__dict__)
    state = _refrigerant_states.get(key) or _refrigerant_states.keep(key, _refrigerant_state(given))
    tables, supercritical, pressure, enthalpy, temperature, _, shift, notes = state
    return RefrigerantInlet(
        tables, supercritical, pressure, enthalpy, temperature, mass_flow, shift, notes + case.tube.notes
    )


def enthalpy_shift(given: streams.Refrigerant) -> float:
    """What to add to an enthalpy of the tables to have it on the case's reference state."""
    if given.enthalpy_reference not in _REFERENCES:
        return 0.0
    with blaming("refrigerant.enthalpy_reference"):
        tables = properties.refrigerant(given.resolved_fluid, given.properties)
        return -tables.enthalpy_offset(given.enthalpy_reference)


def water_inlet(case: Case) -> WaterInlet | None:
    if (given := case.water) is None:
        return None
    key = _water_key(given.__dict__)
    tables, enthalpy, density, viscosity = _water_states.get(key) or _water_states.keep(
        key, _water_state(given)
    )
    volume_flow = given.volume_flow or 0.0
    if given.velocity is not None:
        passage = Section(case.tube, case.exchanger).passages(True).water
        assert passage is not None
        volume_flow = given.velocity * passage.flow_area
    return WaterInlet(tables, enthalpy, density, viscosity, given.mass_flow or volume_flow * density)


def _refrigerant_state(given: streams.Refrigerant) -> RefrigerantInlet:
    """All but the flow."""
    with blaming(
        "refrigerant.fluid" if given.properties == "coolprop" else "refrigerant.fluid and properties"
    ):
        subcritical = properties.refrigerant(given.resolved_fluid, given.properties)
    pressure, key, shift = given.pressure, given.state_key, enthalpy_shift(given)
    with blaming(f"refrigerant.{given.pressure_key}"):
        if pressure is None:
            pressure = subcritical.pressure_at(
                getattr(given, given.pressure_key), _SATURATION_KEYS[given.pressure_key]
            )
        tables = tables_at(given, subcritical, pressure)
    if given.liquid_temperature is not None:
        enthalpy = _enthalpy_before_valve(given, subcritical, given.liquid_temperature, pressure)
    elif given.enthalpy is not None:
        enthalpy = given.enthalpy - shift
        _check_enthalpy(given, subcritical, tables, pressure, given.enthalpy)
    else:
        with blaming(f"refrigerant.{key}"):
            enthalpy = _enthalpy(tables, pressure, key, getattr(given, key))
    with blaming(f"refrigerant.{key}"):
        temperature = tables.bulk(pressure, enthalpy).temperature
    notes = tables.notes
    if given.enthalpy is not None or given.enthalpy_reference is not None:
        notes = (*notes, _reference_note(given, subcritical))
    return RefrigerantInlet(tables, tables.supercritical, pressure, enthalpy, temperature, 0.0, shift, notes)


def _water_state(given: streams.Water) -> tuple[Water, float, float, float]:
    with blaming("water.pressure"):
        tables = properties.water(given.resolved_fluid, given.pressure)
    if not tables.freezing_temperature <= given.temperature <= tables.boiling_temperature:
        raise InputError(f"water.temperature: {_why_not_liquid(given, tables)}")
    return tables, *tables.state(given.temperature)


def _why_not_liquid(given: streams.Water, tables: Water) -> str:
    typed, top = celsius(given.temperature, 2), celsius(tables.boiling_temperature, 2)
    if given.temperature < tables.freezing_temperature:
        return (
            f"{typed} is below the freezing point of {given.fluid}, {celsius(tables.freezing_temperature, 2)}. "
            'Colder needs more antifreeze: water.fluid names a brine, as in "MPG-30%".'
        )
    boiling = f"{typed} is above {top}, where water boils at a water.pressure of {bar(given.pressure, 3)}."
    if not given.resolved_fluid.solute:
        return boiling
    if tables.boiling_temperature < tables.freezing_temperature + tables.table["temperature_span"] - 1e-6:
        return f"{boiling} hxsim covers a brine only up to there."
    return f"{typed} is above {top}, where hxsim's data for {given.fluid} end."


def tables_at(given: streams.NamedFluid, subcritical: Refrigerant, pressure: float) -> Refrigerant:
    tables, name, critical = subcritical, subcritical.fluid.name, subcritical.critical_pressure
    if pressure >= critical and _covered_above_critical(subcritical):
        tables = properties.refrigerant(subcritical.fluid, given.properties, supercritical=True)
    if not tables.min_pressure <= pressure <= tables.max_pressure:
        beyond = pressure >= critical and not tables.supercritical
        raise InputError(
            f"{bar(pressure)} is outside what hxsim covers for {name} "
            f"{'above' if tables.supercritical else 'below'} its critical pressure ({bar(critical)}): "
            f"{tables.min_pressure / 1e5:.3g} to {tables.max_pressure / 1e5:.4g} bar."
            + (" Only R744 (CO2) is covered above its critical pressure." if beyond else "")
        )
    return tables


def _covered_above_critical(tables: Refrigerant) -> bool:
    return tables.fluid.components == ("R744",)


def _reference_note(given: streams.Refrigerant, subcritical: Refrigerant) -> str:
    name, reference = subcritical.fluid.name, given.enthalpy_reference
    if reference in _REFERENCES:
        return (
            f"The refrigerant's enthalpies are on the {reference} reference state: {_REFERENCES[reference]}."
        )
    source = "CoolProp" if given.properties == "coolprop" else "REFPROP"
    note = f"The refrigerant's enthalpies are on {source}'s reference state"
    if subcritical.is_blend:
        note += f" for {name} as a mixture of its components"
    try:
        offset = subcritical.enthalpy_offset("IIR") / 1e3
    except InputError:
        note += "."
    else:
        note += f", which for {'it' if subcritical.is_blend else name} "
        note += (
            "equals"
            if abs(offset) < 0.05
            else f"lies {abs(offset):.1f} kJ/kg {'above' if offset > 0 else 'below'}"
        )
        note += f" the IIR state ({_REFERENCES['IIR']})."
    return f"{note} For a value from a table, set refrigerant.enthalpy_reference: IIR, ASHRAE or NBP."


def _check_enthalpy(
    given: streams.Refrigerant, subcritical: Refrigerant, tables: Refrigerant, pressure: float, typed: float
) -> None:
    ends = tables.min_temperature, tables.max_temperature
    lowest, highest = (tables.enthalpy_at_temperature(pressure, end) + enthalpy_shift(given) for end in ends)
    if not lowest <= typed <= highest:
        raise InputError(
            f"refrigerant.enthalpy: {typed / 1e3:.6g} kJ/kg is outside what hxsim covers for {tables.fluid.name} at "
            f"{bar(pressure)}: {lowest / 1e3:.1f} to {highest / 1e3:.1f} kJ/kg. "
            + _reference_note(given, subcritical)
        )


def _enthalpy(tables: Refrigerant, pressure: float, key: str, value: float) -> float:
    if tables.supercritical:
        if key != "temperature":
            raise InputError(
                f"there is no saturation above the critical pressure ({bar(tables.critical_pressure)}). "
                "Give temperature or enthalpy."
            )
        return tables.enthalpy_at_temperature(pressure, value)
    if key == "quality":
        return tables.enthalpy_at_quality(pressure, value)
    if key == "superheat":
        return tables.enthalpy_at_superheat(pressure, value)
    if key == "subcooling":
        return tables.enthalpy_at_subcooling(pressure, value)

    bubble, dew, _, _ = tables.saturation(pressure)
    if dew - bubble < SATURATION_BAND and bubble - SATURATION_BAND < value < dew + SATURATION_BAND:
        raise InputError(
            f"{celsius(value, 2)} is the saturation temperature of {tables.fluid.name} at this pressure, "
            "which is ambiguous: it could be liquid, vapour or both. Give quality, superheat or subcooling."
        )
    return tables.enthalpy_at_temperature(pressure, value)


def _enthalpy_before_valve(
    given: streams.Refrigerant, subcritical: Refrigerant, temperature: float, downstream: float
) -> float:
    name, pressure = subcritical.fluid.name, given.liquid_pressure
    if pressure is None:
        advice = "Without refrigerant.liquid_pressure the liquid is taken as saturated."
        if _covered_above_critical(subcritical) and temperature > 273.15:
            advice += " Give it for a gas cooler's outlet."
        with blaming("refrigerant.liquid_temperature", advice):
            pressure = subcritical.pressure_at(temperature, "bubble")
        if pressure < downstream:
            raise InputError(
                f"refrigerant.liquid_temperature: saturated liquid at {celsius(temperature, 2)} is at "
                f"{bar(pressure)}, below the {bar(downstream)} after the valve. If it is subcooled, "
                "give refrigerant.liquid_pressure."
            )
        return subcritical.saturation(pressure).bubble_enthalpy
    with blaming("refrigerant.liquid_pressure"):
        if pressure < downstream:
            raise InputError(
                f"{bar(pressure)} is below the {bar(downstream)} that "
                f"refrigerant.{given.pressure_key} sets after the valve, but a valve only lowers it."
            )
        tables = tables_at(given, subcritical, pressure)
    with blaming("refrigerant.liquid_temperature"):
        if not tables.supercritical:
            bubble, _, bubble_enthalpy, _ = tables.saturation(pressure)
            if abs(temperature - bubble) < SATURATION_BAND:
                return bubble_enthalpy
            if temperature > bubble:
                raise InputError(
                    f"at a refrigerant.liquid_pressure of {bar(pressure)}, {name} is liquid only up to "
                    f"{celsius(bubble, 2)}."
                )
        return tables.enthalpy_at_temperature(pressure, temperature)
