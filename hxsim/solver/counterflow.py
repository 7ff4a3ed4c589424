"""Counterflow: find the water outlet from which a march arrives at the given water inlet.

Where the water limits the duty, an error in that guess grows as exp(NTU), and no float is close enough.
But a shot that falls short and one that overshoots enclose the answer, and as far as the two agree they
are the answer. So the search moves its anchor to where they part, and goes on between them from there.
Both shots conserve energy, and so does any blend of them.

The node array has three rows: the current shot, the closest low one and the closest high one.
"""

import math

import numpy as np

from hxsim.native.compiler import compiled
from hxsim.native.pointers import assign, doubles_in
from hxsim.solver.closing import clearance, close, sensitivity, strain
from hxsim.solver.closure_calls import clamp
from hxsim.solver.march import enter, march
from hxsim.solver.records import FIRST_FLOAT, NODE_FIELDS, Node, Problem, Status
from hxsim.solver.segment import complete, zone_at

TOLERANCE = 1e-8  # on the water's inlet enthalpy, relative to its change
ROUND_OFF = 2e-9  # J/kg
ROUGH_TOLERANCE, LOCATING_TOLERANCE = 5e-3, 1e-3
ROUGH_BRACKET, ROUGH_NARROWEST = 0.02, 1e-7  # shares of the tolerance, and of the water's whole range
CLOSING_MISS, CLOSING_STRAIN = 1.5e-3, 8e-3  # within both, a shot is closed rather than repeated
UNTRUSTED = 0.01  # the share of both that is left while the slope cannot be relied on
AGREEMENT = 1e-5  # K, and relative in length and pressure
NARROWEST = 1e-6  # how far one anchor's bracket is narrowed, relative to that agreement

LEASH = 4e3  # J/kg, about 1 K, beyond twice the water's change
LARGE_LOSS = 0.8  # the share of the pressure that is left


@compiled
def aim(problem: Problem, water_outlet: float) -> None:
    """Have the next search start from this enthalpy of the water at its outlet."""
    water = problem.water
    problem.search.share = (water_outlet - water.min_enthalpy) / (water.max_enthalpy - water.min_enthalpy)


@compiled
def found_outlet(problem: Problem) -> float:
    """The water's outlet enthalpy after a rough search."""
    water = problem.water
    return water.min_enthalpy + problem.search.share * (water.max_enthalpy - water.min_enthalpy)


@compiled
def solve_counterflow(problem: Problem, nodes: np.ndarray, tolerance: float) -> tuple[Status, int]:
    """The status and the last node of the first row, which holds the answer or the place of the failure.

    With a tolerance above TOLERANCE the search is rough: it gives `found_outlet`, but no nodes to rely on.
    """
    search = problem.search
    locating, allowed = False, tolerance
    search.cuts_short = True
    _restart(problem)
    while True:
        status, last = _narrow(problem, nodes, allowed, locating)
        if status >= Status.CLOSURE_FAULT or tolerance > TOLERANCE:
            return status, last
        if status == Status.UNDECIDED:
            status, last = _move_anchor(problem, nodes, locating)
        if Status.STRAYED in (status, search.low_status) and status not in (Status.SOLVED, Status.UNDECIDED):
            # A loss of pressure can bring such a shot back, and a refusal must be sure.
            search.cuts_short, search.share, search.slope = False, 0.5, 1.0
            _restart(problem)
            continue
        if status == Status.SOLVED and allowed > TOLERANCE:
            # It does not give out on the given water, which can lose less pressure by drying the flow sooner.
            allowed, search.slope = TOLERANCE, 1.0
            aim(problem, nodes[0].water_enthalpy)
            _restart(problem)
        elif not locating and status in (Status.CHOKED, Status.PRESSURE_TOO_LOW):
            # That shot had other water than given. Find where the flow gives out on the given, unless that freezes.
            locating, allowed = True, LOCATING_TOLERANCE
            search.share, search.slope = 0.5, 1.0
            _restart(problem)
        elif status != Status.UNDECIDED:
            return status, last


