"""How the answer depends on the resolution, and that it moves smoothly with the inputs."""

import numpy as np
import pytest

from hxsim import closures, rate, size
from hxsim.closures.registry import KINDS

EVERY_CLOSURE = [(kind, known.name) for kind in KINDS for known in closures.registered(kind)]


def answer(case, **settings):
    summary = rate(case.replace(settings)).summary
    return np.array([summary.duty, summary.charge, summary.refrigerant_pressure_drop])


@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
def test_second_order_across_both_changes_of_phase(condenser, arrangement):
    case = condenser.replace(
        {"exchanger.arrangement": arrangement, "water.mass_flow": "200 g/s", "exchanger.length": 3.5}
    )
    assert set(rate(case).profile.zone) == {"vapour", "two-phase", "liquid"}
    exact = answer(case, **{"solver.segments": 50_000})
    # The error changes sign as kinks fall differently among the nodes, so take the worst over an octave.
    counts = range(25, 50, 2)
    coarse, fine = (
        np.max(
            [n**2 * abs(answer(case, **{"solver.segments": scale * n}) / exact - 1) for n in counts], axis=0
        )
        for scale in (1, 16)
    )
    assert np.log(coarse / fine) / np.log(16) == pytest.approx(2, abs=0.3)


@pytest.mark.parametrize(("kind", "name"), EVERY_CLOSURE)
def test_the_solver_converges_with_each_closure(condenser, evaporator, cases, kind, name):
    chosen = {f"closures.{kind}": name, "closures.parameters.fluid_factor": 1.5}
    trials = {"boiling": [evaporator], "dry_out": [evaporator], "condensation": [condenser]}
    trials["supercritical"] = [cases / "co2_gas_cooler.toml"]
    for trial in trials.get(kind, [condenser, evaporator]):
        case = rate(trial).case.replace(chosen)
        change = abs(answer(case) / answer(case, **{"solver.segments": 500}) - 1)
        assert (change < [1e-3, 1e-2, 1e-2]).all()


def roughness(case, key, centre):
    """How far slopes over steps of 1e-4 stray from those of their neighbours, as elasticities."""
    values = centre * (1 + 1e-4 * np.arange(-20, 21))
    slopes = np.diff(np.log([answer(case, **{key: value})[:2] for value in values]), axis=0) / 1e-4
    return abs(np.diff(slopes, axis=0)).max()


@pytest.mark.parametrize(
    "key", ["exchanger.length", "refrigerant.mass_flow", "water.mass_flow", "refrigerant.pressure"]
)
@pytest.mark.parametrize("closure", ["cavallini-2009", "dobson-chato-1998"])
def test_finite_differences_are_smooth(condenser, key, closure):
    case = condenser.replace({"closures.condensation": closure})
    assert roughness(case, key, case.get(key)) < 0.02


def test_finite_differences_are_smooth_where_a_zone_appears(condenser, evaporator):
    for case, quality in ((condenser, 0.0), (evaporator, 1.0)):
        length = size(case, outlet_quality=quality).summary.length
        shorter, longer = (
            rate(case.replace({"exchanger.length": length * (1 + step)})) for step in (-2e-3, 2e-3)
        )
        assert shorter.profile.zone[-1] == "two-phase" != longer.profile.zone[-1]
        assert roughness(case, "exchanger.length", length) < 0.02


@pytest.mark.parametrize("tube", ["milan-j60", "pukyong-smooth"])
def test_default_closures_are_continuous_from_liquid_to_vapour(condenser, evaporator, tube):
    """The solver counts on this: it looks for jumps only in other closures."""
    for case in (condenser, evaporator.replace({"refrigerant.subcooling": 3})):
        changes = {"tube.preset": tube, "exchanger.length": 14, "exchanger.shell_diameter": 0.016}
        profile = rate(case.replace({**changes, "solver.segments": 5000})).profile
        assert set(profile.zone) == {"vapour", "two-phase", "liquid"}
        for values in (profile.refrigerant_coefficient, profile.friction_gradient):
            assert abs(np.diff(np.log(values))).max() < 0.02


def test_too_few_segments_are_pointed_out(condenser):
    case = condenser.replace({"exchanger.length": 1.5, "solver.segments": 2})
    assert abs(answer(case)[0] / answer(case, **{"solver.segments": 500})[0] - 1) > 1e-3
    assert any("too few" in warning for warning in rate(case).summary.warnings)
