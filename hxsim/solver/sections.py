"""Sections in series: taking up each in turn, and the losses where one passage leads into the next."""

from hxsim.closures.fittings import contraction_loss, expansion_loss
from hxsim.native.compiler import compiled
from hxsim.native.pointers import assign, load
from hxsim.properties.lookup import look_up
from hxsim.properties.records import Zone
from hxsim.solver.momentum import describe_for_fitting
from hxsim.solver.records import Node, Outside, Problem
from hxsim.solver.segment import complete, zone_at
from hxsim.solver.wall import peak_sharpness


@compiled
def use_section(problem: Problem, index: int) -> None:
    """Make it the section that the march works on, and add what the operating point contributes to it."""
    if index == problem.section_index:
        return
    section, operation = problem.section, problem.operation
    load(section, problem.sections, index)
    problem.section_index = index
    if peak_sharpness(problem) > 0.0:  # the lowest balance of the wall begins with a jump
        section.closures.may_jump = True
    # The entrance effect is that of the whole length, so that cutting a section in two changes nothing.
    section.water.annulus.length = operation.length
    problem.bends_per_length = section.bends / (min(section.end, operation.length) - section.start)
    problem.wall_heat = operation.wall_heat_flux * section.refrigerant.heated_perimeter
    problem.solid_resistance = (
        section.wall_resistance + operation.refrigerant_fouling / section.refrigerant.heated_perimeter
    )
    if operation.outside <= Outside.PARALLEL:
        problem.solid_resistance += operation.water_fouling / section.water.heated_perimeter


@compiled
def change_section(problem: Problem, start: Node, end: Node) -> None:
    """Fill `end`, the first node of the next section: at the same place, less the loss of the change."""
    before = problem.section.refrigerant.flow_area
    use_section(problem, start.section + 1)
    after = problem.section.refrigerant.flow_area
    assign(end, start)
    end.section, end.fresh = start.section + 1, True
    loss = area_change_loss(problem, start.zone, start.pressure, start.enthalpy, before, after)
    if loss != 0.0:
        end.pressure -= loss
        end.zone = zone_at(problem, end.pressure, end.enthalpy)
        complete(problem, end)


@compiled
def area_change_loss(
    problem: Problem, zone: Zone, pressure: float, enthalpy: float, before: float, after: float
) -> float:
    """The drop in static pressure from one flow area to another; an area of 0 stands for no header."""
    if before * after == 0.0 or problem.section.closures.slots.single_phase_friction.address == 0:
        return 0.0
    look_up(problem.refrigerant, zone, pressure, enthalpy, problem.state)
    describe_for_fitting(problem, min(before, after))
    if after < before:
        return contraction_loss(problem.two_phase, after / before)
    return expansion_loss(problem.two_phase, before / after)
