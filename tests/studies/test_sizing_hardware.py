"""Sizing and the studies that rest on it, for every target and on bundles, shells and sections in series."""

import json
import re

import numpy as np
import pytest

from hxsim import InputError, NoSolutionError, compare, curve, load_case, rate, size, sweep, uncertainty
from hxsim.rating import batches
from hxsim.studies.sizing import solving
from hxsim.studies.sizing.targets import Target
from hxsim.studies.uncertainty.alternatives import try_closures
from hxsim.studies.uncertainty.trials import Trials

SUBCOOLER = {
    "downstream.0.tube": {"outer_diameter": "7 mm", "root_diameter": "6 mm"},
    "downstream.0.exchanger.length": "1 m",
}
BUNDLE = {"exchanger.tubes_per_shell": 3, "exchanger.shell_diameter": "24 mm", "water.velocity": "1 m/s"}
SHELL = {"exchanger.refrigerant_side": "shell", "exchanger.coil_diameter": "300 mm"}
HARDWARE = {"plain": {}, "subcooler": SUBCOOLER, "bundle": BUNDLE, "shell": SHELL}
SUMMARY_KEYS = {"approach": "smallest_temperature_difference"}


@pytest.fixture
def gas_cooler(cases):
    return load_case(cases / "co2_gas_cooler.toml")


@pytest.mark.parametrize("hardware", HARDWARE)
@pytest.mark.parametrize("vary", ["length", "water_velocity", "refrigerant_flow", "pressure"])
@pytest.mark.parametrize("name", ["duty", "refrigerant_outlet_temperature", "approach", "charge"])
def test_a_target_that_other_hardware_meets_is_met(condenser, hardware, vary, name):
    case, key = condenser.replace(HARDWARE[hardware]), SUMMARY_KEYS.get(name, name)
    own = rate(case).summary
    other = {
        "length": {"exchanger.length": 0.8 * case.exchanger.length},
        "water_velocity": {"water.velocity": 0.8 * own.water_velocity},
        "refrigerant_flow": {"refrigerant.mass_flow": 1.1 * own.refrigerant_mass_flow},
        "pressure": {"refrigerant.pressure": 0.97 * own.refrigerant_inlet_pressure},
    }[vary]
    wanted = getattr(rate(case.replace(other)).summary, key)
    found = rate(size(case, vary=vary, **{name: wanted}).case).summary
    assert getattr(found, key) == pytest.approx(wanted, **({"abs": 0.02} if "temp" in key else {"rel": 5e-4}))


def test_a_gas_cooler_is_sized_to_its_outlet_temperature(cli, cases):
    from CoolProp.CoolProp import PropsSI

    path = cases / "co2_gas_cooler.toml"
    answer = json.loads(cli("size", path, "--refrigerant-outlet-temperature", "32 degC", "--json").out)
    inlet, outlet = (
        PropsSI("H", "P", answer[f"refrigerant_{end}_pressure"], "T", temperature, "CO2")
        for end, temperature in (("inlet", answer["refrigerant_inlet_temperature"]), ("outlet", 305.15))
    )
    assert answer["duty"] == pytest.approx(answer["refrigerant_mass_flow"] * (inlet - outlet), rel=1e-3)


def test_an_approach_is_the_least_difference_and_a_note_says_so(condenser):
    result = size(condenser, approach="8 K")
    differences = result.profile.refrigerant_temperature - result.profile.water_temperature
    assert differences.min() == pytest.approx(8.0, abs=0.02)
    assert "wherever it lies" in result.summary.notes[-1]


@pytest.mark.parametrize("below", [0.0, 0.1])  # K: at the inlet's pressure, and after some pressure drop
def test_a_saturation_temperature_is_no_target_without_glide(condenser, below):
    case = condenser.replace({"refrigerant.fluid": "R290", "refrigerant.saturation_temperature": 318.15})
    with pytest.raises(InputError, match="does not say how much is liquid"):
        size(case, refrigerant_outlet_temperature=318.15 - below)


def test_a_temperature_in_the_glide_gives_the_quality_that_has_it(condenser):
    wanted = size(condenser, outlet_quality=0.4).summary
    found = size(condenser, refrigerant_outlet_temperature=wanted.refrigerant_outlet_temperature).summary
    assert found.refrigerant_outlet_quality == pytest.approx(0.4, abs=0.003)


