import dataclasses
import math
from dataclasses import replace

import numpy as np
import pytest
from fluids.geometry import RectangularOffsetStripFinExchanger
from pytest import approx

from correlations import RangeWarning, ducts, shapes
from correlations.ducts import closed_forms, shah_london
from correlations.surfaces import STRIP_FIN_MODELS, OffsetStripFin
from correlations.surfaces.base import Surface

s, H, L, t = 1.5e-3, 5e-3, 3e-3, 0.15e-3
FIN = OffsetStripFin(s, H, L, t)
D_H = 2 * s * H / (s + H)
# The exponents of Re in f and j: of the laminar piece, then of the turbulent one.
REGRESSION_SLOPES = [
    ("wieting", (-0.712, -0.536), (-0.198, -0.368)),
    ("joshi_webb", (-0.74, -0.5), (-0.36, -0.4)),
    ("manglik_bergles", (-0.742, -0.54), (-0.299, -0.406)),
]
any_range = pytest.mark.filterwarnings("ignore::correlations.RangeWarning")


def on_diameter_of(model):
    return OffsetStripFin(s, H, L, t, FIN.model_diameter(model))


def both(fin, Re, model):
    return np.array([fin.f(Re, model), fin.j(Re, 0.71, model)])


def test_the_diameters_agree_with_fluids_which_takes_pitches():
    theirs = RectangularOffsetStripFinExchanger(L, H + t, t, s + t)
    # Its wetted area has t(s − t) for the edge of the crest, where thesis Table 3.4 has ts.
    assert FIN.hydraulic_diameter == approx(theirs.Dh * theirs.A / (theirs.A + t**2))
    assert FIN.model_diameter("manglik_bergles") == approx(FIN.hydraulic_diameter)
    assert FIN.model_diameter("wieting") == approx(theirs.Dh_Kays_London)
    assert FIN.model_diameter("joshi_webb") == approx(theirs.Dh_Joshi_Webb)


def test_the_layer_is_that_of_a_unit_cell():
    wetted = 2 * (s * L + H * L + t * H) + t * s
    assert isinstance(FIN, Surface)
    assert dataclasses.astuple(FIN.layer) == approx(
        (
            H + t,
            s * H / ((s + t) * (H + t)),
            wetted / (2 * L * (s + t)),
            1 - 2 * s * L / wetted,
            H / 2,
            t,
        )
    )


def test_a_triangular_layer_has_one_slanting_side_of_metal_to_a_passage():
    fin = OffsetStripFin(s, H, L, 1e-8, subchannel=shapes.IsoscelesTriangle(s, H))
    side = math.hypot(H, s / 2)
    assert fin.edge_area == approx(1e-8 * side)
    assert fin.layer.fin_length == approx(side / 2)
    assert fin.layer.area_enhancement == approx(1 + 2 * side / s, rel=1e-4)


def test_replacing_a_dimension_does_not_keep_the_old_diameter():
    assert dataclasses.replace(FIN, spacing=2 * s) == OffsetStripFin(2 * s, H, L, t)


@any_range
@pytest.mark.parametrize("model", STRIP_FIN_MODELS)
def test_the_choice_of_own_diameter(model):
    """A regression keeps its pressure gradient; a physical model keeps its wall shear."""
    Re = np.geomspace(10, 1e5, 21)
    other = OffsetStripFin(s, H, L, t, 1.3 * FIN.hydraulic_diameter)
    scale = 1 if model in ("muzychka", "kays") else 1.3
    assert other.f(1.3 * Re, model) == approx(scale * FIN.f(Re, model))
    assert other.j(1.3 * Re, 5, model) == approx(FIN.j(Re, 5, model))


