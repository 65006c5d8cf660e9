import numpy as np
import pytest
from pyproj import Geod

from zonal_gis.geo import Plane, cut_line, join_lines, line_metres, metres_between

CORNER = np.array([(10.0, 50.0), (10.02, 50.0), (10.02, 50.01)])


def test_distances_agree_with_the_ellipsoid():
    assert metres_between(*CORNER[0], *CORNER[2]) == pytest.approx(
        Geod(ellps="WGS84").inv(*CORNER[0], *CORNER[2])[2], 5e-3
    )
    assert line_metres(CORNER) == pytest.approx(Geod(ellps="WGS84").line_length(*CORNER.T), 5e-3)


@pytest.mark.parametrize("points", [CORNER, np.array([(179.99, -17.0), (-179.99, -17.01)])])
def test_the_plane_keeps_distances_and_goes_back(points):
    plane = Plane.around(points)
    flat = plane.to_metres(points)
    assert np.hypot(*(flat[-1] - flat[0])) == pytest.approx(metres_between(*points[0], *points[-1]), 1e-3)
    assert plane.to_degrees(flat) == pytest.approx(points)


def test_joined_lines_repeat_no_point_but_have_two():
    assert join_lines([CORNER[:2], CORNER[1:]]).tolist() == CORNER.tolist()
    assert join_lines([CORNER[:1]]).tolist() == CORNER[[0, 0]].tolist()


def test_a_cut_keeps_the_corners_within_it():
    part = cut_line(CORNER, 1000, 2000)
    assert part[1].tolist() == CORNER[1].tolist()
    assert line_metres(part) == pytest.approx(1000)
