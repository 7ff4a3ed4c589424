"""A section as the solver takes it: the passage of each stream, the wall between them, and the closures."""

import math
import struct
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hxsim import closures
from hxsim.case import Case
from hxsim.case.exchanger import Exchanger
from hxsim.case.settings import Closures, Multipliers
from hxsim.closures import Closure, registry
from hxsim.errors import InputError
from hxsim.geometry import Annulus, Basis
from hxsim.geometry.passages import Passage, Passages
from hxsim.properties import Refrigerant
from hxsim.solver import records
from hxsim.solver.records import Slot, Slots

SLOT_KINDS: tuple[str, ...] = Slots.dtype().names or ()
WATER_KINDS = ("water_side", "water_friction")

_FRICTION_KINDS = ("friction", "single_phase_friction", "water_friction")
_TWO_PHASE_KINDS = (
    "condensation",
    "boiling",
    "single_phase",
    "void_fraction",
    "glide",
    "dry_out",
    "flow_pattern",
)
_BASES = list(Basis)
_UNMULTIPLIED = Multipliers.model_construct()
_SLOT_OFFSETS = {kind: records.Closures.offset_of("slots") + Slots.offset_of(kind) for kind in SLOT_KINDS}
_MULTIPLIER, _FIXED = Slot.offset_of("multiplier"), Slot.offset_of("fixed")

Choice = Closure | float | None  # a closure, a fixed coefficient, or switched off


class Channel(NamedTuple):
    """As much of a passage as decides which closures suit it."""

    kind: str
    in_tubes: bool
    is_coiled: bool


class _Plugged(NamedTuple):
    choices: dict[str, Choice]
    limits: np.ndarray
    packed: bytes  # a records.Closures, but for its multipliers and fixed coefficients


@dataclass(frozen=True, eq=False)
class Assembly:
    """A section of any length, with everything that its record points to kept alive."""

    refrigerant: Passage
    water: Passage | None
    wall_resistance: float  # K m/W, of all tubes
    tables: Refrigerant
    choices: dict[str, Choice]
    limits: np.ndarray
    packed: bytes  # a records.Section, from its wall resistance on

    def passage_of(self, kind: str) -> Passage:
        """Where closures of this kind act."""
        return self.water if self.water and kind in WATER_KINDS else self.refrigerant


def assemble(case: Case, tables: Refrigerant) -> tuple[Assembly, ...]:
    sections, has_water = case.sections, case.water is not None
    passages = [section.passages(has_water) for section in sections]
    others = tuple(map(_channels, passages)) if len(passages) > 1 else ()
    return tuple(
        _assemble(own, section.tube.wall_conductivity, case.closures, tables, others, registry.revision())
        for section, own in zip(sections, passages, strict=True)
    )


def choices_of(case: Case, kind: str) -> list[Choice]:
    """What each section has for a kind of closure, without compiling it. Empty if its stream is absent."""
    pairs = [_channels(section.passages(case.water is not None)) for section in case.sections]
    channels = [channel for pair in pairs if (channel := pair[kind in WATER_KINDS])]
    given, fluid = getattr(case.closures, kind), case.refrigerant.resolved_fluid.name
    return [_choose(kind, given, channel, channels, fluid) for channel in channels]


def pack_section(exchanger: Exchanger, assembly: Assembly, start: float, end: float) -> bytes:
    return struct.pack("4d", start, end, exchanger.bends, exchanger.bend_radius or 0.0) + assembly.packed


@lru_cache(maxsize=256)
def _assemble(
    passages: Passages,
    conductivity: float,
    given: Closures,
    tables: Refrigerant,
    others: tuple[tuple[Channel, Channel | None], ...],
    revision: int,
) -> Assembly:
    # Plugging in is slow, and the samples of an uncertainty or of a fit differ only in their multipliers.
    unmultiplied = given.twin(vars(given) | {"multipliers": _UNMULTIPLIED})
    choices, limits, plugged = _plug_in(unmultiplied, tables, _channels(passages), others, revision)
    slots, multipliers = bytearray(plugged), vars(given.multipliers)
    for kind, offset in _SLOT_OFFSETS.items():
        struct.pack_into("d", slots, offset + _MULTIPLIER, multiplier := multipliers.get(kind, 1.0))
        if isinstance(fixed := choices[kind], float):
            struct.pack_into("d", slots, offset + _FIXED, fixed * multiplier)
    resistance = 1.0 / (passages.wall_shape_factor * conductivity)
    packed = struct.pack("d", resistance) + _pack(passages.refrigerant) + _pack(passages.water) + slots
    return Assembly(passages.refrigerant, passages.water, resistance, tables, choices, limits, packed)


def _pack(passage: Passage | None) -> bytes:
    if passage is None:
        return bytes(records.Passage.dtype().itemsize)
    numbers = (
        *(passage.flow_area, passage.heated_perimeter, passage.laminar_limit),
        *(*passage.flow_areas, *passage.diameters, passage.boiling_diameter, *passage.area_ratios),
    )
    annulus = bytes(Annulus.dtype().itemsize) if passage.annulus is None else passage.annulus.tobytes()
    return struct.pack(f"{len(numbers)}d", *numbers) + passage.tube.tobytes() + annulus


def _channels(passages: Passages) -> tuple[Channel, Channel | None]:
    refrigerant, water = passages.refrigerant, passages.water
    return (
        Channel(refrigerant.kind, refrigerant.in_tubes, passages.is_coiled),
        water and Channel(water.kind, water.in_tubes, passages.is_coiled),
    )


