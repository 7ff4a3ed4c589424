"""The states on which such solvers fail: each gets a sound answer, or a refusal that names the cause."""

import re

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from benchmarks.random_cases import extreme_case, random_case
from benchmarks.shots import borders, lands
from benchmarks.verdicts import judge, no_march_lands
from hxsim import Case, InputError, NoSolutionError, load_case, rate
from hxsim.case.keys import fields, kind_of
from hxsim.rating.problem import set_up

FLUIDS = ["R134a", "R454C", "R290", "R744", "R410A"]


def sound(case, changes):
    """The summary, once the answer has passed all that the envelope campaign demands."""
    case = case.replace(changes)
    verdict = judge(case)
    assert (verdict.outcome, verdict.fault) == ("answer", "")
    return rate(case).summary


def warns(summary, words):
    return any(words in warning for warning in summary.warnings)


def test_a_slice_of_the_campaign():
    verdicts = {seed: judge(random_case(seed, FLUIDS)) for seed in range(300)}
    assert {seed: verdict.fault for seed, verdict in verdicts.items() if verdict.fault} == {}
    assert sum(verdict.outcome == "answer" for verdict in verdicts.values()) > 240


def test_the_extreme_cases_draw_every_key_and_none_misleads():
    wanted = {key for key, field in fields(Case).items() if kind_of(field)}
    drawn, faults = set(), {}
    for seed in range(2 * len(wanted)):
        case, keys = extreme_case(seed, FLUIDS)
        drawn.update(keys)
        # The rest are nearly all pinch, and take seconds each.
        if case.solver.segments <= 200 and water_ntu(case) < 100 and (fault := judge(case).fault):
            faults[seed] = fault
    assert drawn == wanted
    assert faults == {}


def water_ntu(case):
    """Roughly."""
    setup = set_up(case)
    if setup.water is None:
        return 0
    lengths = [section.exchanger.length for section in case.sections]
    area = np.dot(lengths, [assembly.water.heated_perimeter for assembly in setup.assemblies])
    return 1500 * area / (4000 * setup.water.mass_flow)


@pytest.mark.parametrize("fluid", ["r407f", "r600a"])
def test_a_closure_with_hysteresis_converges(hard_cases, fluid):
    case = load_case(hard_cases / f"hysteresis_{fluid}.toml")
    assert sound(case, {"closures.boiling": "wu-2013"}).mode == "evaporator"


def test_a_gas_cooler_with_several_balances_takes_one_branch_on_any_segments(hard_cases):
    assert sound(load_case(hard_cases / "hysteresis_r744.toml"), {}).mode == "gas cooler"


def test_a_gas_cooler_just_above_the_critical_pressure_takes_one_branch(hard_cases):
    assert sound(load_case(hard_cases / "sharp_peak_r744.toml"), {}).mode == "gas cooler"


@pytest.mark.parametrize("name", ["steep_friction_r449a", "steep_friction_r454c", "unblended_r404a"])
def test_friction_that_is_steep_but_has_no_jump_is_resolved(hard_cases, name):
    assert sound(load_case(hard_cases / f"{name}.toml"), {}).two_phase_length > 0.0


@pytest.mark.parametrize("name", ["r454c", "r125", "evaporator"])
@pytest.mark.parametrize("segments", [49, 50, 100])
def test_a_second_steady_solution_is_pointed_out(hard_cases, name, segments):
    case = load_case(hard_cases / f"two_solutions_{name}.toml")
    setup = set_up(case)
    outlets = [low.start for low, high in borders(setup, 2000) if lands(low, high)]
    least, _, most = sorted(abs(outlet - setup.water.enthalpy) * setup.water.mass_flow for outlet in outlets)
    summary = rate(case.replace({"solver.segments": segments})).summary
    other = float(re.search(r"another has a duty of about ([\d.]+) W", " ".join(summary.warnings))[1])
    assert sorted([summary.duty, other]) == pytest.approx([least, most], rel=2e-3)


def test_a_steep_blend_into_a_fixed_coefficient_is_resolved(hard_cases):
    assert sound(load_case(hard_cases / "steep_blend.toml"), {}).two_phase_length > 0.0


def test_a_flow_that_only_colder_water_would_choke_is_not_refused(hard_cases):
    case = load_case(hard_cases / "colder_water_chokes.toml")
    shorter = rate(case.replace({"exchanger.length": 0.998 * case.exchanger.length})).summary
    assert sound(case, {}).duty == pytest.approx(shorter.duty, rel=0.02)


def test_water_may_first_be_cooled_far_below_its_inlet_temperature(hard_cases):
    case = load_case(hard_cases / "water_turns_r1270.toml")
    summary, water = sound(case, {}), rate(case).profile.water_temperature
    assert water[-1] == pytest.approx(case.water.temperature, abs=1e-5)
    assert water[-1] - water.min() > 2 * (summary.water_outlet_temperature - water[-1]) + 1.0


