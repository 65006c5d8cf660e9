"""The sample's made-up town: its streets, drawn freehand after Watertown and Brighton, and their OpenStreetMap file.

Points are complex numbers: metres east, and metres north as the imaginary part.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, groupby, pairwise

LON, LAT = -71.12, 42.35
EAST, NORTH = 82_390.0, 111_080.0
"""Metres in a degree there."""

# Each street's class and the points that it runs through, in thousandths of a degree: 71.185 W, 42.366 N is 185,366.
STREETS = {
    "Watertown Road": "primary 185.2,366 185.4,361.5 184.2,357.6 182.8,354.8 176,352.6 167.5,350.6 160.5,349.2 "
    "153.5,349 146,350.6 138,353.4 132,353 125,352 117,351.2 110.5,350.3 103,349.5 95.5,349 88.5,349.2 83,349.4 "
    "77.5,350.3 70.5,351.9 64.5,352.6 60.5,354.2 58,356.4",
    "Chestnut Hill Avenue": "secondary 170,327.2 164,328.6 157.5,331.8 151.8,335.8 152.6,340.5 154.4,344.8 153.5,349",
    "Arsenal Street": "secondary 204,372.5 197,369.5 185.2,366 172,364.2 158,362.8 147,361.8 135,363.2 "
    "122,364.4 108,365.2",
    "Mount Auburn Street": "secondary 204,360 196,361.5 185.2,366 176,369.4 163,371 150,373.6 138,378",
    "North Beacon Street": "secondary 178,365 168,361 159,357 148,355.8 138,353.4",
    "Centre Street": "secondary 182.8,354.8 187.5,349 191,341 193,331 197,320",
    "Market Street": "secondary 153.5,349 151,355 148.5,359.5 147,361.8",
    "Cambridge Street": "secondary 138,353.4 132,355.6 124,359.4 116,361.8 108,365.2",
    "Commonwealth Avenue": "secondary 204,342.5 191,341 178,338 166,340 152.6,340.5 144,343.5 139.5,348 "
    "131,350 125,352",
    "Beacon Street": "secondary 204,329 193,331 176,332.5 163,334.2 151.8,335.8 135,339.5 121.3,342.2 107,346 95.5,349 "
    "89,351.2 75,354.8 63,357.8 58,356.4",
    "Harvard Avenue": "secondary 132,355.6 131,350 127,345.8 121.3,342.2 119.5,337 117,331.6 112,320",
    "Huntington Avenue": "secondary 164,328.6 150,325.6 133,328.6 117,331.6 104,334.4 92,339 84,343.6 77.5,350.3",
    "Brookline Avenue": "secondary 117,331.6 109,338.6 102,344 95.5,349",
    "Massachusetts Avenue": "secondary 120,378 116,371 108,365.2 96,360.2 91.5,355.5 88.5,349.2 84,343.6 76,336.4 "
    "66,328 60,320",
    "Bridge Street": "tertiary 114,344.1 111.4,347 110.5,350.3 110.3,355.5 104,363.4 94,366.6 80,368.6 62,369",
    "Tremont Street": "secondary 103,320 95,331.6 81,337.6 68,342.6 65.4,349.4 64.5,352.6 60.6,357.4 "
    "60,361.5 62,369 69,378",
    "Atlantic Avenue": "secondary 76,336.4 65,341 59,346.5 55.6,352 52,357.4 53.5,362 60,361.5",
    "Summer Street": "tertiary 60.5,354.2 55.6,352 49,349.4 40,346",
    "Lake Street": "tertiary 166,340 164,345 162.4,349.4 161,353.4 159,357",
}
TURNPIKE = (
    "204,351 197,353.6 190,355.8 184,356.6 175,357.2 165,358.6 155,358.4 145,357.6 135,357.4 126,357.4 "
    "119,355.6 113.5,352 108,347.8 100,344.4 90,343 80,343.6 70,345.8 62,346.4 55,345.6 48,344.2 40,342"
)
# Where each ramp meets a street and the turnpike. Those toward downtown have their twins on the other carriageway.
RAMPS_ON = ("182.8,354.8 179.6,355.6 175,357.2", "132,355.6 129,356 124,357.1")
RAMPS_OFF = ("72,345.3 68,347 65.4,349.4",)
DISTRICT_METRES = 1450
BLOCKS = ((190, 290), (300, 200), (215, 240))


@dataclass
class Street:
    points: list[complex]
    tags: dict[str, str] = field(default_factory=dict)

    @property
    def turnpike(self) -> bool:
        return self.tags["highway"].startswith("motorway")

    def nearest(self, point: complex) -> complex:
        return min(self.points, key=lambda mine: abs(mine - point))

    def at(self, metres: float) -> tuple[complex, complex]:
        """The point so far along, and the heading there."""
        for one, other in pairwise(self.points):
            if metres <= abs(other - one) or other == self.points[-1]:
                break
            metres -= abs(other - one)
        heading = (other - one) / abs(other - one)
        return one + heading * metres, heading

    def metres_to(self, point: complex) -> float:
        return length(self.points[: self.points.index(self.nearest(point)) + 1])


def length(points: list[complex]) -> float:
    return sum(abs(other - one) for one, other in pairwise(points))


def point_of(text: str) -> complex:
    west, north = map(float, text.split(","))
    return whole(complex((-71 - west / 1000 - LON) * EAST, (42 + north / 1000 - LAT) * NORTH))


def whole(point: complex) -> complex:
    return complex(round(point.real), round(point.imag))


def degrees(point: complex) -> tuple[str, str]:
    """Longitude and latitude."""
    return f"{LON + point.real / EAST:.6f}", f"{LAT + point.imag / NORTH:.6f}"


def curve(texts: list[str], step_metres: float) -> list[complex]:
    """A Catmull-Rom spline through the points."""
    through = [point_of(text) for text in texts]
    padded = [2 * through[0] - through[1], *through, 2 * through[-1] - through[-2]]
    points = []
    for a, b, c, d in zip(padded, padded[1:], padded[2:], padded[3:], strict=False):
        steps = math.ceil(abs(c - b) / step_metres)
        for t in (step / steps for step in range(steps)):
            points.append(whole(b + t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))) / 2))
    return [*points, through[-1]]


def beside(points: list[complex], metres: float) -> list[complex]:
    """A parallel line, to the right."""
    before, after = [points[0], *points[:-1]], [*points[1:], points[-1]]
    return [whole(p - 1j * metres * (b - a) / abs(b - a)) for a, p, b in zip(before, points, after, strict=True)]


def main_streets() -> dict[str, Street]:
    found = {}
    for name, text in STREETS.items():
        kind, *texts = text.split()
        step = 130 if len(found) < 2 else 260
        found[name] = Street(curve(texts, step), {"highway": kind, "name": name, "maxspeed": "25 mph"})
    return found


def turnpike() -> list[Street]:
    """Two carriageways, with ramps at Newton Corner, Allston and downtown."""
    middle = curve(TURNPIKE.split(), 200)
    tags = {"highway": "motorway", "name": "Turnpike", "oneway": "yes", "maxspeed": "55 mph"}
    east, west = Street(beside(middle, 12), tags), Street(beside(middle[::-1], 12), tags)
    found = [east, west]
    for text in (*RAMPS_ON, *RAMPS_OFF):
        for carriageway in (east, west):
            points = curve(text.split(), 90)
            points = points if text in RAMPS_ON else points[::-1]
            points[-1] = carriageway.nearest(points[-1])
            if carriageway is west:
                points[1:-1] = [point + 45j for point in points[1:-1]]
            joins = (text in RAMPS_ON) == (carriageway is east)
            found.append(Street(points if joins else points[::-1], {"highway": "motorway_link", "oneway": "yes"}))
    return found


def side_streets(mains: list[Street], buses: list[Street]) -> Iterator[Street]:
    """A grid of blocks in each district, turned to its bus street, and frayed at the edge of the town."""
    districts = [bus.at(metres) for bus in buses for metres in range(300, int(length(bus.points)), DISTRICT_METRES)]
    spots = [street.at(metres) for street in mains for metres in range(0, int(length(street.points)), 50)]

    def wanted(a: complex, b: complex, centre: complex, dice: int) -> bool:
        middle, heading = (a + b) / 2, (b - a) / abs(b - a)
        return (
            dice % 9 > 0
            and abs(middle - centre) < min(abs(middle - other) for other, _ in districts) + 45
            and min(abs(middle - point) for bus in buses for point in bus.points) < 620 + 60 * (dice % 7)
            and not any(abs(middle - point) < 65 and abs((way / heading).real) > 0.8 for point, way in spots)
        )

    for number, (centre, heading) in enumerate(districts):
        width, depth = BLOCKS[number % len(BLOCKS)]
        steps = [step + 0.5 for step in range(-8, 8)]
        rows = [[whole(centre + heading * complex(x * width, y * depth)) for x in steps] for y in steps]
        for row, line in enumerate([*rows, *map(list, zip(*rows, strict=True))]):
            blocks = enumerate(pairwise(line), 31 * row * row + number)
            chosen = [(wanted(a, b, centre, block * 37 % 101), a, b) for block, (a, b) in blocks]
            for kept, run in groupby(chosen, lambda block: block[0]):
                if kept:
                    points = [point for _, *ends in run for point in ends]
                    yield Street(list(dict.fromkeys(points)), {"highway": "residential"})


def crossing(a: complex, b: complex, c: complex, d: complex) -> complex | None:
    """Where two segments cross, away from their ends."""
    turn = ((b - a).conjugate() * (d - c)).imag
    if turn:
        t, u = (((c - a).conjugate() * side).imag / turn for side in (d - c, b - a))
        if 0 <= t <= 1 and 0 <= u <= 1 and not {a, b} & {c, d}:
            return whole(a + t * (b - a))
    return None


def join(one: Street, other: Street) -> None:
    """Give two streets a shared point wherever they cross."""
    reach = length(other.points)
    for a, b in list(pairwise(one.points)):
        for c, d in list(pairwise(other.points)) if abs(a - other.points[0]) <= reach + abs(b - a) else ():
            if (point := crossing(a, b, c, d)) is not None:
                for street, end in ((one, b), (other, d)):
                    if point not in street.points:
                        street.points.insert(street.points.index(end), point)


def bridged(street: Street, below: list[Street]) -> Iterator[Street]:
    """A street in pieces, those over the turnpike being bridges. Side streets end there instead."""
    piece = street.points[:1]
    for a, b in pairwise(street.points):
        if any(crossing(a, b, c, d) is not None for road in below for c, d in pairwise(road.points)):
            if len(piece) > 1:
                yield Street(piece, street.tags)
            if street.tags["highway"] != "residential":
                yield Street([a, b], {**street.tags, "bridge": "yes", "layer": "1"})
            piece = []
        piece.append(b)
    if len(piece) > 1:
        yield Street(piece, street.tags)


def all_streets() -> list[Street]:
    mains = list(main_streets().values())
    east, west, *ramps = turnpike()
    surface = [*mains, *side_streets([*mains, east], mains[:2])]
    for one, other in combinations(surface, 2):
        join(one, other)
    return [east, west, *(piece for street in (*ramps, *surface) for piece in bridged(street, [east, west]))]


def osm() -> str:
    streets = all_streets()
    nodes = {point: None for street in streets for point in street.points}
    ids = {point: number for number, point in enumerate(nodes, 1)}
    rows = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6" generator="zonal-gis sample (made up)">']
    rows += ['<node id="{}" lon="{}" lat="{}"/>'.format(number, *degrees(point)) for point, number in ids.items()]
    for number, street in enumerate(streets, 1):
        refs = "".join(f'<nd ref="{ids[point]}"/>' for point in street.points)
        tags = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in street.tags.items())
        rows.append(f'<way id="{number}">{refs}{tags}</way>')
    return "\n".join([*rows, "</osm>", ""])
