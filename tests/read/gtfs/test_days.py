"""Which day is read, and which trips start in a period."""

import datetime

import pytest

from zonal_gis.errors import InputError


def starts(feed_schedule):
    return sorted(start for pattern in feed_schedule.patterns for start in pattern.starts)


def days(first, number):
    return [datetime.date.fromisoformat(first) + datetime.timedelta(later) for later in range(number)]


def test_the_default_is_midweek_and_is_said(feed, read):
    feed.trip()
    assert "Tuesday 2025-03-04, a typical weekday" in read().notes[0]


def test_holidays_and_event_days_are_passed_over(feed, read):
    feed.service("sunday", "0000001")
    feed.both_ways(headway=60)
    feed.trip(service="sunday")
    feed.both_ways(headway=5, service="event")
    feed.exception("weekday", "20250304", added=False)
    feed.exception("sunday", "20250304", added=True)
    feed.exception("event", "20250305", added=True)
    assert str(read().date) == "2025-03-11"


def test_new_year_is_passed_over_though_the_feed_does_not_mark_it(feed, read):
    feed.tables["calendar"][0].update(start_date="20190101")
    feed.trip()
    assert str(read().date) == "2019-01-08"


def test_calendar_dates_alone_with_a_service_for_each_day(feed, read):
    feed.tables["calendar"].clear()
    for day in days("2025-03-04", 14):
        feed.exception(str(day), f"{day:%Y%m%d}", added=True)
        feed.both_ways(headway=120 if day.weekday() > 4 or day.day == 4 else 40, service=str(day))
    assert (str(read().date), len(starts(read()))) == ("2025-03-11", 6)


def test_the_schedule_that_lasts_longest_wins_and_not_the_overlap(feed, read):
    feed.service("winter", "1111100", "20250217", "20250304")
    feed.both_ways(headway=20, service="winter")
    feed.both_ways(headway=24)
    assert (str(read().date), len(starts(read()))) == ("2025-03-11", 10)


def test_a_small_service_that_never_ends_does_not_set_the_day(feed, read):
    feed.service("shuttle", "1111111", "20000101", "99991231")
    feed.trip(service="shuttle", route="2")
    feed.both_ways()
    assert str(read(routes=["2"]).date) == str(read(routes=["1"]).date) == "2025-03-04"


def test_trips_without_stop_times_do_not_set_the_day(feed, read):
    feed.service("later", "1111100", "20250701", "20251219")
    feed.trip()
    for number in range(5):
        feed.add("trips", route_id="1", service_id="later", trip_id=f"empty{number}")
    assert str(read().date) == "2025-03-04"


def test_a_route_that_is_idle_on_the_typical_day_gets_a_weekday_of_its_own(feed, read):
    feed.service("friday", "0000100")
    feed.both_ways()
    feed.trip(route="2", service="friday")
    assert "Friday 2025-03-07, since no trip of route 2" in read(routes=["2"]).notes[0]
    assert "Left out, with no trip that starts in 07:00-09:00 that day: route 2." in read(routes=["1", "2"]).notes


def test_a_route_is_not_given_a_holiday_for_want_of_a_weekday(feed, read):
    feed.service("sunday", "0000001")
    feed.both_ways()
    feed.trip(route="2", service="sunday")
    feed.exception("weekday", "20250421", added=False)
    feed.exception("sunday", "20250421", added=True)
    with pytest.raises(InputError, match=r"No trip of route 2 starts in 07:00-09:00 on Tuesday.*Try date="):
        read(routes=["2"])


def test_a_feed_of_weekends_only(feed, read):
    feed.service("saturday", "0000010")
    feed.trip(service="saturday")
    assert "Saturday 2025-03-08, since the feed has no weekday service" in read().notes[0]


@pytest.mark.parametrize("date", ["2025-03-08", "20250308", "2025/3/8", datetime.date(2025, 3, 8)])
def test_a_given_date(feed, read, date):
    feed.service("saturday", "0000010")
    feed.trip(start=420)
    feed.trip(start=450, service="saturday")
    assert starts(read(date=date)) == [450]


@pytest.mark.parametrize("date", ["08/03/2025", "2025-02-30", "tomorrow"])
def test_what_is_not_a_date(feed, read, date):
    feed.trip()
    with pytest.raises(InputError, match="is not a date") as error:
        read(date=date)
    assert error.value.option == "date"


@pytest.mark.parametrize(
    ("asked", "blamed"),
    [
        ({"routes": ["1"], "date": "2030-01-01"}, "date"),
        ({"routes": ["1"], "period": "12:00-14:00"}, "period"),
        ({"routes": ["1"], "date": "2025-03-09", "period": "02:00-03:00"}, "date"),
        ({"routes": ["2"]}, "date"),
        ({"routes": ["2"], "period": "16:00-18:00"}, "date"),
    ],
)
def test_no_service_offers_options_that_work(feed, read, asked, blamed):
    feed.service("saturday", "0000010")
    feed.both_ways()
    feed.trip(route="2", service="saturday")
    with pytest.raises(InputError, match="No trip of route") as error:
        read(**asked)
    assert error.value.option == blamed
    offered = {remedy.option: remedy.value for remedy in error.value.message.remedies}
    assert starts(read(**asked | offered))


def test_a_period_holds_its_start_and_not_its_end(feed, read):
    for start in (419, 420, 539, 540):
        feed.trip(start=start)
    assert starts(read()) == [420, 539]


def test_a_period_sees_yesterdays_late_trips_and_tomorrows_early_ones(feed, read):
    for start in (23 * 60 + 30, 24 * 60 + 20, 40):
        feed.trip(start=start)
    assert starts(read(period="23:00-01:00", date="2025-03-04")) == [1410, 1460, 1480]
    assert starts(read(period="23:00-01:00", date="2025-03-07")) == [1410, 1460]
    assert starts(read(period="00:00-01:00", date="2025-03-03")) == [40]
    assert starts(read(period="00:00-01:00", date="2025-03-08")) == [20]


def test_frequencies_stand_for_many_trips(feed, read):
    feed.trip(start=0, trip_id="often")
    feed.add("frequencies", trip_id="often", start_time="06:30:00", end_time="08:00:00", headway_secs=1200)
    feed.add("frequencies", trip_id="often", start_time="08:00:00", end_time="10:00:00", headway_secs=1800)
    (pattern,) = read().patterns
    assert (pattern.starts, pattern.minutes[-1]) == ((430, 450, 470, 480, 510), 10)
    feed.tables["frequencies"][1]["headway_secs"] = 0
    with pytest.raises(InputError, match=r'frequencies.txt in feed.zip, row 3: headway_secs is "0"'):
        read()
