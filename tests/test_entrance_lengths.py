"""``ducts`` and ``exact`` mean the same by each definition of an entrance length."""

import math
from contextlib import suppress
from functools import partial

import pytest
from pytest import approx

from correlations import RangeWarning, atlas, ducts, exact, shapes
from correlations.atlas import marches
from correlations.declarations import quietly

TUBE, PLATES = shapes.Circle(0.01), shapes.ParallelPlates(0.001)
both = pytest.mark.parametrize("module", [ducts, exact], ids=["ducts", "exact"])


@pytest.mark.parametrize(("shape", "K_inf", "fRe"), [(TUBE, 1.25, 16), (PLATES, 0.67, 24)])
def test_friction_is_within_five_per_cent_once_the_toll_is(shape, K_inf, fRe):
    # Past the entrance, f_app Re = fRe + K(∞)/(4 z+). K(∞) has two decimals.
    found = exact.hydrodynamic_entrance_length(shape, definition="friction")
    assert found == approx(K_inf / (4 * 0.05 * fRe), rel=0.01)


def test_the_mean_nusselt_number_remembers_the_inlet():
    # Graetz's first term: the bulk temperature is 0.819 exp(-4 × 3.657 z*).
    expected = -math.log(0.819) / (4 * 0.05 * 3.657)
    assert exact.thermal_entrance_length(TUBE, mean=True) == approx(expected, rel=0.01)


def test_the_frictions_length_has_its_declared_accuracy():
    for member in atlas.members():
        marched = member.values["K_inf"] / (4 * 0.05 * member.values["fRe"])
        estimate = partial(ducts.hydrodynamic_entrance_length, member.shape, definition="friction")
        assert 0.45 <= round(quietly(estimate) / marched, 2) <= 1.7, member.label


def test_the_velocitys_length_has_its_declared_accuracy():
    cases = [(member.shape, member.values["entrance_length"]) for member in atlas.members()]
    cases += [
        (shape, marches.stored_friction(name)["entrance_length"][-1])
        for name, shape in marches.FRICTION_DUCTS.items()
    ]
    ratios = []
    for shape, marched in cases:
        with suppress(RangeWarning):
            found = ducts.hydrodynamic_entrance_length(shape, definition="velocity")
            ratios.append(found / marched)
    assert len(ratios) > len(cases) / 2
    assert ratios == approx([1] * len(ratios), abs=0.25)


@pytest.mark.parametrize(
    ("shape", "reason"),
    [
        (shapes.Annulus(1, 0.05), "round a core"),
        (shapes.Trapezoid(10, 8, 1), "more slender than 5:1"),
        (shapes.PolygonWithCircularCore(4, 1, 0.5), "round a core"),
        (shapes.Polygon([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]), "not convex"),
    ],
)
def test_the_velocitys_length_warns_where_it_is_unfit(shape, reason):
    with pytest.warns(RangeWarning, match=reason):
        ducts.hydrodynamic_entrance_length(shape, definition="velocity")


@both
@pytest.mark.parametrize("definition", ["friction", "velocity"])
def test_the_length_in_metres_does_not_depend_on_the_scale(module, definition):
    lengths = [
        module.hydrodynamic_entrance_length(TUBE, definition=definition, scale=scale)
        * TUBE.length_scale(scale) ** 2
        for scale in ("hydraulic", "sqrt_area")
    ]
    assert lengths[0] == approx(lengths[1])


def test_each_keeps_its_released_default():
    assert ducts.hydrodynamic_entrance_length(TUBE) == approx(115 / 16**2, rel=5e-3)
    assert exact.hydrodynamic_entrance_length(TUBE) == approx(0.056, rel=2e-2)


@both
def test_an_unknown_definition_is_refused(module):
    with pytest.raises(ValueError, match="definition must be one of 'friction', 'velocity'"):
        module.hydrodynamic_entrance_length(TUBE, definition="pressure")
