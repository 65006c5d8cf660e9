"""Which rows were counted on days like the one that is being designed."""

import datetime

import numpy as np
import pandas as pd

from ...messages import Caution, Remedy
from ...model.period import DAY_MINUTES
from ...model.schedule import Schedule
from ...phrases import count, listing
from ...read.counts import Counts
from ...read.counts.dates import UNREADABLE, day_bits, read_dates
from ...read.counts.times import weekdays_of
from ...read.tables.table import categories

_KINDS = {4: "weekday", 5: "Saturday", 6: "Sunday"}
_FEWEST_COMPARED = 8
_HOLIDAY_RIDERS = 0.6
_MOST = 0.8
_LONGEST_TRIP_MINUTES = 180


def kind_of_day(schedule: Schedule | None) -> str:
    """``weekday``, ``Saturday`` or ``Sunday``. A corridor with no feed is a weekday's."""
    return _KINDS[max(schedule.date.weekday(), 4) if schedule else 4]


def days_of(kind: str) -> int:
    """The `day_bits` of a kind of day."""
    return day_bits(day for day in range(7) if _KINDS[max(day, 4)] == kind)


def on_like_days(counts: Counts, schedule: Schedule | None) -> Counts:
    """The rows of the designed kind of day, unless the user has chosen the dates. A date must be read to be one."""
    column, kind = counts.roles.get("date"), kind_of_day(schedule)
    if not counts.numbers("weekdays").any():
        return counts
    wanted = days_of(kind)
    if column not in counts.chosen:
        counts = _readable(counts, column, kind)
    days = counts.numbers("weekdays").astype(int).clip(0)
    like, unlike = days & wanted > 0, days & ~wanted > 0
    if column not in counts.chosen and like.any():
        stops = counts.groups("route", "direction", "stop", "name")
        has_own = np.bincount(stops, like & ~unlike)[stops] > 0
        dropped = unlike & (~like | has_own)
        kept, like, unlike = counts.without(dropped, f"are not of a {kind}"), like[~dropped], unlike[~dropped]
        before, after = (len(rows.labels("date")[0]) for rows in (counts, kept))
        note = f"Of the {before} dates in {counts.table.name}, only the {count(after, kind)} counted."
        counts = kept.noting(note) if after < before and not (days & (days - 1)).any() else kept
    if unlike.any() and not like.any():
        dates = listing(counts.labels("date")[0], 3)
        remedy = " To design that day, set " + Remedy("date") + "." if schedule else ""
        return counts.noting(Caution(f"The counts are of {dates}, and the design is for a {kind}." + remedy))
    if counts.numbers("ons")[unlike].sum() > 0.05 * counts.numbers("ons").sum():
        return counts.noting(
            Caution(f"The counts are a mean of weekdays and weekends together, and the design is for a {kind}.")
        )
    return counts


def _readable(counts: Counts, column: str | None, kind: str) -> Counts:
    unread = counts.numbers("weekdays") == UNREADABLE
    if not unread.any():
        return counts
    texts = counts.without(~unread, "").labels("date")[0]
    quoted = listing((f'"{text}"' for text in texts), 3)
    if not unread.all():
        return counts.without(unread, f"have a date that cannot be read ({quoted})", "Write it as 2025-03-04.")
    if len(texts) == 1 or column is None:
        return counts.noting(Caution(f"The date {quoted} cannot be read. Check that the counts are of a {kind}."))
    busiest = max(riders := counts.ons_by(column), key=riders.__getitem__)
    raise counts.table.error(
        f'has dates in "{column}" that cannot be read ({quoted}), so its {kind}s are not known. Write them as '
        f"2025-03-04, or choose each {kind}, as in " + Remedy("where", {column: busiest if kind == "weekday" else ...}),
        "where",
    )


def without_holidays(counts: Counts) -> Counts:
    """Leave out a date that runs trips of its own, or has far fewer riders than the others have on the same trips."""
    dates, date = counts.labels("date")
    if len(dates) < 2 or counts.roles.get("date") in counts.chosen:
        return counts
    has_trips = counts.has("trip").all() or "trip_start" in counts.roles
    if counts.by_trip and not has_trips:
        return counts
    keys = [["trip"], ["start"]] if has_trips else [["stop", "name", "begins"]]
    odd = np.zeros(len(dates), bool)
    for key in keys:
        things = counts.groups("route", "direction", *key)
        riders = pd.Series(counts.numbers("ons")).groupby([things, date]).sum()
        usual, seen = (riders.groupby(level=0).transform(measure) for measure in ("median", "size"))
        by_date = pd.DataFrame({"riders": riders, "usual": usual, "own": seen == 1, "all": 1}).groupby(level=1).sum()
        own = (by_date["own"] / by_date["all"]).to_numpy()
        odd |= (own >= _MOST) & (np.median(own) <= 1 - _MOST)
        odd |= (
            (by_date["riders"] < _HOLIDAY_RIDERS * by_date["usual"]) & (by_date["all"] >= _FEWEST_COMPARED)
        ).to_numpy()
    if not odd.any():
        return counts
    names = listing(np.array(dates)[odd], 5)
    if odd.mean() > 1 / 3:
        column = counts.roles.get("date")
        rest = counts.without(odd[date], "").table.values(column) if column else []
        remedy = " If they are holidays, add " + Remedy("where", {column: rest}) if 0 < len(rest) <= 10 else ""
        return counts.noting(
            Caution(f"The counts of {names} have far fewer riders than the others, but are in the mean." + remedy)
        )
    return counts.without(odd[date], "are of an unusual day").noting(
        f"The counts of {names} were left out, as a holiday's: they have other trips, or far fewer riders."
    )


def in_local_time(counts: Counts, schedule: Schedule | None) -> Counts:
    """Times that are marked as UTC, in the agency's time zone; unless they suit its schedule better as they stand."""
    if not counts.in_utc:
        return counts
    column = "start" if "trip_start" in counts.roles else "time"
    texts, date = counts.labels("date")
    dates, given = read_dates(texts), counts.numbers(column)
    try:
        noons = [
            pd.Timestamp(f"{dates[text]} 12:00", tz=schedule.agency.timezone if schedule else "") for text in texts
        ]
        local = given + np.array([noon.utcoffset() / datetime.timedelta(minutes=1) for noon in noons])[date]
    except (KeyError, ValueError, TypeError, IndexError):
        schedule = None
    if schedule is None:
        return counts.noting(
            Caution("The times are marked as UTC, and no time zone is known, so they stand as written.")
        )
    starts = [start for trip in schedule.route_trips if trip.runs for start in trip.starts] or [0, DAY_MINUTES]
    running = [
        ((times - min(starts)) % DAY_MINUTES <= max(starts) - min(starts) + _LONGEST_TRIP_MINUTES).mean()
        for times in (given, local)
    ]
    if running[0] > running[1] + 0.02:
        return counts.noting(Caution("The times are marked as UTC, but were taken as local, which suits the schedule."))
    counts = counts.changed(**{column: local % DAY_MINUTES})
    if "date" not in counts.roles:
        days = np.array([np.datetime64(dates[text]) for text in texts])[date] + np.nan_to_num(
            local // DAY_MINUTES
        ).astype(int)
        labels = categories(days.astype(str))
        counts = counts.changed(date=labels, weekdays=weekdays_of(labels))
    return counts.noting(f"The times are in UTC, and were changed to those of {schedule.agency.timezone}.")
