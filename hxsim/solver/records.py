"""What the solver is given, what it works on and what it answers.

Flows, areas and heat are totals over all circuits. Heat is positive into the refrigerant, and z runs along its path.
"""

from hxsim.closures.flows import SinglePhaseFlow, TwoPhaseFlow
from hxsim.geometry import Annulus, Tube
from hxsim.native.records import Code, Record
from hxsim.properties.records import RefrigerantState, RefrigerantTable, WaterTable, Zone


class Outside(Code):
    """What lies beyond the wall from the refrigerant. Up to PARALLEL, it is water."""

    COUNTERFLOW, PARALLEL, WALL_TEMPERATURE, HEAT_FLUX = range(4)


class Status(Code):
    """How a march or a solution ended. From CLOSURE_FAULT on, no other guess can help."""

    SOLVED = 0
    CHOKED = 1
    PRESSURE_TOO_LOW = 2
    PRESSURE_TOO_HIGH = 3
    TOO_COLD = 4
    TOO_HOT = 5
    WATER_FREEZES = 6
    WATER_BOILS = 7
    STRAYED = 8  # a counterflow shot, far from the water's inlet
    UNDECIDED = 9  # a counterflow search, which must move its anchor
    NOT_REACHED = 10
    CLOSURE_FAULT = 11
    OUT_OF_NODES = 12


class Slot(Record):
    """A closure plugged in."""

    index: int  # its place among the slots
    address: int  # 0 where it is fixed or switched off
    limits: int  # address of the low and high end of each flow quantity's range
    bounded: int  # how many of those quantities it takes to reach the last that has a range
    flow_area: int  # this and the next two: its bases, as places in `ByBasis`
    diameter: int
    area: int
    takes_annulus: bool
    reads_wall: bool  # its heat flux or temperature difference
    has_nucleate_term: bool
    has_hysteresis: bool
    takes_glide: bool
    takes_dry_out: bool
    fixed: float
    multiplier: float
    parameter: float


class Slots(Record):
    """One slot for each kind of closure."""

    condensation: Slot
    boiling: Slot
    single_phase: Slot
    supercritical: Slot
    water_side: Slot
    friction: Slot
    single_phase_friction: Slot
    water_friction: Slot
    void_fraction: Slot
    glide: Slot
    dry_out: Slot
    flow_pattern: Slot


class Closures(Record):
    slots: Slots
    wet_wall: bool
    end_blending: bool
    may_jump: bool


class ByBasis(Record):
    """In the order of `Basis`."""

    root: float
    tip: float
    equivalent: float
    actual: float


class Passage(Record):
    """See `geometry.passages.Passage`."""

    flow_area: float
    heated_perimeter: float
    laminar_limit: float
    flow_areas: ByBasis
    diameters: ByBasis
    boiling_diameter: float  # must follow the diameters, of which a slot may name it as one more
    area_ratios: ByBasis
    tube: Tube
    annulus: Annulus


class Section(Record):
    """A length of one kind of hardware."""

    start: float
    end: float  # infinite for the last, which takes whatever length is left
    bends: float
    bend_radius: float
    wall_resistance: float  # K m/W
    refrigerant: Passage
    water: Passage
    closures: Closures


class Operation(Record):
    """One operating point."""

    outside: Outside
    heated: bool  # whether the inlets make this an evaporator
    sections: int
    segments: float
    length: float  # of all sections
    extent: float  # the share of that length to solve
    inlet_header: float  # flow area; 0 for no header
    outlet_header: float
    inlet_header_volume: float
    outlet_header_volume: float
    mass_flow: float
    pressure: float
    enthalpy: float
    refrigerant_fouling: float  # m2 K/W
    water_fouling: float
    water_flow: float
    water_enthalpy: float
    water_pressure: float
    wall_temperature: float
    wall_heat_flux: float
    outlet_enthalpy: float  # where a sizing march stops, or a rating's first guess; NaN for neither


