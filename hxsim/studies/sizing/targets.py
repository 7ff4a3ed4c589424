"""What sizing can aim at: the outlet enthalpy that a target asks for, and how far a rating is from it."""

from typing import NamedTuple

from hxsim.errors import InputError, NoSolutionError
from hxsim.rating.problem import Setup
from hxsim.reading.values import SHARE, TEMPERATURE, Quantity, read
from hxsim.results import Summary
from hxsim.studies.arguments import Value, shown

KINDS = {
    "duty": Quantity("power", 1e-6, 1e9),
    "subcooling": Quantity("temperature_difference", 0, 300),
    "superheat": Quantity("temperature_difference", 0, 300),
    "outlet_quality": SHARE,
    "refrigerant_outlet_temperature": TEMPERATURE,
    "water_outlet_temperature": TEMPERATURE,
    "approach": Quantity("temperature_difference", 0.01, 300),
    "charge": Quantity("mass", 1e-9, 1e6),
}
SATURATION_STATES = ("subcooling", "superheat", "outlet_quality")
OUTLET_STATES = (*SATURATION_STATES, "refrigerant_outlet_temperature")
_SUMMARY_KEYS = {
    "outlet_quality": "refrigerant_outlet_quality",
    "approach": "smallest_temperature_difference",
}

RELATIVE_TOLERANCE = 5e-4
TEMPERATURE_TOLERANCE = 0.02  # K
LEAST_GLIDE = 0.5  # K; with less, that tolerance spans 4 % of the quality or more
# A summary has no quality just outside the dome, and no superheat or subcooling just inside it.
_INSIDE_DOME, _OUTSIDE_DOME = 1e-5, 0.002  # of quality; K
_HEAT_CAPACITY = 1500.0  # J/kg/K: continues subcooling and superheat into the dome, as negative values


