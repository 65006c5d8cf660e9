"""The files of the feed."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ...model.corridor import Corridor
from ...model.findings import Findings
from ...model.schedule import Agency
from ...model.timetable import Timetable
from ...phrases import listing
from ...timetable import timetable_of
from ..palette import ink_on, route_colours
from .trips import feed_trips

Row = dict[str, object]

_AGENCY_ID = "agency"
_SERVICE_ID = "design"
_BUS = 3
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_STAND_IN = Agency("Zonal design", "https://example.org/", "Etc/UTC", "und")
"""Its language is BCP 47's "undetermined". GTFS keeps "mul" for a feed in several languages, with translations."""
_URL = re.compile(r"(https?://)?([\w-]+\.)+[A-Za-z]{2,}(:\d+)?([/?#][!-~]*)?", re.ASCII | re.IGNORECASE)
_LANGUAGE = re.compile(r"[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?(-[a-z\d]{5,8})*", re.ASCII | re.IGNORECASE)


def write_gtfs(findings: Findings, path: Path) -> list[str]:
    """Write the timetable of the design that is shown, which must have coordinates and not be ``today``.

    Returns
    -------
    list of str
        Notes on what had to be made up or added.
    """
    shown = findings.shown
    timetable = timetable_of(findings, shown)
    purpose = f"A proposal for {findings.corridor.name} ({shown.strategy})"
    return write_timetable(
        timetable,
        findings.corridor,
        path,
        purpose=f"Assumed riders. {purpose}" if findings.demand.assumed else purpose,
        version=f"{shown.strategy} {timetable.period}",
        colours=route_colours(shown, findings.corridor),
    )


