"""The tables' derivatives, from which the march takes its step and its Mach number."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from hxsim.native.compiler import kernel
from hxsim.properties import refrigerant, resolve_refrigerant
from hxsim.properties.lookup import light_slopes, look_up
from hxsim.properties.records import RefrigerantState, RefrigerantTable, Zone


def slopes_at(table, zone, pressure, enthalpy, states):
    return light_slopes(table, zone, pressure, look_up(table, zone, pressure, enthalpy, states[0]))


def from_coolprop(name, zone, pressure, enthalpy):
    """Temperature, quality, and the densities of liquid and vapour."""
    temperature, quality, density = PropsSI(["T", "Q", "D"], "P", pressure, "H", enthalpy, name)
    if zone != Zone.TWO_PHASE:
        return np.array([temperature, 0.0, density, density])
    return np.array([temperature, quality, *PropsSI("D", "P", pressure, "Q", [0, 1], name)])


@pytest.mark.parametrize(("name", "pressure"), [("R134a", 3e5), ("R134a", 20e5), ("R744", 55e5)])
@pytest.mark.parametrize(("zone", "share"), [(Zone.LIQUID, -0.1), (Zone.TWO_PHASE, 0.4), (Zone.VAPOUR, 1.1)])
def test_slopes_are_coolprops(name, pressure, zone, share):
    tables = refrigerant(resolve_refrigerant(name))
    bubble, dew = PropsSI("H", "P", pressure, "Q", [0, 1], name)
    enthalpy, shift = bubble + share * (dew - bubble), tables.enthalpy_at_quality(pressure, 0.0) - bubble
    ask = kernel(slopes_at, RefrigerantTable, int, float, float, list[RefrigerantState])
    found = ask(tables.table, int(zone), pressure, enthalpy + shift, np.zeros(1, RefrigerantState.dtype()))

    state, scales = np.array([pressure, enthalpy]), np.array([[0.0, dew - bubble], [pressure, 0.0]])
    for slopes, scale in zip(found, scales, strict=True):
        above, below = (from_coolprop(name, zone, *(state + step * scale)) for step in (1e-4, -1e-4))
        assert np.array(slopes) * scale.sum() == pytest.approx((above - below) / 2e-4, rel=5e-3, abs=5e-3)
