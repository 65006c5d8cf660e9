"""The files of the feed."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ...model.findings import Findings
from ...model.period import DEFAULT_PERIOD, Period
from ...model.places import Direction
from ...model.schedule import Agency
from ...model.solution import Route
from ...phrases import listing
from ..palette import ink_on, route_colours
from .trips import Trip, route_trips

Row = dict[str, object]

_AGENCY_ID = "agency"
_SERVICE_ID = "design"
_BUS = 3
_DIRECTION_IDS = {Direction.OUT: 0, Direction.IN: 1}
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_STAND_IN = Agency("Zonal design", "https://example.org/", "Etc/UTC")
_URL = re.compile(r"(https?://)?([\w-]+\.)+[A-Za-z]{2,}(:\d+)?([/?#][!-~]*)?", re.ASCII | re.IGNORECASE)


def write_gtfs(findings: Findings, path: Path) -> list[str]:
    """Write the design that is shown, which must have coordinates and not be ``today``, to a new zip.

    Returns
    -------
    list of str
        Notes on what had to be made up or added.
    """
    feed = _Feed.of(findings)
    files = {
        "agency": feed.agency_rows(),
        "feed_info": feed.info_rows(),
        "calendar": feed.calendar_rows(),
        "stops": feed.stop_rows(),
        "routes": feed.route_rows(),
        "trips": feed.trip_rows(),
        "stop_times": feed.stop_time_rows(),
        "shapes": feed.shape_rows(),
    }
    with zipfile.ZipFile(path, "w") as archive:
        for name, rows in files.items():
            entry = zipfile.ZipInfo(f"{name}.txt")
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, _csv(rows), zipfile.ZIP_DEFLATED)
    return list(feed.notes())


@dataclass(frozen=True)
class _Feed:
    findings: Findings
    period: Period
    given: Agency
    first_day: datetime.date
    last_day: datetime.date
    weekdays: tuple[int, ...]
    trips: tuple[tuple[str, Route, Trip], ...]
    """Each with its id and its route."""

    @classmethod
    def of(cls, findings: Findings) -> "_Feed":
        schedule = findings.corridor.schedule
        period = schedule.period if schedule else Period.parse(str(findings.inputs.get("period") or DEFAULT_PERIOD))
        trips = tuple(
            (f"{route.key}-{number}", route, trip)
            for route in findings.shown.routes
            for number, trip in enumerate(route_trips(findings.corridor, route, period), 1)
        )
        if schedule:
            day = schedule.date
            return cls(findings, period, schedule.agency, day, day, (day.weekday(),), trips)
        today = datetime.date.today()
        return cls(findings, period, Agency(), today, today + datetime.timedelta(365), tuple(range(5)), trips)

    @property
    def url(self) -> str:
        match = _URL.fullmatch(self.given.url.strip())
        return _STAND_IN.url if not match else match[0] if match[1] else f"https://{match[0]}"

    @property
    def purpose(self) -> str:
        warning = "Assumed riders. " if self.findings.demand.assumed else ""
        return f"{warning}A proposal for {self.findings.corridor.name} ({self.findings.shown.strategy})"

    def notes(self) -> Iterator[str]:
        if self.findings.corridor.schedule is None:
            yield (
                f"With no feed to start from, gtfs.zip runs {self.period} on weekdays for a year from today, "
                "and its agency's name, web address and time zone are stand-ins."
            )
        elif not (self.given.name and self.given.timezone) or self.url == _STAND_IN.url:
            yield "The feed lacks its agency's name, web address or time zone, so gtfs.zip has a stand-in."
        if idle := [r.key for r in self.findings.shown.routes if all(r is not route for _, route, _ in self.trips)]:
            yield f"gtfs.zip has no trips of {listing(idle)}, for want of stops where riders could get on and off."
        late = {r.key: None for _, r, trip in self.trips if trip.start + trip.run.calls[0].departure >= self.period.end}
        if late:
            yield f"In gtfs.zip, the trips of {listing(late)} go on after the period, until every bus has had a turn."

    def agency_rows(self) -> Iterator[Row]:
        yield {
            "agency_id": _AGENCY_ID,
            "agency_name": self.given.name or _STAND_IN.name,
            "agency_url": self.url,
            "agency_timezone": self.given.timezone or _STAND_IN.timezone,
        }

    def info_rows(self) -> Iterator[Row]:
        yield {
            "feed_publisher_name": self.purpose,
            "feed_publisher_url": self.url,
            "feed_lang": "mul",
            "feed_start_date": f"{self.first_day:%Y%m%d}",
            "feed_end_date": f"{self.last_day:%Y%m%d}",
            "feed_version": f"{self.findings.shown.strategy} {self.period}",
        }

    def calendar_rows(self) -> Iterator[Row]:
        yield {
            "service_id": _SERVICE_ID,
            **{name: int(number in self.weekdays) for number, name in enumerate(_WEEKDAYS)},
            "start_date": f"{self.first_day:%Y%m%d}",
            "end_date": f"{self.last_day:%Y%m%d}",
        }

    def stop_rows(self) -> Iterator[Row]:
        for stop in {call.stop.id: call.stop for *_, trip in self.trips for call in trip.run.calls}.values():
            yield {
                "stop_id": stop.id,
                "stop_code": stop.code,
                "stop_name": stop.name.strip() or stop.id,
                "stop_lat": f"{stop.lat:.7f}",
                "stop_lon": f"{stop.lon:.7f}",
            }

    def route_rows(self) -> Iterator[Row]:
        places, colours = self.findings.corridor.places, route_colours(self.findings.shown)
        for route in self.findings.shown.routes:
            inner_end = places[route.passes[Direction.IN].visits[-1].place]
            yield {
                "route_id": route.key,
                "agency_id": _AGENCY_ID,
                "route_short_name": route.key,
                "route_long_name": f"{places[route.terminus].name} - {inner_end.name} ({route.service.value})",
                "route_desc": self.purpose,
                "route_type": _BUS,
                "route_color": colours[route.key][1:].upper(),
                "route_text_color": ink_on(colours[route.key])[1:].upper(),
            }

    def trip_rows(self) -> Iterator[Row]:
        for trip_id, route, trip in self.trips:
            yield {
                "route_id": route.key,
                "service_id": _SERVICE_ID,
                "trip_id": trip_id,
                "trip_headsign": trip.run.calls[-1].stop.name,
                "direction_id": _DIRECTION_IDS[trip.run.direction],
                "block_id": f"{route.key}-bus-{trip.bus}",
                "shape_id": _shape_id(route, trip),
            }

    def stop_time_rows(self) -> Iterator[Row]:
        for trip_id, _, trip in self.trips:
            for number, call in enumerate(trip.run.calls, 1):
                yield {
                    "trip_id": trip_id,
                    "arrival_time": _clock(trip.start + call.arrival),
                    "departure_time": _clock(trip.start + call.departure),
                    "stop_id": call.stop.id,
                    "stop_sequence": number,
                    "pickup_type": int(not call.boards),
                    "drop_off_type": int(not call.alights),
                }

    def shape_rows(self) -> Iterator[Row]:
        for shape_id, shape in {_shape_id(route, trip): trip.run.shape for _, route, trip in self.trips}.items():
            for number, (lon, lat) in enumerate(shape, 1):
                yield {
                    "shape_id": shape_id,
                    "shape_pt_lat": f"{lat:.7f}",
                    "shape_pt_lon": f"{lon:.7f}",
                    "shape_pt_sequence": number,
                }


def _shape_id(route: Route, trip: Trip) -> str:
    return f"{route.key}-{trip.run.direction.key}"


def _clock(minutes: float) -> str:
    seconds = max(0, round(minutes * 60))
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _csv(rows: Iterable[Row]) -> bytes:
    """GTFS allows no line break or tab within a value."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for number, row in enumerate(rows):
        if number == 0:
            writer.writerow(row)
        writer.writerow(re.sub(r"[\x00-\x1f\ufffd]+", " ", str(value)).strip() for value in row.values())
    return text.getvalue().encode("utf-8", "replace")
