"""The quick ways to a target: marches from the inlet, which stop where its outlet enthalpy is met.

They give None where they fail, which does not prove that there is no answer.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from hxsim.errors import HxsimError, NoSolutionError
from hxsim.rating.problem import Setup, set_up
from hxsim.rating.result import rate_in_steps
from hxsim.rating.sizing_march import reach
from hxsim.rating.steps import Steps
from hxsim.results import Result
from hxsim.studies.sizing.limits import is_pinched
from hxsim.studies.sizing.targets import OUTLET_STATES, Target
from hxsim.studies.sizing.variables import (
    LENGTH,
    check_same_job,
    direction,
    estimate_length,
    outside_temperature,
    present_value,
    shortest_length,
)

ROUGH_SEGMENTS = 8
MOST_MARCHES = 12
CLOSE_ENOUGH = 0.25  # of the target's tolerance
SETTLED = 2.0  # J/kg, about 0.002 K: by how much the outlet pressure may still move the target
LONGEST_STEP = 8.0  # in places
ASTRAY = 100.0  # J/kg, about 0.1 K: near the answer, a march that aimed this far off would spoil the slope
SHIFTED = 1e-4  # and so would one whose pressure drop shifts the scale by this share
LEAST_FIRST_SURPLUS = 0.03  # of the least flow

# The value at a place on the scale, given the pressure drop. One place saves about a tenth of the length.
Scale = Callable[[float, float], float]


def march_to_length(setup: Setup, target: Target, key: str = LENGTH) -> Steps[Result | None]:
    with suppress(HxsimError):
        if target.fixes_outlet and setup.case.downstream:
            return (yield from _march_in_series(setup, target, key))
        if target.fixes_outlet:
            return (yield from _march_to_length(setup, target))
    return None


def _march_to_length(setup: Setup, target: Target) -> Steps[Result | None]:
    """The length reached depends on the length assumed, in laminar flow as its cube root: a secant closes that."""
    length, pressure = estimate_length(setup, target), setup.refrigerant.pressure
    full = setup.case.solver.segments
    segments, slope, earlier = min(ROUGH_SEGMENTS, full), 0.0, None
    retried = False
    for _ in range(MOST_MARCHES):
        enthalpy = target.enthalpy(setup, pressure)
        flow = target.flow(setup, enthalpy)
        reached = (yield from reach(setup, enthalpy, flow, length, segments)) if flow > 0.0 else None
        if reached is None and retried:
            return None
        if reached is None:
            retried, segments, earlier = True, full, None
            length, pressure = yield from _second_start(setup, target, length, pressure)
            continue
        if earlier is not None and abs(moved := math.log(length / earlier[0])) > 1e-9:
            slope = min(max(math.log(reached.length / earlier[1]) / moved, 0.0), 0.5)
        earlier, pressure = (length, reached.length), reached.outlet_pressure
        step = math.log(reached.length / length) / (1.0 - slope)
        length *= math.exp(step)
        if segments < full:
            if abs(step) < 0.1:
                segments, earlier = full, None
        elif abs(target.enthalpy(setup, pressure) - enthalpy) > SETTLED:
            earlier = None  # the next march has another aim, so the two give no slope
        elif abs(step) < 0.01 and (
            result := (yield from _rate_at(setup, target, LENGTH, length, pressure, abs(step)))
        ):
            return result
    return None


def _march_in_series(start: Setup, target: Target, key: str) -> Steps[Result | None]:
    """Change one section's length until the target is met at the end of the last: a secant within a bracket."""
    too_short, too_long = shortest_length(start.case, key), math.inf
    length, pressure = max(estimate_length(start, target), too_short), start.refrigerant.pressure
    slope, earlier = 1.0, None
    for _ in range(2 * MOST_MARCHES):
        setup, enthalpy = set_up(start.case.replace({key: length})), target.enthalpy(start, pressure)
        if (flow := target.flow(setup, enthalpy)) <= 0.0:
            return None
        reached = yield from reach(setup, enthalpy, flow, setup.length, setup.case.solver.segments)
        if reached is None:  # as a rule, too much is left to a narrow section
            if math.isinf(too_long) and length > 30.0 * estimate_length(start, target):
                return None
            too_short, length = length, min(3.0 * length, (length + too_long) / 2)
            continue
        spare, pressure = setup.length - reached.length, reached.outlet_pressure
        misaim = abs(target.enthalpy(setup, pressure) - enthalpy)
        if earlier is not None and abs(length - earlier[0]) > 1e-4 * length:
            slope = min(max((spare - earlier[1]) / (length - earlier[0]), 0.02), 50.0)
        earlier, step = (length, spare), -spare / slope
        if abs(step) > 0.1 * length and misaim < ASTRAY:  # nearer, a change of aim could undo the bracket
            too_short, too_long = (length, too_long) if spare < 0.0 else (too_short, length)
        length = min(max(length + step, (length + 9.0 * too_short) / 10), (length + 9.0 * too_long) / 10)
        if length < 1e-3 * setup.length:  # the other sections do it alone, or nearly
            return None
        is_near = misaim < SETTLED and abs(step) < 0.003 * length
        if is_near and (
            result := (yield from _rate_at(start, target, key, length, pressure, abs(step) / length))
        ):
            return result
    return None


