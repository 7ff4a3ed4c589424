"""What the envelope campaign demands of an answer, and of a refusal."""

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from benchmarks.shots import borders, lands
from hxsim import Case, HxsimError, Result, rate
from hxsim.rating.physical_checks import violations
from hxsim.rating.problem import Setup, Solution, run_solver, set_up
from hxsim.rating.result import result_of
from hxsim.solver.kernel import Task
from hxsim.solver.records import Outside, Status
from hxsim.solver.refinement import WITH_HYSTERESIS

DUTY = 1e-3
CHARGE = 1e-2
MOST_SEGMENTS = 20_000  # of the finer solution
SHORTEST = 1e-6  # m
SCAN_SEGMENTS = 200
SAME_WATER = 1e3  # J/kg, about a quarter of a kelvin

_REASONS = {
    "chokes": "chokes",
    "through its critical point": "falls to critical",
    "pressure gives out": "pressure gives out",
    "rises above": "pressure too high",
    "would freeze": "water freezes",
    "would boil": "water boils",
    "range of its properties": "beyond the properties",
    "absolute zero": "wall too cold",
    "pressure would rise": "momentum too large",
    "segments, the limit": "too many segments",
    "Its value must be": "closure gives out",
}
_SELF_EVIDENT = ("wall too cold", "momentum too large", "too many segments", "closure gives out")


class Verdict(NamedTuple):
    outcome: str  # "answer", or the reason for a refusal
    fault: str = ""  # empty if all is well
    duty_change: float = 0.0
    charge_change: float = 0.0


def judge(case: Case, finer: int = 10) -> Verdict:
    setup = set_up(case)
    solution = run_solver(setup, Task.RATE)
    try:
        result = result_of(setup, solution)
        summary, profile = result.summary, result.profile
    except HxsimError as error:
        reason = next((reason for words, reason in _REASONS.items() if words in str(error)), None)
        if reason is None:
            return Verdict("unphysical", str(error))
        is_true = reason in _SELF_EVIDENT or "closures.multipliers" in str(error)
        # The last steps to a limit are steep, and the usual segments may give out just short of it.
        is_true = is_true or any(
            _is_true(case, reason, segments, solution.outcome.z) for segments in (50, 500)
        )
        is_true = is_true or no_march_lands(case, reason)
        return Verdict(reason, "" if is_true else f"unconfirmed: {error}")

    numbers = [values for values in profile.to_table().columns.values() if values.dtype.kind == "f"]
    numbers += [value for value in summary.to_dict().values() if isinstance(value, float)]
    if not all(np.isfinite(values).all() for values in numbers):
        return Verdict("answer", "not finite")
    if any("segments are too few" in warning for warning in summary.warnings):
        return Verdict("warned of its segments")
    if any("more than one steady solution" in warning for warning in summary.warnings):
        return Verdict("warned of another")
    if any("can be trusted" in warning for warning in summary.warnings):
        return Verdict("warned of its slip")
    # A wall beyond the fluid's range is the case's doing; any other violation is the solver's.
    if faults := [found.message for found in violations(setup, solution.outcome) if found.check != "wall"]:
        return Verdict("answer", " ".join(faults))
    return _against_finer(result, finer)


def _against_finer(result: Result, finer: int) -> Verdict:
    case, summary = result.case, result.summary
    segments = case.solver.segments
    if case.closures.boiling == "wu-2013" if summary.mode == "evaporator" else summary.mode.startswith("gas"):
        segments = max(segments, int(WITH_HYSTERESIS))  # or the solver's own least is compared with itself
    case = case.replace({"solver.segments": min(finer * segments, MOST_SEGMENTS)})
    try:
        fine = rate(case).summary
    except HxsimError as error:
        # A tube may end so near its choke that the segments decide. The user must then have been told.
        warned = any("near choking" in warning for warning in summary.warnings)
        if warned and run_solver(set_up(case), Task.RATE, extent=0.998).outcome.status == Status.SOLVED:
            return Verdict("warned of choking")
        return Verdict("answer", f"refused on {finer} times the segments: {error}")
    # Where heat flows both ways, the net duty is a small difference of large numbers.
    exchanged = float(np.abs(np.diff(result.profile.cumulative_duty)).sum())
    duty = abs(summary.duty - fine.duty) / max(exchanged, 1e-3 * summary.refrigerant_mass_flow)
    charge = abs(summary.charge / fine.charge - 1)
    faults = {"duty": duty > DUTY, "charge": charge > CHARGE}
    return Verdict("answer", ", ".join(name for name, found in faults.items() if found), duty, charge)


