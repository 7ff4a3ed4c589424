"""The balance across the wall: the heat flux and wall temperatures at which all the closures agree."""

import math

from hxsim.native.compiler import compiled
from hxsim.properties.lookup import dome_enthalpies, look_up
from hxsim.properties.records import Zone
from hxsim.solver.closure_calls import LEAST_DIFFERENCE, clamp, describe_two_phase, prandtl
from hxsim.solver.coefficients import (
    single_phase_coefficient,
    supercritical_coefficient,
    two_phase_coefficient,
    water_coefficient,
)
from hxsim.solver.records import Local, Outside, Problem

FIRST_GUESS = 3000.0  # W/m2/K
FROM_BELOW = 1.0  # W/m2/K
ROUND_OFF = 1e-8  # K
SETTLED = 1e-7  # a relative change, after which the next would be far smaller still

# From the last segment's coefficient one secant step is second-order accurate. Past this miss (in the
# logarithm) full iteration fades in, so that the answer never jumps with the number of iterations.
QUICK_MISS = 0.01
# Within this, one call to a film's closure will do, corrected by the feedback that was last measured.
SLIGHT_MISS = 0.004
HEED = 10.0  # a little doubt renews that feedback, since a stale one makes the film swing from segment to segment
# Reduced pressures. Below the first, the properties peak so sharply that a supercritical closure may balance a
# wall at several heat fluxes. The care that this takes fades out up to the second.
SHARP_PEAK, BLUNT_PEAK = 1.07, 1.08


@compiled
def balance_wall(
    problem: Problem, local: Local, guide: Local, zone: Zone, enthalpy: float, difference: float, exact: bool
) -> None:
    """Set the coefficients, conductance and heat of `local`, starting from those of `guide`.

    `difference` is the outside temperature less the refrigerant's.
    """
    operation, perimeter = problem.operation, problem.section.refrigerant.heated_perimeter
    # Closures change over where no heat flows, or the march could stick there. But what is reported keeps
    # the inlets' direction through a slight reversal, or a pinch would flicker.
    local.heated = _is_heated(problem, difference, LEAST_DIFFERENCE)
    heated = _is_heated(problem, difference, LEAST_DIFFERENCE if exact else ROUND_OFF)
    problem.two_phase.heated = problem.single_phase.heated = heated
    problem.water_flow.heated = not heated

    has_water = operation.outside <= Outside.PARALLEL
    solid = problem.solid_resistance
    water_temperature = local.temperature + difference
    film, bulk = guide.film_coefficient, guide.bulk_coefficient
    conductance, share = guide.conductance, guide.water_share
    # The water's coefficient depends but weakly on the wall, so the guide's wall will do. At the inlet there is
    # none, but that point only steers the first segment, unless it is searched for a jump.
    rounds = 2 if conductance == 0.0 and problem.section.closures.may_jump else 1
    if has_hysteresis(problem, heated):  # start afresh, or the branch would depend on the segments before
        film, conductance, share, rounds = FROM_BELOW, 0.0, 0.5, 2
        bulk = FROM_BELOW if zone == Zone.SUPERCRITICAL else bulk
    water, local.film_feedback = 0.0, guide.film_feedback
    local.film_coefficient = local.bulk_coefficient = local.coefficient = local.water_coefficient = 0.0
    if operation.outside == Outside.HEAT_FLUX and problem.wall_heat == 0.0:
        local.heat = local.conductance = local.water_share = 0.0
        return

    for _ in range(1 if not has_water else 5 if exact else rounds):
        if has_water:
            wall_temperature = water_temperature - share * difference
            local.water_coefficient = water_coefficient(problem, wall_temperature, conductance * difference)
            water = 1.0 / (local.water_coefficient * problem.section.water.heated_perimeter)
        outer = (solid + water) * perimeter
        _balance_inside(problem, local, zone, enthalpy, abs(difference), outer, film, bulk, exact)
        film, bulk = local.film_coefficient, local.bulk_coefficient
        conductance = 1.0 / (1.0 / (local.coefficient * perimeter) + solid + water)
        share, earlier = conductance * water, share
        if exact and abs(share - earlier) < SETTLED * share:
            break

    local.water_share = share
    local.conductance = 0.0 if operation.outside == Outside.HEAT_FLUX else conductance
    local.heat = problem.wall_heat + local.conductance * difference


@compiled
def has_hysteresis(problem: Problem, heated: bool) -> bool:
    slots = problem.section.closures.slots
    film = slots.boiling if heated else slots.condensation
    return film.has_hysteresis != 0 or slots.supercritical.has_hysteresis != 0


@compiled
def peak_sharpness(problem: Problem) -> float:
    """From 1 for a supercritical inlet just above the critical pressure, to 0."""
    if not problem.refrigerant.supercritical:
        return 0.0
    reduced = problem.operation.pressure / problem.refrigerant.critical_pressure
    return clamp((BLUNT_PEAK - reduced) / (BLUNT_PEAK - SHARP_PEAK), 0.0, 1.0)


@compiled
def _is_heated(problem: Problem, difference: float, margin: float) -> bool:
    if problem.operation.outside == Outside.HEAT_FLUX:
        return problem.operation.heated != 0
    return difference > (-margin if problem.operation.heated else margin)


