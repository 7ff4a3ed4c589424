"""How long a segment may be: never more than its share of the tube, and less where the state changes fast.

The length is a continuous function of the state, with no steps rejected, so results are continuous in
every input. All its limits but the last shrink in proportion to the number of segments.
"""

import math

from hxsim.native.compiler import compiled
from hxsim.properties.records import Zone
from hxsim.solver.closure_calls import clamp
from hxsim.solver.records import Local, Node, Problem

# Each of these spans takes as many segments as the whole length does.
DIFFERENCE_SPAN = 14.0  # e-folds of the temperature difference
TEMPERATURE_SPAN = 200.0  # K of either stream
PRESSURE_SPAN = 2.0  # e-folds of the pressure
BLEND_SPAN = 7.0  # e-folds of the conductance, where it blends into a single-phase one
SUPERCRITICAL_SPAN = 250e3  # J/kg

PINCH = 0.05  # K: smaller differences carry too little heat to be worth resolving
LARGEST_GROWTH = 2.0  # e-folds in one segment, where a disturbance grows along the march


@compiled
def segment_length(problem: Problem, node: Node, guide: Local) -> float:
    operation = problem.operation
    difference = node.water_temperature - node.temperature
    heat = problem.wall_heat + guide.conductance * difference
    warming = guide.temperature_slope + guide.temperature_per_heat * heat
    water_warming = guide.water_per_heat * heat
    pressure_rate = (guide.pressure_slope + guide.pressure_per_heat * heat) / node.pressure

    squares = (warming**2 + water_warming**2) / TEMPERATURE_SPAN**2
    squares += (pressure_rate / (1.0 - clamp(guide.mach_squared, 0.0, 0.9)) / PRESSURE_SPAN) ** 2
    if guide.conductance > 0.0:
        squares += (water_warming - warming) ** 2 / (difference**2 + PINCH**2) / DIFFERENCE_SPAN**2
    if node.zone == Zone.TWO_PHASE:
        quality_rate = guide.quality_slope + guide.quality_per_heat * heat
        squares += quality_rate**2 * _crowding(problem, guide, clamp(node.quality, 0.0, 1.0))
    elif node.zone == Zone.SUPERCRITICAL:
        squares += (heat / operation.mass_flow / SUPERCRITICAL_SPAN) ** 2

    # A fourth power lets the stricter of these limits and the tube's share rule. Vapour needs the two added up,
    # since none of the limits sees its wall turn wet.
    share = 1.0 / operation.length**2
    squares = squares + share if node.zone == Zone.VAPOUR else math.sqrt(squares**2 + share**2)
    growth = guide.conductance * (guide.water_per_heat - guide.temperature_per_heat)
    return 1.0 / max(problem.resolution * math.sqrt(squares), growth / LARGEST_GROWTH)


@compiled
def _crowding(problem: Problem, guide: Local, quality: float) -> float:
    """The squared share of the segments per unit of quality: most where void or coefficient changes fastest."""
    inner_share = 1.0
    if guide.conductance > 0.0:
        inner_share = guide.conductance / (guide.coefficient * problem.section.refrigerant.heated_perimeter)
    near_ends = 0.25 + 0.06 / (quality + 0.02)
    closures = problem.section.closures
    if closures.slots.friction.address and not closures.end_blending:  # it falls steeply into the dew point
        near_ends += 0.03 / (1.02 - quality)
    return near_ends**2 + (inner_share / (guide.blend_scale * BLEND_SPAN)) ** 2
