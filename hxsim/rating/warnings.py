"""Every physical reason to doubt the numbers of a rating."""

import math
from collections.abc import Sequence

from hxsim.case.exchanger import Section
from hxsim.closures import Closure
from hxsim.errors import NoSolutionError
from hxsim.geometry.materials import COPPER_ALLOYS
from hxsim.rating.closure_ranges import percent
from hxsim.rating.likely_slips import no_change_of_phase, unlikely_values
from hxsim.rating.physical_checks import violations
from hxsim.rating.problem import Setup
from hxsim.reading.units import bar, celsius
from hxsim.solver.records import Outcome

NEAR_CHOKING = 0.5  # Mach number
DOUBTFUL_ERROR = 1e-3  # of the duty
FAR_FROM_ONE = 5.0  # a multiplier beyond this is no correction, but a likelier cause than the hardware
FEWEST_SEGMENTS = 10  # with fewer, the estimate of that error is itself unsound


def physical_warnings(setup: Setup, outcome: Outcome) -> list[str]:
    """Raises `NoSolutionError` for a solution that is not just doubtful, but impossible."""
    case, warnings = setup.case, []
    for violation in violations(setup, outcome):
        if violation.is_fatal:
            raise NoSolutionError(violation.message)
        warnings.append(violation.message)
    if outcome.reversed_length > 0.0:
        warnings.append(
            f"The heat flow reverses over {percent(outcome.reversed_length / outcome.z)} of the length: the change "
            f"in pressure takes the refrigerant up to {-outcome.smallest_difference:.2g} K past the temperature "
            "outside."
        )
    if outcome.other_duty > 0.0:
        warnings.append(
            "This exchanger has more than one steady solution: another has a duty of about "
            f"{outcome.other_duty:.5g} W. Which one hxsim finds can change with any input, solver.segments too. "
            "The cause is the large pressure drop."
        )
    if outcome.burnout_length > 0.0:
        warnings.append(
            f"The heat flux passes Kutateladze's critical one over {percent(outcome.burnout_length / outcome.z)} of "
            "the length. Film boiling is not modelled, and would lower the coefficient greatly."
        )
    if outcome.highest_mach_squared > NEAR_CHOKING**2:
        warnings.append(
            f"The flow is near choking (Mach {math.sqrt(outcome.highest_mach_squared):.2f}): the outlet pressure is "
            "sensitive to every input, and kinetic energy, which the model neglects, matters."
        )
    if outcome.duty_error > DOUBTFUL_ERROR or setup.operation["segments"] < FEWEST_SEGMENTS:
        error = max(outcome.duty_error, DOUBTFUL_ERROR)
        warnings.append(
            f"The segments are too few for this exchanger: the duty may be off by {100 * error:.2g} % or more. "
            "Raise solver.segments."
        )
    void_multiplier = case.closures.multipliers.void_fraction
    if outcome.two_phase_length > 0.0 and not 1 / FAR_FROM_ONE <= void_multiplier <= FAR_FROM_ONE:
        warnings.append(
            f"closures.multipliers.void_fraction ({void_multiplier:.3g}) changes the slip between the phases by as "
            "much. That sets their momentum, so neither the pressure nor the charge can be trusted."
        )
    refrigerant = setup.refrigerant.tables
    if max(setup.refrigerant.temperature, outcome.temperature) > refrigerant.stated_max_temperature:
        warnings.append(
            f"The refrigerant is hotter than {celsius(refrigerant.stated_max_temperature, 0)}, the stated limit "
            "of its equation of state, so its properties are extrapolated."
        )
    if "R717" in refrigerant.fluid.components:
        warnings += _attacked_by_ammonia(setup.equipment.sections)
    warnings += unlikely_values(setup)
    if setup.water is None or (water := case.water) is None:
        return warnings
    if abs(water.temperature - setup.refrigerant.temperature) < 0.01:
        warnings.append(
            "The two inlet temperatures are equal, so only a change in pressure can move any heat."
        )
    warnings += no_change_of_phase(setup, outcome.two_phase_length)
    if outcome.laminar_length > 0.0 and isinstance(setup.assembly.choices["water_side"], Closure):
        passages = [assembly.passage_of("water_side") for assembly in setup.assemblies]
        limits = " or ".join(dict.fromkeys(f"{passage.laminar_limit:.0f}" for passage in passages))
        warnings.append(
            f"The water's flow is laminar over {percent(outcome.laminar_length / outcome.z)} of the length "
            f"(Reynolds number below {limits}). The coefficient is then poor, and uncertain: free "
            "convection, bends and spacers raise it, and are not modelled."
        )
    tables = setup.water.tables
    if outcome.coldest_wall < tables.freezing_temperature:
        warnings.append(
            f"The {water.fluid} would freeze on the wall, which falls to {celsius(outcome.coldest_wall)} "
            f"(freezing point {celsius(tables.freezing_temperature)}). Ice is not modelled."
        )
    if outcome.hottest_wall > tables.boiling_temperature:
        warnings.append(
            f"The {water.fluid} may boil on the wall, which reaches {celsius(outcome.hottest_wall)}. "
            "Boiling of the water is not modelled."
        )
    if outcome.water_pressure_drop > water.pressure:
        warnings.append(
            f"The water's pressure drop ({bar(outcome.water_pressure_drop, 3)}) exceeds its inlet pressure "
            f"({bar(water.pressure, 3)}): it can flow so fast only at a higher one."
        )
    return warnings


def _attacked_by_ammonia(sections: Sequence[Section]) -> list[str]:
    tubes = [
        f"downstream.{index - 1}.tube.material" if index else "tube.material"
        for index, (tube, _) in enumerate(sections)
        if tube.material in COPPER_ALLOYS and not (index and tube is sections[index - 1].tube)
    ]
    advice = [f"Set {' and '.join(tubes)} to a steel or to aluminium."] if tubes else []
    if any(exchanger.shell_preset and exchanger.refrigerant_side == "shell" for _, exchanger in sections):
        advice.append(
            "A shell of a trade size is copper: give a steel one's bore as exchanger.shell_diameter."
        )
    return [" ".join(["Ammonia attacks copper and its alloys.", *advice])] if advice else []
