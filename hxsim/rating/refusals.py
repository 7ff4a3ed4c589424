"""Why a case has no answer, in the user's terms."""

from itertools import accumulate

from hxsim.closures import Closure
from hxsim.errors import HxsimError, InputError, NoSolutionError
from hxsim.rating.hardware import SLOT_KINDS
from hxsim.rating.problem import MOST_NODES, Setup, run_solver
from hxsim.rating.warnings import FAR_FROM_ONE
from hxsim.solver.kernel import Task
from hxsim.solver.records import Outcome, Outside, Status

_WATER_LIMITS = (Status.WATER_FREEZES, Status.WATER_BOILS)
_TRIAL_SEGMENTS = 10
_PRESSURE_MULTIPLIERS = ("friction", "single_phase_friction", "void_fraction")


def first_limit(setup: Setup, outcome: Outcome) -> Outcome:
    """The failure of the shortest tube that fails.

    Far beyond a choke, every counterflow shot may run out of liquid water, though the water is not the cause.
    """
    if setup.operation["outside"] != Outside.COUNTERFLOW or outcome.status not in _WATER_LIMITS:
        return outcome
    short, long, first = 0.0, 1.0, outcome
    segments = min(setup.operation["segments"], _TRIAL_SEGMENTS)
    while long - short > 0.01 * long > 1e-8:
        share = (short + long) / 2
        trial = run_solver(setup, Task.RATE, segments=segments, extent=share).outcome
        if trial.status == Status.SOLVED:
            short = share
        else:
            long, first = share, trial
    if first.status in _WATER_LIMITS:
        return first
    # On all its segments, a tube that only just fails may just answer.
    full = run_solver(setup, Task.RATE, extent=min(1.02 * long, 1.0)).outcome
    return first if full.status in (Status.SOLVED, *_WATER_LIMITS) else full


def failure(setup: Setup, outcome: Outcome) -> HxsimError:
    status, tables = outcome.status, setup.refrigerant.tables
    fluid = tables.fluid.name
    place = f"{outcome.z:.3g} m along the {setup.length:.4g} m tube"
    if setup.case.downstream:
        ends = accumulate(exchanger.length for _, exchanger in setup.case.sections[:-1])
        place += f", in section {1 + sum(end <= outcome.z for end in ends)}"
    state = f"{outcome.pressure / 1e5:.3g} bar, {outcome.temperature - 273.15:.1f} degC"
    if 0.0 < outcome.quality < 1.0:
        state += f", quality {outcome.quality:.3g}"

    if status == Status.CLOSURE_FAULT:
        return _closure_fault(setup, outcome, state)
    if status == Status.CHOKED:
        return NoSolutionError(
            f"The tube cannot pass this flow: the pressure gives out {place}, where the flow chokes ({state}). "
            + _advice(setup)
        )
    if status == Status.PRESSURE_TOO_LOW and setup.refrigerant.supercritical:
        return NoSolutionError(
            f"The pressure gives out {place}: it falls to {tables.min_pressure / 1e5:.3g} bar, and hxsim does not "
            f"follow {fluid} through its critical point. Raise the inlet pressure. {_advice(setup)}"
        )
    if status == Status.PRESSURE_TOO_LOW:
        return NoSolutionError(
            f"The tube cannot pass this flow: the pressure gives out {place}, falling below "
            f"{tables.min_pressure / 1e5:.3g} bar, the lowest for {fluid}. {_advice(setup)}"
        )
    if status == Status.PRESSURE_TOO_HIGH:
        return NoSolutionError(
            f"The pressure rises above {tables.max_pressure / 1e5:.4g} bar, the highest covered for {fluid}, {place}. "
            + _advice(setup, "Lower the inlet pressure.")
        )
    if status in (Status.TOO_COLD, Status.TOO_HOT):
        return NoSolutionError(
            f"{fluid} leaves the range of its properties ({tables.min_temperature - 273.15:.0f} to "
            f"{tables.max_temperature - 273.15:.0f} degC) {place}. Less heat, or more refrigerant, keeps it inside."
        )
    if status in _WATER_LIMITS:
        return _water_gives_out(setup, status)
    return InputError(
        f"This exchanger needs more than {MOST_NODES:,} segments, the limit: it is pinched over nearly all its "
        "length, as with a trickle of water, or solver.segments is too high. A much shorter tube gives the same duty."
    )


def _advice(setup: Setup, usual: str = "") -> str:
    for name in _PRESSURE_MULTIPLIERS:
        multiplier = getattr(setup.case.closures.multipliers, name)
        if multiplier > FAR_FROM_ONE or (name == "void_fraction" and multiplier < 1 / FAR_FROM_ONE):
            return f"Check closures.multipliers.{name}, which is {multiplier:.3g}."
    in_tubes = {assembly.refrigerant.in_tubes for assembly in setup.assemblies}
    wider = "tube" if all(in_tubes) else "passage" if any(in_tubes) else "shell"
    return usual or f"Use a wider or shorter {wider}, more circuits or less refrigerant."


def _closure_fault(setup: Setup, outcome: Outcome, state: str) -> InputError:
    kind = SLOT_KINDS[outcome.fault_slot]
    assembly = setup.assemblies[outcome.fault_section]
    closure = assembly.choices[kind]
    assert isinstance(closure, Closure)
    mass_flux = setup.refrigerant.mass_flow / assembly.refrigerant.flow_area
    expected = "between 0 and 1" if kind == "void_fraction" else "positive and finite"
    return InputError(
        f"closures.{kind}: {closure.name} returned {outcome.fault_value:.4g} for "
        f"{setup.refrigerant.tables.fluid.name} at {state}, mass flux {mass_flux:.4g} kg/m2/s. "
        f"Its value must be {expected}."
    )


def _water_gives_out(setup: Setup, status: int) -> NoSolutionError:
    assert setup.water is not None and setup.case.water is not None
    tables, given = setup.water.tables, setup.case.water
    if status == Status.WATER_FREEZES:
        advice = "Use more flow, a warmer inlet, a higher evaporating pressure or a stronger brine."
        if setup.refrigerant.temperature > tables.freezing_temperature:
            advice = (
                "The refrigerant enters warmer than that, but cools as it loses pressure. Use a shorter or a wider "
                "tube, more circuits or a stronger brine."
            )
        return NoSolutionError(
            f"The {given.fluid} would freeze: the refrigerant cools it below "
            f"{tables.freezing_temperature - 273.15:.1f} degC. {advice}"
        )
    limit = f"{tables.boiling_temperature - 273.15:.1f} degC at {given.pressure / 1e5:.3g} bar"
    return NoSolutionError(
        f"The {given.fluid} would boil or leave its liquid range: the refrigerant heats it above {limit}. "
        "Use more flow or a higher water pressure."
    )
