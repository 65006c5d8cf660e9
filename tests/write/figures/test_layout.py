"""Lettering, room for labels, and lines side by side."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib import font_manager

from zonal_gis.geo import Plane
from zonal_gis.model.places import Direction
from zonal_gis.write.figures import lettering
from zonal_gis.write.figures.labels import Box, Room, spread
from zonal_gis.write.figures.strands import side_by_side, strands

from .. import made
from . import crowded


@pytest.mark.parametrize("character", "éЖ東あ한ก")
def test_a_character_gets_a_font_that_has_it_if_any_does(character):
    def has_it(path):
        return bool(font_manager.get_font(path).get_char_index(ord(character)))

    if lettering.legible(character) == character:
        assert has_it(
            font_manager.findfont(font_manager.FontProperties(family=[lettering.font(character, 8).get_family()[-1]]))
        )
    else:
        assert lettering.legible(character) == lettering.UNKNOWN
        assert not any(has_it(path) for path in font_manager.findSystemFonts() if "emoji" not in path.lower())


def test_control_characters_are_dropped():
    assert lettering.legible("a\x00\u202eb\r\n\tc e\u0301") == "ab c é"


def test_names_wrap_between_words_and_are_cut_only_at_the_last():
    assert lettering.wrap_evenly("Hyde Park Avenue at Wolcott Square", 120, 8) == [
        "Hyde Park Avenue",
        "at Wolcott Square",
    ]
    assert lettering.shorten("Commonwealth Avenue at Fordham Road", 100, 8).endswith("Road")
    lines = lettering.wrap("W" * 200, 60, 8)
    assert len(lines) == 3 and "…" in lines[-1]
    assert max(lettering.width(line, 8) for line in lines) <= 60


def test_a_row_of_labels_moves_no_more_than_it_must():
    assert spread([10, 50, 52, 99], [10] * 4, 0, 100).tolist() == [10, 46, 56, 95]


def test_a_label_avoids_lines_and_is_left_out_sooner_than_hide_another():
    room = Room(Box(0, 0, 100, 60))
    room.take_line([(0, 20), (100, 20)])
    assert room.place((50, 20), 80, 20).top > 20
    assert room.place((50, 20), 80, 20) is None


def on_sheet(findings, points_a_metre):
    stop = findings.corridor.places[0].stop(Direction.IN)
    return lambda line: 400 + Plane(stop.lon, stop.lat).to_metres(line) * points_a_metre


def test_a_route_is_one_line_only_where_its_directions_match():
    findings = made.two_zones()
    place = on_sheet(findings, 0.1)
    assert [strand.one_way.any() for strand in strands(findings, findings.conventional, place)] == [False]
    a_in, a_out, b_in, b_out = found = strands(findings, findings.shown, place)
    assert [strand.direction for strand in found] == [*Direction, *Direction]
    assert b_in.one_way.all() and b_out.one_way.all()
    # Route A is local both ways along the outer of its three kilometres.
    assert a_in.one_way.mean() == pytest.approx(2 / 3, abs=0.05) and a_out.joins == (True, False)


def test_no_route_hides_another():
    findings = crowded.long_line()
    found = strands(findings, findings.shown, on_sheet(findings, 0.016))

    def hidden(lines):
        """The largest share of a line that lies on another, between its terminus and where they all meet downtown."""
        outer = [line.points[40:-30] for line in lines if len(line.points) > 90]
        return max((np.linalg.norm(b[:, None] - a, axis=2).min(axis=1) < 2).mean() for a, b in combinations(outer, 2))

    assert hidden(found) == 1
    assert hidden(side_by_side(found, Box(0, 0, 800, 800), 3.0)) < 0.1
