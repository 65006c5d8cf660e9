"""Demand from a trip table."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..estimate.between import demand_between
from ..messages import Caution
from ..model.corridor import Corridor
from ..model.demand import Demand
from ..phrases import count, listing
from .tables import Table, TableSource, name_key, read_table
from .tables.names import is_total
from .tables.stops import StopIndex

_ENDS = ("", "stop_id", "stop", "id", "stop_code", "stop_name")
_HOURLY = ("trips_per_hour", "passengers_per_hour", "pax_per_hour", "riders_hour", "riders_hr", "per_hour", "pph")
_COLUMNS = {
    "origin": [f"{word} {end}" for end in _ENDS for word in ("origin", "from", "orig", "o", "board", "boarding", "on")],
    "destination": [
        f"{word} {end}" for end in _ENDS for word in ("destination", "to", "dest", "d", "alight", "alighting", "off")
    ],
    "riders_per_hour": (*_HOURLY, "riders", "trips", "passengers", "pax", "flow", "demand", "volume", "count"),
}
_MOST_UNKNOWN_SHARE = 0.5
_SHARE_WORTH_WARNING = 0.03


def read_od(source: TableSource, corridor: Corridor) -> Demand:
    """Read riders from a trip table.

    Parameters
    ----------
    source
        A CSV, TSV or Excel file, or a DataFrame, with the columns ``origin``, ``destination`` and
        ``riders_per_hour``; or a square table with origins down its first column and destinations along its header.
    corridor
        The corridor whose stops the table names, by id, stop code or name.

    Returns
    -------
    Demand
        Its ``notes`` say which riders were left out.
    """
    table = read_table(source, "od", _COLUMNS)
    index = StopIndex(corridor)
    table, trips = _from_matrix(table, index) if _is_matrix(table, index) else _from_rows(table, index)
    total = float(trips["riders"].sum())
    if not total > 0:
        raise table.error("holds no riders. Give each pair of stops its riders_per_hour.")
    matches = index.match(pd.unique(trips[["origin", "destination"]].to_numpy().ravel()).tolist())
    places = {text: _place(index, corridor, found) for text, found in matches.items()}
    start, end = (trips[name].map(places).to_numpy(int) for name in ("origin", "destination"))
    known = (start >= 0) & (end >= 0)
    notes = list(table.notes)
    if not known.all():
        unknown = [text for text, place in places.items() if place < 0]
        notes.append(_unknown_note(table, corridor, unknown, float(trips["riders"][~known].sum()), total))
    within = float(trips["riders"][known & (start == end)].sum())
    if within:
        notes.append(f"{within:,.1f} riders an hour begin and end at one stop, or within downtown, and are left out.")
    between = np.zeros((len(corridor), len(corridor)))
    np.add.at(between, (start[known], end[known]), trips["riders"].to_numpy()[known])
    demand = _at_open_stops(demand_between(corridor, between, total), corridor)
    demand = replace(demand, notes=(*notes, *demand.notes), inputs={"od": table.origin})
    if not demand.riders.any():
        raise table.error(f"holds no trip between two stops of {corridor.name}. Check its origins and destinations.")
    return demand


def _place(index: StopIndex, corridor: Corridor, found: tuple[str, ...]) -> int:
    """The one place that a cell means, else -1. A stop that stands at several places has the one named after it."""
    places = index.places_of(found)
    if len(found) == 1 and places:
        return next((place for place in places if corridor.places[place].id == found[0]), places[0])
    return places[0] if places and index.is_one_stop(found) else -1


def _unknown_note(table: Table, corridor: Corridor, unknown: list[str], lost: float, total: float) -> str:
    names = listing(f'"{text}"' for text in unknown)
    if lost > _MOST_UNKNOWN_SHARE * total:
        examples = listing((corridor.places[number].id for number in corridor.extremes), 2)
        raise table.error(
            f"has {lost / total:.0%} of its riders at stops that are not on {corridor.name}, or whose name is "
            f"ambiguous: {names}. Use the corridor's own stop ids, such as {examples}."
        )
    note = (
        f"{lost:,.1f} of the {total:,.1f} riders an hour in {table.name} are left out, since {corridor.name} has no "
        f"one stop that matches {names}."
    )
    return Caution(note) if lost > _SHARE_WORTH_WARNING * total else note


def _at_open_stops(demand: Demand, corridor: Corridor) -> Demand:
    """Without the riders who would board or alight where today's buses neither pick up nor drop off."""
    closed = corridor.closed[:, :, None] | corridor.closed[:, None, :]
    lost = demand.riders * closed
    if not lost.any():
        return demand
    used = (lost.any(axis=2) | lost.any(axis=1)) & corridor.closed
    names = listing(corridor.label(number) for number in np.flatnonzero(used.any(axis=0)).tolist())
    note = (
        f"{lost.sum():,.1f} riders an hour are left out, since today's buses do not serve {names} in their direction."
    )
    is_much = lost.sum() > _SHARE_WORTH_WARNING * demand.riders.sum()
    return replace(demand, riders=demand.riders - lost, notes=(Caution(note) if is_much else note,))


