"""Solving a tube at two resolutions, to estimate the error, and again more finely where that is too large.

The coarser solution costs little, because it is also the first guess for the finer one.
"""

import math

import numpy as np

from hxsim.native.compiler import compiled
from hxsim.native.records import Code
from hxsim.solver.closure_calls import clamp
from hxsim.solver.counterflow import (
    CLOSING_MISS,
    ROUGH_TOLERANCE,
    TOLERANCE,
    aim,
    found_outlet,
    solve_counterflow,
)
from hxsim.solver.first_guess import first_guess
from hxsim.solver.march import enter, march
from hxsim.solver.records import Outside, Problem, Status
from hxsim.solver.sections import use_section
from hxsim.solver.wall import has_hysteresis

ROUGH_SEGMENTS = 5.0
NEAR_START = 0.15  # a miss, relative to the water's change
COARSENING = 4.0
COARSE_TOLERANCE = 4e-4  # a Newton step from there aims the full march
# Of the step that second order foretells, this share is taken: the rough march is too rough to follow that order.
FORETOLD, MOST_FORETOLD = 0.7, 0.2  # the second, of the step before
REFINED_FROM = 50.0  # segments; whoever asks for fewer gets them, with the estimate as a warning
WANTED_ERROR = 1.5e-4  # in the duty
WANTED_CHARGE_ERROR = 2e-3
MOST_REFINEMENT = 10.0
BELOW_ORDER = 5.0  # all that so much is trusted to gain: a march that far off may not yet be of second order
WITH_HYSTERESIS = 150.0  # segments at least: both resolutions can miss a change of branch alike
LEAST_CHANGE = 1.0  # J/kg: a smaller duty counts as none


class Stage(Code):
    ROUGH, COARSE, FULL, REFINED = range(4)


@compiled
def solve_tube(problem: Problem, nodes: np.ndarray) -> tuple[Status, int]:
    """The status and the last node. The refinement grows steadily from none, so answers never step."""
    operation, counterflow = problem.operation, problem.operation.outside == Outside.COUNTERFLOW
    stage: int = Stage.COARSE
    refinement, coarser, coarser_charge = 1.0, math.nan, math.nan
    if counterflow:
        aim(problem, first_guess(problem, nodes[0]))
        if math.isnan(operation.outlet_enthalpy) and operation.segments > COARSENING * ROUGH_SEGMENTS:
            stage = Stage.ROUGH
    while True:
        segments = operation.segments
        problem.resolution = (ROUGH_SEGMENTS, segments / COARSENING, segments, segments * refinement)[stage]
        status, last, change = _solve(
            problem, nodes, (ROUGH_TOLERANCE, COARSE_TOLERANCE, TOLERANCE, TOLERANCE)[stage]
        )
        if status >= Status.CLOSURE_FAULT or (stage >= Stage.FULL and status != Status.SOLVED):
            return status, last
        if stage == Stage.ROUGH:
            # From afar, a search takes turns that step with the inputs, and so does its slope.
            problem.search.trust *= clamp(2.0 - problem.search.widest_miss / NEAR_START, 0.0, 1.0)
        charge = _charge(problem, nodes, last) if status == Status.SOLVED else math.nan
        if stage >= Stage.FULL:
            ratio = COARSENING if stage == Stage.FULL else refinement
            gain = BELOW_ORDER if ratio == MOST_REFINEMENT else max(ratio**2 - 1, 1.0)
            error = abs(change - coarser) / (abs(change) + LEAST_CHANGE) / gain
            problem.outcome.duty_error = error
            excess = error / WANTED_ERROR
            if not math.isnan(coarser_charge):
                excess = max(excess, abs(coarser_charge / charge - 1) / gain / WANTED_CHARGE_ERROR)
            if has_hysteresis(problem, operation.heated != 0):
                excess = max(excess, WITH_HYSTERESIS / segments)
            if stage == Stage.REFINED or excess <= 1.0 or segments < REFINED_FROM:
                return status, last
            refinement = min(excess, MOST_REFINEMENT)
            aim(problem, nodes[0].water_enthalpy)
        elif counterflow and not math.isnan(operation.outlet_enthalpy):
            aim(problem, first_guess(problem, nodes[0]))  # a sizing march found it, at the full resolution
        elif counterflow and status == Status.SOLVED and not math.isnan(coarser):
            aim(problem, found_outlet(problem) - _foretold(problem, change - coarser))
        stage, coarser, coarser_charge = stage + 1, change, charge


@compiled
def _foretold(problem: Problem, step: float) -> float:
    """The water's further loss of enthalpy on the full march, after this step from the rough to the coarse one."""
    operation = problem.operation
    share = (1.0 - 1.0 / COARSENING**2) / ((problem.resolution / ROUGH_SEGMENTS) ** 2 - 1.0)
    return FORETOLD * min(share, MOST_FORETOLD) * step * operation.mass_flow / operation.water_flow


@compiled
def _charge(problem: Problem, nodes: np.ndarray, last: int) -> float:
    """NaN for a rough shot that missed the water's inlet, whose nodes are no answer."""
    given = problem.operation.water_enthalpy
    miss, change = abs(nodes[last].water_enthalpy - given), abs(nodes[0].water_enthalpy - given)
    if problem.operation.outside == Outside.COUNTERFLOW and miss > 2 * COARSENING * CLOSING_MISS * change:
        return math.nan
    charge = 0.0
    for index in range(last):
        start, end = nodes[index], nodes[index + 1]
        use_section(problem, start.section)
        charge += end.segment.density * problem.section.refrigerant.flow_area * (end.z - start.z)
    return charge


@compiled
def _solve(problem: Problem, nodes: np.ndarray, tolerance: float) -> tuple[Status, int, float]:
    """The status, the last node, and the rise in the refrigerant's enthalpy."""
    operation = problem.operation
    if operation.outside == Outside.COUNTERFLOW:
        status, last = solve_counterflow(problem, nodes, tolerance)
        if tolerance > TOLERANCE:
            cooling = operation.water_enthalpy - found_outlet(problem)
            return status, last, cooling * operation.water_flow / operation.mass_flow
    else:
        enter(problem, nodes[0], operation.water_enthalpy)
        status, last = march(problem, nodes, 0)
    return status, last, nodes[last].enthalpy - operation.enthalpy
