"""Seeded damage to each kind of table. Only the project's own error may escape."""

import random
import re

import numpy as np
import pytest

from zonal_gis.errors import InputError
from zonal_gis.estimate.from_counts import read_counts
from zonal_gis.read.corridor_table import read_corridor
from zonal_gis.read.counts import describe_counts
from zonal_gis.read.od import read_od
from zonal_gis.read.plan import read_plan
from zonal_gis.read.policy import read_policy
from zonal_gis.write.policy import policy_toml

from ..corridors import feed_corridor, table_corridor
from ..test_policy import FULL

pytestmark = pytest.mark.slow

FEED, LINE = feed_corridor(), table_corridor()
JUNK = [
    *["", " ", "-1", "0", "1e999", "-1e300", "1e-320", "nan", "9" * 400, "1,234", "²", "٣", "é", "\0", '"', "\n", ";"],
    *["Total", "25:61", "7:05 PM", "2025-02-30", "45720.5", "a1", "D", "ons", "date", "trips", "direction", "[", "{}"],
]
STOPS = [("I", "a1", 9, 0), ("I", "b1", 4, 3), ("I", "D1", 0, 10), ("O", "D2", 3, 0), ("O", "a2", 0, 3)]
BY_TRIP = "route,direction,trip_start,trip_id,date,stop_id,ons,offs\n" + "".join(
    f"1,{way},07:{trip}0,{way}{trip},2025-03-0{day},{stop},{ons},{offs}\n"
    for day in (3, 4)
    for trip in (1, 2)
    for way, stop, ons, offs in STOPS
)
BY_PERIOD = "season,dir,stop,stop_name,avg_ons,avg_offs,num_trips\n" + "".join(
    f"Fall,{way},{stop[0]},Name,{ons},{offs},6\n" for way, stop, ons, offs in STOPS
)
READERS = {
    "by trip": (BY_TRIP, lambda path: read_counts(path, FEED)),
    "by period": (BY_PERIOD, lambda path: read_counts(path, LINE, hours=2)),
    "layout": (BY_TRIP, describe_counts),
    "trips": ("origin,destination,riders_per_hour\na,D,5\nD,b,2.5\nb,c,1\n", lambda path: read_od(path, LINE)),
    "matrix": (",a,b,D\na,,1,2\nb,1,,3\nD,2,2,\n", lambda path: read_od(path, LINE)),
    "corridor": (
        "stop_id,next_stop_id,minutes_in,minutes_out,terminus,nonstop_in,lon,lat\nD,,,,0,,0,0\nb,D,2,3,1,,0,1\na,b,2,3,1,3,0,2\n",
        read_corridor,
    ),
    "plan": (
        "service,terminus,peak_zone_end,light_zone_end,headway,terminal\nlocal,a,b,,5,\nall-stop,b,,,,c\n",
        lambda path: read_plan(path, LINE),
    ),
    "policy": (policy_toml(FULL), read_policy),
}


def damaged(text, chance):
    for _ in range(chance.randint(1, 3)):
        parts = re.split(chance.choice([r"([,\n=])", r"([,\n=])", r"(\n)"]), text)
        one, other = chance.randrange(0, len(parts), 2), chance.randrange(0, len(parts), 2)
        old, parts[one] = parts[one], chance.choice([chance.choice(JUNK), parts[other], ""])
        everywhere = old and chance.random() < 0.3
        text = text.replace(old, parts[one]) if everywhere else "".join(parts)
    data = bytearray(text.encode(chance.choice(["utf-8"] * 5 + ["utf-16"])))
    if data and chance.random() < 0.2:
        data[chance.randrange(len(data))] = chance.randrange(256)
    return data[: chance.randrange(len(data) + 1)] if chance.random() < 0.1 else data


@pytest.mark.parametrize("kind", READERS)
def test_damage_is_read_or_refused(kind, tmp_path, seeds=range(30)):
    text, read = READERS[kind]
    path = tmp_path / "table.csv"
    path.write_text(text, "utf-8")
    read(path)
    for seed in seeds:
        path.write_bytes(damaged(text, random.Random(seed)))
        try:
            found = read(path)
        except InputError as error:
            assert error.option
        else:
            riders = getattr(found, "riders", np.zeros(1))
            assert np.isfinite(riders).all() and riders.min() >= 0
