"""The cost of each design study, in ratings of its own case: `python -m benchmarks.studies`."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median
from unittest.mock import patch

from benchmarks.timing import interleaved, report
from hxsim import Case, NoSolutionError, calibrate, compare, load_case, optimize, rate, size, uncertainty
from hxsim.rating import batches

CASES = Path(__file__).parents[1] / "cases"
SIZED_CASES = ("r290_condenser", "condenser", "evaporator", "brine_evaporator", "co2_gas_cooler")
LESS = {"duty": 0.9, "subcooling": 0.7, "superheat": 0.7}
FIVE_FLUIDS = ("R410A", "R32", "R454B", "R290", "R1234yf")
MOST_RATINGS_TO_SIZE = 3.0
MOST_SECONDS_TO_COMPARE = 0.5
TESTS = 40  # that calibrate fits


def cost(case: Case, study: Callable[[], object], rounds: int = 7) -> tuple[float, float]:
    """In seconds, and in ratings. hxsim keeps no answers, so repeating a call repeats its work."""
    seconds = interleaved({"study": lambda call: study(), "rating": lambda call: rate(case)}, rounds)
    return seconds["study"], seconds["study"] / seconds["rating"]


def refused(case: Case, duty: float) -> None:
    with suppress(NoSolutionError):
        size(case, duty=duty)


def sizing_costs(vary: str, shares: Mapping[str, float]) -> list[float]:
    """In ratings. Each example is sized for these shares of what it does."""
    costs = []
    for name in SIZED_CASES:
        case = load_case(CASES / f"{name}.toml")
        summary = rate(case).summary
        for target, share in shares.items():
            if (value := getattr(summary, target)) is not None:
                costs.append(cost(case, partial(size, case, vary=vary, **{target: share * value}))[1])
    return costs


def gain_from_second_core(study: Callable[[], object]) -> float:
    def on(cores: int, _call: int) -> None:
        with patch.object(batches, "available_cores", return_value=cores):
            study()

    seconds = interleaved({"one": partial(on, 1), "two": partial(on, 2)}, rounds=3)
    return seconds["one"] / seconds["two"]


def tests_of(case: Case) -> dict[str, list[float]]:
    """As if measured on an exchanger that condenses better than the closures say."""
    flows = [0.15 + 0.005 * step for step in range(TESTS)]
    true = case.replace({"closures.multipliers.condensation": 1.2})
    duties = [rate(true.replace({"water.mass_flow": flow})).summary.duty for flow in flows]
    return {"water.mass_flow": flows, "duty": duties}


def main() -> int:
    costs = sizing_costs("length", LESS) + sizing_costs("length", dict.fromkeys(LESS, 1.0))
    label = f"size by length: dearest; least {min(costs):.1f}, median {median(costs):.1f}"
    met = [report(label, max(costs), "ratings", most=MOST_RATINGS_TO_SIZE)]
    # These start from the case's own value, so sizing for all that it does would be too easy.
    for vary in ("water_flow", "refrigerant_flow", "pressure"):
        costs = sizing_costs(vary, LESS)
        label = f"size by {vary}: median of {min(costs):.1f} to {max(costs):.1f}"
        met.append(report(label, median(costs), "ratings", most=MOST_RATINGS_TO_SIZE))

    case = load_case(CASES / "r290_condenser.toml")
    for vary in ("length", "saturation_temperature"):
        seconds, _ = cost(case, partial(compare, case, FIVE_FLUIDS, duty=5e3, vary=vary))
        met.append(report(f"compare five fluids by {vary}", seconds, "s", most=MOST_SECONDS_TO_COMPARE))

    designs = len(optimize(case).details["designs"])
    without_target: dict[str, Callable[[], object]] = {
        "size: the limit of an unreachable duty": partial(refused, case, 6e3),
        f"optimize over all presets, {designs:,} designs": partial(optimize, case),
        "uncertainty, 500 samples": partial(uncertainty, case),
    }
    for label, study in without_target.items():
        seconds, ratings = cost(case, study, rounds=3)
        print(f"{label:58}{ratings:10.4g} ratings, {seconds:.3g} s", flush=True)

    on_every_core: dict[str, Callable[[], object]] = {
        "optimize": partial(optimize, case),
        "uncertainty": partial(uncertainty, case),
        f"calibrate, {TESTS} tests": partial(calibrate, tests_of(case), case, fit="condensation"),
    }
    for label, study in on_every_core.items():
        print(f"{f'two cores against one: {label}':58}{gain_from_second_core(study):10.3g} times", flush=True)
    return int(not all(met))


if __name__ == "__main__":
    raise SystemExit(main())
