"""The GeoPackage, as GDAL and SQLite see it."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import geopandas as gpd
import pytest

from zonal_gis.errors import InputError
from zonal_gis.write import palette
from zonal_gis.write.geopackage import View, styled_layers, write_geopackage
from zonal_gis.write.layers import NAMES, layer

from . import made


def ask(path, query):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(query).fetchall()


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    path = tmp_path_factory.mktemp("layers") / "a.zip!b; 東" / "design.gpkg"
    write_geopackage(made.sample(), path)
    return path.rename(path.parents[1] / path.name)


@pytest.mark.slow
def test_six_layers_in_a_sound_file(written):
    assert ask(written, "PRAGMA user_version") == [(10200,)]
    assert ask(written, "PRAGMA foreign_key_check") == []
    assert ask(written, "SELECT table_name, geometry_type_name, srs_id FROM gpkg_geometry_columns") == [
        (name, kind, 4326)
        for name, kind in zip(
            NAMES, ["LINESTRING"] * 2 + ["MULTILINESTRING", "POINT", "POINT", "LINESTRING"], strict=True
        )
    ]
    for name in NAMES:
        found, expected = gpd.read_file(written, layer=name), layer(made.sample(), name)
        assert list(found.columns) == list(expected.columns)
        assert found.geom_equals_exact(expected.geometry, 1e-9).all()


def test_a_style_for_each_strategy_and_one_default(written):
    findings = made.sample()
    styles = ask(written, "SELECT f_table_name, styleName, useAsDefault FROM layer_styles")
    assert {(name, strategy) for name in NAMES for strategy in findings.solutions} < {row[:2] for row in styles}
    assert [row[:2] for row in styles if row[2]] == [(name, findings.shown.strategy) for name in NAMES]
    assert {("stops", "who gains and who loses", 0), ("stops", "who gains and who loses against today", 0)} < {*styles}


def test_several_periods_share_a_file_and_each_has_its_style():
    findings = made.two_zones()
    views = [View(period, findings, findings.shown, period) for period in ("07:00-09:00", "09:00-14:00")]
    routes = styled_layers(views, views[1])[NAMES.index("routes")]
    assert list(routes.frame.period) == ["07:00-09:00"] * 2 + ["09:00-14:00"] * 2
    assert [style.name for style in routes.styles] == ["09:00-14:00", "07:00-09:00"]
    assert all(f"\"period\" = '{style.name}'" in rule.where for style in routes.styles for rule in style.rules)


def test_the_record_of_what_made_it(written):
    ((text,),) = ask(written, "SELECT metadata FROM gpkg_metadata WHERE md_standard_uri = 'zonal-gis'")
    record = json.loads(text)
    assert (record["format_version"], record["inputs"]["routes"], record["policy"]["capacity"]) == (1, ["1", "2"], 50)


@pytest.mark.slow
@pytest.mark.parametrize("study", [made.awkward, made.unmapped, made.short_turn])
def test_unusual_studies_are_written(study, tmp_path):
    write_geopackage(study(), tmp_path / "design.gpkg")
    names = ask(tmp_path / "design.gpkg", "SELECT DISTINCT stop_name FROM stops")
    assert {name for (name,) in names} == {place.name for place in study().corridor.places}
    for (qml,) in ask(tmp_path / "design.gpkg", "SELECT styleQML FROM layer_styles"):
        assert all("[%" not in rule.get("label", "") for rule in ElementTree.fromstring(qml).iter("rule"))
    for (description,) in ask(tmp_path / "design.gpkg", "SELECT description FROM gpkg_contents WHERE srs_id = 4326"):
        assert ("assumed" in description.lower()) == study().demand.assumed


def test_neither_an_input_nor_a_folder_is_written_over(tmp_path):
    streets = tmp_path / "streets.gpkg"
    streets.write_text("mine")
    findings = replace(made.two_zones(), inputs={"streets": f"{streets}|layername=roads"})
    for path, why in ((streets, "is an input"), (tmp_path, "is a folder")):
        with pytest.raises(InputError, match=why):
            write_geopackage(findings, path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_colours_and_lines_differ_in_greyscale():
    greys = [0.299 * r + 0.587 * g + 0.114 * b for r, g, b in map(palette.channels, palette.ROUTE_COLOURS)]
    assert min(abs(one - other) for one, other in pairwise(greys)) > 30
    assert len({(look.width_mm, look.dashes_mm) for look in palette.LINE_STYLES.values()}) == 5
    assert max(look.width_mm for look in palette.LINE_STYLES.values()) < palette.LANE_MM
