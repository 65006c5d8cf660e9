"""The six layers say what the designs say, on the ground where the buses run."""

import re
from itertools import combinations

import numpy as np
import pytest

from zonal_gis.geo import line_metres
from zonal_gis.write.layers import NAMES, layer, layer_columns
from zonal_gis.write.layers.lanes import lanes
from zonal_gis.write.summary import as_dict

from ..conftest import ROOT
from ..feeds import PLANE
from . import made


def rows(findings, name, strategy, *columns):
    frame = layer(findings, name, [findings.solutions[strategy]])
    return list(frame[list(columns)].itertuples(index=False, name=None))


def test_segments_of_a_design_worked_by_hand():
    columns = ("route", "direction", "operation", "from_stop_id", "to_stop_id", "length_km", "peak_load", "lane")
    assert [pytest.approx(row, abs=1e-3) for row in rows(made.two_zones(), "segments", "plan", *columns)] == [
        ("A", "in", "local", "3", "2", 1, 40, 0),
        ("A", "in", "restricted", "2", "0", 2, 40, 0),
        ("A", "out", "local", "0", "3", 3, 0, 0),
        ("B", "in", "local", "2", "0", 2, 40, 1),
        ("B", "out", "deadhead", "0", "2", 2, 0, 1),
    ]


def test_zones_and_stops_of_that_design():
    assert rows(made.two_zones(), "zones", "plan", "route", "direction", "outer_stop_id", "inner_stop_id", "stops") == [
        ("A", "in", "3", "3", 1),
        ("A", "out", "3", "1", 3),
        ("B", "in", "2", "1", 2),
    ]
    assert rows(made.two_zones(), "stops", "plan", "stop_id", "route", "ons", "offs", "load")[:4] == [
        ("3", "A", 120, 0, 120),
        ("2", "B", 120, 0, 240),
        ("1", "B", 120, 0, 360),
        ("0", "A, B", 0, 360, 0),
    ]


@pytest.mark.parametrize(("unit", "km_each"), [("km", 1), ("mi", 1.609344)])
def test_hours_and_distances_are_an_hours_in_the_policys_unit(unit, km_each):
    columns = (f"hourly_service_{unit}", f"hourly_deadhead_{unit}", "hourly_deadhead_hours")
    found = rows(made.two_zones(distance_unit=unit), "routes", "plan", *columns)
    assert np.array(found) * (km_each, km_each, 1) == pytest.approx(np.array([(18, 0, 0), (12, 12, 2)]), abs=0.01)


@pytest.mark.slow
def test_routes_agree_with_the_json():
    findings = made.sample()
    for strategy, design in as_dict(findings)["designs"].items():
        keys = list(design["routes"][0])
        frame = layer(findings, "routes", [findings.solutions[strategy]])[keys]
        assert frame.astype(object).where(frame.notna(), None).to_dict("records") == design["routes"]


@pytest.mark.slow
@pytest.mark.parametrize("study", [made.sample, made.short_turn, made.one_way])
def test_segments_add_up_to_their_routes(study):
    segments, routes = layer(study(), "segments"), layer(study(), "routes").set_index(["strategy", "route"])
    drawn_km = [line_metres(np.array(line.coords)) / 1000 for line in segments.geometry]
    assert drawn_km == pytest.approx(list(segments["length_km"]), rel=0.01)
    for column, unit, scale in (("length_km", "km", 60), ("run_minutes", "hours", 1)):
        hourly = segments[column] * scale / segments["headway_minutes"]
        for kind, chosen in (
            ("deadhead", segments.operation == "deadhead"),
            ("service", segments.operation != "deadhead"),
        ):
            totals = hourly.where(chosen, 0).groupby([segments.strategy, segments.route]).sum()
            assert totals.to_dict() == pytest.approx(routes[f"hourly_{kind}_{unit}"].to_dict())


def test_todays_patterns_are_drawn_once_with_their_joint_frequency():
    found = rows(made.short_turn(), "segments", "today", "direction", "from_stop_id", "to_stop_id", "headway_minutes")
    assert sorted(found) == [("in", "A", "C", 20), ("in", "C", "F", 10), ("out", "C", "A", 20), ("out", "F", "C", 10)]
    assert rows(made.short_turn(), "zones", "today", "direction", "outer_stop_id") == [("in", "A"), ("out", "A")]


@pytest.mark.slow
def test_a_short_turn_has_its_offsets_and_the_joint_frequency_of_each_stretch():
    columns = ("route", "direction", "from_stop_id", "to_stop_id", "joint_routes", "joint_headway_minutes")
    segments = layer(made.timed(), "segments", [made.timed().plan])[list(columns)].fillna(0)
    assert list(segments.itertuples(index=False, name=None)) == [
        ("A", "in", "3", "2", "A", 8),
        ("A", "in", "2", "0", "A, B", 4),
        ("A", "out", "0", "3", "A", 8),
        ("B", "in", "2", "0", "A, B", 4),
        ("B", "out", "0", "2", 0, 0),
    ]
    offsets = rows(made.timed(), "routes", "plan", "offset_in_minutes", "offset_out_minutes")
    np.testing.assert_equal(offsets, [(2, 4), (0, np.nan)])
    assert layer(made.two_zones(), "segments", [made.two_zones().plan]).joint_routes.isna().all()


