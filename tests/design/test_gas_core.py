"""A gas-to-gas core worked by hand, with no call to the library in the working.

Hot air crosses ten layers of one surface, and cold air ten of another, in counterflow. The
surfaces have constant f and j, and the air is a perfect gas with constant μ, k and c_p, so that
each step can be followed with a calculator. Both densities change greatly, and each of the four
loss coefficients is different, so that nothing in the pressure drop cancels.
"""

from dataclasses import dataclass

import numpy as np
import pytest

from correlations.design import Core, Stream, rate_core
from correlations.properties import Fluid
from correlations.surfaces.base import Layer

FIVE_FIGURES = 5e-5


class PerfectGas(Fluid):
    def at(self, T):
        """ρ = 350/T, which is air at about one atmosphere; Pr = 0.729 = 0.9³."""
        return Fluid(350 / np.asarray(T), 2.916e-5, 0.04, 1000)


@dataclass(frozen=True)
class Surface:
    hydraulic_diameter: float
    layer: Layer
    friction: float
    colburn: float

    def f(self, Re):
        return self.friction

    def j(self, Re, Pr):
        return self.colburn


CORE = Core(
    hot_surface=Surface(0.004, Layer(0.010, 0.8, 4.0, 0.75, 0.005, 2e-4), 0.02, 0.0081),
    cold_surface=Surface(0.002, Layer(0.005, 0.8, 4.0, 0.75, 0.0025, 2e-4), 0.03, 0.0081),
    length=0.2,
    width=0.25,
    layers=10,
    plate_thickness=5e-4,
    conductivity=25,
    hot_losses=(0.5, 0.1),
    cold_losses=(0.7, 0.4),
)
AIR = PerfectGas(1, 1, 1, 1)

# The stack is 10 (10 + 5 + 2 × 0.5) = 160 mm high: a front of 0.04 m², and 1 m² of plate.
#
#                                hot         cold
# ṁ, kg/s                        0.2         0.16
# free area 10 b (0.8)(0.25)     0.02        0.01
# σ                              0.5         0.25
# G = ṁ/free area                10          16
# Re = G d/μ                     1371.7      1097.4
# h = j G c_p/0.81               100         160
# mL = L √(2h/kt)                1           0.63246
# η_o = 1 - 0.75 (1 - tanh mL/mL)  0.82120   0.91377
# R = 1/(4 η_o h)                3.0443e-3   1.7099e-3
#
# 1/UA = 3.0443e-3 + 2e-5 + 1.7099e-3, so UA = 209.46; NTU = UA/160 = 1.3091 and C_r = 0.8.
# With E = exp(-0.2 NTU) = 0.76965, ε = (1 - E)/(1 - 0.8 E) = 0.59943; Q = 160 ε (700 - 300).
#
# T_out                          508.18      539.77
# v_in = T_in/350                2           0.85714
# v_out                          1.45195     1.54221
# (1 - σ² + K_c) v_in            2.5         1.40357
# 2 (v_out - v_in)               -1.09610    1.37013
# T over the length, see below   608.27      425.11
# 4 f (L/d) T/350                6.95166     14.57520
# -(1 - σ² - K_e) v_out          -0.94377    -0.82894
# Δp = ½G² × their sum           370.59      2114.6
# power = Δp ṁ v_mean            127.93      405.88
#
# ΔT changes as exp(-kz/L), with k = UA (1/200 - 1/160) = -0.26183. So on average the hot stream has
# given up 1/(1 - exp(-k)) - 1/k = 0.47821 of the heat, and the cold one has taken the rest.
BOTH_SIDES = {
    "Re": (1371.7, 1097.4),
    "Pr": (0.729, 0.729),
    "h": (100, 160),
    "surface_efficiency": (0.82120, 0.91377),
    "resistance": (3.0443e-3, 1.7099e-3),
    "capacity_rate": (200, 160),
    "T_out": (508.18, 539.77),
    "pressure_drop": (370.59, 2114.6),
    "pumping_power": (127.93, 405.88),
}
WHOLE = {"UA": 209.46, "NTU": 1.3091, "C_r": 0.8, "effectiveness": 0.59943, "heat_rate": 38364}


@pytest.fixture
def rating():
    return rate_core(CORE, Stream(AIR, 0.2, 700), Stream(AIR, 0.16, 300), wall_correction=False)


def test_the_stack():
    found = CORE.height, CORE.volume, CORE.plate_area, CORE.wall_resistance
    assert found == pytest.approx((0.16, 0.008, 1, 2e-5))


@pytest.mark.parametrize("name", BOTH_SIDES)
def test_each_side(rating, name):
    found = getattr(rating.hot, name), getattr(rating.cold, name)
    assert found == pytest.approx(BOTH_SIDES[name], rel=FIVE_FIGURES)


@pytest.mark.parametrize("name", WHOLE)
def test_the_whole(rating, name):
    assert getattr(rating, name) == pytest.approx(WHOLE[name], rel=FIVE_FIGURES)
