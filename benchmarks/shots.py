"""Counterflow with no search: plain marches from all water outlets, as evidence on the solver's own search."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hxsim.native.compiler import entry_point
from hxsim.native.records import copied
from hxsim.rating.problem import Setup, _problems_of, _room_for
from hxsim.solver.march import enter, march
from hxsim.solver.records import Node, Problem, Section, Status
from hxsim.solver.segment import complete

OUTLETS = 400
TOGETHER = 0.01  # J/kg of the water
MOST_RESTARTS = 200


class Shot(NamedTuple):
    start: float  # the water's enthalpy
    status: Status
    z: float  # where it ends
    miss: float  # J/kg by which the water there is warmer than its given inlet
    nodes: np.ndarray

    @property
    def kind(self) -> tuple[Status, bool]:
        return self.status, self.miss > 0.0


def borders(setup: Setup, outlets: int = OUTLETS) -> list[tuple[Shot, Shot]]:
    """Each pair of neighbouring shots that end differently, over the water's whole liquid range."""
    assert setup.water is not None
    table = setup.water.tables.table
    starts = np.linspace(table["min_enthalpy"].item(), table["max_enthalpy"].item(), outlets)
    return list(_borders(setup, None, starts, MOST_RESTARTS))


def lands(low: Shot, high: Shot) -> bool:
    """Whether a solution lies between them."""
    return low.status == high.status == Status.SOLVED


def _borders(
    setup: Setup, node: np.ndarray | None, starts: np.ndarray, restarts: int
) -> Iterator[tuple[Shot, Shot]]:
    for first, end in pairwise(shoot(setup, start, node) for start in starts):
        low = first
        while low.kind != end.kind:
            high = end
            while high.start - low.start > 1e-8:
                middle = shoot(setup, (low.start + high.start) / 2, node)
                low, high = (middle, high) if middle.kind == low.kind else (low, middle)
            # Past a pinch even neighbouring floats part ways, so go on from where they still agree.
            count = min(len(low.nodes), len(high.nodes))
            waters = low.nodes["water_enthalpy"][:count], high.nodes["water_enthalpy"][:count]
            parting = int(np.argmax(np.abs(waters[0] - waters[1]) > TOGETHER))
            further = []
            if parting > 1 and restarts and not lands(low, high):
                near = waters[0][parting - 1] + TOGETHER * np.array([-100.0, 100.0])
                further = list(_borders(setup, low.nodes[parting - 1 : parting], near, restarts - 1))
            yield from further or [(low, high)]
            low = high


def shoot(setup: Setup, start: float, node: np.ndarray | None = None) -> Shot:
    """With this enthalpy of the water, from the refrigerant's inlet or from a node of another shot."""
    problems = np.frombuffer(_problems_of([setup]), Problem.dtype())
    sections = np.frombuffer(bytearray(setup.sections), Section.dtype())
    nodes = _room_for(4 * int(setup.operation["segments"]) + 1000)
    if node is not None:
        nodes[:1] = node
    kernel = entry_point(_march_from, list[Problem], list[Section], list[Node], float, int)
    status, last = kernel(problems, sections, nodes, start, int(node is None))
    miss = float(nodes["water_enthalpy"][last]) - setup.operation["water_enthalpy"]
    return Shot(start, Status(status), float(nodes["z"][last]), miss, copied(nodes[: last + 1]))


def _march_from(
    problems: np.ndarray, sections: np.ndarray, nodes: np.ndarray, start: float, enters: int
) -> tuple[Status, int]:
    problem = problems[0]
    problem.sections, problem.section_index = sections.ctypes.data, -1
    problem.capacity, problem.resolution = len(nodes), problem.operation.segments
    problem.z_limit, problem.stop_enthalpy = problem.operation.length, math.nan
    if enters:
        enter(problem, nodes[0], start)
    nodes[0].water_enthalpy = start
    complete(problem, nodes[0])
    return march(problem, nodes, 0)
