"""Many cases on every core, with plain threads: the compiled solver runs without the interpreter.

Answers come in the order of the cases, and no number depends on how many threads there are.
"""

import math
import os
import threading
from collections import defaultdict, deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import ParamSpec, TypeVar

from hxsim.case import Case
from hxsim.errors import HxsimError
from hxsim.rating.problem import Setup, Solution, run_batch, set_up
from hxsim.rating.result import result_of
from hxsim.rating.steps import Steps
from hxsim.results import Result
from hxsim.solver.kernel import Task, solver

LARGEST_BATCH = 32  # problems in one compiled call; Ctrl-C waits for it
SMALLEST_BATCH = 4  # fewer do not pay for a thread
AHEAD = 4  # items handed out for each thread, which bounds the memory

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Arguments = ParamSpec("Arguments")


class _Worker(threading.local):
    stopped: threading.Event | None = None  # None outside the threads of this module


_worker = _Worker()


def rate_many(cases: Sequence[Case], workers: int | None = None) -> list[Result | HxsimError]:
    """What `rate` gives for each case, or the error that it raises. By default on every core."""
    return list(_in_batches(_rate_batch, cases, workers))


def in_step(
    work: Callable[[Item], Steps[Answer]], items: Sequence[Item], workers: int | None = None
) -> Generator[Answer, None, None]:
    """Like `in_order`, for work in steps. Each thread takes those of a batch together, in one compiled call each."""
    return _in_batches(lambda batch: _together([work(item) for item in batch]), items, workers)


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


def _in_batches(
    work: Callable[[Sequence[Item]], list[Answer]], items: Sequence[Item], workers: int | None
) -> Generator[Answer, None, None]:
    solver()  # compiles here, where Ctrl-C reaches it
    threads = _threads(workers)
    rounds = math.ceil(len(items) / (threads * LARGEST_BATCH)) or 1
    size = max(math.ceil(len(items) / (threads * rounds)), SMALLEST_BATCH)
    batches = [items[first : first + size] for first in range(0, len(items), size)]
    with closing(in_order(work, batches, min(threads, len(batches)) or 1)) as solved:
        for answers in solved:
            yield from answers


def _rate_batch(cases: Sequence[Case]) -> list[Result | HxsimError]:
    setups = [attempt(set_up, case) for case in cases]
    solutions = iter(run_batch([setup for setup in setups if isinstance(setup, Setup)]))
    return [
        attempt(result_of, setup, next(solutions)) if isinstance(setup, Setup) else setup for setup in setups
    ]


def _together(batch: list[Steps[Answer]]) -> list[Answer]:
    answers: dict[int, Answer] = {}
    going_on: dict[int, Solution | None] = dict.fromkeys(range(len(batch)))
    while going_on:
        wanted: dict[Task, dict[int, Setup]] = defaultdict(dict)
        for place, solution in going_on.items():
            stop_if_asked()
            try:
                setup, task = next(batch[place]) if solution is None else batch[place].send(solution)
                wanted[task][place] = setup
            except StopIteration as done:
                answers[place] = done.value
        going_on = {}
        for task, setups in wanted.items():
            going_on.update(zip(setups, run_batch(list(setups.values()), task), strict=True))
    return [answers[place] for place in range(len(batch))]