def _second_start(setup: Setup, target: Target, length: float, pressure: float) -> Steps[tuple[float, float]]:
    """The tube may be far longer than estimated, and a superheat may need the pressure drop to make room for it."""
    if target.name == "superheat":
        dew = target._replace(value=0.0).enthalpy(setup, pressure)
        flow = target.flow(setup, target.enthalpy(setup, pressure))
        if flow > 0.0 and (reached := (yield from reach(setup, dew, flow, length, ROUGH_SEGMENTS))):
            return reached
    return 5.0 * length, pressure


def _rate_at(
    setup: Setup, target: Target, key: str, length: float, outlet_pressure: float, step: float
) -> Steps[Result | None]:
    enthalpy, changes = target.enthalpy(setup, outlet_pressure), {key: length}
    if target.duty is not None:
        changes["refrigerant.mass_flow"] = target.flow(setup, enthalpy)
    return (yield from _confirm(set_up(setup.case.replace(changes)), target, enthalpy, step))


def _confirm(setup: Setup, target: Target, enthalpy: float, step: float) -> Steps[Result | None]:
    """The rating, if it meets the target. Once the march's step is tiny, a miss is the first guess's fault."""
    result = yield from rate_in_steps(setup.changed(outlet_enthalpy=enthalpy))
    if step < 1e-4 and abs(target.excess(setup, result.summary)) >= CLOSE_ENOUGH:
        result = yield from rate_in_steps(setup)
    return result if abs(target.excess(setup, result.summary)) < CLOSE_ENOUGH else None


class _March(NamedTuple):
    place: float
    spare: float  # the logarithm of the tube's length over the length needed
    drop: float  # of pressure


def march_to_inlet(start: Setup, target: Target, key: str) -> Steps[Result | None]:
    """A flow or a pressure, by a secant on the spare length.

    The aim depends on the pressure drop, which a second secant foresees.
    """
    if not target.fixes_outlet:
        return None
    case, origin = start.case, present_value(start, key)
    value_at = _scale_for(start, target, key, origin)
    length, full = start.length, case.solver.segments
    segments, place, drop = min(ROUGH_SEGMENTS, full), 0.0, 0.0
    slope, drop_slope, earlier = 0.1, 0.0, None

    def setup_at(value: float, **others: float) -> Setup:
        setup = set_up(case.replace({key: value, **others}))
        check_same_job(start, setup)
        return setup

    for _ in range(MOST_MARCHES):
        value = value_at(place, drop)
        setup = start if value == origin else setup_at(value)
        case = setup.case  # once it has the key, another number for that is quick to set
        enthalpy = target.enthalpy(setup, setup.refrigerant.pressure - drop)
        flow = target.flow(setup, enthalpy)
        reached = (yield from reach(setup, enthalpy, flow, length, segments)) if flow > 0.0 else None
        if reached is None:  # as a rule, pinched
            place = place + 2.0 if earlier is None else (place + earlier.place) / 2
            continue
        drop = setup.refrigerant.pressure - reached.outlet_pressure
        misaim = abs(target.enthalpy(setup, reached.outlet_pressure) - enthalpy)
        latest = _March(place, math.log(length / reached.length), drop)
        astray = misaim > ASTRAY or abs(value_at(place, drop) / value - 1.0) > SHIFTED
        if earlier is None and segments < full and astray and abs(latest.spare) < 0.1:
            continue
        if earlier is not None and abs(moved := place - earlier.place) > 1e-6:
            slope, drop_slope = (latest.spare - earlier.spare) / moved, (drop - earlier.drop) / moved
        if not slope > 0.0:
            return None
        was_measured, earlier = earlier is not None, latest
        step = -min(max(latest.spare / slope, -LONGEST_STEP), LONGEST_STEP)
        place, drop = place + step, drop + step * drop_slope
        if segments < full:
            if was_measured and abs(latest.spare) < 0.02:
                segments, earlier = full, None
        elif misaim < SETTLED and abs(latest.spare) < 0.003:
            setup = setup_at(
                value_at(place, drop), **({"refrigerant.mass_flow": flow} if target.duty else {})
            )
            if result := (yield from _confirm(setup, target, enthalpy, abs(latest.spare))):
                # At a pinch a whole range of values meets the target, and the start of that range is wanted.
                return None if is_pinched(result.summary) else result
    return None


def _scale_for(start: Setup, target: Target, key: str, origin: float) -> Scale:
    """The length needed falls about evenly along it. Place 0 is `origin`, if that can meet the target."""
    if key.startswith("refrigerant.mass") and target.name not in OUTLET_STATES:
        with suppress(HxsimError):  # the tables may not reach the temperature outside
            if (outside := outside_temperature(start.case)) is not None:
                return _above_least_flow(start, target, origin, outside)
    step = 0.003 if "temperature" in key else 0.025 if "pressure" in key else 0.15
    step *= direction(start, target, key)
    return lambda place, drop: origin * math.exp(place * step)


def _above_least_flow(start: Setup, target: Target, origin: float, outside: float) -> Scale:
    """The least flow that carries a duty leaves at the temperature outside, after an endless tube."""
    inlet = start.refrigerant
    needed = target.enthalpy(start, inlet.pressure) - inlet.enthalpy

    def least(drop: float) -> float:
        available = inlet.tables.enthalpy_at_temperature(inlet.pressure - drop, outside) - inlet.enthalpy
        if not needed * available > 0.0:
            raise NoSolutionError("No flow carries this duty.")
        return origin * needed / available

    surplus = max(origin / least(0.0) - 1.0, LEAST_FIRST_SURPLUS)
    return lambda place, drop: least(drop) * (1.0 + surplus * math.exp(0.7 * place))
