"""Which rows fall in the period, and how many hours they cover."""

from dataclasses import dataclass

import numpy as np

from ...messages import Caution, Remedy
from ...model.period import DAY_MINUTES, Period
from ...model.places import Floats
from ...model.schedule import Schedule
from ...phrases import count
from ...read.counts import Counts
from ...read.counts.dates import holds_dates
from ...read.counts.labels import PERIODS
from ...read.counts.names import DAILY, name_words
from ...read.counts.riders import is_hourly
from ...read.tables import name_key
from .days import kind_of_day
from .headings import within

_SHORTEST_DAY_HOURS = 12
_LONGEST_GAP_MINUTES = 60
_WHOLE_DAY = {"allday", "daily", "wholeday", "fullday", "24hours"}
_OUTSIDE = "are outside the period"


@dataclass(frozen=True)
class Cover:
    """The time that the rows in use stand for."""

    hours: float | None
    """None where neither the file nor the user says."""
    by_trip: bool = False
    """Whether they are the trips that start in the period."""
    by_clock: bool = False
    """Whether they are totals for hours that the file names, and that the period falls in."""

    def days(self, period: Period) -> float:
        """How many whole days' totals they are, or 0 where they are not."""
        if self.by_trip or self.hours is None or self.hours <= period.hours or self.hours < _SHORTEST_DAY_HOURS:
            return 0
        return 1 if self.hours <= 24 else self.hours / 24 if self.hours % 24 == 0 else 0


def in_period(counts: Counts, whole: Counts, period: Period, schedule: Schedule | None) -> tuple[Counts, Cover]:
    """The rows to use, and what they cover. `whole` is the file before any row was set aside for this corridor."""
    starts = counts.numbers("start")
    counts = counts.noting(*_of_another_day(counts, schedule))
    if not np.isnan(starts).all():
        first, last = np.nanmin(starts), np.nanmax(starts)
        given = np.fmin(whole.numbers("start"), whole.numbers("time"))
        if (
            schedule
            or counts.hours is None
            or min(last - first, np.nanmax(given) - np.nanmin(given)) > 60 * counts.hours
        ):
            return _trips_in(counts, period), Cover(period.hours, by_trip=True)
    elif not np.isnan(counts.numbers("begins")).all():
        return _spans_in(counts, whole, period, schedule)
    stated = _stated_hours(counts)
    if counts.hours and stated and stated < _SHORTEST_DAY_HOURS:
        counts = counts.noting(*_overruled(stated, counts.hours))
    return counts, Cover(counts.hours or stated)


def _trips_in(counts: Counts, period: Period) -> Counts:
    starts = counts.numbers("start")
    if not within(starts, period).any():
        span = Period(np.nanmin(starts % DAY_MINUTES), np.nanmax(starts % DAY_MINUTES))
        raise _none_then(counts, f"has no trip of these routes that starts in {period}; its trips start in {span}")
    counts = counts.without(~within(starts, period) & ~np.isnan(starts), _OUTSIDE)
    untimed = np.isnan(counts.numbers("start"))
    if counts.has("trip")[untimed].any() and not {"trip_start", "stop_time"} & {*counts.roles}:
        return counts.without(untimed, "have no time and a trip id that the feed lacks", "Use the feed of their dates.")
    return counts.without(untimed, "have no time", "Fill it in.")


