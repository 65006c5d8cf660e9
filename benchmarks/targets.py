"""Each target, and the processes that measure it."""

import csv
import io
import json
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .large_feed import write_large_feed
from .long_line import STRATEGY, write_line
from .measure import Cost, Process, measure

IMPORT = Process(["-c", "import geopandas, networkx"])
_LOAD_FEED = "import sys, gtfs_kit; gtfs_kit.read_feed(sys.argv[1], dist_units='km')"
_LOAD_STREETS = "import sys, pyogrio.raw; pyogrio.raw.read(sys.argv[1], layer='lines')"


@dataclass(frozen=True)
class Result:
    work: str
    target: str
    measured: str
    met: bool


@dataclass(frozen=True)
class Setting:
    data: Path
    """The folder of real feeds."""
    scratch: Path
    repeats: int

    @property
    def large_feed(self) -> Path:
        path = self.scratch / "large_feed.zip"
        if not path.exists():
            write_large_feed(self.data / "boston/gtfs.zip", path)
        return path


def _command(*words: str | Path, cores: int | None = None) -> Process:
    return Process(["-m", "zonal_gis", *words], cores)


def _ratio(work: str, seconds: float, of: float, unit: str, most: float) -> Result:
    measured = f"{seconds / of:.2f} ({seconds:.2f} s against {of:.2f} s)"
    return Result(work, f"at most {most:g} times {unit}", measured, seconds / of <= most)


def _speed(work: str, seconds: float, of: float, unit: str, least: float) -> Result:
    measured = f"{of / seconds:.2f} ({seconds:.2f} s against {of:.2f} s)"
    return Result(work, f"at least {least:g} times as fast as {unit}", measured, of / seconds >= least)


def _memory(cost: Cost, megabytes: float) -> Result:
    return Result("its memory", f"under {megabytes:,g} MB", f"{cost.megabytes:.0f} MB", cost.megabytes < megabytes)


def start_up(setting: Setting) -> Iterator[Result]:
    ours, base = measure([_command("--help"), IMPORT], setting.repeats)
    yield _ratio("`zonal-gis --help`", ours.seconds, base.seconds, "the import", 0.5)


def long_lines(setting: Setting) -> Iterator[Result]:
    lines = [write_line(stops, setting.scratch) for stops in (200, 400)]
    whole = [_command("design", corridor, "--od", trips, "--strategy", STRATEGY) for corridor, trips in lines]
    solving = [Process(["-m", "benchmarks.long_line", *line]) for line in lines]
    short, long, base, *solved = measure([*whole, IMPORT, *solving], setting.repeats)
    yield _ratio(f"a line of 200 stops, `{STRATEGY}`", short.seconds, base.seconds, "the import", 3)
    yield _ratio("solving 400 stops", float(solved[1].output), float(solved[0].output), "solving 200", 10)
    yield _memory(long, 1000)


def every_strategy(setting: Setting) -> Iterator[Result]:
    boston = setting.data / "boston"
    design = _command("design", boston / "gtfs.zip", "--routes", "15,23,28", "--counts", boston / "counts.csv")
    ours, base = measure([design, IMPORT], setting.repeats)
    yield _ratio("every strategy on Boston 15, 23 and 28", ours.seconds, base.seconds, "the import", 5)


def large_feed(setting: Setting) -> Iterator[Result]:
    options = ("--routes", "71,73", "--counts", setting.data / "boston/counts.csv", "--strategy", STRATEGY)
    processes = [_command("design", setting.large_feed, *options), Process(["-c", _LOAD_FEED, setting.large_feed])]
    ours, theirs = measure(processes, setting.repeats)
    work = f"Boston 71 and 73 from the large feed, `{STRATEGY}`"
    yield _speed(work, ours.seconds, theirs.seconds, "`gtfs_kit.read_feed`", 2.5)
    yield _memory(ours, 300)


def streets(setting: Setting) -> Iterator[Result]:
    """Porto's route 700, with 15 riders an hour from each stop to downtown."""
    feed, extract = setting.data / "porto/gtfs.zip", setting.data / "porto/streets.osm.pbf"
    stops, trips = _longest_trip(feed, "700"), setting.scratch / "porto_trips.csv"
    rows = (f"{stop},{stops[-1]},15" for stop in stops[:-1])
    trips.write_text("\n".join(["origin,destination,riders_per_hour", *rows]), encoding="utf-8")
    design = ("design", feed, "--routes", "700", "--od", trips)
    processes = [_command(*design, "--streets", extract), _command(*design), Process(["-c", _LOAD_STREETS, extract])]
    ours, without, reading = measure(processes, setting.repeats)
    unit = "the run without them plus GDAL's reading"
    yield _ratio("Porto 700 with streets", ours.seconds, without.seconds + reading.seconds, unit, 3)
    yield _memory(ours, 1000)


def _longest_trip(feed: Path, route_id: str) -> list[str]:
    """The stops of a route's longest trip in direction 1, which on Porto's 700 is inbound."""
    with zipfile.ZipFile(feed) as archive:
        trips, times = (
            csv.DictReader(io.StringIO(archive.read(name).decode("utf-8-sig")))
            for name in ("trips.txt", "stop_times.txt")
        )
    stops: dict[str, list[str]] = {
        trip["trip_id"]: [] for trip in trips if (trip["route_id"], trip["direction_id"]) == (route_id, "1")
    }
    for row in times:
        stops.get(row["trip_id"], []).append(row["stop_id"])
    return max(stops.values(), key=len)


def screening(setting: Setting) -> Iterator[Result]:
    """Each is run once, as it takes minutes."""
    screens = [_command("screen", setting.large_feed, "--assume-demand", "--json", cores=cores) for cores in (1, 2)]
    one, two = measure(screens, 1)
    (base,) = measure([IMPORT], setting.repeats)
    routes = sum(row["buses_saved"] is not None for row in json.loads(one.output)["routes"])
    work = f"`screen` of the large feed on one core, for each of {routes} routes"
    yield _ratio(work, one.seconds / routes, base.seconds, "the import", 0.5)
    yield _speed("the whole of it on two cores", two.seconds, one.seconds, "on one", 1.6)


SELF_CONTAINED = (start_up, long_lines)
ON_REAL_DATA = (every_strategy, large_feed, streets, screening)