@pytest.mark.parametrize("key", ["exchanger.length", "downstream.0.exchanger.length"])
def test_one_section_is_sized_without_a_search_and_the_other_stays(condenser, key, monkeypatch):
    monkeypatch.delattr(solving, "Search")
    case = condenser.replace(SUBCOOLER)
    built = case.replace({key: 0.9 * case.get(key)})
    sized = size(case, duty=rate(built).summary.duty, vary=key).case
    lengths = [[section.exchanger.length for section in one.sections] for one in (sized, built)]
    assert lengths[0] == pytest.approx(lengths[1], rel=5e-3)


def test_a_tube_cut_in_two_needs_the_same_length(condenser):
    cut = condenser.replace({"downstream.0.exchanger.length": "1 m"})
    whole, parts = (size(case, subcooling="4 K").summary.length for case in (condenser, cut))
    assert parts == pytest.approx(whole, rel=2e-3)


def test_limits_of_the_new_targets_are_true(condenser, gas_cooler):
    with pytest.raises(NoSolutionError, match="at least") as refusal:
        size(gas_cooler, refrigerant_outlet_temperature=gas_cooler.water.temperature - 5)
    limit = float(re.search(r"at least ([\d.]+) degC", str(refusal.value))[1]) + 273.15
    assert size(gas_cooler, refrigerant_outlet_temperature=limit + 0.1).summary.duty > 0
    with pytest.raises(NoSolutionError, match="streams enter closer"):
        size(condenser, approach="200 K")
    with pytest.raises(NoSolutionError, match="other sections already pass"):
        size(condenser.replace(SUBCOOLER), duty="1 W")
    with pytest.raises(NoSolutionError, match="enters at 70 degC and is cooled"):
        size(condenser, refrigerant_outlet_temperature="80 degC")
    headers = {"exchanger.header_diameter": "20 mm", "exchanger.header_length": "0.3 m"}
    with pytest.raises(NoSolutionError, match="headers alone hold"):
        size(condenser.replace(headers), charge="5 g")


def test_a_charge_is_met_though_the_headers_of_the_shortest_evaporator_hold_more(cases):
    headers = {"exchanger.header_diameter": "40 mm", "exchanger.header_length": "0.1 m"}
    case = load_case(cases / "evaporator.toml").replace(headers)
    held = [
        rate(case.replace({"exchanger.length": length})).summary.charge for length in (1e-3, 1, 3, 5, 6, 8)
    ]
    assert held[0] > held[-2]
    assert rate(size(case, charge=held[-2]).case).summary.charge == pytest.approx(held[-2], rel=5e-4)
    with pytest.raises(NoSolutionError, match="turns back") as refusal:
        size(case, charge="10 g")
    assert float(re.search(r"at least ([\d.]+) g", str(refusal.value))[1]) < 1e3 * min(held) + 0.1


def test_a_sweep_takes_the_new_targets_and_another_sections_length(condenser):
    key = "downstream.0.exchanger.length"
    case = condenser.replace({**SUBCOOLER, "exchanger.length": "4 m"})
    study = sweep(case, grid={"target.approach": [3.0, 4.0]}, vary=key, workers=1)
    rated = [rate(case.replace({key: length})).summary for length in study[key].tolist()]
    assert [one.smallest_temperature_difference for one in rated] == pytest.approx([3.0, 4.0], abs=0.02)
    assert sum("The approach" in line for line in study.findings) == 1


def test_a_pinch_is_offered_as_the_approach(cli, cases):
    assert "Did you mean --approach?" in cli("size", cases / "condenser.toml", "--pinch", "3 K").err


def test_what_cannot_be_varied_or_aimed_at_is_refused(condenser):
    with pytest.raises(InputError, match="this case has none"):
        size(condenser, duty="1 kW", vary="downstream.exchanger.length")
    with pytest.raises(InputError, match="approach: with wall"):
        size(condenser.replace({"wall.heat_flux": -1e4}), approach="2 K")


def test_more_circuits_get_no_more_water_when_it_is_given_by_velocity(condenser):
    case = condenser.replace({"water.velocity": "1.5 m/s"})
    study = compare(case, "R454C,R134a", max_saturation_temperature_drop="0.05 K", subcooling="3 K")
    assert study["circuits"].max() > case.exchanger.circuits
    assert study["water_mass_flow"] == pytest.approx(rate(case).summary.water_mass_flow)


