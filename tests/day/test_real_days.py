"""Whole days of agencies' own files."""

import pytest

import zonal_gis as zg

from . import checks

pytestmark = pytest.mark.slow


def test_boston_32_needs_fewer_buses_and_hours_with_one_new_terminus(real_data, tmp_path):
    day = zg.design_day(real_data / "boston/gtfs.zip", "32", real_data / "boston/counts.csv")
    today, design = day.summary.loc["today"], day.summary.loc["design"]
    assert design.peak_buses < today.peak_buses
    assert design.bus_hours < today.bus_hours
    assert len(day.termini) <= 1
    day.write(tmp_path)
    trips = checks.read_trips(tmp_path / "gtfs.zip")
    assert not checks.long_waits(trips, checks.period_finder(day._findings, trips))[0]


@pytest.mark.parametrize("routes", [["71", "73"], ["116", "117"]])
def test_every_period_has_the_same_downtown_and_stops(real_data, routes):
    day = zg.design_day(
        real_data / "boston/gtfs.zip", routes, real_data / "boston/counts.csv", strategies="conventional"
    )
    places = {tuple(place.stops for place in findings.corridor.places) for _, findings, _ in day._findings.studied}
    assert (len(day.periods), len(places)) == (7, 1)


def test_seattles_named_period_is_spread_over_its_hours_though_the_feed_is_cut(real_data):
    files = real_data / "seattle/gtfs.zip", "102615", real_data / "seattle/counts_2021.csv"
    day = zg.design_day(*files, where={"route": "675"}, periods={"AM": "05:00-09:00"}, strategies="conventional")
    assert day._findings.periods[0].findings.demand.counted_per_hour == pytest.approx(382.3, abs=0.06)
    assert any("use a feed of the whole day" in warning for warning in day.warnings)


def test_sacramentos_totals_are_refused_and_its_blocks_stand_beside_the_count(real_data):
    feed = real_data / "sacramento/gtfs.zip"
    with pytest.raises(zg.InputError, match="whole day's totals"):
        zg.design_day(feed, "51", real_data / "sacramento/ridership.txt")
    day = zg.design_day(feed, "51", assume_demand=True, strategies="conventional")
    found = day.to_dict()
    assert found["headline"].startswith("With assumed riders")
    assert 0 <= found["blocks"]["buses"] - found["today"]["peak_buses"] <= 2
    assert any("The agency's own blocks" in note for note in day.notes)


def test_joining_a_thin_routes_periods_takes_no_more_buses_than_today(real_data):
    options = {"assume_demand": True, "policy": zg.Policy(assumed_load_share=0.5), "strategies": "conventional"}
    buses = zg.design_day(real_data / "feeds/chattanooga.zip", "28", **options).summary.peak_buses
    assert buses["design"] <= buses["today"]
