"""The points of a sweep: every combination of its factors, numbered, and made only when they are needed."""

import hashlib
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hxsim.errors import InputError
from hxsim.reading.units import DIMENSIONS
from hxsim.results import Quantity

MOST_POINTS = 10_000_000
_ROUNDS = 6  # of the Feistel network

Inputs = dict[str, np.ndarray]  # a column for each key
Point = dict[str, object]  # the keys that it sets, with their values in SI


class Rows(NamedTuple):
    """The values of one key of a grid, or the rows of a table."""

    columns: Inputs

    @property
    def size(self) -> int:
        return len(next(iter(self.columns.values())))

    def at(self, indices: np.ndarray) -> Inputs:
        return {key: values[indices] for key, values in self.columns.items()}


class Hypercube(NamedTuple):
    """A Latin hypercube whose points are computed one by one, so that none need be stored."""

    columns: Inputs  # the two ends of a range of numbers, or else the choices
    size: int
    seed: int

    def at(self, indices: np.ndarray) -> Inputs:
        return {key: self._along(key, shares(indices, self.size, self.seed, key)) for key in self.columns}

    def _along(self, key: str, shares: np.ndarray) -> np.ndarray:
        values = self.columns[key]
        if values.dtype.kind not in "if":
            return values[(shares * len(values)).astype(int)]
        low, high = values
        if values.dtype.kind == "i":
            return low + (shares * (high - low + 1)).astype(np.int64)
        return low + shares * (high - low)


@dataclass(frozen=True)
class Points:
    """The last factor changes fastest."""

    factors: Sequence[Rows | Hypercube]
    dimensions: Mapping[str, str | None]  # of each key
    table_warnings: Sequence[str] = ()

    def __post_init__(self) -> None:
        if not self.factors:
            raise InputError("Give the points: a grid, a hypercube or a table.")
        if repeated := [key for key in self.keys if self.keys.count(key) > 1]:
            raise InputError(f"{repeated[0]} is swept twice.")
        if self.size > MOST_POINTS:
            raise InputError(f"A sweep has at most {MOST_POINTS:,} points, and this one has {self.size:,}.")

    @property
    def size(self) -> int:
        return math.prod(factor.size for factor in self.factors)

    @property
    def keys(self) -> list[str]:
        return [key for factor in self.factors for key in factor.columns]

    @property
    def columns(self) -> Inputs:
        """Each key's values or range, not crossed."""
        return {key: values for factor in self.factors for key, values in factor.columns.items()}

    @property
    def quantities(self) -> dict[str, Quantity]:
        return {
            key: Quantity(key, self.dimensions[key] if values.dtype.kind in "if" else None)
            for key, values in self.columns.items()
        }

    def at(self, indices: np.ndarray) -> Inputs:
        places = np.unravel_index(indices, [factor.size for factor in self.factors])
        return {
            key: values
            for factor, place in zip(self.factors, places, strict=True)
            for key, values in factor.at(place).items()
        }

    def digest(self) -> str:
        digest = hashlib.sha256()
        for factor in self.factors:
            digest.update(repr((list(factor.columns), factor[1:])).encode())
            for key, values in factor.columns.items():
                digest.update(repr(stored(values, self.dimensions[key]).tolist()).encode())
        return digest.hexdigest()


def changes(inputs: Inputs) -> Iterator[Point]:
    """For each point, the keys that it sets. A blank sets nothing."""
    columns = [values.tolist() for values in inputs.values()]
    points = (dict(zip(inputs, row, strict=True)) for row in zip(*columns, strict=True))
    if all(values.dtype != object and not np.isnan(values).any() for values in inputs.values()):
        return points
    return ({key: value for key, value in point.items() if not is_blank(value)} for point in points)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def stored(values: np.ndarray, dimension: str | None) -> np.ndarray:
    """A column as a table holds it. Where names and numbers mix, all is text that `--set` reads."""
    if values.dtype != object:
        return values
    return np.array([_as_text(value, dimension) for value in values], dtype=object)


def _as_text(value: object, dimension: str | None) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f'"{name}" = {number!r}' for name, number in value.items()) + " }"
    if isinstance(value, float):
        return f"{value!r} {DIMENSIONS[str(dimension)].base}"
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def shares(indices: np.ndarray, size: int, seed: int, key: str) -> np.ndarray:
    """For these of `size` points, where each lies between 0 and 1 along one key.

    Each key's strata are shuffled by a Feistel network, which is a permutation for any round function. Only
    integer arithmetic is used, so a seed gives the same points on every machine and with every NumPy.
    """
    digest = hashlib.sha512(f"{seed} {key}".encode()).digest()
    *rounds, jitter = np.frombuffer(digest, "<u8", _ROUNDS + 1)
    points = indices.astype(np.uint64)
    within = ((_scrambled(points ^ jitter) >> 40) + 0.5) / 2**24
    return (_shuffled(points, size, rounds) + within) / size


def _shuffled(points: np.ndarray, size: int, rounds: list[np.uint64]) -> np.ndarray:
    """The network permutes a power of four; what lands beyond `size` goes through it again."""
    bits = max((size - 1).bit_length() + 1, 8) // 2
    mask = 2**bits - 1
    places, beyond = points.copy(), np.ones(len(points), bool)
    while beyond.any():
        left, right = places[beyond] >> bits, places[beyond] & mask
        for round_key in rounds:
            left, right = right, left ^ (_scrambled(right ^ round_key) & mask)
        places[beyond] = left << bits | right
        beyond = places >= size
    return places


def _scrambled(numbers: np.ndarray) -> np.ndarray:
    """The mixing function of the SplitMix64 generator."""
    numbers = (numbers ^ numbers >> 30) * np.uint64(0xBF58476D1CE4E5B9)
    numbers = (numbers ^ numbers >> 27) * np.uint64(0x94D049BB133111EB)
    return numbers ^ numbers >> 31
