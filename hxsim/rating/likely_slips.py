"""Inputs that are possible, but more often a slip than a design."""

import math
from collections.abc import Iterator
from functools import lru_cache

from hxsim.case import keys
from hxsim.case.streams import Refrigerant
from hxsim.case.tube import Tube
from hxsim.rating.equipment import Equipment
from hxsim.rating.problem import Setup
from hxsim.reading.units import celsius, millimetres

# hxsim's own bounds of the plausible, set well above the usual design values.
ROUGHEST, ROUGHEST_SHARE = 0.15e-3, 0.02  # m, and of the bore
MOST_FOULING = 2e-3  # m2 K/W
STEEPEST_COIL = math.atan(1 / math.pi)  # where its pitch equals its diameter
_AT = 1e-6  # J/kg from saturation


def no_change_of_phase(setup: Setup, two_phase_length: float) -> list[str]:
    """Where no length of tube would condense or boil it, which is more often a slip than a design."""
    inlet, given, water = setup.refrigerant, setup.case.refrigerant, setup.case.water
    if two_phase_length > 0.0 or inlet.supercritical or water is None:
        return []
    bubble, dew, bubble_enthalpy, dew_enthalpy = inlet.tables.saturation(inlet.pressure)
    dew_point, bubble_point = celsius(dew), celsius(bubble)
    place = "at" if min(abs(inlet.enthalpy - end) for end in (bubble_enthalpy, dew_enthalpy)) < _AT else ""
    advice = f"check {_pressure_key(given)} and water.temperature"
    if setup.heated and inlet.enthalpy >= dew_enthalpy - _AT:
        cause = f"boils: it enters as vapour, {place or 'above'} its dew point of {dew_point}"
        purpose, advice = "superheater", _check_inlet_state(given, "superheat")
    elif setup.heated and bubble > water.temperature:
        cause = f"boils: its bubble point, {bubble_point}, is above the water's temperature"
        purpose = "liquid heater"
    elif not setup.heated and inlet.enthalpy <= bubble_enthalpy + _AT:
        cause = f"condenses: it enters as liquid, {place or 'below'} its bubble point of {bubble_point}"
        purpose, advice = "subcooler", _check_inlet_state(given, "subcooling")
    elif not setup.heated and dew < water.temperature:
        cause = f"condenses: its dew point, {dew_point}, is below the water's temperature"
        purpose = "desuperheater"
    else:
        return []
    return [f"No refrigerant {cause}. That is right for a {purpose}; otherwise {advice}."]


def _pressure_key(given: Refrigerant) -> str:
    gauge = " (absolute unless its unit says gauge)" if given.pressure is not None else ""
    return f"refrigerant.{given.pressure_key}{gauge}"


def _check_inlet_state(given: Refrigerant, usual_outlet: str) -> str:
    key = given.state_key
    if key in ("quality", usual_outlet):
        option = "outlet-quality" if key == "quality" else key
        return f"check refrigerant.{key}, which is the inlet's. For the outlet's, use `hxsim size --{option}`"
    reference = " (and its reference state)" if key == "enthalpy" else ""
    return f"check refrigerant.{key}{reference}, which is the inlet's, and {_pressure_key(given)}"


def unlikely_values(setup: Setup) -> tuple[str, ...]:
    """Values within a key's range that are far from any real exchanger's, with the slip that gives each."""
    return _unlikely_values(setup.equipment, setup.case.exchanger.length, setup.operation["water_fouling"])


@lru_cache(maxsize=256)
def _unlikely_values(equipment: Equipment, first_length: float, water_fouling: float) -> tuple[str, ...]:
    warnings, sections = [], equipment.sections
    for index, (tube, exchanger) in enumerate(sections):
        length = exchanger.length if index else first_length
        slips = [] if index and tube is sections[index - 1].tube else list(_slips_of(tube))
        if length < tube.root_diameter:
            slips.append(
                f"exchanger.length ({millimetres(length)}) is less than the tube's bore. Check its unit."
            )
        if exchanger.coil_diameter and abs(exchanger.inclination) > STEEPEST_COIL:
            height = length * abs(math.sin(exchanger.inclination))
            slips.append(
                f"exchanger.inclination ({math.degrees(exchanger.inclination):.3g} deg) is the slope of the tube, "
                f"not of the coil's axis, so this coil is taken as {height:.3g} m tall. Give the angle whose sine "
                "is the height over the length."
            )
        for slip in slips:
            warnings.append(keys.within(f"downstream.{index - 1}.", slip) if index else slip)
    for key, fouling in (
        ("refrigerant", equipment.operation["refrigerant_fouling"]),
        ("water", water_fouling),
    ):
        if fouling > MOST_FOULING:
            warnings.append(
                f"{key}.fouling ({fouling:.3g} m2 K/W) is far above the usual 0.00002 to 0.0005. "
                "Check its unit: tables often give m2 K/kW or h ft2 degF/Btu."
            )
    return tuple(warnings)


def _slips_of(tube: Tube) -> Iterator[str]:
    if tube.roughness > min(ROUGHEST, ROUGHEST_SHARE * tube.root_diameter):
        yield (
            f"tube.roughness ({millimetres(tube.roughness)}) is {100 * tube.roughness / tube.root_diameter:.2g} % "
            "of the bore; drawn tube has about 0.0015 mm. Check its unit. A wall's thickness goes in "
            "tube.wall_thickness."
        )
    if tube.root_diameter < tube.outer_diameter / 3:
        yield (
            f"The tube's wall is thicker than its bore ({millimetres(tube.root_diameter)}) is wide. "
            "Check tube.outer_diameter and tube.root_diameter."
        )
