"""Speed limits, as OpenStreetMap writes them."""

import re

KMH_PER_MPH = 1.609344
FASTEST_KMH = 100.0
"""What a bus does where there is no limit."""

_NAMED_KMH = {
    **dict.fromkeys(("none", "motorway"), FASTEST_KMH),
    **dict.fromkeys(("walk", "pedestrian_zone"), 6.0),
    **dict.fromkeys(("trunk", "expressway", "motorroad"), 90.0),
    "rural": 80.0,
    "urban": 50.0,
    "bicycle_road": 30.0,
    "living_street": 10.0,
    "nsl_dual": 70 * KMH_PER_MPH,
    "nsl_single": 60 * KMH_PER_MPH,
    "nsl_restricted": 30 * KMH_PER_MPH,
}
"""The limits that a kind of road implies. They differ by country, so all but Britain's are a usual value."""
_IN_MPH = ("gb", "uk", "us")
_SPEED = re.compile(
    r"(?:(?P<country>[a-z]{2})(?:-\w+)?:)?(?:zone:?)?(?:(?P<number>\d+(?:[.,]\d+)?)\s*(?P<mph>mph)?|(?P<name>[a-z_]+))"
)


def kmh(text: str) -> float | None:
    """A limit in lower case, such as ``50``, ``30 mph``, ``none`` or ``de:zone30``; None if it gives no speed.

    Of several, as in ``50;30``, the first counts.
    """
    match = _SPEED.match(text)
    if not match:
        return None
    if match["name"]:
        return _NAMED_KMH.get(match["name"])
    speed = float(match["number"].replace(",", "."))
    if match["mph"] or match["country"] in _IN_MPH:
        speed *= KMH_PER_MPH
    return speed if 3 <= speed <= 200 else None