@pytest.mark.parametrize("Re", [1, 300, 3000, 1e5])
def test_muzychka_is_equations_6_63_to_6_70(Re):
    d, e, Pr = 2.4e-3, s / H, 40
    fRe = 23.94 - 30.05 * e + 32.37 * e**2 - 12.08 * e**3
    Nu = 7.45 - 16.9 * e + 22.1 * e**2 - 9.75 * e**3
    f_lam = fRe * d / D_H / Re + 1.328 * (Re * L / d) ** -0.5
    f_tur = 0.074 * (Re * L / d) ** -0.2 + 0.88 * (H * t + s * t / 2) / (2 * L * (H + s))
    developing = 0.641 * (fRe * d**2 / (D_H * L * Re**2)) ** (1 / 3)
    j_lam = ((Nu * d / D_H / (Re * Pr ** (1 / 3))) ** 5 + developing**5) ** 0.2
    j_tur = 0.037 * (Re * L / d) ** -0.2
    fin = OffsetStripFin(s, H, L, t, d)
    assert fin.f(Re) == approx((f_lam**3 + f_tur**3) ** (1 / 3))
    assert fin.j(Re, Pr) == approx((j_lam**3.5 + j_tur**3.5) ** (2 / 7))


def test_the_asymptotes_add_up_to_the_model():
    f, j = FIN.f_asymptotes(700), FIN.j_asymptotes(700, 5)
    assert f.laminar**3 + f.turbulent**3 == approx(FIN.f(700) ** 3)
    assert j.laminar**3.5 + j.turbulent**3.5 == approx(FIN.j(700, 5) ** 3.5, abs=0, rel=1e-9)


def test_kays_is_equations_3_17_and_3_18():
    root = math.sqrt(400 * L / FIN.hydraulic_diameter)
    assert both(FIN, 400, "kays") == approx([1.328 / root + t * 0.88 / (2 * L), 0.664 / root])


def printed_pieces(model, D):
    """Thesis Eqs. 3.19 to 3.35, at Re = 1: laminar f and j, then turbulent f and j."""
    if model == "wieting":
        return [
            7.661 * (L / D) ** -0.384 * (s / H) ** -0.092,
            0.483 * (L / D) ** -0.162 * (s / H) ** -0.184,
            1.136 * (L / D) ** -0.781 * (t / D) ** 0.534,
            0.242 * (L / D) ** -0.322 * (t / D) ** 0.089,
        ]
    if model == "joshi_webb":
        return [
            8.12 * (L / D) ** -0.41 * (s / H) ** -0.02,
            0.53 * (L / D) ** -0.15 * (s / H) ** -0.14,
            1.12 * (L / D) ** -0.65 * (t / D) ** 0.17,
            0.21 * (L / D) ** -0.24 * (t / D) ** 0.02,
        ]
    return [
        9.624 * (s / H) ** -0.186 * (t / L) ** 0.305 * (t / s) ** -0.266,
        0.652 * (s / H) ** -0.154 * (t / L) ** 0.150 * (t / s) ** -0.068,
        1.870 * (s / H) ** -0.094 * (t / L) ** 0.682 * (t / s) ** -0.242,
        0.244 * (s / H) ** -0.104 * (t / L) ** 0.196 * (t / s) ** -0.173,
    ]


@any_range
@pytest.mark.parametrize(("model", "slow", "fast"), REGRESSION_SLOPES)
def test_each_piece_of_a_regression_has_its_printed_digits(model, slow, fast):
    fin = on_diameter_of(model)
    ends = [both(fin, Re, model) / Re ** np.array(n) for Re, n in ((1e-12, slow), (1e25, fast))]
    assert np.ravel(ends) == approx(printed_pieces(model, fin.hydraulic_diameter), rel=1e-9)


def test_wietings_transitions_are_equations_3_23_and_3_24():
    fin = on_diameter_of("wieting")
    assert [fin.transition_reynolds("wieting", factor) for factor in "fj"] == approx(
        [
            41 * (L / D_H) ** 0.772 * (s / H) ** -0.179 * (t / D_H) ** -1.04,
            61.9 * (L / D_H) ** 0.952 * (s / H) ** -1.1 * (t / D_H) ** -0.53,
        ]
    )


@pytest.mark.parametrize(
    "call",
    [
        lambda fin: fin.f(400, "manglik_bergles"),
        lambda fin: fin.transition_reynolds("wieting"),
        lambda fin: fin.transition_reynolds("joshi_webb"),
    ],
)
def test_a_regression_warns_of_a_passage_wider_than_it_is_high(call):
    with pytest.warns(RangeWarning, match="s_over_H = 3.333"):
        call(OffsetStripFin(H, s, L, t))


