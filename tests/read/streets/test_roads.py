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
        ("highway=pedestrian,bus:backward=yes", "backward"),
        ("highway=busway,bus:backward=no", "forward"),
        ("bus:backward=no", "forward"),
        ("oneway=yes,bus:backward=designated", "both"),
        ("access=no,bus:backward=yes", "backward"),
        ("oneway:motor_vehicle=yes", "forward"),
        ("oneway:vehicle=-1", "backward"),
        ("oneway:motor_vehicle=yes,oneway:bus=no", "both"),
        ("oneway=yes,oneway:motor_vehicle=no", "both"),
        ("highway=footway,bus=yes", "neither"),
        ("highway=pedestrian,bus=yes,public_transport=platform", "neither"),
        ("highway=track,bus=designated", "both"),
        ("highway=service,service=driveway,bus=yes", "both"),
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
        ("maxspeed=none", 100),
        ("maxspeed=walk", 6),
        ("maxspeed=signals", 50),
        ("maxspeed=de:zone30", 30),
        ("maxspeed=de:zone:20", 20),
        ("maxspeed=gb:zone20", 32.19),
        ("maxspeed=gb:nsl_dual", 112.65),
        ("maxspeed=be-vlg:rural", 80),
        ("maxspeed=de:living_street", 10),
        ("zone:maxspeed=de:30", 30),
        ("maxspeed=40,source:maxspeed=it:rural", 40),
        ("source:maxspeed=sign", 50),
        ("maxspeed=90,maxspeed:bus=70", 70),
        ("maxspeed:forward=90,maxspeed:bus=70,maxspeed:bus:forward=60", 60),
        ("maxspeed=90,maxspeed:bus:backward=60", 90),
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
        ("highway=trunk,oneway=yes,maxspeed=gb:nsl_dual", Rank.EXPRESSWAY),
        ("highway=trunk,oneway=yes,maxspeed:type=gb:nsl_dual", Rank.EXPRESSWAY),
        ("highway=trunk,oneway=yes,maxspeed=none,maxspeed:bus=70", Rank.EXPRESSWAY),
        ("highway=footway,bus=designated", Rank.SERVICE),
        ("motorroad=yes", Rank.EXPRESSWAY),
        ("highway=,maxspeed=100", Rank.EXPRESSWAY),
        ("access=destination", Rank.SERVICE),
        ("highway=service,bus=designated", Rank.MAIN),
    ],
)
def test_rank(text, rank):
    assert road_of(tags(text)).rank is rank
