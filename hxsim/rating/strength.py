"""The screening of an exchanger's walls against the pressures on them."""

from dataclasses import dataclass
from math import inf

from hxsim.geometry.materials import MATERIALS
from hxsim.geometry.strength import Limits, wall_of
from hxsim.geometry.trade_sizes import TRADE_SIZES
from hxsim.rating.problem import Setup, Solution
from hxsim.reading import units
from hxsim.reading.units import bar, celsius
from hxsim.solver.closure_ranges import HOTTEST_WALL, LOWEST_PRESSURE

ATMOSPHERE = float(units.ATMOSPHERE)
BURST_FACTOR = 3.0  # makers commonly test to three times the design pressure (recalled)

_STANDSTILL = (
    "Strength is screened at the inlet pressure, but an evaporator's pressure is higher at standstill: give that as "
    "exchanger.design_pressure."
)
_KNOWN = ", ".join(name for name, material in MATERIALS.items() if material.strength)


@dataclass(slots=True)
class Load:
    """A wall, and the greatest differences of pressure that push it outward and inward."""

    outer_diameter: float
    bore: float
    material: str | None
    temperature: float
    outward: float
    inward: float


@dataclass(slots=True)
class Screening:
    """The least limits of all walls. A margin under 1 comes with a warning."""

    allowable: float = inf
    burst: float = inf
    collapse: float = inf
    margin: float = inf
    is_complete: bool = True  # whether each wall has data
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def screen(setup: Setup, solution: Solution, mode: str) -> Screening:
    """The water may be drained, so the refrigerant is taken against the atmosphere, not against the water."""
    found, pressure, sections = Screening(), setup.refrigerant.pressure, setup.equipment.sections
    beside = setup.operation["water_pressure"] or ATMOSPHERE
    least_beside, most_beside = (beside, ATMOSPHERE) if beside < ATMOSPHERE else (ATMOSPHERE, beside)
    if mode == "evaporator" and sections[0].exchanger.design_pressure is None:
        found.notes += (_STANDSTILL,)
    for index, (tube, exchanger) in enumerate(sections):
        tally, design = solution.tallies[index], exchanger.design_pressure
        where = f" of section {index + 1}" if len(sections) > 1 else ""
        highest = design if design and design > pressure else pressure
        if (
            design
            and design < highest * (1 - 1e-9)
            and (below := _below(design, highest)) not in found.warnings
        ):
            found.warnings += (below,)
        outward, inward = highest - least_beside, most_beside - (tally[LOWEST_PRESSURE] or pressure)
        if exchanger.refrigerant_side == "shell":
            outward, inward = inward, outward
            if size := TRADE_SIZES.get(exchanger.shell_preset or ""):
                hottest = max(setup.refrigerant.temperature, solution.outcome.temperature)
                load = Load(size.outer_diameter, size.bore, "copper", hottest, highest - ATMOSPHERE, 0.0)
                _add(found, load, "shell" + where, design is not None)
            else:
                found.notes += (
                    f"The shell{where} holds the refrigerant, but its wall is unknown, so its strength is not "
                    "screened. A trade size (exchanger.shell_preset) would be.",
                )
        load = Load(
            tube.outer_diameter, tube.root_diameter, tube.material, tally[HOTTEST_WALL], outward, inward
        )
        _add(found, load, "tube" + where, design is not None)
    return found


def _below(design: float, inlet: float) -> str:
    return (
        f"exchanger.design_pressure ({bar(design)} absolute) is below the inlet pressure ({bar(inlet)}), so "
        "strength is screened at the latter."
    )


def _add(found: Screening, load: Load, part: str, is_asked_for: bool) -> None:
    material, temperature, inward = load.material, load.temperature, load.inward
    wall = wall_of(load.outer_diameter, load.bore, material)
    limits = wall and wall.limits(temperature)
    if not limits:
        found.is_complete = False
        if wall:
            found.warnings += (
                f"The {part} reaches {celsius(temperature, 0)}, and the strength of {material} is known "
                f"only up to {celsius(wall.temperatures[-1], 0)}, so it is not screened. Heat weakens it.",
            )
        elif is_asked_for or _would_fail_in_copper(load):
            found.notes += (
                f"The strength of the {part} is not screened: hxsim has data only where tube.material is one "
                f"of {_KNOWN}.",
            )
        return
    allowable, burst, collapse = limits
    if burst < found.burst:
        found.burst = burst
    if inward > 0.0:
        allowable, found.collapse = min(allowable, collapse), min(found.collapse, collapse)
    if allowable < found.allowable:
        found.allowable = allowable
    if (margin := _margin(limits, load.outward, inward)) < found.margin:
        found.margin = margin
    if margin < 1.0:
        found.warnings += (_too_weak(load, limits, part),)


def _margin(limits: Limits, outward: float, inward: float) -> float:
    margin = limits.burst / (BURST_FACTOR * outward) if outward > 0.0 else inf
    return min(margin, limits.collapse / inward) if inward > 0.0 else margin


def _would_fail_in_copper(load: Load) -> bool:
    copper = wall_of(load.outer_diameter, load.bore, "copper")
    limits = copper and copper.limits(load.temperature)
    return not limits or _margin(limits, load.outward, load.inward) < 1.0


def _too_weak(load: Load, limits: Limits, part: str) -> str:
    thickness = (load.outer_diameter - load.bore) / 2
    wall = (
        f"The {part} ({load.outer_diameter * 1e3:.4g} x {thickness * 1e3:.3g} mm, annealed "
        f"{load.material} at {celsius(load.temperature, 0)})"
    )
    if load.inward > limits.collapse:
        fault = (
            f"may collapse: its limit from outside is {bar(limits.collapse)}, and it gets {bar(load.inward)}"
        )
    else:
        fault = f"may burst at {bar(limits.burst)}, under three times the {bar(load.outward)} across it"
    return f"{wall} {fault}. Choose a thicker wall or a smaller diameter. This is a screening, not a certificate."
