"""How the day is cut into periods, and the hours of each in which buses run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..errors import InputError
from ..messages import Remedy
from ..model.corridor import Corridor
from ..model.period import DAY_MINUTES, Period
from ..model.places import Floats
from ..model.schedule import Schedule

CUT_HOURS = (7, 9, 14, 16, 18, 21)
BREAK_MINUTES = 120.0
"""Where no trip starts for longer than this, the service has stopped."""
STEP_MINUTES = 15
"""The hours in which buses run are rounded outward to this."""
FEWEST_TRIPS = 4
"""Two round trips: with fewer, a period has no headway."""
UNEVEN = 1.4
"""An hour is crowded where it has this many times the trips of its period's mean hour."""
PART_DAY_HOURS = 6
"""Trips that all start within this many hours are part of a day, as in a feed that has been cut."""
LINGERING_MINUTES = 60
"""How long after its end a period's trips may still set the peak."""
EXAMPLE = ("06:00-09:00", "09:00-15:00")


@dataclass(frozen=True)
class Cut:
    """A period of the day."""

    period: Period
    name: str = ""
    """What the counts call it."""
    served: Period | None = None
    """The period less any hours before the service begins or after it ends. None where no trip starts in it."""


def named_cuts(texts: Sequence[str]) -> list[Cut]:
    """The periods that a planner gave, each as ``FROM-TO`` or ``NAME=FROM-TO``, in the order of the day."""
    cuts = []
    for text in (piece.strip() for given in texts for piece in given.split(",") if piece.strip()):
        name, _, hours = text.rpartition("=")
        try:
            cuts.append(Cut(Period.parse(hours), name.strip()))
        except InputError:
            raise InputError(
                f'"{text}" is not a period. Give each one\'s start and end on the 24-hour clock: '
                + Remedy("periods", EXAMPLE),
                "periods",
            ) from None
    names = [cut.name.casefold() for cut in cuts if cut.name]
    if twice := [cut.name for cut in cuts if names.count(cut.name.casefold()) > 1]:
        raise InputError(f'Two periods are named "{twice[0]}", so its riders would count twice. Name one.', "periods")
    return _in_order(cuts)


def cut_day(schedule: Schedule, named: Sequence[Cut]) -> list[Cut]:
    """The planner's periods, or else the default ones that have trips, each with the hours in which buses run."""
    starts = trip_starts(schedule)
    if named:
        cuts = _in_order([replace(cut, period=_in_service_day(cut.period, starts)) for cut in named])
        return [replace(cut, served=_served(cut.period, starts)) for cut in cuts]
    edges = [0, *(60 * hour for hour in CUT_HOURS), math.inf]
    served = (_served(Period(start, end), starts) for start, end in pairwise(edges))
    return [Cut(period, served=period) for period in served if period]


def why_not_designed(corridor: Corridor | None) -> str:
    """What a period's trips lack for even headways to take their place, or nothing."""
    if corridor is None or corridor.schedule is None:
        return "no trips"
    starts = trip_starts(corridor.schedule)
    if len(starts) < FEWEST_TRIPS:
        return "too few trips"
    gaps = np.diff(starts)
    return "a break in service" if gaps.max() > max(BREAK_MINUTES, 3 * np.median(gaps)) else ""


def crowded_hour(corridor: Corridor) -> Period | None:
    """The hour of a period in which most trips start, where that is far more than in its mean hour."""
    assert corridor.schedule
    period, starts = corridor.schedule.period, trip_starts(corridor.schedule)
    edges = [*np.arange(period.start, period.end - 60, 60).tolist(), period.end - 60]
    hours = [Period(start, start + 60) for start in edges if start >= period.start]
    busiest = max(hours, key=lambda hour: len(_within(hour, starts)), default=None)
    mean = len(starts) / period.hours
    return busiest if busiest and len(_within(busiest, starts)) >= max(UNEVEN * mean, mean + FEWEST_TRIPS) else None


def split_at(period: Period, hour: Period) -> list[Period]:
    """A period, cut where one of its hours begins and ends. No piece is shorter than that hour."""
    cuts = [edge for edge in (hour.start, hour.end) if period.start + 60 <= edge <= period.end - 60]
    return [Period(start, end) for start, end in pairwise([period.start, *cuts, period.end])]


def trip_starts(schedule: Schedule) -> Floats:
    """When the trips start, in order."""
    return np.sort([start for pattern in schedule.patterns for start in pattern.starts])


def _in_order(cuts: list[Cut]) -> list[Cut]:
    cuts = sorted(cuts, key=lambda cut: cut.period.start)
    for earlier, later in pairwise(cut.period for cut in cuts):
        if later.start < earlier.end:
            raise InputError(
                f"The periods {earlier} and {later} overlap. Let each end where the next begins: "
                + Remedy("periods", EXAMPLE),
                "periods",
            )
    return cuts


def _within(period: Period, starts: Floats) -> Floats:
    return starts[(period.start <= starts) & (starts < period.end)]


def _in_service_day(period: Period, starts: Floats) -> Period:
    """The small hours are the end of the service day, where that is when the feed has their trips."""
    later = Period(period.start + DAY_MINUTES, period.end + DAY_MINUTES)
    return later if len(_within(later, starts)) > len(_within(period, starts)) else period


def _served(period: Period, starts: Floats) -> Period | None:
    own = _within(period, starts)
    if not len(own):
        return None
    before = starts[starts < period.start].max(initial=-math.inf)
    after = starts[starts >= period.end].min(initial=math.inf)
    first, last = (STEP_MINUTES * int(start // STEP_MINUTES) for start in own[[0, -1]])
    # The last trip stands for a whole headway, or the period's trips an hour would be too many.
    headway = float(np.median(np.diff(own))) if len(own) > 1 else 0.0
    last = max(last + STEP_MINUTES, STEP_MINUTES * round((own[-1] + headway) / STEP_MINUTES))
    return Period(
        max(period.start, first) if own[0] - before > BREAK_MINUTES else period.start,
        min(period.end, last) if after - own[-1] > BREAK_MINUTES else period.end,
    )
