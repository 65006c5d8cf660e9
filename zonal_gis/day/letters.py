"""One letter for each route, all day."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from ..model.corridor import Corridor
from ..model.solution import Solution
from ..solve.evaluate.pricing import route_key

Identity = tuple[object, ...]


def with_day_letters(corridor: Corridor, designs: Sequence[Solution]) -> list[Solution]:
    """The same designs, in which a letter means the same stops and rules to a rider in every period.

    Letters run from the longest all-stop route to the shortest zoned one, and pass over the agency's own.
    """
    taken = {name for route in corridor.schedule.routes for name in (route.id, route.name)} if corridor.schedule else ()
    identities = [list(_identities(design)) for design in designs]
    termini = {
        identity: route.terminus
        for design, own in zip(designs, identities, strict=True)
        for route, identity in zip(design.routes, own, strict=True)
    }
    ordered = sorted(termini, key=lambda identity: (len(identity), -corridor.minutes[0, termini[identity]]))
    free = (key for key in map(route_key, count()) if key not in taken)
    letters = dict(zip(ordered, free, strict=False))
    return [
        replace(
            design,
            routes=tuple(replace(route, key=letters[key]) for route, key in zip(design.routes, own, strict=True)),
        )
        for design, own in zip(designs, identities, strict=True)
    ]


def _identities(design: Solution) -> Iterator[Identity]:
    """What riders must know of each route. Two of one design that are alike are still told apart."""
    seen = Counter[Identity]()
    for route in design.routes:
        zones = (route.service, route.peak_zone_end, route.light_zone_end) if route.service.zoned else ()
        identity = (route.terminus, *zones)
        seen[identity] += 1
        yield *identity, seen[identity]
