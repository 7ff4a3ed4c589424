"""The keys of a case that do nothing to its answer, and why."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from operator import attrgetter
from typing import NamedTuple

from hxsim import closures
from hxsim.case import Case, keys
from hxsim.case.exchanger import NOT_HANDED_ON, Downstream, Section
from hxsim.closures import registry
from hxsim.closures.defaults import COIL_DEFAULTS
from hxsim.geometry import Basis
from hxsim.results import Summary
from hxsim.solver.closure_calls import BLEND_WIDTH

_FILMS = ("condensation", "boiling")
_TWO_PHASE = (*_FILMS, "glide", "dry_out", "friction", "void_fraction", "flow_pattern")
_SWITCHES = ("closures.wet_wall", "closures.end_blending")
_WALL = ("tube.conductivity", "refrigerant.fouling")
_BENDS = ("exchanger.bends", "exchanger.bend_radius")
_HEADER = ("exchanger.header_diameter", "exchanger.header_length")
_BORE = ("tube.root_diameter", "tube.wall_thickness")  # one of them must be given
_FINS = ("tube.fin_height", "tube.fin_tip_width", "tube.helix_angle", "tube.apex_angle")
_INSIDE = (*_FINS, "tube.fin_count", "tube.roughness", "tube.flow_area", "tube.wetted_perimeter")
_FROM_PERIMETER = frozenset({"wetted_perimeter", "hydraulic_diameter", "area_ratio"})
_PARAMETER = "closures.parameters."


class _Part(NamedTuple):
    """What a section adds to the situation."""

    tube_kind: str
    in_tubes: bool  # the refrigerant
    is_coiled: bool
    has_bends: bool
    has_header_length: bool
    has_wall_thickness: bool
    has_measured_section: bool
    has_measured_perimeter: bool


class _Situation(NamedTuple):
    """All that decides which keys act. It holds no number, so a study meets only a few."""

    used: tuple[str, ...]  # as in Summary.closures
    mode: str
    parts: tuple[_Part, ...]
    restated: tuple[tuple[str, ...], ...]  # by each downstream section: "tube", and keys of [exchanger]
    unmet: tuple[str, ...]  # kinds whose chosen closure no section used
    single_phase: str | None  # as the case names it, or "fixed"
    single_phase_friction: str | None
    parameters: tuple[str, ...]
    has_water: bool
    has_heat_flux: bool
    has_friction: bool
    is_named: bool  # the fluid
    is_blend: bool
    is_blended: bool  # by closures.end_blending
    nears_liquid: bool  # the quality comes within the blending's width of 0
    nears_vapour: bool
    revision: int


def idle_keys(case: Case, summary: Summary) -> Mapping[str, str]:
    """Each key that does little or nothing here, set or not, with the rest of a sentence that says so."""
    return _idle_keys(_situation(case, summary))


def notes_on(case: Case, idle: Mapping[str, str]) -> list[str]:
    """A sentence on each of these that the case sets. Values decide that, so a saved case gets the same."""
    return [f"{key} {verdict}." for key, verdict in idle.items() if _is_set(key)(case)]


def nears_ends(summary: Summary) -> tuple[bool, bool]:
    """Whether the quality comes within the blending's width of 0, and of 1. No other figure decides what is idle."""
    liquid, vapour = summary.liquid_length > 0.0, summary.vapour_length > 0.0
    for quality in (summary.refrigerant_inlet_quality, summary.refrigerant_outlet_quality):
        if quality is not None:
            liquid, vapour = liquid or quality < BLEND_WIDTH, vapour or quality > 1.0 - BLEND_WIDTH
    return liquid, vapour


def _situation(case: Case, summary: Summary) -> _Situation:
    given = case.closures
    return _Situation(
        summary.closures,
        summary.mode,
        tuple(map(_part, case.sections)),
        tuple(map(_restated, case.downstream)),
        _unmet(case, summary) if case.downstream else (),
        "fixed" if isinstance(given.single_phase, float) else given.single_phase,
        given.single_phase_friction,
        tuple(given.parameters),
        case.water is not None,
        case.wall is not None and case.wall.heat_flux is not None,
        given.friction != "none",
        isinstance(case.refrigerant.fluid, str),
        len(case.refrigerant.resolved_fluid.components) > 1,
        given.end_blending,
        *nears_ends(summary),
        registry.revision(),
    )


def _part(section: Section) -> _Part:
    tube, exchanger = section
    return _Part(
        tube.kind,
        exchanger.refrigerant_side == "tube",
        exchanger.coil_diameter is not None,
        exchanger.bends > 0,
        bool(exchanger.header_length),
        tube.wall_thickness is not None,
        tube.flow_area is not None,
        tube.wetted_perimeter is not None,
    )


def _restated(downstream: Downstream) -> tuple[str, ...]:
    names = (*downstream.exchanger.given(), *NOT_HANDED_ON)
    return (*(f"exchanger.{name}" for name in names), *(["tube"] if downstream.tube else []))


