import numpy as np
import pytest

from correlations import RangeWarning
from correlations.surfaces import patankar


def test_average_lies_between_the_faces_and_nearer_their_mean_than_either():
    Re = np.geomspace(200, 2000, 9)
    front, rear = patankar.j(Re, face="front"), patankar.j(Re, face="rear")
    assert (abs(patankar.j(Re) - (front + rear) / 2) < (front - rear) / 4).all()


def test_each_face_is_its_printed_equation():
    found = [patankar.j(500, face=face) for face in ("rear", "front", "average")]
    printed = [0.294 * 500**-0.3013, 2.814 * 500**-0.5642, 1.246 * 500**-0.4753]
    assert found == pytest.approx(printed)


def test_friction_is_eq_3_38():
    assert patankar.f(1024) == pytest.approx(2 * 2.31)


def test_warns_and_refuses():
    with pytest.warns(RangeWarning, match="200 to 2000"):
        patankar.f(50)
    with pytest.raises(ValueError, match="face must"):
        patankar.j(500, face="side")
    with pytest.raises(ValueError, match="Re must"):
        patankar.j(-1)
