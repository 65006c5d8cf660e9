"""Counts set against the schedule: missing trips, another schedule, hours, whole days, and damage at random."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from zonal_gis.errors import InputError
from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.messages import Caution
from zonal_gis.model.period import Period
from zonal_gis.model.places import Direction
from zonal_gis.read.counts import NoCounts, load_counts

from ..read.corridors import feed_corridor, frame, pattern, table_corridor
from .exports import (
    PLAIN,
    WEEK,
    all_day,
    by_stop,
    clean,
    clock,
    corridor,
    error_in,
    export,
    is_right,
    on_dates,
    refusal,
    remedy_of,
    scaled,
    visits,
    warnings,
)
from .test_by_trip import trip

TOTALS = {"route": "route", "direction": "direction", "stop_id": "stop"}
FOUR_TRIPS = feed_corridor(pattern("a1 b1 c1 D1", starts=(425, 455, 485, 515)))


@pytest.mark.slow
def test_the_sample_reconciles_without_a_warning():
    demand, rows = clean(), visits()
    assert not warnings(demand)
    assert [(row.route_id, row.direction, row.trips_scheduled, row.trips_counted) for row in demand.coverage] == [
        ("1", Direction.IN, 24, 24),
        ("1", Direction.OUT, 24, 24),
        ("2", Direction.IN, 16, 16),
        ("2", Direction.OUT, 16, 16),
    ]
    for row, (_, own) in zip(demand.coverage, rows.groupby(["route", "direction"]), strict=True):
        stops = own.groupby("sequence")[["ons", "offs"]].sum()
        assert row.riders_per_hour == approx(own["ons"].sum() / 2)
        assert row.imbalance == approx(own["offs"].sum() / own["ons"].sum() - 1, abs=1e-9)
        assert row.peak_load == approx((stops["ons"] - stops["offs"]).cumsum().max() / row.trips_scheduled, rel=0.01)


def test_totals_have_coverage_but_no_trips():
    demand = read_counts(export(by_stop(), {"stop_id": "stop", "route": "route"}), corridor(), hours=2)
    assert [row.trips_counted for row in demand.coverage] == [None] * 4
    assert [row.riders_per_hour for row in demand.coverage] == approx([row.riders_per_hour for row in clean().coverage])


def test_a_missing_trip_lies_between_its_neighbours():
    demand = read_counts(pd.concat([trip("07:05", 10), trip("08:05", 20)]), FOUR_TRIPS)
    assert demand.counted_per_hour == approx((10 + 15 + 20 + 20) / 2)
    assert demand.busiest_hour[1].assigned_per_hour == approx(40)
    assert "no counts for 2 of the 4 trips" in warnings(demand)
    assert "17.5 are filled in" in demand.notes[0]


def test_a_missing_short_turn_is_like_the_other_short_turns():
    corridor = feed_corridor(pattern("a1 b1 c1 D1", starts=(425, 485)), pattern("c1 D1", starts=(455, 515)))
    rows = [trip("07:05", 30), trip("07:35", 4, ("c1", "D1")), trip("08:05", 30)]
    assert read_counts(pd.concat(rows), corridor).counted_per_hour == approx(34)


def test_one_of_two_buses_that_start_together_is_missing():
    corridor = feed_corridor(pattern("a1 b1 c1 D1", starts=(425, 425, 485)))
    assert read_counts(pd.concat([trip("07:05", 10), trip("08:05", 6)]), corridor).counted_per_hour == approx(13)
    both = read_counts(pd.concat([trip("07:05", 10), trip("07:05", 4), trip("08:05", 6)]), corridor)
    assert (both.counted_per_hour, warnings(both)) == (approx(10), "")


@pytest.mark.slow
def test_dates_that_each_sample_some_trips_make_one_whole_day():
    rows = on_dates(visits(), WEEK[:5])
    rows = rows[(rows["number"] + rows["date"].map(WEEK.index)) % 5 < 2]
    is_right(export(rows, PLAIN | {"date": "date"}))
    is_right(
        export(rows.assign(start=clock(rows["start_seconds"] + 100)), PLAIN | {"date": "date"}),
        within=0.03,
        warning="another schedule",
    )


@pytest.mark.slow
def test_trips_on_which_nobody_was_counted_are_filled_in():
    rows = visits()
    rows.loc[rows["number"] % 6 == 2, ["ons", "offs"]] = 0
    is_right(export(rows), within=0.03, warning="There are no counts for 4 of the 24 trips")


@pytest.mark.slow
def test_counts_of_another_schedule_are_not_scaled_but_can_stand_for_all():
    rows = visits()
    rows = rows[rows["number"] % 2 == 0].assign(start=lambda rows: clock(rows["start_seconds"] + 120))
    demand = read_counts(export(rows), corridor())
    assert demand.counted_per_hour == approx(rows["ons"].sum() / 2)
    [warning] = (note for note in demand.notes if isinstance(note, Caution))
    assert "another schedule" in warning and "12 against 24 on route 1 inbound" in warning
    is_right(export(rows), within=0.05, warning="taken to cover 1 hour", **remedy_of(warning))


def test_more_trips_than_the_feed_has_are_warned_of():
    rows = visits()
    again = rows[rows["number"] % 4 == 0].assign(number=lambda rows: rows["number"] + 500)
    table = export(pd.concat([rows, again]), PLAIN | {"trip_id": "number"})
    assert "more trips than the feed, with these trips in 07:00-09:00: 30 against 24" in warnings(
        read_counts(table, corridor())
    )


def test_copies_of_rows_are_left_out():
    rows = visits()
    is_right(export(pd.concat([rows, rows[::11]])), warning="are copies of others")


def test_totals_of_a_month_are_not_believed():
    assert "a load of" in warnings(read_counts(export(scaled(by_stop(), 20), TOTALS), corridor(), hours=2))


def test_a_sharp_peak_advises_a_shorter_period():
    rows = visits()
    demand = read_counts(export(scaled(rows, np.where(rows["start"] < "08:00", 1, 0.2))), corridor())
    [warning] = (note for note in demand.notes if isinstance(note, Caution))
    assert warning.remedies[0].value == demand.busiest_hour[0] == "07:00-08:00"
    assert not warnings(read_counts(export(rows), corridor(period="07:00-08:00")))


@pytest.mark.slow
@pytest.mark.parametrize(
    "label",
    [
        lambda starts: {"hour": starts // 3600},
        lambda starts: {"time": clock(starts // 900 * 900)},
        lambda starts: {
            "band": clock(starts // 3600 * 3600).str[:5] + "-" + clock(starts // 3600 * 3600 + 3540).str[:5]
        },
        lambda starts: {"from_time": clock(starts // 1800 * 1800), "to_time": clock(starts // 1800 * 1800 + 1800)},
    ],
)
def test_totals_by_the_clock_are_cut_to_the_period(label):
    rows = visits(shoulders=True)
    labels = label(rows["start_seconds"])
    table = export(by_stop(rows.assign(**labels), *labels), TOTALS | dict(zip(labels, labels, strict=True)))
    counts = load_counts(table)
    assert not is_right(counts).of_any_period
    later = read_counts(counts, all_day(period="09:00-11:00"))
    assert later.counted_per_hour == approx(clean().counted_per_hour / 2)


def test_a_period_with_no_counts_is_told_from_other_faults():
    with pytest.raises(NoCounts):
        read_counts(export(visits()), all_day(period="09:00-11:00"))
    with pytest.raises(NoCounts):
        read_counts(
            export(
                by_stop(visits().assign(hour=lambda rows: rows["start"].str[:2]), "hour"), TOTALS | {"hour": "hour"}
            ),
            all_day(period="09:00-11:00"),
        )


def test_named_periods_are_tied_to_hours():
    rows = pd.concat([by_stop().assign(part="AM"), scaled(by_stop(), 5).assign(part="MID")])
    counts = load_counts(export(rows, TOTALS | {"DAY_PART_CD": "part"}))
    assert counts.period_names == ("AM", "MID")
    assert not is_right(counts.of_period("am", Period.parse("07:00-09:00"))).of_any_period
    with pytest.raises(InputError, match="Its periods are AM and MID"):
        counts.of_period("PM", Period.parse("15:00-18:00"))
    assert read_counts(export(by_stop(), TOTALS), corridor(), hours=2).of_any_period


@pytest.mark.slow
@pytest.mark.parametrize(
    ("names", "hours", "days"),
    [(("daily_ons", "daily_offs"), None, 1), (("on", "off"), 18, 1), (("on", "off"), 480, 20)],
)
def test_daily_totals_are_shared_out_by_trips(names, hours, days):
    table = export(scaled(by_stop(), 3 * days), TOTALS, names)
    demand = is_right(table, all_day(), hours=hours, warning="24 of 72 for route 1 inbound")
    assert demand.from_daily_totals and demand.busiest_hour is None


def test_each_direction_has_its_own_share_of_the_day():
    corridor = feed_corridor(
        pattern("a1 D1", starts=(430, 440, 450)), pattern("D2 a2", starts=(430,)), more_trips={"a1 D1": 1, "D2 a2": 4}
    )
    demand = read_counts(frame("stop ons offs\na1 80 0\nD1 0 80\nD2 80 0\na2 0 80"), corridor, hours=24)
    assert [row.riders_per_hour for row in demand.coverage] == approx([80 * 3 / 4 / 2, 80 / 5 / 2])


def test_a_whole_day_is_offered_where_the_hours_are_unknown():
    table = export(scaled(by_stop(), 3), TOTALS)
    is_right(table, all_day(), warning="an estimate", **remedy_of(refusal(table, "how many hours"), 1))


def test_with_no_feed_daily_totals_are_spread_evenly_and_marked():
    demand = read_counts(frame("stop ons offs\na 90 0\nD 0 90"), table_corridor(), hours=18)
    assert (demand.counted_per_hour, demand.from_daily_totals) == (5, True)
    assert "spread evenly over 18 hours" in warnings(demand)


def _damaged(rows, random):
    """Drop, duplicate, relabel or re-date some rows, trips, stops or routes."""
    keys = rows[
        random.choice(
            ["row", "trip" if "trip" in rows else "row", "stop", "route", "direction"], p=[0.35, 0.35, 0.2, 0.05, 0.05]
        )
    ]
    different = keys.unique()
    hit = keys.isin(random.choice(different, max(1, int(len(different) * random.choice([0.03, 0.1, 0.3]))), False))
    some, rest = rows[hit], rows[~hit]
    changes = [
        {"route": some["route"] + "A"},
        {"route": "77"},
        {"route": ""},
        {"route": some["route"].map({"1": "2", "2": "1"})},
        {"direction": "other"},
        {"direction": some["direction"].map({"inbound": "outbound", "outbound": "inbound"})},
        {"stop": "9" + some["stop"]},
        {"stop": ""},
        {"date": WEEK[5]},
        {"date": WEEK[3]},
        {"date": "soon"},
        {"date": ""},
    ]
    changes += [{"trip": "X" + some["trip"]}, {"start": "", "time": ""}] if "trip" in rows else []
    changed = some.assign(**changes[random.integers(len(changes))])
    return pd.concat([[rest], [rows, some], [rest, changed], [rest, changed], [rows, changed]][random.integers(5)])


LAYOUTS = {
    "trip starts": (PLAIN, {}),
    "feed's trip ids": ({"trip_id": "trip", "stop_id": "stop"}, {}),
    "stop times": (TOTALS | {"trip_id": "trip", "time": "time"}, {}),
    "totals": (TOTALS, {"hours": 2}),
}


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_damaged_counts_are_right_or_warned_of(layout, seeds=range(25)):
    names, options = LAYOUTS[layout]
    rows = (by_stop() if layout == "totals" else visits()).assign(date=WEEK[1], row=lambda rows: rows.index)
    wrong = {}
    for seed in seeds:
        table = export(_damaged(rows, np.random.default_rng(seed)), names | {"date": "date"})
        try:
            demand = read_counts(table, corridor(), **options)
        except InputError:
            continue
        if error_in(demand) > 0.05 and not warnings(demand):
            wrong[seed] = round(error_in(demand), 3)
    assert not wrong
