"""A counterflow shot that just misses the water's inlet, carried the rest of the way with no further march.

Water that is warmer throughout takes the refrigerant through the same states, only over other lengths: each segment
stretches in inverse proportion to its temperature difference, and the tube's end then falls at another state.
"""

import numpy as np

from hxsim.native.compiler import compiled
from hxsim.properties.lookup import dome_enthalpies
from hxsim.solver.extension import exponential_means
from hxsim.solver.local import Effort, evaluate
from hxsim.solver.march import march
from hxsim.solver.records import Node, Problem, Status
from hxsim.solver.segment import complete

NEAR_EDGE = 0.04  # of the latent heat


@compiled
def sensitivity(nodes: np.ndarray, first: int, last: int) -> float:
    """By how much a change in the water at the first node has grown at the last, with the closures frozen."""
    heat = 0.0
    for index in range(first, last):
        local = nodes[index + 1].segment
        conductance = local.conductance * (nodes[index + 1].z - nodes[index].z)
        feedback = local.water_per_heat - local.temperature_per_heat
        spread, _ = exponential_means(conductance * feedback)
        heat = min(heat + conductance * max(1.0 + feedback * heat, 0.0) * spread, 1e100)
    return 1.0 + nodes[last].segment.water_per_heat * heat


@compiled
def clearance(problem: Problem, end: Node) -> float:
    """From 0 on the bubble or dew point, where the slope of the miss has a kink, to 1 well away from both."""
    if problem.refrigerant.supercritical:
        return 1.0
    bubble, dew = dome_enthalpies(problem.refrigerant, end.pressure)
    return min(min(abs(end.enthalpy - bubble), abs(end.enthalpy - dew)) / (NEAR_EDGE * (dew - bubble)), 1.0)


@compiled
def strain(problem: Problem, nodes: np.ndarray, last: int, miss: float, shift: float) -> tuple[float, float]:
    """The largest relative change in a segment's length, and the stretch per unit of `_slack`."""
    total = largest = 0.0
    for index in range(last):
        slack = _slack(nodes[index], nodes[index + 1])
        total, largest = total + slack * (nodes[index + 1].z - nodes[index].z), max(largest, slack)
    # The last segment's conductance would step where a sliver of the next zone appears.
    end = nodes[last]
    evaluate(problem, problem.probe, end.segment, end.zone, end, Effort.PROBE)
    heat = problem.probe.conductance * (end.water_temperature - end.temperature)
    stretch = (miss + shift) * problem.operation.water_flow / heat / total
    return abs(stretch) * largest, stretch


@compiled
def _slack(start: Node, end: Node) -> float:
    """Finite even in a perfect pinch, or the strain would be NaN and pass for small."""
    difference = start.water_temperature - start.temperature + end.water_temperature - end.temperature
    return 1.0 / max(abs(difference), 1e-100)


@compiled
def close(problem: Problem, nodes: np.ndarray, last: int, shift: float, stretch: float) -> tuple[Status, int]:
    """Shift the water's enthalpy, stretch the segments, and march what is then left of the tube."""
    moved = lost = z = 0.0
    kept = 0
    for index in range(1, last + 1):
        node = nodes[index]
        added = stretch * _slack(nodes[index - 1], node) * (node.z - z)
        z, moved, lost = node.z, moved + added, lost + added * node.segment.pressure_slope
        node.z, node.segment.z, node.pressure = z + moved, node.segment.z + moved, node.pressure + lost
        if node.z < problem.z_limit:
            kept = index
    _shift_water(problem, nodes, kept, kept, shift)
    status, last = march(problem, nodes, kept)
    if status == Status.SOLVED:
        # What still misses is of second order, about a microkelvin.
        rest = problem.operation.water_enthalpy - nodes[last].water_enthalpy
        _shift_water(problem, nodes, 0, kept - 1, shift + rest)
        _shift_water(problem, nodes, kept, last, rest)
    return status, last


@compiled
def _shift_water(problem: Problem, nodes: np.ndarray, first: int, last: int, shift: float) -> None:
    for index in range(first, last + 1):
        nodes[index].water_enthalpy += shift
        complete(problem, nodes[index])