def test_a_trapezoidal_layer_has_one_side_and_one_crest_of_metal_to_a_passage():
    # Base 4, crest 2, height 3 and sides √10, in mm. A corner of t² joins the side to the crest.
    shape = shapes.Trapezoid(4e-3, 2e-3, 3e-3)
    layer = OffsetStripFin(4e-3, 3e-3, L, 1e-4, subchannel=shape).layer
    assert layer.free_flow_fraction == approx(9 / (9 + 0.1 * (math.sqrt(10) + 2) + 0.01))


def test_creeping_flow_is_that_of_the_plain_subchannel():
    fin, Re = OffsetStripFin(s, H, L, t, D_H), 1e-8
    assert fin.f(Re) * Re == approx(closed_forms.rectangle_fRe(s / H), rel=0.005)
    assert fin.j(Re, 8) * Re * 2 == approx(shah_london.rectangle_nusselt(s / H, wall="T"), rel=0.03)


def test_any_subchannel_gives_its_own_creeping_flow_and_the_regressions_warn():
    shape = shapes.Trapezoid(4e-3, 2e-3, 3e-3)
    fin = OffsetStripFin(4e-3, 3e-3, L, t, shape.hydraulic_diameter, subchannel=shape)
    assert fin.f(1e-10) * 1e-10 == approx(ducts.fRe(shape), rel=1e-5)
    assert fin.j(1e-10, 1) * 1e-10 == approx(ducts.nusselt(shape))
    with pytest.warns(RangeWarning, match="rectangular"):
        fin.f(500, "manglik_bergles")


def test_fast_flow_leaves_form_drag_and_a_turbulent_layer():
    assert FIN.f(math.inf) == approx(0.88 * (H * t + s * t / 2) / (2 * L * (H + s)))
    assert FIN.j(1e12, 1) == approx(0.037 * (1e12 * L / FIN.hydraulic_diameter) ** -0.2)


@any_range
@pytest.mark.parametrize(
    ("model", "slow", "fast"),
    [
        ("muzychka", (-1, -1), (0, -0.2)),
        ("kays", (-0.5, -0.5), (0, -0.5)),
        *REGRESSION_SLOPES,
    ],
)
def test_slopes_at_both_ends(model, slow, fast):
    for Re, slopes in ((1e-12, slow), (1e25, fast)):
        assert np.log10(both(FIN, 10 * Re, model) / both(FIN, Re, model)) == approx(
            slopes, abs=1e-4
        )
    assert FIN.j(math.inf, 1, model) == 0
    assert FIN.f(math.inf, model) == approx(FIN.f(1e60, model), abs=1e-9)


@pytest.mark.parametrize("Re", [200, 1000, 3000, 10000])
def test_manglik_bergles_is_the_one_line_form_with_equation_3_37_corrected(Re):
    """Exponents rounded to three figures move a power of Re = 10,000 by up to 0.5 %."""
    a, d, g = s / H, t / L, t / s
    f = 9.624 * a**-0.186 * d**0.305 * g**-0.266 * Re**-0.742
    f *= (1 + 7.669e-8 * a**0.92 * d**3.77 * g**0.236 * Re**4.43) ** 0.1
    # The four-figure form of Modelica.Fluid.Dissipation's kc_flatTube_KC.
    j = 0.6522 * Re**-0.5403 * a**-0.1541 * d**0.1499 * g**-0.0678
    j *= (1 + 5.269e-5 * Re**1.340 * a**0.504 * d**0.456 * g**-1.055) ** 0.1
    assert both(FIN, Re, "manglik_bergles") == approx([f, j], rel=0.005)


@any_range
@pytest.mark.parametrize(("factor", "index"), [("f", 0), ("j", 1)])
def test_wieting_transition_is_where_his_pieces_cross(factor, index):
    slow, fast = (np.log(both(FIN, Re, "wieting")[index]) for Re in ([1, math.e], [1e6, 1e7]))
    pieces = np.polyfit([0, 1], slow, 1), np.polyfit(np.log([1e6, 1e7]), fast, 1)
    (crossing,) = np.exp(np.roots(np.subtract(*pieces)))
    assert FIN.transition_reynolds("wieting", factor) == approx(crossing, rel=0.03)


