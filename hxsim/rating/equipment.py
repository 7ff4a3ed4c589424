"""What the points of a study have in common, worked out once."""

import math
from dataclasses import dataclass
from operator import itemgetter

from hxsim.case import Case
from hxsim.case.exchanger import Exchanger, Section
from hxsim.closures import registry
from hxsim.properties import Refrigerant
from hxsim.rating.hardware import Assembly, assemble
from hxsim.rating.memo import Memo
from hxsim.solver.records import Operation, Outside

_BLANK_OPERATION: dict[str, float] = dict.fromkeys(Operation.dtype().names or (), 0)
_all_but_length = itemgetter(*(name for name in Exchanger.model_fields if name != "length"))


@dataclass(eq=False, slots=True)
class Equipment:
    """All of a case but its first length, its segments, and the flows and states that enter."""

    sample: Case  # a case that has it. It keeps alive the tables whose ids are in the key
    sections: tuple[Section, ...]  # the sample's, so the first has a length that need not apply
    assemblies: tuple[Assembly, ...]  # one for each section
    narrowest: float  # flow area of the refrigerant
    operation: dict[str, float]  # the fields of an Operation, zero where they are not fixed
    material_notes: list[str]


_known: Memo[Equipment] = Memo()


def equipment_of(case: Case, tables: Refrigerant) -> Equipment:
    """An edited case shares its untouched tables with the original, and comparing their keys would be slow."""
    stream, wall = case.refrigerant, case.wall
    key = (
        id(case.tube),
        id(case.closures),
        _all_but_length(case.exchanger.__dict__),
        *map(id, case.downstream),
        stream.fluid,
        stream.basis,
        stream.fouling,
        wall and wall.heat_flux is None,
        tables,
        registry.revision(),
    )
    return _known.get(key) or _known.keep(key, _equipment(case, tables))


def _equipment(case: Case, tables: Refrigerant) -> Equipment:
    sections, assemblies = case.sections, assemble(case, tables)
    # Not the schema's check, since files with such a header must still open.
    sections[0].check_header()
    if case.downstream:
        sections[-1].check_header(f"downstream.{len(case.downstream) - 1}.")
    first, last = sections[0].exchanger, sections[-1].exchanger
    if case.wall is None:
        outside = Outside.COUNTERFLOW if first.arrangement == "counterflow" else Outside.PARALLEL
    else:
        outside = Outside.WALL_TEMPERATURE if case.wall.heat_flux is None else Outside.HEAT_FLUX
    operation = _BLANK_OPERATION | {
        "outside": outside,
        "sections": len(sections),
        "extent": 1.0,
        "inlet_header": first.header_area,
        "outlet_header": last.header_area,
        "inlet_header_volume": first.header_area * (first.header_length or 0.0),
        "outlet_header_volume": last.header_area * (last.header_length or 0.0),
        "refrigerant_fouling": case.refrigerant.fouling,
        "outlet_enthalpy": math.nan,
    }
    narrowest = min(assembly.refrigerant.flow_area for assembly in assemblies)
    return Equipment(case, sections, assemblies, narrowest, operation, _material_notes(sections))


def _material_notes(sections: tuple[Section, ...]) -> list[str]:
    """A downstream tube is a whole new one, so it does not take the metal of the one before."""
    notes = []
    for index in range(1, len(sections)):
        before, tube = sections[index - 1].tube, sections[index].tube
        if tube is before:
            continue
        if tube.is_copper_by_default and before.material != "copper":
            notes.append(
                f"The tube of section {index + 1} is copper, unlike the one before, since "
                f"downstream.{index - 1}.tube.material is not given."
            )
        elif tube.material != before.material:
            notes += [note.replace("The tube's", f"Section {index + 1}'s") for note in tube.notes]
    return notes