@lru_cache(maxsize=128)
def _plug_in(
    given: Closures,
    tables: Refrigerant,
    channels: tuple[Channel, Channel | None],
    others: tuple[tuple[Channel, Channel | None], ...],
    _revision: int,
) -> _Plugged:
    fluid = tables.fluid.name
    choices: dict[str, Choice] = {}
    for kind in SLOT_KINDS:
        stream = kind in WATER_KINDS
        channel, elsewhere = channels[stream], [other for pair in others if (other := pair[stream])]
        choices[kind] = channel and _choose(kind, getattr(given, kind), channel, elsewhere, fluid)
    unused = [*_TWO_PHASE_KINDS, "friction"] if tables.supercritical else ["supercritical"]
    unused += _FRICTION_KINDS if choices["friction"] is None else []
    unused += [] if tables.is_blend else ["glide"]
    choices.update(dict.fromkeys(unused))

    limits = np.empty((len(SLOT_KINDS), len(registry.FLOW_QUANTITIES), 2))
    record = records.Closures.new(
        # A fixed coefficient is used as given, on either side of the dew point.
        wet_wall=given.wet_wall
        and all(isinstance(choices[k], Closure) for k in ("condensation", "single_phase")),
        end_blending=given.end_blending,
        may_jump=any(
            isinstance(choice, Closure) and not choice.is_continuous
            for kind, choice in choices.items()
            if kind not in ("void_fraction", "flow_pattern")  # the search would not see theirs
        ),
    )
    slots, address = record["slots"], limits.ctypes.data  # both are slow to get
    for index, kind in enumerate(SLOT_KINDS):
        choice, channel = choices[kind], channels[kind in WATER_KINDS]
        valid = choice.ranges(channel.kind) if isinstance(choice, Closure) and channel else {}
        limits[index] = [valid.get(quantity, (-math.inf, math.inf)) for quantity in registry.FLOW_QUANTITIES]
        slot: Slot = slots[kind]
        slot["index"], slot["limits"] = index, address + index * limits.strides[0]
        slot["bounded"] = max(
            (1 + place for place, name in enumerate(registry.FLOW_QUANTITIES) if name in valid), default=0
        )
        _plug(slot, kind, choices, given, channels[0], fluid)
    return _Plugged(choices, limits, record.tobytes())


def _choose(
    kind: str, given: str | float | None, channel: Channel, elsewhere: list[Channel], fluid: str
) -> Choice:
    """A closure that suits only other sections leaves this one to the default."""
    if given == "none" or isinstance(given, float):
        return None if given == "none" else float(given)
    if given is not None:
        chosen = closures.find(kind, given)
        if _suits(chosen, channel):
            return chosen
        if not any(_suits(chosen, other) for other in elsewhere):
            raise InputError(f"closures.{kind}: {given} {_why_not(kind, chosen, channel)}")
    return closures.default(kind, channel.kind, fluid, in_tubes=channel.in_tubes, is_coiled=channel.is_coiled)


def _suits(closure: Closure, channel: Channel) -> bool:
    if closure.kind in WATER_KINDS:
        return not channel.in_tubes
    return channel.kind == "microfin" or "smooth" in closure.tubes


def _why_not(kind: str, closure: Closure, channel: Channel) -> str:
    family = registry.IN_TUBES.get(kind, kind) if channel.in_tubes else kind
    suited = ", ".join(other.name for other in closures.registered(family) if _suits(other, channel))
    if closure.kind in WATER_KINDS:
        return f"is for water in the shell, and here it is in the tubes. Use {suited}."
    return f"needs a microfin tube, and {'this one' if channel.in_tubes else 'the shell'} is smooth. Use {suited}."


def _plug(
    slot: Slot, kind: str, choices: dict[str, Choice], given: Closures, channel: Channel, fluid: str
) -> None:
    choice = choices[kind]
    if not isinstance(choice, Closure):
        return
    # The flow pattern is for the profile alone, so it compiles only when that is asked for.
    slot["address"] = 0 if kind == "flow_pattern" else choice.address
    slot["flow_area"], slot["area"] = _BASES.index(choice.section), _BASES.index(choice.area)
    slot["diameter"] = (
        len(_BASES) if kind == "boiling" and not channel.in_tubes else _BASES.index(choice.diameter)
    )
    # What a plug-in reads cannot be told for sure.
    slot["reads_wall"] = not choice.built_in or bool(
        registry.fields_read(choice) & {"heat_flux", "wall_difference"}
    )
    slot["has_hysteresis"] = choice.has_hysteresis
    slot["takes_annulus"] = choice.kind in WATER_KINDS
    slot["parameter"] = closure_parameter(choice, given.parameters.get(choice.parameter), fluid)
    if kind in ("condensation", "boiling"):
        slot["has_nucleate_term"] = choice.has_nucleate_term
        slot["takes_glide"] = choices["glide"] is not None and not choice.has_mixture_factor
        slot["takes_dry_out"] = (
            kind == "boiling" and choices["dry_out"] is not None and not choice.has_dry_out
        )


def closure_parameter(closure: Closure, given: float | None, fluid: str) -> float:
    """The closure's own setting: as given, or as published for this fluid."""
    if not closure.parameter:
        return 0.0
    if given is None and closure.parameter_default is not None:
        given = closure.parameter_default(fluid)
    if given is None:
        raise InputError(
            f"closures.parameters.{closure.parameter}: {closure.name} has no published value for {fluid}. "
            "Give one, or choose another closure."
        )
    return given