class Target(NamedTuple):
    """With `duty`, the target is an outlet state, and the refrigerant flow is whatever carries that duty."""

    name: str
    value: float
    duty: float | None = None

    def __str__(self) -> str:
        wanted = self.worded(self.value)
        return wanted if self.duty is None else f"{shown(self.duty, 'power')} with {wanted}"

    @property
    def fixes_outlet(self) -> bool:
        """Whether it says how the refrigerant leaves, so that a march can stop there."""
        return self.name not in ("approach", "charge")

    @property
    def aim(self) -> float:
        """The value, moved off the saturation line to the side on which a rating reports it."""
        if self.name == "outlet_quality":
            return min(max(self.value, _INSIDE_DOME), 1.0 - _INSIDE_DOME)
        return max(self.value, _OUTSIDE_DOME) if self.name in SATURATION_STATES else self.value

    @property
    def tolerance(self) -> float:
        """Half of it, which is all that an answer may use, never reaches across the saturation line."""
        if self.name in ("duty", "charge"):
            return RELATIVE_TOLERANCE * self.value
        if self.name == "approach":
            return TEMPERATURE_TOLERANCE * min(self.value, 1.0)
        if self.name == "outlet_quality":
            return min(RELATIVE_TOLERANCE * max(self.value, 0.01), 2.0 * (1.0 - self.aim))
        return min(TEMPERATURE_TOLERANCE, 2.0 * self.aim)

    def worded(self, value: float, digits: int = 4) -> str:
        amount = shown(value, KINDS[self.name].dimension, digits)
        if self.name in ("subcooling", "superheat"):
            return f"{amount} of {self.name}"
        if self.name == "approach":
            return f"a minimum approach of {amount}"
        return f"{'an' if self.name[0] == 'o' else 'a'} {self.name.replace('_', ' ')} of {amount}"

    def check(self, setup: Setup) -> None:
        if self.name in SATURATION_STATES and setup.refrigerant.supercritical:
            raise InputError(
                f"{self.name}: there is no saturation above the critical pressure. Give a refrigerant outlet "
                "temperature or a duty."
            )
        if (self.name == "duty" or self.duty) and setup.case.get("wall.heat_flux") == 0.0:
            raise InputError("duty: with a wall.heat_flux of 0, the tube has none.")
        if self.name == "water_outlet_temperature" and setup.water is None:
            raise InputError(f"{self.name}: this case has a [wall], and no water.")
        if self.name == "approach" and setup.case.get("wall.heat_flux") is not None:
            raise InputError(
                "approach: with wall.heat_flux, there is no temperature outside to come close to."
            )

    def check_beyond_inlet(self, setup: Setup) -> None:
        """Pressure drop cools a boiling refrigerant too, but a temperature met so says nothing of the job."""
        entering = setup.refrigerant.temperature
        if self.name == "refrigerant_outlet_temperature" and (self.value < entering) == setup.heated:
            way, side = ("heated", "above") if setup.heated else ("cooled", "below")
            raise NoSolutionError(
                f"The refrigerant enters at {shown(entering, 'temperature')} and is {way}, so it cannot be sized "
                f"for {self.worded(self.value)}. Give one {side} the inlet's."
            )

    def check_off_saturation(self, setup: Setup, pressure: float) -> None:
        """Without glide, the saturation temperature is that of every quality."""
        tables = setup.refrigerant.tables
        if self.name != "refrigerant_outlet_temperature" or setup.refrigerant.supercritical:
            return
        bubble, dew, _, _ = tables.saturation(min(max(pressure, tables.min_pressure), tables.max_pressure))
        if dew - bubble < LEAST_GLIDE and bubble - self.tolerance < self.value < dew + self.tolerance:
            raise InputError(
                f"{self.name}: {shown(self.value, 'temperature')} is the saturation temperature of "
                f"{tables.fluid.name} at {shown(pressure, 'pressure')}, so it does not say how much is liquid. Give "
                f"an outlet quality, or {'a superheat' if setup.heated else 'a subcooling'}."
            )

    def enthalpy(self, setup: Setup, outlet_pressure: float) -> float:
        """Raises `InputError` if that state lies outside the tables."""
        inlet = setup.refrigerant
        if self.name == "duty":
            return inlet.enthalpy + (self.value if setup.heated else -self.value) / inlet.mass_flow
        if self.name == "water_outlet_temperature":
            assert setup.water is not None
            given_up = (
                setup.water.enthalpy - setup.water.tables.enthalpy(self.value)
            ) * setup.water.mass_flow
            return inlet.enthalpy + given_up / inlet.mass_flow
        if self.name == "outlet_quality":
            return inlet.tables.enthalpy_at_quality(outlet_pressure, self.aim)
        if self.name == "refrigerant_outlet_temperature":
            return inlet.tables.enthalpy_at_temperature(outlet_pressure, self.value)
        assert self.fixes_outlet
        bubble, dew, _, _ = inlet.tables.saturation(outlet_pressure)
        temperature = dew + self.aim if self.name == "superheat" else bubble - self.aim
        return inlet.tables.enthalpy_at_temperature(outlet_pressure, temperature)

    def flow(self, setup: Setup, outlet_enthalpy: float) -> float:
        """The refrigerant flow that goes with this outlet; not positive if the inlet is already past it."""
        if self.duty is None:
            return setup.refrigerant.mass_flow
        change = (outlet_enthalpy - setup.refrigerant.enthalpy) * (1.0 if setup.heated else -1.0)
        return self.duty / change if change > 0.0 else 0.0

    def achieved(self, setup: Setup, summary: Summary) -> float:
        """Continued past the ends of its meaning, so that a search can tell near from far."""
        if self.name == "duty":
            as_expected = (
                summary.refrigerant_outlet_enthalpy > summary.refrigerant_inlet_enthalpy
            ) == setup.heated
            return summary.duty if as_expected else -summary.duty
        given = getattr(summary, _SUMMARY_KEYS.get(self.name, self.name))
        return self._continued(setup, summary) if given is None else given

    def excess(self, setup: Setup, summary: Summary) -> float:
        """By how many tolerances the exchanger does more than is asked of it."""
        rises_if_heated = self.name in ("superheat", "outlet_quality", "refrigerant_outlet_temperature")
        rises = self.name in ("duty", "charge") or (self.fixes_outlet and rises_if_heated == setup.heated)
        excess = (self.achieved(setup, summary) - self.aim) / (self.tolerance if rises else -self.tolerance)
        if self.duty is None:
            return excess
        # Where inlet and outlet lie close, the duty is the tighter of the two.
        return max(excess, Target("duty", self.duty).excess(setup, summary), key=abs)

    def _continued(self, setup: Setup, summary: Summary) -> float:
        tables = setup.refrigerant.tables
        pressure = min(max(summary.refrigerant_outlet_pressure, tables.min_pressure), tables.max_pressure)
        _, _, bubble, dew = tables.saturation(pressure)
        enthalpy = summary.refrigerant_outlet_enthalpy - setup.refrigerant.enthalpy_shift
        if self.name == "outlet_quality":
            return (enthalpy - bubble) / (dew - bubble)
        return (enthalpy - dew if self.name == "superheat" else bubble - enthalpy) / _HEAT_CAPACITY


def optional_target(**values: Value | None) -> Target | None:
    given = [name for name, value in values.items() if value is not None]
    if len(given) > 1:
        both = given[0] == "duty" and given[1] in OUTLET_STATES
        advice = " To meet both, by length and flow, use `compare` with one fluid." if both else ""
        raise InputError(f"Give one target, not {' and '.join(given).replace('_', ' ')}.{advice}")
    return Target(given[0], read(given[0], values[given[0]], KINDS[given[0]])) if given else None


def one_target(**values: Value | None) -> Target:
    if (target := optional_target(**values)) is None:
        raise InputError(f"Give a target, one of: {', '.join(KINDS).replace('_', ' ')}.")
    return target
