"""The physical checks that every solution passes, whatever asked for it.

They read only the solver's totals, so they cost a few microseconds. The bounds are those of physics, with room
for rounding: what is merely doubtful belongs in `warnings`.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hxsim.rating.problem import Setup
from hxsim.reading.units import celsius
from hxsim.solver.records import Outcome

ENERGY = 1e-6  # of the heat exchanged
ROUND_OFF = 1e-6  # J/kg of each stream
CROSSING = 1e-4  # K
SLIGHTEST_RISE = 0.1  # Pa; in a trickle, a drift-flux void fraction gives some millipascals
DENSITY_MARGIN = 1.5  # inside the dome, the phases of a blend differ from those at its ends

_UNEXPLAINED = "No input is known to cause this, so it is a fault in hxsim or in a plug-in."


class Violation(NamedTuple):
    check: str
    message: str
    is_fatal: bool = True  # or the result may be given, with the message as a warning


def violations(setup: Setup, outcome: Outcome) -> list[Violation]:
    totals = outcome.pressure + outcome.temperature + outcome.enthalpy + outcome.mean_coefficient
    charge = outcome.liquid_charge + outcome.two_phase_charge + outcome.vapour_charge
    if not math.isfinite(totals + charge + outcome.water_temperature + outcome.water_pressure_drop):
        return [Violation("finite", f"The solution is not finite. {_UNEXPLAINED}")]
    return [
        *_energy(setup, outcome),
        *_holdup_and_pressure(setup, outcome, charge),
        *_temperatures(setup, outcome),
    ]


def _energy(setup: Setup, outcome: Outcome) -> Iterator[Violation]:
    inlet, water = setup.refrigerant, setup.water
    taken_up = (outcome.enthalpy - inlet.enthalpy) * inlet.mass_flow
    given = outcome.heat_given
    flows = inlet.mass_flow + (water.mass_flow if water else 0.0)
    if abs(taken_up - given) > ENERGY * abs(given) + ROUND_OFF * flows:
        yield Violation(
            "energy",
            f"The energy does not balance: the refrigerant takes up {taken_up:.7g} W, but is given {given:.7g} W. "
            + _UNEXPLAINED,
        )


def _holdup_and_pressure(setup: Setup, outcome: Outcome, charge: float) -> Iterator[Violation]:
    inlet = setup.refrigerant
    lightest, densest = outcome.lowest_density / DENSITY_MARGIN, outcome.highest_density * DENSITY_MARGIN
    density = charge / outcome.volume
    if not lightest <= density <= densest:
        yield Violation(
            "charge",
            f"The charge comes to {density:.4g} kg/m3, which is not between the vapour's density and the liquid's "
            f"({outcome.lowest_density:.4g} and {outcome.highest_density:.4g} kg/m3). {_UNEXPLAINED}",
        )
    # At most, the column weighs on the outlet and a flow of nothing but vapour comes to rest.
    momentum = (inlet.mass_flow / setup.equipment.narrowest) ** 2 / lightest
    rise, most = outcome.pressure - inlet.pressure, 1.01 * outcome.column + momentum
    if rise > most + SLIGHTEST_RISE:
        yield Violation(
            "pressure",
            f"The pressure would rise by {rise / 1e3:.3g} kPa, but gravity and the slowing of the flow can give "
            f"{most / 1e3:.3g} kPa at most. Check closures.void_fraction and its multiplier, which set the momentum.",
        )


def _saturation_shift(setup: Setup, outcome: Outcome) -> float:
    """Along a stretch of one phase, the pressure moves the saturation temperature far more than the fluid's own."""
    inlet, tables = setup.refrigerant, setup.refrigerant.tables
    if inlet.supercritical:
        return 0.0
    last = min(max(outcome.pressure, tables.min_pressure), tables.max_pressure)
    return abs(
        tables.saturation(inlet.pressure).bubble_temperature - tables.saturation(last).bubble_temperature
    )


def _temperatures(setup: Setup, outcome: Outcome) -> Iterator[Violation]:
    tables = setup.refrigerant.tables
    # Heat flow can close the gap between the two sides, but only a change in pressure can reverse it.
    crossing = -outcome.smallest_difference
    unexplained = crossing - 2 * outcome.pressure_shift - CROSSING
    if unexplained > 0.0 and unexplained > _saturation_shift(setup, outcome):
        yield Violation(
            "crossing",
            f"The temperatures cross by {crossing:.2g} K, more than the change in pressure explains. "
            "Raise solver.segments.",
            is_fatal=False,
        )
    coldest, hottest = outcome.coldest_bore, outcome.hottest_bore
    if setup.case.wall is not None and setup.case.wall.heat_flux is not None:
        coldest, hottest = min(coldest, outcome.coldest_wall), max(hottest, outcome.hottest_wall)
    if coldest <= 0.0:
        yield Violation(
            "wall",
            "wall.heat_flux: no wall can draw this much heat from this flow, for it would have to be colder than "
            "absolute zero. Use less heat flux or more refrigerant.",
        )
    elif coldest < tables.min_temperature - CROSSING or hottest > tables.max_temperature + CROSSING:
        wall, risk = (coldest, "freeze") if coldest < tables.min_temperature else (hottest, "decompose")
        yield Violation(
            "wall",
            f"The wall reaches {celsius(wall, 0)}, outside the range that hxsim covers for {tables.fluid.name} "
            f"({tables.min_temperature - 273.15:.0f} to {tables.max_temperature - 273.15:.0f} degC). The closures "
            f"do not hold there, and the refrigerant may {risk} on the wall.",
            is_fatal=False,
        )
