import pytest

from zonal_gis.read.streets.roads import Rank, road_of


def tags(text):
    return {"highway": "primary"} | dict(pair.split("=") for pair in text.split(",") if pair)


@pytest.mark.parametrize(
    ("text", "ways"),
    [
        ("", "both"),
        ("oneway=yes", "forward"),
        ("oneway=-1", "backward"),
        ("oneway=reversible", "neither"),
        ("junction=roundabout", "forward"),
        ("highway=motorway", "forward"),
        ("highway=motorway_link", "forward"),
        ("highway=motorway_link,oneway=no", "both"),
        ("oneway=yes,oneway:bus=no", "both"),
        ("oneway=-1,oneway:psv=no", "both"),
        ("oneway:bus=yes", "forward"),
        ("oneway=yes,busway:left=opposite_lane", "both"),
        ("oneway=yes,lanes:psv:backward=1", "both"),
        ("oneway=yes,lanes:bus:backward=0", "forward"),
        ("oneway=yes,busway:right=lane", "forward"),
        ("motor_vehicle:backward=no", "forward"),
        ("motor_vehicle:backward=no,psv=yes", "both"),
        ("access=private", "neither"),
        ("access=no,bus=yes", "both"),
        ("motor_vehicle=no,psv=designated", "both"),
        ("psv=yes,bus=no", "neither"),
        ("highway=busway,access=no", "both"),
        ("highway=pedestrian", "neither"),
        ("highway=pedestrian,bus=yes", "both"),
        ("highway=construction,bus=yes", "neither"),
        ("highway=platform,bus=yes", "neither"),
        ("highway=service,service=parking_aisle", "neither"),
    ],
)
def test_which_ways_a_bus_may_drive(text, ways):
    road = road_of(tags(text))
    found = road and (road.forward_kmh > 0, road.backward_kmh > 0)
    assert found == {"both": (True, True), "forward": (True, False), "backward": (False, True), "neither": None}[ways]


@pytest.mark.parametrize(
    ("text", "kmh"),
    [
        ("maxspeed=70", 70),
        ("maxspeed=30 mph", 48.28),
        ("maxspeed=60;40", 60),
        ("maxspeed=70,maxspeed:forward=40", 40),
        ("maxspeed=none", 50),
        ("maxspeed=0", 50),
        ("highway=residential", 30),
    ],
)
def test_speed(text, kmh):
    assert road_of(tags(text)).forward_kmh == pytest.approx(kmh, abs=0.01)


@pytest.mark.parametrize(
    ("text", "rank"),
    [
        ("highway=trunk,oneway=yes,maxspeed=90", Rank.EXPRESSWAY),
        ("highway=trunk,maxspeed=90", Rank.MAIN),
        ("motorroad=yes", Rank.EXPRESSWAY),
        ("highway=,maxspeed=100", Rank.EXPRESSWAY),
        ("access=destination", Rank.SERVICE),
        ("highway=service,bus=designated", Rank.MAIN),
    ],
)
def test_rank(text, rank):
    assert road_of(tags(text)).rank is rank
