"""However a feed is packed and saved, it reads the same."""

import random
import re
import zipfile

import pytest

from zonal_gis import limits
from zonal_gis.errors import Cancelled, InputError
from zonal_gis.read.gtfs import fast_batches, is_feed, read_schedule, scan


def facts(feed_schedule):
    patterns = [
        (p.route, p.stops, p.minutes, p.starts, p.boards, p.trips[0].id, [line.tolist() for line in p.lines])
        for p in feed_schedule.patterns
    ]
    return patterns, feed_schedule.date, feed_schedule.busiest, feed_schedule.notes


@pytest.fixture
def feed(feed):
    feed.tables["stops"][1]["stop_name"] = "Praça São João"
    feed.shape("s", [(0, 0), (1200, 40), (2500, 0)])
    feed.both_ways(shape_id="s")
    feed.both_ways("ABC", route="2", headway=30)
    return feed


@pytest.fixture(params=["small", "large"])
def any_size(request, monkeypatch):
    """Treat the files as small, and then as large ones of many blocks."""
    if request.param == "large":
        monkeypatch.setattr(scan, "FAST_BYTES", 0)
        monkeypatch.setattr(fast_batches, "BLOCK_BYTES", 1500)


def shuffled(text):
    header, *rows = text.splitlines()
    random.Random(1).shuffle(rows)
    return "\n".join([header, *rows])


def quoted(text, joint):
    return "\n".join(joint.join(f'"{cell}"' for cell in line.split(",")) for line in text.splitlines())


SAVES = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "code page": lambda text: text.encode("cp1252"),
    "windows lines": lambda text: text.replace("\n", "\r\n").encode(),
    "old mac lines": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "title": lambda text: f"Spring timetable\n{text}".encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "quotes": lambda text: quoted(text, ",").encode(),
    "spaces before quotes": lambda text: quoted(text, ", ").encode(),
    "semicolons": lambda text: re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";")).encode(),
    "capitals": lambda text: re.sub(r"^.*", lambda header: header[0].upper(), text).encode(),
    "short rows": lambda text: text.replace("\n", ",extra\n", 1).encode(),
    "trailing commas": lambda text: re.sub(r"(\n.+)", r"\1,", text).encode(),
    "any order": lambda text: shuffled(text).encode(),
}


@pytest.mark.parametrize("save", SAVES)
def test_saved_another_way(feed, tmp_path, save, any_size):
    plain = read_schedule(feed.write(tmp_path / "plain"), routes=["1"])
    assert plain.stops["B"].name == "Praça São João"
    assert facts(read_schedule(feed.write(tmp_path / "other.zip", SAVES[save]), routes=["1"])) == facts(plain)


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_large_regular_file_is_split_without_the_csv_module(feed, tmp_path, monkeypatch, ending):
    feed.tables["stops"][0]["stop_name"] = 'The "Old" Mill, north side'
    path = feed.write(tmp_path / "feed.zip", lambda text: (text + "\n").replace("\n", ending).encode())
    plain = read_schedule(path)
    monkeypatch.setattr(scan, "FAST_BYTES", 0)
    monkeypatch.setattr(fast_batches, "BLOCK_BYTES", 1500)
    monkeypatch.delattr(scan, "plain_batches")
    assert facts(read_schedule(path)) == facts(plain)


@pytest.mark.parametrize(("name", "inside"), [("a.zip", "feed/"), ("a.zip", "x/y/"), ("a.zip", "x\\"), ("a", "feed")])
def test_inside_a_folder(feed, tmp_path, read, name, inside):
    path = feed.write(tmp_path / name, inside=inside)
    assert is_feed(path)
    assert facts(read_schedule(path)) == facts(read())


def test_mac_leftovers_are_not_a_second_feed(feed, tmp_path, read):
    path = feed.write(tmp_path / "mac.zip", inside="feed/")
    with zipfile.ZipFile(path, "a") as archive:
        for name in feed.texts():
            archive.writestr(f"__MACOSX/feed/._{name}", b"\0\5")
    assert facts(read_schedule(path)) == facts(read())


