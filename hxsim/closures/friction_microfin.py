"""Two-phase friction in microfin tubes."""

from math import cos, exp, log, log10, pi, radians, sqrt

from hxsim.closures.flows import TwoPhaseFlow
from hxsim.closures.friction_laws import (
    blasius,
    carnavos_fin_factor,
    fanning_gradient,
    fin_roughness,
    finned_colebrook,
    mainil_factor,
)
from hxsim.closures.friction_smooth import (
    friedel_gradient,
    muller_steinhagen_heck_gradient,
    separate_gradients,
)
from hxsim.closures.groups import (
    GRAVITY,
    bond,
    homogeneous_density,
    liquid_reynolds,
    log_martinelli,
    martinelli,
    power,
    reynolds,
    vapour_froude,
    vapour_reynolds,
)
from hxsim.closures.references import HIROSE, KEDZIERSKI_GONCALVES, KOYAMA_YONEMOTO, MAINIL, OWN, USUAL_FINS
from hxsim.closures.registry import CONFIRMED, MICROFIN, ONE_SOURCE, RECALLED, closure
from hxsim.geometry import Basis, Tube
from hxsim.native.compiler import compiled

KOYAMA_YONEMOTO_DATA = {
    "mass_flux": (100, 500),
    "equivalent_diameter": (6.25e-3, 8.37e-3),
    "fin_height": (0.16e-3, 0.24e-3),
    "fin_count": (30, 85),
    "helix_angle": (radians(7), radians(30)),
}
MAINIL_DATA = {"mass_flux": (50, 1000), "outer_diameter": (2.5e-3, 9.52e-3), **USUAL_FINS}
WITHOUT_HEAT = (
    "As published it vanishes without heat, so it is never taken below muller-steinhagen-heck-1986 in a "
    "smooth tube of the same section, which is low for a finned tube."
)


@compiled
def vapour_gradient(flow: TwoPhaseFlow, fanning: float) -> float:
    """2 f_v G^2 x^2 / (rho_v d): the vapour flowing alone."""
    return fanning_gradient(flow, fanning, flow.vapour.density) * flow.quality**2


@compiled
def enlargement(tube: Tube) -> float:
    """eta: the finned surface over that of a smooth tube of the same section."""
    return tube.wetted_perimeter / (pi * tube.equivalent_diameter)


@compiled
def confined_chisholm(flow: TwoPhaseFlow) -> float:
    """21 (1 - exp(-0.28 Bd^0.5)): Chisholm's C as it falls in small tubes."""
    return 21 * (1 - exp(-0.28 * sqrt(bond(flow, flow.diameter))))


@compiled
def mainil_multiplier_squared(flow: TwoPhaseFlow) -> float:
    froude, log_xtt = vapour_froude(flow), log_martinelli(flow)
    chisholm = confined_chisholm(flow) * (1 - 0.7 * exp(-0.36 * power(froude, 0.65)))
    exponent = 1 - 0.4 * exp(-0.08 * froude)
    return 1 + chisholm * exp(exponent * log_xtt) + exp(2 * log_xtt)


@closure(
    "friction", "mainil-2022", tubes=MICROFIN, diameter=Basis.EQUIVALENT,
    valid=MAINIL_DATA, reference=f"{MAINIL}, table 3.5", sourcing=ONE_SOURCE, is_continuous=True,
    reading="The printed Re_v^2 is Re_v^0.2, which gives the measured gradients. F divides, as printed, "
    "so friction falls as the helix steepens. The range of the fins is that of Mehendale's survey.",
)  # fmt: skip
def mainil_2022(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m] = (1 + C Xtt^n + Xtt^2) times the vapour's alone, with f_v = 0.046 / (Re_v^0.2 F).

    C = 21 (1 - exp(-0.28 Bd^0.5)) (1 - 0.7 exp(-0.36 Fr^0.65)); n = 1 - 0.4 exp(-0.08 Fr).
    """
    return mainil_multiplier_squared(flow) * vapour_gradient(flow, mainil_factor(vapour_reynolds(flow), tube))


@closure(
    "friction", "mainil-2022-hxsim", tubes=MICROFIN, diameter=Basis.EQUIVALENT, valid=MAINIL_DATA,
    reference=f"{OWN}, on {MAINIL}, table 3.5", sourcing=ONE_SOURCE, is_continuous=True,
    reading="The helix term of F multiplies, as in one source of Carnavos' factor: that adds 2 % to "
    "mainil-2022 at 10 degrees, where it was fitted, and 8 % at 18. The range is that of mainil-2022.",
)  # fmt: skip
def mainil_2022_hxsim(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m]: that of mainil-2022 times sec^1.5(helix), so that it rises with the helix.

    It is never below muller-steinhagen-heck-1986 in a smooth tube of the same section, nor below the sum of
    the two phases flowing alone by cavallini-roughness-hxsim. The wall's own roughness plays no part.
    """
    secant = 1 / cos(tube.helix_angle)
    liquid, vapour = separate_gradients(
        flow,
        finned_colebrook(liquid_reynolds(flow), tube, 0.0),
        finned_colebrook(vapour_reynolds(flow), tube, 0.0),
    )
    smooth = muller_steinhagen_heck_gradient(flow, flow.diameter, 0.0)
    return max(mainil_2022(flow, tube) * secant * sqrt(secant), smooth, liquid + vapour)


