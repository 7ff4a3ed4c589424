"""Finding where a closure jumps, so that a segment can end there.

Several published closures change formula with a step. A midpoint rule would misplace that step by up to half
a segment, and the answer would move in stairs as the inputs change.
"""

import math

from hxsim.native.compiler import compiled
from hxsim.solver.extension import extend
from hxsim.solver.local import Effort, evaluate
from hxsim.solver.records import Local, Node, Problem

SMALLEST_JUMP = 0.01  # relative
HALVINGS, COARSE_HALVINGS = 24, 13
STEEP = 1e-4  # of a segment: a bend that is still sharp on so small a scale counts as a jump
PLAIN = 8.0  # times as much change in one half as in the other
OVERSHOOT = 1e-3  # of a segment, so that the next one starts beyond the jump
SHARP_BEND = 0.1  # a second difference of the signal, beyond which a segment is shortened in proportion
SHORTEST = 0.1  # the share of it that is left at least


@compiled
def signal(local: Local) -> float:
    """One number that jumps if the heat transfer or the friction does."""
    return math.log((local.conductance + 1e-100) * (local.friction + 1e-100))


@compiled
def find_jump(problem: Problem, start: Node, length: float, end: Node) -> float:
    """The length that ends just past a jump, or infinity. `end.segment` is the midpoint; `end` is scratch.

    The second difference of a smooth signal fades as an interval is halved. That of a jump does not.
    """
    first, middle, last = start.signal, signal(end.segment), _signal_at(problem, start, length, length, end)
    end.signal = last
    # After a sliver of a segment the flow may be running along the jump, and would never get on.
    if start.z - start.segment.z < OVERSHOOT * length:
        return math.inf
    near, width = 0.0, length
    for _ in range(HALVINGS if problem.resolution >= problem.operation.segments else COARSE_HALVINGS):
        if not abs(first - 2 * middle + last) > SMALLEST_JUMP:
            return near + width + OVERSHOOT * length if width < STEEP * length else math.inf
        width /= 2
        early, late = abs(middle - first), abs(last - middle)
        before, after = (first + middle) / 2, (middle + last) / 2
        if late <= PLAIN * early:  # where it is plain which half jumps, the other needs no look
            before = _signal_at(problem, start, near + width / 2, length, end)
        if early <= PLAIN * late:
            after = _signal_at(problem, start, near + 3 * width / 2, length, end)
        if abs(first - 2 * before + middle) >= abs(middle - 2 * after + last):
            middle, last = before, middle
        else:
            first, middle, near = middle, after, near + width
    return near + OVERSHOOT * length


@compiled
def length_for_bend(problem: Problem, start: Node, length: float, end: Node) -> float:
    """After `find_jump` has found none: a shorter length if the signal yet bends sharply, or infinity."""
    # A ramp that is centred on the midpoint has no second difference.
    bend = max(abs(start.signal - 2 * signal(end.segment) + end.signal), abs(end.signal - start.signal) / 4)
    if not bend > SHARP_BEND or problem.resolution < problem.operation.segments:
        return math.inf
    return length * max(SHARP_BEND / bend, SHORTEST)


@compiled
def _signal_at(problem: Problem, start: Node, length: float, whole: float, end: Node) -> float:
    """On a path through the segment's own midpoint and end, so that a jump passes smoothly to the next one."""
    extend(problem, start, end.segment, length, end)
    pressure, enthalpy, water_enthalpy = end.pressure, end.enthalpy, end.water_enthalpy
    extend(problem, start, problem.guide, length, end)
    share = max(2 * length / whole - 1, 0.0)
    end.pressure += share * (pressure - end.pressure)
    end.enthalpy += share * (enthalpy - end.enthalpy)
    end.water_enthalpy += share * (water_enthalpy - end.water_enthalpy)
    evaluate(problem, problem.probe, problem.guide, start.zone, end, Effort.PROBE)
    return signal(problem.probe)
