"""Trips whose route_id is not in routes.txt."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from ...phrases import count
from .trips import Trip

SHARED_STOPS = 0.5
"""An unlisted route may be part of a corridor if this share of its stops are the corridor's."""


def owners(by_route: Mapping[str, Sequence[Trip]], unlisted: Collection[str]) -> dict[str, str]:
    """For an unlisted route, the listed one whose very calls most of its trips make.

    Failing that, it is a listed route with no trips whose id is the same but for its spelling, as ``1`` and ``01`` are.
    """
    if not unlisted:
        return {}
    listed = {key: {_stops(trip) for trip in trips} for key, trips in by_route.items() if key not in unlisted}
    found = {}
    for key in sorted(unlisted):
        own = [_stops(trip) for trip in by_route[key] if trip.starts]
        alike = {other: sum(stops in patterns for stops in own) for other, patterns in listed.items()}
        if alike and 2 * max(alike.values()) > len(own):
            found[key] = max(alike, key=alike.__getitem__)
        elif idle := [other for other in listed if not by_route[other] and _plain(other) == _plain(key)]:
            found[key] = idle[0]
    return found


def stops_of(trips: Iterable[Trip]) -> set[int]:
    return {stop for trip in trips for stop in trip.calls["stop"].tolist()}


def runs_along(trips: Iterable[Trip], stops: set[int]) -> bool:
    """Whether some trips mostly call at these stops."""
    own = stops_of(trips)
    return bool(own) and len(own & stops) >= SHARED_STOPS * len(own)


def unlisted_words(route_id: str, trips: int) -> str:
    """The start of a note."""
    given = f'the route_id "{route_id}", which routes.txt lacks' if route_id else "no route_id"
    return f"trips.txt gives {count(trips, 'trip')} in the period {given}."


def _plain(route_id: str) -> str:
    return route_id.casefold().removesuffix(".0").lstrip("0")


def _stops(trip: Trip) -> bytes:
    return trip.calls["stop"].tobytes()
