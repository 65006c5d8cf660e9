"""Write the made-up sample: a feed, counts, streets and a stops layer.

Run ``python scripts/make_sample.py [FOLDER]``; the default folder is ``sample_gtfs``.
"""

import json
import math
import sys
from dataclasses import dataclass
from pathlib import Path

from sample_town import Street, degrees, main_streets, osm, point_of

# Each pair of stops from the outer end: its name, its place on the street, the riders an hour who board it inbound,
# and the share of those aboard who alight.
WATERTOWN = """
Watertown Square     185.2,366   84  0
Watertown Yard       185.5,362.8 26  0
Maple Street         185,359.8   19  0
Newton Corner        182.8,354.8 53  .03
Park Street          178.6,353.3 21  0
Playstead Road       173,351.9   19  0
Oak Square           167.5,350.6 48  .02
Langley Road         163,349.5   25  0
Foster Street        158.4,349   26  0
"""
CHESTNUT_HILL = """
Chestnut Hill        170,327.2   48  0
Hammond Street       165.4,328.2 16  0
Reservoir Road       161,329.9   14  0
Waterworks           156.4,332.5 18  0
Cleveland Circle     151.8,335.8 44  .03
Strathmore Road      152.2,339.4 21  0
Wiltshire Road       153.6,342.8 18  0
Academy Hill         154.4,346   15  0
"""
TRUNK = """
Brighton Center      153.5,349   48  .02
Hospital Hill        148.6,349.9 23  .015
Dustin Street        143.4,351.6 19  0
Union Square         138,353.4   35  .01
Linden Street        133.4,353.2 33  .005
Harvard Avenue       129.4,352.6 37  .01
Packard's Corner     125,352     32  .005
Babcock Street       120,351.5   25  .005
Pleasant Street      115.4,351   19  .005
University Bridge    110.5,350.3 16  .01
University Central   105.6,349.7 14  .08
Blandford Street     100.4,349.3 11  .005
Kenmore              95.5,349    26  .14
Charlesgate          91.4,349.1  9   .005
Hereford Street      86.6,349.2  9   .01
Fairfield Street     82,349.5    7   .01
Copley               77.5,350.3  11  .3
Berkeley Street      74.4,351    3   .01
Arlington Street     71,351.8    3   .01
Park Square          68,352.3    2   .01
Theatre District     65.4,352.5  2   .01
Washington Street    62.5,353.3  0   .3
Downtown Crossing    60.5,354.2  0   .5
Downtown Terminal    58,356.4    0   1
"""
KERB_METRES = 7

README = """\
# A made-up sample

**Everything here is made up**: the agency, its timetable, its riders and its streets. It is built to illustrate a
junction, several zones and a deadhead, its riders were chosen to that end, and it says nothing about any real
service. The layout is drawn freehand after the Watertown-Brighton corridor of Furth (1986), with a second branch and
the turnpike.

| File | What it holds |
|---|---|
| `*.txt` | A GTFS feed: routes 1 and 2, weekdays, from 06:00 until after midnight |
| `counts.csv` | Ons and offs by trip and stop |
| `streets.osm` | Streets in OpenStreetMap's format. They are not OpenStreetMap's data |
| `stops.geojson` | The same stops as a layer, with a morning hour's ons and offs, for designing with no feed |

`python scripts/make_sample.py` writes these files.
"""


@dataclass(frozen=True)
class Band:
    """Some hours of the day with one level of service. `share` and `kmh` are indexed by whether a trip is inbound."""

    first_hour: int
    end_hour: int
    headway_minutes: dict[str, float]
    """By route."""
    share: tuple[float, float]
    """The riders outbound and inbound, as shares of the morning's inbound riders."""
    kmh: tuple[float, float]
    """Scheduled speeds outbound and inbound, stops included."""

    def starts(self, route_id: str) -> list[float]:
        headway = self.headway_minutes[route_id]
        trips = round(60 * (self.end_hour - self.first_hour) / headway)
        return [60 * self.first_hour + trip * headway for trip in range(trips)]

    def crest(self, start: float) -> float:
        """A trip's riders as a multiple of the mean trip's. They are most in the middle of the band."""
        return 1 - 0.06 * math.cos(math.tau * (start - 60 * self.first_hour) / (60 * (self.end_hour - self.first_hour)))


