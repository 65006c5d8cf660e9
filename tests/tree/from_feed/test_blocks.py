"""The agency's own count of its buses."""

import pytest
from pytest import approx

from tests.feeds import MadeFeed
from zonal_gis import read_gtfs


@pytest.fixture
def feed():
    return MadeFeed()


@pytest.fixture
def schedule(feed, tmp_path):
    return lambda **options: read_gtfs(feed.write(tmp_path / "feed"), "1", downtown="A", **options).schedule


def shuttle(feed, block, *starts, **more):
    """Trips of 10 minutes, out and back in turn."""
    for number, start in enumerate(starts):
        feed.trip("FEDCBA" if number % 2 else "ABCDEF", start, block_id=block, **more)


def test_buses_and_layover(feed, schedule):
    shuttle(feed, "x", 420, 435, 450, 465)
    shuttle(feed, "y", 432, 444)
    found = schedule()
    assert (found.blocks.buses, found.blocks.layover_share) == (2, approx((3 * 5 + 2) / 60))
    assert [pattern.block_ids for pattern in found.patterns] == [("x", "y", "x")] * 2


@pytest.mark.parametrize(("stand", "buses", "share"), [(44, 2, 44 / 30), (45, 1, 0)])
def test_a_long_stand_is_no_layover(feed, schedule, stand, buses, share):
    shuttle(feed, "x", 420, 430 + stand)
    shuttle(feed, "y", 440)
    assert (schedule().blocks.buses, schedule().blocks.layover_share) == (buses, approx(share))


def test_a_bus_counts_until_it_leaves_as_another_route(feed, schedule):
    shuttle(feed, "x", 420, 460)
    feed.trip("FEDCBA", 433, route="2", block_id="x")
    shuttle(feed, "y", 433)
    assert (schedule().blocks.buses, schedule().blocks.layover_share) == (1, approx(3 / 30))


def test_a_bus_whose_trip_began_before_the_period_is_out_in_it(feed, schedule):
    shuttle(feed, "running", 415)
    shuttle(feed, "standing", 405, 440)
    shuttle(feed, "gone", 410)
    shuttle(feed, "x", 420)
    assert (schedule().blocks.buses, schedule().blocks.layover_share) == (3, 0)


def test_a_block_is_one_days_own(feed, schedule):
    feed.service("sunday", "0000001")
    shuttle(feed, "x", 420, 440)
    shuttle(feed, "x", 431, service="sunday")
    assert schedule().blocks.layover_share == approx(10 / 20)
    shuttle(feed, "x", 24 * 60 + 425)
    assert schedule().blocks.buses == 2


@pytest.mark.parametrize("block", [lambda start: "", str, lambda start: "all", lambda start: "x" * (start % 15 == 0)])
def test_blocks_that_are_not_buses_are_not_counted(feed, schedule, block):
    for start in range(420, 540, 5):
        shuttle(feed, block(start), start)
    assert schedule().blocks is None
    assert set(schedule().patterns[0].block_ids) == {""}


def test_sacramentos_route_51(real_data):
    blocks = read_gtfs(real_data / "sacramento/gtfs.zip", "51", date="2024-06-18").schedule.blocks
    assert (blocks.buses, blocks.layover_share) == (9, approx(0.46, abs=0.005))
