"""Trips that make the same calls, as patterns with mean times and a path."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...geo import join_lines, line_metres
from ...model.feed import FeedPattern, FeedTrip
from ...model.places import Floats, Stop
from ...model.schedule import FeedRoute
from ...phrases import count, listing
from .departures import Departures, note_on
from .shapes import OFF_SHAPE_METRES, cut_at_stops
from .times import given_minutes, out_of_order, own_times, spread
from .trips import Calls

_SLOWEST_KMH, _FASTEST_KMH = 3.0, 130.0
_TIMED_METRES = 1500.0
"""On a shorter trip, rounding to the minute may give any speed."""


class _Timed(NamedTuple):
    """A trip's usable calls, and the minutes that the feed gives them."""

    departure: Departures
    calls: Calls
    minutes: Floats


class PatternMaker:
    """Makes routes' patterns, and keeps count of what had to be mended or left out."""

    def __init__(self, stop_ids: Sequence[str], stops: Mapping[str, Stop], shapes: Mapping[str, Floats]) -> None:
        self._stop_ids, self._stops, self._shapes = stop_ids, stops, shapes
        self._unplaced: set[str] = set()
        self._off_shape: set[str] = set()
        self._implausible: list[str] = []
        self._trips: Counter[str] = Counter()

    def patterns(self, route: FeedRoute, departures: Sequence[Departures]) -> list[FeedPattern]:
        """One route's patterns, from the one with most trips."""
        if not departures:
            return []
        used = np.unique(np.concatenate([departure.trip.calls["stop"] for departure in departures])).tolist()
        unplaced = [stop for stop in used if self._stops.get(self._stop_ids[stop], Stop("", "")).lon is None]
        self._unplaced.update(self._stop_ids[stop] or "(blank)" for stop in unplaced)
        alike: dict[tuple[object, ...], list[_Timed]] = defaultdict(list)
        for departure in sorted(departures, key=lambda departure: (departure.starts, departure.trip.id)):
            if timed := self._timed(departure, unplaced):
                key = (timed.calls[name].tobytes() for name in ("stop", "boards", "alights"))
                alike[departure.trip.direction_id, *key].append(timed)
        patterns = [self._pattern(route, trips) for trips in alike.values()]
        return sorted(patterns, key=lambda pattern: -len(pattern.trips))

    def _timed(self, departure: Departures, unplaced: list[int]) -> _Timed | None:
        calls = departure.trip.calls
        calls = _merge_repeats(calls[~np.isin(calls["stop"], unplaced)] if unplaced else calls)
        minutes = given_minutes(calls) if len(calls) > 1 else np.zeros(0)
        known = minutes[np.isfinite(minutes)]
        if len(known) < 2 or known[-1] < 0:
            self._trips["untimed"] += len(departure.starts)
            return None
        if (np.diff(known) < 0).any():
            self._trips["backward"] += len(departure.starts)
            minutes[out_of_order(minutes)] = np.nan
        if len(known) < len(minutes):
            self._trips["blank"] += len(departure.starts)
        self._trips["all"] += len(departure.starts)
        return _Timed(departure, calls, minutes)

    def _pattern(self, route: FeedRoute, trips: Sequence[_Timed]) -> FeedPattern:
        calls, departures = trips[0].calls, [timed.departure for timed in trips]
        stops = tuple(self._stops[self._stop_ids[stop]] for stop in calls["stop"].tolist())
        lines = self._lines(stops, departures)
        metres = np.cumsum([0.0, *map(line_metres, lines)])
        own: list[FeedTrip] = []
        for (trip, starts, _), own_calls, given in trips:
            minutes = spread(given, own_calls["timepoint"], metres)
            arrivals, leavings = own_times(own_calls, given, minutes)
            own += [FeedTrip(trip.id, start, minutes, arrivals, leavings, trip.block_id) for start in starts]
        hours = np.array([trip.minutes[-1] for trip in own]) / 60
        if metres[-1] > _TIMED_METRES:
            slow, fast = 1000 * _SLOWEST_KMH * hours > metres[-1], 1000 * _FASTEST_KMH * hours < metres[-1]
            self._implausible += [trip.id for trip, odd in zip(own, slow | fast, strict=True) if odd]
        return FeedPattern(
            route,
            stops,
            tuple(calls["boards"].tolist()),
            tuple(calls["alights"].tolist()),
            lines,
            tuple(sorted(own, key=lambda trip: (trip.start, trip.id))),
            departures[0].trip.direction_id,
        )

    def _lines(self, stops: Sequence[Stop], departures: Iterable[Departures]) -> tuple[Floats, ...]:
        """Along the shape that most of the trips take."""
        shape_ids = [departure.trip.shape_ids for departure in departures for _ in departure.starts]
        usual = Counter(keys for keys in shape_ids if all(key in self._shapes for key in keys)).most_common(1)
        points = np.array([(stop.lon, stop.lat) for stop in stops], float)
        lines, on = cut_at_stops(join_lines(self._shapes[key] for key in usual[0][0]) if usual else None, points)
        if on.any():
            self._off_shape.update(stop.name for stop, flag in zip(stops, on, strict=True) if not flag)
        else:
            self._trips["misshapen" if usual else "shapeless"] += len(shape_ids)
        return lines

    def notes(self) -> list[str]:
        def trips(kind: str) -> str:
            return "these trips" if self._trips[kind] == self._trips["all"] else count(self._trips[kind], "trip")

        straight = "so the path between stops is drawn and measured as a straight line."
        notes = {
            "untimed": note_on(
                self._trips["untimed"],
                self._trips["all"],
                f"Left out for want of two stops with times in order: {count(self._trips['untimed'], 'trip')}.",
            ),
            "backward": f"Times run backward on {trips('backward')}; those stops' times are estimated by distance.",
            "blank": f"The feed times only some stops of {trips('blank')}; the others' are estimated by distance.",
            "shapeless": f"The feed has no shape for {trips('shapeless')}, {straight}",
            "misshapen": f"The feed's shape for {trips('misshapen')} does not follow the stops, {straight}",
        }
        found = [note for kind, note in notes.items() if self._trips[kind]]
        if odd := self._implausible:
            found.append(
                note_on(
                    len(odd),
                    self._trips["all"],
                    f"The feed's times or stops give {count(len(odd), 'trip')} (such as {odd[0]}) a mean speed under "
                    f"{_SLOWEST_KMH:g} or over {_FASTEST_KMH:g} km/h. They are used as they are, so check them.",
                )
            )
        if self._unplaced:
            found.append(
                f"stops.txt gives no position for {count(len(self._unplaced), 'stop')} that trips call at "
                f"({listing(sorted(self._unplaced), 5)}). Those calls are left out."
            )
        if self._off_shape:
            found.append(
                f"The feed's shape does not come within {OFF_SHAPE_METRES:g} m of "
                f"{listing(sorted(self._off_shape), 3)} in the stops' order, so the path there is drawn straight."
            )
        return found


def _merge_repeats(calls: Calls) -> Calls:
    """Rows in a row at one stop, as for an arrival and a departure, are one call."""
    new = calls["stop"][1:] != calls["stop"][:-1]
    if new.all():
        return calls
    firsts = np.flatnonzero(np.append(True, new))
    merged = calls[firsts]
    merged["arrives"] = np.fmin.reduceat(calls["arrives"], firsts)
    merged["departs"] = np.fmax.reduceat(calls["departs"], firsts)
    for name in ("timepoint", "boards", "alights"):
        merged[name] = np.logical_or.reduceat(calls[name], firsts)
    return merged
