"""What is solved at each point: a rating, a sizing or a cycle, by the very calls that a single run makes.

This is all that a sweep knows of cases: their keys, and how a `Job` turns points into rows.
"""

import re
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import attrgetter
from typing import NamedTuple, Self, cast

import numpy as np

from hxsim.case import Case, Machine, keys
from hxsim.case.editing import replace_each, split_key
from hxsim.cycles.result import cycle
from hxsim.errors import HxsimError, InputError
from hxsim.properties import resolve_refrigerant
from hxsim.rating.batches import LARGEST_BATCH, attempt, in_step, rate_many, stop_if_asked
from hxsim.rating.steps import Steps
from hxsim.reading import values
from hxsim.reading.numerals import quoted
from hxsim.reading.suggestions import suggest
from hxsim.results import CycleResult, Quantity, Result, Summary, quantities
from hxsim.studies import machines
from hxsim.studies.arguments import Value
from hxsim.studies.sizing import size_in_steps, targets
from hxsim.studies.sizing.variables import LENGTH, key_of
from hxsim.studies.sweeps.points import Inputs, Point, Points, changes, shares, stored

TARGET = "target."
FRACTION = r"(refrigerant|cycle)\.fluid\."
TRIED_POINTS = 2000

_ENTRY = values.Quantity("dimensionless", -1e30, 1e30)  # of a blend, or of closures.parameters
_FAULTS = (ArithmeticError, AssertionError, LookupError, TypeError, ValueError)

_OF_EXCHANGERS = (
    "duty", "charge", "refrigerant_pressure_drop", "saturation_temperature", "saturation_temperature_drop",
    "refrigerant_outlet_temperature", "refrigerant_outlet_quality", "water_outlet_temperature",
    "water_pressure_drop", "smallest_temperature_difference", "strength_margin", "extrapolated_share",
)  # fmt: skip
# The closures and the notes are nearly the same at every point, so the study states them once.
_COLUMNS = {
    root: {name: about for name, about in described.items() if name not in ("closures", "notes")}
    for root, described in ((Case, quantities(Summary)), (Machine, machines.columns(_OF_EXCHANGERS)))
}

Solved = Result | CycleResult | HxsimError


class Chunk(NamedTuple):
    """The rows of some consecutive points."""

    columns: dict[str, np.ndarray]
    notes: set[str]
    idle: Mapping[str, str] | None  # the keys that act at none of them, and why; None if none has an answer
    references: set[str]
    seconds: float  # that they took

    @property
    def size(self) -> int:
        return len(self.columns["reason"])


