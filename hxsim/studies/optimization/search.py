"""Covering the designs: every layout, with the shell found by branch and bound, and then the subcoolers."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeVar

from hxsim.case import Case
from hxsim.errors import HxsimError, InputError
from hxsim.rating.batches import in_step
from hxsim.rating.inlets import refrigerant_inlet, water_inlet
from hxsim.rating.problem import Setup, set_up
from hxsim.rating.steps import Steps
from hxsim.results import Result
from hxsim.studies.arguments import Progress
from hxsim.studies.optimization.designs import FRONT_LIMIT, Design, Limit, design_of
from hxsim.studies.optimization.space import SUBCOOLER_LENGTH, Hardware, Space, bore
from hxsim.studies.sizing.marches import march_to_length
from hxsim.studies.sizing.targets import Target
from hxsim.studies.sizing.variables import LENGTH

# In a shell: no wider one is tried, unless a limit calls for it.
SLOW_WATER, SLOW_REFRIGERANT = 0.2, 30.0  # m/s; kg/m2/s
WIDENING = 1.5  # of the gap, from one shell of the first pass to the next
SPARE = 1.005  # times the length that condenses, so that no vapour reaches a subcooler by round-off
SUBCOOLED = 6  # how many of the best designs, and as many of the front, are tried with subcoolers

Item = TypeVar("Item")
Answer = TypeVar("Answer")


class Attempt(NamedTuple):
    """With neither a design nor a refusal, no length was found."""

    hardware: Hardware
    design: Design | None = None
    refusal: str = ""
    is_too_wide: bool = False  # for the header


Shells = dict[int, Attempt]  # by their place among those that fit a layout


class Goal(NamedTuple):
    """One thing that is reported: the limits on it, and the merits that a new design would have to beat."""

    limits: list[str]
    rivals: list[tuple[float, float]]


@dataclass
class Survey:
    space: Space
    target: Target
    objective: str
    limits: list[Limit]
    designs: list[Design] = field(default_factory=list)  # all that meet the target, within the limits or not
    failures: list[Attempt] = field(default_factory=list)
    has_subcoolers: bool = False  # whether they were asked for
    only_best: bool = False  # neither the front nor what each limit costs is wanted
    _broken: dict[int, tuple[Design, tuple[str, ...]]] = field(default_factory=dict)

    def size(self, hardware: Hardware, before: Design | None = None) -> Steps[Attempt]:
        """With `before`, the hardware is a subcooler, which takes over where that design ends its condensation."""
        try:
            if before is None:
                case = self.space.case.replace(self.space.changes(hardware))
            else:
                liquid = before.summary.liquid_length
                lengths = {LENGTH: (before.summary.length - liquid) * SPARE, SUBCOOLER_LENGTH: liquid}
                case = before.case.replace(self.space.changes(hardware, "downstream.0.") | lengths)
            if case.exchanger.circuits > case.sections[0].most_circuits():
                return Attempt(hardware, is_too_wide=True)
            result = yield from self.sized(case, SUBCOOLER_LENGTH if before else LENGTH)
        except HxsimError as error:
            return Attempt(hardware, refusal=str(error))
        if result is None:
            return Attempt(hardware)
        return Attempt(
            hardware, design_of(before.hardware, result, hardware) if before else design_of(hardware, result)
        )

    def sized(self, case: Case, key: str) -> Steps[Result | None]:
        return march_to_length(set_up(case), self.target, key)

    def record(self, attempt: Attempt) -> None:
        if attempt.design:
            self.designs.append(attempt.design)
        else:
            self.failures.append(attempt)

    @property
    def eased_by_width(self) -> tuple[str, ...]:
        """The limits on the stream in the shell."""
        in_shell = self.space.case.exchanger.refrigerant_side == "shell"
        return (FRONT_LIMIT,) if in_shell else ("max_water_pressure_drop", "max_water_velocity")

    def keeping(self, *, but: str = "", extrapolating: bool) -> list[Design]:
        """The designs within all limits but one."""
        return [
            design
            for design in self.designs
            if (extrapolating or not design.extrapolated) and self.broken_by(design) in ((), (but,))
        ]

    def broken_by(self, design: Design) -> tuple[str, ...]:
        """The names of the limits. Each round of the search asks for them many times."""
        if (known := self._broken.get(id(design))) is None:
            names = tuple(limit.name for limit in self.limits if not limit.kept_by(design))
            known = self._broken[id(design)] = design, names  # which keeps its id from being used again
        return known[1]

    def best(self, *, but: str = "", extrapolating: bool) -> Design | None:
        return min(self.keeping(but=but, extrapolating=extrapolating), key=self.merit, default=None)

    def front(self, *, extrapolating: bool) -> list[Design]:
        """By rising pressure drop, each design that is better than all before it."""
        front: list[Design] = []
        candidates = self.keeping(but=FRONT_LIMIT, extrapolating=extrapolating)
        for design in sorted(candidates, key=lambda design: self.merit(design)[::-1]):
            if not front or design.figures[self.objective] < front[-1].figures[self.objective]:
                front.append(design)
        return front

    def merit(self, design: Design) -> tuple[float, float]:
        return design.figures[self.objective], design.figures["refrigerant_pressure_drop"]


def check_can_subcool(setup: Setup, target: Target) -> None:
    if setup.heated or setup.refrigerant.supercritical or target.name in ("superheat", "outlet_quality"):
        raise InputError("subcooler: only a condenser whose refrigerant leaves subcooled can have one.")
    if setup.case.downstream:
        raise InputError(
            "subcooler: this case already has a [[downstream]] section, which is kept as it is. Remove it to have a "
            "subcooler chosen."
        )


def cover(survey: Survey, start: Design | HxsimError | None, progress: Progress | None) -> None:
    """Each round is sized on every core and recorded in its own order, so no answer depends on their number."""
    space, tried, known = survey.space, {}, None
    for layout, shells in _each(partial(_widen, survey), space.layouts, progress):
        tried[layout] = shells
        for attempt in shells.values():
            survey.record(attempt)
    if (
        isinstance(start, Design)
        and space.holds(space.own)
        and space.tubes[space.own.tube] == start.case.tube
    ):
        # The start's shell need not lie on a step, and it may be all that keeps the start's own limits.
        survey.designs[:] = [start, *(design for design in survey.designs if design.hardware != space.own)]
        known = space.own
    while wanted := list(_promising(survey, tried)):
        for (layout, place, _), attempt in _each(lambda item: survey.size(item[2]), wanted):
            tried[layout][place] = attempt
            if attempt.hardware != known:
                survey.record(attempt)
    if survey.has_subcoolers:
        pairs = [
            (after, before)
            for before in _worth_a_subcooler(survey)
            for after in space.subcoolers(before.hardware)
        ]
        for _, attempt in _each(lambda pair: survey.size(*pair), pairs, progress):
            survey.record(attempt)


def _each(
    work: Callable[[Item], Steps[Answer]], items: Sequence[Item], progress: Progress | None = None
) -> Iterator[tuple[Item, Answer]]:
    with closing(in_step(work, items)) as answers:
        for done, pair in enumerate(zip(items, answers, strict=True), 1):
            if progress:
                progress(done, len(items))
            yield pair


def _widen(survey: Survey, layout: Hardware) -> Steps[Shells]:
    """The first pass: all shells that the user lists, or else a few, until the stream in them is slow."""
    space, shells, place = survey.space, survey.space.shells_for(layout), 0
    tried: Shells = {}
    if space.is_listed:
        for place, shell in enumerate(shells):
            tried[place] = yield from survey.size(layout._replace(shell=shell))
        return tried
    water, width = water_inlet(space.case), space.width(layout)
    if water is None or space.case.exchanger.refrigerant_side == "shell":
        roomy = refrigerant_inlet(space.case).mass_flow / SLOW_REFRIGERANT
    else:
        roomy = water.mass_flow / water.density / SLOW_WATER
    limits = [limit for limit in survey.limits if limit.name in survey.eased_by_width]
    while place < len(shells):
        hardware, design, *_ = tried[place] = yield from survey.size(layout._replace(shell=shells[place]))
        is_slow = space.flow_area(hardware, in_tubes=False) > roomy
        if is_slow and (design is None or all(limit.kept_by(design) for limit in limits)):
            break
        wider = bisect_left(shells, width + WIDENING * (bore(hardware.shell) - width) - 1e-10, key=bore)
        place = max(place + 1, min(wider, len(shells) - 1))
    return tried


def _promising(survey: Survey, tried: dict[Hardware, Shells]) -> Iterator[tuple[Hardware, int, Hardware]]:
    """The middle of each span of shells that could better a goal.

    Every figure of a design inside a span is taken to lie between those at its ends.
    """
    goals = {extrapolating: _goals(survey, extrapolating) for extrapolating in (True, False)}
    for layout, shells in tried.items():
        for narrow, wide in pairwise(sorted(shells)):
            pair = shells[narrow].design, shells[wide].design
            if wide - narrow < 2 or not (ends := [design for design in pair if design]):
                continue
            least, least_drop = map(min, zip(*map(survey.merit, ends), strict=True))
            broken = {limit.name for limit in survey.limits if _out_of_reach(survey, limit, *pair)}
            if any(
                broken.isdisjoint(goal.limits)
                and not any(merit <= least and drop <= least_drop for merit, drop in goal.rivals)
                for goal in goals[all(design.extrapolated for design in ends)]
            ):
                middle = (narrow + wide) // 2
                yield layout, middle, layout._replace(shell=survey.space.shells_for(layout)[middle])


def _goals(survey: Survey, extrapolating: bool) -> list[Goal]:
    """The front, which holds the best design; and the best without each limit, which shows whether that binds."""
    goals = []
    for dropped in {""} if survey.only_best else {FRONT_LIMIT, *(limit.name for limit in survey.limits)}:
        if dropped == FRONT_LIMIT:
            rivals = list(map(survey.merit, survey.front(extrapolating=extrapolating)))
        else:
            best = survey.best(but=dropped, extrapolating=extrapolating)
            rivals = [(best.figures[survey.objective], -math.inf)] if best else []
        goals.append(Goal([limit.name for limit in survey.limits if limit.name != dropped], rivals))
    return goals


def _out_of_reach(survey: Survey, limit: Limit, narrow: Design | None, wide: Design | None) -> bool:
    """A wider shell slows the stream in it, and needs more tube. An end with no answer bounds nothing."""
    if limit.figure == "strength_margin" and FRONT_LIMIT in survey.eased_by_width and survey.space.shells:
        return False  # the walls of trade sizes follow no order
    easier, other = (wide, narrow) if limit.name in survey.eased_by_width else (narrow, wide)
    if easier is None or limit.name not in survey.broken_by(easier):
        return False
    return other is None or limit.name in survey.broken_by(other)


def _worth_a_subcooler(survey: Survey) -> list[Design]:
    """A subcooler costs pressure, so beside the best designs those of the front are tried, which have some to spare."""
    chosen: dict[Hardware, Design] = {}
    for extrapolating in (False, True):
        ranked = sorted(survey.keeping(extrapolating=extrapolating), key=survey.merit)
        front = set(map(id, survey.front(extrapolating=extrapolating)))
        for designs in (ranked, [design for design in ranked if id(design) in front]):
            firsts: dict[Hardware, Design] = {}
            for design in designs:
                if design.summary.subcooling and len(firsts) < SUBCOOLED:
                    firsts.setdefault(design.hardware._replace(shell=None), design)
            chosen |= {design.hardware: design for design in firsts.values()}
        for limit in survey.limits:  # or a limit that binds would seem not to
            if (
                freed := survey.best(but=limit.name, extrapolating=extrapolating)
            ) and freed.summary.subcooling:
                chosen[freed.hardware] = freed
    return list(chosen.values())
