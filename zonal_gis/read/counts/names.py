"""The names that agencies give to the columns of their counts."""

import re
from functools import lru_cache

from ..tables import name_key
from ..tables.names import words_of


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _names(subjects: str, endings: str) -> list[str]:
    """Each subject with each ending, where "-" is no ending."""
    return [subject + ending.strip("-") for ending in endings.split() for subject in subjects.split()]


_STOPS = "stop busstop gtfsstop station stoppoint location parada paragem arret haltestelle halte fermata"
_ROUTES = "route rte line serviceroute servicerte gtfsroute busroute linha linea ligne linie lijn ruta rota"
_TRIP_COUNTS = "numtrips numberoftrips nooftrips ntrips tripcount totaltrips scheduledtrips tripsoperated tripsrun"
USUAL_NAMES = {
    "stop_id": [
        *_names(_STOPS, "id code no num number nbr nr key ref abbr -"),
        *_names("uniquestop", "id no"),
        *("locid", "atcocode", "naptancode", "停留所id"),
    ],
    "stop_name": [
        *_names(_STOPS, "name nm description desc"),
        *("publiclocationdescription", "intersection", "name", "停留所名"),
    ],
    "route": [*_names(_ROUTES, "- id shortname no num number nbr nr code abbr name longname"), "rt", "路線", "系統"],
    "direction": [
        *_names("direction dir routedirection tripdirection", "- id name code cd label"),
        *_names("inbdoutbd inout inboundoutbound", "- cd code"),
        *("bound", "sentido", "sens", "richtung", "richting", "方向"),
    ],
    "trip_start": [
        *_names("tripstart scheduledstart schedstart scheduledtripstart scheduletripstart", "- time"),
        *_names("tripdeparture firstdeparture", "- time"),
        *("triptime", "starttime", "start"),
    ],
    "trips": ["trips", *_TRIP_COUNTS.split(), "observedtrips", "observedtripsids"],
    "trip_id": ["gtfstripid", "tripidscheduled", *_names("trip gtfstrip journey", "id no num number key code -")],
    "stop_time": [
        *_names("scheduleddeparture scheduledeparture scheduledarrival schedulearrival", "time -"),
        *_names("scheduled schedule sched", "time"),
        *_names("servicedeparture servicearrival departure arrival actualdeparture actualarrival", "time -"),
        *_names("stop actual dep arr leave arrive dooropen", "time"),
        *("dooropen", "time", "timestamp", "datetime"),
    ],
    "date": [*_names("service survey count operating operation trip transit calendar opd", "date"), "date", "datum"],
}
"""For each role but the ons and the offs, the likeliest first, as `name_key` gives them."""

COUNTED = {
    "ons": word_set(
        "on ons board boards boarding boardings boarded boarders brd brds entries entering embarques subidas ascensos "
        "montees einsteiger instappers saliti 乗車 乗車人数 乗車人員"
    ),
    "offs": word_set(
        "off offs alight alights alighting alightings alighted alighters deboard deboards deboardings exits exiting "
        "desembarques bajadas descensos descentes aussteiger uitstappers discesi 降車 降車人数 降車人員"
    ),
}
"""The words that mark a column of ons, and one of offs."""

MEANS = word_set("avg ave average mean")
DAILY = word_set("daily day weekday wkdy wkday wkd")
TOTALS = DAILY | word_set("total tot sum period hour hourly hr")
_RIDERS = word_set("passenger passengers pax psgr psgrs psngr pass riders persons people apc")
PLAIN = _RIDERS | MEANS | word_set("total tot sum per trip of num number no count counts all")
"""Words that do not narrow a column down to some of the riders."""
NOT_RIDERS = word_set(
    "load pct percent share rank max min std stdev time date id type flag street wheelchair wc lift ramp bike "
    "bikes bicycle rack cumulative"
)
_DOORWAYS = {"ons": word_set("in ins"), "offs": word_set("out outs")}
_RUN_TOGETHER = re.compile(r"(avg|mean|total|tot|sum|num)?(ons?|offs?|boardings?|alightings?)(count|total|avg|\d)?")
_KNOWN = frozenset(name for names in USUAL_NAMES.values() for name in names)


@lru_cache(maxsize=4096)
def name_words(name: str) -> frozenset[str]:
    """The words of a column's name, however they are joined: "AvgOns" and "TOTALONS" have two."""
    words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|(?<=(?i:door))(?=\d)", " ", name))
    parted = (found.groups() if (found := _RUN_TOGETHER.fullmatch(word)) else [word] for word in words)
    return frozenset(word for parts in parted for word in parts if word)


def is_known(name: str) -> bool:
    """Whether a cell could be the name of a column of counts."""
    return name_key(name) in _KNOWN or names_riders(name)


def names_riders(name: str) -> bool:
    """Whether a column could hold ons or offs."""
    return any(qualifiers(name, role) is not None for role in COUNTED)


def qualifiers(name: str, role: str) -> frozenset[str] | None:
    """The other words in the name of a column of ons or of offs, or None where it is no such column."""
    words = name_words(name)
    words -= {"time"} if "period" in words else set()
    by_doorway = words - PLAIN <= _DOORWAYS[role]
    marks = _DOORWAYS[role] if by_doorway and (words & _RIDERS or len(words) == 1) else COUNTED[role]
    return words - marks if words & marks and not words & NOT_RIDERS else None