def _unmet(case: Case, summary: Summary) -> tuple[str, ...]:
    return tuple(
        kind
        for kind in registry.KINDS
        if isinstance(name := getattr(case.closures, kind), str)
        and name != "none"
        and kind != "glide"  # of which a part may be listed
        and f"{kind}: {name}" not in summary.closures
        and any(entry.startswith(f"{kind}: ") for entry in summary.closures)
    )


@lru_cache(maxsize=256)
def _idle_keys(situation: _Situation) -> dict[str, str]:
    """A section's key is idle only if it is so in each later section that takes it over, too."""
    sections = [_idle_in_section(situation, index) for index in range(len(situation.parts))]
    idle = {}
    for index, own in enumerate(sections):
        for key, verdict in own.items():
            if not key.startswith(("tube.", "exchanger.")):
                idle.update({} if index else {key: verdict})
                continue
            for later, restated in zip(sections[index + 1 :], situation.restated[index:], strict=True):
                if key in restated or key.partition(".")[0] in restated or not verdict:
                    break
                verdict = later.get(key, "") if "no effect" in verdict or key not in later else verdict
            if verdict:
                idle[f"downstream.{index - 1}.{key}" if index else key] = verdict
    if not situation.has_friction:
        del idle["closures.friction"]  # it is what switches the others off
    return idle


def _idle_in_section(situation: _Situation, index: int) -> dict[str, str]:
    idle: dict[str, str] = {}
    for applies, names, verdict in _rules(situation, index):
        for name in names if applies else ():
            for key in _keys_of(name):
                idle.setdefault(key, verdict)
    return idle


