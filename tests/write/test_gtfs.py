"""The exported feed, read back from its own files."""

import zipfile
from dataclasses import replace

import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.model.period import Period
from zonal_gis.model.schedule import Agency
from zonal_gis.model.timetable import KeptTrip
from zonal_gis.timetable import timetable_of
from zonal_gis.write.gtfs import write_gtfs, write_timetable

from ..feeds import MadeFeed
from ..timetable.studies import with_plan
from . import made

SECOND = 1.01 / 60
STRATEGIES = ("conventional", "zonal-local", "zonal-deadhead", "zonal-express", "express-local")
STUDIES = {
    **{name: lambda name=name: made.showing(made.sample(), name) for name in STRATEGIES},
    "no schedule": made.two_zones,
    "a cycle longer than the period": lambda: made.two_zones(minutes=70),
    "awkward names": made.awkward,
    "one way": made.one_way,
    "a stretch downtown": made.short_turn,
}


class Feed:
    def __init__(self, findings, folder, write=write_gtfs):
        self.path = folder / "gtfs.zip"
        self.notes = write(findings, self.path)
        with zipfile.ZipFile(self.path) as archive:
            for name in archive.namelist():
                setattr(self, name[:-4], pd.read_csv(archive.open(name), dtype=str, keep_default_na=False))
        for column in ("arrival", "departure"):
            self.stop_times[column] = pd.to_timedelta(self.stop_times[f"{column}_time"]).dt.total_seconds() / 60
        spans = self.stop_times.groupby("trip_id").agg(start=("departure", "first"), end=("arrival", "last"))
        self.trips = self.trips.join(spans, on="trip_id").sort_values("start")

    def calls(self, route, direction_id):
        trips = self.trips[(self.trips.route_id == route) & (self.trips.direction_id == direction_id)]
        calls = self.stop_times[self.stop_times.trip_id == trips.trip_id.iloc[0]]
        return [(row.stop_id, row.pickup_type == "0", row.drop_off_type == "0") for row in calls.itertuples()]


def check_blocks(findings, feed):
    """Each bus has time for its trips, its deadhead and its layover, and with one bus fewer it would not."""
    policy = findings.policy
    assert feed.trips.block_id.nunique() == findings.shown.buses
    for route in findings.shown.routes:
        trips = feed.trips[feed.trips.route_id == route.key]
        assert trips.block_id.nunique() == route.buses
        for _, one_way in trips.groupby("direction_id"):
            assert (one_way.start.diff().dropna() - route.headway_minutes).abs().le(SECOND).all()
        in_service = (trips.end - trips.start).groupby(trips.direction_id).mean().sum()
        assert in_service <= route.run_minutes + 2 * SECOND
        unseen = route.run_minutes - in_service
        cycle = route.run_minutes * (1 + policy.layover_share) + policy.layover_minutes
        assert cycle > (route.buses - 1) * route.headway_minutes
        each_cycle = trips.direction_id.nunique()
        for _, block in trips.groupby("block_id"):
            gaps = block.start.shift(-1) - block.end
            assert gaps.dropna().ge(policy.layover_share * (block.end - block.start).min() - SECOND).all()
            assert gaps.rolling(each_cycle).sum().dropna().ge(unseen + cycle - route.run_minutes - 4 * SECOND).all()
            assert each_cycle == 1 or block.direction_id.ne(block.direction_id.shift()).all()


def check_valid(feed):
    import gtfs_guru
    import gtfs_kit

    assert [(notice.code, notice.message) for notice in gtfs_guru.validate(str(feed.path)).errors()] == []
    assert len(gtfs_kit.read_feed(feed.path, dist_units="km").trips) == len(feed.trips)


@pytest.mark.slow
@pytest.mark.parametrize("study", STUDIES)
def test_the_blocks_use_exactly_the_buses_claimed(study, tmp_path):
    findings = STUDIES[study]()
    check_blocks(findings, Feed(findings, tmp_path))


