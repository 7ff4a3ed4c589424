"""One exchanger of a machine: its designs sized for the job that a split gives it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hxsim.case import Case
from hxsim.rating.inlets import refrigerant_inlet
from hxsim.rating.problem import set_up
from hxsim.rating.result import rate_in_steps
from hxsim.rating.sizing_march import reach
from hxsim.rating.steps import Steps, alone
from hxsim.results import Result
from hxsim.studies.arguments import Progress
from hxsim.studies.optimization.designs import Design, Limit
from hxsim.studies.optimization.machines.splits import Job, job_at
from hxsim.studies.optimization.search import Survey, cover
from hxsim.studies.optimization.space import Hardware, Space
from hxsim.studies.sizing.marches import ROUGH_SEGMENTS
from hxsim.studies.sizing.targets import Target

MOST_MARCHES = 16
SETTLED_DROP, SETTLED_LENGTH = 5e-5, 1e-3  # in logarithms
ROUGHER = 20.0  # times those, for the marches with few segments
FAR_BEHIND = 1.25  # times the least charge so far


@dataclass
class JobSurvey(Survey):
    """A design's inlet follows from the pressure that it loses, so that every design gives the same COP."""

    jobs: list[Job] = field(default_factory=list)
    enthalpy_shift: float = 0.0

    def sized(self, case: Case, key: str) -> Steps[Result | None]:
        return self._in_series(case, key) if case.downstream else self._by_marches(case, key)

    def _by_marches(self, case: Case, key: str) -> Steps[Result | None]:
        setup, full = set_up(case), case.solver.segments
        length, segments = case.exchanger.length, min(ROUGH_SEGMENTS, full)
        drop, slope, earlier = 0.0, 0.0, None
        for _ in range(MOST_MARCHES):
            job = job_at(self.jobs, drop)
            fed = setup.changed(pressure=math.exp(job.log_pressure), enthalpy=job.enthalpy)
            reached = yield from reach(fed, job.outlet_enthalpy, job.mass_flow, length, segments)
            if reached is None:
                return None
            lost = job.log_pressure - math.log(reached.outlet_pressure)
            if earlier is not None and abs(drop - earlier[0]) > SETTLED_DROP:
                slope = min((lost - earlier[1]) / (drop - earlier[0]), 0.7)
            step, growth = (lost - drop) / (1.0 - slope), abs(math.log(reached.length / length))
            unsettled = max(abs(step) / SETTLED_DROP, growth / SETTLED_LENGTH)
            if segments == full and unsettled < (ROUGHER if full <= ROUGH_SEGMENTS else 1.0):
                case = case.replace({key: reached.length, **self._inlet(job)})
                return (yield from rate_in_steps(set_up(case).changed(outlet_enthalpy=job.outlet_enthalpy)))
            earlier, drop, length = (drop, lost), drop + step, reached.length
            if drop > self.jobs[-1].drop:
                return None
            if segments < full and unsettled < ROUGHER:
                segments, earlier = full, None
        return None

    def _in_series(self, case: Case, key: str) -> Steps[Result | None]:
        drop = 0.0
        for _ in range(MOST_MARCHES):
            job = job_at(self.jobs, drop)
            if drop > self.jobs[-1].drop or not (
                result := (yield from super().sized(case.replace(self._inlet(job)), key))
            ):
                break
            case, before = result.case, drop
            drop = job.log_pressure - math.log(result.summary.refrigerant_outlet_pressure)
            if abs(drop - before) < 4 * SETTLED_DROP:
                return result
        return None

    def _inlet(self, job: Job) -> dict[str, object]:
        return {
            "refrigerant.pressure": math.exp(job.log_pressure),
            "refrigerant.enthalpy": job.enthalpy + self.enthalpy_shift,
            "refrigerant.mass_flow": job.mass_flow,
        }


class Side(NamedTuple):
    """What is on offer for one exchanger, and what is asked of it."""

    role: str
    space: Space
    target: Target
    limits: list[Limit]
    extrapolating: bool  # whether a design outside a closure's range may win
    may_freeze: bool  # only if the start does

    def survey(self, jobs: list[Job], layouts: Sequence[Hardware] = ()) -> JobSurvey:
        """With the best shell found for each of these layouts."""
        space = self.space._replace(layouts=list(layouts))
        shift = refrigerant_inlet(space.case).enthalpy_shift
        survey = JobSurvey(
            space, self.target, "charge", self.limits, only_best=True, jobs=jobs, enthalpy_shift=shift
        )
        if layouts:
            cover(survey, None, None)
        if space.holds(space.own) and not space.is_listed:  # its shell need not lie on a step
            survey.record(alone(survey.size(space.own)))
        return survey

    def ranking(self, jobs: list[Job], progress: Progress | None) -> JobSurvey:
        """In waves of twice as many tubes. A tube drops out once more of it add charge, and it is far behind."""
        found, waiting, most, least = self.survey(jobs), self.space.layouts, 1, dict[str, float]()
        while waiting:
            wave = self.survey(jobs, [layout for layout in waiting if layout.tubes <= most])
            found.designs += wave.designs
            found.failures += wave.failures
            before, least = least, {}
            for design in sorted(wave.designs, key=wave.merit):
                least.setdefault(design.hardware.tube, design.summary.charge)
            bar = FAR_BEHIND * best.summary.charge if (best := self.best(found.designs)) else math.inf
            out = {tube for tube, charge in least.items() if charge > max(bar, before.get(tube, math.inf))}
            waiting = [layout for layout in waiting if layout.tubes > most and layout.tube not in out]
            most *= 2
            if progress:
                progress(len(self.space.layouts) - len(waiting), len(self.space.layouts))
        return found

    def rough(self) -> "Side":
        """Quicker, and good enough to rank the layouts."""
        case = self.space.case
        segments = {"solver.segments": min(ROUGH_SEGMENTS, case.solver.segments)}
        return self._replace(space=self.space._replace(case=case.replace(segments)))

    def bars_for_ice(self, design: Design) -> bool:
        return freezes(design) and not self.may_freeze

    def admits(self, design: Design) -> bool:
        if self.bars_for_ice(design):
            return False
        return (self.extrapolating or not design.extrapolated) and all(
            limit.kept_by(design) for limit in self.limits
        )

    def best(self, designs: Sequence[Design]) -> Design | None:
        return min(filter(self.admits, designs), key=lambda design: design.summary.charge, default=None)

    def strain(self, design: Design) -> float:
        """Above 1, how far the design breaks its worst limit."""
        return max([1.0, *(limit.used(design) for limit in self.limits)])

    def leading(self, designs: Sequence[Design], count: int) -> list[Hardware]:
        """The layouts of the best designs, and of the best that narrowly break a limit: another split may mend that."""
        allowed = [design for design in designs if self.extrapolating or not design.extrapolated]
        kept = sorted(filter(self.admits, allowed), key=lambda design: design.summary.charge)
        near = sorted(allowed, key=lambda design: design.summary.charge * self.strain(design))
        return list(dict.fromkeys(_layouts(kept)[:count] + _layouts(near)[: count // 2]))


def freezes(design: Design) -> bool:
    return any("would freeze on the wall" in warning for warning in design.summary.warnings)


def _layouts(designs: list[Design]) -> list[Hardware]:
    return list(dict.fromkeys(design.hardware._replace(shell=None) for design in designs))
