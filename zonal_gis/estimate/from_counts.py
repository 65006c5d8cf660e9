"""From a file of counts to a corridor's demand."""

from collections.abc import Mapping
from dataclasses import replace

from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.period import DEFAULT_PERIOD, Period
from ..phrases import count
from ..read.counts.columns import names_riders
from ..read.counts.counts import Counts
from ..read.counts.loading import Where, load_counts
from ..read.counts.repeats import refuse_repeats
from ..read.sources import origin_of
from ..read.tables.stops import StopIndex
from . import timing
from .account import account, near_corridor, refuse_misfit
from .assignment import Assignment
from .directions import with_directions
from .routes import Routes, of_routes
from .sequences import mirrored, sequences_of, through_sequences
from .trips import demand_between


def read_counts(
    source: object,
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
        A CSV, TSV or Excel file, GTFS-ride's ``board_alight.txt``, a layer, or a DataFrame. It needs columns for the
        stop, the ons and the offs, and may have ones for the route, the direction, each trip's start, and the number
        of trips that a row averages. It may be the layer that `read_stops` drew the corridor from.
    corridor
        The corridor that was counted.
    columns
        The column's name for a role whose usual names do not find it: ``stop_id``, ``stop_name``, ``ons``, ``offs``,
        ``route``, ``direction``, ``trip_start`` or ``trips``. An empty name means that the file has none.
    where
        The rows to use: for a column's name, a value or a list of them. One for the route column replaces matching by
        route.
    hours
        The hours that the rows cover. Rows by trip need none.
    period
        Where rows are by trip and the corridor has no feed: the trips to use. A feed's corridor has its own period.
    """
    if corridor.streets is not None and origin_of(source) == corridor.inputs.get("source"):
        source = _own_layer(source, corridor, columns)
    counts = source if isinstance(source, Counts) else load_counts(source, columns=columns, where=where, hours=hours)
    schedule = corridor.schedule
    span = schedule.period if schedule else Period.parse(period)
    index = StopIndex(corridor)
    counts, routes = of_routes(counts, corridor, index)
    counts = with_directions(near_corridor(counts, corridor, index), corridor, index)
    counts, covered, in_period = _one_day(counts, corridor, routes, span)
    ons, offs = counts.rows["ons"].to_numpy(), counts.rows["offs"].to_numpy()
    assignment, sides = _assigned(counts, corridor, index, routes)
    refuse_misfit(counts, corridor, assignment)
    tally = assignment.tally(ons / covered, offs / covered)
    inputs = {**counts.inputs, **({"period": str(span)} if in_period and not schedule else {})}
    demand = demand_between(corridor, tally.trips, counted_per_hour=float(ons.sum() / covered), inputs=inputs)
    if not demand.riders.any():
        raise counts.table.error(
            f"holds no rider who travels between two stops of {corridor.name}. Check which columns are the ons and "
            "the offs, and that the counted stops are not all within downtown."
        )
    rows = f"on trips that start in {span}" if in_period else f"over {count(covered, 'hour')}"
    notes = (*account(counts, corridor, assignment, tally, demand, covered, rows), *sides, *counts.notes)
    starts, hourly = counts.rows["start"].to_numpy(), []
    for hour in timing.hours_within(span) if in_period else ():
        weights = ((starts >= hour.start) & (starts < hour.end)) * span.hours / covered
        trips = assignment.tally(ons * weights, offs * weights).trips
        hourly.append((str(hour), demand_between(corridor, trips, counted_per_hour=float(ons @ weights))))
    busiest = max(hourly, key=lambda pair: round(pair[1].loads(corridor).max(), 6), default=None)
    return replace(demand, notes=notes, busiest_hour=busiest)


def _own_layer(source: object, corridor: Corridor, columns: Mapping[str, str] | None) -> object:
    """The layer that a corridor was drawn from is read as it was then, so that its stops keep their ids."""
    from ..read.stops_layer import own_table

    table = own_table(source, corridor)
    if table is None:
        return source
    if not columns and not any(map(names_riders, table.columns)):
        raise table.error(
            "has no riders. Give it ons_per_hour and offs_per_hour columns, name its own with --column ons=NAME "
            "--column offs=NAME, or give --counts FILE, --od FILE or --assume-demand."
        )
    return table


def _assigned(counts: Counts, corridor: Corridor, index: StopIndex, routes: Routes) -> tuple[Assignment, list[str]]:
    """With no feed, the side that traffic keeps to was a guess, which counts that fit the other far better overrule."""
    sequences = sequences_of(corridor)
    sequences += through_sequences(corridor, sequences)
    assignment = Assignment(counts, corridor, index, sequences, routes)
    if corridor.schedule or all(place.stops[0] == place.stops[1] for place in corridor.places):
        return assignment, []
    other = Assignment(counts, corridor, index, mirrored(sequences), routes)
    ons, offs = counts.rows["ons"].to_numpy(), counts.rows["offs"].to_numpy()
    if 2 * other.misfit(ons, offs) >= assignment.misfit(ons, offs) - 1e-6:
        return assignment, []
    return other, [
        "The counts fit only if traffic keeps to the other side of the street, so they were read that way. "
        "The results name the stop opposite each true one."
    ]


def _one_day(counts: Counts, corridor: Corridor, routes: Routes, period: Period) -> tuple[Counts, float, bool]:
    """The rows to use as one day's riders, the hours that they cover, and whether they are the period's trips."""
    schedule = corridor.schedule
    in_period = counts.by_trip and (schedule is not None or not timing.fits_hours(counts))
    counts = timing.on_like_days(timing.in_period(counts, period) if in_period else counts, schedule)
    stated = timing.stated_hours(counts)
    hours = counts.hours or stated
    if stated and hours != stated and not in_period:
        note = f"The counts seem to cover {count(stated, 'hour')}, but were taken to cover {hours:g}, as was asked."
        counts = counts.noting(note)
    counts = counts.noting(*timing.of_another_time(counts, schedule)) if schedule else counts
    counted = {route for value in counts.rows["route"].unique() for route in routes.get(value, ())}
    patterns = schedule.patterns if schedule else ()
    scheduled = sum(len(pattern.starts) for pattern in patterns if pattern.route in counted or not counted)
    counts = counts.noting(*refuse_repeats(counts, period, scheduled, needs_hours=not in_period and hours is None))
    counts = timing.averaged(counts, scheduled)
    if in_period:
        hours, notes = timing.hours_of_trips(counts, period, scheduled)
        counts = counts.noting(*notes)
    if hours is None:
        raise counts.table.error(
            "does not say how many hours its counts cover. Give them, for example: --count-hours 2. "
            "If its rows are by trip, name the trips' start instead, with --column trip_start=NAME",
            "count_hours",
        )
    return counts, hours, in_period
