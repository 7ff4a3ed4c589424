"""Carrying the state along the tube with the closures frozen, as far as the bubble or dew point.

The temperature difference then obeys a linear equation, which is integrated exactly. So a segment is stable
at any NTU, and exact wherever effectiveness-NTU theory is.
"""

import math

from hxsim.native.compiler import compiled, inlined
from hxsim.native.records import Code
from hxsim.properties.lookup import dome_enthalpies
from hxsim.properties.records import Zone
from hxsim.solver.local import water_gain
from hxsim.solver.records import Local, Node, Problem

ON_EDGE = 1e-7  # J/kg


class Edge(Code):
    """What cuts a segment short. STOP is the enthalpy at which a sizing march ends."""

    NONE, BUBBLE_POINT, DEW_POINT, STOP = range(4)


@inlined
def exponential_means(growth: float) -> tuple[float, float]:
    """(e^g - 1)/g and (e^g - 1 - g)/g^2. The series is quicker, and keeps its digits near zero."""
    if abs(growth) < 0.1:
        square = growth * growth
        even = 1 / 2 + square * (1 / 24 + square * (1 / 720 + square / 40_320))
        second = even + growth * (1 / 6 + square * (1 / 120 + square * (1 / 5040 + square / 362_880)))
        return 1.0 + growth * second, second
    first = math.expm1(growth) / growth
    return first, (first - 1.0) / growth


@compiled
def extend(problem: Problem, start: Node, local: Local, length: float, end: Node) -> None:
    """Carry the pressure and both enthalpies over a length, with the closures frozen at `local`."""
    growth = min(local.conductance * (local.water_per_heat - local.temperature_per_heat) * length, 30.0)
    first, second = exponential_means(growth)
    difference = (
        start.water_temperature - start.temperature
    ) * first - local.temperature_slope * length * second
    heat = (problem.wall_heat + local.conductance * difference) * length
    end.z = start.z + length
    end.enthalpy = start.enthalpy + heat / problem.operation.mass_flow
    end.water_enthalpy = start.water_enthalpy + heat * water_gain(problem)
    end.pressure = start.pressure + local.pressure_slope * length + local.pressure_per_heat * heat


@compiled
def extend_to_edge(
    problem: Problem, start: Node, local: Local, longest: float, end: Node
) -> tuple[float, Edge]:
    """Extend to the first edge within `longest`. A length of 0 means that it starts on that edge."""
    zone = start.zone
    extend(problem, start, local, longest, end)
    edge = Edge.NONE
    if zone != Zone.SUPERCRITICAL and not _stays_in_dome(problem, start, local, end):
        bubble, dew = dome_enthalpies(problem.refrigerant, end.pressure)
        if end.enthalpy > bubble if zone == Zone.LIQUID else zone == Zone.TWO_PHASE and end.enthalpy < bubble:
            edge = Edge.BUBBLE_POINT
        elif end.enthalpy < dew if zone == Zone.VAPOUR else zone == Zone.TWO_PHASE and end.enthalpy > dew:
            edge = Edge.DEW_POINT
    length = longest
    if edge != Edge.NONE:
        length = _land(problem, start, local, length, edge, end)
    if (
        length > 0.0 and abs(end.enthalpy - problem.stop_enthalpy) < 2 * ON_EDGE
    ):  # as when it stops on the edge
        return length, Edge.STOP
    if (
        length > 0.0
        and (end.enthalpy - problem.stop_enthalpy) * (start.enthalpy - problem.stop_enthalpy) <= 0.0
    ):
        return max(_land(problem, start, local, length, Edge.STOP, end), 1e-300), Edge.STOP
    return length, edge


@compiled
def _stays_in_dome(problem: Problem, start: Node, local: Local, end: Node) -> bool:
    """With so much room to spare that the tables need not be asked."""
    heat = (end.enthalpy - start.enthalpy) * problem.operation.mass_flow
    reach = 0.02 + 2 * (abs(local.quality_per_heat * heat) + abs(local.quality_slope * (end.z - start.z)))
    return start.zone == Zone.TWO_PHASE and reach < start.quality < 1.0 - reach


@compiled
def _beyond(problem: Problem, node: Node, edge: Edge) -> float:
    if edge == Edge.STOP:
        return node.enthalpy - problem.stop_enthalpy
    bubble, dew = dome_enthalpies(problem.refrigerant, node.pressure)
    return node.enthalpy - (bubble if edge == Edge.BUBBLE_POINT else dew)


@compiled
def _land(problem: Problem, start: Node, local: Local, longest: float, edge: Edge, end: Node) -> float:
    """Move `end`, which lies beyond the edge, back onto it by false position (Anderson-Bjorck)."""
    near, far = 0.0, longest
    near_miss, far_miss = _beyond(problem, start, edge), _beyond(problem, end, edge)
    if near_miss * far_miss >= 0.0 or (start.fresh and abs(near_miss) < ON_EDGE):
        return longest if edge == Edge.STOP and far_miss == 0.0 else 0.0
    for _ in range(60):
        length = (near * far_miss - far * near_miss) / (far_miss - near_miss)
        extend(problem, start, local, length, end)
        miss = _beyond(problem, end, edge)
        if abs(miss) < ON_EDGE / 100:
            break
        if miss * far_miss < 0.0:
            near, near_miss = far, far_miss
        else:
            near_miss *= 1.0 - miss / far_miss if abs(miss) < abs(far_miss) else 0.5
        far, far_miss = length, miss
    return length