@closure(
    "friction", "bashar-2020", diameter=Basis.EQUIVALENT,
    valid={"mass_flux": (50, 200), "outer_diameter": (0, 2.5e-3)},
    reference="Bashar, Nakamura, Kariya, Miyara, Int. J. Refrig. 119 (2020) 80", sourcing=ONE_SOURCE,
    reading="Bd multiplies the bracket in n, as printed, so n grows with d^2 and only tubes of about 2.5 mm "
    "make sense. Where Xtt > 1, n is held at 2 or less, or friction would grow without bound as x falls. In "
    "a wider tube it all but jumps at Xtt = 1. The source gives no f_v: Mainil's is used.",
)  # fmt: skip
def bashar_2020(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m] = (1 + C Xtt^n + Xtt^2) times the vapour's alone.

    C = 21 (1 - exp(-0.28 Bd^0.5)) (1 - 0.45 exp(-0.02 Fr^1.2)); n = (1 - 0.87 exp(-0.001 Fr)) Bd.
    """
    froude, xtt = vapour_froude(flow), martinelli(flow)
    chisholm = confined_chisholm(flow) * (1 - 0.45 * exp(-0.02 * froude**1.2))
    exponent = (1 - 0.87 * exp(-0.001 * froude)) * bond(flow, flow.diameter)
    if xtt > 1:
        exponent = min(exponent, 2.0)
    multiplier_squared = 1 + chisholm * xtt**exponent + xtt**2
    return multiplier_squared * vapour_gradient(flow, mainil_factor(vapour_reynolds(flow), tube))


@compiled
def goto_factor(reynolds_number: float) -> float:
    """The Fanning factor of Goto's helical tube. Its branches cross near Re 2000, 2600, 6500 and 12,700."""
    log_reynolds = log(reynolds_number)
    transitional = log(1.47e-4) + 0.53 * log_reynolds
    smooth = log(0.046) - 0.2 * log_reynolds
    rough = min(log(1.23e-3) + 0.21 * log_reynolds, log(9.2e-3))
    return max(16 / reynolds_number, exp(min(transitional, max(smooth, rough))))


@compiled
def goto_multiplier(flow: TwoPhaseFlow) -> float:
    return 1 + 1.64 * exp(0.79 * log_martinelli(flow))


@closure(
    "friction", "goto-2001", tubes=MICROFIN, diameter=Basis.EQUIVALENT, valid={"mass_flux": (200, 340)},
    reference="Goto, Inoue, Ishiwatari, Int. J. Refrig. 24 (2001) 628", sourcing=RECALLED, is_continuous=True,
    reading="The multiplier has one source. The helical tube's f_v comes from a faulty one, mended from "
    "recall so that its branches meet within 3 %; that includes the usual branch, 0.0092 above Re 12,700. "
    "16/Re below Re 2000. Each branch is followed until it crosses the next, so that f_v has no step. Fitted "
    "to one 7.3 mm tube.",
)  # fmt: skip
def goto_2001(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m] = (1 + 1.64 Xtt^0.79)^2 times the vapour's alone."""
    return goto_multiplier(flow) ** 2 * vapour_gradient(flow, goto_factor(vapour_reynolds(flow)))


@compiled
def hirose_factor(flow: TwoPhaseFlow, tube: Tube) -> float:
    return 0.26 * vapour_reynolds(flow) ** -0.38 * enlargement(tube) ** 0.95 * cos(tube.helix_angle) ** -2.8


@compiled
def hirose_multiplier(flow: TwoPhaseFlow) -> float:
    return 1 + 1.55 * exp(0.4 * log_martinelli(flow))


@closure(
    "friction", "hirose-2018", tubes=MICROFIN, diameter=Basis.EQUIVALENT, valid={"mass_flux": (100, 400)},
    reference=HIROSE, sourcing=ONE_SOURCE, is_continuous=True,
    reading="f_v as in Mainil's table 3.3; eq. 4.31 there lost the exponent. Fitted to 4 mm tubes.",
)  # fmt: skip
def hirose_2018(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m] = (1 + 1.55 Xtt^0.4)^2 times the vapour's alone.

    f_v = 0.26 Re_v^-0.38 eta^0.95 cos(helix)^-2.8.
    """
    return hirose_multiplier(flow) ** 2 * vapour_gradient(flow, hirose_factor(flow, tube))


@compiled
def koyama_factor(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Carnavos' Fanning factor, carried from the hydraulic to the equivalent diameter."""
    return 0.046 * vapour_reynolds(flow) ** -0.2 * carnavos_fin_factor(tube) * enlargement(tube)


