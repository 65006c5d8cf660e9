"""Each target, and the processes that measure it."""

import csv
import io
import json
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from zonal_gis.strategies import REGISTRY, STRATEGIES

from .large_feed import write_large_feed
from .long_line import STRATEGY, write_line
from .measure import Cost, Process, measure

IMPORT = Process(["-c", "import geopandas, networkx"])
_LOAD_FEED = "import sys; sys.modules['pyarrow'] = None; import gtfs_kit; gtfs_kit.read_feed(sys.argv[1], 'km')"
"""gtfs-kit at its fastest, which is without pyarrow."""
_LOAD_STREETS = "import sys, pyogrio.raw; pyogrio.raw.read(sys.argv[1], layer='lines')"
_THREE_TYPES = """vehicles = [
    {name = "articulated", capacity = 75, bus_hour_cost = 175, available = 10},
    {name = "40-foot", available = 24},
    {name = "30-foot", capacity = 35, bus_hour_cost = 120, available = 16},
]"""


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


def _whole_run(setting: Setting, work: str, process: Process, most: float) -> Iterator[Result]:
    """A run with every default, as a multiple of the import."""
    ours, base = measure([process, IMPORT], setting.repeats)
    yield _ratio(work, ours.seconds, base.seconds, "the import", most)
    yield _memory(ours, 500)


def _boston(setting: Setting, verb: str, routes: str, *more: str | Path) -> Process:
    folder = setting.data / "boston"
    return _command(verb, folder / "gtfs.zip", "--routes", routes, "--counts", folder / "counts.csv", *more)


def many_termini(setting: Setting) -> Iterator[Result]:
    corridor, trips = write_line(200, setting.scratch)
    yield from _whole_run(setting, "a line of 200 candidate termini", _command("design", corridor, "--od", trips), 10)


def boston(setting: Setting) -> Iterator[Result]:
    out = "--out", setting.scratch / "results"
    yield from _whole_run(setting, "Boston 57, with `--out`", _boston(setting, "design", "57", *out), 7)
    yield from _whole_run(
        setting, "Boston 15, 23 and 28, with `--out`", _boston(setting, "design", "15,23,28", *out), 10
    )
    yield from _whole_run(setting, "the same, with nothing written", _boston(setting, "design", "15,23,28"), 5)


def vehicles(setting: Setting) -> Iterator[Result]:
    policy = setting.scratch / "vehicles.toml"
    policy.write_text(_THREE_TYPES, encoding="utf-8")
    design = _boston(
        setting, "design", "15,23,28", "--policy", policy, "--objective", "cost", "--max-routes", "5", "--json"
    )
    ours, base = measure([design, IMPORT], min(setting.repeats, 3))
    found = json.loads(ours.output)
    best = found["designs"][found["recommended"]]
    work = f"Boston 15, 23 and 28 with three types of bus; its gap is {best['gap'] / best['bound']:.1%}"
    yield _ratio(work, ours.seconds, base.seconds, "the import", 30)
    yield _memory(ours, 500)


def parts(setting: Setting) -> Iterator[Result]:
    """What short turns, the simulation and the rest of the day add to one Boston route."""
    others = [word for name in STRATEGIES if REGISTRY[name].zones for word in ("--strategy", name)]
    period, day = _boston(setting, "design", "32"), _boston(setting, "day", "32")
    processes = [period, _boston(setting, "design", "32", *others), _boston(setting, "design", "32", "--simulate"), day]
    plain, untimed, simulated, whole_day, base = (
        cost.seconds for cost in measure([*processes, IMPORT], setting.repeats)
    )
    yield _ratio("what short turns add on Boston 32", plain - untimed, base, "the import", 1)
    yield _ratio("what simulating three designs adds", simulated - plain, base, "the import", 1)
    yield _ratio("its whole day", whole_day, plain, "one period", 4)


def large_feed(setting: Setting) -> Iterator[Result]:
    options = ("--routes", "71,73", "--counts", setting.data / "boston/counts.csv", "--strategy", STRATEGY)
    processes = [_command("design", setting.large_feed, *options), Process(["-c", _LOAD_FEED, setting.large_feed])]
    ours, theirs = measure(processes, setting.repeats)
    work = f"Boston 71 and 73 from the large feed, `{STRATEGY}`"
    yield _speed(work, ours.seconds, theirs.seconds, "`gtfs_kit.read_feed`", 2)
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
    screen = _command("screen", setting.data / "seattle/gtfs.zip", "--assume-demand", cores=2)
    yield from _whole_run(setting, "screening Seattle's 109 routes, on two cores", screen, 20)


def large_screening(setting: Setting) -> Iterator[Result]:
    """Each is run once, as it takes minutes."""
    screens = [_command("screen", setting.large_feed, "--assume-demand", "--json", cores=cores) for cores in (1, 2)]
    one, two = measure(screens, 1)
    (base,) = measure([IMPORT], setting.repeats)
    routes = sum(row["buses_saved"] is not None for row in json.loads(one.output)["routes"])
    work = f"`screen` of the large feed on one core, for each of {routes} routes"
    yield _ratio(work, one.seconds / routes, base.seconds, "the import", 0.5)
    yield _speed("the whole of it on two cores", two.seconds, one.seconds, "on one", 1.6)


SELF_CONTAINED = (start_up, many_termini, long_lines)
ON_REAL_DATA = (boston, parts, vehicles, screening, large_feed, streets, large_screening)
