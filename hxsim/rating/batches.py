"""Many cases on every core, with plain threads: the compiled solver runs without the interpreter.

Answers come in the order of the cases, and no number depends on how many threads there are.
"""

import math
import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import ParamSpec, TypeVar

from hxsim.case import Case
from hxsim.errors import HxsimError
from hxsim.rating.problem import Setup, run_batch, set_up
from hxsim.rating.result import result_of
from hxsim.results import Result
from hxsim.solver.kernel import solver

LARGEST_BATCH = 32  # ratings in one compiled call; Ctrl-C waits for it
SMALLEST_BATCH = 4  # fewer do not pay for a thread
AHEAD = 4  # items handed out for each thread, which bounds the memory

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Arguments = ParamSpec("Arguments")


class _Worker(threading.local):
    stopped: threading.Event | None = None  # None outside the threads of this module


_worker = _Worker()


def rate_many(cases: Sequence[Case | Setup], workers: int | None = None) -> list[Result | HxsimError]:
    """What `rate` gives for each case, or the error that it raises. By default on every core."""
    solver()  # compiles here, where Ctrl-C reaches it
    threads = _threads(workers)
    rounds = math.ceil(len(cases) / (threads * LARGEST_BATCH)) or 1
    size = max(math.ceil(len(cases) / (threads * rounds)), SMALLEST_BATCH)
    batches = [cases[first : first + size] for first in range(0, len(cases), size)]
    with closing(in_order(_rate_batch, batches, min(threads, len(batches)))) as rated:
        return [answer for batch in rated for answer in batch]


def solve_many(
    solve: Callable[[Item], Answer], items: Sequence[Item], workers: int | None = None
) -> list[Answer | HxsimError]:
    """What a function that calls the solver, such as a sizing, gives for each item, or the error that it raises."""
    solver()
    threads = min(_threads(workers), len(items))
    with closing(in_order(lambda item: attempt(solve, item), items, threads)) as answers:
        return list(answers)


def in_order(
    work: Callable[[Item], Answer], items: Iterable[Item], workers: int | None = None
) -> Generator[Answer, None, None]:
    """Like `map`, on several threads. Close it to stop: that waits for the items under way."""
    if (threads := _threads(workers)) <= 1:
        for item in items:
            stop_if_asked()
            yield work(item)
        return
    stopped = threading.Event()
    pool = ThreadPoolExecutor(threads, initializer=setattr, initargs=(_worker, "stopped", stopped))
    waiting: deque[Future[Answer]] = deque()
    try:
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) >= AHEAD * threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        stopped.set()
        pool.shutdown(cancel_futures=True)


def stop_if_asked() -> None:
    """Long work calls this now and then, since Ctrl-C reaches only the main thread."""
    if _worker.stopped is not None and _worker.stopped.is_set():
        raise CancelledError


def attempt(
    work: Callable[Arguments, Answer], *arguments: Arguments.args, **options: Arguments.kwargs
) -> Answer | HxsimError:
    try:
        return work(*arguments, **options)
    except HxsimError as error:
        return error.with_traceback(None)  # which would keep the solver's arrays alive


@cache
def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):  # a container may be allowed fewer than it can see
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text(encoding="ascii").split()
        cores = min(cores, math.ceil(int(quota) / int(period)))
    return cores


def _threads(workers: int | None) -> int:
    """Work that is already spread over the cores is not spread again."""
    return 1 if _worker.stopped is not None else workers or available_cores()


def _rate_batch(cases: Sequence[Case | Setup]) -> list[Result | HxsimError]:
    setups = [case if isinstance(case, Setup) else attempt(set_up, case) for case in cases]
    solutions = iter(run_batch([setup for setup in setups if isinstance(setup, Setup)]))
    return [
        attempt(result_of, setup, next(solutions)) if isinstance(setup, Setup) else setup for setup in setups
    ]
