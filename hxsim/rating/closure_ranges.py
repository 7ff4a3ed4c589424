"""The closures that a rating used, and where each was outside its range."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from hxsim.closures import Closure, find
from hxsim.closures.boiling_smooth import STRATIFIED_FROUDE
from hxsim.closures.condensation_microfin import crowding_factor
from hxsim.closures.groups import GRAVITY
from hxsim.closures.registry import FLOW_QUANTITIES, TUBE_RATIOS
from hxsim.geometry import Tube
from hxsim.geometry.passages import Passage
from hxsim.rating.equipment import Equipment
from hxsim.rating.hardware import SLOT_KINDS, WATER_KINDS, Assembly, Choice
from hxsim.rating.memo import Memo
from hxsim.rating.problem import Setup, Solution
from hxsim.rating.stand_ins import stand_in_notes
from hxsim.solver.closure_ranges import IN_USE, OUTSIDE_ANY, PASSED

ROUNDING = 1e-3  # of a published dimension: a range that ends at 9.52 mm takes in 3/8 in

WITH_NUCLEATE_PART = ("thome-shakir", "thome-shakir-hxsim")  # the rest of each is silver-bell-ghaly
_BORES = [f"{name}_diameter" for name in ("outer", "root", "tip", "equivalent", "hydraulic")]
# Each of these has a warning of its own.
_CROWDED, _STRATIFIED = "condensation: cavallini-2009", "boiling: liu-winterton-1991"
_SLOTS = len(SLOT_KINDS)
_PASSED = slice(PASSED, PASSED + _SLOTS)
_Usage = tuple[
    tuple[str, ...], tuple[float, ...]
]  # the kinds in use in a section, and the ranges that each leaves

# Scale and unit in which a range is shown, by the last word of its quantity.
_SHOWN_IN = {
    "mass_flux": (1.0, " kg/m2/s"),
    "heat_flux": (1e-3, " kW/m2"),
    "temperature": (1.0, " K"),
    "glide": (1.0, " K"),
    "diameter": (1e3, " mm"),
    "fin_height": (1e3, " mm"),
    "angle": (180 / math.pi, " deg"),
    "inclination": (180 / math.pi, " deg"),
}
_NAMES = {
    "reynolds": "Reynolds number",
    "prandtl": "Prandtl number",
    "curvature": "bore over coil diameter",
    "fin_bond_number": "Bond number of the fins",
}
_WHERE_ONLY_ZERO = {"inclination": "it is for horizontal tubes", "fin_height": "it is for smooth tubes"}


class ClosureUse(NamedTuple):
    names: tuple[str, ...]  # "kind: name"
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    extrapolated_share: float  # the largest share of the length over which any is outside its range


def closure_use(setup: Setup, solution: Solution) -> ClosureUse:
    tallies = solution.tallies
    usage: tuple[_Usage, ...] = ()
    for tally in tallies:
        usage += ((tuple(compress(SLOT_KINDS, tally[IN_USE:])), tuple(tally[_PASSED])),)
    use, doubted = _certain_use(setup.equipment, setup.heated, usage)
    if not doubted:
        return use
    warnings, outside, length = [], [0.0] * _SLOTS, solution.outcome.z
    for index, watched, doubts in doubted:
        said = [text for name in watched if (text := _caution(name, setup, setup.assemblies[index]))]
        for slot, column, before, after in doubts:
            outside[slot] += (share := tallies[index][column + slot] / length)
            said.append(f"{before}{percent(share)}{after}")
        warnings += said if len(tallies) == 1 else [f"Section {index + 1}: {text}" for text in said]
    return ClosureUse(use.names, tuple(warnings), use.notes, min(max(outside), 1.0))


@lru_cache(maxsize=256)
def _certain_use(
    equipment: Equipment, heated: bool, usage: tuple[_Usage, ...]
) -> tuple[ClosureUse, list[tuple[int, list[str], list["_Doubt"]]]]:
    """The names and the notes; and each section that may need a warning, with its watched closures and doubts."""
    names: tuple[str, ...] = ()
    notes, doubted = [], []
    for index, (assembly, own) in enumerate(zip(equipment.assemblies, usage, strict=True)):
        own_names, own_notes, doubts = _wording(assembly, heated, *own)
        names = tuple(dict.fromkeys(names + own_names))
        notes.append(own_notes)
        watched = [_CROWDED] if _CROWDED in own_names and _crowding(assembly) else []
        watched += [_STRATIFIED] if _STRATIFIED in own_names else []
        if watched or doubts:
            doubted.append((index, watched, doubts))
    all_notes = notes[0] if len(notes) == 1 else (*_by_section(notes), *_partly_suited(equipment, names))
    return ClosureUse(names, (), all_notes, 0.0), doubted


def _by_section(notes: list[tuple[str, ...]]) -> Iterator[str]:
    for note in dict.fromkeys(note for own in notes for note in own):
        holds = [note in own for own in notes]
        yield note if all(holds) else f"{_sections(holds).capitalize()}: {note}"


def _partly_suited(equipment: Equipment, names: tuple[str, ...]) -> Iterator[str]:
    for kind in SLOT_KINDS:
        if isinstance(name := getattr(equipment.sample.closures, kind), str) and f"{kind}: {name}" in names:
            takes = [assembly.choices[kind] is find(kind, name) for assembly in equipment.assemblies]
            if any(takes) and not all(takes):
                yield f"closures.{kind}: {name} suits only {_sections(takes)}. The rest take their default."


def _sections(chosen: list[bool]) -> str:
    numbers = [str(number) for number, is_chosen in enumerate(chosen, 1) if is_chosen]
    return f"section{'s' * (len(numbers) > 1)} {', '.join(numbers)}"


def _caution(name: str, setup: Setup, assembly: Assembly) -> str:
    if name == _CROWDED:
        return _crowding(assembly)
    if (froude := _froude(setup, assembly.refrigerant)) >= STRATIFIED_FROUDE:
        return ""
    return (
        f"liu-winterton-1991 (boiling) takes the flow as stratified (liquid Froude number {froude:.2g}, "
        f"below {STRATIFIED_FROUDE}), and drops most of its nucleate boiling. At a high heat flux other "
        "closures then give two or three times as much, so check the design with shah-1982."
    )


def label(closure: Closure, kind: str = "") -> str:
    """As warnings and references name it. Water in the tubes takes closures of another `kind` than their own."""
    return f"{closure.name} ({(kind or closure.kind).replace('_', ' ')})"


def citation(closure: Closure, kind: str = "") -> str:
    return f"{label(closure, kind)}: {closure.reference or 'no reference given'}"


def acting_glide(name: str, film: Choice) -> str:
    """A glide closure's name; or Silver-Bell-Ghaly's, where that is all of it that acts on this coefficient."""
    if name not in WITH_NUCLEATE_PART:
        return name
    boils = isinstance(film, Closure) and film.kind == "boiling"
    has_term = isinstance(film, Closure) and film.has_nucleate_term
    return name if has_term or (boils and name == "thome-shakir-hxsim") else "silver-bell-ghaly"


def misfits_of(closure: Closure, passage: Passage, fluid: str, inner_tube: Tube | None = None) -> list[str]:
    """Each way in which the passage or the fluid lies outside what a closure was made for.

    The dimensions that a closure for an annulus bounds are those of its `inner_tube`.
    """
    misfits = [closure.caution] if closure.caution else []
    if passage.kind not in closure.tubes:
        misfits.append(f"it is for {closure.tubes[0]} tubes")
    if not closure.suits(fluid):
        misfits.append(f"it is not for {fluid}")
    for quantity, (low, high) in closure.ranges(passage.kind).items():
        if quantity in FLOW_QUANTITIES:
            continue
        tube = passage.tube if inner_tube is None or quantity == "curvature" else inner_tube
        value = TUBE_RATIOS[quantity](tube) if quantity in TUBE_RATIOS else tube[quantity]
        if quantity in _BORES and inner_tube is None and not passage.in_tubes:
            quantity = "equivalent_diameter"
            value = passage.boiling_diameter if closure.kind == "boiling" else value
        if not low - ROUNDING * abs(low) <= value <= high + ROUNDING * abs(high):
            misfits.append(bound_in_words(quantity, low, high))
    return misfits


_misfits: Memo[list[str]] = Memo()


def _known_misfits(closure: Closure, passage: Passage, fluid: str, inner_tube: Tube | None) -> list[str]:
    """Records are slow to read, and the designs of a study share few tubes."""
    tubes = passage.tube.tobytes(), None if inner_tube is None else inner_tube.tobytes()
    key = closure, fluid, passage.in_tubes, passage.boiling_diameter, tubes
    known = _misfits.get(key)
    return _misfits.keep(key, misfits_of(closure, passage, fluid, inner_tube)) if known is None else known


class _Doubt(NamedTuple):
    """A warning, but for the share of the length, which a column of the tally holds."""

    slot: int
    column: int
    before: str
    after: str


@lru_cache(maxsize=512)
def _wording(
    assembly: Assembly, heated: bool, in_use: tuple[str, ...], passed: tuple[float, ...]
) -> tuple[tuple[str, ...], tuple[str, ...], list[_Doubt]]:
    """The names of the closures in use, the notes on them, and what is to be said of those outside their range."""
    names, doubts, used = [], [], {}
    for slot, kind in enumerate(SLOT_KINDS):
        choice, passage = assembly.choices[kind], assembly.passage_of(kind)
        if choice is None or kind not in in_use:
            continue
        if not isinstance(choice, Closure):
            names.append(f"{kind}: fixed at {choice:.6g} W/m2/K")
            continue
        if kind == "glide":  # of which only a part may act, with only that part's bounds
            choice = find(kind, acting_glide(choice.name, assembly.choices["boiling"] if heated else None))
        names.append(f"{kind}: {choice.name}")
        used[kind], ranges = choice, choice.ranges(passage.kind)
        inner_tube = assembly.refrigerant.tube if choice.kind in WATER_KINDS else None
        misfits = list(_known_misfits(choice, passage, assembly.tables.fluid.name, inner_tube))
        if kind == "supercritical" and heated and choice.built_in:
            misfits.append("it is for a fluid that is cooled")
        bits = int(passed[slot])
        left = (
            [name for bit, name in enumerate(FLOW_QUANTITIES) if bits >> bit & 1 and name in ranges]
            if bits
            else []
        )
        if reasons := [*misfits, *(bound_in_words(name, *ranges[name]) for name in left)]:
            before = f"{label(choice, kind)} is outside its range over "
            column = IN_USE if misfits else OUTSIDE_ANY
            doubts.append(_Doubt(slot, column, before, f" of the length: {'; '.join(reasons)}."))
    return tuple(names), tuple(stand_in_notes(assembly, used)), doubts


@lru_cache(maxsize=128)
def _crowding(assembly: Assembly) -> str:
    """The default steps with the fin count, which would otherwise pass for a real difference between tubes."""
    if (factor := crowding_factor(assembly.refrigerant.tube)) == 1.0:
        return ""
    return (
        f"cavallini-2009 (condensation) penalises this tube for having too many fins: its coefficient is cut by "
        f"{percent(1.0 - factor)}. The cut sets in as a step, at 1.25 times its optimum count, so check the "
        "design with another closure."
    )


def _froude(setup: Setup, passage: Passage) -> float:
    """Of the whole flow as saturated liquid at the inlet pressure, with the gravity across the tube."""
    tables, tube, pressure = setup.refrigerant.tables, passage.tube, setup.refrigerant.pressure
    density = tables.state(pressure, tables.enthalpy_at_quality(pressure, 0.0))["liquid"]["density"]
    velocity = setup.refrigerant.mass_flow / (passage.flow_area * density)
    bore = tube.root_diameter if passage.in_tubes else passage.boiling_diameter
    return float(velocity**2 / (GRAVITY * abs(math.cos(tube.inclination)) * bore))


def bound_in_words(quantity: str, low: float, high: float) -> str:
    scale, unit = _SHOWN_IN.get(quantity) or _SHOWN_IN.get(quantity.rpartition("_")[2], (1.0, ""))
    name = _NAMES.get(quantity, quantity.replace("_", " "))
    if low == high == 0 and quantity in _WHERE_ONLY_ZERO:
        return _WHERE_ONLY_ZERO[quantity]
    if math.isinf(high):
        return f"{name} below {low * scale:.6g}{unit}"
    return f"{name} outside {low * scale:.6g} to {high * scale:.6g}{unit}"


def percent(share: float) -> str:
    return "under 1 %" if share < 0.005 else f"{100 * share:.0f} %"