def test_japanese_code_page(feed, tmp_path):
    names = ["中央駅前", "市役所前", "東町一丁目", "工業大学", "市立病院前", "みなと公園入口"]
    for row, name in zip(feed.tables["stops"], names, strict=True):
        row["stop_name"] = name
    feed_schedule = read_schedule(feed.write(tmp_path / "feed", lambda text: text.encode("cp932")))
    assert [stop.name for stop in feed_schedule.stops.values()] == names


def test_ids_stay_text(feed, read, any_size):
    ids = ["007", "7", "NA", "1e5", "null"]
    for number, key in enumerate(ids):
        feed.stop(key, 400 * number, 900)
    feed.trip(ids, route="007", trip_id="NA")
    feed.trip(ids[::-1], route="7", trip_id="nan")
    (pattern,) = read(routes=["007"]).patterns
    assert ([stop.id for stop in pattern.stops], pattern.trips[0].id) == (ids, "NA")


def test_a_line_break_inside_quotes(feed, read, any_size):
    plain = facts(read())
    for row in feed.tables["stop_times"]:
        row["stop_headsign"] = 'To the "End",\nby the river'
    assert facts(read()) == plain


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Stop C", "Stop C, north", r"stops.txt in feed, row 4: there are 5 cells under 4 columns"),
        ("Stop C", '"Stop C', r"stops.txt in feed, row 4: a quotation mark is never closed"),
        ("t0,07:02:00", "t0,soon", r'stop_times.txt in feed, row 3: arrival_time is "soon"'),
        ("07:02:00,B,2", "07:02:00,B,", r"stop_times.txt in feed, row 3: stop_sequence is blank"),
        ("20250303", "03/03/2025", r'calendar.txt in feed, row 2: start_date is "03/03/2025"'),
        ("stop_sequence", "order", r"stop_times.txt in feed has no stop_sequence column"),
    ],
)
def test_a_fault_is_named_with_its_file_and_row(feed, tmp_path, any_size, old, new, message):
    with pytest.raises(InputError, match=message) as error:
        read_schedule(feed.write(tmp_path / "feed", lambda text: text.replace(old, new).encode()))
    assert error.value.option == "source"


def test_another_routes_fault_does_no_harm(feed, read):
    feed.tables["stop_times"][-1]["arrival_time"] = "soon"
    assert len(read(routes=["1"]).patterns) == 2


def test_what_is_not_a_whole_feed(feed, tmp_path):
    whole = feed.write(tmp_path / "whole.zip").read_bytes()
    (tmp_path / "cut.zip").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "table.csv").write_text("stop_id\n")
    (tmp_path / "empty").mkdir()
    with zipfile.ZipFile(tmp_path / "nested.zip", "w") as archive:
        archive.writestr("bus.zip", whole)
    feed.write(tmp_path / "two", inside="spring")
    feed.write(tmp_path / "two", inside="summer")
    (feed.write(tmp_path / "part") / "trips.txt").unlink()
    (feed.write(tmp_path / "undated") / "calendar.txt").unlink()
    for name, meant, message in [
        ("cut.zip", True, "cannot be read as a GTFS feed"),
        ("table.csv", False, "cannot be read as a GTFS feed"),
        ("empty", False, "is not a GTFS feed"),
        ("absent.zip", False, "does not exist"),
        ("two", True, r"several feeds \(spring and summer\)"),
        ("nested.zip", True, r"other zips \(bus.zip\)"),
        ("part", True, "lacks trips.txt"),
        ("undated", True, "needs calendar.txt or calendar_dates.txt"),
    ]:
        assert is_feed(tmp_path / name) is meant
        with pytest.raises(InputError, match=message):
            read_schedule(tmp_path / name)


def test_a_feed_beyond_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to"):
        read()


def test_progress_rises_and_can_cancel(read, any_size):
    shares = []
    read(progress=lambda share, doing: shares.append(share))
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] <= 1

    def cancel(share, doing):
        raise Cancelled

    with pytest.raises(Cancelled):
        read(progress=cancel)