@compiled
def _balance_inside(
    problem: Problem,
    local: Local,
    zone: Zone,
    enthalpy: float,
    drive: float,
    outer: float,
    film: float,
    bulk: float,
    exact: bool,
) -> None:
    """Set the refrigerant's coefficient behind an outer resistance (m2 K/W on its heated perimeter)."""
    slack = 0.0 if exact else max(problem.operation.segments / problem.resolution, 1.0)
    # Whether the last wall was wet steps with the inputs. So a film that starts from it gets little slack, and none
    # where it enters the dome, or that step would be handed on.
    if zone == Zone.TWO_PHASE:
        slack = 0.0 if bulk > 0.0 else slack
        local.film_coefficient = _settle(problem, local, True, local.quality, drive, outer, 0.0, film, slack)
        local.coefficient = local.film_coefficient
        return

    sharpness = peak_sharpness(problem) if bulk != FROM_BELOW else 0.0
    if sharpness < 1.0:
        bulk = _settle(problem, local, False, enthalpy, drive, outer, 0.0, bulk, slack)
    if sharpness > 0.0:
        lowest = _settle(problem, local, False, enthalpy, drive, outer, 0.0, FROM_BELOW, slack)
        bulk += sharpness * (lowest - bulk)
    local.coefficient = local.bulk_coefficient = bulk
    local.film_coefficient = 0.0
    if zone != Zone.VAPOUR or problem.two_phase.heated or not problem.section.closures.wet_wall:
        return

    table, dew = problem.refrigerant, problem.spare_state
    look_up(table, Zone.TWO_PHASE, local.pressure, dome_enthalpies(table, local.pressure)[1], dew)
    superheat = max(local.temperature - dew.temperature, 0.0)
    if _film_difference(problem, bulk, drive, outer, 0.0) <= superheat:
        return
    # The vapour gives heat down to the dew point, and a condensate film from there down to the wall.
    describe_two_phase(problem, dew)
    local.glide = problem.two_phase.glide
    local.liquid_viscosity, local.liquid_prandtl = dew.liquid.viscosity, prandtl(dew.liquid)
    sensible = bulk * superheat
    film = _settle(problem, local, True, 1.0, drive - superheat, outer, sensible, film, min(slack, 1.0))
    across_film = _film_difference(problem, film, drive - superheat, outer, sensible)
    local.film_coefficient = film
    local.coefficient = (sensible + film * across_film) / (superheat + across_film + 1e-300)


@compiled
def _film_difference(
    problem: Problem, coefficient: float, drive: float, outer: float, sensible: float
) -> float:
    """The temperature difference across a film, where a `sensible` heat flux passes besides its own."""
    if problem.operation.outside == Outside.HEAT_FLUX:
        return max(abs(problem.operation.wall_heat_flux) - sensible, 0.0) / coefficient
    return max(drive - sensible * outer, 0.0) / (1.0 + coefficient * outer)


@compiled
def _settle(
    problem: Problem,
    local: Local,
    two_phase: bool,
    where: float,
    drive: float,
    outer: float,
    sensible: float,
    guess: float,
    slack: float,
) -> float:
    """The coefficient that its closure gives back at the wall state it causes.

    `where` is the quality in two-phase flow, otherwise the enthalpy. A secant on the logarithm, kept within
    a bracket: if the closure jumps, this ends on the jump, between its two values. `slack` scales the misses that
    are let pass; with none, it is solved to rounding.
    """
    coefficient, exact = guess if guess > 0.0 else FIRST_GUESS, slack == 0.0 or guess == FROM_BELOW
    low, high = 0.0, math.inf
    step = last_miss = quick = quickest = 0.0
    weight = doubt = slope = 1.0
    for iteration in range(80):
        difference = _film_difference(problem, coefficient, drive, outer, sensible)
        heat_flux = coefficient * difference
        if two_phase:
            answer = two_phase_coefficient(problem, local, where, heat_flux, difference)
        elif problem.refrigerant.supercritical:
            answer = supercritical_coefficient(problem, where, heat_flux, difference)
        else:
            answer = single_phase_coefficient(problem, problem.state.liquid, heat_flux, difference)
            if not problem.section.closures.slots.single_phase.reads_wall:
                return answer
        if iteration == 0 and two_phase and not exact:
            quickest = coefficient + (answer - coefficient) / (1.0 - local.film_feedback)
            doubt = clamp(abs(answer / coefficient - 1.0) / (SLIGHT_MISS * slack**2) - 1.0, 0.0, 1.0)
            if doubt == 0.0:
                return quickest
        miss = math.log(answer / coefficient)
        if iteration > 0:
            slope = clamp((last_miss - miss) / step, 0.1, 1e12)
            if two_phase and (iteration == 1 or abs(step) > SETTLED):
                heed = min(HEED * doubt, 1.0) * weight
                local.film_feedback += heed * (max(1.0 - slope, -1.0) - local.film_feedback)
        if abs(miss) < 1e-9:
            coefficient = answer
            break
        low, high = (coefficient, high) if miss > 0 else (low, coefficient)
        if iteration == 0:
            step, proposal = miss, answer
        else:
            step = miss / slope
            proposal = coefficient * math.exp(step)
        if not low < proposal < high or (iteration > 8 and iteration % 2 and 0.0 < low < high < math.inf):
            proposal = math.sqrt(low * high)
            step = math.log(proposal / coefficient)
        coefficient, last_miss = proposal, miss
        if iteration == 1 and not exact:
            quick, weight = coefficient, clamp(abs(miss) / (QUICK_MISS * slack) - 1.0, 0.0, 1.0)
        if (
            weight == 0.0
            or high - low < 1e-9 * low
            or (iteration > 0 and abs(miss) < 10 * SETTLED > abs(step))
        ):
            break
    return quickest + doubt * (quick + weight * (coefficient - quick) - quickest)
