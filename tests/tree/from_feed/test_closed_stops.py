"""Stops at which today's buses neither pick up nor drop off."""

import pytest

from tests.feeds import MadeFeed
from zonal_gis import read_gtfs
from zonal_gis.model.places import Direction


@pytest.fixture
def corridor(tmp_path):
    """C is closed both ways, D only on the way out, and E on every trip but one. Nobody boards at B."""
    feed = MadeFeed()
    feed.both_ways()
    outbound = {row["trip_id"] for row in feed.tables["trips"] if row["direction_id"] == 0}
    for row in feed.tables["stop_times"]:
        stop, trip = row["stop_id"], row["trip_id"]
        closed = stop == "C" or (stop == "D" and trip in outbound) or (stop == "E" and trip not in ("t0", "t1"))
        row.update(pickup_type=int(closed or stop == "B"), drop_off_type=int(closed))
    return read_gtfs(feed.write(tmp_path / "feed"), downtown="A", downtown_radius=100)


def test_a_stop_is_closed_only_where_every_call_is(corridor):
    assert corridor.closed_stops == {("C", Direction.IN), ("C", Direction.OUT), ("D", Direction.OUT)}
    assert corridor.closed.astype(int).tolist() == [[0, 0, 1, 0, 0, 0], [0, 0, 1, 1, 0, 0]]
    assert any("neither pick up nor drop off at 2 stops (Stop C and Stop D)" in note for note in corridor.notes)


def test_a_closed_stop_is_no_terminus_unless_it_is_named(corridor):
    assert corridor.candidates.astype(int).tolist() == [0, 1, 0, 1, 1, 1]
    assert corridor.with_termini(corridor.find("C")).candidates[2]
