import datetime
import gzip
import zipfile

import geopandas
import numpy as np
import openpyxl
import pandas as pd
import pytest

from zonal_gis import limits
from zonal_gis.errors import InputError
from zonal_gis.read.tables import read_table

KNOWN = {"stop": (), "ons": ()}
PLAIN = "stop,name,ons\n007,Praça,1.5\nNA,Mill,1200\n"


@pytest.fixture
def read(tmp_path):
    def read(data, name="table.csv"):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return read_table(tmp_path / name, "counts", KNOWN)

    return read


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "data",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("cp1252"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", "\r\n") + "\x1a",
        PLAIN.replace(",", " | "),
        gzip.compress(PLAIN.encode(), mtime=0),
        "sep=;\nSTOP;Name;Ons\n007;Praça;1,5\nNA;Mill;1.200\n",
        'Counts, autumn 2024\n\nstop,name,ons,,\n,,,,\n007, "Praça",1.5,,\n\nNA,Mill,"1,200",,\n',
        "stop,name,ons\n007,Praça,1.5\nstop,name,ons\nNA,Mill,1 200\n",
        "stop,name,ons\n,,(riders)\n007,Praça,１．５\nNA,Mill,1200\n",
    ],
    ids=range(12),
)
def test_a_table_reads_the_same_however_it_was_saved(read, data):
    table = read(data)
    assert table.texts(table.find(["stop"])).tolist() == ["007", "NA"]
    assert table.texts(table.find(["name"])).tolist() == ["Praça", "Mill"]
    assert table.numbers(table.find(["ons"])).tolist() == [1.5, 1200]


def test_ids_stay_text_far_below_the_header(read):
    assert read("stop,ons\n" + "007,1\n" * 300_000).values("stop") == ["007"]


def test_a_guessed_encoding_is_said(read):
    assert "cp1252" in read(PLAIN.encode("cp1252")).notes[0]
    assert not read(PLAIN).notes


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "has no rows"),
        ("stop,ons\n", "has no rows"),
        ("Title\n\nstop,ons\na,1\nb,many\n", 'row 5: ons cannot be "many"'),
        ("stop,ons\na,inf\n", "row 2"),
        ("stop,ons\na,-1\n", "row 2"),
        ("stop;ons\na;1,234\nb;7\n", "decimal or over a thousand"),
        ("stop,name,ons\na,Mill,1\nb,Main St, North,2\n", "row 3: it has more cells"),
        ("stop,ons\n" + "a,1\n" * 70 + "b,1,2,3,4,5,6,7\n", "row 72: it has more cells"),
        ('stop,name,ons\na,"Mill,1\nb,Main,2\n', "row 2: a quotation mark"),
        ('stop,name,ons\na,"Mill,1\nb,Main",2\n', "row 2: a quotation mark"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not a table"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as plain .xlsx"),
        (b"PK\3\4 cut short", "damaged"),
    ],
    ids=range(13),
)
def test_a_fault_is_named_with_its_row(read, data, message):
    with pytest.raises(InputError, match=message) as caught:
        read(data).numbers("ons")
    assert caught.value.option == "counts"


def test_what_is_no_table_is_refused(tmp_path):
    for source, message in ((tmp_path / "none.csv", "does not exist"), (tmp_path, "folder"), (7, "not a table")):
        with pytest.raises(InputError, match=message):
            read_table(source)


def test_the_limit_on_size_holds_of_what_is_unpacked(read, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_BYTES", 1000)
    with pytest.raises(InputError, match="holds more than"):
        read(gzip.compress(PLAIN.encode() * 100))


def test_a_needed_column_may_not_stand_twice(read):
    with pytest.raises(InputError, match='two columns named "ons"'):
        read("stop,ons,ons\na,1,2\n").roles(KNOWN)


def test_a_workbook_gives_the_sheet_that_fits_and_its_times_as_text(tmp_path):
    rows = [
        ["Counts"],
        [],
        ["stop", "ons", "at"],
        [7, 1.234, datetime.time(7, 5)],
        [8.0, 2, datetime.timedelta(hours=25)],
    ]
    table = read_table(workbook(tmp_path / "a.xlsx", About=[["Made by", "us"]], Data=rows), None, KNOWN)
    assert table.cells.to_numpy().tolist() == [["7", "1.234", "07:05:00"], ["8", "2", "25:00:00"]]
    assert table.numbers("ons").tolist() == [1.234, 2]
    assert table.row_name(0) == "row 4"
    assert '"Data"' in table.notes[0]


def test_sheets_with_one_header_are_stacked(tmp_path):
    path = workbook(tmp_path / "a.xlsx", In=[["stop", "ons"], ["a", 1]], Out=[["Title"], ["stop", "ons"], ["b", 2]])
    table = read_table(path, None, KNOWN)
    assert table.cells.to_numpy().tolist() == [["a", "1", "In"], ["b", "2", "Out"]]
    assert table.row_name(1) == 'row 3 of sheet "Out"'


def test_a_named_member_is_found_in_a_zip(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("inner/stops.txt", "x,y\n1,2\n")
        archive.writestr("inner/wanted.txt", PLAIN)
    assert len(read_table(tmp_path / "a.zip", members=["other.txt", "wanted.txt"])) == 2
    with pytest.raises(InputError, match="neither one table"):
        read_table(tmp_path / "a.zip")


def test_a_data_frame_gives_its_index_and_loses_its_decimal_zeros():
    given = pd.DataFrame({"stop": [7.0, np.nan], "ons": pd.array([None, 2], "Int64"), "name": ["'=A", None]})
    assert read_table(given.set_index("stop")).cells.to_numpy().tolist() == [["7", "", "=A"], ["", "2", ""]]


def test_one_of_a_files_layers_is_named_as_qgis_does(tmp_path):
    path, points = tmp_path / "counts.gpkg", geopandas.points_from_xy([0, 1], [0, 1])
    for name, ons in (("am", [1.5, None]), ("pm", [3, 4])):
        geopandas.GeoDataFrame({"stop": ["007", "b"], "ons": ons}, geometry=points, crs=4326).to_file(path, layer=name)
    assert read_table(f"{path}|layername=am").cells.to_dict("list") == {"stop": ["007", "b"], "ons": ["1.5", ""]}
    assert read_table(f"{path}|layername=pm|subset=ons > 3").values("ons") == ["4"]
    with pytest.raises(InputError, match=r"several layers: it has am and pm.*\|layername=am"):
        read_table(path)
