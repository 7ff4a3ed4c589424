"""Everything at one point of the tube: closures evaluated, and the equations linearised in the heat."""

from hxsim.closures.wojtan_map import critical_heat_flux
from hxsim.native.compiler import compiled
from hxsim.native.records import Code
from hxsim.properties.interpolation import Four
from hxsim.properties.lookup import Located, dome_enthalpies, light_slopes, look_up, look_up_water
from hxsim.properties.records import Zone
from hxsim.solver.closure_calls import clamp, describe_two_phase, prandtl
from hxsim.solver.momentum import bend_and_gravity_gradient, friction_gradient, void_and_momentum
from hxsim.solver.records import Local, Node, Outside, Problem, Status
from hxsim.solver.wall import balance_wall

ENTHALPY_NUDGE = 2.0  # J/kg
PRESSURE_NUDGE = 1e-5  # relative

# The pressure gradient grows without bound as this nears 1; the march counts the flow as choked from here.
CHOKING_MACH_SQUARED = 0.9


class Effort(Code):
    PROBE = 0  # only the conductance and the friction
    MARCH = 1
    EXACT = 2  # the wall is balanced to rounding


@compiled
def water_gain(problem: Problem) -> float:
    """The rise of the water's enthalpy along z, per watt taken up by the refrigerant."""
    operation = problem.operation
    if operation.outside > Outside.PARALLEL:
        return 0.0
    return (1.0 if operation.outside == Outside.COUNTERFLOW else -1.0) / operation.water_flow


@compiled
def evaluate(problem: Problem, local: Local, guide: Local, zone: Zone, at: Node, effort: Effort) -> None:
    """Fill `local` for the state of `at`. `guide` is a nearby point, from which the wall iteration starts."""
    problem.outcome.evaluations += 1
    pressure, enthalpy, water_enthalpy = at.pressure, at.enthalpy, at.water_enthalpy
    table, state = problem.refrigerant, problem.state
    located = look_up(table, zone, pressure, enthalpy, state)
    if zone == Zone.TWO_PHASE and not 0.0 <= state.quality <= 1.0:
        bubble, dew = dome_enthalpies(table, pressure)
        enthalpy = clamp(enthalpy, bubble, dew)
        located = look_up(table, zone, pressure, enthalpy, state)

    # A segment may run past the tables before the march stops. No closure is to blame for that.
    local.pressure, covered = pressure, clamp(pressure, table.min_pressure, table.max_pressure)
    problem.two_phase.pressure = problem.single_phase.pressure = covered
    problem.two_phase.reduced_pressure = covered / table.critical_pressure
    problem.single_phase.reduced_pressure = problem.two_phase.reduced_pressure
    local.temperature = problem.single_phase.temperature = state.temperature
    local.quality = clamp(state.quality, 0.0, 1.0)
    local.liquid_viscosity = local.bulk_viscosity = state.liquid.viscosity
    local.liquid_prandtl = local.bulk_prandtl = prandtl(state.liquid)
    local.glide, local.critical_heat_flux, local.blend_scale = 0.0, 0.0, 1.0
    local.film_quality = local.quality
    if zone == Zone.TWO_PHASE:
        describe_two_phase(problem, state)
        local.glide = problem.two_phase.glide

    outside = problem.operation.wall_temperature
    local.water_per_heat = 0.0
    if problem.operation.outside <= Outside.PARALLEL:
        outside = look_up_water(problem.water, water_enthalpy, problem.water_flow.bulk)
        problem.water_flow.temperature = outside
        local.water_per_heat = water_gain(problem) / problem.water_flow.bulk.heat_capacity

    faultless = problem.outcome.status != Status.CLOSURE_FAULT
    balance_wall(problem, local, guide, zone, enthalpy, outside - state.temperature, effort == Effort.EXACT)
    heat_flux = abs(local.heat) / problem.section.refrigerant.heated_perimeter
    if zone == Zone.TWO_PHASE and local.heat > 0.0:
        local.critical_heat_flux = critical_heat_flux(problem.two_phase)
    local.friction = 0.0
    if problem.section.closures.slots.single_phase_friction.address:
        difference = heat_flux / local.coefficient if heat_flux > 0.0 else 0.0
        local.friction = friction_gradient(problem, zone, local.quality, heat_flux, difference)
    if effort != Effort.PROBE:
        _linearise(problem, local, zone, located, heat_flux)
    if faultless and problem.outcome.status == Status.CLOSURE_FAULT:
        problem.outcome.pressure = pressure
        problem.outcome.temperature = local.temperature
        problem.outcome.quality = local.quality


@compiled
def _linearise(problem: Problem, local: Local, zone: Zone, located: Located, heat_flux: float) -> None:
    """Solve d(p + G^2 M)/dz = -losses for dp/dz, with the derivatives of M by finite differences."""
    state, mass_flow = problem.state, problem.operation.mass_flow
    by_enthalpy, by_pressure = light_slopes(problem.refrigerant, zone, local.pressure, located)
    void, momentum = local.quality, 1.0 / state.liquid.density
    if zone == Zone.TWO_PHASE:
        void, momentum = void_and_momentum(
            problem, local.quality, state.liquid.density, state.vapour.density, heat_flux
        )
    local.void_fraction = void
    local.density = void * state.vapour.density + (1.0 - void) * state.liquid.density

    local.temperature_per_heat, local.quality_per_heat = (
        by_enthalpy[0] / mass_flow,
        by_enthalpy[1] / mass_flow,
    )
    local.mach_squared = local.pressure_slope = local.pressure_per_heat = 0.0
    local.temperature_slope = local.quality_slope = 0.0
    if problem.section.closures.slots.single_phase_friction.address == 0:
        return

    flux_squared = (mass_flow / problem.section.refrigerant.flow_area) ** 2
    nudge = ENTHALPY_NUDGE if local.quality < 0.5 else -ENTHALPY_NUDGE
    nudged = _nudged_momentum(problem, zone, by_enthalpy, nudge, heat_flux)
    acceleration = flux_squared * (nudged - momentum) / (nudge * mass_flow)
    nudge = PRESSURE_NUDGE * local.pressure
    nudged = _nudged_momentum(problem, zone, by_pressure, nudge, heat_flux)
    local.mach_squared = -flux_squared * (nudged - momentum) / nudge
    amplification = 1.0 / (1.0 - min(local.mach_squared, CHOKING_MACH_SQUARED))
    local.pressure_slope = -(local.friction + bend_and_gravity_gradient(problem, local)) * amplification
    local.pressure_per_heat = -acceleration * amplification

    local.temperature_slope = by_pressure[0] * local.pressure_slope
    local.temperature_per_heat += by_pressure[0] * local.pressure_per_heat
    local.quality_slope = by_pressure[1] * local.pressure_slope
    local.quality_per_heat += by_pressure[1] * local.pressure_per_heat


@compiled
def _nudged_momentum(problem: Problem, zone: Zone, slopes: Four, nudge: float, heat_flux: float) -> float:
    state = problem.state
    liquid, vapour = state.liquid.density + nudge * slopes[2], state.vapour.density + nudge * slopes[3]
    if zone != Zone.TWO_PHASE or problem.section.closures.slots.friction.address == 0:
        return 1.0 / liquid
    return void_and_momentum(problem, state.quality + nudge * slopes[1], liquid, vapour, heat_flux)[1]