def test_fluids_are_compared_at_one_outlet_temperature(condenser):
    case = condenser.replace(SUBCOOLER)
    wanted = size(case, subcooling="3 K").summary
    study = compare(
        case,
        "R454C,R290",
        duty=wanted.duty,
        refrigerant_outlet_temperature=wanted.refrigerant_outlet_temperature,
    )
    assert study["refrigerant_outlet_temperature"] == pytest.approx(
        wanted.refrigerant_outlet_temperature, abs=0.02
    )


def closures_tried(case):
    return {(one.kind, one.closure.name): one.is_nominal for one in try_closures(Trials(case, None)).used}


def test_rivals_suit_each_passage(condenser):
    straight = closures_tried(condenser.replace({"exchanger.refrigerant_side": "shell"}))
    assert ("condensation", "shah-1979") in straight and ("condensation", "cavallini-2009") not in straight
    water = {name for kind, name in straight if kind == "water_side"}
    assert {"gnielinski-2013", "carnavos-1980"} <= water and not water & {"gnielinski-2009", "schmidt-1967"}
    coiled = closures_tried(condenser.replace(SHELL))
    assert [name for kind, name in coiled if kind == "single_phase"] == ["schmidt-1967"]


def test_the_closure_of_each_section_is_nominal(condenser):
    tried = closures_tried(condenser.replace({**SUBCOOLER, "exchanger.length": "3 m"}))
    assert tried["condensation", "cavallini-2009"] and tried["condensation", "cavallini-2006"]


def test_samples_take_downstream_keys_and_are_the_same_on_any_number_of_cores(condenser, monkeypatch):
    key, tables = "downstream.0.exchanger.length", []
    for cores in (1, 3):
        monkeypatch.setattr(batches, "available_cores", lambda cores=cores: cores)
        study = uncertainty(condenser.replace(SUBCOOLER), tolerances={key: "10 %"}, samples=20)
        tables.append(study.details["samples"])
    assert tables[0].rows() == tables[1].rows()
    assert np.ptp(tables[0][key]) == pytest.approx(0.2, abs=0.02)


def test_a_sample_that_needs_no_first_section_is_not_counted_as_endless(condenser):
    case = condenser.replace({"downstream.0.exchanger.length": "2 m"})
    duty = rate(case.replace({"exchanger.length": "5 cm"})).summary.duty
    lengths = uncertainty(case, duty=duty, samples=20).details["samples"]["length"]
    assert np.isfinite(lengths).all() and lengths.min() == pytest.approx(2.0, abs=1e-3)


def test_nor_is_one_whose_march_fails(condenser, monkeypatch):
    trials = Trials(condenser, Target("subcooling", 5.0))
    changes = {"closures.multipliers.condensation": 0.7}
    monkeypatch.setattr("hxsim.studies.uncertainty.trials.march_to_length", lambda *given: iter(()))
    needed = size(condenser.replace(changes), subcooling=5.0).summary.length
    assert trials.run(changes).figures["length"] == pytest.approx(needed, rel=1e-3)


@pytest.mark.parametrize("hardware", [BUNDLE, SHELL, SUBCOOLER])
def test_a_curve_has_the_mass_flux_and_the_friction_closure_of_the_rating(condenser, hardware):
    case = condenser.replace(hardware)
    summary, study = rate(case).summary, curve(case, quality=0.5)
    assert study["mass_flux"][0] == pytest.approx(summary.refrigerant_mass_flux)
    assert f"friction: {study['friction_gradient_closure'][0]}" in summary.closures


def test_a_curve_in_the_shell_is_that_of_a_smooth_tube_of_its_hydraulic_diameter(condenser):
    case = condenser.replace({"exchanger.refrigerant_side": "shell"})
    state = {"quality": 0.5, "mass_flux": 300.0, "pressure": 2e6, "heat_flux": -1e4}
    bore = case.exchanger.shell_diameter - case.tube.outer_diameter
    shell, tube = curve(case, **state), curve(fluid=case.refrigerant.fluid, tube=bore, **state)
    for name in ("coefficient", "friction_gradient", "void_fraction"):
        assert shell[name] == pytest.approx(tube[name])