def _spans_in(counts: Counts, whole: Counts, period: Period, schedule: Schedule | None) -> tuple[Counts, Cover]:
    """Totals for parts of the day. Each gives the period the share of its riders that it has of its minutes there."""
    column = counts.roles.get("span", "")
    counts = counts.without(np.isnan(counts.numbers("begins")), f'have no hours in "{column}"', "Fill them in.")
    begins, ends = counts.numbers("begins"), counts.numbers("ends")
    spans = sorted(set(zip(begins.tolist(), ends.tolist(), strict=True)))
    shared = _overlap(begins, ends, period)
    has_several = len(spans) > 1 or len(np.unique(whole.numbers("begins"))) > 1
    if not shared.any() and has_several and column not in counts.chosen:
        span = Period(begins.min(), ends.max())
        raise _none_then(counts, f"has no counts of these routes in {period}; its hours lie in {span}")
    if len(spans) == 1 or column in counts.chosen:
        stated = sum(end - begin for begin, end in spans) / 60
        notes = _overruled(stated, counts.hours) if counts.hours else []
        if schedule and not shared.any():
            about = f'The counts are for "{counts.table.values(column)[0]}", but the design is for {period}. Check '
            notes.append(Caution(about + Remedy("period") + "."))
        return counts.noting(*notes), Cover(counts.hours or stated, by_clock=bool(shared.any()))
    counts = counts.without(shared == 0, _OUTSIDE)
    begins, ends = counts.numbers("begins"), counts.numbers("ends")
    wider = np.zeros(len(counts), bool)
    for begin, end in set(zip(begins.tolist(), ends.tolist(), strict=True)):
        wider |= (begins <= begin) & (ends >= end) & (ends - begins > end - begin)
    counts = counts.without(wider, "are totals of other rows")
    begins, ends = counts.numbers("begins"), counts.numbers("ends")
    if len(np.unique(begins)) == 1 and ends[0] - begins[0] > 60:
        return counts, Cover((ends[0] - begins[0]) / 60, by_clock=True)
    share = _overlap(begins, ends, period) / (ends - begins)
    hours = _hours_covered(whole, period, longest=(ends - begins).max())
    if hours < period.hours:
        counts = counts.noting(Caution(f"The counts cover only {count(round(hours, 2), 'hour')} of {period}."))
    counts = counts.changed(ons=counts.numbers("ons") * share, offs=counts.numbers("offs") * share)
    return counts, Cover(hours, by_clock=True)


def _overlap(begins: Floats, ends: Floats, period: Period) -> Floats:
    """The minutes of each span that lie in the period, on whichever day."""
    shifts = np.array([[-DAY_MINUTES], [0], [DAY_MINUTES]])
    return (np.minimum(ends + shifts, period.end) - np.maximum(begins + shifts, period.start)).clip(0).sum(axis=0)


def _hours_covered(whole: Counts, period: Period, longest: float) -> float:
    """The hours of the period that the file has rows for. A short gap between its rows is a time with no riders."""
    spans = whole.rows[["begins", "ends"]].drop_duplicates().dropna().to_numpy()
    spans = spans[spans[:, 1] - spans[:, 0] <= longest]
    minutes = np.arange(period.start, period.end)[:, None]
    since, until = (minutes - spans[:, 0]) % DAY_MINUTES, (spans[:, 0] - minutes) % DAY_MINUTES
    after = (since - (spans[:, 1] - spans[:, 0])).min(axis=1)
    return float(((after < 0) | (after + until.min(axis=1) < _LONGEST_GAP_MINUTES)).sum() / 60)


def _none_then(counts: Counts, fault: str) -> Exception:
    remedy = ". Choose among them with " + Remedy("period") + ", or give counts of this period."
    return counts.no_counts(fault + remedy, "period")


def _stated_hours(counts: Counts) -> float | None:
    """The hours that the name of the column of ons says it covers: one for each period chosen, or a day's."""
    periods = [column for column in counts.table.columns if PERIODS.fullmatch(name_key(column))]
    if is_hourly(counts.roles["ons"]):
        return max((len(counts.table.values(column)) for column in periods if column in counts.chosen), default=1)
    labels = {
        name_key(text)
        for column in periods
        if not holds_dates(counts.table, column)
        for text in counts.table.values(column)
    }
    if labels:
        return 24 if labels <= _WHOLE_DAY else None
    words = name_words(counts.roles["ons"])
    is_daily = (words & DAILY and not words & {"am", "pm", "peak", "period"}) or counts.table.find(
        ["ridership_end_date"]
    )
    return 24 if is_daily else None


def _overruled(stated: float, given: float) -> list[str]:
    if abs(stated - given) < 0.01:
        return []
    return [
        Caution(f"The counts seem to cover {count(stated, 'hour')}, but were taken to cover {given:g}, as was asked.")
    ]


def _of_another_day(counts: Counts, schedule: Schedule | None) -> list[str]:
    """A warning where the column of ons, or a label on all the rows, names another kind of day than the schedule's."""
    kind = kind_of_day(schedule)
    others = {"weekday", "saturday", "sunday", "weekend" if kind == "weekday" else "", "holiday"} - {kind.lower(), ""}
    others |= {name[:3] for name in others & {"saturday", "sunday"}}
    labels = {counts.roles["ons"]: name_words(counts.roles["ons"])}
    for column in counts.table.columns:
        if np.ptp(counts.table.codes(column)) == 0:
            label = counts.table.cells[column].iloc[0]
            labels[label] = frozenset([name_key(label).lstrip("0123456789")])
    for label, words in labels.items() if schedule else ():
        if words & others:
            return [
                Caution(f'The counts are for "{label}", but the design is for a {kind}. Check ' + Remedy("date") + ".")
            ]
    return []
