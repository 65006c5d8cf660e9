"""A result that a project has stored opens in every later release."""

import os

import pytest

from qgis_plugin.storing import opened_result, stored_result, with_absolute_paths, with_relative_paths

FORMAT_1 = """{"format": 1, "corridor": "Route 1", "headline": "Zoning saves a bus.",
"overloads": ["It is full."], "verdict": ["It is full.", "It holds."],
"notes": ["Name it with --downtown."], "credits": ["An agency"],
"recommended": "zonal-local", "buses_saved": 1, "shown": "zonal-local",
"designs": [{"strategy": "zonal-local", "words": "Zones.", "buses": 4, "wait_minutes": 3.0, "ride_minutes": 9.5,
  "caveat": "", "title": "Route 1", "caption": "A map.", "gains_style": "who gains",
  "routes": [{"key": "A", "colour": "#0064a8", "terminus": "Elm", "words": "Local.", "headway_minutes": 7.5,
    "buses": 4, "peak_load": 41.0}]}],
"frontier": [{"buses": 4, "trip_minutes": 12.5, "strategy": "zonal-local"}], "mapped": true, "distance_unit": "km"}"""


def test_format_1_opens_whole_and_is_stored_again():
    result = opened_result(FORMAT_1)
    [design], [point] = result.designs, result.frontier
    assert (result.headline, result.warnings, result.verdict) == (
        "Zoning saves a bus.",
        ("It is full.",),
        ("It holds.",),
    )
    assert result.notes == ("Name it with “Downtown”.",)
    assert (design.label, design.routes[0].terminus, design.peak_load) == ("Local zones", "Elm", 41)
    assert list(design.stop_styles.values()) == ["who gains"]
    assert (point.buses, point.options) == (4, {"objective": "time", "fleet": 4})
    assert result.figures["Buses"] == "4"
    assert opened_result(stored_result(result)) == result


@pytest.mark.parametrize("text", ["", "[]", "7", '{"format": 1}', FORMAT_1.replace('"format": 1', '"format": 3')])
def test_a_damaged_or_later_result_is_passed_over(text):
    assert opened_result(text) is None


@pytest.mark.parametrize(
    ("path", "kept"),
    [
        ("a/feed.zip", "./feed.zip"),
        ("b/counts.csv.gz", "../b/counts.csv.gz"),
        ("a/x.gpkg|layername=s", "./x.gpkg|layername=s"),
    ],
)
def test_paths_move_with_their_project(tmp_path, path, kept):
    others = {"counts": {"layer": "an id"}, "where": {"path": ["a value of the column path"]}}
    state = with_relative_paths({"source": {"path": str(tmp_path / path)}, **others}, str(tmp_path / "a"))
    assert state == {"source": {"path": kept}, **others}
    moved = with_absolute_paths(state, str(tmp_path / "moved" / "a"))
    assert moved["source"] == {"path": os.path.normpath(tmp_path / "moved" / path)}
