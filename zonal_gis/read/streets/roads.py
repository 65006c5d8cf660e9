"""What OpenStreetMap's tags say about a bus on a street."""

import re
from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

MPH = 1.609344
EXPRESSWAY_KMH = 80.0
"""A street of no known class, or a divided trunk road, counts as a motorway from this speed up."""


class Rank(IntEnum):
    MOTORWAY = 0
    EXPRESSWAY = 1
    """As fast as a motorway, but it may have stops."""
    MAIN = 2
    MINOR = 3
    RESIDENTIAL = 4
    SERVICE = 5


class Road(NamedTuple):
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
"""The same for a service road, a square or a path that is signed for buses."""
NOT_BUILT = frozenset({"construction", "proposed", "planned", "abandoned", "disused", "razed", "platform", "steps"})

_ACCESS = ("bus", "psv", "motor_vehicle", "vehicle", "access")
_CLOSED = {"no", "private", "agricultural", "forestry", "delivery", "customers", "emergency", "military", "permit"}
_OPEN = {"yes", "designated", "official", "permissive"}
_YARDS = {"parking_aisle", "driveway", "drive-through", "emergency_access"}
_SIDES = ("busway", "busway:left", "busway:right", "busway:both")
_DIRECTED = (*_ACCESS, "maxspeed", "lanes:bus", "lanes:psv", "bus:lanes", "psv:lanes")
KEYS = (
    *("highway", "maxspeed", "oneway", "oneway:bus", "oneway:psv", "junction", "service", "area", "motorroad"),
    *("bridge", "tunnel", "layer", *_ACCESS, *_SIDES),
    *(f"{key}:{way}" for key in _DIRECTED for way in ("forward", "backward")),
)
"""Every tag that is read."""


def road_of(tags: Mapping[str, str]) -> Road | None:
    """How a bus may use a street; None where it may not. Values are in lower case, and none is empty."""
    highway = tags.get("highway", "").partition(";")[0]
    for_buses = bool({tags.get("bus"), tags.get("psv")} & _OPEN) or tags.get("service") in ("bus", "busway")
    rank, usual_kmh = CLASSES.get(highway, BUS_ROAD if highway else UNKNOWN)
    drivable = (highway in CLASSES or not highway) and tags.get("service") not in _YARDS
    if not (drivable or for_buses) or highway in NOT_BUILT or tags.get("area") == "yes":
        return None
    if for_buses and rank > Rank.MAIN:
        rank, usual_kmh = Rank.MAIN, max(usual_kmh, BUS_ROAD[1])
    if _access(tags, "") == "destination":
        rank = Rank.SERVICE
    forward, backward = (
        (kmh(tags.get(f"maxspeed:{way}", "")) or kmh(tags.get("maxspeed", "")) or usual_kmh)
        if _may_go(tags, way, highway)
        else 0.0
        for way in ("forward", "backward")
    )
    divided = highway == "trunk" and not (forward and backward)
    fast = max(forward, backward) >= EXPRESSWAY_KMH and (divided or not highway)
    if rank > Rank.MOTORWAY and (fast or tags.get("motorroad") == "yes"):
        rank = Rank.EXPRESSWAY
    return Road(rank, forward, backward, _level(tags)) if forward or backward else None


def kmh(text: str) -> float | None:
    """A speed such as ``50``, ``30 mph`` or ``50;30``, of which the first counts."""
    match = re.match(r"(\d+(?:[.,]\d+)?)\s*(mph)?", text)
    speed = float(match[1].replace(",", ".")) * (MPH if match[2] else 1) if match else 0
    return speed if 3 <= speed <= 200 else None


def _access(tags: Mapping[str, str], way: str) -> str:
    """The most specific access tag's value."""
    keys = (key for mode in _ACCESS for key in (f"{mode}:{way}", mode))
    if tags.get("highway") in ("busway", "bus_guideway") or tags.get("service") in ("bus", "busway"):
        return tags.get("bus", "yes")
    return next((tags[key].partition(";")[0] for key in keys if key in tags), "yes")


def _may_go(tags: Mapping[str, str], way: str, highway: str) -> bool:
    if _access(tags, way) in _CLOSED:
        return False
    implied = highway.startswith("motorway") or tags.get("junction") in ("roundabout", "circular")
    oneway = tags.get("oneway:bus") or tags.get("oneway:psv") or tags.get("oneway") or ("yes" if implied else "no")
    against = ("yes", "true", "1") if way == "backward" else ("-1", "reverse")
    return oneway != "reversible" and (oneway not in against or _contraflow(tags, way))


def _contraflow(tags: Mapping[str, str], way: str) -> bool:
    return any(tags.get(key, "").startswith("opposite") for key in (*_SIDES, "bus", "psv")) or any(
        tags.get(f"{mode}:{way}") in _OPEN
        or tags.get(f"lanes:{mode}:{way}", "0") != "0"
        or "designated" in tags.get(f"{mode}:lanes:{way}", "")
        for mode in ("bus", "psv")
    )


def _level(tags: Mapping[str, str]) -> int:
    bridge, tunnel = (tags.get(key, "no") not in ("no", "f", "false", "0", "n") for key in ("bridge", "tunnel"))
    layer = tags.get("layer", "")
    return (int(layer) if re.fullmatch(r"-?\d", layer) else 0) or bridge - tunnel
