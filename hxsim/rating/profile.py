"""The parts of a result that are worked out only when asked for: its profile and its references."""

import numpy as np

from hxsim.closures import PATTERNS, Closure, find, fittings
from hxsim.native.records import copied
from hxsim.properties.records import Zone
from hxsim.rating.problem import Setup, Solution, call_solver, run_solver
from hxsim.rating.refusals import failure
from hxsim.results import Profile, Summary
from hxsim.solver.kernel import Task
from hxsim.solver.records import Section, Status

_ZONE_NAMES = np.array([zone.name.lower().replace("_", "-") for zone in Zone])
_PATTERN_NAMES = np.array([*PATTERNS, "unknown"])


def profile_of(setup: Setup, solution: Solution) -> Profile:
    solved = run_solver(setup, Task.RATE).nodes if solution.nodes is None else solution.nodes
    assert solved is not None
    nodes = _described(setup, solved)
    local, outcome, direction = nodes["segment"], solution.outcome, 1.0 if setup.heated else -1.0
    by_section = [
        (
            each.refrigerant.heated_perimeter,
            each.refrigerant.flow_area,
            each.wall_resistance,
            each.refrigerant.in_tubes,
        )
        for each in setup.assemblies
    ]
    perimeter, flow_area, wall_resistance, in_tubes = np.array(by_section)[nodes["section"]].T
    heat, coefficient = local["heat"], local["coefficient"]
    film = np.divide(heat, coefficient * perimeter, out=np.zeros(len(nodes)), where=heat != 0.0)
    near_wall = nodes["temperature"] + film + heat * setup.case.refrigerant.fouling / perimeter
    far_wall = near_wall + heat * wall_resistance
    held = np.append(
        outcome.inlet_header_charge, solved["segment"]["density"][1:] * np.diff(nodes["z"]) * flow_area[1:]
    )
    held[-1] += outcome.outlet_header_charge
    liquid, vapour = _compositions(setup, nodes)
    has_water = setup.water is not None
    return Profile(
        z=nodes["z"].copy(),
        refrigerant_temperature=nodes["temperature"].copy(),
        inner_wall_temperature=np.where(in_tubes, near_wall, far_wall),
        outer_wall_temperature=np.where(in_tubes, far_wall, near_wall),
        water_temperature=nodes["water_temperature"].copy() if has_water else None,
        pressure=nodes["pressure"].copy(),
        enthalpy=nodes["enthalpy"] + setup.refrigerant.enthalpy_shift,
        water_enthalpy=nodes["water_enthalpy"].copy() if has_water else None,
        quality=local["quality"].copy(),
        void_fraction=local["void_fraction"].copy(),
        refrigerant_coefficient=coefficient.copy(),
        water_coefficient=local["water_coefficient"].copy() if has_water else None,
        heat_flux=direction * heat / perimeter + 0.0,
        friction_gradient=local["friction"].copy(),
        cumulative_duty=direction * (nodes["enthalpy"] - nodes["enthalpy"][0]) * setup.refrigerant.mass_flow
        + 0.0,
        cumulative_charge=np.cumsum(held),
        section=nodes["section"] + 1 if len(setup.assemblies) > 1 else None,
        zone=_ZONE_NAMES[nodes["zone"]],
        flow_pattern=_pattern_names(nodes["pattern"]),
        liquid_composition=liquid,
        vapour_composition=vapour,
        components=tuple(setup.refrigerant.tables.fluid.components),
    )


def references_of(setup: Setup, summary: Summary) -> tuple[str, ...]:
    references = []
    for entry in summary.closures:
        kind, name = entry.split(": ", 1)
        chosen = [choice for each in setup.assemblies if isinstance(choice := each.choices[kind], Closure)]
        if chosen:
            used = next((choice for choice in chosen if choice.name == name), None) or find(kind, name)
            references.append(f"{name} ({kind.replace('_', ' ')}): {used.reference or 'no reference given'}")
    choices, exchangers = setup.assembly.choices, [exchanger for _, exchanger in setup.case.sections]
    has_friction = choices["single_phase_friction"] is not None
    wets = setup.case.closures.wet_wall and all(
        isinstance(choices[k], Closure) for k in ("condensation", "single_phase")
    )
    extras = {
        "wet_wall": wets and not setup.heated and summary.vapour_length > 0.0,
        "bend": has_friction and any(exchanger.bends for exchanger in exchangers),
        "header": has_friction and exchangers[-1].header_diameter,
        "change_of_section": has_friction and len(exchangers) > 1,
    }
    references += [
        f"{name.replace('_', ' ')}: {fittings.REFERENCES[name]}" for name, used in extras.items() if used
    ]
    return (*references, f"properties: {setup.refrigerant.tables.source_version}")


def _described(setup: Setup, solved: np.ndarray) -> np.ndarray:
    """The nodes with the closures evaluated at each, rather than midway between them."""
    nodes, sections = copied(solved), np.frombuffer(bytearray(setup.sections), Section.dtype())
    patterns = (assembly.choices["flow_pattern"] for assembly in setup.assemblies)
    addresses = [pattern.address if isinstance(pattern, Closure) else 0 for pattern in patterns]
    sections["closures"]["slots"]["flow_pattern"]["address"] = addresses
    ((outcome, _, _),) = call_solver([setup._replace(sections=sections.tobytes())], nodes, Task.DESCRIBE)
    if outcome.status == Status.CLOSURE_FAULT:
        raise failure(setup, outcome)
    return nodes


def _pattern_names(codes: np.ndarray) -> np.ndarray:
    return _PATTERN_NAMES[np.where((codes >= 0) & (codes < len(PATTERNS)), codes, len(PATTERNS)).astype(int)]


def _compositions(setup: Setup, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Outside the dome, the absent phase is given as the first bubble or drop that would form."""
    tables = setup.refrigerant.tables
    if not tables.is_blend:
        return np.ones((len(nodes), 1)), np.ones((len(nodes), 1))
    return tables.compositions(nodes["pressure"], nodes["enthalpy_in_dome"])
