"""Small made-up feeds, for tests.

``feed = MadeFeed()`` has stops A to F, 500 m apart along a street that runs east, and a weekday service in 2025.
Add trips with ``feed.trip(...)``, change any rows in ``feed.tables``, and then ``feed.write(path)``.
"""

import csv
import io
import zipfile
from collections import defaultdict

from zonal_gis.geo import Plane

PLANE = Plane(-30.0, 40.0)
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def clock(minutes):
    seconds = round(minutes * 60)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


class MadeFeed:
    def __init__(self, stops="ABCDEF"):
        self.tables = defaultdict(list)
        self.add("agency", agency_id="1", agency_name="Made", agency_url="https://example.com", agency_timezone="UTC")
        self.service("weekday", "1111100")
        for number, key in enumerate(stops):
            self.stop(key, 500 * number)

    def add(self, table, **row):
        self.tables[table].append(row)
        return row

    def stop(self, key, east, north=0, **more):
        """A stop, so many metres from the origin."""
        lon, lat = PLANE.to_degrees([east, north]).round(7).tolist()
        return self.add(
            "stops", **{"stop_id": key, "stop_name": f"Stop {key}", "stop_lat": lat, "stop_lon": lon} | more
        )

    def route(self, key, short_name=None, route_type=3, **more):
        name = key if short_name is None else short_name
        return self.add("routes", route_id=key, agency_id="1", route_short_name=name, route_type=route_type, **more)

    def service(self, key, days, start="20250303", end="20250627"):
        self.add("calendar", service_id=key, **dict(zip(DAYS, days, strict=True)), start_date=start, end_date=end)

    def exception(self, key, date, added):
        self.add("calendar_dates", service_id=key, date=date, exception_type=1 if added else 2)

    def shape(self, key, points):
        """A shape through points in metres east and north."""
        for number, (lon, lat) in enumerate(PLANE.to_degrees(points).round(7).tolist()):
            self.add("shapes", shape_id=key, shape_pt_lat=lat, shape_pt_lon=lon, shape_pt_sequence=number)

    def trip(self, stops="ABCDEF", start=7 * 60, minutes=None, route="1", service="weekday", **more):
        """Add a trip, and return its rows of stop_times. `minutes` count from `start`, and None is a blank."""
        if not any(row["route_id"] == route for row in self.tables["routes"]):
            self.route(route)
        key = more.pop("trip_id", f"t{len(self.tables['trips'])}")
        self.add("trips", route_id=route, service_id=service, trip_id=key, **more)
        rows = []
        for number, (stop, after) in enumerate(zip(stops, minutes or range(0, 2 * len(stops), 2), strict=True), 1):
            time = "" if after is None else clock(start + after)
            row = {"arrival_time": time, "departure_time": time, "stop_id": stop, "stop_sequence": number}
            rows.append(self.add("stop_times", trip_id=key, **row))
        return rows

    def both_ways(self, stops="ABCDEF", headway=10, route="1", **more):
        """Trips in each direction from 07:00 until 09:00."""
        for start in range(7 * 60, 9 * 60, headway):
            self.trip(stops, start, route=route, direction_id=0, **more)
            self.trip(stops[::-1], start, route=route, direction_id=1, **more)

    def texts(self):
        """Each file's text, by its name."""
        texts = {}
        for name, rows in self.tables.items():
            if rows:
                text = io.StringIO()
                writer = csv.DictWriter(text, list({key: None for row in rows for key in row}), lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)
                texts[f"{name}.txt"] = text.getvalue()
        return texts

    def write(self, path, save=str.encode, inside=""):
        """Write a zip, or else a folder. `save` turns a file's text into bytes."""
        if path.suffix == ".zip":
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
                for name, text in self.texts().items():
                    archive.writestr(inside + name, save(text))
        else:
            (path / inside).mkdir(parents=True, exist_ok=True)
            for name, text in self.texts().items():
                (path / inside / name).write_bytes(save(text))
        return path
