import numpy as np
import pandas as pd
import pytest

from zonal_gis import limits
from zonal_gis.errors import InputError
from zonal_gis.read.corridor_table import is_corridor_table, read_corridor

from .corridors import frame, table_corridor

HEADER = "stop_id next_stop_id minutes_in minutes_out"
FORK = f"""{HEADER} terminus nonstop_in
    x 01 4 5 0 _
    b 1.0 2 3 yes 2.5
    D _ _ _ _ _
    a b 1 1 0 _
    01 D 6 7 _ _"""


def test_rows_in_any_order_make_the_same_tree():
    for table in (frame(FORK), frame(FORK)[::-1]):
        corridor = read_corridor(table)
        assert [(place.id, place.next) for place in corridor.places] == [
            ("D", -1),
            ("01", 0),
            ("b", 1),
            ("a", 2),
            ("x", 1),
        ]
        assert corridor.minutes.tolist() == [[0, 6, 8, 9, 10], [0, 7, 10, 11, 12]]
        assert corridor.nonstop_minutes[:, 3].tolist() == [3.5, 11]
        assert corridor.candidates.tolist() == [False, False, True, True, True]
        assert not corridor.mapped and not corridor.holds_dwell


def test_with_no_terminus_column_a_route_may_begin_anywhere():
    assert table_corridor().candidates.tolist() == [False, True, True, True]


def test_coordinates_give_straight_lines(tmp_path):
    path = tmp_path / "Mill Road.csv"
    frame(f"{HEADER} lon lat nonstop_out\nD _ _ _ 0 0 _\nb D 1 1 0 0.01 _\na b 1 1 0 0.02 1").to_csv(path, index=False)
    corridor = read_corridor(path)
    outer = corridor.places[2]
    assert (corridor.name, corridor.inputs) == ("Mill Road", {"source": str(path)})
    assert outer.link[0].line.tolist() == [[0, 0.02], [0, 0.01]]
    assert outer.nonstop[1].line.tolist() == [[0, 0], [0, 0.02]]
    assert outer.nonstop[1].metres == pytest.approx(2224, abs=1)


def test_missing_coordinates_and_unused_columns_are_said():
    corridor = read_corridor(frame(f"{HEADER} lon lat termnus\nD _ _ _ 0 0 0\nb D 1 1 _ _ 1"))
    assert not corridor.mapped
    assert "lon or lat for b" in corridor.notes[0] and "termnus" in corridor.notes[1]


def test_totals_and_footnotes_are_no_stops(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(
        "stop_id,next_stop_id,minutes_in,minutes_out\nMain Square\nb,Main Square,1,1\nTotal,,1,1\nFrom a survey"
    )
    assert [place.id for place in read_corridor(path).places] == ["Main Square", "b"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("D _ _ _\na b 1 1\nb a 1 1\nc a 1 1", "circle through a and b"),
        ("D _ _ _\na a 1 1", "circle through a,"),
        ("a b 1 1\nb a 1 1", "no downtown"),
        ("D _ _ _\nE _ _ _\na D 1 1", 'more than one downtown: "D" and "E"'),
        ("D _ _ _\na D 1 1\na D 2 2", 'row 3: stop "a" is also in row 2'),
        ("D _ _ _\na Z 1 1", 'row 2: next_stop_id cannot be "Z"'),
        ("D _ _ _\na D -1 1", 'row 2: minutes_in cannot be "-1"'),
        ("D _ _ _\na D 1 _", "row 2: minutes_out is empty"),
        ("D _ _ _\n_ D 1 1", "row 2: stop_id is empty"),
        ("D _ _ _", "no stop but downtown"),
    ],
)
def test_a_table_that_is_no_tree_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        read_corridor(frame(f"{HEADER}\n{rows}"))


def test_a_line_may_be_as_deep_as_the_limit_and_no_deeper():
    ids = [f"s{number}" for number in range(limits.STOPS + 1)]
    assert np.array_equal([place.next for place in table_corridor(ids[:-1]).places], np.arange(-1, limits.STOPS - 1))
    with pytest.raises(InputError, match="2,001 stops"):
        table_corridor(ids)


def test_a_table_of_stops_is_not_a_corridor_table(sample):
    assert is_corridor_table(frame(FORK))
    assert not is_corridor_table(pd.DataFrame({"stop_id": ["a"], "lon": [0], "lat": [0]}))
    assert not is_corridor_table(sample / "stops.geojson")
    assert not is_corridor_table(sample)
