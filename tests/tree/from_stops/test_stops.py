import geopandas
import pandas as pd
import pytest

from zonal_gis import Study, read_gtfs
from zonal_gis.errors import InputError
from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.model.places import Direction
from zonal_gis.model.policy import Policy
from zonal_gis.read.streets import read_streets
from zonal_gis.request import Request
from zonal_gis.run import run
from zonal_gis.tree.from_stops import read_stops

from ...read.corridors import trips
from ...read.streets.towns import degrees, frame, street

ROAD = street((-500, 0), (5000, 0))
LINE = {"D": (0, 0), "a": (1000, 0), "b": (2000, 0), "c": (3000, 0)}


def table(points, **columns):
    lon, lat = degrees(list(points.values())).T
    return pd.DataFrame({"stop_id": list(points), "lon": lon, "lat": lat, **columns})


def layer(points, **columns):
    rows = table(points, **columns)
    return geopandas.GeoDataFrame(rows, geometry=geopandas.points_from_xy(rows.pop("lon"), rows.pop("lat")), crs=4326)


def draw(points, streets=(ROAD,), downtown="D", **options):
    return read_stops(
        table(points) if isinstance(points, dict) else points, frame(streets), downtown=downtown, **options
    )


def nexts(corridor):
    return {place.id: corridor.places[place.next].id for place in corridor.places[1:]}


def sides(corridor):
    return [tuple(stop and stop.id for stop in place.stops) for place in corridor.places]


def test_links_take_the_streets_at_a_share_of_their_speed():
    corridor = draw(LINE, policy=Policy(street_speed_share=0.4))
    assert nexts(corridor) == {"a": "D", "b": "a", "c": "b"}
    assert corridor.minutes.round(2).tolist() == [[0, 3, 6, 9]] * 2
    assert corridor.places[1].link[Direction.OUT].line[-1] == pytest.approx(degrees((1000, 0)))
    assert corridor.schedule is None
    assert any("40% of the streets' free-flow speed" in note for note in corridor.notes)


def test_stops_are_joined_by_road_not_across_a_river_or_by_motorway():
    stops = {"D": (0, 0), "a": (1000, 0), "b": (2000, 0), "c": (2000, 700), "d": (1000, 700)}
    hairpin = street((0, 0), (1000, 0), (2000, 0), (2000, 700), (1000, 700))
    motorway = street((1000, 0), (1000, 700), highway="motorway", oneway="no")
    assert nexts(draw(stops, [hairpin])) == {"a": "D", "b": "a", "c": "b", "d": "c"}
    assert nexts(draw(stops, [hairpin, motorway])) == {"a": "D", "b": "a", "c": "b", "d": "c"}


def test_a_branch_joins_after_the_streets_meet_and_a_stub_is_folded_in():
    stops = LINE | {"x": (1800, 700), "y": (1800, 1500), "stub": (2500, -200), "d": (2600, 0)}
    corridor = draw(stops, [ROAD, street((1800, 0), (1800, 2000)), street((2500, 0), (2500, -300))])
    assert nexts(corridor) == {"a": "D", "b": "a", "stub": "b", "d": "stub", "c": "d", "x": "a", "y": "x"}
    assert "stub lay just off the line" in corridor.notes[0]


@pytest.mark.parametrize("left", [False, True])
def test_the_inbound_stop_of_a_pair_is_on_the_side_that_traffic_keeps_to(left):
    north = -1 if left else 1
    stops = {"D": (0, 0), "out": (1000, -8 * north), "in": (1090, 8 * north), "lone": (1500, -8 * north)}
    stops |= {"in2": (2000, 8 * north), "out2": (2000, -8 * north), "end": (3000, 8)}
    divided = [
        street((0, 900 - 10 * north), (900, 900 - 10 * north), highway="motorway"),
        street((900, 900 + 10 * north), (0, 900 + 10 * north), highway="motorway"),
    ]
    corridor = draw(stops, [ROAD, *divided])
    assert sides(corridor) == [("D", "D"), ("in", "out"), (None, "lone"), ("in2", "out2"), ("end", "end")]
    assert not corridor.candidates[2]


