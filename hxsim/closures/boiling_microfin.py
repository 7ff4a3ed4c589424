"""Flow boiling in microfin tubes."""

from math import exp, expm1, log, radians, sqrt

from hxsim.closures.boiling_smooth import liu_winterton
from hxsim.closures.flows import TwoPhaseFlow
from hxsim.closures.groups import boiling_number, fin_bond, liquid_reynolds, prandtl, reynolds
from hxsim.closures.heat_laws import (
    cooper,
    cubic_sum,
    departure_diameter,
    dittus_boelter,
    film_reynolds,
    kattan_film,
    rib_enhancement,
    stephan_abdelsalam,
)
from hxsim.closures.references import HAMILTON, KEDZIERSKI_LIN, OWN, THOME_KATTAN_FAVRAT
from hxsim.closures.registry import CONFIRMED, HORIZONTAL, MICROFIN, ONE_SOURCE, closure
from hxsim.closures.void_fraction import drift_flux_void
from hxsim.geometry import Basis, Tube

CRITICAL_BUBBLE_RADIUS = 0.38e-6
HAMILTON_DATA = {"mass_flux": (70, 370)}
KEDZIERSKI_LIN_DATA = {
    "root_diameter": (2.11e-3, 11.98e-3),
    "hydraulic_diameter": (0.95e-3, 6.67e-3),
    "helix_angle": (radians(6.3), radians(30)),
    "apex_angle": (radians(11), radians(66)),
    "fin_height": (0.10e-3, 0.26e-3),
    "fin_count": (40, 82),
    "mass_flux": (48, 859),
    "temperature": (268, 333),
    "heat_flux": (700, 50500),
    "reduced_pressure": (0.04, 0.69),
    "reynolds": (628, 23512),
    "prandtl": (1.77, 5.75),
    "density_ratio": (5, 147),
    "boiling_number": (1.2e-5, 1.9e-3),
    "fin_bond_number": (0.0035, 0.038),
    **HORIZONTAL,
}


