import pytest

from correlations import RangeWarning
from correlations.surfaces import BypassedTurbulator, Turbulator, measured_turbulator

STRIP = Turbulator(1.5e-3, 2.5e-3, 6e-3, 1e-12)


def test_no_flat_rows_is_the_strip():
    bypassed = BypassedTurbulator(STRIP, 0)
    assert bypassed.f(50) == pytest.approx(STRIP.f(50))
    assert bypassed.j(50, 100) == pytest.approx(STRIP.j(50, 100))
    assert vars(bypassed.layer) == pytest.approx(vars(STRIP.layer))


def test_all_flat_rows_is_an_empty_channel():
    empty = BypassedTurbulator(STRIP, 1)
    with pytest.warns(RangeWarning, match="fraction"):
        fRe, nusselt = empty.f(100) * 100, empty.j(100, 8) * 100 * 2
    assert empty.hydraulic_diameter == pytest.approx(2 * STRIP.height)
    assert empty.layer.fin_area_fraction == 0
    assert (fRe, nusselt) == pytest.approx((24, 7.55))


def test_the_strip_is_evaluated_at_the_same_velocity():
    strip = measured_turbulator("CPI-1")
    bypassed, per_metre = BypassedTurbulator(strip, 0.25), 4e4
    flat = 24 / (per_metre * 2 * strip.layer.plate_spacing)
    expected = 0.25 * flat + 0.75 * strip.f(per_metre * strip.hydraulic_diameter)
    assert bypassed.f(per_metre * bypassed.hydraulic_diameter) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("strip", "fraction", "name"),
    [(STRIP, 25, "fraction"), (STRIP, [0.1, 0.2], "fraction"), ("CPI-1", 0.25, "strip")],
)
def test_refuses_bad_input(strip, fraction, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        BypassedTurbulator(strip, fraction)


def test_more_than_all_the_rows_cannot_be_flat():
    with pytest.raises(ValueError, match="fraction must be"):
        BypassedTurbulator(measured_turbulator("CPI-1"), 1.5)