def _is_true(case: Case, reason: str, segments: int, place: float) -> bool:
    """Find the longest part that still answers, and see that it stands at the limit that was named."""
    setup = set_up(case.replace({"solver.segments": segments}))
    if reason == "beyond the properties" and (wall := case.get("wall.temperature")):
        fluid = setup.refrigerant.tables
        return not fluid.min_temperature < wall < fluid.max_temperature
    low, high, edge, beyond = SHORTEST, setup.length, None, ""
    likely = [share * place for share in (0.9, 1.01, 0.998)]
    while high > low * (1 + 1e-6):
        likely = [length for length in likely if low < length < high]
        length = likely.pop() if likely else math.sqrt(low * high)
        solution = run_solver(setup, Task.RATE, extent=length / setup.length)
        if fatal := _fatal(setup, solution):
            high, beyond = length, fatal
            continue
        low, edge = length, result_of(setup, solution)
        if _stands_at_limit(setup, edge, reason):
            return True
    if beyond == "wall":
        return True  # it gives out on the way to the limit
    if edge is not None and not any(math.isclose(low, end, rel_tol=1e-5) for end in _section_ends(case)):
        return False
    return _ordinary_flows_pass(case, reason, min(1.0, high * (1 + 1e-5) / setup.length))


def no_march_lands(case: Case, reason: str) -> bool:
    """No water outlet of a counterflow leads back to the inlet, and the limit named is what stands in the way.

    As a tube grows, its solutions can end at a fold, so that the longest one is still far from any limit.
    """
    setup = set_up(case.replace({"solver.segments": SCAN_SEGMENTS}))
    if setup.operation["outside"] != Outside.COUNTERFLOW:
        return False
    found = borders(setup)
    shots = [shot for border in found for shot in border]
    if any(lands(*border) for border in found) or any(shot.status >= Status.CLOSURE_FAULT for shot in shots):
        return False
    if reason == "water freezes":
        return any(low.status == Status.WATER_FREEZES and high.miss > 0.0 for low, high in found)
    if reason == "water boils":
        return any(high.status == Status.WATER_BOILS and low.miss < 0.0 for low, high in found)
    limit = {"chokes": Status.CHOKED, "pressure gives out": Status.PRESSURE_TOO_LOW}.get(reason)
    return any(shot.status == limit and abs(shot.miss) < SAME_WATER for shot in shots)


def _fatal(setup: Setup, solution: Solution) -> str:
    """What keeps it from being an answer, if anything."""
    if solution.outcome.status != Status.SOLVED:
        return "status"
    return next((found.check for found in violations(setup, solution.outcome) if found.is_fatal), "")


def _section_ends(case: Case) -> Iterator[float]:
    return accumulate(section.exchanger.length for section in case.sections)


def _stands_at_limit(setup: Setup, edge: Result, reason: str) -> bool:
    profile = edge.profile
    if setup.water is not None and reason == "water freezes":
        return profile.water_temperature.min() < setup.water.tables.freezing_temperature + 0.2
    if setup.water is not None and reason == "water boils":
        return profile.water_temperature.max() > setup.water.tables.boiling_temperature - 0.2
    fluid, temperatures = setup.refrigerant.tables, profile.refrigerant_temperature
    pressures = [*profile.pressure, edge.summary.refrigerant_outlet_pressure]
    return {
        # A fast liquid chokes as soon as it flashes, with no approach.
        "chokes": any("near choking" in warning for warning in edge.summary.warnings)
        or (edge.summary.subcooling or math.inf) < 0.05,
        "pressure gives out": min(pressures) < 1.05 * fluid.min_pressure,
        "falls to critical": min(pressures) < 1.001 * fluid.min_pressure,
        "pressure too high": max(pressures) > 0.999 * fluid.max_pressure,
        "beyond the properties": min(temperatures) < fluid.min_temperature + 0.5
        or max(temperatures) > fluid.max_temperature - 0.5,
    }[reason]


def _ordinary_flows_pass(case: Case, reason: str, extent: float) -> bool:
    """The limit comes at once, at the inlet or at a change of section: then it must be the flow's doing."""
    if reason.startswith("water"):
        case = case.replace({"water.mass_flow": 0.1 * case.exchanger.circuits})
    setup = set_up(case)
    areas = [assembly.refrigerant.flow_area for assembly in setup.assemblies]
    for mass_flux in (100.0, 10.0, 1.0):
        solution = run_solver(setup, Task.RATE, extent=extent, mass_flow=mass_flux * min(areas))
        if solution.outcome.status == Status.SOLVED:
            return True
    return False
