"""Where every row and every rider of the counts went, in words. What may be the corridor's own is a warning."""

from collections import Counter

import numpy as np

from ..messages import Caution, Remedy
from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.places import DOWNTOWN, Direction
from ..phrases import count, listing
from ..read.counts import Counts
from ..read.counts.names import name_words, word_set
from .fitting import Tally
from .stops.assignment import Assignment
from .stops.lines import NEAR_METRES

_GRADES = word_set("valid validity invalid quality usable rejected discarded")
_MOST_GRADES = 5
_LEAST_SHARE = 0.5
_MOST_STRANDED = 1 / 3
_MOST_STRANDED_WITH_MISFIT = 0.05
_MOST_IMBALANCE = 0.75
_WORTH_SAYING = 0.05
"""Riders an hour."""
_ROWS_WORTH_WARNING = 0.01
_LOSS_WORTH_WARNING = 0.03
_MOVES_WORTH_WARNING = 0.1


def refuse_misfit(counts: Counts, corridor: Corridor, assignment: Assignment) -> None:
    """Refuse counts that hold no riders, or are mostly of other stops."""
    if counts.by_trip and counts.set_aside and not (counts.numbers("ons").any() or counts.numbers("offs").any()):
        raise counts.no_counts(
            f"has no riders on the trips of {corridor.name} in the period. Choose another.", "period"
        )
    for role in ("ons", "offs"):
        if not counts.numbers(role).any():
            raise counts.table.error(
                f'has no {role} in "{counts.roles[role]}" in the rows for {corridor.name}. Trips need both ons and '
                + ("offs: name the right column with " + Remedy("columns", {role: ...}))
                + (", or use " + Remedy("assume_demand", True) + " in place of the counts.")
            )
    riders = counts.numbers("ons") + counts.numbers("offs")
    share = riders[assignment.placed & ~assignment.moved].sum() / riders.sum()
    if share < _LEAST_SHARE:
        theirs = listing(assignment.labels(~assignment.placed | assignment.moved, riders), 3)
        ours = listing((corridor.label(number) for number in (*corridor.extremes, DOWNTOWN)), 3)
        raise counts.table.error(
            f"has only {share:.0%} of its riders at stops of {corridor.name}. It has stops such as {theirs}, and the "
            f"corridor has {ours}. Check the route, or name the right column with "
            + Remedy("columns", {"stop_id": ...})
        )


def of_rows(counts: Counts) -> list[str]:
    """How many of the file's rows are used and why the rest are not, and a warning for each doubtful reason."""
    used = int((~counts.rows["filled"]).sum())
    reasons: Counter[str] = Counter()
    for entry in counts.set_aside:
        reasons[entry.reason] += entry.rows
    if not reasons:
        return []
    rest = "; ".join(f"rows that {reason} ({rows:,})" for reason, rows in reasons.items())
    summary = f"Of the {used + reasons.total():,} rows of {counts.table.name}, {used:,} were used. Set aside: {rest}."
    return [summary] + [
        Caution(f"{entry.share:.0%} of the boardings were left out, in rows that {entry.reason}. " + entry.remedy)
        for entry in counts.set_aside
        if entry.remedy and entry.share >= _ROWS_WORTH_WARNING
    ]


def of_quality(counts: Counts) -> list[str]:
    """A warning where the file grades its rows, and those of every grade are used."""
    notes: list[str] = []
    for column in (name for name in counts.table.columns if name_words(name) & _GRADES and name not in counts.chosen):
        ons = counts.ons_by(column)
        if 1 < len(ons) <= _MOST_GRADES:
            remedy = Remedy("where", {column: max(ons, key=ons.__getitem__)})
            graded = f'Rows were used whatever their "{column}" ({listing(sorted(filter(None, ons)))}).'
            notes.append(Caution(graded + " If it marks faulty counts, choose the sound ones, as in " + remedy))
    return notes


