"""What OpenStreetMap's tags say about a bus on a street."""

import re
from collections.abc import Iterable, Iterator, Mapping
from enum import IntEnum
from typing import NamedTuple

from .speeds import kmh

EXPRESSWAY_KMH = 80.0
"""A street of no known class, or a divided trunk road, counts as a motorway from this speed up."""


class Rank(IntEnum):
    """How fit a street is for a nonstop bus, the best first."""

    MOTORWAY = 0
    EXPRESSWAY = 1
    """As fast as a motorway, but it may have stops."""
    MAIN = 2
    MINOR = 3
    RESIDENTIAL = 4
    SERVICE = 5


class Road(NamedTuple):
    """How a bus may use one street."""

    rank: Rank
    forward_kmh: float
    """In the direction of drawing; 0 where a bus may not go that way."""
    backward_kmh: float
    level: int
    """Above or below the ground, for a bridge or a tunnel."""


CLASSES = {
    "motorway": (Rank.MOTORWAY, 100.0),
    "motorway_link": (Rank.MOTORWAY, 50.0),
    "trunk": (Rank.MAIN, 60.0),
    "trunk_link": (Rank.MAIN, 45.0),
    "primary": (Rank.MAIN, 50.0),
    "primary_link": (Rank.MAIN, 40.0),
    "secondary": (Rank.MAIN, 45.0),
    "secondary_link": (Rank.MAIN, 40.0),
    "tertiary": (Rank.MAIN, 40.0),
    "tertiary_link": (Rank.MAIN, 35.0),
    "busway": (Rank.MAIN, 50.0),
    "bus_guideway": (Rank.MAIN, 50.0),
    "unclassified": (Rank.MINOR, 35.0),
    "road": (Rank.MINOR, 35.0),
    "residential": (Rank.RESIDENTIAL, 30.0),
    "living_street": (Rank.SERVICE, 10.0),
    "service": (Rank.SERVICE, 20.0),
}
"""Each class that a bus may drive, with its rank and its speed where none is tagged."""
UNKNOWN = (Rank.MAIN, 40.0)
"""The same for a street with no class."""
BUS_ROAD = (Rank.MAIN, 25.0)
"""The same for a service road or a pedestrian street that is signed for buses."""
BUS_PATH = (Rank.SERVICE, 10.0)
"""The same for a footway, a track or the like that is designated for buses. There, ``bus=yes`` marks only a stop."""
NOT_BUILT = frozenset({"construction", "proposed", "planned", "abandoned", "disused", "razed", "platform", "steps"})

_ACCESS = ("bus", "psv", "motor_vehicle", "vehicle", "access")
_CLOSED = {"no", "private", "agricultural", "forestry", "delivery", "customers", "emergency", "military", "permit"}
_OPEN = {"yes", "designated", "official", "permissive"}
_YARDS = {"parking_aisle", "driveway", "drive-through", "emergency_access"}
_SIDES = ("busway", "busway:left", "busway:right", "busway:both")
_ONEWAY = (*(f"oneway:{mode}" for mode in _ACCESS[:-1]), "oneway")
_BUS_LIMITS = ("maxspeed:bus", "maxspeed:psv")
_IMPLIED_LIMITS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")
_WAYS = ("forward", "backward")
_DIRECTED = (*_ACCESS, *_BUS_LIMITS, "maxspeed", "lanes:bus", "lanes:psv", "bus:lanes", "psv:lanes")
KEYS = (
    *("highway", "maxspeed", "public_transport", "junction", "service", "area", "motorroad"),
    *("bridge", "tunnel", "layer", *_ACCESS, *_SIDES, *_ONEWAY, *_BUS_LIMITS, *_IMPLIED_LIMITS),
    *(f"{key}:{way}" for key in _DIRECTED for way in _WAYS),
)
"""Every tag that is read."""