MORNING = Band(7, 9, {"1": 5, "2": 7.5}, (0.12, 1.0), (19.0, 16.5))
BANDS = (
    MORNING,
    Band(6, 7, {"1": 15, "2": 20}, (0.04, 0.25), (21.0, 19.5)),
    Band(9, 14, {"1": 20, "2": 20}, (0.08, 0.1), (19.5, 19.0)),
    Band(14, 16, {"1": 15, "2": 20}, (0.2, 0.08), (18.5, 19.0)),
    Band(16, 18, {"1": 6, "2": 7.5}, (0.85, 0.14), (16.5, 18.5)),
    Band(18, 21, {"1": 20, "2": 30}, (0.14, 0.05), (19.5, 20.5)),
    Band(21, 25, {"1": 60, "2": 60}, (0.03, 0.01), (22.0, 22.0)),
)
"""In the order in which their trips are numbered."""


@dataclass(frozen=True)
class Site:
    """A pair of opposite stops."""

    number: int
    name: str
    point: complex
    ons_per_hour: float
    alighting_share: float

    def stop_id(self, inbound: bool) -> str:
        return str(self.number + (0 if inbound else 1000))


@dataclass(frozen=True)
class Route:
    id: str
    name: str
    colour: str
    street: Street
    sites: list[Site]

    def calls(self, inbound: bool) -> list[tuple[Site, float]]:
        """Each site in the order of travel, and its metres from the first."""
        metres = [self.street.metres_to(site.point) for site in self.sites]
        calls = list(zip(self.sites, metres, strict=True))
        return calls if inbound else [(site, metres[-1] - along) for site, along in calls[::-1]]


def sites(table: str, first: int) -> list[Site]:
    rows = [row.rsplit(maxsplit=3) for row in table.strip().splitlines()]
    return [
        Site(number, name, point_of(point), float(ons), float(share))
        for number, (name, point, ons, share) in enumerate(rows, first)
    ]


def make_routes() -> list[Route]:
    road, avenue, *_ = main_streets().values()
    trunk = sites(TRUNK, 1301)
    branch = Street(avenue.points + road.points[road.points.index(avenue.points[-1]) + 1 :])
    return [
        Route("1", "Watertown Square - Downtown", "0072B2", road, sites(WATERTOWN, 1101) + trunk),
        Route("2", "Chestnut Hill - Downtown", "D55E00", branch, sites(CHESTNUT_HILL, 1201) + trunk),
    ]


def riders(route: Route, routes: list[Route], band: Band, inbound: bool) -> list[tuple[float, float]]:
    """The mean trip's ons and offs at each call. Outbound riders are a mirror of the inbound ones."""
    found, load = [], 0.0
    for site in route.sites:
        trips_per_hour = sum(60 / band.headway_minutes[other.id] for other in routes if site in other.sites)
        ons, offs = site.ons_per_hour / trips_per_hour, load * site.alighting_share
        found.append((ons, offs))
        load += ons - offs
    found = found if inbound else [(offs, ons) for ons, offs in found[::-1]]
    return [(ons * band.share[inbound], offs * band.share[inbound]) for ons, offs in found]


def kerbs(routes: list[Route]) -> dict[str, tuple[Site, complex]]:
    """Each stop, on the right of its bus."""
    found: dict[str, tuple[Site, complex]] = {}
    for route in routes:
        for site, metres in route.calls(True):
            point, heading = route.street.at(metres)
            for inbound, side in ((True, -1j), (False, 1j)):
                found.setdefault(site.stop_id(inbound), (site, point + side * heading * KERB_METRES))
    return dict(sorted(found.items()))


