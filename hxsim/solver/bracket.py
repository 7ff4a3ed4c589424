"""The two counterflow shots that enclose the answer, and the anchor from which further ones start.

Where the water limits the duty, an error in its outlet grows as exp(NTU), and no float is close enough.
But a shot that falls short and one that overshoots enclose the answer, and as far as the two agree they
are the answer. So the search moves its anchor to where they part, and goes on between them from there.
Both shots conserve energy, and so does any blend of them.

The node array has three rows: the current shot, the closest low one and the closest high one.
"""

import math

import numpy as np

from hxsim.native.compiler import compiled
from hxsim.native.pointers import assign, doubles_in
from hxsim.solver.march import enter
from hxsim.solver.records import FIRST_FLOAT, NODE_FIELDS, Node, Problem, Status
from hxsim.solver.segment import complete, zone_at

AGREEMENT = 1e-5  # K, and relative in length and pressure
LARGE_LOSS = 0.8  # the share of the pressure that is left


@compiled
def restart(problem: Problem) -> None:
    """Open the bracket to every water outlet from freezing to boiling."""
    search = problem.search
    search.anchor, search.low_end, search.high_end = 0, -1, -1
    search.low_status = search.high_status = Status.SOLVED
    enter(problem, search.low_start, problem.water.min_enthalpy)
    assign(search.high_start, search.low_start)
    search.high_start.water_enthalpy = problem.water.max_enthalpy
    if search.slope in (0.0, 1.0):
        search.slope, search.trust = 1.0, 0.0


@compiled
def blend(problem: Problem, low: Node, high: Node, share: float, node: Node) -> None:
    lows, highs, blended = doubles_in(low), doubles_in(high), doubles_in(node)
    for field in range(FIRST_FLOAT, NODE_FIELDS):
        blended[field] = lows[field] + share * (highs[field] - lows[field])
    node.zone, node.section, node.fresh = low.zone, low.section, low.fresh
    if low.section != high.section:  # only one has taken the loss between the two, which must count once
        later = low if low.section > high.section else high
        node.section, node.z, node.pressure = later.section, later.z, later.pressure
    if low.zone != high.zone or low.fresh != high.fresh or low.section != high.section:
        node.zone, node.fresh = zone_at(problem, node.pressure, node.enthalpy), True
    complete(problem, node)


@compiled
def cheapest_split(problem: Problem) -> float:
    """Of the bracket. A low shot that gives out early costs little, so more of those are risked."""
    search = problem.search
    if search.low_status == Status.SOLVED or not search.anchor <= search.low_end < search.high_end:
        return 0.5
    return 1.0 / (
        1.0 + math.sqrt((search.high_end - search.anchor + 2) / (search.low_end - search.anchor + 2))
    )


@compiled
def may_come_back(problem: Problem, nodes: np.ndarray) -> bool:
    """Whether the low shot strayed, and the high one lost so much pressure that it is best seen to its end."""
    search = problem.search
    end = nodes[2 * problem.capacity + search.high_end]
    return search.low_status == Status.STRAYED and end.pressure < LARGE_LOSS * nodes[search.anchor].pressure


@compiled
def gives_out_at_the_end(problem: Problem, nodes: np.ndarray) -> bool:
    """Whether the bracket has closed on a shot that loses its pressure, with the water still far from its inlet."""
    search, capacity = problem.search, problem.capacity
    if (
        search.low_end < 0
        or search.low_status != Status.SOLVED
        or search.high_status not in (Status.CHOKED, Status.PRESSURE_TOO_LOW)
    ):
        return False
    low, high = nodes[capacity + search.low_end], nodes[2 * capacity + search.high_end]
    miss = problem.operation.water_enthalpy - low.water_enthalpy
    return high.z > 0.99 * low.z and abs(high.water_enthalpy - low.water_enthalpy) < 0.1 * miss


@compiled
def move_anchor(problem: Problem, nodes: np.ndarray, locating: bool) -> tuple[Status, int]:
    """Accept the nodes on which the low and high shots agree, and at least one.

    If a failed shot has no node left, the answer lies at that failure: return it.
    """
    search, capacity = problem.search, problem.capacity
    anchor, shortest = search.anchor, min(search.low_end, search.high_end)
    if anchor < shortest:
        anchor += 1
    while anchor < shortest and _agree(nodes[capacity + anchor + 1], nodes[2 * capacity + anchor + 1]):
        anchor += 1
    for index in range(search.anchor, anchor + 1):
        assign(nodes[index], nodes[capacity + index])
    if search.anchor == shortest:
        freezes = search.low_status == Status.WATER_FREEZES and search.low_end == shortest
        # Water too warm on the high shot is only that shot's excess, if the low one meets a limit too.
        excess = search.high_status in (Status.WATER_BOILS, Status.STRAYED) and (
            freezes or search.low_status in (Status.PRESSURE_TOO_HIGH, Status.TOO_COLD)
        )
        if search.high_status != Status.SOLVED and not excess and not (freezes and locating):
            assign(nodes[anchor], nodes[2 * capacity + search.high_end])
            return search.high_status, anchor
        assign(nodes[anchor], nodes[capacity + search.low_end])
        return search.low_status, anchor
    assign(search.low_start, nodes[capacity + anchor])
    assign(search.high_start, nodes[2 * capacity + anchor])
    search.anchor, search.share, search.slope = anchor, 0.5, 1.0
    return Status.UNDECIDED, anchor


@compiled
def _agree(low: Node, high: Node) -> bool:
    return (
        abs(low.water_temperature - high.water_temperature) + abs(low.temperature - high.temperature)
        < AGREEMENT
        and abs(low.z - high.z) < AGREEMENT * low.z
        and abs(low.pressure - high.pressure) < AGREEMENT * low.pressure
        and low.zone == high.zone
        and low.section == high.section
    )
