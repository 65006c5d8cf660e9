import json
import pickle
import shutil
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import geopandas
import networkx as nx
import pytest
from shapely.geometry import LineString, MultiLineString, Point

from zonal_gis.errors import InputError
from zonal_gis.read.streets import read_streets
from zonal_gis.read.tables import read_table

from .towns import FAR, MAIN, degrees, far_minutes, frame, osm_file, street

TOWN = [MAIN, street(FAR, (0, 0), highway="motorway")]


def plain(main, short_cut):
    return frame([street(*MAIN[0], highway=None, **main), street(FAR, (0, 0), highway=None, **short_cut)])


def of_shapes(*shapes):
    return geopandas.GeoSeries.from_wkb([shape and shape.wkb for shape in shapes], crs=4326)


@pytest.mark.parametrize(("name", "crs"), [("a.gpkg", 32632), ("a.shp", 3857), ("a.geojson", 4326), ("a.fgb", 3035)])
def test_a_line_layer_in_any_format_and_crs(name, crs, tmp_path):
    frame(TOWN).to_crs(crs).to_file(tmp_path / name, driver={"a.fgb": "FlatGeobuf"}.get(name))
    assert far_minutes(tmp_path / name) == [5, 21]


def test_a_zipped_shapefile(tmp_path):
    frame(TOWN).to_file(tmp_path / "town")
    assert far_minutes(shutil.make_archive(tmp_path / "roads", "zip", tmp_path / "town")) == [5, 21]


@pytest.mark.parametrize("name", ["town.shp", "town.gpkg", "town.geojson", "town.osm"])
@pytest.mark.parametrize("inside", ["", "export/roads/", "export\\"])
def test_a_zip_may_hold_its_layer_in_a_folder_and_beside_other_files(name, inside, tmp_path):
    osm_file(TOWN, tmp_path / name) if name == "town.osm" else frame(TOWN).to_file(tmp_path / name)
    with zipfile.ZipFile(tmp_path / "roads.zip", "w") as archive:
        for other in ("README.txt", "metadata.json", f"__MACOSX/._{name}"):
            archive.writestr(other, "About these roads")
        for file in tmp_path.glob("town.*"):
            archive.write(file, inside + file.name)
    assert far_minutes(tmp_path / "roads.zip") == [5, 21]


def test_one_of_a_zips_several_layers(tmp_path):
    (tmp_path / "all/old").mkdir(parents=True)
    frame(TOWN).to_file(tmp_path / "all/roads.shp")
    of_shapes(Point(9, 48)).to_file(tmp_path / "all/stops.shp")
    assert far_minutes(shutil.make_archive(tmp_path / "one", "zip", tmp_path / "all")) == [5, 21]
    frame([MAIN]).to_file(tmp_path / "all/old/lanes.shp")
    both = shutil.make_archive(tmp_path / "two", "zip", tmp_path / "all")
    with pytest.raises(InputError, match="several line layers: it has lanes and roads"):
        read_streets(both)
    assert far_minutes(f"{both}|layername=lanes") == [21, 21]


@pytest.mark.parametrize("limit", ["none", "DE:zone30", "walk"])
def test_a_limit_in_words_means_the_same_in_every_format(limit, tmp_path):
    town = [street(*MAIN[0], maxspeed=limit)]
    speeds = [read_streets(source).lines.kmh[0, 0] for source in (frame(town), osm_file(town, tmp_path / "a.osm"))]
    assert speeds == [{"none": 100, "DE:zone30": 30, "walk": 6}[limit]] * 2


def test_parts_heights_and_missing_shapes():
    high = LineString([(*point, 120) for point in degrees(MAIN[0])])
    parts = MultiLineString([degrees([FAR, (1500, 2000)]).tolist(), degrees([(1500, 2000), (0, 0)]).tolist()])
    streets = read_streets(of_shapes(high, None, parts, Point(9, 48)))
    assert far_minutes(streets) == [15, 15]
    assert "no line in 2 rows" in streets.notes[-1]