@compiled
def _restart(problem: Problem) -> None:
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
def _narrow(problem: Problem, nodes: np.ndarray, tolerance: float, locating: bool) -> tuple[Status, int]:
    """Shoot from the anchor, by secant or bisection, until a shot lands or the bracket is spent.

    The secant works on the miss over its sensitivity, which stays near linear where the miss grows exponentially.
    """
    search, capacity = problem.search, problem.capacity
    low, high, rough = 0.0, 1.0, tolerance > TOLERANCE and not locating
    span = search.high_start.water_enthalpy - search.low_start.water_enthalpy
    narrowest = ROUGH_NARROWEST if rough else 1e-12 if search.anchor == 0 else NARROWEST
    may_close = tolerance < LOCATING_TOLERANCE and search.anchor == 0 and problem.operation.sections == 1
    closing_miss = CLOSING_MISS * max(problem.operation.segments / problem.resolution, 1.0)
    share = clamp(search.share, low, high)
    low_residual = high_residual = last_share = last_residual = math.nan
    step = earlier_step = math.inf
    weight, leashed = 1.0, search.cuts_short != 0
    while True:
        _blend(problem, search.low_start, search.high_start, share, nodes[search.anchor])
        change = abs(nodes[0].water_enthalpy - problem.operation.water_enthalpy)
        search.leash = 2.0 * change + LEASH if leashed else 0.0
        status, last = march(problem, nodes, search.anchor)
        if status >= Status.CLOSURE_FAULT:
            return status, last
        miss = _miss(problem, nodes[last], status, locating)
        residual = miss / sensitivity(nodes, search.anchor, last) / span
        # The two sides of a pinch differ in slope, so a shot is best compared with one on its own side.
        if math.isfinite(low_residual + high_residual) and abs(residual) < 0.1 * abs(miss / span):
            last_share, last_residual = (low, low_residual) if miss < 0.0 else (high, high_residual)
        secant = (residual - last_residual) / (share - last_share)
        if 0.0 < secant < math.inf:
            search.slope += weight * (secant - search.slope)
            search.trust += weight * (1.0 - search.trust)
        newton = -residual / search.slope
        search.share = clamp(share + newton, low, high) if math.isfinite(newton) else share

        trusted = search.trust if tolerance == ROUGH_TOLERANCE else 1.0  # its slope is wanted too
        excess, stretch = abs(miss) / (tolerance * trusted * change + ROUND_OFF), 0.0
        if excess <= 1.0:
            return status, last
        if may_close and status == Status.SOLVED:
            strained, stretch = strain(problem, nodes, last, miss, newton * span)
            beyond = max(abs(miss) / (closing_miss * change), strained / CLOSING_STRAIN)
            excess = min(excess, beyond / max(search.trust * clearance(problem, nodes[last]), UNTRUSTED))
        # Near the limit of what is accepted, the next shot fades in, so that the answer never steps.
        fades = (rough or (may_close and status == Status.SOLVED)) and excess < 2.0
        accepted = fades and (excess <= 1.0 or weight < 1.0)
        weight = excess - 1.0 if fades and not accepted else 1.0
        if accepted and rough:
            return status, last
        if accepted:
            status, last = close(problem, nodes, last, newton * span, stretch)
            if status == Status.SOLVED:
                return status, last
            may_close, last_residual = False, math.nan
            continue

        row = 1 if miss < 0.0 else 2
        for index in range(search.anchor, last + 1):
            assign(nodes[row * capacity + index], nodes[index])
        if miss < 0.0:
            low, low_residual, search.low_end, search.low_status = share, residual, last, status
        else:
            high, high_residual, search.high_end, search.high_status = share, residual, last, status
        if search.cuts_short and not leashed and miss >= 0.0:  # the shot that had strayed came back
            low, low_residual, search.cuts_short = 0.0, math.nan, False
        if low == 1.0 or high == 0.0:
            # No liquid outlet will do. That such a shot runs out of liquid at the far end says nothing.
            if locating or status in (
                Status.SOLVED,
                Status.STRAYED,
                Status.WATER_FREEZES,
                Status.WATER_BOILS,
            ):
                status = Status.WATER_BOILS if low == 1.0 else Status.WATER_FREEZES
            return status, last
        if not locating and _gives_out_at_the_end(problem, nodes):
            assign(nodes[last], nodes[2 * capacity + search.high_end])
            return search.high_status, last
        if rough:
            narrowest = max(ROUGH_NARROWEST, ROUGH_BRACKET * tolerance * change / span)
        if high - low < narrowest and search.low_end >= 0 and search.high_end >= 0:
            if rough or not (leashed and _may_come_back(problem, nodes)):
                return (status if rough else Status.UNDECIDED), last
            share, leashed = low, False
            continue

        proposal = share + weight * newton
        if abs(newton) < narrowest / 2 and abs(residual) < 0.1 * abs(miss / span):
            proposal = share + newton - math.copysign(narrowest / 3, miss)
        # Steps must halve, or a secant on a noisy residual could crawl for ever.
        if not low < proposal < high or abs(proposal - share) > earlier_step / 2:
            proposal, weight = low + (high - low) * (0.5 if rough else _cheapest_split(problem)), 1.0
            if search.low_end < 0 and high < 0.1:
                proposal = 0.0
            elif search.high_end < 0 and low > 0.9:
                proposal = 1.0
        earlier_step, step = step, abs(proposal - share)
        last_share, last_residual, share = share, residual, proposal


@compiled
def _may_come_back(problem: Problem, nodes: np.ndarray) -> bool:
    """Whether the low shot strayed, and the high one lost so much pressure that it is best seen to its end."""
    search = problem.search
    end = nodes[2 * problem.capacity + search.high_end]
    return search.low_status == Status.STRAYED and end.pressure < LARGE_LOSS * nodes[search.anchor].pressure


@compiled
def _cheapest_split(problem: Problem) -> float:
    """Of the bracket. A low shot that gives out early costs little, so more of those are risked."""
    search = problem.search
    if search.low_status == Status.SOLVED or not search.anchor <= search.low_end < search.high_end:
        return 0.5
    return 1.0 / (
        1.0 + math.sqrt((search.high_end - search.anchor + 2) / (search.low_end - search.anchor + 2))
    )


@compiled
def _miss(problem: Problem, end: Node, status: Status, locating: bool) -> float:
    """By how much the water's enthalpy at its inlet is too high."""
    miss = end.water_enthalpy - problem.operation.water_enthalpy
    if status in (Status.SOLVED, Status.STRAYED, Status.WATER_FREEZES, Status.WATER_BOILS) or (
        locating and status in (Status.CHOKED, Status.PRESSURE_TOO_LOW)
    ):
        return miss
    # Warmer water leaves more vapour, and so less pressure, in a condenser and in an evaporator alike.
    return math.inf if status in (Status.CHOKED, Status.PRESSURE_TOO_LOW, Status.TOO_HOT) else -math.inf


@compiled
def _gives_out_at_the_end(problem: Problem, nodes: np.ndarray) -> bool:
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
def _move_anchor(problem: Problem, nodes: np.ndarray, locating: bool) -> tuple[Status, int]:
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


@compiled
def _blend(problem: Problem, low: Node, high: Node, share: float, node: Node) -> None:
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
