"""Setting the counts against today's schedule, for each route and direction."""

from collections.abc import Sequence

import numpy as np

from ..messages import Caution, Remedy
from ..model.corridor import Corridor
from ..model.demand import Coverage
from ..model.period import Period
from ..model.places import Floats
from ..phrases import count, listing
from .between import demand_between
from .fitting import Tally
from .rows.headings import Heading
from .rows.weights import FEWEST_TRIPS, Hourly

_CREDIBLE_A_TRIP = (1.5, 250)
_CREDIBLE_LOAD = 110
_MOST_IMBALANCE = 0.12
_WORTH_WARNING = 0.03


def coverage_of(
    corridor: Corridor, headings: Sequence[Heading], hourly: Hourly, tally: Tally, period: Period
) -> tuple[Coverage, ...]:
    """A row for each heading. Riders whom the counts do not tell apart are shared by the trips that serve them."""
    served = [_trips_between(corridor, heading) for heading in headings]
    number_of = {id(pattern): number for number, heading in enumerate(headings) for pattern in heading.patterns}
    trips, (ons, offs) = np.zeros((len(headings), len(corridor), len(corridor))), np.zeros((2, len(headings)))
    for flow, between in tally.flows if headings else ():
        numbers = sorted({number_of[id(sequence.pattern)] for sequence in flow.sequences})
        buses = sum(served[number] for number in numbers)
        for number in numbers:
            own = between * np.divide(
                served[number], buses, out=np.full_like(between, 1 / len(numbers)), where=buses > 0
            )
            share = own.sum() / between.sum() if between.any() else 1 / len(numbers)
            trips[number] += own
            ons[number] += share * flow.ons.sum()
            offs[number] += share * flow.offs.sum()
    return tuple(
        Coverage(
            heading.route.id,
            heading.direction,
            len(heading.starts),
            round(hourly.trips[number].counted) if number in hourly.trips else 0 if hourly.trips else None,
            float(ons[number]),
            float(offs[number] / ons[number] - 1) if ons[number] else None,
            _peak_load(corridor, heading, trips[number], period),
        )
        for number, heading in enumerate(headings)
    )


def _trips_between(corridor: Corridor, heading: Heading) -> Floats:
    """``trips[origin, destination]``: how many of a heading's trips call at one place and then the other."""
    trips = np.zeros((len(corridor), len(corridor)))
    for pattern in heading.patterns:
        places = np.array([call.place for call in pattern.calls])
        first, second = np.triu_indices(len(places), 1)
        trips[places[first], places[second]] += len(pattern.starts)
    return trips


def _peak_load(corridor: Corridor, heading: Heading, trips: Floats, period: Period) -> float:
    """The mean load of a heading's buses on the link where it is greatest."""
    buses = np.zeros((2, len(corridor)))
    for pattern in heading.patterns:
        for leg in pattern.legs:
            places = [call.place for call in leg.calls]
            buses[leg.direction] += len(pattern.starts) * (
                corridor.on_path[max(places)] & ~corridor.on_path[min(places)]
            )
    loads = demand_between(corridor, trips, 0).loads(corridor) * period.hours
    return float((loads / np.where(buses > 0, buses, np.inf)).max())


def reconciled(
    headings: Sequence[Heading], coverage: Sequence[Coverage], hourly: Hourly, tally: Tally, period: Period
) -> list[str]:
    """A warning for each way in which the counts do not square with the schedule."""
    rows = list(zip(headings, coverage, strict=True))
    counted = [(heading, row) for heading, row in rows if row.riders_per_hour]
    warnings = []
    if missing := [heading for heading, row in rows if not row.riders_per_hour and row.trips_counted in (0, None)]:
        routes = {heading.route for heading, _ in counted}
        names = dict.fromkeys(h.name if h.route in routes else f"route {h.route.name}" for h in missing)
        warnings.append(f"There are no counts for {listing(names)}, whose riders are missing from every design.")
    warnings += _trips(headings, hourly, period)
    explained = {id(sequence.pattern) for flow in tally.run_on for sequence in flow.sequences}
    if uneven := [
        f"{abs(row.imbalance):.0%} {'more' if row.imbalance > 0 else 'fewer'} on {heading.name}"
        for heading, row in counted
        if row.imbalance
        and abs(row.imbalance) > _MOST_IMBALANCE
        and abs(row.imbalance) * row.riders_per_hour > _WORTH_WARNING * tally.trips.sum()
        and explained.isdisjoint(map(id, heading.patterns))
    ]:
        warnings.append(f"The offs do not balance the ons: they are {listing(uneven, 4)}. The ons were trusted.")
    trips = sum(row.trips_scheduled for _, row in counted)
    a_trip = sum(row.riders_per_hour for _, row in counted) * period.hours / (trips or 1)
    load = max((row.peak_load or 0 for _, row in counted), default=0)
    if trips and not (_CREDIBLE_A_TRIP[0] <= a_trip <= _CREDIBLE_A_TRIP[1] and load <= _CREDIBLE_LOAD):
        warnings.append(
            f"The counts come to {a_trip:,.1f} boardings for each scheduled trip, and a load of {load:,.0f} on today's "
            "buses. Check the hours that they cover, and whether they are totals or averages for one trip or one day."
        )
    return [Caution(warning) for warning in warnings]


def _trips(headings: Sequence[Heading], hourly: Hourly, period: Period) -> list[str]:
    """Trips that were filled in, trips beyond the schedule, and counts of another schedule."""
    found = [(headings[number], trips, len(headings[number].starts)) for number, trips in sorted(hourly.trips.items())]
    warnings: list[str] = []
    if filled := [
        f"{trips.filled} of the {due} trips of {heading.name}" for heading, trips, due in found if trips.filled
    ]:
        warnings.append(f"There are no counts for {listing(filled, 4)}. Each was given what its neighbours carry.")
    others = [(heading, trips, due) for heading, trips, due in found if not trips.same_schedule]
    extra = [(heading, trips, due) for heading, trips, due in found if trips.surplus > max(0.5, _WORTH_WARNING * due)]
    counted, scheduled = sum(trips.counted for _, trips, _ in others), sum(due for *_, due in others)
    are_told_apart = (hourly.counts.numbers("trip_number") >= 0).all()
    are_timed, slack = hourly.counts.by_trip and are_told_apart, _WORTH_WARNING if are_told_apart else 0.25
    differing = [row for row in others if are_timed or abs(row[1].counted - row[2]) > max(0.5, slack * row[2])]
    for rows, opening in (
        (extra, "hold more trips than the feed"),
        (differing, "are of another schedule than the feed's"),
    ):
        if rows:
            parts = listing((f"{trips.counted:.0f} against {due} on {heading.name}" for heading, trips, due in rows), 4)
            warning = f"The counts {opening}, with these trips in {period}: {parts}."
            if rows is differing and hourly.counts.by_trip and hourly.hours != period.hours:
                warning += f" They were taken to cover {count(hourly.hours, 'hour')}, as was asked."
            elif rows is differing and counted < FEWEST_TRIPS * scheduled and len(others) == len(found):
                hours = Remedy("count_hours", float(f"{hourly.hours * counted / scheduled:.3g}"))
                warning += (
                    " Nothing was scaled. If they are a sample of the trips, " + hours + " lets them stand for all."
                )
            elif rows is extra or counted > scheduled / FEWEST_TRIPS:
                warning += (
                    " All were added. If they mix days or seasons, choose among them with " + Remedy("where") + "."
                )
            else:
                warning += " Nothing was scaled."
            warnings.append(warning)
    return warnings