@pytest.mark.slow
@pytest.mark.newest
@pytest.mark.parametrize("study", STUDIES)
def test_a_validator_finds_no_errors(study, tmp_path):
    check_valid(Feed(STUDIES[study](), tmp_path))


@pytest.mark.newest
@pytest.mark.parametrize("routes", [["32"], ["71", "73"]])
def test_boston(routes, real_data, tmp_path):
    corridor = zg.read_gtfs(real_data / "boston" / "gtfs.zip", routes)
    demand = zg.read_counts(real_data / "boston" / "counts.csv", corridor)
    findings = zg.design(corridor, demand, strategies=["zonal-deadhead"])._findings
    feed = Feed(findings, tmp_path)
    check_blocks(findings, feed)
    check_valid(feed)
    assert set(feed.stops.stop_id) <= set(corridor.schedule.feed_stops)


def test_restrictions_and_deadheads(tmp_path):
    feed = Feed(made.two_zones(), tmp_path)
    assert feed.calls("A", "1") == [("3", True, False), ("2", False, True), ("1", False, True), ("0", False, True)]
    assert feed.calls("A", "0") == [("0", True, False), ("1", True, True), ("2", True, True), ("3", False, True)]
    assert feed.calls("B", "1") == [("2", True, False), ("1", True, True), ("0", False, True)]
    assert feed.trips.groupby(["route_id", "direction_id"]).size().to_dict() == {
        ("A", "0"): 6,
        ("A", "1"): 6,
        ("B", "1"): 12,
    }
    assert feed.trips.start.between(7 * 60, 9 * 60, inclusive="left").all()