@pytest.mark.slow
def test_a_branch_keeps_its_colour_in_every_design():
    findings = made.sample()
    routes = layer(findings, "routes")
    assert not routes.duplicated(["strategy", "colour"]).any()
    for extreme in findings.corridor.extremes:
        from_end = routes[routes.terminus == findings.corridor.places[extreme].id].groupby("strategy").colour
        assert len(from_end) == len(findings.solutions)
        assert len(set.intersection(*(set(colours) for _, colours in from_end))) == 1


def test_the_stops_have_the_simulated_figures_of_those_who_board():
    findings = made.timed()
    stops, simulation = layer(findings, "stops", [findings.plan]), findings.simulations["plan"]
    inbound = stops[(stops.direction == "in") & (stops.stop_id != "0")]
    assert inbound.simulated_wait_minutes.mean() == pytest.approx(simulation.wait_minutes, rel=0.05)
    assert (inbound.simulated_wait_90_minutes > inbound.simulated_wait_minutes).all()
    assert simulation.left_behind_share > 0
    assert stops.left_behind_per_hour.sum() == pytest.approx(360 * simulation.left_behind_share, rel=0.1)
    assert layer(made.two_zones(), "stops").left_behind_share.isna().all()


def test_an_express_leaves_the_corridor_for_the_turnpike():
    findings = made.sample()
    segments = layer(findings, "segments", [findings.solutions["zonal-express"]])
    street = layer(findings, "tree_arcs", [findings.shown]).geometry
    corridor = street.iloc[0].union(street.iloc[1]).union(street.iloc[2]).buffer(0.001)
    away = segments[[not corridor.contains(line) for line in segments.geometry]]
    assert set(zip(away.operation, away.direction, strict=True)) == {("express", "in"), ("express", "out")}


def test_each_direction_has_its_own_stops():
    findings = made.sample()
    stops = layer(findings, "stops", [findings.shown])
    for direction, key in enumerate(("in", "out")):
        own = {stop.id: (stop.lon, stop.lat) for place in findings.corridor.places if (stop := place.stops[direction])}
        assert {row.stop_id: row.geometry.coords[0] for row in stops[stops.direction == key].itertuples()} == own
    assert set(layer(made.one_way(), "stops").query("stop_id != 'F'").direction) == {"in"}


def test_the_stops_changes_add_up_to_the_designs():
    findings = made.sample()
    for solution in findings.solutions.values():
        stops = layer(findings, "stops", [solution])
        if not solution.carries_all:
            assert stops.trip_change_minutes.isna().all()
            continue
        for name in ("wait", "ride", "trip"):
            mean = (stops[f"{name}_change_minutes"] * stops.riders_per_hour).sum() / solution.riders_per_hour
            expected = getattr(solution, f"{name}_minutes") - getattr(findings.conventional, f"{name}_minutes")
            assert mean == pytest.approx(expected, abs=1e-6)
            from_today = stops[f"{name}_change_from_today_minutes"] * stops.riders_per_hour
            expected = getattr(solution, f"{name}_minutes") - getattr(findings.today, f"{name}_minutes")
            assert from_today.sum() / solution.riders_per_hour == pytest.approx(expected, abs=1e-6)


def test_the_trunk_belongs_to_the_path_whose_route_serves_it():
    findings = made.sample()
    assert sorted(layer(findings, "tree_nodes").kind) == ["downtown", "extreme", "extreme", "junction"]
    *branches, trunk = rows(findings, "tree_arcs", "zonal-local", "outer_stop_id", "path", "routes")
    assert all(outer == path for outer, path, _ in branches)
    through = [path for _, path, routes in branches if set(routes.split(", ")) & set(trunk[2].split(", "))]
    assert trunk[1] in (through or [path for _, path, _ in branches])
    *branches, trunk = rows(findings, "tree_arcs", "conventional", "path")
    assert sorted(trunk[0].split(", ")) == sorted(path for (path,) in branches)


@pytest.mark.slow
def test_lines_on_one_street_never_share_a_lane():
    segments = layer(made.sample(), "segments")
    for _, rivals in segments.groupby(["strategy", "direction", "lane"]):
        for one, other in combinations(rivals.itertuples(), 2):
            assert one.route == other.route or one.geometry.intersection(other.geometry.buffer(1e-4)).length < 2e-3


def test_lanes_are_shared_where_lines_cannot_meet():
    east, north = PLANE.to_degrees([(0, 0), (3000, 0)]), PLANE.to_degrees([(1500, -900), (1500, 900)])
    lines = [east, east[::-1], north, east + 1e-5, east]
    assert lanes(lines, [("A", "in"), ("A", "out"), ("B", "in"), ("C", "in"), ("D", "out")]) == [0, 0, 0, 1, 2]


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_a_corridor_with_no_coordinates_has_the_same_columns(name):
    bare, mapped = layer(made.unmapped(), name), layer(made.sample(), name)
    assert bare.dtypes.to_dict() == mapped.dtypes.to_dict() == layer(made.sample(), name, []).dtypes.to_dict()
    assert len(bare) and bare.geometry.isna().all()
    assert mapped.crs == "EPSG:4326" and mapped.is_valid.all()
    assert ("strategy" in mapped) == (name != "tree_nodes")


def test_every_column_is_in_the_manual():
    documented = set(re.findall(r"`(\w+)`", (ROOT / "docs" / "outputs.md").read_text(encoding="utf-8")))
    assert {column.name for name in NAMES for column in layer_columns(made.two_zones(), name)} <= documented