@closure(
    "boiling", "kedzierski-lin-2023", tubes=MICROFIN, area=Basis.ACTUAL, diameter=Basis.ACTUAL,
    valid=KEDZIERSKI_LIN_DATA, not_for="R717", reference=KEDZIERSKI_LIN, sourcing=ONE_SOURCE,
    is_continuous=True,
    reading="The pure-fluid form; a blend's glide closure goes on top of it. Near x = 0.85 it ignores the "
    "mass flux. It puts propane a tenth below R134a, where four other closures put it above.",
)  # fmt: skip
def kedzierski_lin_2023(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Coefficient [W/m2/K]: Nu = 713.5 Re_lo^a1 Pr_l^a2 p_r^a3 Bo^a4 Bd^a5 Co^-0.068 (rho_l/rho_v)^a7.

    The exponents are polynomials in quality, and Bd = g D_h drho e / (sigma n).
    """
    liquid, x = flow.liquid, flow.quality
    log_density_ratio = log(liquid.density / flow.vapour.density)
    log_convection_number = 0.8 * log((1 - x) / x) - 0.5 * log_density_ratio
    nusselt = 713.50 * exp(
        (0.53 - 0.64 * x**2) * log(reynolds(flow, liquid))
        - 0.23 * x**2 * log(prandtl(liquid))
        + (-5.80 * x + 7.46 * x**2) * log(flow.reduced_pressure)
        + (0.44 - 0.77 * x + 0.40 * x**2) * log(boiling_number(flow))
        + (0.56 - 0.11 * x) * log(fin_bond(flow, tube))
        - 0.068 * log_convection_number
        + (-4.70 * x + 6.22 * x**2) * log_density_ratio
    )
    return nusselt * liquid.conductivity / flow.diameter


@closure(
    "boiling", "kedzierski-lin-2023-hxsim", tubes=MICROFIN, area=Basis.ACTUAL, diameter=Basis.ACTUAL,
    valid=KEDZIERSKI_LIN_DATA, not_for="R717", reference=f"{OWN}, on {KEDZIERSKI_LIN}", sourcing=ONE_SOURCE,
    is_continuous=True,
    reading="At high mass flux and quality kedzierski-lin-2023 falls to half of a smooth tube's coefficient, "
    "inside its range. There the fins get no credit, which errs low; elsewhere the two are the same.",
)  # fmt: skip
def kedzierski_lin_2023_hxsim(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Coefficient [W/m2/K]: kedzierski-lin-2023, but no less than liu-winterton-1991 with no fins."""
    smooth = liu_winterton(flow, tube, tube.root_diameter, flow.heat_flux * tube.area_ratio)
    return max(kedzierski_lin_2023(flow, tube), smooth / tube.area_ratio)


@closure(
    "boiling", "kedzierski-lin-2023-mixture", tubes=MICROFIN, area=Basis.ACTUAL, diameter=Basis.ACTUAL,
    has_mixture_factor=True, valid={**KEDZIERSKI_LIN_DATA, "glide": (0, 22.5)},
    reference=KEDZIERSKI_LIN, sourcing=ONE_SOURCE,
    reading="The factor does not fade with the glide: 0.1 K already takes 13 %, which biases a comparison of "
    "R410A with R32. The glide limit is the published 0.084 T_bubble at 268 K.",
)  # fmt: skip
def kedzierski_lin_2023_mixture(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Coefficient [W/m2/K]: the pure-fluid form times 1 - 0.166 (glide/T_bubble)^(0.12 x (1 - x))."""
    x, glide = flow.quality, max(flow.glide, 0.0) / flow.bubble_temperature
    return kedzierski_lin_2023(flow, tube) * (1 - 0.166 * glide ** (0.12 * x * (1 - x)))


@closure(
    "boiling", "hamilton-2008", tubes=MICROFIN, area=Basis.ACTUAL, diameter=Basis.ACTUAL, valid=HAMILTON_DATA,
    reference=HAMILTON, sourcing=CONFIRMED, is_continuous=True,
    reading="The pure-fluid form. C2 starts with 5.57; the 0.57 in Kedzierski and Park gives millions of "
    "W/m2/K. It has no term for the fins, and gives up to twice the measured value in a 3.5 mm tube.",
)  # fmt: skip
def hamilton_2008(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Coefficient [W/m2/K]: Nu = 482.18 Re_lo^0.3 Pr_l^C1 p_r^C2 Bo^C3 (-log10 p_r)^C4 M^C5.

    The exponents are polynomials in quality, and M is in g/mol.
    """
    x, log_pressure = flow.quality, log(flow.reduced_pressure)
    nusselt = 482.18 * exp(
        0.3 * log(reynolds(flow, flow.liquid))
        + 0.51 * x * log(prandtl(flow.liquid))
        + (5.57 * x - 5.21 * x**2) * log_pressure
        + (0.54 - 1.56 * x + 1.42 * x**2) * log(boiling_number(flow))
        + (-0.81 + 12.56 * x - 11.00 * x**2) * log(-log_pressure / log(10.0))
        + (0.25 - 0.035 * x**2) * log(1000 * flow.molar_mass)
    )
    return nusselt * flow.liquid.conductivity / flow.diameter


@closure(
    "boiling", "hamilton-2008-mixture", tubes=MICROFIN, area=Basis.ACTUAL, diameter=Basis.ACTUAL,
    has_mixture_factor=True, valid=HAMILTON_DATA,
    reference=f"{HAMILTON}; mixture factor attributed to Kedzierski (2015)", sourcing=ONE_SOURCE,
    is_continuous=True,
    reading="The factor turns negative at a glide of about 18 K, so it never takes the coefficient below "
    "that of the whole flow as liquid.",
)  # fmt: skip
def hamilton_2008_mixture(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Coefficient [W/m2/K]: the pure-fluid form times 1 - 15.4 glide/T_bubble."""
    pure = hamilton_2008(flow, tube)
    floor = min(pure, dittus_boelter(flow, flow.liquid, 1.0))
    return max(pure * (1 - 15.4 * flow.glide / flow.bubble_temperature), floor)


@closure(
    "boiling", "thome-kattan-favrat-1997", tubes=MICROFIN, has_nucleate_term=True,
    valid={"quality": (0.15, 0.81), "heat_flux": (2000, 47000), "mass_flux": (100, 501)},
    reference=THOME_KATTAN_FAVRAT, sourcing=ONE_SOURCE, is_continuous=True,
    reading="Cooper's term takes the heat flux on the finned surface. E_mf is a parabola that soars beyond "
    "the data, so above G = 500 it keeps its value there.",
)  # fmt: skip
def thome_kattan_favrat_1997(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Coefficient [W/m2/K] = E_mf (h_Cooper^3 + (E_RB h_film)^3)^(1/3).

    E_mf = 1.89 (G/500)^2 - 3.7 G/500 + 3.02, and E_RB is Ravigururajan and Bergles' rib enhancement.
    """
    x = flow.quality
    void = drift_flux_void(flow, x)
    film = kattan_film(flow, x, void, flow.diameter * (1 - void) / 4)
    convective = rib_enhancement(tube, liquid_reynolds(flow), prandtl(flow.liquid)) * film
    nucleate = flow.nucleate_factor * cooper(flow, flow.heat_flux / tube.area_ratio)
    flux = min(flow.mass_flux / 500, 1.0)
    return (1.89 * flux**2 - 3.7 * flux + 3.02) * cubic_sum(nucleate, convective)


@closure(
    "boiling", "wu-2013", tubes=MICROFIN, area=Basis.EQUIVALENT, diameter=Basis.EQUIVALENT,
    has_nucleate_term=True, has_hysteresis=True, valid={"mass_flux": (100, 620)},
    reference="Wu, Wu, Sundén, Li, Exp. Therm. Fluid Sci. 44 (2013) 398", sourcing=ONE_SOURCE,
    reading="Mainil's eqs. 5.6-5.16, on the area that they are compared on there. The fin pitch is the axial "
    "one, as Ravigururajan and Bergles define it; the circumferential one gives about 20 % more at high "
    "quality. Near the onset of boiling it balances a wall at several heat fluxes; the lowest is taken.",
)  # fmt: skip
def wu_2013(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Coefficient [W/m2/K] = ((E_RB h_film)^3 + (S h_pool)^3)^(1/3).

    h_film = 0.014 Re_f^0.68 Pr_l^0.4 k_l/delta; h_pool is 2.8 times Stephan and Abdelsalam's, at the heat
    flux beyond the onset of nucleate boiling.
    """
    liquid, x, prandtl_l = flow.liquid, flow.quality, prandtl(flow.liquid)
    void = drift_flux_void(flow, x)
    thickness = flow.diameter / 2 * (1 - sqrt(void))
    reynolds_f = film_reynolds(flow, x, void, thickness)
    film = 0.014 * exp(0.68 * log(reynolds_f) + 0.4 * log(prandtl_l)) * liquid.conductivity / thickness
    convective = rib_enhancement(tube, reynolds_f, prandtl_l) * film

    kelvin_per_pascal = flow.temperature / (flow.vapour.density * flow.latent_heat)
    onset_flux = 2 * flow.surface_tension / CRITICAL_BUBBLE_RADIUS * kelvin_per_pascal * convective
    pool = 2.8 * stephan_abdelsalam(flow, max(flow.heat_flux - onset_flux, 0.0))
    bubble_nusselt = convective * departure_diameter(flow) / liquid.conductivity
    sensible = liquid.density * liquid.heat_capacity * kelvin_per_pascal
    xi = 1.96e-5 * sensible * sqrt(sqrt(sensible)) * bubble_nusselt
    suppression = -expm1(-xi) / xi
    return cubic_sum(convective, flow.nucleate_factor * suppression * pool)
