"""Meeting a target: by a quick march where that works, and otherwise by a search over ratings."""

import math
from contextlib import suppress
from functools import partial

from hxsim.case import Case
from hxsim.errors import HxsimError, InputError, NoSolutionError
from hxsim.rating.problem import Setup, set_up
from hxsim.rating.result import rate, rate_setup
from hxsim.rating.steps import Steps, alone
from hxsim.results import Result
from hxsim.studies.arguments import Value, read_optional
from hxsim.studies.sizing.limits import already_past, is_pinched, unreachable
from hxsim.studies.sizing.marches import march_to_inlet, march_to_length
from hxsim.studies.sizing.search import NEAR_ENOUGH, ROOT, Sample, Search
from hxsim.studies.sizing.targets import KINDS, Target, optional_target
from hxsim.studies.sizing.variables import LENGTH, check_can_vary, check_same_job, is_length, ladder_for

MOST_BALANCES = 12
BALANCED = 1e-6  # relative, in the flow


def meet(case: Case, target: Target, key: str) -> Result:
    return alone(meet_in_steps(case, target, key))


def meet_in_steps(case: Case, target: Target, key: str) -> Steps[Result]:
    setup = set_up(case)
    target.check(setup)
    check_can_vary(setup, target, key)
    if not key.endswith(("pressure", "temperature")):
        target.check_off_saturation(setup, setup.refrigerant.pressure)
        target.check_beyond_inlet(setup)
    result = yield from _solve(setup, target, key)
    target.check_off_saturation(setup, result.summary.refrigerant_outlet_pressure)
    return result


def _solve(setup: Setup, target: Target, key: str) -> Steps[Result]:
    case = setup.case
    with suppress(HxsimError):
        march = march_to_length if is_length(key) else march_to_inlet
        if result := (yield from march(setup, target, key)):
            return result
    ladder = ladder_for(setup, target, key)
    search = Search(partial(_sample, setup, target, key), ladder.values, ladder.start)
    # Headers and later sections may hold less behind a longer tube, so the shortest need not hold the least.
    may_dip = target.name == "charge" and bool(case.downstream or case.exchanger.header_length)
    if may_dip and (found := search.root()):
        return found.result
    if is_length(key) and (shortest := search.at(0)).excess > -ROOT:
        if may_dip and (least := search.nearest()[1]) and least.excess < shortest.excess - 1.0:
            raise unreachable(setup, target, ladder, search)
        if (case.exchanger.bends or case.downstream) and shortest.excess < NEAR_ENOUGH:
            return shortest.result
        # A tube so long that pressure drop undoes its work might meet the target too, but is no answer.
        raise already_past(setup, target, ladder, shortest)
    if found := search.root():
        return found.result
    raise unreachable(setup, target, ladder, search)


def _sample(start: Setup, target: Target, key: str, value: float) -> Sample:
    try:
        setup = set_up(start.case.replace({key: value}))
        check_same_job(start, setup)
        result = rate_setup(setup) if target.duty is None else _rate_at_duty(setup, target)
    except HxsimError as error:
        return Sample(value, math.nan, error)
    # An approach or a charge may be level at one pinch, and change again on the way to another.
    is_spent = is_pinched(result.summary) and (target.fixes_outlet or is_length(key))
    return Sample(value, target.excess(setup, result.summary), result, is_spent)


def _rate_at_duty(setup: Setup, target: Target) -> Result:
    """Rate with the flow that would carry the duty to the target's state at the outlet pressure.

    That pressure depends on the flow, so much near choking that plain repetition crawls: hence the secant.
    """

    def needed_at(pressure: float) -> float:
        if (needed := target.flow(setup, target.enthalpy(setup, pressure))) == 0.0:
            raise NoSolutionError(f"The refrigerant enters beyond {target.worded(target.value)}.")
        return needed

    flow, slope, earlier = needed_at(setup.refrigerant.pressure), 0.0, None
    for _ in range(MOST_BALANCES):
        result = rate_setup(set_up(setup.case.replace({"refrigerant.mass_flow": flow})))
        needed = needed_at(result.summary.refrigerant_outlet_pressure)
        if abs(shortfall := math.log(needed / flow)) < BALANCED:
            return result
        if earlier is not None:
            slope = min(math.log(needed / earlier[1]) / math.log(flow / earlier[0]), 0.9)
        earlier = flow, needed
        flow *= math.exp(shortfall / (1.0 - slope))
    raise NoSolutionError("The pressure drop is so large that no steady flow carries this duty.")


def own_duty(case: Case, outlet: Target | None = None) -> float:
    """The duty of the case as it stands, or once it is sized for that outlet."""
    try:
        duty = (rate(case) if outlet is None else meet(case, outlet, LENGTH)).summary.duty
    except HxsimError as error:
        raise type(error)(f"Give a duty: the case has none of its own. {error}") from None
    if duty < KINDS["duty"].low:
        raise InputError("This case moves no heat, so it has no duty to hold.")
    return duty


def job_of(case: Case, duty: Value | None, **outlets: Value | None) -> tuple[Case, Target]:
    """The case with its flow as a total, and the duty to meet. With an outlet state, the flow is solved too."""
    wanted, outlet = read_optional("duty", duty, KINDS["duty"]), optional_target(**outlets)
    setup = set_up(case)
    if outlet is not None:
        outlet.check(setup)
    case = case.replace({"refrigerant.mass_flow": setup.refrigerant.mass_flow})
    wanted = wanted or own_duty(case, outlet)
    return case, Target("duty", wanted) if outlet is None else outlet._replace(duty=wanted)
