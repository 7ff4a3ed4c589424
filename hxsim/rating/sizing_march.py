"""The length that takes the refrigerant to a given enthalpy, by one march: the quick step of sizing."""

from typing import NamedTuple

from hxsim.rating.problem import Setup
from hxsim.rating.steps import Steps
from hxsim.solver.kernel import Task
from hxsim.solver.records import Status


class Reach(NamedTuple):
    length: float
    outlet_pressure: float


def reach(
    setup: Setup, outlet_enthalpy: float, mass_flow: float, length: float, segments: float
) -> Steps[Reach | None]:
    """The first point at which the enthalpy is met, or None if a pinch, a choke or a fault comes first.

    The spacing, the bends and the annulus depend a little on the length, so `length` is an estimate of the
    answer: iterate on it. The march gives up at 30 times that estimate. Both lengths run through all sections,
    of which the last is as long as it needs to be.
    """
    aimed = setup.changed(
        outlet_enthalpy=outlet_enthalpy, mass_flow=mass_flow, length=length, segments=segments
    )
    outcome = (yield aimed, Task.REACH).outcome
    return Reach(outcome.z, outcome.pressure) if outcome.status == Status.SOLVED else None
