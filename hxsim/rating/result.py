"""Rating: the duty and outlet states of given hardware at given inlets."""

from dataclasses import fields
from functools import partial
from math import isfinite

from hxsim.case import Case, load_case
from hxsim.rating.closure_ranges import closure_use
from hxsim.rating.idle_keys import idle_keys, nears_ends, notes_on
from hxsim.rating.memo import Memo
from hxsim.rating.problem import Setup, Solution, run_solver, set_up
from hxsim.rating.profile import profile_of, references_of
from hxsim.rating.refusals import failure, first_limit
from hxsim.rating.steps import Steps
from hxsim.rating.strength import screen
from hxsim.rating.warnings import physical_warnings
from hxsim.results import Result, Summary
from hxsim.solver.kernel import Task
from hxsim.solver.records import Status

_SOLVED = int(Status.SOLVED)
_BLANK: dict[str, object] = dict.fromkeys(field.name for field in fields(Summary))
_IF_FINITE = {  # fields of a summary, and their names in an outcome
    "refrigerant_inlet_quality": "inlet_quality",
    "refrigerant_outlet_quality": "outlet_quality",
    "superheat": "superheat",
    "subcooling": "subcooling",
    "saturation_temperature": "saturation_temperature",
    "saturation_temperature_drop": "saturation_temperature_drop",
    "glide": "glide",
    "smallest_temperature_difference": "smallest_difference",
}


class _Remarks:
    """What is said alike of all ratings of some equipment in which the same closures act in the same zones."""

    def __init__(self, setup: Setup, summary: Summary) -> None:
        self._setup, self._summary = setup, summary
        self._references: tuple[str, ...] = ()
        self.idle = idle_keys(setup.case, summary)
        self.notes = tuple(notes_on(setup.case, self.idle))
        self.versions = {"properties": setup.refrigerant.tables.source_version}

    def references(self) -> tuple[str, ...]:
        self._references = self._references or references_of(self._setup, self._summary)
        return self._references


_remarks: Memo[_Remarks] = Memo()


def rate(case: Case) -> Result:
    """Solve a case. Raises `InputError` for bad input and `NoSolutionError` where there is no physical answer."""
    return rate_setup(set_up(case if isinstance(case, Case) else load_case(case)))


def rate_setup(setup: Setup) -> Result:
    return result_of(setup, run_solver(setup, Task.RATE))


def rate_in_steps(setup: Setup) -> Steps[Result]:
    return result_of(setup, (yield setup, Task.RATE))


def result_of(setup: Setup, solution: Solution) -> Result:
    """Raises the reason if it is no solution."""
    if solution.outcome.status != _SOLVED:
        raise failure(setup, first_limit(setup, solution.outcome))
    summary = _summarise(setup, solution)
    has_vapour = summary.vapour_length > 0.0
    key = setup.equipment, setup.heated, summary.mode, summary.closures, has_vapour, nears_ends(summary)
    remarks = _remarks.get(key) or _remarks.keep(key, _Remarks(setup, summary))
    if remarks.notes:
        vars(summary)["notes"] += remarks.notes
    return Result(
        setup.case,
        summary,
        profile=partial(profile_of, setup, solution),
        references=remarks.references,
        versions=remarks.versions,
        idle_keys=remarks.idle,
    )


def _summarise(setup: Setup, solution: Solution) -> Summary:
    case, inlet, flow, outcome = setup.case, setup.refrigerant, setup.water, solution.outcome
    equipment = setup.equipment
    taken_up = (outcome.enthalpy - inlet.enthalpy) * inlet.mass_flow
    mode, use = _mode(setup, taken_up), closure_use(setup, solution)
    strength = screen(setup, solution, mode)
    water, assembly = case.water, equipment.assemblies[0]
    fluid = water.resolved_fluid if water else None
    values = _BLANK.copy()
    values["mode"] = mode
    values["fluid"] = inlet.tables.fluid.name
    values["duty"] = abs(taken_up)
    values["length"] = setup.length
    values["circuits"] = case.exchanger.circuits
    values["sections"] = outcome.sections
    values["charge"] = outcome.liquid_charge + outcome.two_phase_charge + outcome.vapour_charge
    values["refrigerant_mass_flow"] = inlet.mass_flow
    values["refrigerant_mass_flux"] = inlet.mass_flow / assembly.refrigerant.flow_area
    values["refrigerant_inlet_pressure"] = inlet.pressure
    values["refrigerant_inlet_temperature"] = inlet.temperature
    values["refrigerant_inlet_enthalpy"] = inlet.enthalpy + inlet.enthalpy_shift
    values["refrigerant_outlet_pressure"] = outcome.pressure
    values["refrigerant_outlet_temperature"] = outcome.temperature
    values["refrigerant_outlet_enthalpy"] = outcome.enthalpy + inlet.enthalpy_shift
    values["refrigerant_pressure_drop"] = inlet.pressure - outcome.pressure
    for name, own in _IF_FINITE.items():
        if isfinite(value := getattr(outcome, own)):
            values[name] = value
    if water and flow and (passage := assembly.water):
        water_flux = flow.mass_flow / passage.flow_area
        values["water_mass_flow"] = flow.mass_flow
        values["water_velocity"] = water_flux / flow.density
        values["water_reynolds_number"] = water_flux * passage.equivalent_diameter / flow.viscosity
        values["water_inlet_temperature"] = water.temperature
        values["water_outlet_temperature"] = outcome.water_temperature
        values["water_pressure_drop"] = outcome.water_pressure_drop
    values["mean_coefficient"] = outcome.mean_coefficient or None
    values["liquid_length"] = outcome.liquid_length
    values["two_phase_length"] = outcome.two_phase_length
    values["vapour_length"] = outcome.vapour_length
    values["liquid_charge"] = outcome.liquid_charge
    values["two_phase_charge"] = outcome.two_phase_charge
    values["vapour_charge"] = outcome.vapour_charge
    values["header_charge"] = outcome.inlet_header_charge + outcome.outlet_header_charge or None
    if strength.is_complete:
        values["allowable_pressure"], values["burst_pressure"] = strength.allowable, strength.burst
        values["collapse_pressure"] = strength.collapse if isfinite(strength.collapse) else None
        values["strength_margin"] = strength.margin if isfinite(strength.margin) else None
    values["extrapolated_share"] = use.extrapolated_share
    values["closures"] = use.names
    notes, warnings = (fluid.notes, fluid.warnings) if fluid else ((), ())
    values["notes"] = (*inlet.notes, *notes, *equipment.material_notes, *strength.notes, *use.notes)
    values["warnings"] = (*physical_warnings(setup, outcome), *strength.warnings, *warnings, *use.warnings)
    # A frozen dataclass takes ten times as long to set its fields one by one.
    summary = object.__new__(Summary)
    object.__setattr__(summary, "__dict__", values)
    return summary


def _mode(setup: Setup, taken_up: float) -> str:
    if setup.water is None and setup.case.wall is not None and setup.case.wall.heat_flux == 0.0:
        return "adiabatic"
    heated = taken_up > 0.0 if taken_up else setup.heated
    if setup.refrigerant.supercritical:
        return "gas heater" if heated else "gas cooler"
    return "evaporator" if heated else "condenser"
