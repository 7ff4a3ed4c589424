"""Ratings beside those of the release, on one core: `python -m benchmarks.release`.

The envelope's cases are the release's own, so that both versions can read them.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.timing import HERE, against_release, release_checkout, report

CALLS, ROUNDS = 50, 15
ENVELOPE_CASES = 2000

_SETUP = f"""
from hxsim import load_case, rate
case = load_case({str(HERE / "cases" / "condenser.toml")!r})
other = case.replace({{"closures.condensation": "mehendale-2018", "closures.friction": "goto-2001"}})
"""
_RATINGS = {  # each with the least that it must gain
    "a rating": ("rate(case)", 1.0),
    "a rating with its profile read": ("rate(case).profile", 2.0),
    "a rating with other closures": ("rate(other)", 2.5),
}
_DRAW = f"""
import json
from benchmarks.random_cases import random_case, supported_fluids
fluids = supported_fluids()
print(json.dumps([random_case(seed, fluids).to_dict() for seed in range({ENVELOPE_CASES})]))
"""
_READ = """
import contextlib, json, pathlib, hxsim
cases = [hxsim.load_case(case) for case in json.loads(pathlib.Path({!r}).read_bytes())]
"""


def ratings() -> list[bool]:
    work = {name: f"for _ in range({CALLS}): {call}" for name, (call, _) in _RATINGS.items()}
    met = []
    for name, (before, now) in against_release(_SETUP, work, ROUNDS).items():
        label = f"{name}: {1e6 * now / CALLS:.0f} us, from {1e6 * before / CALLS:.0f}"
        met.append(report(label, before / now, least=_RATINGS[name][1]))
    return met


def envelope() -> bool:
    call = "with contextlib.suppress(hxsim.HxsimError): hxsim.rate(cases[{}])"
    with TemporaryDirectory() as folder:
        cases = Path(folder, "cases.json")
        cases.write_bytes(subprocess.check_output([sys.executable, "-c", _DRAW], cwd=release_checkout()))
        work = {str(seed): call.format(seed) for seed in range(ENVELOPE_CASES)}
        seconds = against_release(_READ.format(str(cases)), work, rounds=2)
    median, slow, slowest = 1e3 * np.percentile(list(seconds.values()), [50, 99, 100], axis=0)
    for name, (before, now) in (("median", median), ("slowest", slowest)):
        print(f"the envelope's {name}: {now:.3g} ms, from {before:.3g}")
    return report(f"its 99th percentile: {slow[1]:.3g} ms, from {slow[0]:.3g}", slow[0] / slow[1], least=4)


if __name__ == "__main__":
    sys.exit(int(not all([*ratings(), envelope()])))
