"""A case set up as the solver's problem, and the solver run on it."""

import math
import struct
from collections import namedtuple
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, cast

import numpy as np

from hxsim.case import Case
from hxsim.native.records import copied
from hxsim.properties import Refrigerant, Water
from hxsim.rating.equipment import Equipment, equipment_of
from hxsim.rating.hardware import Assembly, pack_section
from hxsim.rating.inlets import RefrigerantInlet, WaterInlet, refrigerant_inlet, water_inlet
from hxsim.solver.closure_ranges import TALLY_SIZE
from hxsim.solver.kernel import Task, solver, start_compiling
from hxsim.solver.records import Node, Operation, Outcome, Problem, Section, Status

MOST_NODES = 400_000

_PROBLEM, _SECTION, _NODE = Problem.dtype(), Section.dtype(), Node.dtype()
_OUT_OF_NODES = int(Status.OUT_OF_NODES)
_OPERATION = struct.Struct(Operation.struct_format())
_BEFORE_OUTCOME = Problem.offset_of("outcome")
_AFTER_OUTCOME = _PROBLEM.itemsize - _BEFORE_OUTCOME - Outcome.dtype().itemsize
_OUTCOME = struct.Struct(f"{_BEFORE_OUTCOME}x{Outcome.struct_format()}{_AFTER_OUTCOME}x")  # within a Problem
# Python numbers are many times quicker to read than a record's fields.
_OutcomeValues = namedtuple("_OutcomeValues", Outcome.dtype().names or ())  # type: ignore[misc]


class Setup(NamedTuple):
    """The solver's problem, with the case and everything that the problem points to."""

    case: Case
    refrigerant: RefrigerantInlet
    water: WaterInlet | None
    equipment: Equipment
    heated: bool
    length: float  # of one circuit, through all sections
    operation: dict[str, float]  # the fields of an Operation
    sections: bytes  # their records

    @property
    def assemblies(self) -> tuple[Assembly, ...]:
        return self.equipment.assemblies

    @property
    def assembly(self) -> Assembly:
        """The first section's, to which a mass flux or a velocity refers."""
        return self.equipment.assemblies[0]

    def changed(self, **changes: float) -> "Setup":
        """With other values for some fields of its operating point."""
        case, refrigerant, water, equipment, heated, length, operation, sections = (
            self  # quicker than _replace
        )
        return Setup(case, refrigerant, water, equipment, heated, length, operation | changes, sections)


class Solution(NamedTuple):
    outcome: Outcome
    nodes: np.ndarray | None
    tallies: list[list[float]]  # one for each section; see solver.closure_ranges


def set_up(case: Case) -> Setup:
    start_compiling()
    refrigerant, water = refrigerant_inlet(case), water_inlet(case)
    equipment = equipment_of(case, refrigerant.tables)
    exchanger, assemblies = case.exchanger, equipment.assemblies
    start, length, packed = 0.0, exchanger.length, b""
    for index, (_, following) in enumerate(equipment.sections[1:]):
        packed += pack_section(exchanger, assemblies[index], start, length)
        exchanger, start, length = following, length, length + following.length
    packed += pack_section(exchanger, assemblies[-1], start, math.inf)

    operation = equipment.operation.copy()
    operation["segments"], operation["length"] = case.solver.segments, length
    operation["mass_flow"] = refrigerant.mass_flow
    operation["pressure"], operation["enthalpy"] = refrigerant.pressure, refrigerant.enthalpy
    if (given := case.water) is not None:
        assert water is not None
        heated = given.temperature > refrigerant.temperature - 1e-6
        operation["water_flow"], operation["water_enthalpy"] = water.mass_flow, water.enthalpy
        operation["water_fouling"], operation["water_pressure"] = given.fouling, given.pressure
    elif case.wall is not None and case.wall.temperature is not None:
        heated = case.wall.temperature > refrigerant.temperature - 1e-6
        operation["wall_temperature"] = case.wall.temperature
    else:
        assert case.wall is not None and case.wall.heat_flux is not None
        heated = case.wall.heat_flux >= 0.0
        operation["wall_heat_flux"] = case.wall.heat_flux
    operation["heated"] = heated
    return Setup(case, refrigerant, water, equipment, heated, length, operation, packed)


def _problems_of(batch: Iterable[Setup]) -> bytearray:
    """A Problem for each. NumPy would copy them field by field, slowly."""
    parts = []
    for setup in batch:
        parts.append(_OPERATION.pack(*setup.operation.values()))
        parts.append(_packed_tables(setup.refrigerant.tables, setup.water and setup.water.tables))
    return bytearray().join(parts)


@lru_cache(maxsize=64)
def _packed_tables(refrigerant: Refrigerant, water: Water | None) -> bytes:
    """The rest of a Problem, after its operating point."""
    tables = refrigerant.table.tobytes() + (water.table.tobytes() if water else b"")
    return tables.ljust(_PROBLEM.itemsize - _OPERATION.size, b"\0")


def call_solver(batch: Sequence[Setup], nodes: np.ndarray, task: Task) -> list[Solution]:
    """One compiled call, which frees the interpreter for as long. The solutions come without nodes."""
    buffer, sections = _problems_of(batch), bytearray().join([setup.sections for setup in batch])
    tallies = np.zeros((len(sections) // _SECTION.itemsize, TALLY_SIZE))
    solver()(
        np.frombuffer(buffer, _PROBLEM),
        np.frombuffer(sections, _SECTION),
        nodes,
        tallies.ravel(),
        task,
    )
    solutions, rows, first = [], tallies.tolist(), 0
    for values in _OUTCOME.iter_unpack(buffer):
        outcome = cast(Outcome, _OutcomeValues._make(values))
        solutions.append(Solution(outcome, None, rows[first : (first := first + outcome.sections)]))
    return solutions


def run_solver(setup: Setup, task: Task, **changes: float) -> Solution:
    """Run a task on the problem, with some fields of its operating point changed."""
    batch, capacity = [setup.changed(**changes) if changes else setup], _first_capacity(setup)
    while True:
        nodes = _room_for(capacity)
        ((outcome, _, tallies),) = call_solver(batch, nodes, task)
        if outcome.status != _OUT_OF_NODES or capacity >= MOST_NODES:
            break
        # A second, longer try shows the pace, and filling the most nodes only to be refused takes minutes.
        if capacity > _first_capacity(setup) and outcome.z / outcome.z_limit < capacity / (2 * MOST_NODES):
            break
        capacity = min(8 * capacity, MOST_NODES)
    return Solution(outcome, copied(nodes[: outcome.nodes]), tallies)


def run_batch(batch: Sequence[Setup], task: Task = Task.RATE) -> list[Solution]:
    """Solve them all in one compiled call. No nodes are kept."""
    if not batch:
        return []
    nodes = _room_for(max(map(_first_capacity, batch)))
    return [
        run_solver(setup, task) if solution.outcome.status == _OUT_OF_NODES else solution
        for setup, solution in zip(batch, call_solver(batch, nodes, task), strict=True)
    ]


def _room_for(capacity: int) -> np.ndarray:
    """Nodes for three marches. NumPy is slow to make an array of nested records itself."""
    return np.frombuffer(np.empty(3 * capacity * _NODE.itemsize, np.uint8).data, _NODE)


def _first_capacity(setup: Setup) -> int:
    return 4 * setup.case.solver.segments + 2000  # room to refine; what is not used is never touched
