"""Looking for another steady solution of a counterflow.

Warmer water leaves more vapour, which loses more pressure and so grows colder. Where that takes the refrigerant
past the water's temperature, a shot's miss can turn back and pass through zero again.
"""

import math

import numpy as np

from hxsim.native.compiler import compiled
from hxsim.solver.march import enter, march
from hxsim.solver.records import Outside, Problem, Status

LEAST_CROSSING = 0.25  # K; each second solution seen in random cases came with over twice as much
NEAREST, SMALL_MISS, LARGEST_MISS = 0.004, 0.3, 1.5  # of the span of the water's enthalpy
GLANCE_SEGMENTS = 12.0
GLANCE_STRIDE, CLOSE_STRIDE = 1.5, 1.04  # from one shot's distance to the next
FLAT = 0.5  # a slope of the miss; with no feedback from the pressure it is about 1 or more


@compiled
def other_duty(problem: Problem, nodes: np.ndarray, last: int) -> float:
    """About the duty of another solution than that in the first row of nodes, or 0 if none is found."""
    operation = problem.operation
    # Where the search had to move its anchor, all shots from the inlet miss widely, and each is costly.
    if operation.outside != Outside.COUNTERFLOW or problem.search.anchor > 0:
        return 0.0
    outlet, crossing, span = nodes[0].water_enthalpy, 0.0, 0.0
    for index in range(last + 1):
        node = nodes[index]
        difference = node.water_temperature - node.temperature
        crossing = max(crossing, -difference if operation.heated else difference)
        span = max(
            span, abs(node.water_enthalpy - outlet), abs(node.water_enthalpy - operation.water_enthalpy)
        )
    if crossing < LEAST_CROSSING:
        return 0.0
    spare = nodes[problem.capacity :]
    problem.search.leash = 0.0
    for reach in (-span, span):
        problem.resolution = min(GLANCE_SEGMENTS, operation.segments)
        is_flat, _ = _walk(problem, spare, outlet, reach, GLANCE_STRIDE)
        problem.resolution = operation.segments
        if is_flat:
            _, other = _walk(problem, spare, outlet, reach, CLOSE_STRIDE)
            if not math.isnan(other):
                return abs(other - operation.water_enthalpy) * operation.water_flow
    return 0.0


@compiled
def _walk(
    problem: Problem, nodes: np.ndarray, outlet: float, reach: float, stride: float
) -> tuple[bool, float]:
    """Shoot ever farther from a solution's outlet: whether a small miss is flat, and its last zero or NaN."""
    is_flat, zero = False, math.nan
    share, last_share, last_miss = NEAREST, math.nan, math.nan
    while share < 1.0 and not last_miss > LARGEST_MISS:
        enter(problem, nodes[0], outlet + share * reach)
        status, last = march(problem, nodes, 0)
        problem.outcome.status = Status.SOLVED  # a closure's fault on other water is none of the answer's
        if status != Status.SOLVED:
            break
        miss = (nodes[last].water_enthalpy - problem.operation.water_enthalpy) / reach
        is_flat = is_flat or (miss < SMALL_MISS and miss - last_miss < FLAT * (share - last_share))
        # A first rise through zero is the solution itself, a little displaced on these segments.
        if miss * last_miss < 0.0 and (miss < 0.0 or not math.isnan(zero)):
            zero = outlet + (share - miss * (share - last_share) / (miss - last_miss)) * reach
        share, last_share, last_miss = share * stride, share, miss
    return is_flat, zero
