"""One segment: an exponential midpoint step, cut short at the bubble or dew point or where a closure jumps."""

import math

from hxsim.native.compiler import compiled
from hxsim.native.pointers import assign
from hxsim.properties.lookup import dome_enthalpies, look_up_light, water_temperature
from hxsim.properties.records import Zone
from hxsim.solver.closure_calls import clamp
from hxsim.solver.extension import ON_EDGE, Edge, extend, extend_to_edge
from hxsim.solver.jumps import find_jump, length_for_bend, signal
from hxsim.solver.local import CHOKING_MACH_SQUARED, Effort, evaluate
from hxsim.solver.records import Local, Node, Outside, Problem, Status
from hxsim.solver.spacing import segment_length


@compiled
def zone_at(problem: Problem, pressure: float, enthalpy: float) -> Zone:
    """On the bubble or dew point itself, the zone into which the heat drives the refrigerant."""
    if problem.refrigerant.supercritical:
        return Zone.SUPERCRITICAL
    bubble, dew = dome_enthalpies(problem.refrigerant, pressure)
    enthalpy += ON_EDGE if problem.operation.heated else -ON_EDGE
    return Zone.LIQUID if enthalpy < bubble else Zone.VAPOUR if enthalpy > dew else Zone.TWO_PHASE


@compiled
def complete(problem: Problem, node: Node) -> None:
    """Set what follows from a node's pressure and enthalpies."""
    table = problem.refrigerant
    node.temperature, node.quality, _, _ = look_up_light(table, node.zone, node.pressure, node.enthalpy)
    node.water_temperature = problem.operation.wall_temperature
    if problem.operation.outside <= Outside.PARALLEL:
        node.water_temperature = water_temperature(problem.water, node.water_enthalpy)


@compiled
def advance(problem: Problem, start: Node, end: Node) -> Status:
    """Fill `end`, one segment on from `start`."""
    guide, local = problem.guide, end.segment
    length, edge, jump, bend = 0.0, Edge.NONE, math.inf, math.inf
    turned, limit = False, min(problem.z_limit, problem.section.end)
    while True:
        zone, known = start.zone, start.segment
        if start.fresh:
            known = problem.at_node
            evaluate(problem, known, start.segment, zone, start, Effort.MARCH)
            known.z, start.signal = start.z, signal(known)
            known.conductance_trend = known.pressure_trend = known.film_trend = 0.0
        assign(problem.guide, known)
        _extrapolate(known, start.z, guide)
        longest = min(segment_length(problem, start, guide), limit - start.z, jump, bend)
        length, edge = extend_to_edge(problem, start, guide, longest, end)
        half = (length if length > 0.0 else longest) / 2
        _extrapolate(known, start.z + half / 2, guide)
        extend(problem, start, guide, half, end)
        guide.water_share = min(known.water_share * _carried(known.conductance_trend, end.z - known.z), 1.0)
        guide.film_coefficient = known.film_coefficient * _carried(known.film_trend, end.z - known.z)
        evaluate(problem, local, guide, zone, end, Effort.MARCH)
        _note_trends(known, end.z, local)
        if problem.section.closures.may_jump and jump == math.inf:
            jump = find_jump(problem, start, 2 * half, end)
            if jump < math.inf:
                continue
            if bend == math.inf:
                bend = length_for_bend(problem, start, 2 * half, end)
                if bend < math.inf:
                    continue
        length, edge = extend_to_edge(problem, start, local, longest, end)
        if length > 0.0 or turned:
            break
        # It starts on an edge and leaves this zone at once: try the zone beyond.
        start.zone, start.fresh = _zone_beyond(zone, edge), True
        turned, jump, bend = True, math.inf, math.inf

    end.zone, end.section, end.fresh = zone, start.section, jump < math.inf
    if length == 0.0:
        # Each zone hands the flow back to the other, so it runs along the edge.
        end.zone, end.fresh = zone_at(problem, end.pressure, end.enthalpy), True
    elif edge in (Edge.BUBBLE_POINT, Edge.DEW_POINT):
        end.zone, end.fresh = _zone_beyond(zone, edge), True
    if length == limit - start.z:
        end.z = limit
    if edge == Edge.STOP:
        problem.z_limit = end.z
    complete(problem, end)
    return Status.CHOKED if end.segment.mach_squared > CHOKING_MACH_SQUARED else Status.SOLVED


@compiled
def _extrapolate(known: Local, z: float, guide: Local) -> None:
    """The midpoint is found with the closures as they will be, for no further call to them."""
    guide.conductance = known.conductance * _carried(known.conductance_trend, z - known.z)
    factor = _carried(known.pressure_trend, z - known.z)
    guide.pressure_slope = known.pressure_slope * factor
    guide.temperature_slope = known.temperature_slope * factor


@compiled
def _carried(trend: float, distance: float) -> float:
    return 1.0 + clamp(trend * distance, -0.5, 0.5)


@compiled
def _note_trends(known: Local, z: float, local: Local) -> None:
    local.z = z
    local.conductance_trend = _relative_slope(known.conductance, local.conductance, z - known.z)
    local.pressure_trend = _relative_slope(known.pressure_slope, local.pressure_slope, z - known.z)
    local.film_trend = _relative_slope(known.film_coefficient, local.film_coefficient, z - known.z)


@compiled
def _relative_slope(before: float, now: float, distance: float) -> float:
    return 2.0 * (now - before) / ((now + before) * distance) if before * now * distance > 0.0 else 0.0


@compiled
def _zone_beyond(zone: Zone, edge: Edge) -> Zone:
    if zone != Zone.TWO_PHASE:
        return Zone.TWO_PHASE
    return Zone.LIQUID if edge == Edge.BUBBLE_POINT else Zone.VAPOUR
