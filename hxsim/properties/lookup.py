"""Property look-ups for compiled code. None iterates, allocates or reads outside its table.

The caller names the zone; beyond that zone's ends, properties go on linearly in enthalpy. A pressure
outside the table counts as the nearest one inside. An above-critical table has one zone, whichever is named.
"""

from math import log

from hxsim.native.compiler import compiled, inlined
from hxsim.native.records import Phase
from hxsim.properties.interpolation import (
    FOUR_BYTES,
    Four,
    Place,
    along_pressure,
    cells_per_share,
    clamp,
    even_place,
    interpolate,
    place_in,
    slope_across,
    spline_slopes,
    spline_weights,
    split,
)
from hxsim.properties.records import (
    FIRST_PHASE,
    LIGHT,
    SECOND_PHASE,
    RefrigerantState,
    RefrigerantTable,
    WaterTable,
    Zone,
)

# A state's place; its grid's block size; its row, and position in it; its share of the zone's span of enthalpy;
# that span; and the cells that it would hold, were all like this one.
Located = tuple[Place, int, int, float, float, float, float]

_EDGE_BYTES = 2 * FOUR_BYTES


@inlined
def _row_of(table: RefrigerantTable, pressure: float) -> tuple[int, float]:
    pressure = clamp(pressure, table.min_pressure, table.max_pressure)
    coordinate = log((pressure - table.lower_pole) / (table.upper_pole - pressure))
    return split((coordinate - table.first_row) * table.rows_per_unit, table.pressure_cells)


@compiled
def zone_edges(table: RefrigerantTable, pressure: float) -> tuple[Four, Four]:
    """Enthalpies and temperatures at the cold end, the bubble point, the dew point and the hot end."""
    row, t = _row_of(table, pressure)
    address, weights = table.edges + row * _EDGE_BYTES, spline_weights(t)
    return (
        along_pressure(address, _EDGE_BYTES, weights),
        along_pressure(address + FOUR_BYTES, _EDGE_BYTES, weights),
    )


@compiled
def dome_enthalpies(table: RefrigerantTable, pressure: float) -> tuple[float, float]:
    """Bubble and dew enthalpy. Above the critical pressure, both are the table's cold end."""
    row, t = _row_of(table, pressure)
    _, bubble, dew, _ = along_pressure(table.edges + row * _EDGE_BYTES, _EDGE_BYTES, spline_weights(t))
    return bubble, dew


@inlined
def _extent(table: RefrigerantTable, zone: Zone, row: int, weights: Four) -> tuple[float, float]:
    """The enthalpies at which a zone's grid starts and ends."""
    coldest, bubble, dew, hottest = along_pressure(table.edges + row * _EDGE_BYTES, _EDGE_BYTES, weights)
    if zone > Zone.TWO_PHASE or table.supercritical:
        return dew, hottest
    return bubble, coldest if zone == Zone.LIQUID else dew


@inlined
def locate(table: RefrigerantTable, zone: Zone, pressure: float, enthalpy: float) -> Located:
    row, t = _row_of(table, pressure)
    weights = spline_weights(t)
    start, end = _extent(table, zone, row, weights)
    grid = table.vapour
    if zone <= Zone.TWO_PHASE and not table.supercritical:
        grid = table.liquid if zone == Zone.LIQUID else table.two_phase
    span = end - start
    share = (enthalpy - start) / span
    return (
        place_in(grid, row, weights, share),
        grid.block_bytes,
        row,
        t,
        share,
        span,
        cells_per_share(grid, share),
    )


@inlined
def _lever_quality(table: RefrigerantTable, zone: Zone, share: float) -> float:
    return 1.0 if zone > Zone.TWO_PHASE or table.supercritical else 0.0 if zone == Zone.LIQUID else share


@compiled
def look_up_light(table: RefrigerantTable, zone: Zone, pressure: float, enthalpy: float) -> Four:
    """Temperature, quality, liquid density and vapour density."""
    place, _, _, _, share, _, _ = locate(table, zone, pressure, enthalpy)
    temperature, correction, liquid_density, vapour_density = interpolate(place, LIGHT)
    return temperature, _lever_quality(table, zone, share) + correction, liquid_density, vapour_density


