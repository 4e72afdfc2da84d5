import math

import numpy as np
import pytest
from pytest import approx

from correlations import exact, shapes, tables
from correlations.ducts import combined_entrance, davidson_bullard, entrance_friction
from correlations.exact import combined, elements, entrance, grading, marching

PLATES, TUBE, SQUARE = shapes.ParallelPlates(1), shapes.Circle(1), shapes.Square(1)
Z = np.geomspace(1e-4, 1, 13)

# Tests of one shape share its marches when they run in one process.
tube, square = (pytest.mark.xdist_group(name) for name in ("tube", "square"))


@pytest.mark.parametrize("shape", [PLATES, shapes.EquilateralTriangle(1)], ids=repr)
def test_the_inlet_is_blasiuss_layer(shape):
    assert exact.fRe(shape, 1e-7) * math.sqrt(1e-7) == approx(2 * 1.7208, rel=5e-3)


@pytest.mark.parametrize(
    ("shape", "K", "length"),
    [
        (PLATES, 0.67, approx(0.011, abs=5e-4)),
        pytest.param(TUBE, 1.25, approx(0.056, 0.02), marks=tube),
    ],
)
def test_the_entrance_toll_is_paid_once(shape, K, length):
    assert exact.incremental_pressure_drop(shape) == approx(K, abs=0.005)
    z = np.array([0.3, 1, 10])
    assert 4 * z * (exact.fRe(shape, z) - exact.fRe(shape, rtol=1e-8)) == approx([K] * 3, abs=0.005)
    assert (
        exact.hydrodynamic_entrance_length(shape) == length
    )  # Muzychka, Eq. 5.38 and section 4.4.4


def test_plates_match_shahs_equation_within_its_accuracy():
    assert davidson_bullard.plates_fRe(Z[1:]) == approx(exact.fRe(PLATES, Z[1:]), rel=0.024)


@tube
def test_the_tube_matches_shahs_equation_within_its_accuracy():
    assert entrance_friction.shah(TUBE, Z) == approx(exact.fRe(TUBE, Z), rel=0.02)


@pytest.mark.parametrize("Pr", [0.7, 2, 10])
def test_plates_match_stephan_within_its_declared_accuracy(Pr):
    z = np.geomspace(1e-4, 1, 9)
    assert combined_entrance.stephan(z, Pr) == approx(exact.nusselt(PLATES, z, Pr=Pr), rel=0.07)


def test_the_inlet_is_pohlhausens_layer():
    # At Pr = 1 the temperature has Blasius's profile, whose slope is 0.33206.
    assert exact.nusselt(PLATES, 1e-8, Pr=1, mean=False) * 1e-4 == approx(0.33206, rel=5e-3)


@pytest.mark.parametrize("wall", ["T", "H1", "H2"])
@pytest.mark.parametrize("mean", [True, False])
def test_a_very_viscous_liquid_is_the_graetz_problem(wall, mean):
    heated_below = shapes.ParallelPlates(1, adiabatic=[1])
    marched, graetz = exact.nusselt(heated_below, Z, wall=wall, mean=mean, Pr=[[1e6], [math.inf]])
    assert marched == approx(graetz, rel=5e-3)


@square
@pytest.mark.slow
def test_a_square_is_the_graetz_problem_too():
    z = np.array([0.1, 0.02, 0.005])
    assert exact.nusselt(SQUARE, z, Pr=1e5) == approx([3.5207, 5.1918, 8.1643], rel=5e-3)


@square
@pytest.mark.slow
def test_wibulswas_is_nearer_the_march_without_cross_flow():
    rows = [r for r in tables.load("davidson_1").rows() if r["aspect_ratio"] == 1][:14]
    z, printed = np.array([(1 / r["inverse_z_star"], r["Nu"]) for r in rows]).T
    full, truncated = (exact.nusselt(SQUARE, z, Pr=0.72, cross_flow=flag) for flag in (True, False))
    assert full[0] == approx(printed[0], rel=0.02)  # a long duct, where cross-flow hardly counts
    assert np.linalg.norm(truncated / printed - 1) < np.linalg.norm(full / printed - 1) / 2


@square
@pytest.mark.slow
def test_halving_mesh_and_step_changes_under_half_a_per_cent(monkeypatch):
    friction, heat = exact.fRe(SQUARE, Z), exact.nusselt(SQUARE, Z[1:], Pr=0.72)

    def halved(start, per_decade, what):
        return marching.steps(start, 2 * per_decade, what)

    for module in (entrance, combined):
        monkeypatch.setattr(module, "steps", halved)
    monkeypatch.setattr(elements, "graded", quartered)
    flow = entrance.developing_flow(SQUARE, 4, 1e-4, True)
    assert flow.friction.fRe.mean(Z) == approx(friction, rel=5e-3)
    assert combined.combined_response(flow, "T", 0.72).mean(0.72 * Z[1:]) == approx(heat, rel=5e-3)


def quartered(*arguments):
    """The graded mesh with every edge cut in two."""
    mesh = grading.graded(*arguments)
    grading._bisect(mesh, list(grading._edges(mesh)))
    return mesh


@pytest.mark.slow
def test_a_cusp_is_marched_to_its_developed_value():
    cusp = shapes.Cusp("square_corner", 1)
    curve = entrance.developing_flow(cusp, 4, 1e-4, True).friction.fRe
    assert np.all(np.diff(curve.mean(Z)) < 0)
    assert curve.local(np.array(0.9)) == approx(7.1275, rel=1e-3)


def test_thermal_entrance_lengths():
    assert exact.thermal_entrance_length(PLATES) == approx(0.0079735, rel=1e-3)  # Muzychka, 5.39
    assert exact.thermal_entrance_length(TUBE, wall="H1") == approx(0.0431, abs=5e-5)  # Agostini
    assert exact.thermal_entrance_length(PLATES, Pr=1e4) == approx(0.0079735, rel=0.02)


def test_one_call_may_mix_the_three_problems():
    estimate = exact.estimate_nusselt(PLATES, [0.01, 0.01, math.inf], Pr=[0.7, math.inf, 0.7])
    assert estimate.value[0] > estimate.value[1] > estimate.value[2] == approx(7.5407, abs=5e-5)
    assert np.all(estimate.relative_error <= [5e-3, 1e-3, 1e-5])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: exact.fRe(PLATES, 1e-12), "z_plus must be at least"),
        (lambda: exact.fRe(PLATES, 0.1, cross_flow="no"), "cross_flow must be one of"),
        (lambda: exact.nusselt(PLATES, 0.1, Pr=1e-5), "Pr, if finite, must be at least"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.slow
def test_an_l_with_unequal_arms_marches_from_the_usual_inlet():
    ell = shapes.Polygon([(0, 0), (1, 0), (1, 0.128), (0.62, 0.128), (0.62, 0.534), (0, 0.534)])
    assert exact.fRe(ell, 1e-4, rtol=2e-2) == pytest.approx(344, rel=0.015)
