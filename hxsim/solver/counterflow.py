"""Counterflow: find the water outlet from which a march arrives at the given water inlet."""

import math

import numpy as np

from hxsim.native.compiler import compiled
from hxsim.native.pointers import assign
from hxsim.solver.bracket import (
    blend,
    cheapest_split,
    gives_out_at_the_end,
    may_come_back,
    move_anchor,
    restart,
)
from hxsim.solver.closing import clearance, close, sensitivity, strain
from hxsim.solver.closure_calls import clamp
from hxsim.solver.march import march
from hxsim.solver.records import Node, Problem, Status

TOLERANCE = 1e-8  # on the water's inlet enthalpy, relative to its change
ROUND_OFF = 2e-9  # J/kg
ROUGH_TOLERANCE, LOCATING_TOLERANCE = 5e-3, 1e-3
ROUGH_BRACKET, ROUGH_NARROWEST = 0.02, 1e-7  # shares of the tolerance, and of the water's whole range
CLOSING_MISS, CLOSING_STRAIN = 1.5e-3, 8e-3  # within both, a shot is closed rather than repeated
UNTRUSTED = 0.01  # the share of both that is left while the slope cannot be relied on
NARROWEST = 1e-6  # how far one anchor's bracket is narrowed, relative to what its two ends differ by

LEASH = 4e3  # J/kg, about 1 K, beyond twice the water's change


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
    restart(problem)
    while True:
        status, last = _narrow(problem, nodes, allowed, locating)
        if status >= Status.CLOSURE_FAULT or tolerance > TOLERANCE:
            return status, last
        if status == Status.UNDECIDED:
            status, last = move_anchor(problem, nodes, locating)
        if Status.STRAYED in (status, search.low_status) and status not in (Status.SOLVED, Status.UNDECIDED):
            # A loss of pressure can bring such a shot back, and a refusal must be sure.
            search.cuts_short, search.share, search.slope = False, 0.5, 1.0
            restart(problem)
            continue
        if status == Status.SOLVED and allowed > TOLERANCE:
            # It does not give out on the given water, which can lose less pressure by drying the flow sooner.
            allowed, search.slope = TOLERANCE, 1.0
            aim(problem, nodes[0].water_enthalpy)
            restart(problem)
        elif not locating and status in (Status.CHOKED, Status.PRESSURE_TOO_LOW):
            # That shot had other water than given. Find where the flow gives out on the given, unless that freezes.
            locating, allowed = True, LOCATING_TOLERANCE
            search.share, search.slope = 0.5, 1.0
            restart(problem)
        elif status != Status.UNDECIDED:
            return status, last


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
    may_close = may_close and not problem.section.closures.may_jump  # its coarse slopes step with the inputs
    closing_miss = CLOSING_MISS * max(problem.operation.segments / problem.resolution, 1.0)
    share = clamp(search.share, low, high)
    low_residual = high_residual = last_share = last_residual = math.nan
    step = earlier_step = math.inf
    weight, leashed = 1.0, search.cuts_short != 0
    while True:
        blend(problem, search.low_start, search.high_start, share, nodes[search.anchor])
        change = abs(nodes[0].water_enthalpy - problem.operation.water_enthalpy)
        search.leash = 2.0 * change + LEASH if leashed else 0.0
        status, last = march(problem, nodes, search.anchor)
        if status >= Status.CLOSURE_FAULT:
            return status, last
        miss = _miss(problem, nodes[last], status, locating)
        search.widest_miss = max(search.widest_miss, abs(miss) / (change + ROUND_OFF))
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
            low, low_residual, search.low_end, search.cuts_short = 0.0, math.nan, -1, False
        if low == 1.0 or high == 0.0:
            return _beyond_liquid(status, locating, low == 1.0), last
        if not locating and gives_out_at_the_end(problem, nodes):
            assign(nodes[last], nodes[2 * capacity + search.high_end])
            return search.high_status, last
        if rough:
            narrowest = max(ROUGH_NARROWEST, ROUGH_BRACKET * tolerance * change / span)
        if high - low < narrowest and search.low_end >= 0 and search.high_end >= 0:
            if rough or not (leashed and may_come_back(problem, nodes)):
                return (status if rough else Status.UNDECIDED), last
            share, leashed = low, False
            continue

        proposal = share + weight * newton
        if abs(newton) < narrowest / 2 and abs(residual) < 0.1 * abs(miss / span):
            proposal = share + newton - math.copysign(narrowest / 3, miss)
        # Steps must halve, or a secant on a noisy residual could crawl for ever.
        if not low < proposal < high or abs(proposal - share) > earlier_step / 2:
            proposal, weight = low + (high - low) * (0.5 if rough else cheapest_split(problem)), 1.0
            if search.low_end < 0 and high < 0.1:
                proposal = 0.0
            elif search.high_end < 0 and low > 0.9:
                proposal = 1.0
        earlier_step, step = step, abs(proposal - share)
        last_share, last_residual, share = share, residual, proposal


@compiled
def _beyond_liquid(status: Status, locating: bool, too_cold: bool) -> Status:
    """Why no liquid outlet will do. That the last shot runs out of liquid at the far end says nothing."""
    if locating or status in (Status.SOLVED, Status.STRAYED, Status.WATER_FREEZES, Status.WATER_BOILS):
        return Status.WATER_BOILS if too_cold else Status.WATER_FREEZES
    return status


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
