"""Variants of the design: each uncertain input alone, to rank them, and all together, for a band."""

import math
from collections.abc import Generator
from contextlib import closing, suppress
from itertools import chain
from typing import NamedTuple

import numpy as np

from hxsim.case import Case, Machine
from hxsim.cycles.result import cycle
from hxsim.errors import HxsimError, InputError
from hxsim.rating.batches import in_order, in_step
from hxsim.rating.problem import Setup, set_up
from hxsim.rating.result import rate, rate_in_steps
from hxsim.rating.steps import Steps, alone
from hxsim.results import CycleResult, CycleSummary, Quantity, Result, quantities
from hxsim.studies.arguments import Progress
from hxsim.studies.sizing.marches import march_to_length
from hxsim.studies.sizing.solving import meet, own_duty
from hxsim.studies.sizing.targets import Target
from hxsim.studies.sizing.variables import LENGTH, shortest_length
from hxsim.studies.uncertainty.inputs import Changes, Uncertain

FIGURES = {
    "duty": Quantity("Duty", "power"),
    "charge": Quantity("Charge", "mass"),
    "length": Quantity("Length needed", "length"),
    "sized_charge": Quantity("Charge at that length", "mass"),
}
CYCLE_FIGURES = (
    "heating_cop", "cooling_cop", "heating_capacity", "cooling_capacity", "displacement", "charge", "subcooling",
    "suction_pressure", "discharge_pressure", "discharge_temperature",
)  # fmt: skip


class Trial(NamedTuple):
    figures: dict[str, float]  # a length, and the charge in it, are infinite where none meets the target
    warnings: tuple[str, ...] = ()
    reason: str = ""  # why there is no answer, if there is none
    is_past: bool = False  # the target, even at the least length


class CycleTrials:
    """A machine as it is built, with all that its file holds."""

    def __init__(self, machine: Machine) -> None:
        self.given, self.nominal = machine, cycle(machine)
        summary, described = self.nominal.summary, quantities(CycleSummary)
        self.quantities = {name: described[name] for name in CYCLE_FIGURES}
        if summary.displacement is None:
            del self.quantities["displacement"]
        if summary.discharge_dew_temperature is None:
            del self.quantities["subcooling"]
        self.base = self._trial(self.nominal)

    def run(self, changes: Changes) -> Trial:
        try:
            return self._trial(cycle(self.given.replace(changes)))
        except HxsimError as error:
            return Trial(dict.fromkeys(self.quantities, math.nan), reason=str(error))

    def run_all(self, draws: list[Changes]) -> Generator[Trial, None, None]:
        return in_order(self.run, draws)

    def _trial(self, result: CycleResult) -> Trial:
        """Vapour at the condenser's outlet counts as no subcooling."""
        summary = result.summary
        figures = {name: getattr(summary, name) or 0.0 for name in self.quantities}
        return Trial(figures, (*summary.condenser.warnings, *summary.evaporator.warnings))


class Trials:
    """The duty and charge of one exchanger as built, and its length and charge once sized for the target."""

    quantities = FIGURES

    def __init__(self, case: Case, target: Target | None) -> None:
        self.target = target or Target("duty", own_duty(case))
        answer = meet(case, self.target, LENGTH)
        self.nominal: Result = answer if target else rate(case)
        self.given = self.nominal.case
        # The search costs a hundred marches wherever there is no answer, so it is kept for cases that need it.
        self._by_march = alone(march_to_length(set_up(case), self.target)) is not None
        is_same = math.isclose(answer.summary.length, self.nominal.summary.length, rel_tol=1e-3)
        # Rated as every other trial is, so that the search's own small error cancels in their differences.
        self.base = _trial(rate(self.given), self.nominal if is_same else answer)

    def run(self, changes: Changes) -> Trial:
        return alone(self._steps(changes))

    def run_all(self, draws: list[Changes]) -> Generator[Trial, None, None]:
        return in_step(self._steps, draws)

    def _steps(self, changes: Changes) -> Steps[Trial]:
        try:
            setup = set_up(self.given.replace(changes))
            rated = yield from rate_in_steps(setup)
        except HxsimError as error:
            return Trial(dict.fromkeys(FIGURES, math.nan), reason=str(error))
        return _trial(rated, (yield from self._sized(setup)))

    def _sized(self, setup: Setup) -> Steps[Result | None]:
        """The shortest that meets the target, or None if no length does."""
        with suppress(HxsimError):
            if self._by_march and (sized := (yield from march_to_length(setup, self.target))):
                return sized
            if self.target.name == "charge":  # of which the shortest need not hold the least
                return meet(setup.case, self.target, LENGTH)
            # Bends, headers or other sections may do more than is asked.
            if sized := self._passing(setup, shortest_length(setup.case, LENGTH)):
                return sized
            # A march that fails proves nothing, and a tube that passes the target proves that there is a length.
            lengths = (factor * setup.case.exchanger.length for factor in (1.0, 3.0))
            if (
                not self._by_march
                or setup.case.downstream
                or any(self._passing(setup, one) for one in lengths)
            ):
                return meet(setup.case, self.target, LENGTH)
        return None

    def _passing(self, setup: Setup, length: float) -> Result | None:
        with suppress(HxsimError):
            rated = rate(setup.case.replace({LENGTH: length}))
            return rated if self.target.excess(setup, rated.summary) > 0.0 else None
        return None