def write_timetable(
    timetable: Timetable, corridor: Corridor, path: Path, *, purpose: str, version: str, colours: Mapping[str, str]
) -> list[str]:
    """Write a timetable as a feed, to a new zip. Deadheads are not written, but their blocks leave time for them.

    Parameters
    ----------
    timetable
        Its routes that share a key are one route of the feed. Kept trips stay on the agency's own routes.
    corridor
        With coordinates. Its schedule, if it has one, gives the agency and the date.
    path
        The zip.
    purpose
        What the feed is. It stands as the publisher's name, and as each route's description.
    version
        The feed's ``feed_version``.
    colours
        As ``#rrggbb``, by route key. A route that is not in it has none.

    Returns
    -------
    list of str
        Notes on what had to be made up or added.
    """
    feed = _Feed(timetable, corridor)
    files = {
        "agency": feed.agency_rows(),
        "feed_info": feed.info_rows(purpose, version),
        "calendar": feed.calendar_rows(),
        "stops": feed.stop_rows(),
        "routes": feed.route_rows(purpose, colours),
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


class _Feed:
    """The rows of each file. With no schedule to take a date from, it runs on weekdays for a year."""

    def __init__(self, timetable: Timetable, corridor: Corridor) -> None:
        self.timetable, self.schedule = timetable, corridor.schedule
        self.trips = feed_trips(corridor, timetable)
        self.given = self.schedule.agency if self.schedule else Agency()
        self.first_day = self.schedule.date if self.schedule else datetime.date.today()
        self.last_day = self.first_day + datetime.timedelta(0 if self.schedule else 365)
        self.weekdays = [self.first_day.weekday()] if self.schedule else range(5)

    @property
    def url(self) -> str:
        match = _URL.fullmatch(self.given.url.strip())
        return _STAND_IN.url if not match else match[0] if match[1] else f"https://{match[0]}"

    @property
    def language(self) -> str:
        match = _LANGUAGE.fullmatch(self.given.language.strip().replace("_", "-"))
        return match[0] if match else _STAND_IN.language

    def notes(self) -> Iterator[str]:
        period = self.timetable.period
        if self.schedule is None:
            yield (
                f"With no feed to start from, gtfs.zip runs {period} on weekdays for a year from today, "
                "and its agency's name, web address and time zone are stand-ins."
            )
        elif not (self.given.name and self.given.timezone) or self.url == _STAND_IN.url:
            yield "The feed lacks its agency's name, web address or time zone, so gtfs.zip has a stand-in."
        if idle := {trip.route.key for trip in self.timetable.trips} - {trip.route.id for trip in self.trips}:
            names = listing(sorted(idle))
            yield f"gtfs.zip has no trips of {names}, for want of stops where riders could get on and off."
        if late := {
            trip.route.name for trip in self.trips if trip.start + trip.calls[0].departure_minutes >= period.end
        }:
            names = listing(sorted(late))
            yield f"In gtfs.zip, the trips of {names} go on after the period, until every bus has had a turn."

    def agency_rows(self) -> Iterator[Row]:
        yield {
            "agency_id": _AGENCY_ID,
            "agency_name": self.given.name or _STAND_IN.name,
            "agency_url": self.url,
            "agency_timezone": self.given.timezone or _STAND_IN.timezone,
        }

    def info_rows(self, purpose: str, version: str) -> Iterator[Row]:
        yield {
            "feed_publisher_name": purpose,
            "feed_publisher_url": self.url,
            "feed_lang": self.language,
            "feed_start_date": f"{self.first_day:%Y%m%d}",
            "feed_end_date": f"{self.last_day:%Y%m%d}",
            "feed_version": version,
        }

    def calendar_rows(self) -> Iterator[Row]:
        yield {
            "service_id": _SERVICE_ID,
            **{name: int(number in self.weekdays) for number, name in enumerate(_WEEKDAYS)},
            "start_date": f"{self.first_day:%Y%m%d}",
            "end_date": f"{self.last_day:%Y%m%d}",
        }

    def stop_rows(self) -> Iterator[Row]:
        for stop in {call.stop.id: call.stop for trip in self.trips for call in trip.calls}.values():
            yield {
                "stop_id": stop.id,
                "stop_code": stop.code,
                "stop_name": stop.name.strip() or stop.id,
                "stop_lat": f"{stop.lat:.7f}",
                "stop_lon": f"{stop.lon:.7f}",
            }

    def route_rows(self, purpose: str, colours: Mapping[str, str]) -> Iterator[Row]:
        for route in {trip.route.id: trip.route for trip in self.trips}.values():
            colour = colours.get(route.id)
            yield {
                "route_id": route.id,
                "agency_id": _AGENCY_ID,
                "route_short_name": route.short_name if route.long_name else route.name,
                "route_long_name": route.long_name,
                "route_desc": purpose,
                "route_type": _BUS,
                "route_color": colour[1:].upper() if colour else "",
                "route_text_color": ink_on(colour)[1:].upper() if colour else "",
            }

    def trip_rows(self) -> Iterator[Row]:
        for trip in self.trips:
            yield {
                "route_id": trip.route.id,
                "service_id": _SERVICE_ID,
                "trip_id": trip.id,
                "trip_headsign": trip.calls[-1].stop.name,
                "direction_id": trip.direction_id,
                "block_id": trip.block,
                "shape_id": trip.shape.id,
            }

    def stop_time_rows(self) -> Iterator[Row]:
        for trip in self.trips:
            for number, call in enumerate(trip.calls, 1):
                yield {
                    "trip_id": trip.id,
                    "arrival_time": _clock(trip.start + call.arrival_minutes),
                    "departure_time": _clock(trip.start + call.departure_minutes),
                    "stop_id": call.stop.id,
                    "stop_sequence": number,
                    "pickup_type": int(not call.boards),
                    "drop_off_type": int(not call.alights),
                }

    def shape_rows(self) -> Iterator[Row]:
        for shape in dict.fromkeys(trip.shape for trip in self.trips):
            for number, (lon, lat) in enumerate(shape.line, 1):
                yield {
                    "shape_id": shape.id,
                    "shape_pt_lat": f"{lat:.7f}",
                    "shape_pt_lon": f"{lon:.7f}",
                    "shape_pt_sequence": number,
                }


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
