"""From a file of counts to a corridor's demand: the steps, in order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..messages import Caution, Remedy
from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.period import DEFAULT_PERIOD, Period
from ..phrases import count
from ..read.counts import Counts, load_counts
from ..read.counts.loading import Where
from ..read.counts.names import names_riders
from ..read.sources import origin_of
from ..read.tables import Table, TableSource
from ..read.tables.stops import StopIndex
from . import account
from .between import demand_between
from .busiest_hour import busiest_hour, peak_advice
from .coverage import coverage_of, reconciled
from .gaps import gaps
from .rows import days, repeats
from .rows.daily import period_shares
from .rows.headings import Heading, headings_of
from .rows.hours import Cover, in_period
from .rows.routes import Routes, at_own_stops, of_routes
from .rows.starts import with_starts
from .rows.trips import with_trips
from .rows.weights import Hourly, hourly, without_dead_counters, without_scraps
from .stops.assignment import assigned
from .stops.directions import with_directions
from .stops.matching import CountedStop, counted_stops, with_feeds_stops

_LONGEST_PERIOD_HOURS = 7


def read_counts(
    source: TableSource | Counts,
    corridor: Corridor,
    *,
    columns: Mapping[str, str] | None = None,
    where: Where | None = None,
    hours: float | None = None,
    period: str = DEFAULT_PERIOD,
) -> Demand:
    """Read ons and offs by stop, and turn them into trips along a corridor.

    Parameters
    ----------
    source
        A CSV, TSV or Excel file, a GTFS-ride or TIDES file, folder or zip, a layer, or a DataFrame. It needs columns
        for the stop, the ons and the offs. It may be the layer that `read_stops` drew the corridor from.
    corridor
        The corridor that was counted.
    columns
        The column's name for a role whose usual names do not find it: ``stop_id``, ``stop_name``, ``ons``, ``offs``,
        ``route``, ``direction``, ``trip_start``, ``trip_id``, ``stop_time``, ``date``, or ``trips`` for the number of
        trips that a row averages. An empty name means that the file has none.
    where
        The rows to use: for a column's name, a value or a list of them. One for the route column replaces matching by
        route.
    hours
        The hours that the rows cover, or 24 for a whole day's totals. Rows by trip need none.
    period
        The period whose riders are wanted, where the corridor has no feed. A feed's corridor has its own.

    Returns
    -------
    Demand
        Its ``notes`` say what became of every row, and its ``coverage`` sets the counts against the feed's trips.

    Raises
    ------
    InputError
        Where the file cannot be read, does not fit the corridor, or would count riders twice.
    """
    own = _own_layer(source, corridor, columns)
    whole = own if isinstance(own, Counts) else load_counts(own, columns=columns, where=where, hours=hours)
    span = corridor.schedule.period if corridor.schedule else Period.parse(period)
    index = StopIndex(corridor)
    headings = headings_of(corridor, index)
    rows, cover, stops, routes = _riders_an_hour(whole, corridor, index, headings, span)
    counts = rows.counts

    assignment, sides = assigned(counts, corridor, index, stops, routes)
    account.refuse_misfit(counts, corridor, assignment)
    tally = assignment.tally(counts.numbers("ons"), counts.numbers("offs"))
    demand = replace(
        demand_between(corridor, tally.trips, float(counts.numbers("ons").sum())),
        from_daily_totals=bool(cover.days(span)),
        of_any_period=not (cover.by_trip or cover.by_clock or cover.days(span)),
        coverage=coverage_of(corridor, headings, rows, tally, span),
        busiest_hour=busiest_hour(counts, corridor, assignment, span) if cover.by_trip else None,
        inputs={**counts.inputs, **({"period": str(span)} if cover.by_trip and not corridor.schedule else {})},
    )
    covered = f"on trips that start in {span}" if cover.by_trip else f"over {count(round(rows.hours, 2), 'hour')}"
    notes = (
        *account.of_riders(counts, corridor, assignment, tally, demand, f"in {span}" if cover.days(span) else covered),
        *account.of_rows(counts),
        *account.of_quality(counts),
        *reconciled(headings, demand.coverage, rows, tally, span),
        *gaps(headings, rows, stops),
        *peak_advice(demand, corridor, span),
        *sides,
        *counts.notes,
    )
    return replace(demand, notes=notes)


def _riders_an_hour(
    whole: Counts, corridor: Corridor, index: StopIndex, headings: Sequence[Heading], period: Period
) -> tuple[Hourly, Cover, list[CountedStop], Routes]:
    """The corridor's rows as riders of a mean hour, what they cover, their stops, and the routes that they name."""
    schedule = corridor.schedule
    counts, routes = of_routes(whole, corridor, index)
    counts = with_feeds_stops(counts, corridor, index)
    counts = days.on_like_days(days.in_local_time(counts, schedule), schedule)
    stops, numbers = counted_stops(counts, index)
    counts = at_own_stops(counts.changed(stop_number=numbers), corridor, index, stops)
    counts, routes = with_trips(counts, corridor, headings, stops, routes)
    counts = with_directions(with_starts(counts, headings, stops, period), corridor, index)
    counts, cover = in_period(counts, whole, period, schedule)
    scheduled = sum(
        len(headings[number].starts) for number in np.unique(counts.numbers("heading").astype(int)) if number >= 0
    )
    repeats.refuse_mixtures(counts, period, days.kind_of_day(schedule), scheduled, needs_hours=cover.hours is None)
    counts = without_scraps(repeats.without_copies(counts), headings)
    counts = days.without_holidays(without_dead_counters(counts))
    shares = None
    if cover.hours and cover.days(period):
        shares, estimate = period_shares(counts, headings, stops, routes, period, cover.hours)
        counts = counts.noting(estimate)
    elif cover.hours and cover.hours > max(_LONGEST_PERIOD_HOURS, period.hours):
        spread = f"The counts were spread evenly over {cover.hours:g} hours, which hides any peak within them."
        counts = counts.noting(Caution(spread + " If they are whole days', give 24 for each."))
    return hourly(counts, headings, cover, period, shares), cover, stops, routes


def _own_layer(
    source: TableSource | Counts, corridor: Corridor, columns: Mapping[str, str] | None
) -> TableSource | Counts | Table:
    """The layer that a corridor was drawn from is read as it was then, so that its stops keep their ids."""
    if corridor.streets is None or isinstance(source, Counts) or origin_of(source) != corridor.inputs.get("source"):
        return source
    from ..read.stops_layer import own_table

    table = own_table(source, corridor)
    if table is None:
        return source
    if not columns and not any(map(names_riders, table.columns)):
        raise table.error(
            "has no riders. Give it ons_per_hour and offs_per_hour columns, name its own with "
            + (Remedy("columns", {"ons": ..., "offs": ...}) + ", or give " + Remedy("counts", ...))
            + (", " + Remedy("od", ...) + " or " + Remedy("assume_demand", True) + ".")
        )
    return table
