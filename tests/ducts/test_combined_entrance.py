"""The combined-entrance correlations against limits and boundary-layer solutions."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.linalg import solve_banded

from correlations import tables
from correlations.declarations import RangeWarning
from correlations.ducts import thermal_entrance
from correlations.ducts.combined_entrance import churchill_ozoe, flat_plate, sparrow, stephan

Z_STAR = np.geomspace(1e-5, 0.1, 33)
ALL = [flat_plate, churchill_ozoe, stephan, sparrow]


def similarity_solution(Pr, wall):
    """Local Nu_z/√Re_z of a flat plate, from Blasius's equation and the energy equation."""
    power = {"T": 0, "H1": 0.5}[wall]  # the wall's excess temperature grows as z**power

    def slopes(_, y):
        f, speed, shear, theta, gradient = y[0], y[1], y[2], y[3:5], y[5:]
        curvature = Pr * (power * speed * theta - f * gradient / 2)
        return [speed, shear, -f * shear / 2, *gradient, *curvature]

    far = solve_ivp(slopes, (0, 30), [0, 0, 0.332057, 1, 0, 0, 1], rtol=1e-8, atol=1e-10).y[:, -1]
    return far[3] / far[4]


def marching_solution(z_star, Pr, *, tube, wall="T", cells=200, steps=1000):
    """Local and (for T) mean Nu on D_h, marching the boundary-layer equations in stream tubes."""
    flow = np.diff(1 - np.linspace(1, 0, cells + 1) ** 4)
    speed, theta = np.ones(cells), np.ones(cells)
    stations = np.geomspace(1e-11 / Pr, max(z_star), steps)
    local, bulk = [], []

    def diffuse(link, source):
        diagonal = flow + link + np.append(0, link[:-1])
        return solve_banded((1, 1), [-np.roll(link, 1), diagonal, -link], source)

    for step in np.diff(stations, prepend=0):
        momentum = flow * speed
        for _ in range(3):
            area = np.append(0, np.cumsum(flow / speed)) / np.sum(flow / speed)
            faces = np.sqrt(area) if tube else area
            nodes = np.append((faces[1:] + faces[:-1]) / 2, 1)
            link = (8 * faces[1:] if tube else 16) / np.diff(nodes)
            coasting, pushed = diffuse(link * step * Pr, np.c_[momentum, flow / speed]).T
            # Newton's method for the pressure drop at which the stream tubes fill the duct.
            speed = coasting
            for _ in range(4):
                speed = speed + pushed * (flow @ (1 / speed) - 1) / (flow @ (pushed / speed**2))
        heat = flow * theta
        if wall == "H1":
            link[-1] = 0
            heat[-1] += 4 * step
        theta = diffuse(link * step, heat)
        bulk.append(flow @ theta)
        local.append(
            link[-1] * theta[-1] / 4 / bulk[-1] if wall == "T" else 1 / (theta[-1] - bulk[-1])
        )
    mean = -np.log(bulk) / (4 * stations)
    return [np.interp(np.log(z_star), np.log(stations), Nu) for Nu in (local, mean)]


@pytest.mark.parametrize(("wall", "constant"), [("T", 0.332), ("H1", 0.453)])
@pytest.mark.parametrize("Pr", [0.6, 1, 7, 50])
def test_flat_plate_matches_the_similarity_solution(wall, constant, Pr):
    Re, z = 500, 3  # on a length scale of one
    exact = similarity_solution(Pr, wall) * math.sqrt(Re * z) / z
    local = flat_plate(z / (Re * Pr), Pr, wall=wall, mean=False)
    assert local == pytest.approx(exact, rel=0.03)
    assert flat_plate(1, 1, wall=wall) == pytest.approx(2 * constant)


def test_flat_plate_is_a_tenth_high_at_the_end_of_its_range():
    ratio = flat_plate(10, 0.1, mean=False) / similarity_solution(0.1, "T")
    assert ratio == pytest.approx(1.10, abs=0.005)


@pytest.mark.parametrize("wall", ["T", "H1"])
def test_churchill_ozoe_reduces_to_the_graetz_form(wall):
    # 97 and 55 are 123.5 π/4 and 70.0 π/4 to their printed digits. With 10/3 this fails.
    expected = thermal_entrance.churchill_ozoe(Z_STAR, wall=wall)
    assert_allclose(churchill_ozoe(Z_STAR, math.inf, wall=wall), expected, rtol=1e-3)


@pytest.mark.parametrize(("wall", "slug"), [("T", math.pi**-0.5), ("H1", math.pi**0.5 / 2)])
def test_churchill_ozoe_starts_from_slug_flow_when_Pr_vanishes(wall, slug):
    assert churchill_ozoe(1e-16, 1e-12, wall=wall) == pytest.approx(slug * 1e8, rel=2e-3)


