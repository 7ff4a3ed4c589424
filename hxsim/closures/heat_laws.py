"""Single-phase and pool-boiling coefficients from which the closures are built."""

from math import exp, log, pi, sqrt, tan

from hxsim.closures.flows import Flow, TwoPhaseFlow
from hxsim.closures.groups import GRAVITY, density_difference, power, prandtl, ramp
from hxsim.geometry import Tube
from hxsim.geometry.passages import LAMINAR_LIMIT
from hxsim.native.compiler import compiled
from hxsim.native.records import Phase

LAMINAR_NUSSELT = 3.66  # fully developed, at a uniform wall temperature
TURBULENT_LIMIT = 4000.0  # where Gnielinski's transition in a tube ends


@compiled
def dittus_boelter(flow: Flow, phase: Phase, share: float) -> float:
    """h = 0.023 Re^0.8 Pr^0.4 k/d, for this share of the mass flux flowing alone as the phase."""
    reynolds_number = share * flow.mass_flux * flow.diameter / phase.viscosity
    nusselt = 0.023 * exp(0.8 * log(reynolds_number) + 0.4 * log(prandtl(phase)))
    return nusselt * phase.conductivity / flow.diameter


@compiled
def konakov_factor(reynolds_number: float) -> float:
    """The Darcy factor (1.8 log10 Re - 1.5)^-2 of Gnielinski's equations."""
    return 1 / (1.8 / log(10.0) * log(reynolds_number) - 1.5) ** 2


@compiled
def petukhov_nusselt(darcy: float, reynolds_number: float, prandtl_number: float, offset: float) -> float:
    """Nu = (f/8) Re Pr / (offset + 12.7 sqrt(f/8) (Pr^(2/3) - 1)), the form of many turbulent laws."""
    resistance = offset + 12.7 * sqrt(darcy / 8) * (power(prandtl_number, 2 / 3) - 1)
    return darcy / 8 * reynolds_number * prandtl_number / resistance


@compiled
def through_transition(reynolds_number: float, turbulent_nusselt: float) -> float:
    """3.66 up to Re 2300, then linear to the turbulent value, which is taken at Re 4000 or above."""
    share = ramp(reynolds_number, LAMINAR_LIMIT, TURBULENT_LIMIT)
    return LAMINAR_NUSSELT + share * (turbulent_nusselt - LAMINAR_NUSSELT)


@compiled
def gnielinski_nusselt(reynolds_number: float, prandtl_number: float) -> float:
    """Fully developed flow in a smooth tube, laminar to turbulent."""
    turbulent = max(reynolds_number, TURBULENT_LIMIT)
    nusselt = petukhov_nusselt(konakov_factor(turbulent), turbulent - 1000, prandtl_number, 1.0)
    return through_transition(reynolds_number, nusselt)


@compiled
def ribs_per_diameter(tube: Tube) -> float:
    """The root diameter over the axial fin pitch; zero for straight fins."""
    return tube.fin_count * tan(tube.helix_angle) / pi


@compiled
def rib_enhancement(tube: Tube, reynolds_number: float, prandtl_number: float) -> float:
    """Ravigururajan and Bergles' ratio of a ribbed tube's Nusselt number to a smooth one's."""
    height, count = tube.fin_height / tube.root_diameter, ribs_per_diameter(tube)
    if height * count == 0.0:
        return 1.0
    ribs = 2.64 * exp(
        0.036 * log(reynolds_number)
        + 0.212 * log(height)
        + 0.21 * log(count)
        + 0.29 * log(tube.helix_angle / (pi / 2))
        - 0.024 * log(prandtl_number)
    )
    return power(1 + ribs**7, 1 / 7)


@compiled
def cooper(flow: TwoPhaseFlow, heat_flux: float) -> float:
    """Pool boiling: h = 55 p_r^0.12 (-log10 p_r)^-0.55 M^-0.5 q^0.67, with M in g/mol."""
    log_pressure = log(flow.reduced_pressure)
    powers = 0.12 * log_pressure - 0.55 * log(-log_pressure / log(10.0)) + 0.67 * log(heat_flux)
    return 55 * exp(powers) / sqrt(1000 * flow.molar_mass)


@compiled
def departure_diameter(flow: TwoPhaseFlow) -> float:
    """Of a bubble: d_b = 0.51 sqrt(2 sigma / (g drho))."""
    return 0.51 * sqrt(2 * flow.surface_tension / (GRAVITY * density_difference(flow)))


@compiled
def stephan_abdelsalam(flow: TwoPhaseFlow, heat_flux: float) -> float:
    """Pool boiling: h = 207 (k_l/d_b) (q d_b/(k_l T))^0.745 (rho_v/rho_l)^0.581 Pr_l^0.533."""
    conductance = flow.liquid.conductivity / departure_diameter(flow)
    fluid = exp(0.581 * log(flow.vapour.density / flow.liquid.density) + 0.533 * log(prandtl(flow.liquid)))
    return 207 * conductance * (heat_flux / (conductance * flow.temperature)) ** 0.745 * fluid


@compiled
def film_reynolds(flow: TwoPhaseFlow, quality: float, void: float, thickness: float) -> float:
    """Re_f = 4 G (1 - x) delta / ((1 - void) mu_l)."""
    return 4 * flow.mass_flux * (1 - quality) * thickness / ((1 - void) * flow.liquid.viscosity)


@compiled
def kattan_film(flow: TwoPhaseFlow, quality: float, void: float, thickness: float) -> float:
    """Convection through an annular film: h = 0.0133 Re_f^0.69 Pr_l^0.4 k_l / delta."""
    reynolds_number = film_reynolds(flow, quality, void, thickness)
    nusselt = 0.0133 * exp(0.69 * log(reynolds_number) + 0.4 * log(prandtl(flow.liquid)))
    return nusselt * flow.liquid.conductivity / thickness


@compiled
def cubic_sum(first: float, second: float) -> float:
    """(a^3 + b^3)^(1/3): whichever mechanism is the stronger prevails."""
    return power(first**3 + second**3, 1 / 3)