@dataclass(frozen=True)
class Job:
    case: Case | Machine
    target: dict[str, float]  # at most one; a point may set its own
    varied: str | None  # the key that sizing finds; None to rate

    @classmethod
    def of(cls, case: Case | Machine, points: Points, given: Mapping[str, Value | None], vary: str) -> Self:
        """Checks, before any work, that the case, its points and the given targets make a sweep."""
        if isinstance(case, Machine):
            machines.refuse({**given, "vary": machines.unless(vary, "length")}, machines.NOT_SIZED)
        _check_distinct(case, points.keys)
        swept = [key for key in points.keys if key.startswith(TARGET)]
        target, varied = targets.optional_target(**given), key_of(vary)
        if swept and target:
            raise InputError(f"{swept[0]} is swept, so leave out the target {target.name}.")
        if swept or target:
            _check_not_swept(case, points, varied)
        elif varied != LENGTH:
            raise InputError("vary goes with a target, such as a duty. Without one, each point is rated.")
        job = cls(case, {target.name: target.value} if target else {}, varied if swept or target else None)
        job._check_some_point_is_a_case(points)
        return job

    @property
    def quantities(self) -> dict[str, Quantity]:
        """Of the columns that follow the inputs."""
        found = (
            {self.varied: Quantity(self.varied, kind_of(self.case, self.varied).dimension)}
            if self.varied
            else {}
        )
        return {**found, **_COLUMNS[type(self.case)], "reason": Quantity("Why there is no answer")}

    def solve(self, inputs: Inputs) -> Chunk:
        started, points = time.perf_counter(), list(changes(inputs))
        described = _COLUMNS[type(self.case)]
        names = [name for name, about in described.items() if about.dimension is not None]
        of_texts = [name for name in described if name not in names]
        numbers_of, texts_of = attrgetter(*names), attrgetter(*of_texts)
        names += filter(None, [self.varied])
        no_numbers, no_texts = (None,) * len(names), ("",) * len(of_texts)
        numbers: list[float | None] = []
        texts: list[str | tuple[str, ...] | None] = []
        reasons = np.full(len(points), "", dtype=object)
        notes: dict[tuple[str, ...], set[str]] = {}
        idle: dict[int, Mapping[str, str]] = {}  # points share them
        references: set[tuple[str, ...]] = set()
        for row, result in enumerate(self._answers(points)):
            if isinstance(result, HxsimError):
                numbers += no_numbers
                texts += no_texts
                reasons[row] = str(result)
                continue
            summary, idle_here = result.summary, machines.idle_in(result)
            numbers += numbers_of(summary)
            texts += texts_of(summary)
            if self.varied:
                numbers.append(machines.given_to(result).get(self.varied))
            idle[id(idle_here)] = idle_here
            if summary.notes not in notes:  # a key that is idle here may act at another point
                on_idle_keys = machines.idle_notes(machines.given_to(result), idle_here)
                notes[summary.notes] = set(summary.notes).difference(on_idle_keys)
            references.add(result.references)
        lines = ["\n".join(text) if type(text) is tuple else text or "" for text in texts]
        outputs = _columns(names, np.fromiter(numbers, float, len(numbers)))
        outputs |= _columns(of_texts, np.array(lines, object)) | {"reason": reasons}
        columns = {key: stored(values, kind_of(self.case, key).dimension) for key, values in inputs.items()}
        columns |= {name: outputs[name] for name in self.quantities}
        said, cited = set().union(*notes.values()), set().union(*references)
        idle_in_all = reduce(idle_in_both, idle.values(), None)
        return Chunk(columns, said, idle_in_all, cited, time.perf_counter() - started)

    def _answers(self, points: list[Point]) -> Iterator[Solved]:
        step = 1 if isinstance(self.case, Machine) else LARGEST_BATCH
        for first in range(0, len(points), step):
            stop_if_asked()
            yield from self._despite_faults(points[first : first + step])

    def _despite_faults(self, points: list[Point]) -> list[Solved]:
        """Were a fault to end the sweep, every resumption would end at the same point."""
        try:
            if isinstance(machine := self.case, Machine):
                return [attempt(lambda point: cycle(machine.replace(point)), point) for point in points]
            if self.varied:
                return list(in_step(self._sizing, points, workers=1))
            return self._rate(points)
        except _FAULTS as error:
            if len(points) > 1:
                return [answer for point in points for answer in self._despite_faults([point])]
            return [HxsimError(f"A fault in hxsim or in a plug-in: {type(error).__name__}: {error}")]

    def _rate(self, points: list[Point]) -> list[Solved]:
        cases = replace_each(self.case, points)
        results = iter(rate_many([case for case in cases if type(case) is Case], workers=1))
        return [case if isinstance(case, HxsimError) else next(results) for case in cases]

    def _sizing(self, point: Point) -> Steps[Solved]:
        try:
            case, target = self._case_at(point), targets.one_target(**self._target_at(point))
            assert isinstance(case, Case)
            return (yield from size_in_steps(case, target, str(self.varied)))
        except HxsimError as error:
            return error.with_traceback(None)

    def _case_at(self, point: Point) -> Case | Machine:
        if self.varied:
            point = {key: value for key, value in point.items() if not key.startswith(TARGET)}
        return self.case.replace(point)

    def _target_at(self, point: Point) -> dict[str, float]:
        own = {key.removeprefix(TARGET): value for key, value in point.items() if key.startswith(TARGET)}
        return cast(dict[str, float], own) or self.target

    def _check_some_point_is_a_case(self, points: Points) -> None:
        """Keys that conflict, for one, would fail at every point."""
        tried = np.arange(min(points.size, TRIED_POINTS))
        spread = np.sort((shares(tried, len(tried), 0, "") * points.size).astype(int))
        reasons = []
        for point in changes(points.at(spread)):
            try:
                self._case_at(point)
                targets.optional_target(**self._target_at(point))
                return
            except InputError as error:
                reasons.append(error)
        raise InputError(f"None of the {len(reasons):,} points tried makes a valid case. {reasons[0]}")


