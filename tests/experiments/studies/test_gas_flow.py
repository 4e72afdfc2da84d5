import numpy as np
import pint
import pytest
from pytest import approx

from correlations.experiments.studies import gas_flow

GAMMA, R, G = 1.4, 287.04, 150.0


def fanno_resistance(mach):
    """4fL/D_h from this Mach number to choking."""
    square = mach**2
    logarithm = np.log((GAMMA + 1) * square / (2 + (GAMMA - 1) * square))
    return (1 - square) / (GAMMA * square) + (GAMMA + 1) / (2 * GAMMA) * logarithm


def rayleigh_total_temperature(mach):
    return mach**2 * (2 + (GAMMA - 1) * mach**2) / (1 + GAMMA * mach**2) ** 2


def ends(flow, T_in, T_out):
    return gas_flow.state(G, T_in, flow.pressure[0]), gas_flow.state(G, T_out, flow.pressure[-1])


def recovered_resistance(T_out, exit_mach):
    flow = gas_flow.integrate(G, 300, T_out, exit_mach=exit_mach, resistance=1.0)
    inlet, outlet = ends(flow, 300, T_out)
    return (
        2 * gas_flow.friction_drop(G, inlet, outlet) * gas_flow.mean_density(inlet, outlet) / G**2
    )


@pytest.mark.parametrize(("first", "last"), [(0.1, 0.11), (0.3, 0.6), (0.4, 0.99)])
def test_integration_gives_fanno_flow(first, last):
    resistance = fanno_resistance(first) - fanno_resistance(last)
    flow = gas_flow.integrate(G, 300, 300, exit_mach=last, resistance=resistance)
    assert flow.mach[0] == approx(first, rel=1e-9)


@pytest.mark.parametrize(("first", "last"), [(0.1, 0.15), (0.3, 0.6), (0.4, 0.99)])
def test_rayleigh_flow_leaves_no_drop_for_friction(first, last):
    T_out = 300 * rayleigh_total_temperature(last) / rayleigh_total_temperature(first)
    flow = gas_flow.integrate(G, 300, T_out, exit_mach=last, resistance=0)
    assert flow.mach[0] == approx(first, rel=1e-9)
    drop = gas_flow.friction_drop(G, *ends(flow, 300, T_out))
    assert drop == approx(0, abs=1e-9 * flow.pressure[0])


def test_state_and_momentum_balance_agree_with_the_integration():
    from scipy.integrate import simpson

    flow = gas_flow.integrate(G, 300, 600, exit_mach=0.5, resistance=1.0)
    state = gas_flow.state(G, np.linspace(300, 600, 61), flow.pressure)
    assert state.static_temperature == approx(flow.static_temperature, rel=1e-12)
    assert state.mach == approx(flow.mach, rel=1e-12)
    shear = G**2 / 2 * simpson(1 / flow.density, dx=1 / 60)
    assert gas_flow.friction_drop(G, *ends(flow, 300, 600)) == approx(shear, rel=1e-6)


@pytest.mark.parametrize("T_out", [300, 600, 900])
def test_mean_density_is_exact_in_slow_flow(T_out):
    # What it neglects is of the order of the Mach number squared.
    assert recovered_resistance(T_out, 0.01) == approx(1, rel=0.01**2)


def test_mean_of_the_two_densities_overstates_f_by_an_eighth_when_temperature_doubles():
    inlet, outlet = gas_flow.state(1e-3, 300, 1e5), gas_flow.state(1e-3, 600, 1e5)
    printed = (inlet.density + outlet.density) / 2
    assert printed / gas_flow.mean_density(inlet, outlet) == approx(9 / 8)


def test_static_temperature_in_the_papers_units_needs_gamma_g_for_its_undefined_symbol():
    p, flux, T = 2500.0, 150e3, 900.0
    a = 1.4 * 4.17e8 / (0.4 * 53.35) * (p / flux) ** 2
    Q = pint.Quantity
    state = gas_flow.state(Q(flux, "lb/hr/ft^2"), Q(T, "degR"), Q(p, "lbf/ft^2"))
    assert 1.8 * state.static_temperature == approx(-a + np.sqrt(a**2 + 2 * T * a), rel=1e-4)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: gas_flow.state(0, 300, 1e5), "mass_flux"),
        (lambda: gas_flow.state(1, 20, 1e5), "T must be in kelvin"),
        (lambda: gas_flow.state(1, 300, pint.Quantity(1, "lb/ft^2")), "p must be convertible"),
        (lambda: gas_flow.PerfectGas(287, 1), "gamma"),
        (lambda: gas_flow.integrate(1, 300, 300, exit_mach=1, resistance=1), "exit_mach"),
        (lambda: gas_flow.integrate(1, 400, 300, exit_mach=0.5, resistance=1), "T_out"),
    ],
)
def test_bad_input_is_named(call, name):
    with pytest.raises(ValueError, match=name):
        call()
