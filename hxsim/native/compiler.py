"""Compile functions with numba on first use, and cache the machine code on disk.

Numba's own cache notices a change only in the file that defines a function. Here each entry point has a
folder named after everything that it reaches, so an edited helper or constant can never run stale.
"""

import atexit
import gc
import hashlib
import inspect
import logging
import pickle
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from enum import EnumType
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar

import numba
from numba.core.ccallback import CFunc
from numba.extending import register_jitable, typeof_impl

from hxsim.errors import HxsimError
from hxsim.native import maths, pointers
from hxsim.native.linking import HELPER_COMPILER, is_own
from hxsim.native.records import Code, Record
from hxsim.storage import cache_folder, cache_lock, first_use

Function = TypeVar("Function", bound=Callable[..., object])
Built = TypeVar("Built")

logger = logging.getLogger("hxsim")
_compiling = threading.RLock()
_SEAL = "checksum"
# Ctrl-C reaches the whole process group, and is for the parent alone to act on.
_COMPILE = (
    "import gc, os, pickle, signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); gc.disable(); "
    "sys.path[:] = pickle.load(sys.stdin.buffer); from hxsim.native.compiler import kernel; "
    "kernel(*pickle.load(sys.stdin.buffer)); os._exit(0)"
)
_children: dict[Path, subprocess.Popen[bytes]] = {}  # by the folder that each fills
# Fused multiply-adds and reciprocals change only the rounding. NaN and infinity keep their meaning.
_ARITHMETIC = {"error_model": "numpy", "fastmath": {"contract", "arcp"}}
_HELPER = {"no_cfunc_wrapper": True, "pipeline_class": HELPER_COMPILER, **_ARITHMETIC}


_typeof_enum = typeof_impl.dispatch(EnumType)


@typeof_impl.register(EnumType)
def _typeof_codes(codes: EnumType, context: object) -> object:
    """Numba's own enum types would compile a function anew for the same number read from a record."""
    return numba.types.Module(codes) if issubclass(codes, Code) else _typeof_enum(codes, context)


typeof_impl.register(Code, lambda *_: numba.int64)


def compiled(function: Function) -> Function:
    """Let compiled code call this function. From Python it stays the plain function."""
    return register_jitable(_nrt=not is_own(function), **_HELPER)(function)


def inlined(function: Function) -> Function:
    """Like `compiled`, for the few functions whose calls cost much beside their work. Each copy compiles anew."""
    return register_jitable(forceinline=True, _nrt=False, **_HELPER)(function)


@cache
def kernel(function: Function, *arguments: object) -> Function:
    """Compile an entry point that Python calls. It releases the GIL and may not allocate.

    Each argument type is float, int, a Record class, or `list[...]` of one of these for a contiguous array.
    """
    signature = _signature(arguments)
    options = {"nogil": True, "no_cfunc_wrapper": True, "_nrt": False, **_ARITHMETIC}
    return _cached(function, signature, lambda keep: numba.njit(signature, cache=keep, **options)(function))


def entry_point(function: Function, *arguments: object) -> Function:
    """A kernel's machine code. Skipping numba's look at the arguments saves 4 us, so their types must be exact."""
    dispatcher: Any = kernel(function, *arguments)
    return dispatcher.get_overload(dispatcher.signatures[0])


def compile_ahead(function: Callable[..., object], *arguments: object) -> None:
    """Have another process put a missing kernel in the cache. Its first use waits, or compiles if that failed."""
    folder = _folder(function, _signature(arguments))
    if (folder / _SEAL).exists() or not sys.executable or not _is_writable(folder.parent):
        return
    with suppress(OSError):
        command, unread = [sys.executable, "-P", "-c", _COMPILE], subprocess.DEVNULL
        _children[folder] = child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=unread, stderr=unread
        )
        atexit.register(_stop_child, folder)
        assert child.stdin is not None
        with child.stdin as request:
            request.write(pickle.dumps(sys.path) + pickle.dumps((function, *arguments)))


def _stop_child(folder: Path) -> None:
    """What it leaves half written has no seal, and so is never loaded."""
    if child := _children.pop(folder, None):
        child.kill()
        child.wait()


def callback(function: Callable[..., float], *arguments: type[Record], keep: bool) -> CFunc:
    """Compile a function of records for `call_at`, which takes the `address` of what this returns."""
    signature = numba.float64(*_signature(arguments))

    def build(keep: bool) -> CFunc:
        return numba.cfunc(signature, cache=keep, **_ARITHMETIC)(function)

    return _cached(function, signature.args, build) if keep else build(False)


