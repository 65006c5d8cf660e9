import pytest

from zonal_gis.errors import InputError
from zonal_gis.read.od import read_od

from .corridors import feed_corridor, frame, pattern, table_corridor, trips

HEADER = "origin destination riders_per_hour"


def test_either_directions_stops_codes_and_stops_off_the_tree_are_found():
    corridor = feed_corridor(pattern("a7 a1 b1 c1 D5 D1"))
    demand = read_od(frame(f"{HEADER}\na2 D5 10\na7 code-c1 3\nD2 b1 4\nD5 D1 2"), corridor)
    assert trips(demand) == {"aD": 10, "ac": 3, "Db": 4}
    assert (demand.counted_per_hour, demand.assigned_per_hour) == (19, 17)
    assert demand.notes[0].startswith("2.0 riders an hour begin and end at one stop")


def test_a_trip_between_branches_is_split_at_the_junction():
    demand = read_od(frame(f"{HEADER}\na1 x2 5"), feed_corridor())
    assert trips(demand) == {"ac": 5, "cx": 5}
    assert (demand.transfers_per_hour, demand.assigned_per_hour) == (5, 5)


def test_synonyms_mangled_ids_and_totals():
    demand = read_od(frame("From To Trips\n7.0 1 4\nTotal _ 4"), table_corridor(["001", "007"]))
    assert trips(demand) == {"007001": 4}
    assert "taken as riders an hour" in demand.notes[0]


def test_a_square_table():
    demand = read_od(frame("stop a b D Total\na _ 1 2 3\nD 4 0 _ 4\nTotal 4 1 2 7"), table_corridor())
    assert trips(demand) == {"ab": 1, "aD": 2, "Da": 4}


def test_unknown_stops_are_named():
    demand = read_od(frame(f"{HEADER}\na D 10\nzz D 1"), table_corridor())
    assert (demand.counted_per_hour, demand.assigned_per_hour) == (11, 10)
    assert '"zz"' in demand.notes[0]


def test_repeated_pairs_are_added_unless_a_column_tells_them_apart():
    table = frame(f"{HEADER} period\na D 1 AM\na D 2 PM\nb D 1 AM\nb D 2 PM")
    assert trips(read_od(table.drop(columns="period"), table_corridor())) == {"aD": 3, "bD": 3}
    with pytest.raises(InputError, match='2 values of "period"'):
        read_od(table, table_corridor())


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a D 1\nb D -2", 'row 2: riders_per_hour cannot be "-2"'),
        ("a D some", "row 1"),
        ("a D 1\nb _ _", "row 2: destination is empty"),
        ("a D 0", "holds no riders"),
        ("a a 3", "no trip between two stops"),
        ("p q 3\na D 1", '75% of its riders .* "p" and "q"'),
    ],
)
def test_faults(rows, message):
    with pytest.raises(InputError, match=message):
        read_od(frame(f"{HEADER}\n{rows}"), table_corridor())


@pytest.mark.parametrize("text", [",1,2,3\n2,4.5,,\n3,6,1.5,\n", ";1;2;3\n2;4,5;;\n3;6;1,5;\n"])
def test_a_square_table_of_numbered_stops_with_an_empty_corner(text, tmp_path):
    (tmp_path / "od.csv").write_text(text)
    assert trips(read_od(tmp_path / "od.csv", table_corridor("123"))) == {"21": 4.5, "31": 6, "32": 1.5}