def road_of(tags: Mapping[str, str]) -> Road | None:
    """How a bus may use a street; None where it may not. Values are in lower case, and none is empty."""
    highway = tags.get("highway", "").partition(";")[0]
    if highway in NOT_BUILT or tags.get("area") == "yes":
        return None
    signs = {way: _first(tags, ("bus", "psv"), way) for way in _WAYS}
    busway = highway in ("busway", "bus_guideway") or tags.get("service") in ("bus", "busway")
    if (highway in CLASSES or not highway) and tags.get("service") not in _YARDS:
        rank, usual_kmh = CLASSES.get(highway, UNKNOWN)
        ways = [way for way in _WAYS if (signs[way] if busway else _first(tags, _ACCESS, way)) not in _CLOSED]
        if rank > Rank.MAIN and (busway or _OPEN.intersection(signs.values())):
            rank, usual_kmh = Rank.MAIN, max(usual_kmh, BUS_ROAD[1])
        if not busway and all(_first(tags, _ACCESS, way) == "destination" for way in ways):
            rank = Rank.SERVICE
    elif tags.get("public_transport") == "platform":
        return None
    elif highway in CLASSES or highway in ("pedestrian", ""):
        (rank, usual_kmh), ways = BUS_ROAD, [way for way in _WAYS if signs[way] in _OPEN]
    else:
        (rank, usual_kmh), ways = BUS_PATH, [way for way in _WAYS if signs[way] == "designated"]
    limits = {
        way: _limit(tags, ("maxspeed", *_IMPLIED_LIMITS), way) or usual_kmh
        for way in ways
        if _follows_oneway(tags, way, highway)
    }
    if not limits:
        return None
    divided = highway == "trunk" and len(limits) == 1
    fast = max(limits.values()) >= EXPRESSWAY_KMH and (divided or not highway)
    if rank > Rank.MOTORWAY and (fast or tags.get("motorroad") == "yes"):
        rank = Rank.EXPRESSWAY
    forward, backward = ((_limit(tags, _BUS_LIMITS, way) or limits[way]) if way in limits else 0.0 for way in _WAYS)
    return Road(rank, forward, backward, _level(tags))


def _values(tags: Mapping[str, str], keys: Iterable[str], way: str) -> Iterator[str]:
    """The values of some keys that hold in one direction, the most specific first."""
    return (tags[name].partition(";")[0] for key in keys for name in (f"{key}:{way}", key) if name in tags)


def _first(tags: Mapping[str, str], keys: Iterable[str], way: str) -> str:
    return next(_values(tags, keys, way), "")


def _limit(tags: Mapping[str, str], keys: Iterable[str], way: str) -> float | None:
    return next(filter(None, map(kmh, _values(tags, keys, way))), None)


def _follows_oneway(tags: Mapping[str, str], way: str, highway: str) -> bool:
    """Whether the one-way rule that binds buses lets them go this way."""
    implied = highway.startswith("motorway") or tags.get("junction") in ("roundabout", "circular")
    oneway = next((tags[key] for key in _ONEWAY if key in tags), "yes" if implied else "no")
    against = ("yes", "true", "1") if way == "backward" else ("-1", "reverse")
    return oneway != "reversible" and (oneway not in against or _contraflow(tags, way))


def _contraflow(tags: Mapping[str, str], way: str) -> bool:
    return any(tags.get(key, "").startswith("opposite") for key in (*_SIDES, "bus", "psv")) or any(
        tags.get(f"{mode}:{way}") in _OPEN
        or tags.get(f"lanes:{mode}:{way}", "0") != "0"
        or _OPEN.intersection(tags.get(f"{mode}:lanes:{way}", "").split("|"))
        for mode in ("bus", "psv")
    )


def _level(tags: Mapping[str, str]) -> int:
    bridge, tunnel = (tags.get(key, "no") not in ("no", "f", "false", "0", "n") for key in ("bridge", "tunnel"))
    layer = tags.get("layer", "")
    return (int(layer) if re.fullmatch(r"-?\d", layer) else 0) or bridge - tunnel