def test_one_of_several_layers(tmp_path):
    path = tmp_path / "town.gpkg"
    of_shapes(Point(9, 48)).to_file(path, layer="stops")
    frame(TOWN).to_file(path, layer="roads")
    assert far_minutes(path) == [5, 21]
    frame([MAIN]).to_file(path, layer="old roads")
    with pytest.raises(InputError, match=r"several line layers.*\|layername="):
        read_streets(path)
    with pytest.raises(InputError, match='no layer "lanes"'):
        read_streets(f"{path}|layername=lanes")
    assert far_minutes(f"{path}|layername=old roads") == [21, 21]
    assert far_minutes(f"{path}|layername=roads|subset=highway = 'primary'") == [21, 21]


@pytest.mark.parametrize(
    ("main", "short_cut", "minutes", "said"),
    [
        ({}, {}, [15, 15], "every street has the same speed"),
        ({"SPEED": 40}, {"SPEED": 60.0}, [10, 10], '"SPEED" (in km/h'),
        ({"speed_mph": 25}, {"speed_mph": 55}, [5, 5], '"speed_mph" (in mph'),
        ({"ROAD_CLASS": "Minor Arterial"}, {"ROAD_CLASS": "Freeway"}, [5, 5], 'classes come from "ROAD_CLASS"'),
        ({"fclass": "primary"}, {"fclass": "cycleway"}, [21, 21], '"fclass"'),
        ({"oneway": "B"}, {"oneway": "F"}, [15, 21], 'one-way rules come from "oneway"'),
        ({"oneway": "B"}, {"oneway": "T"}, [21, 15], '"oneway"'),
        ({"oneway": "F"}, {"oneway": "T"}, [15, 21], '"oneway"'),
        ({}, {"ONE_WAY": "TF"}, [21, 15], '"ONE_WAY"'),
        ({"oneway": "0"}, {"oneway": -1.0}, [21, 15], '"oneway"'),
        ({"oneway": "no"}, {"oneway": "uphill"}, [15, 15], "is uphill were taken as two-way"),
        ({"dir": "NE"}, {"dir": "SW"}, [15, 15], "is two-way"),
    ],
)
def test_columns_are_guessed_and_the_guess_is_said(main, short_cut, minutes, said):
    streets = read_streets(plain(main, short_cut))
    assert far_minutes(streets) == minutes
    assert said in " ".join(streets.notes)


def test_rivers_and_railways_in_an_export_of_openstreetmap_are_not_streets():
    assert far_minutes([MAIN, street(FAR, (0, 0), highway=None, railway="rail")]) == [21, 21]


def test_a_file_name_may_hold_any_sign(tmp_path):
    assert far_minutes(osm_file(TOWN, tmp_path / "Straßen #1; 50% new!.osm")) == [5, 21]
    for name in ("town.shp", "town.gpkg"):
        frame(TOWN).to_file(tmp_path / name)
    folder = shutil.copytree(tmp_path, tmp_path / "new; at last!")
    assert far_minutes(folder / "town.shp") == far_minutes(folder / "town.gpkg") == [5, 21]


def test_columns_may_be_named():
    layer = plain({"tempo": 40, "speed": 50}, {"tempo": 60, "speed": 50, "einbahn": "yes"})
    assert far_minutes(layer, columns={"speed": "Tempo", "oneway": "einbahn"}) == [10, 21]


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"width": "name"}, "not a role"), ({"speed": "limit"}, 'no column "limit"'), ({"speed": "name"}, "holds high")],
)
def test_wrong_columns_are_refused(columns, message):
    with pytest.raises(InputError, match=message) as error:
        read_streets(plain({"name": "High Street"}, {}), columns=columns)
    assert error.value.option == "street_columns"


