"""How well counts fit a corridor, and where their riders went, in words."""

import numpy as np

from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.places import DOWNTOWN, Direction
from ..phrases import count, listing
from ..read.counts.counts import Counts
from ..read.tables.stops import StopIndex
from .assignment import Assignment
from .fitting import Tally
from .lines import NEAR_METRES

_LEAST_SHARE = 0.5
_MOST_STRANDED = 1 / 3
_MOST_STRANDED_WITH_MISFIT = 0.05
_MOST_IMBALANCE = 0.75
_WORTH_SAYING = 0.05
_CREDIBLE_A_TRIP = (3, 250)


def near_corridor(counts: Counts, corridor: Corridor, index: StopIndex) -> Counts:
    """Of a file that covers a whole network and names no routes: the rows at the corridor's stops."""
    if (counts.rows["route"] != "").any():
        return counts
    column = counts.roles.get("stop_id") or counts.roles["stop_name"]
    found = index.match(counts.table.values(column))
    ours = {text for text, stops in found.items() if index.places_of(stops)}
    reached = {place for text in ours for place in index.places_of(found[text])}
    if len(ours) >= _LEAST_SHARE * len(found) or len(reached) < _LEAST_SHARE * len(corridor):
        return counts
    return counts.take(counts.table.map(column, ours.__contains__, bool)).noting(
        f"{counts.table.subject} names no routes, and {len(found) - len(ours):,} of its {len(found):,} stops are "
        "not on the corridor and were passed over. Where other routes share a stop, their riders are counted too."
    )


def refuse_misfit(counts: Counts, corridor: Corridor, assignment: Assignment) -> None:
    """Refuse counts that hold no riders, or are mostly of other stops."""
    for role in ("ons", "offs"):
        if not counts.rows[role].any():
            raise counts.table.error(
                f'has no {role} in "{counts.roles[role]}" in the rows for {corridor.name}. Trips need both ons and '
                f"offs: name the right column with --column {role}=NAME, or use --assume-demand."
            )
    riders = (counts.rows["ons"] + counts.rows["offs"]).to_numpy()
    share = riders[assignment.placed & ~assignment.moved].sum() / riders.sum()
    if share < _LEAST_SHARE:
        theirs = listing(assignment.labels(~assignment.placed | assignment.moved, riders), 3)
        ours = listing((corridor.label(number) for number in (*corridor.extremes, DOWNTOWN)), 3)
        raise counts.table.error(
            f"has only {share:.0%} of its riders at stops of {corridor.name}. It has stops such as {theirs}, and the "
            f"corridor has {ours}. Check the route, or name the right column with --column stop_id=NAME"
        )


def account(
    counts: Counts, corridor: Corridor, assignment: Assignment, tally: Tally, demand: Demand, hours: float, rows: str
) -> list[str]:
    """How many riders were counted, how many are carried, and what became of the rest.

    Counts that make no sense in the order of travel are refused.
    """
    ons = counts.rows["ons"].to_numpy() / hours
    lost = ons[~assignment.placed].sum()
    stranded = ons.sum() + tally.come_aboard - lost - tally.trips.sum()
    offs_misfit = tally.imbalance > _MOST_IMBALANCE * tally.trips.sum()
    if stranded > (_MOST_STRANDED_WITH_MISFIT if offs_misfit else _MOST_STRANDED) * ons.sum():
        raise counts.table.error(
            f"has {stranded / ons.sum():.0%} of its boardings at stops from which no bus takes riders on. "
            f'Check that "{counts.roles["ons"]}" holds the ons and '
            f'"{counts.roles["offs"]}" the offs; --column ons=NAME and --column offs=NAME name others.'
        )
    fates = {
        "ride only within downtown": tally.trips[DOWNTOWN, DOWNTOWN],
        "ride only between stops that count as one": tally.trips.trace() - tally.trips[DOWNTOWN, DOWNTOWN],
        "board where no bus takes riders on, such as a last stop": stranded,
        "board at stops that are not on the corridor": lost,
    }
    rest = [f"{riders:,.1f} {fate}" for fate, riders in fates.items() if riders >= _WORTH_SAYING]
    added = f", and {tally.come_aboard:,.1f} more riders are already aboard when buses leave downtown"
    first = (
        f"The counts hold {demand.counted_per_hour:,.1f} boardings an hour {rows}{added if tally.come_aboard else ''}. "
        f"The model carries {demand.assigned_per_hour:,.1f}." + (f" Of the rest, {listing(rest)}." if rest else "")
    )
    return [first, *_balancing(tally), *_stops(counts, assignment), *_gaps(corridor, assignment, demand)]