def of_riders(
    counts: Counts, corridor: Corridor, assignment: Assignment, tally: Tally, demand: Demand, covered: str
) -> list[str]:
    """How many riders the rows in use hold, how many are carried, and what became of the rest.

    Counts that make no sense in the order of travel are refused. `covered` says what time the rows cover.
    """
    ons = counts.numbers("ons")
    lost = ons[~assignment.placed].sum()
    stranded = ons.sum() + tally.come_aboard - lost - tally.trips.sum()
    offs_misfit = tally.imbalance > _MOST_IMBALANCE * tally.trips.sum()
    if not demand.riders.any():
        raise counts.table.error(
            f"holds no rider who travels between two stops of {corridor.name}. Check which columns are the ons and "
            "the offs, and that the counted stops are not all within downtown."
        )
    if stranded > (_MOST_STRANDED_WITH_MISFIT if offs_misfit else _MOST_STRANDED) * ons.sum():
        offs, roles = counts.numbers("offs"), counts.roles
        are_swapped = assignment.misfit(offs, ons) < assignment.misfit(ons, offs) / 2
        remedy = {"ons": roles["offs"], "offs": roles["ons"]} if are_swapped else {"ons": ..., "offs": ...}
        raise counts.table.error(
            f"has {stranded / ons.sum():.0%} of its boardings at stops from which no bus takes riders on. Check that "
            f'"{roles["ons"]}" holds the ons and "{roles["offs"]}" the offs. '
            + ("They fit if they are swapped: " if are_swapped else "Others may be named: ")
            + Remedy("columns", remedy)
        )
    nowhere = "board where no bus takes riders on, such as a last stop"
    fates = {
        "ride only within downtown": tally.trips[DOWNTOWN, DOWNTOWN],
        "ride only between stops that count as one": tally.trips.trace() - tally.trips[DOWNTOWN, DOWNTOWN],
        nowhere: stranded,
        "board at stops that are not on the corridor": lost,
    }
    rest = [f"{riders:,.1f} {fate}" for fate, riders in fates.items() if riders >= _WORTH_SAYING]
    filled = ons[counts.rows["filled"].to_numpy()].sum()
    more = f", of which {filled:,.1f} are filled in for trips with no counts" if filled else ""
    if tally.come_aboard:
        more += f", and {tally.come_aboard:,.1f} more riders are already aboard when buses leave downtown"
    notes: list[str] = [
        f"The counts hold {demand.counted_per_hour:,.1f} boardings an hour {covered}{more}. "
        f"The model carries {demand.assigned_per_hour:,.1f}." + (f" Of the rest, {listing(rest)}." if rest else "")
    ]
    if stranded > 2 * _LOSS_WORTH_WARNING * ons.sum():
        notes.append(Caution(f"{stranded / ons.sum():.0%} of the riders {nowhere}, and were left out."))
    if corridor.schedule is None:
        notes += [
            Caution(f"The counts hold no {way.word} riders.") for way in Direction if not demand.riders[way].any()
        ]
    return [*notes, *_balancing(tally), *_stops(counts, assignment)]


def _balancing(tally: Tally) -> list[str]:
    notes = []
    surpluses = {
        "more board inbound than alight, and are taken to alight there": tally.stay_aboard,
        "more alight outbound than board, and are taken to board there": tally.come_aboard,
    }
    if found := [f"{riders:,.1f} an hour {fate}" for fate, riders in surpluses.items() if riders]:
        note = f"Buses seem to run through downtown as another route: {'; '.join(found)}."
        is_much = tally.stay_aboard + tally.come_aboard > _MOVES_WORTH_WARNING * tally.trips.sum()
        notes.append(Caution(note) if is_much else note)
    if tally.imbalance >= 0.005 * tally.trips.sum():
        share = tally.imbalance / tally.trips.sum()
        notes.append(f"Ons and offs do not balance, so offs were scaled to ons, which changed them by {share:.0%}.")
    return notes


def _stops(counts: Counts, assignment: Assignment) -> list[str]:
    """The counted stops that were left out, moved or matched by name, and the counts that were taken as 0."""
    riders = counts.numbers("ons") + counts.numbers("offs")
    by_name = np.array([stop.by_name for stop in assignment.stops])[assignment.stop_of_row]
    moved = f"are not served then, and gave their riders to one within {NEAR_METRES:g} m or opposite"
    kinds = [
        ("match no one stop of these routes, and were left out", ~assignment.placed, _LOSS_WORTH_WARNING),
        (moved, assignment.moved & (riders > 0), _MOVES_WORTH_WARNING),
        ("were matched by name and not by id", by_name & assignment.placed & ("stop_id" in counts.roles), np.inf),
    ]
    notes: list[str] = []
    for kind, flags, worth_warning in kinds:
        share = riders[flags].sum() / riders.sum()
        if share >= worth_warning:
            names = listing(assignment.labels(flags, riders), 4)
            notes.append(Caution(f"Counted stops with {share:.0%} of the ons and offs {kind}: {names}."))
        elif flags.any():
            notes.append(f"Counted stops that {kind}: {listing(assignment.labels(flags, riders), 12)}.")
    if (zeroed := (counts.rows["zeroed"] & ~counts.rows["filled"]).to_numpy()).any():
        notes.append(
            f"{counts.table.subject} has a count that is missing or below zero in {count(zeroed.sum(), 'row')}, "
            f"starting with {counts.table.row_name(int(zeroed.argmax()))}. Each was taken as 0."
        )
    if assignment.mixes_directions:
        notes.append(
            Caution(
                "The counts do not tell the two directions apart at stops that serve both, so those riders were shared "
                "between them by fitting. A direction column would be surer."
            )
        )
    return notes
