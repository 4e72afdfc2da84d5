import ht
import pytest
from pytest import approx

from correlations import RangeWarning
from correlations.ducts.wall_properties import gas, liquid


@pytest.mark.parametrize("ratio", [0.5, 2])
@pytest.mark.parametrize(("law", "Re"), [(gas, 500), (gas, 1e4), (liquid, 1e4)])
def test_kays_and_crawfords_exponents_are_those_of_ht(law, Re, ratio):
    kind = f"{'turbulent' if Re > 4000 else 'laminar'}_{law.__name__}"
    heating = (ratio > 1) == (law is gas)
    key = f"mu_{'heating' if heating else 'cooling'}_coeff"
    # ht raises bulk over wall to its powers.
    powers = [getattr(ht.core, f"Kays_Crawford_{kind}_{name}")[key] for name in ("Nu", "fd")]
    assert law(ratio, Re) == approx([ratio**-power for power in powers])


def test_a_laminar_liquid_follows_the_thesis():
    assert liquid(0.5, 500) == approx((0.5**-0.14, 0.5**0.58))
    assert liquid(2, 500) == approx((2**-0.14, 2**0.54))


def test_the_exponent_is_bridged_like_the_friction_factor():
    assert liquid(2, [2300, 3150, 4000]).f == approx([2**0.54, 2**0.395, 2**0.25])


def test_extreme_ratios_warn():
    with pytest.warns(RangeWarning, match="viscosity_ratio"):
        liquid(100, 500)
