import copy
import json
import pickle
import tomllib
from itertools import product

import numpy as np
import pytest

from hxsim import InputError
from hxsim.case import load_case
from hxsim.case.editing import replace_each

BLEND = {"refrigerant.fluid": {"R32": 0.3, "R1234ze(E)": 0.7}, "refrigerant.basis": "mole"}
VARIED = [
    {},
    BLEND,
    {"title": 'Kühler "7" \\ 試験\n\tline 🙂'},
    {"exchanger.length": 1 / 3, "water.temperature": 300.1 + 1e-11, "tube.helix_angle": 0.3},
    {"tube.preset": "nist-9.5"},
    {"tube.preset": "nist-9.5", "tube.fin_count": 0},
    {"tube.preset": "nist-9.5", "tube.flow_area": 6e-5, "tube.conductivity": 300},
    {"wall.heat_flux": 0},
    {"closures.water_side": 8000, "closures.wet_wall": False, "closures.multipliers.boiling": 1.2},
    {"closures.parameters.fluid_factor": 1.5, "refrigerant.fluid": "R1234ze"},
]


def test_replace_changes_only_what_it_is_given(case, table):
    changed = case.replace({"exchanger.length": "5 m", "water.mass_flow": np.float64(0.1)})
    assert case == load_case(table)
    table["exchanger"]["length"], table["water"]["mass_flow"] = 5, 0.1
    assert changed == load_case(table) != case


@pytest.mark.parametrize(
    ("key", "value", "dropped"),
    [
        ("refrigerant.mass_flux", 200, "refrigerant.mass_flow"),
        ("refrigerant.dew_temperature", 320, "refrigerant.pressure"),
        ("refrigerant.quality", 0, "refrigerant.temperature"),
        ("water.volume_flow", 1e-4, "water.mass_flow"),
        ("tube.conductivity", 50, "tube.material"),
        ("wall.temperature", 300, "water"),
    ],
)
def test_an_alternative_displaces_its_rivals(case, key, value, dropped):
    changed = case.replace({key: value})
    assert (changed.get(key), changed.get(dropped)) == (value, None)
    assert changed.replace({dropped: case.get(dropped)}) == case


@pytest.mark.parametrize("start", [{}, {"exchanger.shell_preset": "B280-5/8"}])
def test_each_point_of_a_grid_is_the_case_that_its_text_gives(case, start):
    case = case.replace({"exchanger.bends": 4, "exchanger.bend_radius": 0.05, **start})
    levels = {
        "closures.multipliers.boiling": ("", 1.0, 1.5),
        "exchanger.shell_diameter": ("m", 0.02, 0.005, 0.03),
        "exchanger.length": ("m", 2.0, 0.1, 3.0),
        "refrigerant.mass_flux": ("kg/m2/s", 100.0, -1.0, 200.0),
    }
    points = [dict(zip(levels, row, strict=True)) for row in product(*(each[1:] for each in levels.values()))]
    points.insert(27, {"water.temperature": 290.0})
    edited = replace_each(case, points)
    for point, found in zip(points, edited, strict=True):
        as_text = {key: f"{value} {levels[key][0] if key in levels else 'K'}" for key, value in point.items()}
        if isinstance(found, InputError):
            with pytest.raises(InputError, match=str(found).split()[0]):
                case.replace(as_text)
        else:
            assert found == case.replace(as_text)
    assert sum(not isinstance(found, InputError) for found in edited) == 2**4 + 1


def test_companion_keys_leave_with_their_key(case):
    valve = case.replace({"refrigerant.liquid_temperature": 310, "refrigerant.liquid_pressure": 25e5})
    assert valve.replace({"refrigerant.temperature": "70 degC"}) == case
    assert case.replace(BLEND).replace({"refrigerant.fluid": "R454C"}) == case


def test_none_removes_a_key_and_restores_its_default(case):
    assert case.replace({"solver.segments": 7}).replace({"solver.segments": None}).solver.segments == 50


def test_removing_what_is_absent_changes_nothing(case):
    assert case.replace({"wall.heat_flux": None, "refrigerant.quality": None}) == case


def test_a_whole_section_is_replaced_not_merged(case):
    water = (
        case.replace({"water.fluid": "MPG-30%"})
        .replace({"water": {"mass_flow": 1, "temperature": 290}})
        .water
    )
    assert (water.fluid, water.mass_flow) == ("water", 1)


def test_fractions_have_dotted_keys(case):
    changed = case.replace(BLEND).replace({"refrigerant.fluid.R32": 0.4, "refrigerant.fluid.R1234ze(E)": 0.6})
    assert changed.refrigerant.fluid == {"R32": 0.4, "R1234ze(E)": 0.6}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"refrigerant.quality": 0.5, "refrigerant.superheat": 5}, "conflict"),
        ({"water.temperature": 300, "wall.heat_flux": 0}, "missing|conflict"),
        ({"water": {}, "water.temperature": 300}, "set as a whole"),
        ({"water.flow": 1}, "Did you mean water.mass_flow or water.volume_flow"),
        ({"water": {"temprature": 300}}, "Did you mean water.temperature"),
        ({"water.temperature": 30}, "A bare number is SI"),
        ({"water": None}, r"\[water\] is missing"),
        ({"exchanger.length": float("nan")}, "outside the range"),
        ({"exchanger.length": np.ones(2)}, "expected a number"),
        ({"closures.condensation": "cavalini"}, "Did you mean cavallini-2006 or cavallini-2009"),
        ({"title": "\x1b[2J"}, "control character"),
        ({5: 5}, "is not a key"),
        ("exchanger.length", "replace takes a dict"),
    ],
)
def test_bad_changes(case, changes, message):
    with pytest.raises(InputError, match=message):
        case.replace(changes)


def test_a_case_cannot_be_changed(case):
    blend = case.replace(BLEND)
    with pytest.raises(ValueError, match="frozen"):
        blend.exchanger.length = 5
    with pytest.raises(TypeError):
        blend.refrigerant.fluid["R32"] = 1
    blend.to_dict()["refrigerant"]["fluid"]["R32"] = 1
    assert blend.refrigerant.fluid["R32"] == 0.3


@pytest.mark.parametrize("changes", VARIED)
def test_round_trips_are_exact(case, saved, changes):
    case = case.replace(changes)
    copies = [
        load_case(saved(case.to_toml())),
        load_case(json.loads(json.dumps(case.to_dict()))),
        pickle.loads(pickle.dumps(case)),
        copy.deepcopy(case),
    ]
    assert {case, *copies} == {case}


def test_toml_is_written_in_engineers_units(case):
    written = tomllib.loads(case.to_toml())
    assert (written["tube"]["outer_diameter"], written["water"]["temperature"]) == ("9.52 mm", "30 degC")
