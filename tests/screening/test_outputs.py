import json
import sqlite3
from contextlib import closing
from dataclasses import replace

import geopandas as gpd
import pandas as pd
import pytest
from matplotlib.image import imread
from matplotlib.text import Text

import zonal_gis as zg
from zonal_gis.cli import main
from zonal_gis.model.ranking import Figures, Screened
from zonal_gis.model.schedule import FeedRoute
from zonal_gis.write.screening import summary
from zonal_gis.write.screening.classes import CLASSES
from zonal_gis.write.screening.folder import write_screening_geopackage
from zonal_gis.write.screening.map import draw_network

from .conftest import QUICK

POLICY = zg.Policy()


@pytest.fixture(scope="module")
def folder(screening, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    assert screening.write(folder) == []
    return folder


@pytest.mark.slow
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
            drawn = {key for (key,) in database.execute(f"SELECT route_id FROM routes WHERE {kind.where(POLICY)}")}
            assert drawn == {row.ids for row in screening._ranking.routes if kind.holds(row.figures, POLICY)}


def saving(saved, today, price):
    """Figures for a design of 10 buses."""
    return Figures(saved, price, "conventional", 10 + saved, 10, today)


def test_the_map_and_the_style_give_any_row_the_same_one_class():
    rows = [saving(saved, today, price) for saved in range(-1, 6) for today in (9, 11, 20) for price in (10.0, 10.5)]
    with closing(sqlite3.connect(":memory:")) as database:
        for figures in [*rows, Figures(today_buses=3)]:
            columns = ", ".join(f":{name} AS {name}" for name in vars(figures))
            queries = (f"SELECT 1 FROM (SELECT {columns}) WHERE {kind.where(POLICY)}" for kind in CLASSES)
            drawn = [bool(database.execute(query, vars(figures)).fetchall()) for query in queries]
            assert drawn == [kind.holds(figures, POLICY) for kind in CLASSES] and sum(drawn) == 1


def test_only_buses_that_run_today_are_totalled_and_their_price_is_judged(screening):
    figures = {
        "cheap": saving(3, 20, 4.0),
        "dear": saving(2, 20, 70.0),
        "full": saving(4, 11, 2.0),
        "kept": saving(-1, 9, None),
    }
    rows = tuple(Screened((FeedRoute(name),), own) for name, own in figures.items())
    ranking = replace(screening._ranking, routes=rows, groups=())
    said = summary.headline(ranking)
    assert "designs could save 6 buses on 3 of them" in said
    assert "Of those, 4 are worth what they cost riders, most on route cheap (3 buses, at 4 rider-hours a bus)" in said
    assert "falls short on route full, where a design also spares 3 buses" in said
    assert any('objective="cost"' in warning for warning in summary.warnings(ranking))
    assert any("Retuning alone would take 15 buses off 2 routes" in note for note in summary.notes(ranking))
    assert [summary.remarks(ranking, row) for row in rows[:3]] == ["", "not worth it", "today falls short"]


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


@pytest.mark.slow
def test_the_command(network, capsys):
    words = ["screen", str(network), "--assume-demand", "--strategy", "zonal-local"]
    assert main([*words, "--json"]) == 0
    rows = {row["route_id"]: row for row in json.loads(capsys.readouterr().out)["routes"]}
    west = rows["west"]
    assert west["buses_saved"] == west[f"{west['baseline']}_buses"] - west["recommended_buses"]
    assert "--period 20:00-22:00" in rows["evening"]["reason"]
    assert rows["ring"]["buses_saved"] is None
    assert "circle" in rows["ring"]["reason"]
    assert main([*words, "--routes", "west,evening"]) == 0
    text = capsys.readouterr().out
    assert text.startswith("With assumed riders")
    assert "- evening: No trip starts in the period" in text
    assert main(words[:2]) == 2
    assert "--assume-demand" in capsys.readouterr().err
