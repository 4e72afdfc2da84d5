"""Arrays of dimensions give what a loop over them gives."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from correlations import atlas, ducts, exact, shapes, surfaces
from correlations.design import Core, Stream, rate_core, rate_duct, size_core, sweeps
from correlations.properties import Fluid, fluid

pytestmark = pytest.mark.filterwarnings("ignore::correlations.RangeWarning")
WATER = fluid("water")
WIDTHS, HEIGHTS = np.array([[1e-3], [1.5e-3], [3e-3]]), np.array([2e-3, 2.5e-3])
SURFACES = {
    "plain": lambda s, H: surfaces.PlainFin(shapes.Rectangle(s, H), 0.1, s / 10),
    "plain, √A": lambda s, H: surfaces.PlainFin(
        shapes.Rectangle(s, H), 1, 1e-4, method="sqrt_area"
    ),
    "turbulator": lambda s, H: surfaces.Turbulator(s, H, 5e-3, 2e-4),
    "bypassed": lambda s, H: surfaces.BypassedTurbulator(
        surfaces.Turbulator(s, H, 5e-3, 2e-4), 0.2
    ),
    **{
        model: lambda s, H, model=model: surfaces.OffsetStripFin(s, H, 2 * s, 1e-4, model=model)
        for model in surfaces.STRIP_FIN_MODELS
    },
}


def assert_as_a_loop(numbers):
    looped = [[numbers(s, H) for H in HEIGHTS.tolist()] for s in WIDTHS.ravel().tolist()]
    assert np.stack(numbers(WIDTHS, HEIGHTS), axis=-1) == approx(np.array(looped), rel=1e-8)


def core_of(surface, s, H):
    return Core(
        hot_surface=surface,
        cold_surface=surfaces.OffsetStripFin(1.5e-3, 2.5e-3, 3e-3, 2e-4),
        length=100 * H,
        width=0.06,
        layers=np.round(s * 2e3),
        plate_thickness=s / 3,
        conductivity=200,
    )


@pytest.fixture(params=["whole", "in batches"])
def batches(request, monkeypatch):
    if request.param == "in batches":
        monkeypatch.setattr(sweeps, "_NODES_AT_ONCE", 5)


@pytest.mark.parametrize("adiabatic", [(), (2,), (1,), (0, 1), (0, 2), (0, 2, 3)])
@pytest.mark.parametrize("model", [ducts, ducts.anchored])
def test_the_duct_models(model, adiabatic):
    def numbers(s, H):
        duct = shapes.Rectangle(s, H, adiabatic=adiabatic)
        Nu = model.nusselt(duct, 0.01, Pr=5, wall="H1", mean=False, scale="sqrt_area")
        return model.fRe(duct, 0.01), Nu, atlas.fRe(duct), duct.heated_perimeter

    assert_as_a_loop(numbers)


@pytest.mark.parametrize("name", SURFACES)
@pytest.mark.parametrize("Re", [150, 1500, 3000])
def test_the_surfaces(name, Re):
    def numbers(s, H):
        surface = SURFACES[name](s, H)
        return surface.f(Re), surface.j(Re, 0.7), surface.hydraulic_diameter + 0 * s

    assert_as_a_loop(numbers)


@pytest.mark.parametrize("liquid", [WATER, WATER.at(320)], ids=["named", "constant"])
@pytest.mark.parametrize("name", ["plain", "bypassed", "manglik_bergles"])
def test_a_core(name, liquid, batches):
    def numbers(s, H):
        core = core_of(SURFACES[name](s, H), s, H)
        rating = rate_core(core, Stream(liquid, 0.2, 350), Stream(liquid, 0.2, 290))
        hot, cold = rating.hot, rating.cold
        return rating.heat_rate, hot.pressure_drop, cold.T_wall_max, cold.profile.T_wall[40]

    assert_as_a_loop(numbers)


@pytest.mark.parametrize("heating", [{"T_wall": 350}, {"heat_rate": 30}])
@pytest.mark.parametrize("liquid", [WATER, WATER.at(320)], ids=["named", "constant"])
def test_a_duct_in_every_regime(liquid, heating, batches):
    def numbers(s, H):
        channel = shapes.Rectangle(s, H, adiabatic=[2])
        rating = rate_duct(channel, 200 * H, 0.004, liquid, 300, **heating)
        return rating.T_out, rating.pressure_drop, rating.h, rating.profile.T_wall[40]

    assert_as_a_loop(numbers)


def test_cases_may_be_in_different_phases_and_of_different_fluids():
    tube, inlets, walls = shapes.Circle(0.01), [300, 400], [350, 500]
    both = rate_duct(tube, 1, 1e-4, WATER, inlets, walls).heat_rate
    assert both == approx(
        [rate_duct(tube, 1, 1e-4, WATER, *T).heat_rate for T in zip(inlets, walls, strict=True)]
    )
    thick = rate_duct(tube, 1e3, 1e-3, Fluid(1000, [1e-3, 2e-3], 0.6, 4200), 300, 350).pressure_drop
    assert thick[1] / thick[0] == approx(2, rel=1e-3)


def test_an_empty_sweep_gives_empty_results():
    assert rate_duct(shapes.Circle(0.01), 1, [], WATER, 300, 350).heat_rate.shape == (0,)
    core = core_of(SURFACES["muzychka"](1e-3, 2e-3), 1e-3, 2e-3)
    assert rate_core(core, Stream(WATER, [], 350), Stream(WATER, 1, 300)).heat_rate.shape == (0,)


def test_a_profile_is_of_the_arrays_as_they_were():
    flows, lengths = np.array([0.002, 0.004]), np.array([1.0, 2.0])
    liquid = Fluid(1000, 1e-3, 0.6, heat_capacity := np.array([4e3, 2e3]))
    duct = rate_duct(shapes.Circle(0.005), lengths, flows, liquid, 300, 340)
    core = rate_core(CORE, Stream(liquid, flows, 350), STREAMS[1])
    for array in (flows, lengths, heat_capacity, duct.heat_rate):
        array *= 2
    assert duct.profile.z[-1].tolist() == [1, 2]
    for side in (duct, core.hot):
        assert side.profile.T_bulk[-1] == approx(side.T_out)


def test_a_sweep_keeps_its_own_copy_of_the_dimensions():
    widths = np.array([1.0, 2.0])
    duct = shapes.Rectangle(widths, 1)
    widths *= 2
    assert duct.area.tolist() == [1, 2]
    assert repr(duct) == "Rectangle(width=array([1., 2.]), height=1.0)"


SWEEP = shapes.Rectangle([1, 2], 1)
CORE = core_of(SURFACES["plain"](1e-3, 2e-3), 1e-3, 2e-3)
STREAMS = Stream(WATER, 0.1, 350), Stream(WATER, 0.2, 290)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: exact.fRe(SWEEP), "one cross-section"),
        (lambda: ducts.thin_gap.fRe(SWEEP), "one cross-section"),
        (lambda: SWEEP.outline(), "one cross-section"),
        (lambda: shapes.Circle([1, 2]), "single number"),
        (lambda: shapes.Rectangle([1, 2], [1, 2, 3]), r"width \(2,\), height \(3,\)"),
        (lambda: shapes.Rectangle([1, -2], 1), "width must be positive"),
        (lambda: surfaces.OffsetStripFin([2, 1], 5, 3, 1.5), "less than spacing, 1,"),
        (lambda: replace(CORE, layers=[1, 2.5]), "layers must be a whole number; got 2.5"),
        (lambda: replace(CORE, layers=[1, 2], width=[1, 2, 3]), "must broadcast"),
        (lambda: size_core(replace(CORE, width=[1, 2]), *STREAMS, heat_rate=1), "one core at a"),
    ],
)
def test_what_takes_no_sweep_says_so(call, message):
    with pytest.raises(ValueError, match=message):
        call()