def test_each_direction_keeps_to_its_own_one_way_street():
    stops = {"D": (0, 0), "i": (800, 8), "o": (800, -8), "i2": (1400, 200), "o2": (1700, 0), "i3": (2100, 200)}
    stops |= {"i4": (3000, 8), "o4": (3000, -8)}
    streets = [
        street((0, 0), (1000, 0)),
        street((1000, 0), (2500, 0), oneway="yes"),
        street((2500, 0), (2500, 200), (1000, 200), (1000, 0), oneway="yes"),
        street((2500, 0), (3500, 0)),
    ]
    corridor = draw(stops, streets)
    assert sides(corridor)[1:] == [("i", "o"), ("i2", None), (None, "o2"), ("i3", None), ("i4", "o4")]
    metres = [sum(place.link[direction].metres for place in corridor.places[1:]) for direction in Direction]
    assert metres == pytest.approx([3400, 3000], abs=3)


def test_the_stops_near_the_terminal_are_downtown():
    corridor = draw(LINE | {"near": (400, 0), "behind": (-480, 0)})
    assert nexts(corridor) == {"a": "D", "b": "a", "c": "b"}
    inbound, outbound = corridor.places[1].stretch
    assert [stop.id for stop in inbound.stops] == ["near", "behind", "D"] == [stop.id for stop in outbound.stops][::-1]
    assert (inbound.way.metres, corridor.places[1].link[Direction.IN].metres) == pytest.approx((400, 600), abs=1)


def test_next_stop_id_settles_the_tree_and_downtown():
    stops = table(LINE, next_stop_id=["", "D", "D", "a"])
    assert nexts(draw(stops, downtown=None)) == {"a": "D", "b": "D", "c": "a"}
    assert nexts(draw(stops, downtown="c")) == {"a": "c", "D": "a", "b": "D"}


def test_downtown_by_name_or_position():
    lon, lat = degrees((3050, 20))
    assert draw(table(LINE, name=["Hall", "Mill", "Park", "Farm"]), downtown="farm").places[0].id == "c"
    assert draw(LINE, downtown=f"{lat},{lon}").places[0].id == "c"


def test_a_stop_off_the_streets_is_joined_in_a_straight_line_and_named():
    corridor = draw(LINE | {"farm": (3500, 600)})
    assert nexts(corridor)["farm"] == "c"
    assert "do not join farm" in corridor.notes[-1]


def test_a_long_way_round_is_named():
    streets = [street((0, 0), (2000, 0)), street((2000, 0), (2000, 1500), (3000, 1500), (3000, 0))]
    assert "long way round between c and" in draw(LINE, streets).notes[-1]


@pytest.mark.parametrize(
    ("stops", "options", "message", "option"),
    [
        (table(LINE), {"downtown": None}, "does not say which of its stops is downtown", "downtown"),
        (table(LINE), {"downtown": "Nowhere"}, 'no stop "Nowhere"', "downtown"),
        (table(LINE), {"downtown": "9,48"}, "km from the nearest stop", "downtown"),
        (table(LINE, name=["x", "y", "z", "x"]), {"downtown": "x"}, "far apart", "downtown"),
        (table(LINE), {"downtown_radius": 5000}, "within the downtown radius", "downtown_radius"),
        (table(LINE), {"streets": [street((0, 900), (3000, 900))]}, "does not cover", "streets"),
        (table(LINE, stop_id=list("Daab")), {}, 'row 3: stop_id "a" is also in row 2', "source"),
        (table(LINE, stop_id=["D", "", "b", "c"]), {}, "row 2: stop_id is empty", "source"),
        (table(LINE, lat=[48, 48, 480, 48]), {}, "row 3: lat cannot be", "source"),
        (table(LINE).drop(columns="lon"), {}, "no column lon", "source"),
        (table(LINE).iloc[:1], {}, "fewer than two stops", "source"),
        (table(LINE, next_stop_id=["", "D", "z", "b"]), {}, 'row 3: next_stop_id cannot be "z"', "source"),
        (table(LINE, next_stop_id=["", "b", "c", "a"]), {}, "has a circle", "source"),
        (table(LINE, next_stop_id=["", "D", "", "b"]), {}, "not one tree.*empty at D and b", "source"),
    ],
)
def test_bad_input_names_its_cause(stops, options, message, option):
    with pytest.raises(InputError, match=message) as error:
        draw(stops, **options)
    assert error.value.option == option


