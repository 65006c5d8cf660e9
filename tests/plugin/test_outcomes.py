"""A result that a project has stored opens in every later release."""

import json

import pytest

from qgis_plugin.outcomes import Result

FORMAT_1 = """{"format": 1, "corridor": "Route 1", "headline": "Zoning saves a bus.",
"overloads": [], "verdict": ["It holds."],
"notes": [], "credits": ["An agency"], "recommended": "zonal-local", "buses_saved": 1, "shown": "zonal-local",
"designs": [{"strategy": "zonal-local", "words": "Zones.", "buses": 4, "wait_minutes": 3.0, "ride_minutes": 9.5,
  "caveat": "", "title": "Route 1", "caption": "A map.", "gains_style": null,
  "routes": [{"key": "A", "colour": "#0064a8", "terminus": "Elm", "words": "Local.", "headway_minutes": 7.5,
    "buses": 4, "peak_load": 41.0}]}],
"frontier": [{"buses": 4, "trip_minutes": 12.5, "strategy": "zonal-local"}], "mapped": true, "distance_unit": "km"}"""


def test_format_1_opens():
    result = Result.of_stored(FORMAT_1)
    assert (result.designs[0].routes[0].terminus, result.frontier[0].buses) == ("Elm", 4)
    assert json.loads(result.stored()) == json.loads(FORMAT_1)


@pytest.mark.parametrize("text", ["", "[]", "7", '{"format": 1}', FORMAT_1.replace('"format": 1', '"format": 2')])
def test_a_damaged_or_later_result_is_passed_over(text):
    assert Result.of_stored(text) is None
