import numpy as np
import pytest

from zonal_gis.geo import Plane, cut_line, join_lines, line_metres, metres_between

CORNER = np.array([(10.0, 50.0), (10.02, 50.0), (10.02, 50.01)])


def test_distances_follow_great_circles():
    assert metres_between(0, 0, 77, 90) == pytest.approx(10_007_557, abs=1)
    assert line_metres(np.array([(0, 60), (0.01, 60), (0.01, 60.01)])) == pytest.approx(556 + 1112, abs=1)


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
