"""OpenStreetMap XML as the Overpass API writes it."""

import re

import pytest

from zonal_gis.errors import InputError
from zonal_gis.read.streets import read_streets

from .towns import FAR, MAIN, far_minutes, osm_file, street


@pytest.fixture
def parts(tmp_path):
    """A town's nodes by id, and its ways."""
    text = osm_file([MAIN, street(FAR, (0, 0), highway="motorway")], tmp_path / "sorted.osm").read_text()
    return dict(re.findall(r'<node id="(.+?)" (.+?)/>', text)), "".join(re.findall("<way.*?</way>", text))


@pytest.fixture
def saved(tmp_path):
    def save(*elements):
        path = tmp_path / "export.osm"
        path.write_text(f'<?xml version="1.0"?>\n<osm version="0.6"><note>ODbL</note>{"".join(elements)}</osm>')
        return path

    return save


def as_nodes(nodes):
    return "".join(f'<node id="{key}" {position}/>' for key, position in nodes.items())


def with_geometry(nodes, ways):
    return re.sub(r'<nd ref="(.+?)"', lambda nd: f"{nd[0]} {nodes.get(nd[1], '')}", ways)


def test_ways_may_come_before_their_nodes(parts, saved):
    nodes, ways = parts
    path = saved(ways, ways, as_nodes(nodes))
    assert len(read_streets(path).lines.roads) == 2
    assert far_minutes(path) == [5, 21]
    assert far_minutes(f"{path}|layername=lines|subset=highway = 'primary'") == [21, 21]


@pytest.mark.slow
def test_no_way_is_lost_among_very_many(parts, saved):
    nodes, ways = parts
    lane = '<way id="{}"><nd ref="-1"/><nd ref="-2"/><tag k="highway" v="service"/></way>'
    streets = read_streets(saved(ways, *map(lane.format, range(10, 80_010)), as_nodes(nodes)))
    assert len(streets.lines.roads) == 80_002


def test_ways_may_hold_their_own_geometry(parts, saved):
    streets = read_streets(saved(with_geometry(*parts)))
    assert (far_minutes(streets), streets.notes) == ([5, 21], ())
    assert streets.credits == ("© OpenStreetMap contributors",)


def test_a_way_is_cut_where_its_geometry_is_clipped(parts, saved):
    nodes, ways = parts
    del nodes["-2"]
    streets = read_streets(saved(with_geometry(nodes, ways)))
    assert len(streets.lines.roads) == 1
    assert "lacks some points of 1 street" in streets.notes[0]


def test_a_way_that_an_editor_has_deleted_is_gone(parts, saved):
    nodes, ways = parts
    assert far_minutes(saved(as_nodes(nodes), ways.replace('id="2"', 'id="2" action="delete"'))) == [21, 21]


def test_an_export_that_is_not_whole_is_refused(parts, saved):
    nodes, ways = parts
    with pytest.raises(InputError, match=r"not where their points are.*out geom"):
        read_streets(saved(ways))
    with pytest.raises(InputError, match=r"incomplete.*Query timed out"):
        read_streets(saved(as_nodes(nodes), ways, "<remark> runtime error: Query timed out </remark>"))
    with pytest.raises(InputError, match="cannot be read"):
        read_streets(saved(ways, as_nodes(nodes), "<node"))


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be"])
def test_a_download_may_be_saved_as_utf_16(parts, saved, encoding):
    nodes, ways = parts
    path = saved(as_nodes(nodes), ways)
    path.write_text(path.read_text().replace('"1.0"?>', '"1.0" encoding="UTF-8"?>'), encoding)
    assert far_minutes(path) == [5, 21]