def _signature(arguments: tuple[object, ...]) -> tuple[numba.types.Type, ...]:
    if numba.config.DISABLE_JIT:
        raise HxsimError("NUMBA_DISABLE_JIT is set, but hxsim's solver runs only compiled. Unset it.")
    return tuple(map(_numba_type, arguments))


def _numba_type(kind: Any) -> numba.types.Type:
    if getattr(kind, "__origin__", None) is list:
        return _numba_type(kind.__args__[0])[::1]
    return {float: numba.float64, int: numba.int64}.get(kind) or numba.from_dtype(kind.dtype())


def _folder(function: Callable[..., object], signature: tuple[object, ...]) -> Path:
    return cache_folder() / "kernels" / f"{function.__name__}-{_fingerprint(function, signature)}"


def _cached(
    function: Callable[..., object], signature: tuple[object, ...], build: Callable[[bool], Built]
) -> Built:
    maths.bind_directly()
    folder, step = _folder(function, signature), f"Compiling {function.__name__.replace('_', ' ')}"
    with (
        _compiling,
        nullcontext() if _is_sealed(folder) else first_use(step),
        cache_lock(folder),
        _uncollected(),
    ):
        _stop_child(folder)  # with the lock here, it has either finished or not begun
        if _is_sealed(folder):
            if not _is_writable(folder):
                return _load_from_copy(folder, build)
        else:
            shutil.rmtree(folder, ignore_errors=True)
        with suppress(OSError):
            if _is_writable(folder) and (_is_sealed(folder) or not _checksum(folder)):
                with _numba_cache_in(folder):
                    built = build(True)
                if not _is_sealed(folder):
                    (folder / _SEAL).write_text(_checksum(folder))
                return built
        logger.warning("Cannot write to the cache in %s, so compiled code is not kept.", cache_folder())
        return build(False)


@contextmanager
def _uncollected() -> Iterator[None]:
    """Numba makes so many objects that searching them for garbage slows it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _load_from_copy(folder: Path, build: Callable[[bool], Built]) -> Built:
    """Numba ignores a cache that it cannot write to."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as scratch:
        for file in folder.glob("*/*.nb?"):
            copy = Path(scratch, file.relative_to(folder))
            copy.parent.mkdir(exist_ok=True)
            copy.write_bytes(file.read_bytes())
        with _numba_cache_in(Path(scratch)):
            return build(True)


@contextmanager
def _numba_cache_in(folder: Path) -> Iterator[None]:
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        yield
    finally:
        numba.config.CACHE_DIR = before


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "probe").touch()
        (folder / "probe").unlink(missing_ok=True)
    except OSError:
        return False
    return True


def _checksum(folder: Path) -> str:
    """Damaged machine code would crash or mislead rather than raise, so it is checked before it is loaded."""
    try:
        contents = [file.read_bytes() for file in sorted(folder.glob("*/*.nb?"))]
    except OSError:
        return "unreadable"
    return hashlib.sha256(b"".join(contents)).hexdigest() if contents else ""


def _is_sealed(folder: Path) -> bool:
    checksum = _checksum(folder)
    try:
        return bool(checksum) and (folder / _SEAL).read_bytes() == checksum.encode()
    except OSError:
        return False


@cache
def _fingerprint(function: Callable[..., object], signature: tuple[object, ...]) -> str:
    """A hash of the source files and constants that a function reaches, and of what compiles it."""
    files = {__file__, pointers.__file__, inspect.getfile(HELPER_COMPILER)}
    facts = {numba.__version__, sys.version, inspect.getfile(function), str(signature)}
    seen, waiting = set(), [function]
    while waiting:
        reached = waiting.pop()
        seen.add(reached)
        files.add(inspect.getfile(reached))
        for name in reached.__code__.co_names:
            value = reached.__globals__.get(name)
            if isinstance(value, FunctionType) and value not in seen:
                waiting.append(value)
            elif isinstance(value, EnumType):
                facts.add(repr(list(value)))
            elif isinstance(value, int | float | tuple):
                facts.add(f"{reached.__module__}.{name}={value!r}")
    contents = sorted(Path(file).read_bytes() for file in files)
    return hashlib.sha256(b"".join(contents) + repr(sorted(facts)).encode()).hexdigest()[:20]
