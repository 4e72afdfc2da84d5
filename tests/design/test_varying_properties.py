"""Ratings in segments, against the differential equations integrated by SciPy on CoolProp."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.integrate import quad, solve_bvp, solve_ivp
from scipy.interpolate import CubicSpline

from cooler import CORE, FIN
from correlations import shapes, surfaces
from correlations.design import Stream, rate_core, rate_duct, size_core
from correlations.ducts import anchored, any_regime
from correlations.properties import Fluid, fluid

WATER, OIL, GLYCOL, AIR = map(fluid, ("water", "transmission_oil", "glycol_50", "air"))
CO2 = fluid("CO2", 1e7)
TUBE = shapes.Circle(0.01)
SEGMENTS = 2e-3  # what the ratings declare that their segments add


def enthalpy(named, T):
    return PropsSI("H", "T", T, "P", named.pressure, named.name)


def gained(stream, T_out):
    return stream.mass_flow * (enthalpy(stream.fluid, T_out) - enthalpy(stream.fluid, stream.T_in))


def tabulated(named, low, high):
    """``named.at``, but quick."""
    T = np.linspace(low, high, 400)
    spline = CubicSpline(T, np.log(list(vars(named.at(T)).values())), axis=1)
    return lambda T: Fluid(*np.exp(spline(np.clip(T, low, high))))


def wall_effect(is_gas, Re, T, T_wall, at):
    """The factors on Nu and f, from Kays and Crawford's and Webb's exponents."""
    heating, turbulent = T_wall > T, np.clip((Re - 2300) / 1700, 0, 1)
    if is_gas:
        ratio, n, m = T_wall / T, -0.5 * turbulent * heating, 1 - 1.1 * turbulent
    else:
        ratio = at(T_wall).viscosity / at(T).viscosity
        n = -0.14 + turbulent * np.where(heating, 0.03, -0.11)
        m = (1 - turbulent) * np.where(heating, 0.58, 0.54) + 0.25 * turbulent
    return ratio**n, ratio**m


def integrated_duct(named, length, flow, T_in, T_wall):
    at, G = tabulated(named, *sorted((T_in, T_wall))), flow / TUBE.area

    def slopes(root, state):  # in √z, which takes away the inlet's infinite h and f
        T, here = state[0], at(state[0])
        Re, z = G * 0.01 / here.viscosity, root**2 * np.array([0.9999, 1.0001])
        Nu = any_regime.nusselt(TUBE, Re, here.prandtl, z / 0.01, laminar=anchored.nusselt)
        f = any_regime.friction(TUBE, Re, z / 0.01, laminar=anchored.fRe)
        Nu, f = (np.diff(z * each)[0] / np.diff(z)[0] for each in (Nu, f))
        on_Nu, on_f = wall_effect(named is AIR, Re, T, T_wall, at)
        warming = Nu * on_Nu * here.conductivity * np.pi * (T_wall - T) / flow / here.heat_capacity
        return 2 * root * np.array([warming, 2 * f * on_f * G**2 / (here.density * 0.01)])

    T_out, friction = solve_ivp(slopes, (1e-7, length**0.5), [T_in, 0], rtol=1e-7).y[:, -1]
    return T_out, friction + G**2 * (1 / at(T_out).density - 1 / at(T_in).density)


@pytest.mark.filterwarnings("ignore::correlations.RangeWarning")
@pytest.mark.parametrize(
    ("named", "length", "flow", "T_in", "T_wall"),
    [
        (WATER, 2, 0.004, 285, 360),
        (WATER, 60, 0.002, 365, 280),
        (WATER, 3, 0.016, 285, 360),
        (WATER, 3, 0.2, 360, 285),
        (OIL, 10, 0.01, 420, 300),
        (GLYCOL, 10, 0.0376, 295, 365),
        (AIR, 0.5, 2e-4, 300, 700),
        (AIR, 0.5, 2e-3, 300, 700),
    ],
)
def test_a_duct_follows_its_differential_equations(named, length, flow, T_in, T_wall):
    rating = rate_duct(TUBE, length, flow, named, T_in, T_wall)
    T_out, drop = integrated_duct(named, length, flow, T_in, T_wall)
    assert rating.T_out - T_in == approx(T_out - T_in, rel=SEGMENTS)
    assert rating.pressure_drop == approx(drop, rel=SEGMENTS)


def integrated_core(core, hot, cold):
    layer, d = FIN.layer, FIN.hydraulic_diameter
    at = [tabulated(each.fluid, cold.T_in, hot.T_in) for each in (hot, cold)]
    flows = np.array([[hot.mass_flow], [cold.mass_flow]])
    G = flows / (core.layers * core.width * layer.plate_spacing * layer.free_flow_fraction)
    counter = core.flow == "counter"

    def slopes(z, y):
        T, here = y[:2], [at[i](y[i]) for i in (0, 1)]
        rho, mu, k, cp = np.array([list(vars(each).values()) for each in here]).swapaxes(0, 1)
        Re, Pr, walls = G * d / mu, mu * cp / k, T
        for _ in range(12):
            gases = hot.fluid is AIR, cold.fluid is AIR
            effects = np.array(
                [wall_effect(gases[i], Re[i], T[i], walls[i], at[i]) for i in (0, 1)]
            )
            h = FIN.j(Re, Pr) * G * cp / Pr ** (2 / 3) * effects[:, 0]
            reach = layer.fin_length * np.sqrt(2 * h / (core.conductivity * layer.fin_thickness))
            efficiency = 1 - layer.fin_area_fraction * (1 - np.tanh(reach) / reach)
            films = 1 / (efficiency * h * layer.area_enhancement)
            flux = (T[0] - T[1]) / (films.sum(axis=0) + core.plate_thickness / core.conductivity)
            walls = T + [[-1], [1]] * films * flux
        changes = (
            [[-1], [-1 if counter else 1]] * flux * 2 * core.layers * core.width / (flows * cp)
        )
        return np.vstack([changes, 2 * FIN.f(Re) * effects[:, 1] * G**2 / (rho * d)])

    def ends(start, end):
        return [start[0] - hot.T_in, (end if counter else start)[1] - cold.T_in, *start[2:]]

    z = np.linspace(0, core.length, 40)
    guess = np.array([[hot.T_in], [cold.T_in], [0], [0]]) + 0 * z
    solved = solve_bvp(slopes, ends, z, guess, tol=1e-4)
    assert solved.success
    return solved.sol


@pytest.mark.parametrize(
    ("flow", "length", "hot", "cold"),
    [
        ("counter", 0.5, Stream(WATER, 0.1, 365), Stream(WATER, 0.12, 280)),
        ("parallel", 0.3, Stream(WATER, 0.1, 365), Stream(WATER, 0.05, 280)),
        ("counter", 0.5, Stream(OIL, 0.05, 370), Stream(GLYCOL, 0.2, 295)),
    ],
)
def test_a_core_follows_its_differential_equations(flow, length, hot, cold):
    core = replace(CORE, flow=flow, length=length)
    rating = rate_core(core, hot, cold)
    T_hot, T_cold, *frictions = integrated_core(core, hot, cold)(rating.hot.profile.z)
    assert hot.T_in - rating.hot.T_out == approx(hot.T_in - T_hot[-1], rel=SEGMENTS)
    for side, T, friction in zip(
        (rating.hot, rating.cold), (T_hot, T_cold), frictions, strict=True
    ):
        assert side.profile.T_bulk == approx(T, abs=SEGMENTS * (hot.T_in - cold.T_in))
        # The change of density adds under a thousandth to these liquids' friction.
        assert side.pressure_drop == approx(friction[-1], rel=SEGMENTS + 1e-3)


def enthalpy_limit(hot, cold):
    T = np.linspace(cold.T_in, hot.T_in, 600)
    return (gained(cold, T) - gained(hot, T)).min()


@pytest.mark.filterwarnings("ignore:.*heat_capacity_wall_over_bulk")
@pytest.mark.parametrize("length", [0.05, 0.5, 50])
@pytest.mark.parametrize(
    ("pressure", "water_flow"), [(1e7, 0.2), (1e7, 0.018), (8e6, 0.018), (7.5e6, 0.03)]
)
def test_carbon_dioxide_obeys_the_first_law_and_the_pinch(pressure, water_flow, length):
    hot, cold = Stream(fluid("CO2", pressure), 0.02, 350), Stream(WATER, water_flow, 290)
    rating = rate_core(replace(CORE, length=length), hot, cold)
    assert -gained(hot, rating.hot.T_out) == approx(rating.heat_rate, rel=1e-4)
    assert gained(cold, rating.cold.T_out) == approx(rating.heat_rate, rel=1e-4)
    assert rating.heat_rate / enthalpy_limit(hot, cold) == approx(rating.effectiveness, rel=1e-4)
    assert rating.effectiveness < 1 if length < 1 else rating.effectiveness == approx(1, abs=1e-3)
    assert (rating.hot.profile.T_bulk - rating.cold.profile.T_bulk).min() > -1e-3


def test_a_pinch_inside_the_core_leaves_both_ends_apart():
    hot, cold = Stream(CO2, 0.02, 350), Stream(WATER, 0.018, 290)
    rating = rate_core(replace(CORE, length=50), hot, cold)
    assert min(350 - rating.cold.T_out, rating.hot.T_out - 290) > 1
    with pytest.raises(ValueError, match=f"less than about {enthalpy_limit(hot, cold):.0f} W"):
        size_core(CORE, hot, cold, heat_rate=1.01 * rating.heat_rate)
    sized = size_core(CORE, hot, cold, heat_rate=0.95 * rating.heat_rate)
    assert sized.heat_rate == approx(0.95 * rating.heat_rate)


@pytest.mark.parametrize("heating", [{"T_wall": 300}, {"heat_rate": -300}])
@pytest.mark.parametrize("named", [CO2, fluid("INCOMP::MEG-30%")])
def test_a_ducts_heat_is_its_change_in_enthalpy(named, heating):
    stream = Stream(named, 0.002 if named is CO2 else 0.02, 350)
    rating = rate_duct(shapes.Circle(0.003), 2, stream.mass_flow, named, 350, **heating)
    assert rating.heat_rate == approx(gained(stream, rating.T_out), rel=1e-3)
    assert rating.profile.T_bulk[[0, -1]] == approx([350, rating.T_out], rel=1e-12)


def is_smooth(values):
    """Whether no step is more than half as large again as both of its neighbours."""
    steps = abs(np.diff(values))
    return np.all(steps[1:-1] < 1.5 * np.maximum(steps[2:], steps[:-2]) + 1e-5 * values[0])


@pytest.mark.parametrize(("T_in", "T_wall"), [(295, 365), (365, 295)])
def test_a_duct_is_continuous_through_the_transition(T_in, T_wall):
    rating = rate_duct(TUBE, 10, np.geomspace(0.01, 0.15, 300), GLYCOL, T_in, T_wall)
    assert is_smooth(abs(rating.heat_rate)) and is_smooth(rating.pressure_drop)


def test_two_flows_that_a_mean_temperature_set_far_apart_are_close():
    first, second = rate_duct(TUBE, 10, [0.0376, 0.0377], GLYCOL, 295, 365).heat_rate
    assert second / first == approx(1, abs=0.01)


def test_a_plain_core_is_continuous_through_the_transition():
    plain = surfaces.PlainFin(shapes.Rectangle(3e-3, 5e-3), 1, 2e-4)
    core = replace(CORE, cold_surface=plain, length=3, layers=1)
    cold = Stream(GLYCOL, np.geomspace(0.1, 1, 200), 295)
    assert is_smooth(rate_core(core, Stream(WATER, 0.5, 365), cold).heat_rate)


def test_heat_grows_from_nothing_as_the_inlets_part():
    spans = np.array([0, 1e-9, 1e-5, 1e-2])
    heat = rate_core(CORE, Stream(WATER, 0.1, 320 + spans), Stream(WATER, 0.2, 320)).heat_rate
    steady = WATER.at(320)
    per_kelvin = rate_core(CORE, Stream(steady, 0.1, 321), Stream(steady, 0.2, 320)).heat_rate
    assert heat == approx(per_kelvin * spans, rel=1e-3)


def test_a_cold_wall_raises_an_oils_friction_and_lowers_its_h_by_webbs_exponents():
    # So short a core leaves each stream at its inlet temperature.
    hot, cold = Stream(OIL, 0.3, 390), Stream(WATER, 1, 300)
    core = replace(CORE, length=1e-4)
    on, off = (rate_core(core, hot, cold, wall_correction=each).hot for each in (True, False))
    ratio = OIL.at(on.T_wall_max).viscosity / OIL.at(390).viscosity
    assert ratio > 3
    assert on.h / off.h == approx(ratio**-0.14, rel=1e-3)
    assert on.pressure_drop / off.pressure_drop == approx(ratio**0.54, rel=3e-3)


def test_a_surface_that_holds_the_walls_effect_is_not_corrected_twice():
    own = SimpleNamespace(
        hydraulic_diameter=FIN.hydraulic_diameter,
        layer=FIN.layer,
        f=FIN.f,
        j=FIN.j,
        includes_wall_effect=True,
    )
    streams = Stream(OIL, 0.1, 390), Stream(GLYCOL, 0.3, 330)
    off = rate_core(CORE, *streams, wall_correction=False)
    held = rate_core(replace(CORE, hot_surface=own, cold_surface=own), *streams)
    assert held.hot == off.hot != rate_core(CORE, *streams).hot
    assert surfaces.BypassedTurbulator(own, 0.1).includes_wall_effect
    sized = size_core(CORE, *streams, heat_rate=off.heat_rate, min_layers=5, wall_correction=False)
    assert sized.core.length == approx(0.5)


def test_a_readers_surface_and_fluid_may_take_single_numbers_only():
    class Oil(Fluid):
        def at(self, T):
            return OIL.at(float(T))

    own = SimpleNamespace(
        hydraulic_diameter=FIN.hydraulic_diameter,
        layer=FIN.layer,
        f=lambda Re: FIN.f(float(Re)),
        j=lambda Re, Pr: FIN.j(float(Re), float(Pr)),
    )
    cold = Stream(GLYCOL, 0.3, 330)
    found = rate_core(replace(CORE, hot_surface=own), Stream(Oil(1, 1, 1, 1), 0.1, 390), cold)
    assert found.heat_rate == approx(rate_core(CORE, Stream(OIL, 0.1, 390), cold).heat_rate)


def test_an_oils_heat_is_the_integral_of_its_heat_capacity():
    rating = rate_duct(TUBE, 20, 0.005, OIL, 300, 400)
    rise, _ = quad(lambda T: OIL.at(T).heat_capacity, 300, rating.T_out)
    assert rating.heat_rate == approx(0.005 * rise, rel=1e-6)


@pytest.mark.parametrize("length", [0.2, 100])
def test_with_constant_properties_the_difference_decays_exponentially(length):
    water = Fluid(997, 8.9e-4, 0.607, 4181)
    rating = rate_core(
        replace(CORE, length=length), Stream(water, 0.1, 350), Stream(water, 0.2, 290)
    )
    hot, cold = rating.hot.profile, rating.cold.profile
    decay = rating.NTU * (1 - rating.C_r) * hot.z / length
    difference = (350 - rating.cold.T_out) * np.exp(-decay)
    assert hot.T_bulk - cold.T_bulk == approx(difference, abs=1e-5)
    assert hot.T_bulk - hot.T_wall == approx(
        difference * rating.hot.resistance * rating.UA, abs=1e-5
    )
    assert (hot.T_wall.min(), hot.T_wall.max()) == approx(
        (rating.hot.T_wall_min, rating.hot.T_wall_max)
    )
