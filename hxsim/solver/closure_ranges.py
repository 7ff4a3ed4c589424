"""How far each closure was used along a solved exchanger, inside its range and outside."""

import numpy as np

from hxsim.closures.groups import boiling_number, fin_bond
from hxsim.closures.registry import FLOW_QUANTITIES, KINDS
from hxsim.native.compiler import compiled
from hxsim.native.pointers import doubles_at
from hxsim.properties.lookup import dome_enthalpies, look_up
from hxsim.properties.records import Zone
from hxsim.solver.closure_calls import BLEND_WIDTH, clamp, describe_two_phase, prandtl, put_on_bases
from hxsim.solver.records import Local, Problem, Slot

# Each section has a tally. It starts with a length for each slot over which it is in use, then one over which it
# is outside any range, then a bit for each quantity whose range it leaves. Two extremes, for strength, end it.
QUANTITIES = len(FLOW_QUANTITIES)
IN_USE, OUTSIDE_ANY, PASSED, HOTTEST_WALL = (row * len(KINDS) for row in range(4))
LOWEST_PRESSURE = HOTTEST_WALL + 1
TALLY_SIZE = LOWEST_PRESSURE + 1
FIRST_GROUP = FLOW_QUANTITIES.index("density_ratio")  # these need the saturated state


@compiled
def tally_water(problem: Problem, heat_flux: float, length: float, tally: np.ndarray) -> None:
    slots, flow = problem.section.closures.slots, problem.water_flow
    for slot in (slots.water_side, slots.water_friction):
        put_on_bases(problem.section.water, slot, flow, problem.operation.water_flow, heat_flux)
        reynolds = flow.mass_flux * flow.diameter / flow.bulk.viscosity
        values = (
            flow.mass_flux,
            flow.heat_flux,
            0.0,
            0.0,
            flow.temperature,
            0.0,
            reynolds,
            prandtl(flow.bulk),
        )
        _tally(slot, values + (0.0, 0.0, 0.0), length, tally)  # noqa: RUF005, as numba cannot unpack into a tuple


@compiled
def tally_refrigerant(problem: Problem, local: Local, zone: Zone, length: float, tally: np.ndarray) -> None:
    slots = problem.section.closures.slots
    if local.film_coefficient > 0.0:
        slot = slots.boiling if local.heated else slots.condensation
        _tally_inside(problem, slot, local, local.film_quality, True, length, tally)
        if slot.takes_glide:
            _tally_inside(problem, slots.glide, local, local.film_quality, True, length, tally)
        if slot.takes_dry_out:
            _tally_inside(problem, slots.dry_out, local, local.film_quality, True, length, tally)
    if local.bulk_coefficient > 0.0:
        slot = slots.supercritical if zone == Zone.SUPERCRITICAL else slots.single_phase
        _tally_inside(problem, slot, local, local.quality, False, length, tally)
    if zone == Zone.TWO_PHASE:
        quality = clamp(local.quality, BLEND_WIDTH, 1.0 - BLEND_WIDTH)
        for slot in (slots.friction, slots.void_fraction):
            _tally_inside(problem, slot, local, quality, True, length, tally)
    else:
        _tally_inside(problem, slots.single_phase_friction, local, local.quality, False, length, tally)


@compiled
def _tally_inside(
    problem: Problem,
    slot: Slot,
    local: Local,
    quality: float,
    two_phase: bool,
    length: float,
    tally: np.ndarray,
) -> None:
    table, passage, flow = problem.refrigerant, problem.section.refrigerant, problem.two_phase
    put_on_bases(passage, slot, flow, problem.operation.mass_flow, abs(local.heat) / passage.heated_perimeter)
    density_ratio = boiling = bond = 0.0
    if two_phase and slot.bounded > FIRST_GROUP:
        bubble, dew = dome_enthalpies(table, local.pressure)
        look_up(table, Zone.TWO_PHASE, local.pressure, bubble + quality * (dew - bubble), problem.spare_state)
        describe_two_phase(problem, problem.spare_state)
        density_ratio = flow.liquid.density / flow.vapour.density
        boiling, bond = boiling_number(flow), fin_bond(flow, passage.tube)
    values = (  # in the order of FLOW_QUANTITIES
        flow.mass_flux,
        flow.heat_flux,
        quality,
        local.pressure / table.critical_pressure,
        local.temperature,
        local.glide,
        flow.mass_flux * flow.diameter / (local.liquid_viscosity if two_phase else local.bulk_viscosity),
        local.liquid_prandtl if two_phase else local.bulk_prandtl,
        density_ratio,
        boiling,
        bond,
    )
    _tally(slot, values, length, tally)


@compiled
def _tally(slot: Slot, values: tuple[float, ...], length: float, tally: np.ndarray) -> None:
    tally[IN_USE + slot.index] += length
    if slot.bounded == 0:
        return
    limits, passed = doubles_at(slot.limits), 0
    for column in range(QUANTITIES):
        if not limits[2 * column] <= values[column] <= limits[2 * column + 1]:
            passed |= 1 << column
    if passed:
        tally[OUTSIDE_ANY + slot.index] += length
        tally[PASSED + slot.index] = int(tally[PASSED + slot.index]) | passed