class Local(Record):
    """The closures evaluated at one state, and the equations linearised there."""

    z: float
    pressure: float
    temperature: float
    quality: float
    void_fraction: float
    density: float  # of what the tube holds
    heated: float  # 1 or 0
    heat: float  # W/m
    conductance: float  # W/m/K
    coefficient: float  # on the heated perimeter, from the bulk temperature to the wall
    film_coefficient: float  # two-phase; 0 on a dry wall
    film_quality: float  # at which its closure was read
    film_feedback: float  # how its closure's answer follows the coefficient assumed at the wall; relative
    blend_scale: float  # the change of quality over which blending changes it e-fold
    bulk_coefficient: float  # single-phase
    water_coefficient: float
    water_share: float  # of the whole temperature difference
    glide: float
    critical_heat_flux: float  # 0 unless it boils
    liquid_viscosity: float
    liquid_prandtl: float
    bulk_viscosity: float
    bulk_prandtl: float
    friction: float  # Pa/m
    mach_squared: float
    pressure_slope: float  # dp/dz = pressure_slope + pressure_per_heat * heat
    pressure_per_heat: float
    temperature_slope: float  # likewise
    temperature_per_heat: float
    quality_slope: float  # likewise
    quality_per_heat: float
    water_per_heat: float  # d(water temperature)/dz per heat
    conductance_trend: float  # relative change per metre
    pressure_trend: float  # likewise, of pressure_slope
    film_trend: float


class Node(Record):
    """The state at one end of a segment. All floats from `z` on, so that two nodes can be blended."""

    zone: Zone  # of the segment that starts here
    section: int
    fresh: bool  # a zone or a section starts or a closure has jumped, so the segment before is no guide
    z: float
    pressure: float
    enthalpy: float
    water_enthalpy: float
    temperature: float
    water_temperature: float
    quality: float
    signal: float  # see solver.jumps
    pattern: float  # this and the next: for the profile alone
    enthalpy_in_dome: float  # the nearest
    segment: Local  # at the middle of the segment that ends here


NODE_FIELDS = Node.dtype().itemsize // 8
FIRST_FLOAT = 3


class Outcome(Record):
    """The answer, or where and why there is none."""

    status: Status
    sections: int
    z_limit: float  # how far it was to go
    nodes: int
    evaluations: int  # of the closures: the cost of the solution, on any machine
    fault_section: int
    fault_slot: int
    fault_value: float
    duty_error: float  # relative; estimated from two resolutions
    other_duty: float  # of a second steady solution; 0 if none was found
    z: float  # this and the next three: the outlet, or the place of a failure
    pressure: float
    temperature: float
    quality: float
    enthalpy: float
    saturation_temperature: float  # this and the next six: as in a summary, with NaN for None
    saturation_temperature_drop: float
    glide: float
    inlet_quality: float
    outlet_quality: float
    superheat: float
    subcooling: float
    water_temperature: float  # at its outlet
    water_pressure_drop: float
    liquid_length: float
    two_phase_length: float
    vapour_length: float
    liquid_charge: float
    two_phase_charge: float
    vapour_charge: float
    inlet_header_charge: float  # the zones' charges include the headers'
    outlet_header_charge: float
    volume: float
    column: float  # Pa by which gravity raises the pressure
    reversed_length: float
    burnout_length: float  # over which boiling passes the critical heat flux
    laminar_length: float  # of the water
    smallest_difference: float
    coldest_wall: float  # on the face away from the refrigerant
    hottest_wall: float
    coldest_bore: float  # on the face that the refrigerant wets
    hottest_bore: float
    heat_given: float  # by the water or the wall
    pressure_shift: float  # K by which changes in pressure have moved the refrigerant, up and down alike
    lowest_density: float  # of either phase, at the extremes of pressure and enthalpy
    highest_density: float
    mean_coefficient: float
    highest_mach_squared: float


class Search(Record):
    """A bracket on the one unknown of counterflow, as the share of the way from a low to a high node."""

    anchor: int  # the node from which shots start
    low_start: Node
    high_start: Node
    low_end: int  # last node of the closest shot that fell short; -1 before there is one
    high_end: int
    low_status: Status
    high_status: Status
    share: float
    slope: float  # of the residual against the share
    trust: float  # in that slope: 1 once a secant has measured it
    widest_miss: float  # of any shot so far, relative to the water's change
    cuts_short: bool  # whether shots that stray are given up
    leash: float  # J/kg: how far from its inlet the water of this shot may stray; 0 for no limit


class Problem(Record):
    """Everything that one solution reads and writes, but for its nodes."""

    operation: Operation  # what is given stands first, up to `water`
    refrigerant: RefrigerantTable
    water: WaterTable
    outcome: Outcome
    sections: int  # address
    section_index: int
    section: Section  # a copy of the one in use
    solid_resistance: float  # K m/W there, of the wall and both foulings
    wall_heat: float  # W/m there
    bends_per_length: float
    search: Search
    capacity: int  # nodes in each of the three rows of the node array
    resolution: float  # segments in the march under way
    z_limit: float
    stop_enthalpy: float
    state: RefrigerantState
    spare_state: RefrigerantState
    two_phase: TwoPhaseFlow
    single_phase: SinglePhaseFlow
    water_flow: SinglePhaseFlow
    at_node: Local
    guide: Local
    probe: Local
