"""Work that needs the solver several times, such as a sizing, written so that many can share each compiled call.

It is a generator, which yields what it wants solved and is sent the solution. Its answer is the same either way.
"""

from collections.abc import Generator
from typing import TypeVar

from hxsim.rating.problem import Setup, Solution, run_solver
from hxsim.solver.kernel import Task

Answer = TypeVar("Answer")
Steps = Generator[tuple[Setup, Task], Solution, Answer]


def alone(steps: Steps[Answer]) -> Answer:
    """Take the steps here and now. `batches.in_step` takes those of many together."""
    try:
        wanted = next(steps)
        while True:
            wanted = steps.send(run_solver(*wanted))
    except StopIteration as done:
        answer: Answer = done.value
        return answer
