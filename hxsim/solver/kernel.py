"""The solver's one entry point. Its tasks share their machine code, so they compile and load together."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from hxsim.native.compiler import compile_ahead, compiled, entry_point
from hxsim.native.pointers import assign
from hxsim.native.records import Code
from hxsim.properties.lookup import dome_enthalpies
from hxsim.properties.records import Zone
from hxsim.solver.closure_calls import QUALITY_MARGIN, call, clamp, describe_two_phase
from hxsim.solver.closure_ranges import TALLY_SIZE
from hxsim.solver.first_guess import first_guess
from hxsim.solver.local import Effort, evaluate
from hxsim.solver.march import enter, march
from hxsim.solver.records import Node, Outside, Problem, Section, Status
from hxsim.solver.refinement import solve_tube
from hxsim.solver.second_solution import other_duty
from hxsim.solver.sections import use_section
from hxsim.solver.totals import SATURATED, survey

REACH_LIMIT = 30.0  # a sizing march gives up at this many times the length that it was given
SECTION_BYTES = Section.dtype().itemsize
_ARGUMENTS = list[Problem], list[Section], list[Node], list[float], int


class Task(Code):
    RATE = 0
    REACH = 1  # march until the outlet enthalpy is met, however long that makes the last section
    DESCRIBE = 2  # evaluate the closures at each solved node of one problem, for its profile


@cache
def solver() -> Callable[[np.ndarray, np.ndarray, np.ndarray, np.ndarray, Task], None]:
    return entry_point(the_solver, *_ARGUMENTS)


@cache
def start_compiling() -> None:
    """On a first run, let the solver compile on another core while this one prepares tables and closures."""
    compile_ahead(the_solver, *_ARGUMENTS)


def the_solver(
    problems: np.ndarray, sections: np.ndarray, nodes: np.ndarray, tallies: np.ndarray, task: Task
) -> None:
    """The sections and their tallies are those of each problem in turn. The nodes are left as the last one's."""
    first = 0
    for index in range(len(problems)):
        problem = problems[index]
        problem.sections, problem.section_index = sections.ctypes.data + first * SECTION_BYTES, -1
        if task == Task.DESCRIBE:
            for node in nodes:
                _describe(problem, node)
        else:
            _solve(problem, nodes, tallies[first * TALLY_SIZE :], task)
        problem.outcome.sections, problem.outcome.z_limit = problem.operation.sections, problem.z_limit
        first += problem.operation.sections


@compiled
def _solve(problem: Problem, nodes: np.ndarray, tallies: np.ndarray, task: Task) -> None:
    operation, outcome = problem.operation, problem.outcome
    problem.capacity = len(nodes) // 3
    problem.z_limit, problem.stop_enthalpy = operation.length * operation.extent, math.nan
    status, last = solve_tube(problem, nodes) if task == Task.RATE else _reach(problem, nodes)

    outcome.status, outcome.nodes, outcome.z = status, last + 1, nodes[last].z
    if status == Status.SOLVED:
        if task == Task.RATE:
            outcome.other_duty = other_duty(problem, nodes, last)
        survey(problem, nodes, last, tallies)
    elif status != Status.CLOSURE_FAULT:
        end = nodes[last]
        outcome.pressure, outcome.temperature, outcome.quality = end.pressure, end.temperature, end.quality


@compiled
def _reach(problem: Problem, nodes: np.ndarray) -> tuple[Status, int]:
    operation, farthest = problem.operation, REACH_LIMIT * problem.operation.length
    problem.resolution = operation.segments
    problem.z_limit, problem.stop_enthalpy = farthest, operation.outlet_enthalpy
    counterflow = operation.outside == Outside.COUNTERFLOW
    enter(problem, nodes[0], first_guess(problem, nodes[0]) if counterflow else operation.water_enthalpy)
    status, last = march(problem, nodes, 0)
    return Status.NOT_REACHED if status == Status.SOLVED and nodes[last].z == farthest else status, last


@compiled
def _describe(problem: Problem, node: Node) -> None:
    zone, local = node.zone, node.segment
    use_section(problem, node.section)
    assign(problem.guide, local)
    evaluate(problem, local, problem.guide, zone, node, Effort.EXACT)
    bubble, dew = dome_enthalpies(problem.refrigerant, node.pressure)
    node.enthalpy_in_dome = clamp(node.enthalpy, bubble + SATURATED, dew - SATURATED)
    node.pattern = 0.0 if zone == Zone.LIQUID else 1.0 if zone == Zone.VAPOUR else 2.0  # as PATTERNS starts
    if zone == Zone.TWO_PHASE:
        describe_two_phase(problem, problem.state)
        flow, section = problem.two_phase, problem.section
        flow.quality = clamp(local.quality, QUALITY_MARGIN, 1.0 - QUALITY_MARGIN)
        heat_flux = abs(local.heat) / section.refrigerant.heated_perimeter
        node.pattern = call(
            problem, section.closures.slots.flow_pattern, flow, heat_flux, flow.wall_difference
        )
