"""The compiled entry points behind the Python methods: the solver's own look-ups, and their inverses."""

from math import exp, log

import numpy as np

from hxsim.native.compiler import compiled
from hxsim.native.records import Phase
from hxsim.properties.cache import Array
from hxsim.properties.interpolation import Four, interpolate
from hxsim.properties.lookup import (
    dome_enthalpies,
    locate,
    look_up,
    look_up_light,
    look_up_water_at,
    water_temperature,
    zone_edges,
)
from hxsim.properties.records import (
    COMPOSITIONS,
    FIRST_PHASE,
    SECOND_PHASE,
    RefrigerantTable,
    WaterTable,
    Zone,
)

SATURATION, PRESSURE, ENTHALPY_AT_TEMPERATURE, ENTHALPY_AT_QUALITY, STATE, ENTHALPY_AT_ENTROPY = range(6)
WATER_TEMPERATURE, WATER_ENTHALPY, WATER_DENSITY = range(3)
_ITERATIONS = 100
_TOLERANCE = 2e-13  # K, kJ/kg/K or quality


@compiled
def _stored_entropy(table: RefrigerantTable, zone: Zone, pressure: float, enthalpy: float) -> float:
    place, block_bytes, _, _, _, _, _ = locate(table, zone, pressure, enthalpy)
    return interpolate(place, (SECOND_PHASE if zone == Zone.TWO_PHASE else FIRST_PHASE) * block_bytes)[3]


@compiled
def entropy_at(table: RefrigerantTable, pressure: float, enthalpy: float) -> float:
    """In the dome, the table holds only what the lever rule misses."""
    bubble, dew = dome_enthalpies(table, pressure)
    if table.supercritical or not bubble < enthalpy < dew:
        return _stored_entropy(table, Zone.LIQUID if enthalpy <= bubble else Zone.VAPOUR, pressure, enthalpy)
    first, last = (
        _stored_entropy(table, Zone.LIQUID, pressure, bubble),
        _stored_entropy(table, Zone.VAPOUR, pressure, dew),
    )
    lever = first + (enthalpy - bubble) / (dew - bubble) * (last - first)
    return lever + _stored_entropy(table, Zone.TWO_PHASE, pressure, enthalpy)


@compiled
def _miss(
    table: RefrigerantTable, question: int, zone: Zone, given: float, target: float, at: float
) -> float:
    if question == PRESSURE:
        _, bubble, dew, _ = zone_edges(table, exp(at))[1]
        return bubble + given * (dew - bubble) - target
    if question == ENTHALPY_AT_ENTROPY:
        return 1e-3 * (entropy_at(table, given, at) - target)
    temperature, quality, _, _ = look_up_light(table, zone, given, at)
    return (quality if question == ENTHALPY_AT_QUALITY else temperature) - target


@compiled
def _invert(
    table: RefrigerantTable, question: int, zone: Zone, given: float, target: float, old: float, new: float
) -> float:
    """False position with the Anderson-Bjorck correction, on a rising function between `old` and `new`."""
    old_miss = _miss(table, question, zone, given, target, old)
    if old_miss >= 0.0:
        return old
    new_miss = _miss(table, question, zone, given, target, new)
    if new_miss <= 0.0:
        return new
    for _ in range(_ITERATIONS):
        trial = new - new_miss * (new - old) / (new_miss - old_miss)
        miss = _miss(table, question, zone, given, target, trial)
        if abs(miss) < _TOLERANCE or trial == new:
            return trial
        if miss * new_miss < 0.0:
            old, old_miss = new, new_miss
        else:
            shrink = 1.0 - miss / new_miss
            old_miss *= shrink if shrink > 0.0 else 0.5
        new, new_miss = trial, miss
    return new


def refrigerant_query(
    tables: np.ndarray, question: int, given: float, target: float, states: np.ndarray
) -> Four:
    """`given` is the pressure or, when that is the question, the dew point's weight in the temperature.

    The table and any state to fill in come in arrays, which numba takes ten times as fast as a record.
    """
    table = tables[0]
    enthalpies, temperatures = zone_edges(table, given)
    _, bubble, dew, _ = enthalpies
    if question == SATURATION:
        return temperatures[1], temperatures[2], bubble, dew
    if question == STATE:
        zone = Zone.LIQUID if target < bubble else Zone.VAPOUR if target > dew else Zone.TWO_PHASE
        for state in states:
            look_up(table, zone, given, target, state)
        temperature, quality, liquid, vapour = look_up_light(table, zone, given, target)
        return (
            temperature,
            quality,
            1 / (quality / vapour + (1 - quality) / liquid),
            entropy_at(table, given, target),
        )
    zone = Zone.TWO_PHASE
    if question == ENTHALPY_AT_TEMPERATURE:
        zone = (
            Zone.LIQUID
            if target < temperatures[1]
            else Zone.VAPOUR
            if target > temperatures[2]
            else Zone.TWO_PHASE
        )
    lowest, highest = enthalpies[zone], enthalpies[zone + 1]
    if question == ENTHALPY_AT_ENTROPY:  # entropy has no kink: its slope is 1/T in every zone
        lowest, highest = enthalpies[0], enthalpies[3]
    if question == PRESSURE:
        lowest, highest = log(table.min_pressure), log(table.max_pressure)
    found = _invert(table, question, zone, given, target, lowest, highest)
    return found, _miss(table, question, zone, given, target, found), 0.0, 0.0


def phase_compositions(
    table: RefrigerantTable, pressures: Array, enthalpies: Array, fractions: Array
) -> None:
    """Fill `fractions`, flat [state, component, phase], for the states in the dome.

    For the others, the phase that is present is left as it is and the absent one becomes NaN.
    """
    width = len(fractions) // len(pressures)
    for state in range(len(pressures)):
        bubble, dew = dome_enthalpies(table, pressures[state])
        place, block_bytes, _, _, _, _, _ = locate(table, Zone.TWO_PHASE, pressures[state], enthalpies[state])
        for column in range(width):
            if bubble <= enthalpies[state] <= dew:
                values = interpolate(place, (COMPOSITIONS + column // 4) * block_bytes)
                fractions[state * width + column] = values[column % 4]
            elif not (enthalpies[state] > dew if column % 2 else enthalpies[state] < bubble):
                fractions[state * width + column] = float("nan")


def water_query(table: WaterTable, question: int, given: float, phase: Phase) -> float:
    if question == WATER_TEMPERATURE:
        return water_temperature(table, given)
    enthalpy = table.min_enthalpy
    look_up_water_at(table, given, phase)
    if question == WATER_DENSITY:
        return phase.density
    for _ in range(_ITERATIONS):
        miss = given - water_temperature(table, enthalpy)
        enthalpy += miss * phase.heat_capacity
        if abs(miss) < _TOLERANCE:
            break
    return enthalpy
