"""Pint's quantities and masked arrays, wherever a number is taken."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pint
import pytest
from pytest import approx

from correlations import design, ducts, experiments, properties, shapes, surfaces
from correlations.experiments import agostini

Q = pint.Quantity
WATER = properties.Fluid(1000, 1e-3, 0.6, 4000)
RUN = {"T_hot_in": [350], "T_hot_out": [340], "T_cold_in": [300], "T_cold_out": [310]}
RIG = experiments.Rig(WATER, WATER)


@pytest.mark.parametrize("registry", [pint, pint.UnitRegistry(system="cgs")], ids=["mks", "cgs"])
def test_a_quantity_is_converted_to_si_whatever_the_registrys_system(registry):
    q = registry.Quantity
    assert shapes.Circle(q(10, "mm")).diameter == approx(0.01)
    liquid = properties.Fluid(q(1, "g/cm**3"), q(1, "cP"), q(6, "mW/cm/K"), q(4, "kJ/kg/K"))
    assert vars(liquid) == approx(vars(WATER))
    assert experiments.PowerLaw(1, 1)(q(3, "ft/min")) == approx(3 * 0.3048 / 60)


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (lambda: shapes.Rectangle(Q([1, 2], "inch"), Q(1, "cm")).area, [2.54e-4, 5.08e-4]),
        (lambda: shapes.Square([Q(1, "mm"), Q(1, "cm")]).width, [1e-3, 1e-2]),
        (lambda: shapes.Polygon(Q([(0, 0), (2, 0), (0, 2)], "mm")).area, 2e-6),
        (lambda: shapes.Polygon([Q([0, 0], "m"), (Q(2, "mm"), 0), Q([0, 1], "cm")]).area, 1e-5),
        (lambda: shapes.CircularSector(1, Q(90, "degree")).area, np.pi / 4),
        (lambda: surfaces.OffsetStripFin(*Q([1.5, 2.5, 3, 0.2], "mm")).spacing, 1.5e-3),
        (lambda: surfaces.layers.laminar_friction(Q(1e7, "mm/m")), 0.01328),
        (lambda: design.Stream(WATER, Q(360, "kg/h"), Q(68, "degF")).T_in, 293.15),
        (lambda: design.effectiveness(3, Q(100, "percent")), 0.75),
        (lambda: properties.fluid("water", Q(2, "bar")).pressure, 2e5),
        (lambda: experiments.Uncertainty(temperature=Q(0.05, "degC")).temperature, 0.05),
        (lambda: experiments.Uncertainty(temperature=Q(0.9, "degF")).temperature, 0.5),
        (lambda: experiments.Uncertainty(pressure=Q(1, "percent")).pressure, 0.01),
        (lambda: experiments.fit_power_law(Q([1, 2], "km"), [3, 6]).coefficient, 3e-3),
        (lambda: agostini.Tube(*Q([1, 2], "mm"), 3, *Q([9, 8], "cm")).flow_area, 6e-6),
    ],
)
def test_quantities_are_taken_wherever_numbers_are(found, expected):
    assert found() == approx(expected)


def test_a_rating_in_any_units_is_the_rating_in_si():
    given = Q(20, "cm"), Q(3.6, "kg/h"), WATER, Q(20, "degC")
    found = design.rate_duct(shapes.Circle(Q(2, "mm")), *given, heat_rate=Q(0.04, "kW"))
    plain = design.rate_duct(shapes.Circle(0.002), 0.2, 0.001, WATER, 293.15, heat_rate=40)
    assert (found.T_wall_max, found.pressure_drop) == approx(
        (plain.T_wall_max, plain.pressure_drop)
    )


@pytest.mark.parametrize(
    "table",
    [
        RUN | {"hot_flow": Q([6], "L/min"), "cold_mass_flow": Q([100], "g/s")},
        pd.DataFrame(RUN | {"hot_flow": [Q(6, "L/min")], "cold_mass_flow": [Q(100, "g/s")]}),
    ],
)
def test_readings_may_be_quantities(table):
    assert experiments.reduce_runs(table, RIG)[["q_hot", "q_cold"]].iloc[0].tolist() == approx(
        [4e3] * 2
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: design.Stream(WATER, Q(2, "L/min"), 300),
            "mass_flow must be convertible to kilog",
        ),
        (lambda: properties.Fluid(1e3, Q(1, "cSt"), 0.6, 4e3), "viscosity must be convertible"),
        (lambda: shapes.Circle(Q(1, "kg")), "diameter must be convertible to meter; got kilogram"),
        (
            lambda: ducts.fRe(shapes.Circle(1), Q(5, "mm")),
            "z_plus must be convertible to dimension",
        ),
    ],
)
def test_the_wrong_kind_of_quantity_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


MASKED = np.ma.masked_array([0.01, 0.02], mask=[False, True])


@pytest.mark.parametrize("z", [MASKED, [MASKED, MASKED], Q(MASKED, ""), np.ma.masked])
def test_a_mask_is_not_lost_in_silence(z):
    with pytest.raises(ValueError, match="z_plus has masked elements"):
        ducts.fRe(shapes.Circle(1), z)


def test_a_mask_that_hides_nothing_is_harmless():
    assert ducts.fRe(shapes.Circle(1), MASKED[:1]) == approx([ducts.fRe(shapes.Circle(1), 0.01)])


@pytest.mark.parametrize("flow", [MASKED, Q(MASKED, "kg/s")])
def test_a_masked_reading_is_a_missing_one(flow):
    runs = {name: values * 2 for name, values in RUN.items()}
    results = experiments.reduce_runs(runs | {"hot_mass_flow": flow, "cold_mass_flow": flow}, RIG)
    assert results.flag.tolist() == ["", "missing reading"]


def test_pint_is_never_imported():
    program = "import sys, correlations as c; c.shapes.Square([1, 2]); print('pint' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"
