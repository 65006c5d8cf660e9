"""The released sample's counts, to be laid out as agencies export them, and a judge of what is then read."""

import datetime
import io
import zipfile
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import pytest

from zonal_gis import read_gtfs
from zonal_gis.errors import InputError
from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.messages import Caution

FILES = Path(__file__).parents[1] / "released/255ddd3/files.zip"
WEEK = [datetime.date(2026, 3, 2) + datetime.timedelta(days) for days in range(7)]
"""Monday to Sunday."""
PLAIN = {"route": "route", "direction": "direction", "trip_start": "start", "stop_id": "stop"}


def sample_table(name):
    with zipfile.ZipFile(FILES) as files:
        return pd.read_csv(io.BytesIO(files.read(f"sample_gtfs/{name}")), dtype=object, keep_default_na=False)


def corridor_of(names="1,2", period="07:00-09:00", date="2026-03-03", **tables):
    """The sample's corridor, with these of its feed's tables replaced."""
    with TemporaryDirectory() as folder:
        for name in ("agency", "calendar", "routes", "stops", "trips", "stop_times", *tables):
            table = tables[name] if name in tables else sample_table(f"{name}.txt")
            table.to_csv(Path(folder, f"{name}.txt"), index=False)
        return read_gtfs(folder, names.split(","), period=period, date=date)


corridor = cache(corridor_of)


@cache
def all_day(routes="1,2", period="07:00-09:00"):
    """The same, where the morning's trips also run two hours earlier and later, as `visits` has them."""
    trips, times = sample_table("trips.txt"), sample_table("stop_times.txt")
    more_trips, more_times = [trips], [times]
    for hours in (-2, 2):
        moved = clock(seconds(times["departure_time"]) + 3600 * hours)
        more_trips.append(trips.assign(trip_id=trips["trip_id"] + f"@{hours}"))
        more_times.append(
            times.assign(trip_id=times["trip_id"] + f"@{hours}", arrival_time=moved, departure_time=moved)
        )
    return corridor_of(routes, period, trips=pd.concat(more_trips), stop_times=pd.concat(more_times))


def seconds(times):
    return pd.to_timedelta(times).dt.total_seconds().astype(int)


def clock(seconds):
    return seconds.map(lambda total: f"{total // 3600:02}:{total // 60 % 60:02}:{total % 60:02}").astype(object)


@cache
def _visits():
    times, trips = sample_table("stop_times.txt"), sample_table("trips.txt")
    trips["number"] = range(len(trips))
    trips["direction"] = trips["direction_id"].map({"1": "inbound", "0": "outbound"})
    trips["trip_start"] = trips["trip_id"].map(times.groupby("trip_id")["departure_time"].first())
    rows = sample_table("counts.csv").merge(trips.rename(columns={"route_id": "route"}))
    rows = rows.merge(times, how="left").merge(sample_table("stops.txt"), how="left")
    rows = rows.rename(columns={"trip_id": "trip", "stop_id": "stop", "stop_name": "name", "stop_sequence": "sequence"})
    rows = rows.assign(start_seconds=seconds(rows["trip_start"]), seconds=seconds(rows["departure_time"]))
    return rows.astype({"ons": float, "offs": float, "sequence": int})


def visits(shoulders=False):
    """A row for each trip at each stop. `shoulders` adds half-full trips two hours earlier and later."""
    rows = _visits()
    parts = [rows]
    for hours in (-2, 2) if shoulders else ():
        later = {name: rows[name] + 3600 * hours for name in ("start_seconds", "seconds")}
        ids = {"trip": rows["trip"] + f"@{hours}", "number": rows["number"] + 100 * (hours + 3)}
        parts.append(scaled(rows, 0.5).assign(**later, **ids))
    rows = pd.concat(parts, ignore_index=True)
    return rows.assign(start=clock(rows["start_seconds"]), time=clock(rows["seconds"]))


def by_stop(rows=None, *more):
    """Rows added up by route, direction and stop, and by any more columns."""
    groups = (visits() if rows is None else rows).groupby(["route", "direction", *more, "stop", "name"], sort=False)
    return groups.agg(ons=("ons", "sum"), offs=("offs", "sum"), trips=("ons", "size")).reset_index()


def scaled(rows, factor):
    return rows.assign(ons=rows["ons"] * factor, offs=rows["offs"] * factor)


def on_dates(rows, dates=WEEK):
    """The rows on each date, with 30% of the riders at the weekend."""
    days = (scaled(rows, 0.3 if date.weekday() > 4 else 1).assign(date=date) for date in dates)
    return pd.concat(days, ignore_index=True)


def export(rows, names=PLAIN, riders=("ons", "offs"), **more):
    """A file's table: for each of its columns' names, the column of `rows` that it holds."""
    columns = {name: rows[column] for name, column in names.items()}
    return pd.DataFrame(columns | dict(zip(riders, (rows["ons"], rows["offs"]), strict=False)) | more)


@cache
def clean(routes="1,2"):
    return read_counts(sample_table("counts.csv"), corridor(routes))


def warnings(demand):
    return " ".join(note for note in demand.notes if isinstance(note, Caution))


def error_in(demand, routes="1,2"):
    """How far the riders, or any link's load, are from the clean sample's, as a share of the most."""
    own, right = corridor(routes), clean(routes)
    loads = abs(demand.loads(own) - right.loads(own)).max() / right.loads(own).max()
    return max(loads, abs(demand.assigned_per_hour / right.assigned_per_hour - 1))


def is_right(table, on=None, routes="1,2", within=0.001, warning="", **options):
    """Assert that these counts give the clean sample's riders, with this warning or else with none."""
    demand = read_counts(table, on or corridor(routes), **options)
    assert error_in(demand, routes) <= within, demand.notes
    assert warning in warnings(demand) if warning else not warnings(demand)
    return demand


def remedy_of(message, position=0, **options):
    """The options of `read_counts` after following one of a message's remedies."""
    remedy = message.remedies[position]
    name = "hours" if remedy.option == "count_hours" else remedy.option
    return options | {name: options.get(name, {}) | remedy.value if isinstance(remedy.value, dict) else remedy.value}


def refusal(table, match, on=None, **options):
    with pytest.raises(InputError, match=match) as caught:
        read_counts(table, on or corridor(), **options)
    return caught.value.message