def test_a_choke_beyond_a_fold_is_confirmed_by_marches_from_every_water_outlet(hard_cases):
    case = load_case(hard_cases / "fold_choke.toml")
    assert judge(case)[:2] == ("chokes", "")
    assert not no_march_lands(case, "water freezes")
    assert not no_march_lands(case.replace({"exchanger.length": 100}), "chokes")


def test_a_march_of_first_order_warns_of_no_less_than_its_error(hard_cases):
    case = load_case(hard_cases / "sudden_boiling.toml")
    summary, exact = rate(case).summary, rate(case.replace({"solver.segments": 5000})).summary
    (stated,) = re.findall(r"may be off by ([\d.]+) %", " ".join(summary.warnings))
    assert 1e-3 < abs(summary.duty / exact.duty - 1) < float(stated) / 100


def test_the_film_does_not_swing_once_boiling_turns_convective(hard_cases):
    case = load_case(hard_cases / "nucleate_to_convective.toml")
    duties = [rate(case.replace({"solver.segments": count})).summary.duty for count in (70, 100, 200, 5000)]
    assert duties[:-1] == pytest.approx([duties[-1]] * 3, rel=1e-4)


def test_a_condenser_that_freezes_its_water_is_told_of_its_pressure_drop(thin_r32):
    tube = {"outer_diameter": "3 mm", "root_diameter": "2 mm"}
    changes = {"tube": tube, "exchanger.length": 140, "exchanger.shell_diameter": 0.006}
    with pytest.raises(NoSolutionError, match=r"would freeze.*loses pressure"):
        rate(thin_r32.replace({**changes, "refrigerant.mass_flow": 0.001, "water.mass_flow": 0.001}))


def test_the_duty_does_not_step_where_a_coarse_march_first_finds_the_wall_wet(thin_r32):
    flows = np.linspace(0.0450, 0.0453, 301).tolist()
    duties = [rate(thin_r32.replace({"water.mass_flow": flow})).summary.duty for flow in flows]
    assert abs(np.diff(np.log(duties), 2)).max() < 2e-6


@pytest.fixture
def thin_r32(hard_cases):
    return load_case(hard_cases / "wet_wall_r32.toml")


def test_the_charge_is_resolved_where_a_pinch_hides_its_error_from_the_duty(hard_cases):
    assert sound(load_case(hard_cases / "pinch_r410a.toml"), {}).smallest_temperature_difference < 0.1


@pytest.mark.parametrize("fluid", ["r410a", "r507a"])
@pytest.mark.parametrize("segments", [25, 49, 50, 100])
def test_a_perfect_pinch_leaves_at_the_water_inlet_temperature(hard_cases, fluid, segments):
    case = load_case(hard_cases / f"end_pinch_{fluid}.toml").replace({"solver.segments": segments})
    assert rate(case).summary.refrigerant_outlet_temperature == pytest.approx(
        case.water.temperature, abs=1e-5
    )


def test_both_streams_carry_the_same_duty_by_coolprop(condenser):
    summary = rate(condenser).summary
    inlet, outlet = (
        PropsSI("H", "T", t, "P", 3e5, "Water") for t in (303.15, summary.water_outlet_temperature)
    )
    assert 0.08 * (outlet - inlet) == pytest.approx(summary.duty, rel=1e-6)


@pytest.mark.parametrize("length", [30, 300, 3000])
def test_an_oversized_condenser_leaves_at_the_water_inlet_temperature(fixed, length):
    summary = sound(fixed, {"exchanger.length": length})
    inlet, outlet = (PropsSI("H", "T", t, "P", 11.59924e5, "R134a") for t in (338.15, 303.15))
    assert summary.duty == pytest.approx(0.03 * (inlet - outlet), rel=1e-5)


@pytest.mark.parametrize("flow", [5e-3, 1e-3, 1e-4])
@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
def test_starved_water_never_crosses(condenser, flow, arrangement):
    summary = sound(condenser, {"water.mass_flow": flow, "exchanger.arrangement": arrangement})
    assert 303.15 < summary.water_outlet_temperature <= 343.15 + 1e-4


@pytest.mark.parametrize("quality", [0.0, 1.0])
def test_inlet_quality_of_exactly_0_and_1(condenser, evaporator, quality):
    for case in (condenser, evaporator):
        summary = sound(case, {"refrigerant.quality": quality})
        assert summary.refrigerant_inlet_quality == pytest.approx(quality, abs=1e-9)
        assert summary.duty > 10


def test_saturation_by_temperature_is_ambiguous_only_for_a_pure_fluid(fixed, condenser):
    with pytest.raises(InputError, match=r"refrigerant.temperature: .* ambiguous"):
        rate(fixed.replace({"refrigerant.temperature": "45 degC"}))
    assert 0.2 < sound(condenser, {"refrigerant.temperature": "46 degC"}).refrigerant_inlet_quality < 0.8


