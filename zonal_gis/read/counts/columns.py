"""Which column of a file of counts plays which role."""

import re
from collections.abc import Mapping
from functools import lru_cache

from ...errors import InputError
from ...phrases import listing
from ...request import COUNT_ROLES
from ..tables import Table, name_key
from ..tables.names import words_of
from ..tables.numbers import to_number
from .clock import holds_dates, holds_times
from .remedies import option


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _names(subjects: str, endings: str) -> list[str]:
    return [subject + ending.strip("-") for ending in endings.split() for subject in subjects.split()]


_STOPS = "stop busstop gtfsstop station stoppoint location parada paragem arret haltestelle halte fermata"
_ROUTES = "route rte line serviceroute servicerte gtfsroute busroute linha linea ligne linie lijn ruta rota"
_TRIP_COUNTS = "numtrips numberoftrips nooftrips ntrips tripcount totaltrips scheduledtrips tripsoperated tripsrun"
_NAMES = {
    "stop_id": [
        *_names(_STOPS, "id code no num number nbr nr key ref abbr -"),
        "locid",
        *_names("uniquestop", "id no"),
        "停留所id",
    ],
    "stop_name": [*_names(_STOPS, "name nm description desc"), "intersection", "name", "停留所名"],
    "route": [*_names(_ROUTES, "- id shortname no num number nbr nr code abbr name longname"), "rt", "路線", "系統"],
    "direction": [
        *_names("direction dir routedirection tripdirection", "- id name code cd"),
        *_names("inbdoutbd inout inboundoutbound", "- cd code"),
        *("bound", "sentido", "sens", "richtung", "richting", "方向"),
    ],
    "trip_start": [
        *_names("tripstart scheduledstart schedstart scheduledtripstart tripdeparture firstdeparture", "- time"),
        *("triptime", "starttime", "start"),
    ],
    "trips": ["trips", *_TRIP_COUNTS.split(), "observedtrips", "observedtripsids"],
    # The roles from here on are found by name alone.
    "trip_id": _names("trip gtfstrip journey", "id no num number key code -"),
    "stop_time": [
        *_names("servicedeparture servicearrival", "time"),
        *_names("scheduleddeparture scheduledarrival departure arrival", "time -"),
        *_names("scheduled sched stop actual dep arr", "time"),
        *("time", "timestamp", "datetime"),
    ],
    "date": [*_names("service survey count operating operation trip transit calendar opd", "date"), "date", "datum"],
}
_COUNTED = {
    "ons": word_set(
        "on ons board boards boarding boardings boarded boarders brd brds entries entering embarques subidas ascensos "
        "montees einsteiger instappers saliti 乗車 乗車人数 乗車人員"
    ),
    "offs": word_set(
        "off offs alight alights alighting alightings alighted alighters deboard deboards deboardings exits exiting "
        "desembarques bajadas descensos descentes aussteiger uitstappers discesi 降車 降車人数 降車人員"
    ),
}
_DOORWAYS = {"ons": word_set("in ins"), "offs": word_set("out outs")}
_DIRECTIONS = word_set(
    "in out inbound outbound ib ob northbound southbound eastbound westbound nb sb eb wb ida volta vuelta aller retour"
)
_DOORS = word_set("front middle rear back")
_RIDERS = word_set("passenger passengers pax psgr psgrs psngr pass riders persons people apc")
MEANS = word_set("avg ave average mean")
TOTALS = word_set("total tot sum daily day weekday period hour hourly hr")
_PLAIN = _RIDERS | MEANS | word_set("total tot sum per trip of num number no count counts all")
_NOT_RIDERS = word_set(
    "load pct percent share rank max min std stdev time date id type flag street wheelchair wc lift ramp bike "
    "bikes bicycle rack cumulative"
)
_RUN_TOGETHER = re.compile(r"(avg|mean|total|tot|sum|num)?(ons?|offs?|boardings|alightings)(count|total|avg)?")
_NOT_THE_DAY = word_set("start end begin from to effective update updated edit edited created install installed")


@lru_cache(maxsize=4096)
def name_words(name: str) -> frozenset[str]:
    """The words of a column's name, however they are joined: "AvgOns" and "TOTALONS" have two."""
    words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", name))
    parted = (found.groups() if (found := _RUN_TOGETHER.fullmatch(word)) else [word] for word in words)
    return frozenset(word for parts in parted for word in parts if word)


def is_known(name: str) -> bool:
    """Whether a cell could be the name of a column of counts."""
    key = name_key(name)
    return any(key in names for names in _NAMES.values()) or names_riders(name)


def names_riders(name: str) -> bool:
    """Whether a column could hold ons or offs."""
    return any(_qualifiers(name, role) is not None for role in _COUNTED)