def _is_total(text: str, index: StopIndex) -> bool:
    return is_total(text) and not index.match([text])[text]


def _from_rows(table: Table, index: StopIndex) -> tuple[Table, pd.DataFrame]:
    columns = table.roles(_COLUMNS, list(_COLUMNS))
    origin, destination, riders = (columns[role] for role in _COLUMNS)
    totals = ~table.filled(origin) & ~table.filled(destination)
    for column in (origin, destination):
        totals |= table.map(column, lambda text: _is_total(text, index), bool)
    table = table.take(~(totals | table.footnotes()))
    for column in (origin, destination):
        if not table.filled(column).all():
            raise table.cell_error(column, "", "Give a stop id.")
    rates = table.numbers(riders, required=True)
    notes = _repeats(table, origin, destination, riders)
    if name_key(riders) not in map(name_key, ("riders_per_hour", *_HOURLY)):
        notes.append(f'"{riders}" in {table.name} was taken as riders an hour.')
    trips = pd.DataFrame({"origin": table.texts(origin), "destination": table.texts(destination), "riders": rates})
    return replace(table, notes=(*table.notes, *notes)), trips


def _repeats(table: Table, origin: str, destination: str, riders: str) -> list[str]:
    """Rows for the same two stops are added, unless another column shows them to be, say, different periods."""
    repeated = table.cells.duplicated([origin, destination]).to_numpy()
    if not repeated.any():
        return []
    for column in table.columns:
        values = table.values(column)
        apart = table.cells.duplicated([origin, destination, column]).sum() < repeated.sum()
        if column != riders and apart and len(values) <= len(table) / 2:
            raise table.error(
                f'holds {len(values)} values of "{column}" ({listing(values, 4)}) for the same pairs of stops, and '
                "adding them could count riders twice. Keep the rows of one, or remove the column if they do add up."
            )
    return [f"{table.subject} repeats a pair of stops in {count(repeated.sum(), 'row')}, whose riders were added."]


def _is_matrix(table: Table, index: StopIndex) -> bool:
    if table.find(_COLUMNS["destination"]) and table.find(_COLUMNS["origin"]):
        return False
    stops = sum(map(bool, index.match(table.columns[1:]).values()))
    return stops >= 2 and stops > len(table.columns[1:]) / 2


def _from_matrix(table: Table, index: StopIndex) -> tuple[Table, pd.DataFrame]:
    first, *others = table.columns
    table = table.take(table.map(first, lambda text: text and not _is_total(text, index), bool) & ~table.footnotes())
    destinations = [column for column in others if not _is_total(column, index)]
    table.refuse_twins(destinations)
    rates = np.nan_to_num([table.numbers(column) for column in destinations])
    ends = {
        "origin": np.tile(table.texts(first), len(destinations)),
        "destination": np.repeat(destinations, len(table)),
    }
    note = f"{table.subject} was read as riders an hour from the stop of each row to the stop of each column."
    return replace(table, notes=(*table.notes, note)), pd.DataFrame({**ends, "riders": rates.ravel()})
