"""From the rows' riders to riders an hour: the period, the dates and the hours."""

import re

import numpy as np
import pandas as pd

from ..model.period import DAY_MINUTES, Period
from ..model.schedule import Schedule
from ..phrases import count
from ..read.counts.clock import read_dates, span_hours, written_span
from ..read.counts.counts import Counts
from ..read.counts.repeats import periods_chosen
from ..read.tables import name_key

_LINE = ["route", "direction"]
_STOP = [*_LINE, "stop", "name"]
_FEWEST_TRIPS = 0.8
_MOST_TRIPS = 1.25
_STEP_MINUTES = 15
_DAYS = {4: "weekday", 5: "Saturday", 6: "Sunday"}
"""By a date's weekday, with all before Friday taken as Friday."""


def in_period(counts: Counts, period: Period) -> Counts:
    """The rows of trips that start in the period, with their starts in the period's own minutes."""
    given = counts.rows["start"].to_numpy()
    starts = (given - period.start) % DAY_MINUTES + period.start
    inside = starts < period.end
    if not inside.any():
        span = Period(np.nanmin(given), np.nanmax(given))
        raise counts.table.error(
            f"has no trip of these routes that starts in {period}; its trips start in {span}. "
            "Choose a period among them with --period, or give counts of this one.",
            "period",
        )
    if untimed := np.isnan(given).sum():
        counts = counts.noting(f"{counts.table.subject} gives no time in {count(untimed, 'row')}, which went unused.")
    return counts.changed(start=starts).take(inside)


def fits_hours(counts: Counts) -> bool:
    """Whether the user has given the hours that rows by trip cover, and all their trips start within so long."""
    starts = counts.rows["start"]
    return counts.hours is not None and starts.max() - starts.min() <= 60 * counts.hours


def on_like_days(counts: Counts, schedule: Schedule | None) -> Counts:
    """Where dates mix weekdays, Saturdays and Sundays: those like the day that is being designed."""
    texts = counts.rows["date"].unique().tolist()
    if len(texts) < 2 or counts.roles.get("date") in counts.chosen:
        return counts
    kinds = {text: max(date.weekday(), 4) for text, date in read_dates(texts).items()}
    wanted = max(schedule.date.weekday(), 4) if schedule else 4
    alike = [text for text, kind in kinds.items() if kind == wanted]
    if len(alike) in (0, len(texts)):
        return counts
    note = f"Of the {len(texts)} dates in {counts.table.name}, only the {count(len(alike), _DAYS[wanted])} counted."
    return counts.take(counts.rows["date"].isin(alike).to_numpy()).noting(note)


def averaged(counts: Counts, scheduled_trips: int | None) -> Counts:
    """One day's riders from several dates. The new column ``share`` is the part of a day that each row makes up."""
    rows = counts.rows
    dates = rows["date"].nunique()
    if dates < 2:
        return counts.changed(share=1.0)
    share = 1 / _dates_by(rows, _LINE)
    if counts.by_trip:
        # A trip is known by its start or by its id, whichever varies less from day to day.
        keys = ["start", "trip"] if "trip_id" in counts.roles else ["start"]
        by_trip = min((1 / _dates_by(rows, [*_LINE, key]) for key in keys), key=np.sum)
        has_trips = "trip_start" in counts.roles or "trip_id" in counts.roles
        if has_trips and (
            not scheduled_trips or trips_counted(rows.assign(share=by_trip)) <= _MOST_TRIPS * scheduled_trips
        ):
            share = by_trip
    elif (_dates_by(rows, _STOP) == 1).all():
        return counts.changed(share=1.0)  # Each stop was counted once, on a date of its own.
    elif ((rows["ons"] == 0) & (rows["offs"] == 0)).any():
        share = 1 / _dates_by(rows, [*_STOP, "trip"])  # Zeros are written, so a missing row was not counted.
    counts = counts.changed(share=share, ons=rows["ons"] * share, offs=rows["offs"] * share)
    return counts.noting(f"The counts are averaged over their {dates:,} dates.")


def _dates_by(rows: pd.DataFrame, keys: list[str]) -> np.ndarray:
    dates = pd.Series(rows["date"].array.codes, rows.index)
    return dates.groupby([rows[key] for key in keys], observed=True).transform("nunique").to_numpy(float)


def trips_counted(rows: pd.DataFrame) -> float:
    """About how many trips a day the rows hold: in each direction, as many as call at its busiest stop."""
    calls = rows.drop_duplicates([*_STOP, "start", "trip", "date"]).groupby(_STOP, observed=True)["share"].sum()
    return float(calls.groupby(level=_LINE, observed=True).max().sum())


def stated_hours(counts: Counts) -> float | None:
    """The hours that rows by period cover, where the file itself says."""
    if re.search(r"hourly|per(hour|hr)|^[a-z]*(hour|hr)$", name_key(counts.roles["ons"])):
        return periods_chosen(counts)
    for column in counts.table.columns:
        values = counts.table.values(column)
        if len(values) == 1 or column in counts.chosen:
            spans = [hours for text in values if (hours := span_hours(text))]
            if len(spans) == len(values):
                return sum(spans)
    return None


def of_another_time(counts: Counts, schedule: Schedule) -> list[str]:
    """A note for each label that all the rows bear, and that names another time or kind of day than the timetable's."""
    period, day = schedule.period, _DAYS[max(schedule.date.weekday(), 4)]
    notes = []
    for column in counts.table.columns:
        label, *others = counts.table.values(column)
        span, other_day = written_span(label), label.casefold() in {name.casefold() for name in _DAYS.values()}
        shifts = (0, DAY_MINUTES, -DAY_MINUTES)
        apart = span and not any(span.start < period.end + by and period.start + by < span.end for by in shifts)
        if not others and (apart or (other_day and label.casefold() != day.casefold())):
            notes.append(
                f'The counts are for "{label}", but the timetable is that of a {day}, {period}. '
                "Check --period and --date."
            )
    return notes


def hours_of_trips(counts: Counts, period: Period, scheduled_trips: int | None) -> tuple[float, list[str]]:
    """The hours that rows by trip cover: the period's, unless they hold other trips than the feed and the user says."""
    trips = trips_counted(counts.rows)
    share = trips / scheduled_trips if scheduled_trips else 1.0
    both_ways = counts.rows["direction"].nunique() > 1
    too_few = share < (_FEWEST_TRIPS if both_ways else _FEWEST_TRIPS / 2)
    if counts.hours and too_few:
        return counts.hours, []
    notes = []
    if counts.hours and counts.hours != period.hours:
        covered = count(period.hours, "hour")
        notes.append(f"The counts are by trip, so they cover the period's {covered}, not {counts.hours:g}.")
    held = f"The counts hold about {count(round(trips), 'trip')} in the period, and the feed has {scheduled_trips}"
    if share > _MOST_TRIPS:
        notes.append(f"{held}. If they mix days or seasons, riders are counted twice: choose rows with --where.")
    elif too_few:
        remedy = f"; --count-hours {period.hours * share:.3g} lets them stand for all" if both_ways else ""
        notes.append(f"{held}. Riders on trips that were not counted are missing{remedy}.")
    return period.hours, notes


def hours_within(period: Period) -> list[Period]:
    """The hours of a longer period that begin a whole number of quarters into it."""
    if period.hours <= 1:
        return []
    return [Period(start, start + 60) for start in np.arange(period.start, period.end - 59.5, _STEP_MINUTES).tolist()]