def checked_key(case: Case | Machine, key: str) -> str:
    """The key, with a blend's component spelled as a case spells it."""
    kind_of(case, key)
    if found := re.match(FRACTION, key):
        return found[0] + resolve_refrigerant(key.removeprefix(found[0]), None).name
    return key


def kind_of(case: Case | Machine, key: str) -> values.Kind:
    root = type(case)
    if root is Case and isinstance(key, str) and (key.startswith(TARGET) or key in targets.KINDS):
        known = {TARGET + name: kind for name, kind in targets.KINDS.items()}
        if key not in known:
            raise InputError(
                f"{quoted(key)}: unknown key. {suggest(TARGET + key.removeprefix(TARGET), known)}"
            )
        return known[key]
    split_key(key, root)
    field = keys.fields(root).get(keys.unnumbered(key))
    kind = _ENTRY if field is None else keys.kind_of(field)
    if kind is None:
        under = f"{keys.unnumbered(key)}."
        inner = next(
            name
            for name, field in keys.fields(root).items()
            if name.startswith(under) and keys.kind_of(field)
        )
        raise InputError(f"{key} is a section. Sweep its keys, such as {key}.{inner.removeprefix(under)}.")
    return kind


def check_name(case: Case | Machine, key: str, name: str) -> None:
    """These names stand or fall whatever else a point changes."""
    if "closures." in key or key.endswith(".fluid"):
        case.replace({key: name})


def idle_in_both(one: Mapping[str, str] | None, other: Mapping[str, str] | None) -> Mapping[str, str] | None:
    if one is None or other is None or one is other:
        return other if one is None else one
    return {key: _either(verdict, other[key]) for key, verdict in one.items() if key in other}


def _either(one: str, other: str) -> str:
    """The same however the points are split into chunks."""
    return one if one == other else "does little or nothing at every point, for differing reasons"


def _check_distinct(case: Case | Machine, swept: list[str]) -> None:
    """The number of the first downstream section may be left out, so a key has two spellings."""
    paths = [split_key(key, type(case)) for key in swept if not key.startswith(TARGET)]
    if repeated := [path for path in paths if paths.count(path) > 1]:
        raise InputError(f"{'.'.join(repeated[0])} is swept twice.")


def _check_not_swept(case: Case | Machine, points: Points, varied: str) -> None:
    section, _, name = varied.rpartition(".")
    if (group := case.get(section)) is None:
        raise InputError(f"vary: this case has no [{section}].")
    rivals = {split_key(f"{section}.{rival}", Case) for rival in (name, *group.displaced_by({name: 1.0}))}
    for key in points.keys:
        if not key.startswith(TARGET) and split_key(key, Case) in rivals:
            raise InputError(
                f"{key} cannot be swept while sizing finds {varied}. Sweep or vary something else."
            )


def _columns(names: list[str], row_by_row: np.ndarray) -> dict[str, np.ndarray]:
    return dict(zip(names, row_by_row.reshape(-1, len(names)).T.copy(), strict=True))