def guess_roles(table: Table, given: Mapping[str, str]) -> dict[str, str]:
    """The column of each role: as given, else by its usual names. A role given as "" has none."""
    roles = {role: _given_column(table, role, name) for role, name in given.items()}
    for role, names in _NAMES.items():
        column = table.find(names)
        if role not in roles and column and column not in roles.values() and table.filled(column).any():
            roles[role] = column
    if "trip_start" not in roles and "trip_id" in roles and holds_times(table, roles["trip_id"]):
        roles["trip_start"] = roles.pop("trip_id")
    for role, fits in _LIKENESSES.items():
        free = [column for column in table.columns if column not in roles.values() and table.filled(column).any()]
        if role not in roles and (column := next((column for column in free if fits(table, column)), None)):
            roles[role] = column
    for role in _COUNTED:
        if role not in roles and len(found := _counted_columns(table, role, roles)) == 1:
            roles[role] = found[0]
    return {role: column for role, column in roles.items() if column}


def require_roles(table: Table, roles: Mapping[str, str]) -> None:
    """Refuse a table in which the stops, the ons or the offs were not found."""
    for role in _COUNTED:
        if role not in roles and len(found := _counted_columns(table, role, roles)) > 1:
            raise table.error(
                f"has {len(found)} columns that could hold the {role}: {listing(found)}. "
                f"Choose one, for example: {option('--column', role, found[0])}",
                "columns",
            )
    missing = [role for role in ("stop_id", "ons", "offs") if role not in roles]
    if "stop_name" in roles and "stop_id" in missing:
        missing.remove("stop_id")
    if missing:
        raise table.error(
            f"has no column that is known to hold the {listing(missing, joint='or')}. Its columns are "
            f"{listing(table.columns, 30)}. Say which with {' '.join(f'--column {role}=NAME' for role in missing)}",
            "columns",
        )
    if roles["ons"] == roles["offs"]:
        raise table.error(f'cannot hold both ons and offs in "{roles["ons"]}". Name a column for each.', "columns")
    table.refuse_twins(roles.values())


def side_by_side(table: Table) -> tuple[str, dict[str, tuple[str, str]]]:
    """Where there are ons and offs for each direction or each door: which of those, and the columns of each."""
    ons, offs = ({_qualifiers(name, role): name for name in _counted_columns(table, role, {})} for role in _COUNTED)
    for label, words in (("direction", _DIRECTIONS), ("door", _DOORS)):
        pairs = {" ".join(sorted(key & words)): (ons[key], offs[key]) for key in ons if key and key in offs}
        pairs.pop("", None)
        others = [key for key in ons if not (key is not None and key <= _PLAIN)]
        if 1 < len(pairs) == len(others) and not table.find([label, "ons", "offs"]):
            return label, pairs
    return "", {}


def _like_directions(table: Table, column: str) -> bool:
    """Single letters are not enough: they may be the side of the street."""
    values = table.values(column)
    return len(values) in (2, 3, 4) and {*map(name_key, values)} <= _DIRECTIONS


def _like_trip_starts(table: Table, column: str) -> bool:
    words = name_words(column)
    return "trip" in words and bool(words & {"start", "departure", "begin"}) and holds_times(table, column)


def _like_trips(table: Table, column: str) -> bool:
    """A number of trips, unless they are an hour's, or only those that were sampled or missed."""
    words = name_words(column)
    is_part = words & (_NOT_RIDERS | {"hour", "hr"}) or any(
        word.startswith(("sampl", "miss", "cancel", "drop")) for word in words
    )
    numbers = (to_number(text) is not None for text in table.values(column))
    return "trips" in words and not is_part and not names_riders(column) and all(numbers)


def _like_dates(table: Table, column: str) -> bool:
    words = name_words(column)
    return bool(words & {"date", "day"}) and not words & _NOT_THE_DAY and holds_dates(table, column)


_LIKENESSES = {
    "direction": _like_directions,
    "trip_start": _like_trip_starts,
    "trips": _like_trips,
    "date": _like_dates,
}
"""For a role whose usual names find nothing: whether a column's words and values suit it."""


def _given_column(table: Table, role: str, name: str) -> str:
    if role not in COUNT_ROLES:
        raise InputError(f'"{role}" is not a role of a column. Give {listing(COUNT_ROLES, joint="or")}.', "columns")
    column = table.find([name]) if name else ""
    if column is None:
        raise table.error(f'has no column "{name}". For {role}, give {listing(table.columns, 30, "or")}.', "columns")
    return column


def _qualifiers(name: str, role: str) -> frozenset[str] | None:
    """The other words in the name of a column of ons or of offs, or None where it is no such column."""
    words = name_words(name)
    by_doorway = words - _PLAIN <= _DOORWAYS[role]
    marks = _DOORWAYS[role] if by_doorway and (words & _RIDERS or len(words) == 1) else _COUNTED[role]
    return words - marks if words & marks and not words & _NOT_RIDERS else None


def _counted_columns(table: Table, role: str, roles: Mapping[str, str]) -> list[str]:
    """The likeliest columns of ons or of offs: named like the other of the two, else plainly, and totals first."""
    other = "offs" if role == "ons" else "ons"
    free = [column for column in table.columns if column not in roles.values()]
    found = {column: words for column in free if (words := _qualifiers(column, role)) is not None}
    partner = _qualifiers(roles.get(other, ""), other)
    alike = [column for column, words in found.items() if words == partner]
    bare = [column for column, words in found.items() if not words]
    totals = [column for column, words in found.items() if words & TOTALS]
    return alike or bare or (totals if totals and all(words <= _PLAIN for words in found.values()) else list(found))