def _trial(rated: Result, sized: Result | None) -> Trial:
    needed = (sized.summary.length, sized.summary.charge) if sized else (math.inf, math.inf)
    figures = rated.summary.duty, rated.summary.charge, *needed
    is_past = sized is not None and sized.case.exchanger.length <= shortest_length(sized.case, LENGTH)
    return Trial(dict(zip(FIGURES, figures, strict=True)), rated.summary.warnings, is_past=is_past)


class Swing(NamedTuple):
    varied: Uncertain
    widths: dict[str, float]  # of each figure, as a share of its nominal value; of a temperature, in kelvin


class Samples(NamedTuple):
    inputs: list[Uncertain]
    draws: list[Changes]
    trials: list[Trial]

    def band(self, shares: list[float]) -> list[Trial]:
        """Order statistics, so that a sample which no length serves counts as longer than all the others."""
        answered = [trial for trial in self.trials if not trial.reason] or self.trials
        figures = [list(trial.figures.values()) for trial in answered]
        return [
            _like(answered[0], point)
            for point in np.quantile(figures, shares, 0, method="closest_observation")
        ]


def extremes(trials: list[Trial]) -> tuple[Trial, Trial]:
    figures = [list(trial.figures.values()) for trial in trials]
    return _like(trials[0], np.fmin.reduce(figures)), _like(trials[0], np.fmax.reduce(figures))


def _like(trial: Trial, figures: np.ndarray) -> Trial:
    return Trial(dict(zip(trial.figures, figures.tolist(), strict=True)))


def is_in_kelvin(figure: Quantity) -> bool:
    """Of its swing: a share of a temperature means nothing."""
    return str(figure.dimension).startswith("temperature")


def swing(trials: Trials | CycleTrials, varied: Uncertain, coverage: float) -> Swing:
    """The figures with this input alone at both ends of the band's share of its own spread."""
    ends = varied.choices or [varied.quantile((1 + side * coverage) / 2) for side in (-1, 1)]
    # The middle is sized as the ends are, or the tolerance of sizing would count as a swing.
    low, high = (end.figures for end in extremes([trials.run({}), *map(trials.run, ends)]))
    return Swing(
        varied,
        {
            name: (high[name] - low[name]) / (1.0 if is_in_kelvin(trials.quantities[name]) else base)
            for name, base in trials.base.figures.items()
        },
    )


def sample(
    trials: Trials | CycleTrials, inputs: list[Uncertain], count: int, seed: int, progress: Progress | None
) -> Samples:
    """A Latin hypercube: each input takes one value from each of `count` equally likely slices."""
    if not inputs:
        raise InputError("Nothing in this case is uncertain: give a tolerance or a scatter.")
    generator = np.random.default_rng(seed)
    shares = [
        (generator.permutation(count) + generator.uniform(1e-9, 1 - 1e-9, count)) / count for _ in inputs
    ]
    draws: list[Changes] = [
        dict(chain(*(varied.quantile(share).items() for varied, share in zip(inputs, point, strict=True))))
        for point in np.transpose(shares).tolist()
    ]
    outcomes = []
    with closing(trials.run_all(draws)) as answers:
        for trial in answers:
            outcomes.append(trial)
            if progress:
                progress(len(outcomes), count)
    return Samples(inputs, draws, outcomes)
