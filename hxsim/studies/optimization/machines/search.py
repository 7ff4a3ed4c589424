"""The pair of exchangers with the least charge at one COP: rank the layouts, close in on the split, confirm."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from hxsim.case import Case, Machine
from hxsim.cycles.result import cycle
from hxsim.errors import HxsimError
from hxsim.rating.batches import in_step
from hxsim.rating.steps import alone
from hxsim.results import CycleResult
from hxsim.studies.arguments import Progress
from hxsim.studies.machines import service
from hxsim.studies.optimization.designs import Design, design_of
from hxsim.studies.optimization.machines.exchangers import JobSurvey, Side
from hxsim.studies.optimization.machines.splits import Split, Splits
from hxsim.studies.optimization.space import SUBCOOLER_LENGTH, Hardware
from hxsim.studies.sizing.variables import LENGTH

SPLITS = 12  # between the two pinches
LAYOUTS = 8  # of each exchanger, that go on from the ranking
MOST_TRIMS = 5
SPARE_COP = 1e-4  # a share by which the search aims above the bound; twice that is close enough
SUBCOOLED = 2  # how many of the best condensers are tried with subcoolers

Layouts = dict[str, list[Hardware]]  # by role


class Round(NamedTuple):
    """Splits around the best so far."""

    layouts: int
    each_way: int
    step: float  # as a share of that between the first splits


THOROUGH = (Round(LAYOUTS, 2, 1.0), Round(3, 3, 1 / 4), Round(2, 3, 1 / 16))
BRIEF = (Round(4, 1, 1.0), Round(2, 1, 1 / 3))


class Build(NamedTuple):
    """A whole machine, solved."""

    result: CycleResult
    designs: dict[str, Design]  # by role

    @property
    def charge(self) -> float:
        return self.result.summary.charge


class Trial(NamedTuple):
    split: Split
    surveys: dict[str, JobSurvey]
    charge: float  # infinite unless both exchangers have a design within the limits


@dataclass
class Search:
    start: CycleResult
    machine: Machine  # which holds the capacity and the subcooling
    sides: list[Side]
    splits: Splits
    has_subcoolers: bool
    ranking: dict[str, JobSurvey] = field(default_factory=dict)  # all layouts, at one split
    subcoolers: list[tuple[Hardware, Hardware]] = field(default_factory=list)  # each after its condenser

    def cop(self, result: CycleResult) -> float:
        return float(getattr(result.summary, f"{service(self.machine)}_cop"))

    def admits(self, build: Build) -> bool:
        return all(side.admits(build.designs[side.role]) for side in self.sides)

    def least(self, cop: float, rounds: Iterable[Round], progress: Progress | None = None) -> Build | None:
        """The first call ranks the layouts, and chooses the subcoolers."""
        aim = cop * (1.0 + SPARE_COP)
        lows = self.splits.lows(aim, SPLITS)
        # Near a pinch, only the splits close to the start's can be built. The COP goes nearly as 1 / lift.
        own = self.start.summary
        near_start = math.log(own.evaporator.refrigerant_outlet_pressure)
        near_start -= (1.0 - cop / self.cop(self.start)) * math.log(own.pressure_ratio) / 2
        if not lows or not (splits := self._at([*lows, near_start], aim)):
            return None
        centre, is_first = self._likeliest(splits), not self.ranking
        if is_first:
            self._rank(centre, progress)
        trials, best = [Trial(centre, self.ranking, math.inf)], None
        for count, each_way, share in rounds:
            layouts, step = self._leading(trials, count), share * (lows[1] - lows[0])
            around = [centre.low + step * place for place in range(-each_way, each_way + 1)]
            trials = [self._try(split, layouts, rough=share == 1.0) for split in self._at(around, aim)]
            if best is None and all(math.isinf(trial.charge) for trial in trials):
                trials = [self._try(split, layouts, rough=True) for split in splits]
            trials = sorted(
                (trial for trial in trials if trial.charge < math.inf), key=lambda trial: trial.charge
            )
            if not trials:
                return None
            best, centre = trials[0], trials[0].split
        if is_first and self.has_subcoolers:
            self._choose_subcoolers(trials[0].surveys["condenser"])
        layouts = self._leading(trials, 2)
        return next(filter(None, (self._trim(trial.split.low, layouts, cop) for trial in trials)), None)

    def _at(self, lows: Iterable[float], cop: float) -> list[Split]:
        return [split for low in lows if (split := self.splits.at(low, cop))]

    def _likeliest(self, splits: list[Split]) -> Split:
        """The best split for the start's own hardware, whatever the limits."""

        def charge(split: Split) -> float:
            total = split.other_charge
            for side in self.sides:
                own = side.space.own
                rough = side.rough()
                tubes = side.space.tubes | {own.tube: side.space.case.tube}
                survey = rough._replace(space=rough.space._replace(tubes=tubes)).survey(split.jobs[side.role])
                design = alone(survey.size(own)).design
                total += design.summary.charge if design and not side.bars_for_ice(design) else math.inf
            return total

        middle_first = sorted(splits, key=lambda split: abs(split.low - splits[len(splits) // 2].low))
        return min(middle_first, key=charge)

    def _rank(self, split: Split, progress: Progress | None) -> None:
        for place, side in enumerate(self.sides):
            survey = self.ranking[side.role] = side.rough().ranking(split.jobs[side.role], progress)
            bolder = side._replace(extrapolating=True)
            if side.best(survey.designs) is None and bolder.best(survey.designs):
                self.sides[place] = bolder

    def _leading(self, trials: list[Trial], count: int) -> Layouts:
        """Of the best trial, and the very best of each other one."""
        return {
            side.role: list(
                dict.fromkeys(
                    layout
                    for place, trial in enumerate(trials[:3])
                    for layout in side.leading(trial.surveys[side.role].designs, 1 if place else count)
                )
            )
            for side in self.sides
        }

    def _try(self, split: Split, layouts: Layouts, *, rough: bool) -> Trial:
        surveys, charge = {}, split.other_charge
        for side in self.sides:
            survey = (side.rough() if rough else side).survey(split.jobs[side.role], layouts[side.role])
            design = side.best(survey.designs)
            surveys[side.role], charge = survey, charge + (design.summary.charge if design else math.inf)
        return Trial(split, surveys, charge)

    def _choose_subcoolers(self, survey: JobSurvey) -> None:
        """A subcooler costs the water some pressure, so each is tried after the best shell and the next wider."""
        side = self.sides[0]
        kept = sorted(filter(side.admits, survey.designs), key=survey.merit)
        pairs = [
            (after, before)
            for layout in side.leading(kept, SUBCOOLED)
            for before in [one for one in kept if one.hardware._replace(shell=None) == layout][:2]
            for after in side.space.subcoolers(before.hardware)
        ]
        rough = side.rough().survey(survey.jobs)
        segments = {"solver.segments": rough.space.case.solver.segments}
        afresh = [(after, before._replace(case=before.case.replace(segments))) for after, before in pairs]
        designs = [attempt.design for attempt in in_step(lambda pair: rough.size(*pair), afresh)]
        kept = sorted(filter(side.admits, filter(None, designs)), key=survey.merit)
        self.subcoolers = [(one.hardware, one.subcooler) for one in kept[:3] if one.subcooler]

    def _trim(self, low: float, layouts: Layouts, cop: float) -> Build | None:
        """Move the aim until the whole machine has this COP. Only what was solved and found to keep it is given."""
        aim, builds = cop * (1.0 + SPARE_COP), []
        for _ in range(MOST_TRIMS):
            if (split := self.splits.at(low, aim)) is None or (build := self._build(split, layouts)) is None:
                break
            surplus = self.cop(build.result) / cop - 1.0
            builds += [build] * (surplus >= 0.0 and self.admits(build))
            if 0.0 <= surplus < 2 * SPARE_COP:
                break
            aim *= (1.0 + SPARE_COP) / (1.0 + surplus)
        return min(builds, key=lambda build: build.charge, default=None)

    def _build(self, split: Split, layouts: Layouts) -> Build | None:
        surveys, chosen = self._try(split, layouts, rough=False).surveys, {}
        for before, after in self.subcoolers:
            if design := alone(surveys["condenser"].size(before)).design:
                surveys["condenser"].record(alone(surveys["condenser"].size(after, design)))
        for side in self.sides:
            if (design := side.best(surveys[side.role].designs)) is None:
                return None
            chosen[side.role] = design
        try:
            result = cycle(self.machine.replace({role: _to_order(design) for role, design in chosen.items()}))
        except HxsimError:
            return None
        return Build(
            result,
            {
                role: design_of(one.hardware, getattr(result, role), one.subcooler)
                for role, one in chosen.items()
            },
        )


def _to_order(design: Design) -> Case:
    """With lengths of four digits."""
    keys = (LENGTH, SUBCOOLER_LENGTH) if design.subcooler else (LENGTH,)
    return design.case.replace({key: float(f"{design.case.get(key):.4g}") for key in keys})