def clock(minutes: float) -> str:
    seconds = round(minutes * 60)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def service_tables(routes: list[Route]) -> dict[str, list[str]]:
    """The tables that have rows for each route and direction."""
    trips = ["route_id,service_id,trip_id,trip_headsign,direction_id,shape_id"]
    times = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence"]
    shapes = ["shape_id,shape_pt_lon,shape_pt_lat,shape_pt_sequence"]
    counts = ["route,direction,trip_start,stop_id,ons,offs"]
    for route, inbound in ((route, inbound) for route in routes for inbound in (True, False)):
        way, calls = "in" if inbound else "out", route.calls(inbound)
        shape = f"{route.id}-{way}"
        points = route.street.points[:: 1 if inbound else -1]
        shapes += [f"{shape},{','.join(degrees(point))},{number}" for number, point in enumerate(points, 1)]
        starts = [(band, start) for band in BANDS for start in band.starts(route.id)]
        for number, (band, start) in enumerate(starts, 1):
            trip, mean_trip, crest = f"{shape}-{number}", riders(route, routes, band, inbound), band.crest(start)
            trips.append(f"{route.id},weekday,{trip},{calls[-1][0].name},{int(inbound)},{shape}")
            for sequence, ((site, metres), (ons, offs)) in enumerate(zip(calls, mean_trip, strict=True), 1):
                time, stop = clock(start + metres * 0.06 / band.kmh[inbound]), site.stop_id(inbound)
                times.append(f"{trip},{time},{time},{stop},{sequence}")
                counts.append(f"{route.id},{way}bound,{clock(start)},{stop},{ons * crest:.2f},{offs * crest:.2f}")
    return {"trips.txt": trips, "stop_times.txt": times, "shapes.txt": shapes, "counts.csv": counts}


def stops_layer(routes: list[Route]) -> str:
    totals = {stop_id: [0.0, 0.0] for stop_id in kerbs(routes)}
    for route, inbound in ((route, inbound) for route in routes for inbound in (True, False)):
        for (site, _), counted in zip(route.calls(inbound), riders(route, routes, MORNING, inbound), strict=True):
            for column, number in enumerate(counted):
                totals[site.stop_id(inbound)][column] += number * 60 / MORNING.headway_minutes[route.id]
    features = []
    for stop_id, (site, point) in kerbs(routes).items():
        ons, offs = (round(total, 2) for total in totals[stop_id])
        properties = {"stop_id": stop_id, "stop_name": site.name, "ons_per_hour": ons, "offs_per_hour": offs}
        geometry = {"type": "Point", "coordinates": [float(text) for text in degrees(point)]}
        features.append(json.dumps({"type": "Feature", "properties": properties, "geometry": geometry}))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def files() -> dict[str, str]:
    """Each file's name and text."""
    routes = make_routes()
    tables = {
        "agency.txt": [
            "agency_id,agency_name,agency_url,agency_timezone",
            "sample,Made-up Sample Transit,https://example.com,America/New_York",
        ],
        "feed_info.txt": [
            "feed_publisher_name,feed_publisher_url,feed_lang,feed_start_date,feed_end_date,feed_version,"
            "feed_contact_url",
            "Made-up Sample Transit,https://example.com,en,20260101,20351231,1,https://example.com",
        ],
        "calendar.txt": [
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
            "weekday,1,1,1,1,1,0,0,20260101,20351231",
        ],
        "routes.txt": ["route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color"]
        + [f"{route.id},sample,{route.id},{route.name},3,{route.colour},FFFFFF" for route in routes],
        "stops.txt": ["stop_id,stop_name,stop_lon,stop_lat"]
        + [f"{stop_id},{site.name},{','.join(degrees(point))}" for stop_id, (site, point) in kerbs(routes).items()],
        **service_tables(routes),
    }
    texts = {name: "\n".join([*rows, ""]) for name, rows in tables.items()}
    return {**texts, "streets.osm": osm(), "stops.geojson": stops_layer(routes), "README.md": README}


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files().items():
        (folder / name).write_bytes(text.encode())


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent / "sample_gtfs")