def test_the_times_alone_need_those_buses(tmp_path):
    """A has 30 minutes of links each way, and B has 20 in and 20 of deadhead; dwell is what the feed adds."""
    feed = Feed(made.two_zones(), tmp_path)
    for route, deadhead, headway in (("A", 0, 20), ("B", 20, 10)):
        trips = feed.trips[feed.trips.route_id == route]
        calls = feed.stop_times[feed.stop_times.trip_id.isin(trips.trip_id)].groupby("trip_id")
        whole = (calls.departure.last() - calls.arrival.first()).groupby(trips.set_index("trip_id").direction_id)
        cycle = (whole.mean().sum() + deadhead) * 1.1 + 2
        assert trips.block_id.nunique() == -(-cycle // headway)


def test_an_express_takes_riders_only_to_and_from_downtown(tmp_path):
    findings = made.showing(made.sample(), "zonal-express")
    feed, route = Feed(findings, tmp_path), findings.shown.routes[0]
    zone = {stop.id for place in route.passes[0].zone for stop in findings.corridor.places[place].stops if stop}
    assert all((boards, alights) == (stop in zone, stop not in zone) for stop, boards, alights in feed.calls("A", "1"))
    assert all((boards, alights) == (stop not in zone, stop in zone) for stop, boards, alights in feed.calls("A", "0"))


def test_trips_call_at_every_stop_downtown(tmp_path):
    feed = Feed(made.showing(made.short_turn(), "conventional"), tmp_path)
    assert ["".join(stop for stop, *_ in feed.calls("A", way)) for way in "10"] == ["ABCDEF", "FEDCBA"]
    assert feed.feed_info.feed_publisher_name[0].startswith("Assumed riders")
    assert feed.notes == []


def test_a_one_way_route_has_no_trips_back(tmp_path):
    assert set(Feed(made.one_way(), tmp_path).trips.direction_id) == {"1"}


def test_what_is_made_up_or_added_is_said(tmp_path):
    stand_ins, late = Feed(made.two_zones(minutes=70), tmp_path).notes
    assert "07:00-09:00" in stand_ins and "stand-ins" in stand_ins
    assert "A and B go on after the period" in late


@pytest.mark.parametrize(
    ("given", "written"),
    [
        ("www.example.com", "https://www.example.com"),
        (" http://example.com/a?b ", "http://example.com/a?b"),
        ("none", "https://example.org/"),
    ],
)
def test_the_agencys_address_is_made_valid(given, written, tmp_path):
    findings = made.short_turn()
    schedule = replace(findings.corridor.schedule, agency=Agency("Made", given, "UTC"))
    feed = Feed(replace(findings, corridor=replace(findings.corridor, schedule=schedule)), tmp_path)
    assert list(feed.agency.agency_url) == [written]
    assert bool(feed.notes) == (given == "none")


@pytest.mark.parametrize(
    ("given", "written"),
    [("pt", "pt"), (" en_US", "en-US"), ("zh-Hant-TW", "zh-Hant-TW"), ("English", "und"), ("", "und")],
)
def test_the_language_is_the_feeds_own_where_that_is_a_language_code(given, written, tmp_path):
    findings = made.short_turn()
    schedule = replace(findings.corridor.schedule, agency=Agency("Made", "https://example.com", "UTC", given))
    feed = Feed(replace(findings, corridor=replace(findings.corridor, schedule=schedule)), tmp_path)
    assert list(feed.feed_info.feed_lang) == [written]


def test_timed_routes_have_their_offsets_and_a_block_for_each_bus(tmp_path):
    findings = with_plan(made.two_zones(), (3, 12, 1, 11), (2, 12, 9.5, 3), (1, 12, 5, None))
    feed = Feed(findings, tmp_path)
    assert feed.trips.block_id.nunique() == findings.plan.buses
    downtown = feed.stop_times[feed.stop_times.stop_id == "0"].merge(feed.trips, on="trip_id")
    minutes = downtown.departure.where(downtown.direction_id == "1", downtown.arrival) % 12
    found = set(zip(downtown.route_id, downtown.direction_id, minutes.round(2), strict=True))
    assert found == {("A", "1", 1), ("A", "0", 11), ("B", "1", 9.5), ("B", "0", 3), ("C", "1", 5)}


@pytest.mark.parametrize("closed", "ACEF")
def test_a_stop_that_is_closed_to_riders_stays_closed(closed, tmp_path):
    """A is the end of the line, and E and F are downtown."""
    source = MadeFeed()
    source.both_ways()
    for row in source.tables["stop_times"]:
        row["pickup_type"] = row["drop_off_type"] = int(row["stop_id"] == closed)
    findings = made.showing(made.of_feed(source), "conventional")
    feed = Feed(findings, tmp_path)
    assert set(feed.stop_times.stop_id) == set("ABCDEF") - {closed}
    assert feed.trips.block_id.nunique() == findings.shown.buses


@pytest.fixture
def kept_and_designed(tmp_path):
    """The agency's trips, one of which has an id that a designed trip would get, and then a design's."""
    source = MadeFeed()
    source.both_ways(headway=30)
    source.trip("ABCDEF", 425, [0, 3, 4, 9, 10, 20], trip_id="A-1", direction_id=0)
    findings = made.of_feed(source)
    patterns = findings.corridor.schedule.patterns
    kept = tuple(
        KeptTrip(pattern, n, f"{p}-{n}") for p, pattern in enumerate(patterns) for n in range(len(pattern.starts))
    )
    timetable = timetable_of(findings, findings.conventional, period=Period(540, 660))
    timetable = replace(timetable, period=Period(420, 660), kept=kept)

    def write(findings, path):
        return write_timetable(timetable, findings.corridor, path, purpose="A day", version="1", colours={})

    return Feed(findings, tmp_path, write)


def test_kept_trips_have_their_own_ids_and_times(kept_and_designed):
    feed = kept_and_designed
    assert list(feed.stop_times[feed.stop_times.trip_id == "A-1"].arrival - 425) == [0, 3, 4, 9, 10, 20]
    assert feed.trips.trip_id.is_unique and (feed.trips.route_id == "1").sum() == 9
    assert set(feed.trips[feed.trips.trip_headsign == "Stop F"].direction_id) == {"0"}
    assert set(feed.routes.route_id) == {"1", "A"} and feed.notes == []


@pytest.mark.newest
def test_kept_trips_are_valid(kept_and_designed):
    check_valid(kept_and_designed)