@compiled
def look_up(
    table: RefrigerantTable, zone: Zone, pressure: float, enthalpy: float, state: RefrigerantState
) -> Located:
    """Fill in a state. In the dome, each phase has the properties of its own local composition."""
    place, block_bytes, row, _, share, span, _ = located = locate(table, zone, pressure, enthalpy)
    liquid, vapour = state.liquid, state.vapour
    state.temperature, correction, liquid.density, vapour.density = interpolate(place, LIGHT)
    state.quality = _lever_quality(table, zone, share) + correction
    fluidity, conductivity, warming, surface_tension = interpolate(place, FIRST_PHASE * block_bytes)
    liquid.viscosity, liquid.conductivity, liquid.heat_capacity = 1 / fluidity, conductivity, 1 / warming
    if zone == Zone.TWO_PHASE and not table.supercritical:
        fluidity, conductivity, warming, _ = interpolate(place, SECOND_PHASE * block_bytes)
        temperatures = along_pressure(table.edges + row * _EDGE_BYTES + FOUR_BYTES, _EDGE_BYTES, place[2])
        _, state.bubble_temperature, state.dew_temperature, _ = temperatures
        state.surface_tension, state.latent_heat = surface_tension, span
    vapour.viscosity, vapour.conductivity, vapour.heat_capacity = 1 / fluidity, conductivity, 1 / warming
    return located


@compiled
def light_slopes(table: RefrigerantTable, zone: Zone, pressure: float, located: Located) -> tuple[Four, Four]:
    """The derivatives of what `look_up_light` gives: by enthalpy, and by pressure."""
    place, _, row, t, share, span, cells = located
    pressure, poles = (
        clamp(pressure, table.min_pressure, table.max_pressure),
        table.upper_pole - table.lower_pole,
    )
    rows = table.rows_per_unit * poles / ((pressure - table.lower_pole) * (table.upper_pole - pressure))
    weights = spline_slopes(t, rows)
    start_slope, end_slope = _extent(table, zone, row, weights)
    cells /= span
    temperature, correction, liquid, vapour = slope_across(place, LIGHT)
    quality = correction * cells + (1.0 / span if zone == Zone.TWO_PHASE and not table.supercritical else 0.0)
    temperature, liquid, vapour = temperature * cells, liquid * cells, vapour * cells
    # The pressure acts at a fixed share of the zone, and also moves the enthalpy at which that share lies.
    direct = interpolate((place[0], place[1], weights, place[3], place[4], place[5]), LIGHT)
    moved = start_slope + share * (end_slope - start_slope)
    return (temperature, quality, liquid, vapour), (
        direct[0] - moved * temperature,
        direct[1] - moved * quality,
        direct[2] - moved * liquid,
        direct[3] - moved * vapour,
    )


@compiled
def water_temperature(table: WaterTable, enthalpy: float) -> float:
    """Beyond the table it goes on linearly."""
    return interpolate(even_place(table.grid, (enthalpy - table.min_enthalpy) / table.enthalpy_span), 0)[0]


@compiled
def look_up_water_at(table: WaterTable, temperature: float, phase: Phase) -> None:
    """Beyond freezing and boiling, the properties are held."""
    temperature = clamp(temperature, table.freezing_temperature, table.boiling_temperature)
    place = even_place(table.grid, (temperature - table.freezing_temperature) / table.temperature_span)
    values = interpolate(place, table.grid.block_bytes)
    phase.density, phase.viscosity, phase.conductivity, phase.heat_capacity = values


@compiled
def look_up_water(table: WaterTable, enthalpy: float, phase: Phase) -> float:
    """Fill in the phase and return its temperature."""
    temperature = water_temperature(table, enthalpy)
    look_up_water_at(table, temperature, phase)
    return temperature