@compiled
def koyama_multiplier(flow: TwoPhaseFlow) -> float:
    return 1 + 1.2 * vapour_froude(flow) ** 0.05 * sqrt(martinelli(flow))


@closure(
    "friction", "koyama-yonemoto-2006", tubes=MICROFIN, diameter=Basis.EQUIVALENT, valid=KOYAMA_YONEMOTO_DATA,
    reference=KOYAMA_YONEMOTO, sourcing=RECALLED, is_continuous=True,
    reading="One source has Fr^0.05, taken here, and another Fr^0.5, which nearly doubles the gradient. The "
    "factor d_eq/D_h in f_v is recalled; without it the gradient is about 40 % lower. Neither point is "
    "settled.",
)  # fmt: skip
def koyama_yonemoto_2006(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m] = (1 + 1.2 Fr^0.05 Xtt^0.5)^2 times the vapour's alone, with Carnavos' f_v."""
    return koyama_multiplier(flow) ** 2 * vapour_gradient(flow, koyama_factor(flow, tube))


@compiled
def pierre_number(flow: TwoPhaseFlow) -> float:
    """K = h_lv |dx/dz| / g, which is the heat per length over the weight of the mass flow."""
    return 4 * flow.heat_flux / (flow.mass_flux * flow.diameter * GRAVITY)


@compiled
def pierre_gradient(flow: TwoPhaseFlow, tube: Tube, fanning: float) -> float:
    """The homogeneous gradient, but no less than a smooth tube's in adiabatic flow."""
    smooth = muller_steinhagen_heck_gradient(flow, tube.equivalent_diameter, tube.roughness)
    return max(fanning_gradient(flow, fanning, homogeneous_density(flow)), smooth)


@closure(
    "friction", "choi-kedzierski-domanski-2001", tubes=MICROFIN, area=Basis.ACTUAL, diameter=Basis.ACTUAL,
    needs_heat=True, reference="Choi, Kedzierski, Domanski (1999, 2001), NIST", sourcing=CONFIRMED,
    is_continuous=True,
    reading=WITHOUT_HEAT,
)  # fmt: skip
def choi_kedzierski_domanski_2001(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m] = 2 f G^2 / (rho_h D_h).

    f = 0.00506 Re_lo^-0.0951 K^0.1554, with K = h_lv |dx/dz| / g.
    """
    fanning = 0.00506 * reynolds(flow, flow.liquid) ** -0.0951 * pierre_number(flow) ** 0.1554
    return pierre_gradient(flow, tube, fanning)


@closure(
    "friction", "kedzierski-goncalves-1999", tubes=MICROFIN, area=Basis.ACTUAL, diameter=Basis.ACTUAL,
    needs_heat=True, valid={"mass_flux": (57, 552)}, reference=KEDZIERSKI_GONCALVES, sourcing=RECALLED,
    is_continuous=True,
    reading=f"The general form, which is 0.00228 Re^-0.062 K^0.211 in their own tube. {WITHOUT_HEAT}",
)  # fmt: skip
def kedzierski_goncalves_1999(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m] = 2 f G^2 / (rho_h D_h), with K = h_lv |dx/dz| / g and r = fin height / root diameter.

    f = (0.002275 + 0.00933 exp(-r/0.003)) Re_lo^(-1/(4.16 + 532 r)) K^0.211.
    """
    height = tube.fin_height / tube.root_diameter
    fanning = (
        (0.002275 + 0.00933 * exp(-height / 0.003))
        * reynolds(flow, flow.liquid) ** (-1 / (4.16 + 532 * height))
        * pierre_number(flow) ** 0.211
    )
    return pierre_gradient(flow, tube, fanning)


@closure(
    "friction", "cavallini-2000", tubes=MICROFIN, area=Basis.TIP, section=Basis.TIP, diameter=Basis.TIP,
    reference="Cavallini et al. (1997, 2000)", sourcing=RECALLED, is_continuous=True,
    reading="Each friction factor is the larger of the smooth and the fully rough one; the 2000 version may "
    "use Colebrook's equation instead.",
)  # fmt: skip
def cavallini_2000(flow: TwoPhaseFlow, tube: Tube) -> float:
    """Gradient [Pa/m]: Friedel's, with the fins as a relative roughness 0.18 (e/d) / (0.1 + cos(helix))."""
    roughness = fin_roughness(tube) / flow.diameter
    rough = 0.25 / (1.74 - 2 * log10(2 * roughness)) ** 2
    all_liquid = max(blasius(reynolds(flow, flow.liquid)), rough)
    all_vapour = max(blasius(reynolds(flow, flow.vapour)), rough)
    return friedel_gradient(flow, all_liquid, all_vapour)
