"""Property tables on disk. A file that is damaged, or was built by other code, is never used."""

import hashlib
import json
import logging
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxsim.errors import InputError
from hxsim.properties.records import Grid
from hxsim.storage import atomic_write, cache_folder, cache_lock, first_use

Array = NDArray[np.float64]
Json = dict[str, Any]

logger = logging.getLogger("hxsim")
MOST_FILES = 200  # of about 1 MB; a sweep over compositions would otherwise fill the disk
_DIGEST_BYTES = 32


class Tables(NamedTuple):
    """Coefficient arrays, and the numbers and notes (anything JSON can hold) that go with them."""

    facts: Json
    arrays: dict[str, Array]


def grid_of(array: Array, clustering: float = 0.0) -> Grid:
    return Grid.new(
        address=array.ctypes.data,
        block_bytes=array.strides[0],
        row_bytes=array.strides[1],
        cells=array.shape[2] - 1,
        clustering=clustering,
    )


@cache
def coolprop_version() -> str:
    """Found without importing CoolProp and, where possible, without the slow `importlib.metadata`."""
    spec = find_spec("CoolProp")
    if spec and spec.origin:
        records = list(Path(spec.origin).parents[1].glob("[Cc]ool[Pp]rop-*.dist-info"))
        if len(records) == 1:
            return f"CoolProp {records[0].stem.partition('-')[2]}"
    from importlib.metadata import version

    return f"CoolProp {version('CoolProp')}"


@cache
def code_version() -> str:
    """A hash of the code that builds and stores tables."""
    here = Path(__file__)
    files = [
        here,
        *map(here.with_name, ["builder.py", "records.py"]),
        *sorted(here.parent.glob("building/*.py")),
    ]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def cached_tables(name: str, identity: object, build: Callable[[], Tables]) -> Tables:
    """Load the tables of which `identity` says all that they depend on, or build and keep them."""
    key = repr((name, identity, coolprop_version(), code_version())).encode()
    stem = re.sub(r"[^A-Za-z0-9]+", "-", name)[:40].strip("-")
    path = cache_folder() / "tables" / f"{stem}-{hashlib.sha256(key).hexdigest()[:16]}.table"
    if tables := _read(path, key):
        return tables
    with first_use(f"Building property tables for {name}"), cache_lock(path):
        if tables := _read(path, key):
            return tables
        content = _encode(build())
        try:
            with atomic_write(path, overwrite=True) as scratch:
                scratch.write_bytes(hashlib.sha256(key + content).digest() + content)
        except InputError as error:
            logger.warning("%s The tables for %s are not kept.", error, name)
    _prune(path.parent)
    return _decode(content)


def _read(path: Path, key: bytes) -> Tables | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    digest, content = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
    return _decode(content) if hashlib.sha256(key + content).digest() == digest else None


def _encode(tables: Tables) -> bytes:
    header = json.dumps([tables.facts, {name: array.shape for name, array in tables.arrays.items()}])
    return b"".join([header.encode(), b"\n", *(a.astype("<f8").tobytes() for a in tables.arrays.values())])


def _decode(content: bytes) -> Tables:
    start = content.index(b"\n") + 1
    facts, shapes = json.loads(content[:start])
    arrays = {}
    for name, shape in shapes.items():
        stored = np.frombuffer(content, "<f8", prod(shape), start)
        start += stored.nbytes
        room = np.empty(stored.size + 8)
        aligned = room[-room.ctypes.data % 64 // 8 :][: stored.size]  # so that no node straddles cache lines
        aligned[:] = stored
        arrays[name] = aligned.reshape(shape)
    return Tables(facts, arrays)


def _prune(folder: Path) -> None:
    with suppress(OSError):
        for path in sorted(folder.glob("*.table"), key=lambda path: path.stat().st_mtime_ns)[:-MOST_FILES]:
            path.unlink()
            Path(f"{path}.lock").unlink(missing_ok=True)
