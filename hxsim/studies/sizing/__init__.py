"""Sizing: the length, flow or pressure at which an exchanger meets a target."""

from dataclasses import replace

from hxsim.case import Case, load_case
from hxsim.rating.steps import Steps, alone
from hxsim.results import Result, Summary
from hxsim.studies.arguments import Value
from hxsim.studies.sizing.solving import meet_in_steps
from hxsim.studies.sizing.targets import Target, one_target
from hxsim.studies.sizing.variables import key_of


def size(
    case: Case,
    *,
    duty: Value | None = None,
    subcooling: Value | None = None,
    superheat: Value | None = None,
    outlet_quality: Value | None = None,
    refrigerant_outlet_temperature: Value | None = None,
    water_outlet_temperature: Value | None = None,
    approach: Value | None = None,
    charge: Value | None = None,
    vary: str = "length",
) -> Result:
    """Meet one target by changing one input. The result's `case` holds the answer.

    `approach` is the smallest temperature difference between the streams, wherever it lies: the summary's
    `smallest_temperature_difference`. `charge` is that of the whole exchanger.

    `vary` is "length", "water_flow", "water_velocity", "refrigerant_flow", "pressure", "saturation_temperature",
    "dew_temperature" or "bubble_temperature", or the case key for one of them. The length is the first section's,
    unless a key such as "downstream.0.exchanger.length" names another. Where several values meet the target, the
    answer is one at which going further would do more: the shorter tube, for instance.
    Raises `NoSolutionError`, with the limit and its cause, where none does.
    """
    target = one_target(
        duty=duty,
        subcooling=subcooling,
        superheat=superheat,
        outlet_quality=outlet_quality,
        refrigerant_outlet_temperature=refrigerant_outlet_temperature,
        water_outlet_temperature=water_outlet_temperature,
        approach=approach,
        charge=charge,
    )
    return alone(size_in_steps(load_case(case), target, key_of(vary)))


def size_in_steps(case: Case, target: Target, key: str) -> Steps[Result]:
    result = yield from meet_in_steps(case, target, key)
    if not (remark := _remark(result.summary, target)):
        return result
    return Result(
        result.case,
        replace(result.summary, notes=(*result.summary.notes, remark)),
        profile=lambda: result.profile,
        references=lambda: result.references,
        versions=result.versions,
    )


def _remark(summary: Summary, target: Target) -> str:
    """Where a target is met in a way that its user may not expect. With no figures, so that a sweep says it once."""
    if target.name == "refrigerant_outlet_temperature" and summary.refrigerant_outlet_quality is not None:
        return "The refrigerant leaves at that temperature in two phases, neither subcooled nor superheated."
    if target.name == "approach" and summary.water_inlet_temperature is not None:
        return (
            "The approach is the smallest temperature difference between the streams, wherever it lies. To set "
            "the difference at one end, size to the refrigerant's or the water's outlet temperature."
        )
    return ""