def test_the_wake_transition_satisfies_equation_3_31_with_blasius_constant():
    fin = on_diameter_of("joshi_webb")
    Re, D = fin.transition_reynolds(), fin.hydraulic_diameter
    wake = t + 1.328 * L / math.sqrt(Re * L / D)
    assert Re == approx(257 * (L / s) ** 1.23 * (t / L) ** 0.58 * D / wake)
    assert fin.gap("joshi_webb") == approx((Re, Re + 1000))
    assert FIN.transition_reynolds() / FIN.hydraulic_diameter == approx(Re / D)
    assert on_diameter_of("wieting").gap("wieting") == approx((1000, 2000))


@pytest.mark.parametrize("model", ["wieting", "joshi_webb"])
def test_the_gap_is_bridged_by_a_power_law_with_one_warning(model):
    start, end = FIN.gap(model)
    first, last = both(FIN, start, model), both(FIN, end, model)
    with pytest.warns(RangeWarning, match="no formula") as caught:
        inside = both(FIN, [start * 1.000001, math.sqrt(start * end), end / 1.000001], model)
    assert len(caught) == 2
    assert approx(np.array([first, np.sqrt(first * last), last]), rel=1e-5) == inside.T


@pytest.mark.parametrize(("model", "Re"), [("kays", 2000), ("wieting", 50), ("joshi_webb", 2e4)])
def test_outside_its_range_a_model_warns(model, Re):
    with pytest.warns(RangeWarning, match=model):
        FIN.f(Re, model)


@pytest.mark.parametrize("model", STRIP_FIN_MODELS)
def test_floats_give_floats_and_arrays_broadcast(model):
    assert type(FIN.f(400, model)) is type(FIN.j(400, 1, model)) is float
    assert FIN.j([[300], [400]], [0.6, 0.7, 1], model).shape == (2, 3)
    assert FIN.f([], model).shape == (0,)
    with pytest.raises(ValueError, match="Re must"):
        FIN.f(0, model)
    with pytest.raises(ValueError, match="Pr must"):
        FIN.j(400, math.nan, model)


@pytest.mark.parametrize(
    "change",
    [
        {"spacing": -1},
        {"height": math.nan},
        {"length": [1, -2]},
        {"thickness": s},
        {"hydraulic_diameter": 0},
        {"subchannel": "sine"},
        {"subchannel": shapes.ParallelPlates(s)},
        {"subchannel": shapes.Ellipse(1.5, 5)},
        {"subchannel": shapes.Circle(1e-5)},
        {"subchannel": shapes.Rectangle(1.1 * s, H)},
    ],
)
def test_impossible_geometry_is_named(change):
    with pytest.raises(ValueError, match=f"^{next(iter(change))} must"):
        OffsetStripFin(**{"spacing": s, "height": H, "length": L, "thickness": t} | change)


def test_an_unknown_model_lists_the_known_ones():
    with pytest.raises(ValueError, match=r"model must be one of.*manglik_bergles"):
        FIN.f(400, "colburn")


@pytest.mark.parametrize("model", STRIP_FIN_MODELS)
def test_a_fins_own_model_is_its_default_and_survives_replace(model):
    fin = OffsetStripFin(s, H, L, t, model=model)
    assert (fin.f(400), fin.j(400, 0.7)) == (FIN.f(400, model), FIN.j(400, 0.7, model))
    assert fin.f(400, "muzychka") == FIN.f(400)
    assert replace(fin, length=2 * L).model == model


def test_an_unknown_model_is_refused_when_the_fin_is_made():
    with pytest.raises(ValueError, match="model must be one of"):
        OffsetStripFin(s, H, L, t, model="colburn")


@pytest.mark.parametrize("model", ["kays", "wieting", "joshi_webb", "manglik_bergles"])
def test_what_was_tried_in_air_warns_of_oil(model):
    with pytest.warns(RangeWarning, match="Pr = 300"):
        FIN.j(400, 300, model)


@pytest.mark.parametrize("model", STRIP_FIN_MODELS)
def test_every_model_warns_of_a_thick_fin(model):
    thick = OffsetStripFin(s, H, 10 * L, 0.6 * s, model=model)
    for call in (lambda: thick.f(250), lambda: thick.j(250, 0.7)):
        with pytest.warns(RangeWarning, match="t_over_s = 0.6"):
            call()
