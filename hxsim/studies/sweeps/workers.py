"""Who solves the points: this machine's cores, or the workers of a Dask cluster."""

import hashlib
import logging
import time
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, fields
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from types import CodeType, FunctionType, ModuleType
from typing import Self

import numpy as np

from hxsim.case import Case, Machine
from hxsim.closures import Closure, find, load_plugin, loaded_plugins, registered
from hxsim.closures.registry import KINDS
from hxsim.data import exchangers_of
from hxsim.errors import InputError
from hxsim.properties.cache import coolprop_version
from hxsim.rating.batches import AHEAD, in_order
from hxsim.reading.numerals import quoted
from hxsim.studies.sweeps.job import Chunk, Job
from hxsim.studies.sweeps.points import Inputs, Points
from hxsim.version import __version__

LARGEST_CHUNK = 2000  # points
BLOCK = 8000  # points whose inputs are made at once, since a hypercube has a high cost for each call
PATIENCE = 10  # seconds, for a scheduler to answer
RECOUNT = 5.0  # seconds after which its workers are counted again

logger = logging.getLogger("hxsim")
_loading = Lock()


def chunks(workers: "Cores | Cluster", points: Points, first: int) -> Generator[Chunk, None, None]:
    """In order, from the point `first` on. Their sizes follow the pace, and change no number."""
    size = 1

    def handed_out() -> Iterator[Inputs]:
        for origin in range(first, points.size, BLOCK):
            start, end = origin, min(origin + BLOCK, points.size)
            block = points.at(np.arange(origin, end))
            while start < end:
                stop = min(start + min(size, 1 + (points.size - start) // (2 * workers.width)), end)
                yield {key: values[start - origin : stop - origin] for key, values in block.items()}
                start = stop

    with closing(workers.solve(handed_out())) as solved:
        for chunk in solved:
            fitting = int(chunk.size * workers.chunk_seconds / max(chunk.seconds, 1e-6))
            size = max(1, min(fitting, 2 * size, LARGEST_CHUNK))
            yield chunk


class Cores:
    chunk_seconds = 0.1  # how long a chunk should take

    def __init__(self, job: Job, count: int) -> None:
        self._job, self.width = job, count

    def solve(self, inputs: Iterator[Inputs]) -> Generator[Chunk, None, None]:
        yield self._job.solve(next(inputs))  # it may have to compile, which Ctrl-C can stop in this thread
        yield from in_order(self._job.solve, inputs, self.width)


class Cluster:
    """Its scheduler gives the chunks of a lost worker to the others."""

    chunk_seconds = 0.5

    def __init__(self, job: Job, software: "Software", address: str) -> None:
        self._job, self._software, self._address = job, software, address
        self.width = 1

    def solve(self, inputs: Iterator[Inputs]) -> Generator[Chunk, None, None]:
        try:
            from distributed import Client, Future
        except ImportError:
            raise InputError("A scheduler needs Dask. Install it with: pip install 'hxsim[dask]'") from None
        if not isinstance(self._address, str) or ":" not in self._address:
            raise InputError(
                f"scheduler: {quoted(self._address)} is not an address, such as tcp://HOST:8786."
            )
        try:
            client = Client(self._address, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot reach a Dask scheduler at {self._address}: {error}") from None
        with closing(client), _explained():
            waiting: deque[Future] = deque()
            recount = 0.0
            for number, some in enumerate(inputs):
                if time.monotonic() >= recount:
                    threads, recount = sum(client.nthreads().values()), time.monotonic() + RECOUNT
                    if not threads:
                        logger.warning("The scheduler has no workers. Waiting for one.")
                    self.width = threads or 1
                waiting.append(client.submit(_Task.solve, _Task(self._job, self._software, some), pure=False))
                # The first goes alone, since it may have to compile the solver or build tables.
                while len(waiting) >= (AHEAD * self.width if number else 1):
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()


class _Task:
    """One object, since Dask would look through a tuple, a dict or a dataclass for keys of its own."""

    def __init__(self, job: Job, software: "Software", inputs: Inputs) -> None:
        self.job, self.software, self.inputs = job, software, inputs

    def solve(self) -> Chunk:
        self.software.adopt()
        return self.job.solve(self.inputs)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # Dask passes on whatever a worker or a connection raises
        raise InputError(
            f"The Dask cluster failed ({type(error).__name__}: {error}). Check that its scheduler runs, and "
            "that its workers have this version of hxsim."
        ) from error


@dataclass(frozen=True)
class Software:
    """What the numbers depend on besides the case, so that a worker or a resumed sweep cannot differ unnoticed."""

    versions: str
    closures: dict[tuple[str, str], str]  # a digest of each that is in use and not built in
    plugins: dict[str, bytes]  # the source of each file, by its path

    @classmethod
    def of(cls, case: Case | Machine, points: Points) -> Self:
        named = {
            (kind, getattr(one.closures, kind)) for one in exchangers_of(case).values() for kind in KINDS
        }
        for key, values in points.columns.items():
            if "closures." in key and values.dtype == object:
                named |= {(key.partition("closures.")[2], value) for value in values}
        closures = {
            (known.kind, known.name): _digest(known)
            for known in registered()
            if not known.built_in and (known.kind, known.name) in named
        }
        plugins = {}
        for path in loaded_plugins() if closures else ():
            with suppress(OSError):  # `adopt` will miss its closures, if they matter
                plugins[str(path)] = path.read_bytes()
        return cls(_versions(), closures, plugins)

    def adopt(self) -> None:
        """Make this process compute as the one that planned the sweep does, or raise `InputError`."""
        if self.versions != _versions():
            raise InputError(f"A worker has {_versions()}, but the sweep needs {self.versions}.")
        with _loading:
            if self._differing():
                for path, source in self.plugins.items():
                    _load(Path(path), source)
            if differing := self._differing():
                raise InputError(
                    f"A worker cannot get the closure {differing[0]}: it is not in a plug-in file, or that "
                    "file has changed since it was loaded."
                )

    def _differing(self) -> list[str]:
        differing = []
        for (kind, name), digest in self.closures.items():
            with suppress(InputError):
                if _digest(find(kind, name)) == digest:
                    continue
            differing.append(name)
        return differing


def _versions() -> str:
    return f"hxsim {__version__} with {coolprop_version()}"


def _load(path: Path, source: bytes) -> None:
    """From its own place if it is there, since it may read files beside it; another machine uses a copy."""
    with suppress(OSError):
        if path.read_bytes() == source:
            load_plugin(path)
            return
    with TemporaryDirectory() as folder:
        copy = Path(folder, "plugin.py")
        copy.write_bytes(source)
        load_plugin(copy)


def _digest(closure: Closure) -> str:
    facts = _facts([getattr(closure, field.name) for field in fields(closure)], set())
    return hashlib.sha256(repr(list(facts)).encode()).hexdigest()


def _facts(value: object, seen: set[FunctionType]) -> Iterator[object]:
    """The code and the constants that a value reaches, without file names, line numbers or addresses."""
    value = getattr(value, "py_func", value)  # what numba.njit wraps
    if isinstance(value, FunctionType):
        if str(value.__module__).startswith("hxsim.") or value in seen:
            yield value.__qualname__
            return
        seen.add(value)
        names = value.__code__.co_names
        reached = [value.__globals__.get(name) for name in names]
        reached += [cell.cell_contents for cell in value.__closure__ or ()]
        reached += [
            vars(held).get(name) for held in reached if isinstance(held, ModuleType) for name in names
        ]
        yield from _facts([value.__code__, value.__defaults__, reached], seen)
    elif isinstance(value, CodeType):
        yield from _facts([value.co_code, value.co_consts, value.co_names], seen)
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _facts(item, seen)
    elif hasattr(value, "items") and not isinstance(value, type | ModuleType):
        yield from _facts(list(value.items()), seen)
    elif isinstance(value, np.ndarray | np.generic):
        yield value.tobytes()
    elif isinstance(value, int | float | str | bytes):
        yield value
