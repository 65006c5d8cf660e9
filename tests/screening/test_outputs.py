import json
import sqlite3
from contextlib import closing

import geopandas as gpd
import pandas as pd
import pytest
from matplotlib.image import imread
from matplotlib.text import Text

import zonal_gis as zg
from zonal_gis.cli import main
from zonal_gis.write.screening.classes import CLASSES
from zonal_gis.write.screening.folder import write_screening_geopackage
from zonal_gis.write.screening.map import draw_network

from .conftest import QUICK


@pytest.fixture(scope="module")
def folder(screening, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    assert screening.write(folder) == []
    return folder


def test_the_tables_and_the_map(screening, folder):
    table = pd.read_csv(folder / "screening.csv")
    assert list(table.route_id) == list(screening.routes.route_id)
    assert table.buses_saved[0] == screening.routes.buses_saved[0]
    assert table.long_name[0].startswith("'=")
    assert list(pd.read_csv(folder / "screening_groups.csv").route_ids) == ["north,south"]
    assert imread(folder / "screening.png").std() > 0


def test_every_route_has_a_row_and_one_class_of_the_style(screening, folder):
    routes = gpd.read_file(folder / "screening.gpkg", layer="routes").set_index("route_id")
    assert set(routes.index[routes.geometry.isna()]) == {"evening", "broken"}
    assert routes.buses_saved["north"] == screening.routes.buses_saved[0]
    with closing(sqlite3.connect(folder / "screening.gpkg")) as database:
        for kind in CLASSES:
            drawn = {key for (key,) in database.execute(f"SELECT route_id FROM routes WHERE {kind.where}")}
            assert drawn == {row["route_id"] for row in screening.to_dict()["routes"] if kind.holds(row["buses_saved"])}
    assert all(sum(kind.holds(saved) for kind in CLASSES) == 1 for saved in (None, *range(-3, 9)))


def test_assumed_riders_are_said_in_every_output(network, tmp_path):
    screening = zg.screen(network, assume_demand=True, routes=["west"], **QUICK)
    assert screening.headline.startswith("With assumed riders")
    assert draw_network(screening._ranking).axes[0].findobj(Text)[0].get_text().startswith("Assumed riders")
    screening.write(tmp_path)
    assert pd.read_csv(tmp_path / "screening.csv").columns[0] == "assumed_riders"
    assert b"Assumed riders" in (tmp_path / "screening.gpkg").read_bytes()


def test_the_layers_never_replace_an_input(network, screening):
    before = network.read_bytes()
    with pytest.raises(zg.InputError, match="is an input of this run"):
        write_screening_geopackage(screening._ranking, network)
    assert network.read_bytes() == before


def test_the_command(network, capsys):
    words = ["screen", str(network), "--assume-demand", "--strategy", "zonal-local"]
    assert main([*words, "--json"]) == 0
    rows = {row["route_id"]: row for row in json.loads(capsys.readouterr().out)["routes"]}
    assert rows["west"]["buses_saved"] == rows["west"]["conventional_buses"] - rows["west"]["recommended_buses"]
    assert rows["ring"]["buses_saved"] is None
    assert "circle" in rows["ring"]["reason"]
    assert main([*words, "--routes", "west,evening"]) == 0
    text = capsys.readouterr().out
    assert text.startswith("With assumed riders")
    assert "- evening: No trip starts in the period" in text
    assert main(words[:2]) == 2
    assert "--assume-demand" in capsys.readouterr().err