def test_an_osmnx_graph():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    for node, (x, y) in enumerate(degrees([(0, 0), FAR])):
        graph.add_node(node, x=x, y=y)
    for tail, head in ((0, 1), (1, 0)):
        graph.add_edge(tail, head, highway=["primary", "trunk"], oneway=False, geometry=LineString(degrees(MAIN[0])))
    graph.add_edge(1, 0, highway="motorway", maxspeed=["50", "70"], oneway=True, osmid=7)
    assert far_minutes(graph) == [6, 21]
    graph.add_edge(1, 2)
    with pytest.raises(InputError, match="no position"):
        read_streets(graph)


def test_streets_are_read_once_and_can_be_sent_to_another_process(tmp_path):
    streets = read_streets(osm_file(TOWN, tmp_path / "town.osm"))
    assert read_streets(streets) is streets
    assert far_minutes(pickle.loads(pickle.dumps(streets))) == [5, 21]


def test_only_openstreetmaps_own_data_is_credited_to_it(sample, tmp_path):
    assert read_streets(osm_file(TOWN, tmp_path / "town.osm")).credits == ("© OpenStreetMap contributors",)
    assert read_streets(frame(TOWN).assign(osm_id=1)).credits == ("© OpenStreetMap contributors",)
    assert read_streets(frame(TOWN)).credits == read_streets(sample / "streets.osm").credits == ()


def test_layers_that_are_not_streets_are_refused(tmp_path):
    frame(TOWN).to_file(tmp_path / "a.shp")
    (tmp_path / "a.prj").unlink()
    (tmp_path / "b.gpkg").write_text("not a database")
    (tmp_path / "c.osm").write_bytes(osm_file(TOWN, tmp_path / "c.osm").read_bytes()[:-90])
    of_shapes(Point(9, 48)).to_file(tmp_path / "d.geojson")
    for source, message in (
        (of_shapes(Point(9, 48)), "holds points, not lines"),
        (tmp_path / "d.geojson", "holds points, not lines"),
        (of_shapes(Point(9, 48).buffer(1)), "holds polygons, not lines"),
        (frame(TOWN).iloc[:0], "holds no lines"),
        (tmp_path / "a.shp", "no coordinate reference system"),
        (frame(TOWN).to_crs(3857).set_crs(4326, allow_override=True), "do not fit"),
        (frame([street(*MAIN[0], highway="footway")]), "no street that a bus may drive"),
        (tmp_path / "b.gpkg", "cannot be read"),
        (tmp_path / "c.osm", "cannot be read"),
        (tmp_path / "absent.osm", "does not exist"),
        (frame(TOWN)[["highway"]], "no geometry"),
        (7, "not a layer"),
    ):
        with pytest.raises(InputError, match=message) as error:
            read_streets(source)
        assert error.value.option == "streets"


def test_nothing_is_fetched(tmp_path):
    asked = []

    class Recorder(BaseHTTPRequestHandler):
        def parse_request(self):
            asked.append(self.raw_requestline)
            return False

    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/roads.geojson"
        layer = f'<OGRVRTLayer name="roads"><SrcDataSource>{url}</SrcDataSource></OGRVRTLayer>'
        (tmp_path / "a.vrt").write_text(f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
        linked = json.loads(frame(TOWN).to_json()) | {"crs": {"type": "link", "properties": {"href": url}}}
        (tmp_path / "b.geojson").write_text(json.dumps(linked))
        zipped = shutil.make_archive(tmp_path / "c", "zip", tmp_path, "a.vrt")
        try:
            for source in (url, f"/vsicurl/{url}", tmp_path / "a.vrt", tmp_path / "b.geojson", zipped):
                with pytest.raises(InputError, match=r"nothing is downloaded|lies elsewhere"):
                    read_streets(source)
            for source in (tmp_path / "b.geojson", f"{tmp_path / 'a.vrt'}|layername=roads"):
                with pytest.raises(InputError, match="lies elsewhere"):
                    read_table(source)
        finally:
            server.shutdown()
    assert asked == []
