"""The water outlet from which a counterflow search starts. It is continuous in every input, as the answer must be."""

import math

from hxsim.native.compiler import compiled
from hxsim.properties.lookup import dome_enthalpies, look_up, look_up_water
from hxsim.properties.records import Zone
from hxsim.solver.closure_calls import clamp
from hxsim.solver.local import Effort, evaluate
from hxsim.solver.march import enter
from hxsim.solver.records import Node, Problem, Status

ABOVE_CRITICAL = 150e3  # J/kg, in place of a latent heat
APPROACH = 0.98  # of the most that either stream allows: a guess beyond the pinch is the dearer mistake


@compiled
def first_guess(problem: Problem, scratch: Node) -> float:
    """Of the water's outlet enthalpy."""
    operation = problem.operation
    rise = operation.outlet_enthalpy - operation.enthalpy
    if math.isnan(rise):
        rise = _likely_rise(problem, scratch)
    return operation.water_enthalpy - rise * operation.mass_flow / operation.water_flow


@compiled
def _likely_rise(problem: Problem, node: Node) -> float:
    """Of the refrigerant's enthalpy: to the dome, and on by the NTU in its middle, as far as the inlets allow."""
    operation, table, water = problem.operation, problem.refrigerant, problem.water_flow.bulk
    enter(problem, node, operation.water_enthalpy)
    look_up_water(problem.water, operation.water_enthalpy, water)
    capacity = water.heat_capacity * operation.water_flow / operation.mass_flow
    water_allows = (node.water_temperature - node.temperature) * capacity
    if table.supercritical:
        return clamp(water_allows / 2, -ABOVE_CRITICAL, ABOVE_CRITICAL)
    bubble, dew = dome_enthalpies(table, operation.pressure)
    if problem.section.closures.may_jump:  # and so would the probe
        return clamp(water_allows / 2, bubble - dew, dew - bubble)

    node.enthalpy, probe, end = (bubble + dew) / 2, problem.probe, problem.state
    evaluate(problem, probe, node.segment, Zone.TWO_PHASE, node, Effort.PROBE)
    problem.outcome.status = Status.SOLVED  # a closure is blamed only where the tube takes it
    ntu = probe.conductance * operation.length * operation.extent / (capacity * operation.mass_flow)
    in_dome = (probe.temperature - node.water_temperature) * math.expm1(-ntu) * capacity

    sign, near, far = (1.0, bubble, dew) if operation.heated else (-1.0, dew, bubble)
    look_up(table, Zone.VAPOUR if operation.heated else Zone.LIQUID, operation.pressure, far, end)
    beyond = (node.water_temperature - end.temperature) * end.liquid.heat_capacity
    most = min(sign * water_allows, sign * (far - operation.enthalpy + beyond))
    likely = max(sign * (near - operation.enthalpy), 0.0) + max(sign * in_dome, 0.0)
    return sign * clamp(APPROACH * most, 0.0, likely)