def _rules(at: _Situation, index: int) -> Iterator[tuple[object, tuple[str, ...], str]]:
    """When each applies, its keys and kinds of closure, and its verdict. The first rule for a key holds."""
    part, entries = at.parts[index], [entry.split(": ", 1) for entry in at.used]
    used = {kind for kind, _ in entries}
    acting = [(kind, closures.find(kind, name)) for kind, name in entries if not name.startswith("fixed")]
    films = [closure for kind, closure in acting if kind in _FILMS]
    unfixed = {kind for kind, _ in acting}
    two_phase, supercritical = "void_fraction" in used, at.mode.startswith("gas")
    at_an_end = at.nears_liquid or at.nears_vapour
    # Two-phase closures lean on the single-phase ones, which the summary lists only for a zone of their own.
    leaned_on = {
        "single_phase": films and ((at.is_blended and at_an_end) or "dry_out" in used),
        "single_phase_friction": "friction" in used and at.is_blended and at_an_end,
    }
    for kind, leans in leaned_on.items():
        if leans and (name := getattr(at, kind)) != "fixed":
            wall = part.tube_kind if part.in_tubes else "smooth"
            usual = closures.default(kind, wall, is_coiled=part.is_coiled)
            acting.append((kind, closures.find(kind, name) if name else usual))
    inside = [closure for kind, closure in acting if kind.startswith("water") != part.in_tubes]
    read = frozenset().union(*map(registry.fields_read, inside))
    read_anywhere = frozenset().union(*(registry.fields_read(closure) for _, closure in acting))
    reads_perimeter = read & _FROM_PERIMETER or any(
        Basis.ACTUAL in (closure.area, closure.diameter) for closure in inside
    )
    wets = "condensation" in unfixed and at.single_phase != "fixed" and at.nears_vapour
    could_wet = at.mode == "condenser" and at.nears_vapour and not used & set(_FILMS)
    taken = {closure.parameter for _, closure in acting}
    header = () if part.has_header_length else ("exchanger.header_diameter",)  # which also holds charge

    for applies, names, why in (
        (
            not at.has_water,
            ("water_side", "water_friction", "exchanger.arrangement"),
            "the case has a [wall], and no water",
        ),
        (
            not at.has_water and part.in_tubes,
            ("exchanger.shell_diameter",),
            "the case has a [wall], and no water",
        ),
        (
            not at.has_water and not part.in_tubes,
            _INSIDE,
            "the refrigerant is in the shell, and with a [wall] nothing flows in the tubes",
        ),
        (0 < index < len(at.parts) - 1, _HEADER, "only the first and the last section have a header"),
        (
            not at.has_friction,
            ("friction", "single_phase_friction", "water_friction", *_BENDS, *header),
            'closures.friction is "none", so no pressure changes',
        ),
        (at.is_named, ("refrigerant.basis",), "the fluid is given by its name"),
        (not part.has_bends, ("exchanger.bend_radius",), "exchanger.bends is 0"),
        (part.tube_kind == "smooth", _FINS, "tube.fin_count is 0, so the tube is smooth"),
        (
            at.mode == "adiabatic",
            (*_FILMS, "single_phase", "supercritical", "glide", "dry_out", "closures.wet_wall", *_WALL),
            "no heat flows",
        ),
        (
            supercritical,
            (*_TWO_PHASE, "single_phase", *_SWITCHES),
            "above the critical pressure, the closures are supercritical and single_phase_friction",
        ),
        (not supercritical, ("supercritical",), "the pressure is below the critical one"),
        (not two_phase, ("friction", "void_fraction", "flow_pattern"), "the flow is nowhere two-phase"),
        ("condensation" not in used, ("condensation",), "nothing condenses"),
        ("boiling" not in used, ("boiling", "dry_out"), "nothing boils"),
        (not at.is_blend, ("glide",), "a pure fluid has no glide"),
        (not films, ("glide",), "no closure of boiling or condensation is in use"),
        (
            all(film.has_mixture_factor for film in films),
            ("glide",),
            "the closure has its own mixture factor",
        ),
        ("boiling" not in unfixed, ("dry_out",), "the boiling coefficient is fixed"),
        (any(film.has_dry_out for film in films), ("dry_out",), "the boiling closure has its own dry-out"),
        (
            not wets and not could_wet,
            ("closures.wet_wall",),
            "it needs vapour cooled, and no fixed coefficient",
        ),
        (
            not (at_an_end and (films or "friction" in used)),
            ("closures.end_blending",),
            "no two-phase closure is used near a quality of 0 or 1",
        ),
        *(
            (kind not in used and not leans, (kind,), "the flow is two-phase throughout")
            for kind, leans in leaned_on.items()
        ),
        (
            "roughness" not in read and not (part.has_bends and part.in_tubes and at.has_friction),
            ("tube.roughness",),
            "no closure in use reads it",
        ),
        ("helix_angle" not in read, ("tube.helix_angle",), "no closure in use reads it"),
        (not reads_perimeter, ("tube.wetted_perimeter",), "no closure in use reads it"),
        (
            part.has_measured_section and "fin_tip_width" not in read,
            ("tube.fin_tip_width",),
            "tube.flow_area gives the section",
        ),
        (
            part.has_measured_section and part.has_measured_perimeter and "apex_angle" not in read,
            ("tube.apex_angle",),
            "tube.flow_area and tube.wetted_perimeter give the shape",
        ),
        (
            not at.has_friction and "inclination" not in read_anywhere,
            ("exchanger.inclination",),
            'closures.friction is "none", which leaves out gravity too',
        ),
        (
            part.is_coiled and "coil_diameter" not in read_anywhere,
            ("exchanger.coil_diameter",),
            "no closure in use allows for a coil",
        ),
        *(
            (True, (f"closures.{kind}",), "it suits only sections that have no use for it")
            for kind in at.unmet
        ),
        *((name not in taken, (_PARAMETER + name,), "no closure in use takes it") for name in at.parameters),
    ):
        yield applies, names, f"has no effect: {why}"
    for kind in leaned_on:
        where = "near a quality of 0 or 1" + (", or past dry-out" if kind == "single_phase" else "")
        yield kind not in used, (kind,), f"acts only {where}: the flow is two-phase throughout"
    yield (
        not used & set(COIL_DEFAULTS) and all(closure.built_in for _, closure in acting),
        ("exchanger.coil_diameter",),
        "acts only near a quality of 0 or 1, or past dry-out: two-phase flow takes a straight tube's closures",
    )
    yield (
        not at.nears_vapour,
        ("dry_out",),
        "acts only past the onset of dry-out, which the flow may not reach",
    )
    yield at.mode == "adiabatic", ("tube.material",), "changes only the wall's strength: no heat flows"
    yield at.has_heat_flux, _WALL, "changes only the wall's temperatures: wall.heat_flux sets the heat"
    sets_bore = part.has_wall_thickness or "outer_diameter" in read
    dry_face = _BORE if not part.in_tubes else () if sets_bore else ("tube.outer_diameter",)
    yield (
        at.has_heat_flux,
        ("tube.material", *dry_face),
        "changes only the wall's temperatures and strength: wall.heat_flux sets the heat",
    )
    yield True, ("flow_pattern",), "changes only the labels of the profile"


def _keys_of(name: str) -> list[str]:
    """A kind of closure stands for its key and its multiplier's."""
    if "." in name:
        return [name]
    return [key for key in (f"closures.{name}", f"closures.multipliers.{name}") if key in keys.fields(Case)]


@cache
def _is_set(key: str) -> Callable[[Case], bool]:
    if key.startswith(_PARAMETER):
        return lambda case: case.get(key) is not None
    section, own = ("", key) if not key.startswith("downstream") else key.split(".", 2)[1:]
    field = keys.fields(Case)[own]
    if field.is_required() or own in _BORE:
        return lambda case: False
    value_of = (lambda case: case.get(key)) if section else attrgetter(key)
    unset = ("copper" if own == "tube.material" else field.default, None)
    if not own.startswith("tube."):
        return lambda case: value_of(case) not in unset
    index = int(section) + 1 if section else 0
    # What a preset supplies, nobody set.
    return lambda case: value_of(case) not in unset and own[5:] in case.sections[index].tube.stated()