def test_a_layer_in_any_crs_with_no_ids(tmp_path):
    layer(LINE, ons=[0, 5, 6, 7], offs=[18, 0, 0, 0]).drop(columns="stop_id").to_crs(32632).to_file(
        tmp_path / "stops.gpkg"
    )
    corridor = draw(tmp_path / "stops.gpkg", downtown="1")
    assert nexts(corridor) == {"2": "1", "3": "2", "4": "3"}
    demand = read_counts(tmp_path / "stops.gpkg", corridor, hours=1)
    assert trips(demand) == pytest.approx({"21": 5, "31": 6, "41": 7})
    assert demand.inputs["counts"] == str(tmp_path / "stops.gpkg")


def test_a_frame_is_its_own_counts_and_another_frame_is_not():
    stops = layer(LINE, ons=[0, 5, 6, 7], offs=[18, 0, 0, 0]).rename(columns={"stop_id": "ref"})
    corridor = draw(stops)
    assert trips(read_counts(stops, corridor, hours=1)) == pytest.approx({"aD": 5, "bD": 6, "cD": 7})
    other = pd.DataFrame({"stop_id": ["c", "D"], "ons": [9, 0], "offs": [0, 9]})
    assert trips(read_counts(other, corridor, hours=1)) == pytest.approx({"cD": 9})


def test_a_layer_of_lines_or_with_a_missing_point_is_refused():
    with pytest.raises(InputError, match="holds lines, not points"):
        draw(frame([ROAD]))
    stops = layer(LINE)
    with pytest.raises(InputError, match="row 2: this stop is not one point"):
        draw(stops.set_geometry(stops.geometry.where(stops.index != 1)))


def test_ids_that_were_saved_as_decimals_are_whole_again():
    stops = table(LINE, stop_id=["1.0", "2.0", "3.0", "10.0"], ons=1)
    assert nexts(draw(stops, downtown="1")) == {"2": "1", "3": "2", "10": "3"}


def test_a_layer_with_no_riders_says_how_to_give_them():
    with pytest.raises(InputError, match=r"has no riders.*read_counts"):
        run(Request(layer(LINE, shelter="yes"), streets=frame([ROAD]), downtown="D"))


def test_stations_in_a_feeds_stops_are_passed_over():
    assert "b" not in nexts(draw(table(LINE, location_type=["", "0", "1", ""])))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["stops.geojson", "stops.shp", "stops.csv"])
def test_a_layer_with_next_stops_and_riders_is_designed(name, tmp_path):
    columns = {"next_stop_id": ["", "D", "a", "b"], "ons": [0, 20, 30, 40], "offs": [90, 0, 0, 0]}
    if name.endswith("csv"):
        table(LINE, **columns).to_csv(tmp_path / name, index=False)
    else:
        short = {"next_stop_id": "next_stop_"} if name.endswith("shp") else {}
        layer(LINE, **columns).rename(columns=short).to_file(tmp_path / name)
    found = Study(run(Request(str(tmp_path / name), streets=frame([ROAD]), count_hours=1))).to_dict()
    assert found["demand"]["assigned_per_hour"] == pytest.approx(90)
    assert "today" not in found["designs"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["stops.geojson", "stops.txt"])
def test_the_samples_stops_and_streets_give_its_feeds_tree(sample, name):
    drawn = read_stops(sample / name, read_streets(sample / "streets.osm"), downtown="Downtown Terminal")
    from_feed = read_gtfs(sample, ["1", "2"])
    assert nexts(drawn) == nexts(from_feed)
    assert set(sides(drawn)[1:]) == set(sides(from_feed)[1:])


@pytest.mark.slow
def test_the_samples_layer_has_its_counts_riders(sample):
    request = Request(str(sample / "stops.geojson"), streets=str(sample / "streets.osm"), downtown="1324")
    counted = pd.read_csv(sample / "counts.csv").query("'07' <= trip_start < '09'")["ons"].sum() / 2
    assert Study(run(request)).to_dict()["demand"]["assigned_per_hour"] == pytest.approx(counted, rel=0.002)


@pytest.mark.parametrize("kerb", [8, -8])
def test_counts_show_which_side_traffic_keeps_to(kerb):
    points = {name + end: (x, side) for end, side in (("", kerb), ("2", -kerb)) for name, (x, _) in LINE.items()}
    stops = layer(points, ons=[0, 5, 6, 7, 3, 0, 0, 0], offs=[18, 0, 0, 0, 0, 1, 1, 1])
    demand = read_counts(stops, draw(stops), hours=1)
    assert demand.riders[:, 1:, 0].tolist() == [pytest.approx([5, 6, 7]), pytest.approx([1, 1, 1])]
    assert any("other side" in note for note in demand.notes) == (kerb < 0)
