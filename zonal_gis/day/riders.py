"""Each period's riders, from counts that are read once."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from ..errors import InputError
from ..estimate.assumed import assume_demand
from ..estimate.from_counts import read_counts
from ..messages import Caution, Message, Remedy
from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.policy import Policy
from ..phrases import listing
from ..read.counts import Counts, load_counts
from ..request import Request
from .periods import PART_DAY_HOURS, Cut

SURPLUS_TRIPS = 1.25
"""Counts with this many trips for each of the feed's are of more service than the feed has."""
SERVED_SHARE = 0.75
"""Where buses run for less of a named period than this, how its riders are spread could change the answer."""
PERIODS_IN_PART_DAY = 3
"""The most named periods that `PART_DAY_HOURS` could touch."""
THIN_SHARE = 1 / 3
"""A period is not designed where the share of its trips that were counted is under this much of the best period's."""
NO_COUNTS, FEW_COUNTS = "no counts", "too few counted trips"


def thinly_counted(demands: Mapping[Cut, Demand]) -> list[Cut]:
    """The periods that counts of other hours only stray into."""
    shares = {}
    for cut, demand in demands.items():
        rows = [row for row in demand.coverage if row.trips_counted is not None]
        if scheduled := sum(row.trips_scheduled for row in rows):
            shares[cut] = min(sum(row.trips_counted or 0 for row in rows) / scheduled, 1.0)
    return [cut for cut, share in shares.items() if share < THIN_SHARE * max(shares.values())]


class Riders:
    """The day's one source of riders."""

    def __init__(self, request: Request, policy: Policy, whole: Corridor, cuts: list[Cut]) -> None:
        self._policy, self._whole = policy, whole
        self._counts = None
        if request.counts is not None:
            self._counts = load_counts(request.counts, columns=request.columns, where=request.where)
            if (names := self._counts.period_names) and not any(cut.name for cut in cuts):
                raise InputError(
                    f"The counts are by named period ({listing(names, 12)}), and do not say what hours those are. "
                    "Tie each name to its hours, for example: "
                    + Remedy("periods", tuple(f"{name}=FROM-TO" for name in names[:2])),
                    "periods",
                )

    def during(self, cut: Cut, corridor: Corridor) -> Demand | None:
        """The riders on a period's corridor. None for a period with no name, where the counts go by names.

        Raises
        ------
        NoCounts
            If the counts have no riders of these routes then.
        """
        counts = self._counts
        if counts is None:
            return assume_demand(corridor, policy=self._policy)
        if not cut.name:
            return None if counts.period_names else _read(counts, corridor)
        served = cut.served or cut.period
        demand = _read(counts.of_period(cut.name, served), corridor)
        if served == cut.period or counts.by_trip:
            return demand
        # A period's riders all travel in the hours when buses run, unless the feed lacks some of the counted trips.
        if self._feed_lacks_trips(counts, demand, corridor):
            demand = read_counts(counts.of_period(cut.name, cut.period), corridor)
            taken = f"The feed seems to lack trips that were counted, so they were spread over all of {cut.period}."
        else:
            taken = "They were all taken to ride then. If the feed lacks trips, that is too many an hour."
        rank = Caution if served.hours < SERVED_SHARE * cut.period.hours else Message
        note = rank(f"The riders of {cut.name} are of {cut.period}, but the feed has trips only in {served}. {taken}")
        return replace(demand, notes=(note, *demand.notes))

    def _feed_lacks_trips(self, counts: Counts, demand: Demand, corridor: Corridor) -> bool:
        """Whether more trips were counted than it has, or riders in more periods than its few hours could hold."""
        counted = sum(row.trips_counted or 0 for row in demand.coverage)
        if counted > SURPLUS_TRIPS * sum(row.trips_scheduled for row in demand.coverage):
            return True
        assert self._whole.schedule
        hours, ridden = self._whole.schedule.period, 0
        for name in counts.period_names if hours.hours <= PART_DAY_HOURS else ():
            with suppress(InputError):
                ridden += bool(read_counts(counts.of_period(name, hours), corridor).riders.any())
        return ridden > PERIODS_IN_PART_DAY


def _read(counts: Counts, corridor: Corridor) -> Demand:
    """A period's riders, from counts that say when they ride."""
    try:
        demand = read_counts(counts, corridor)
    except InputError as error:
        if error.option == "count_hours":
            raise _totals_refused("one total for each stop") from error
        raise
    if demand.from_daily_totals or demand.of_any_period:
        raise _totals_refused("a whole day's totals" if demand.from_daily_totals else "one total for each stop")
    return demand


def _totals_refused(what: str) -> InputError:
    return InputError(
        f"The counts are {what}, which cannot say how many ride in each period. Shared out by today's trips, they "
        "would only show that today's service fits them, and would understate the peaks. Give counts by trip, by hour "
        "or by period, or design one period at a time. If the rows are by trip, name the trips' start with "
        + Remedy("columns", {"trip_start": ...})
        + ".",
        "counts",
    )
