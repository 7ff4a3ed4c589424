"""The solver searches for jumps only where a closure in use may have one, so each must declare itself truly."""

import numpy as np
import pytest

from hxsim.closures import SinglePhaseFlow, default, registered
from hxsim.closures.registry import KINDS
from hxsim.geometry import diameter, make_annulus
from hxsim.solver.jumps import SMALLEST_JUMP
from tests.closures.states import NIST, SAGA, phase, saturated, single_phase, smooth, two_phase

STATES = [("R134a", 278.15), ("R290", 318.15), ("CO2", 283.15)]
# Each formula is continuous, yet a march meets a jump.
JUMP_IN_A_MARCH = {
    "wu-2013": "the wall's balance passes from one root to another",
    "pitla-2002": "the wall's balance passes from one root to another",
    "kedzierski-lin-2023-mixture": "its factor sets in all but at once where the glide leaves zero",
    "bashar-2020": "in a wide tube, its power of Xtt is so high that it all but jumps at Xtt = 1",
}


def paths(closure, random):
    """Functions of 0 to 1, along each of which the whole state changes."""
    for index in range(12):
        tube = smooth(0.008, coil_diameter=0.25) if "smooth" in closure.tubes else (NIST, SAGA)[index % 2]
        shape, bore = tube, diameter(tube, closure.diameter)
        if closure.kind.startswith("water"):
            shape = make_annulus(0.01, 0.01 + bore, 5, 0.25)
        flows = single_phase_path if KINDS[closure.kind][0] is SinglePhaseFlow else two_phase_path
        flow_at = flows(random, bore)
        yield lambda share, flow_at=flow_at, shape=shape: closure.function(flow_at(share), shape)


def two_phase_path(random, bore):
    flow = two_phase(
        saturated(*STATES[random.integers(3)]), 0, 0, diameter=bore, parameter=1.6, glide=5,
        film_coefficient=5000, nucleate_coefficient=2000,
    )  # fmt: skip
    mass_flux, heat_flux = np.exp(random.uniform(np.log([20, 500]), np.log([800, 8e4]), (2, 2))).T

    def at(share):
        flow.quality = 0.02 + 0.96 * share
        flow.mass_flux = mass_flux[0] * (mass_flux[1] / mass_flux[0]) ** share
        flow.heat_flux = heat_flux[0] * (heat_flux[1] / heat_flux[0]) ** share
        return flow

    return at


def single_phase_path(random, bore):
    bulk = phase(900, 2e-4, 0.1, random.uniform(400, 5000))
    flow = single_phase(bulk, 0, diameter=bore, film=phase(950, 3e-4, 0.11), wall=phase(990, 4e-4, 0.12))
    lowest = 10 ** random.uniform(2.7, 4.2)

    def at(share):
        flow.mass_flux = lowest * 5**share * bulk.viscosity / bore
        flow.mean_heat_capacity = bulk.heat_capacity * (0.5 + share)
        return flow

    return at


def largest_jump(function):
    """Halve each interval that stands out from its neighbours: a jump survives that, a slope does not."""
    shares = np.linspace(0, 1, 41)
    values = np.log([function(share) for share in shares])
    rises = np.diff(values)
    trend = np.convolve(np.pad(rises, 1, "edge"), [0.5, 0, 0.5], "valid")
    largest = 0.0
    for index in np.argsort(np.abs(rises - trend))[-4:]:
        (low, high), (first, last) = shares[index : index + 2], values[index : index + 2]
        for halving in range(1, 21):
            if abs(last - first - 2 * (slope := trend[index] / 2**halving)) < SMALLEST_JUMP / 4:
                break
            value = np.log(function(middle := (low + high) / 2))
            if abs(value - first - slope) > abs(last - value - slope):
                high, last = middle, value
            else:
                low, first = middle, value
        else:
            largest = max(largest, abs(last - first))
    return largest


@pytest.mark.parametrize(
    "closure", [known for known in registered() if known.built_in], ids=lambda c: f"{c.kind}:{c.name}"
)
def test_a_closure_is_declared_continuous_if_and_only_if_it_is(closure):
    if closure.kind == "flow_pattern":  # it only labels the profile
        assert closure.is_continuous
        return
    jump = max(map(largest_jump, paths(closure, np.random.default_rng(0))))
    assert closure.is_continuous == (jump < SMALLEST_JUMP and closure.name not in JUMP_IN_A_MARCH), jump


@pytest.mark.parametrize("kind", KINDS)
def test_every_default_is_continuous(kind):
    for tube_kind, in_tubes in (("smooth", True), ("microfin", True), ("smooth", False)):
        for is_coiled in (False, True):
            assert default(kind, tube_kind, in_tubes=in_tubes, is_coiled=is_coiled).is_continuous