def _balancing(tally: Tally) -> list[str]:
    notes = []
    surpluses = {
        "more board inbound than alight, and are taken to alight there": tally.stay_aboard,
        "more alight outbound than board, and are taken to board there": tally.come_aboard,
    }
    if found := [f"{riders:,.1f} an hour {fate}" for fate, riders in surpluses.items() if riders]:
        notes.append(f"Buses seem to run through downtown as another route: {'; '.join(found)}.")
    if tally.imbalance >= 0.005 * tally.trips.sum():
        share = tally.imbalance / tally.trips.sum()
        notes.append(f"Ons and offs do not balance, so offs were scaled to ons, which changed them by {share:.0%}.")
    return notes


def _stops(counts: Counts, assignment: Assignment) -> list[str]:
    riders = (counts.rows["ons"] + counts.rows["offs"]).to_numpy()
    by_name = np.array([stop.by_name for stop in assignment.stops])[assignment.stop_of_row]
    kinds = {
        "Counted stops that match no one stop of these routes, and were left out": ~assignment.placed,
        f"Counted stops that are not served then, and gave their riders to one within {NEAR_METRES:g} m or opposite": (
            assignment.moved & (riders > 0)
        ),
        "Counted stops whose ids are unknown, and that were matched by name": (
            by_name & assignment.placed & ("stop_id" in counts.roles)
        ),
    }
    notes = [
        f"{kind}: {listing(assignment.labels(flags, riders), 12)}." for kind, flags in kinds.items() if flags.any()
    ]
    if (zeroed := counts.rows["zeroed"].to_numpy()).any():
        notes.append(
            f"{counts.table.subject} has a count that is missing or below zero in {count(zeroed.sum(), 'row')}, "
            f"starting with {counts.table.row_name(int(zeroed.argmax()))}. Each was taken as 0."
        )
    if assignment.mixes_directions:
        notes.append(
            "The counts do not tell the two directions apart at stops that serve both, so those riders were shared "
            "between them by fitting. A direction column would be surer."
        )
    return notes


def _gaps(corridor: Corridor, assignment: Assignment, demand: Demand) -> list[str]:
    """Service that has no counts, and riders that its buses could hardly have."""
    if corridor.schedule is None:
        empty = [direction.word for direction in Direction if not demand.riders[direction].any()]
        return [f"The counts hold no {word} riders." for word in empty]
    counted = {
        (sequence.route.name, leg.direction)
        for sequence in assignment.sequences
        if sequence.route
        for leg in sequence.legs
    }
    missing: dict[str, set[Direction]] = {}
    for pattern in corridor.schedule.patterns:
        for leg in pattern.legs:
            if (pattern.route.name, leg.direction) not in counted:
                missing.setdefault(pattern.route.name, set()).add(leg.direction)
    names = [f"route {name}" + (f" {min(ways).word}" if len(ways) == 1 else "") for name, ways in missing.items()]
    notes = [f"There are no counts for {listing(names)}, whose riders are missing from every design."] if names else []
    trips = sum(sequence.trips for sequence in assignment.sequences) / corridor.schedule.period.hours
    if trips and not _CREDIBLE_A_TRIP[0] <= demand.counted_per_hour / trips <= _CREDIBLE_A_TRIP[1]:
        notes.append(
            f"The counts come to {demand.counted_per_hour / trips:,.1f} boardings for each scheduled trip. Check the "
            "hours that they cover, and whether they are totals or averages for one trip."
        )
    return notes
