"""Reference states of enthalpy, and refusals and warnings that name the key at fault."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from matplotlib.figure import Figure
from pytest import approx

from hxsim import InputError, load_case, rate, size
from hxsim.rating.inlets import refrigerant_inlet, water_inlet
from hxsim.rating.likely_slips import unlikely_values
from hxsim.rating.problem import set_up
from hxsim.report.figures.diagrams import pressure_enthalpy


def case_with(water="25 degC", **refrigerant):
    return load_case(
        {
            "tube": {"outer_diameter": "10 mm", "root_diameter": "8 mm"},
            "exchanger": {"length": "4 m", "shell_diameter": "16 mm"},
            "refrigerant": {"fluid": "R134a", "mass_flow": "10 g/s", **refrigerant},
            "water": {"volume_flow": "10 L/min", "temperature": water},
        }
    )


@pytest.mark.parametrize(
    ("fluid", "reference", "datum", "there", "pressure", "temperature"),
    [
        ("R134a", "IIR", ("T", 273.15), 200e3, 12e5, 343.15),
        ("R134a", "ASHRAE", ("T", 233.15), 0, 12e5, 343.15),
        ("R134a", "NBP", ("P", 101_325), 0, 12e5, 343.15),
        ("CO2", "ASHRAE", ("T", 233.15), 0, 100e5, 373.15),
    ],
)
def test_an_enthalpy_is_read_on_its_reference(fluid, reference, datum, there, pressure, temperature):
    enthalpy = (
        PropsSI("H", "P", pressure, "T", temperature, fluid) - PropsSI("H", *datum, "Q", 0, fluid) + there
    )
    case = case_with(fluid=fluid, pressure=pressure, enthalpy=enthalpy, enthalpy_reference=reference)
    assert refrigerant_inlet(case).temperature == approx(temperature, abs=0.01)


def test_results_are_on_the_stated_reference():
    plain = case_with(pressure="12 bar", temperature="70 degC")
    ashrae = plain.replace({"refrigerant.enthalpy_reference": "ASHRAE"})
    datum = PropsSI("H", "T", 233.15, "Q", 0, "R134a")
    before, after = (size(case, subcooling=3) for case in (plain, ashrae))
    assert after.summary.length == approx(before.summary.length)
    for key in ("refrigerant_inlet_enthalpy", "refrigerant_outlet_enthalpy"):
        assert getattr(after.summary, key) == approx(getattr(before.summary, key) - datum, abs=5)
    assert after.profile.enthalpy == approx(before.profile.enthalpy - datum, abs=5)
    assert "ASHRAE" in " ".join(after.summary.notes)


def test_the_p_h_diagram_is_on_the_stated_reference():
    result = rate(case_with(pressure="12 bar", quality=1, enthalpy_reference="ASHRAE"))
    pressure_enthalpy(axes := Figure().subplots(), result, "si")
    _, dew, path = axes.lines[:3]
    on_dome = np.interp(12, dew.get_ydata(), dew.get_xdata())
    assert path.get_xdata()[0] == approx(on_dome, abs=0.1)


def test_a_blend_is_on_the_iir_state_only_when_asked():
    case = case_with(fluid="R454C", bubble_temperature="0 degC", enthalpy="200 kJ/kg")
    assert "lies 5.9 kJ/kg above the IIR state" in refrigerant_inlet(case).notes[-1]
    on_iir = case.replace({"refrigerant.enthalpy_reference": "iir"})
    assert refrigerant_inlet(on_iir).temperature == approx(273.15, abs=1e-6)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pressure": "120 kPa", "enthalpy": "10 kJ/kg"}, "^refrigerant.enthalpy: .*enthalpy_reference"),
        (
            {"pressure": "2 bar", "enthalpy": "600 kJ/kg", "enthalpy_reference": "ASHRAE"},
            "^refrigerant.enthalpy: 600 kJ/kg .*ASHRAE",
        ),
        ({"pressure": "50 bar", "superheat": 5}, "^refrigerant.pressure: 50 bar .*hxsim covers.* Only R744"),
        (
            {"pressure": "8 bar", "liquid_temperature": 280},
            "^refrigerant.liquid_temperature: saturated liquid",
        ),
        (
            {"dew_temperature": 300, "liquid_temperature": 280, "liquid_pressure": 5e5},
            "^refrigerant.liquid_pressure: 5 bar .*refrigerant.dew_temperature",
        ),
        (
            {"fluid": "CO2", "pressure": "35 bar", "liquid_temperature": "35 degC"},
            "^refrigerant.liquid_temperature: .*refrigerant.liquid_pressure",
        ),
        (
            {
                "fluid": "CO2",
                "pressure": "35 bar",
                "liquid_temperature": "25 degC",
                "liquid_pressure": "73 bar",
            },
            "^refrigerant.liquid_pressure: 73 bar .*hxsim covers",
        ),
        (
            {"fluid": "CO2", "pressure": "35 bar", "quality": 0, "enthalpy_reference": "NBP"},
            "^refrigerant.enthalpy_reference: ",
        ),
    ],
)
def test_a_refusal_names_the_key_at_fault(keys, message):
    with pytest.raises(InputError, match=message):
        refrigerant_inlet(case_with(**keys))


@pytest.mark.parametrize(
    ("fluid", "temperature", "message"),
    [
        ("water", "-2 degC", "below the freezing point of water, 0.00 degC"),
        ("water", "140 degC", "133.5. degC, where water boils"),
        ("MPG-30%", "110 degC", "100.00 degC, where hxsim's data for MPG-30% end"),
    ],
)
def test_the_waters_limit_is_told_from_hxsims(fluid, temperature, message):
    with pytest.raises(InputError, match=message):
        water_inlet(case_with(temperature, pressure=12e5, quality=1).replace({"water.fluid": fluid}))


@pytest.mark.parametrize(
    ("keys", "said", "unsaid"),
    [
        ({"saturation_temperature": "0 degC", "quality": 1}, "at its dew point of 0.0 degC", "pressure"),
        ({"saturation_temperature": "40 degC", "quality": 0}, "at its bubble point", "pressure"),
        ({"pressure": "3.5 bar", "superheat": "5 K"}, "hxsim size --superheat", "gauge"),
        ({"pressure": "12 bar", "subcooling": "5 K"}, "hxsim size --subcooling", "gauge"),
        ({"dew_temperature": "20 degC", "temperature": "70 degC"}, "desuperheater", "gauge"),
        ({"pressure": "6 bar", "temperature": "70 degC"}, "gauge", "size"),
    ],
)
def test_advice_on_no_change_of_phase_fits_what_was_typed(keys, said, unsaid):
    (warning,) = (
        text for text in rate(case_with(**keys)).summary.warnings if text.startswith("No refrigerant")
    )
    assert said in warning and unsaid not in warning


@pytest.mark.parametrize(
    ("key", "usual", "slip"),
    [
        ("tube.roughness", "0.045 mm", "0.5 mm"),
        ("water.fouling", "0.002 h ft2 F/Btu", "0.09 m2K/W"),
        ("exchanger.length", "6 m", "6 mm"),
    ],
)
def test_an_unlikely_value_is_pointed_out(key, usual, slip):
    case = case_with(pressure=12e5, quality=1)
    sound, slipped = case.replace({key: usual}), case.replace({key: slip})
    assert not unlikely_values(set_up(sound))
    assert unlikely_values(set_up(slipped))[0].startswith(key)
