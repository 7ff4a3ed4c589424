"""The tables as compiled code sees them, and what the look-ups fill in."""

from hxsim.native.records import Code, Phase, Record


class Zone(Code):
    LIQUID, TWO_PHASE, VAPOUR, SUPERCRITICAL = range(4)


# A table is made of blocks of four properties, which are interpolated together. In a refrigerant's zone:
LIGHT = 0  # temperature, quality minus the share of the latent heat, liquid density, vapour density
FIRST_PHASE = 1  # 1/viscosity, conductivity, 1/heat capacity, surface tension; of the liquid if there are two
SECOND_PHASE = 2  # the same for the vapour in the dome
# In the last of these two blocks that a zone has, entropy takes the place of surface tension.
COMPOSITIONS = 3  # from here on, two components a block: liquid, vapour, liquid, vapour mass fraction

# Each gives the saturated liquid, at a temperature [K] or a pressure [Pa], an enthalpy [J/kg].
ENTHALPY_REFERENCES = {
    "IIR": ("temperature", 273.15, 200e3),
    "ASHRAE": ("temperature", 233.15, 0.0),
    "NBP": ("pressure", 101_325.0, 0.0),
}


class RefrigerantState(Record):
    """In a single-phase zone both phases hold the one fluid, and the saturation fields are left alone."""

    temperature: float
    quality: float  # by mass; 0 in the liquid, 1 in the vapour and above the critical pressure
    liquid: Phase
    vapour: Phase
    surface_tension: float
    latent_heat: float  # dew minus bubble enthalpy
    bubble_temperature: float
    dew_temperature: float


class Grid(Record):
    """Spline coefficients, laid out as [block, pressure, node, value or slope, property]."""

    address: int
    block_bytes: int
    row_bytes: int
    cells: float
    clustering: float  # cells are (1 + clustering)^2 times finer at the start than at the end


class RefrigerantTable(Record):
    """Its addresses are good for as long as the `Refrigerant` that it came from is alive."""

    min_pressure: float
    max_pressure: float
    critical_pressure: float
    molar_mass: float
    min_temperature: float
    max_temperature: float
    supercritical: int
    # Rows are evenly spaced in ln((p - lower_pole) / (upper_pole - p)), so they crowd at the critical point.
    lower_pole: float
    upper_pole: float
    first_row: float
    rows_per_unit: float
    pressure_cells: float
    edges: int  # address; by pressure: coldest, bubble, dew and hottest enthalpy, then the same temperatures
    liquid: Grid
    two_phase: Grid
    vapour: Grid


class WaterTable(Record):
    """One pressure of a liquid's table. Its addresses are good for as long as its `Water` is alive."""

    freezing_temperature: float
    boiling_temperature: float  # or the top of a brine's model, if that is lower
    min_enthalpy: float
    max_enthalpy: float
    temperature_span: float  # of the grid, which for a brine may go past boiling
    enthalpy_span: float
    grid: Grid  # of one row. Block 0: temperature by enthalpy; block 1: the fields of a Phase by temperature
