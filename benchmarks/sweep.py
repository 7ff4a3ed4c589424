"""Sweeps: speed against the release, the gain from a second core, and time and memory against the number of points.

Every sweep streams into a file. Against the release, the time is the processor's for a warm call on one core.
With `--scaling` the figures are of a whole `hxsim sweep` command, with its peak resident size.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.commands import HXSIM, Cost, run
from benchmarks.timing import against_release, report

CASE = Path(__file__).parents[1] / "cases" / "condenser.toml"
RANGES = ("exchanger.length=2 m:8 m", "water.mass_flow=40 g/s:160 g/s", "refrigerant.mass_flow=8 g/s:20 g/s")
POINTS = 100_000
ROUNDS = 3  # the median of each figure is taken, since a shared machine's pace drifts
LEVELS = 16  # of each key of the grid
TIMES_THE_RELEASE = {"grid": 3, "hypercube": 2}


def cost(points: int, workers: int, *options: str, ranges: tuple[str, ...] = RANGES) -> Cost:
    command = [*HXSIM, "sweep", str(CASE), "-o", "sweep.h5", f"--samples={points}", f"--workers={workers}"]
    return run([*command, *options, *(f"--hypercube={span}" for span in ranges)])


def halves() -> Cost:
    """Two commands at once, each on one core with half the points."""
    with ThreadPoolExecutor(2) as threads:
        return max(threads.map(cost, [POINTS // 2] * 2, [1, 1]))


def is_faster_than_release() -> bool:
    ranges, points = dict(span.split("=") for span in RANGES), LEVELS ** len(RANGES)
    grid = {key: f"{span}:{LEVELS}" for key, span in ranges.items()}
    setup = f"import hxsim; case = hxsim.load_case({str(CASE)!r})"
    call = "hxsim.sweep(case, workers=1, output='sweep.h5', overwrite=True, {})".format
    work = {"grid": call(f"grid={grid}"), "hypercube": call(f"hypercube={ranges}, samples={points}")}
    met = []
    for name, (before, now) in against_release(setup, work, rounds=5).items():
        print(
            f"a point of a {name}: {1e6 * now / points:.0f} us; in the release: {1e6 * before / points:.0f} us"
        )
        met.append(
            report(f"a {name} against the release, per core", before / now, least=TIMES_THE_RELEASE[name])
        )
    return all(met)


def main() -> int:
    if "--scaling" not in sys.argv:
        return int(not is_faster_than_release())
    cost(10, 1)  # fills the caches
    rounds = [(cost(POINTS, 1), cost(POINTS, 2), halves(), cost(POINTS // 10, 2)) for _ in range(ROUNDS)]
    one, two, apart, tenth = (sorted(costs)[ROUNDS // 2] for costs in zip(*rounds, strict=True))
    print("two cores against one, by round:", *(f"{a.seconds / b.seconds:.2f}" for a, b, *_ in rounds))
    print(
        f"two separate commands against one, which is this machine's limit: {one.seconds / apart.seconds:.2f}"
    )
    exported = cost(POINTS, 2, "--json", "--output=sweep.csv", "--plot=sweep.png")
    sized = cost(POINTS // 5, 2, "--subcooling=3 K", ranges=RANGES[1:])
    print(f"rated on one core: {POINTS / one.seconds:,.0f} points/s; on two: {POINTS / two.seconds:,.0f}")
    print(f"sized on two cores: {POINTS / 5 / sized.seconds:,.0f} points/s")
    met = [
        report("two cores against one", one.seconds / two.seconds, least=1.7),
        report("memory for 100,000 points", two.megabytes, "MB", most=500),
        report("the same with JSON, CSV and a figure", exported.megabytes, "MB", most=500),
        report("time for ten times the points", two.seconds / tenth.seconds, most=10),
        report("memory for ten times the points", two.megabytes / tenth.megabytes, most=1.1),
    ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