@pytest.mark.parametrize(("wall", "accuracy"), [("T", 0.11), ("H1", 0.07)])
@pytest.mark.parametrize("Pr", [0.7, 5])
def test_churchill_ozoe_has_its_declared_accuracy(wall, accuracy, Pr):
    local, _ = marching_solution(Z_STAR, Pr, tube=True, wall=wall)
    assert_allclose(churchill_ozoe(Z_STAR, Pr, wall=wall), local, rtol=accuracy)


def test_stephan_reproduces_davidsons_column():
    table = tables.load("davidson_1")
    rows = table["origin"] == "Stephan"
    z_star, printed = 1 / table["inverse_z_star"][rows], table["Nu"][rows]
    rounding = table.half_unit("Nu")[rows]
    # The table gives no Pr. It lies between the usual 0.72 for air and the 0.73 implied by
    # their Eq. 7, which prints 0.03393 for 0.0358 Pr^0.17.
    assert rows.sum() == 16
    assert np.all(stephan(z_star, 0.73) <= printed + rounding)
    assert np.all(stephan(z_star, 0.72) >= printed - rounding)


@pytest.mark.parametrize("Pr", [0.1, 0.72, 40])
def test_stephans_local_value_is_the_derivative_of_the_mean(Pr):
    before, after = Z_STAR * (1 - 1e-5), Z_STAR * (1 + 1e-5)
    slope = (after * stephan(after, Pr) - before * stephan(before, Pr)) / (after - before)
    assert_allclose(stephan(Z_STAR, Pr, mean=False), slope, rtol=1e-8)


@pytest.mark.parametrize("Pr", [0.7, 2, 10])
def test_stephan_has_its_declared_accuracy(Pr):
    assert_allclose(stephan(Z_STAR, Pr), marching_solution(Z_STAR, Pr, tube=False)[1], rtol=0.07)


def test_stephan_falls_below_the_graetz_limit_in_an_oil_and_says_so():
    with pytest.warns(RangeWarning, match="Pr = 1000"):
        ratio = stephan(1e-4, 1000) / thermal_entrance.leveque(24, 1e-4)
    assert ratio == pytest.approx(0.70, abs=0.005)


def test_sparrow_starts_from_the_flat_plate():
    assert sparrow(1e-20, 5) == pytest.approx(flat_plate(1e-20, 5), rel=1e-6)


@pytest.mark.parametrize("Pr", [2, 10, 100])
def test_sparrow_has_its_declared_accuracy(Pr):
    z_star = np.geomspace(1e-5, 0.01, 13)
    error = sparrow(z_star, Pr) / marching_solution(z_star, Pr, tube=False)[1] - 1
    assert abs(error[:9]).max() < 0.08
    assert -0.19 < error[-1] < -0.15


@pytest.mark.parametrize("Pr", [2, 5, 10])
def test_sparrow_agrees_with_stephan_near_the_inlet(Pr):
    z_star = np.geomspace(1e-5, 1e-3, 9)
    assert_allclose(sparrow(z_star, Pr), stephan(z_star, Pr), rtol=0.02)


def test_limits_at_infinity():
    assert stephan(math.inf, 1) == stephan(math.inf, 1, mean=False) == 7.55
    assert churchill_ozoe(math.inf, math.inf) == pytest.approx(3.657, abs=5e-4)
    assert flat_plate(math.inf, 1) == flat_plate(1, math.inf) == 0
    with pytest.warns(RangeWarning, match="z_star"):
        assert sparrow(math.inf, 5) == 0


@pytest.mark.parametrize("function", [flat_plate, stephan, sparrow])
def test_a_liquid_metal_gets_one_warning(function):
    with pytest.warns(RangeWarning, match="Pr") as caught:
        function([1e-4, 1e-3], 0.01)
    assert len(caught) == 1


@pytest.mark.parametrize("function", ALL)
def test_floats_give_floats_and_arrays_broadcast(function):
    assert type(function(1e-3, 5)) is float
    assert function([1e-4, 1e-3, 1e-2], [[3], [5]]).shape == (2, 3)


@pytest.mark.parametrize("function", ALL)
@pytest.mark.parametrize("name", ["z_star", "Pr"])
@pytest.mark.parametrize("value", [0, -1, math.nan])
def test_impossible_numbers_are_refused(function, name, value):
    with pytest.raises(ValueError, match=name):
        function(**{"z_star": 1e-3, "Pr": 5, name: value})


@pytest.mark.parametrize(
    ("function", "name"),
    [(flat_plate, "wall"), (flat_plate, "mean"), (churchill_ozoe, "wall"), (stephan, "mean")],
)
def test_unknown_options_are_refused(function, name):
    with pytest.raises(ValueError, match=name):
        function(1e-3, 5, **{name: "other"})