def test_equal_inlet_temperatures_move_no_heat(fixed):
    summary = rate(fixed.replace({"refrigerant.temperature": "30 degC"})).summary
    assert summary.duty < 1e-3
    assert warns(summary, "inlet temperatures are equal")


def test_heat_flow_reverses_as_the_pressure_falls(fixed):
    changes = {"refrigerant.quality": 0.8, "water.temperature": "44.7 degC", "closures": {}}
    summary = sound(fixed, changes)
    assert warns(summary, "heat flow reverses")
    assert summary.refrigerant_outlet_temperature < summary.water_inlet_temperature
    heat_flux = rate(fixed.replace(changes)).profile.heat_flux
    assert heat_flux[0] > 0 > heat_flux[-1]


def test_subcooled_liquid_flashes_where_the_pressure_reaches_saturation(fixed):
    changes = {
        "refrigerant.subcooling": 0.2,
        "refrigerant.mass_flux": 1000,
        "wall.heat_flux": 0,
        "closures": {},
    }
    result = rate(fixed.replace({**changes, "exchanger.length": 12}))
    profile, summary = result.profile, result.summary
    inlet = ("H", summary.refrigerant_inlet_enthalpy)
    flashed = PropsSI("Q", *inlet, "P", summary.refrigerant_outlet_pressure, "R134a")
    assert summary.refrigerant_outlet_quality == pytest.approx(flashed, rel=1e-3)
    onset = profile.pressure[np.argmax(profile.zone == "two-phase")]
    assert PropsSI("H", "P", onset, "Q", 0, "R134a") == pytest.approx(inlet[1], abs=1.0)


@pytest.mark.parametrize("bar", range(26, 37))
def test_a_blend_condenses_to_its_bubble_point_at_high_pressure(condenser, bar):
    summary = sound(condenser, {"refrigerant.pressure": bar * 1e5, "refrigerant.superheat": 10})
    assert summary.subcooling > 0


def test_r513a_near_its_critical_point(condenser):
    changes = {"refrigerant.fluid": "R513A", "refrigerant.dew_temperature": 365, "refrigerant.superheat": 5}
    assert sound(condenser, changes).saturation_temperature == pytest.approx(365, abs=0.05)


def test_water_that_freezes_on_the_wall_or_in_the_bulk(evaporator):
    cold = {
        "refrigerant.dew_temperature": "-12 degC",
        "water.temperature": "6 degC",
        "refrigerant.mass_flow": 0.01,
    }
    assert warns(sound(evaporator, {**cold, "water.mass_flow": 0.15}), "would freeze on the wall")
    with pytest.raises(NoSolutionError, match="would freeze"):
        rate(evaporator.replace({**cold, "water.mass_flow": 0.02}))


def test_water_that_boils_in_the_bulk(condenser):
    with pytest.raises(NoSolutionError, match="would boil"):
        rate(
            condenser.replace(
                {"refrigerant.temperature": "130 degC", "water.pressure": 1e5, "water.mass_flow": 1e-3}
            )
        )


@pytest.mark.parametrize("share", [0.9, 1.1])
def test_a_heat_flux_beyond_the_critical_one_warns(fixed, share):
    liquid, vapour = (PropsSI(["D", "H", "I"], "P", 11.59924e5, "Q", quality, "R134a") for quality in (0, 1))
    critical = ht.Zuber(liquid[2], vapour[1] - liquid[1], liquid[0], vapour[0], K=0.131)
    changes = {"refrigerant.quality": 0.1, "wall.heat_flux": share * critical, "exchanger.length": 0.1}
    assert warns(rate(fixed.replace(changes)).summary, "Film boiling") == (share > 1)


def test_a_choked_flow_says_where_and_a_tube_just_shorter_passes_it(evaporator):
    case = evaporator.replace(
        {"tube.preset": "saga-3.5", "wall.heat_flux": 5e3, "refrigerant.mass_flux": 800}
    )
    with pytest.raises(NoSolutionError, match="pressure gives out") as refusal:
        rate(case)
    place = float(re.search(r"([\d.]+) m along", str(refusal.value))[1])
    assert warns(rate(case.replace({"exchanger.length": 0.99 * place})).summary, "near choking")


@pytest.mark.parametrize("bar", [75, 80, 100, 140])
def test_a_gas_cooler_resolves_the_pseudo_critical_peak(cases, bar):
    case = load_case(cases / "co2_gas_cooler.toml").replace(
        {"refrigerant.pressure": bar * 1e5, "refrigerant.mass_flow": 0.012}
    )
    summary, profile = sound(case, {}), rate(case).profile
    expected = PropsSI("T", "P", profile.pressure, "H", profile.enthalpy, "CO2")
    assert profile.refrigerant_temperature == pytest.approx(expected, abs=0.01)
    assert summary.mode == "gas cooler"
    assert 0 < profile.refrigerant_coefficient.argmax() < len(profile.z) - 1
