"""A planner's session in the real desktop, step by step. `user.User` runs it; each step starts where the last ended."""

import json
import shutil
import subprocess
import sys
import tomllib
import unittest
from dataclasses import replace
from pathlib import Path
from unittest import mock

from qgis import processing, utils
from qgis.core import (
    QgsFeatureRequest,
    QgsLayoutItem,
    QgsProcessingException,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QLabel, QTextEdit, QToolBar

PLUGIN = "zonal_gis_qgis"
seen = {}


def pdf_text(path):
    return " ".join(subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True).stdout.split())


def step_the_zip_installs(user):
    seen["before"] = user.additions()
    user.install()
    toolbar = user.window.findChild(QToolBar, "zonal_gis_toolbar")
    assert [one.text() for one in toolbar.actions()] == ["Design", "Try the sample", "Screen a network", "Export map"]
    assert not any(action.icon().pixmap(24).isNull() for action in toolbar.actions())
    assert "geopandas" not in sys.modules


def step_nothing_to_run_or_export_is_said(user):
    user.tool("export")
    assert "no design on the map" in user.message()
    user.tool("design")
    assert user.run() is None
    assert "nothing to design" in user.problems()["source"]


def step_the_sample_gives_a_group_of_styled_layers(user):
    user.tool("sample")
    user.settle()
    run = seen["first"] = user.panel.results.run
    [group] = user.groups()
    assert user.panel.results.headline.isVisible() and "zoning saves" in user.panel.results.headline.text()
    assert set(run.layers) == {"zones", "segments", "routes", "stops", "tree_nodes", "tree_arcs"}
    assert len(group.findLayers()) == 7 and group.findLayers()[-1].name() == "Streets"
    assert group.findLayers()[-1].layer().extent().contains(run.layers["stops"].extent().center())
    for layer in run.layers.values():
        assert layer.featureCount() > 0 and layer.renderer().type() == "RuleRenderer"
        assert layer.styleManager().currentStyle() == run.result.recommended
        assert layer.mapTipTemplate() and any(layer.attributeAliases().values())
    assert {route.colour for route in run.design.routes} <= user.colours_on_map()
    assert not user.project.crs().isGeographic()
    assert {"design.gpkg", "report.html", "gtfs.zip", "plan.csv", "figures"} <= {f.name for f in run.folder.iterdir()}


def step_choosing_a_strategy_or_route_shows_it(user):
    results = user.panel.results
    layers, zoned = results.run.layers, results.run.design
    user.choose(results.strategies, "conventional")
    assert {layer.styleManager().currentStyle() for layer in layers.values()} == {"conventional"}
    assert zoned.routes[-1].colour not in user.colours_on_map()
    user.choose(results.strategies, zoned.strategy)
    assert not user.glows()
    user.choose(results.routes, "B")
    assert user.glows()
    user.click(results.gains)
    assert layers["stops"].styleManager().currentStyle() == "who gains and who loses"
    user.click(results.gains)
    assert layers["stops"].styleManager().currentStyle() == zoned.strategy


def step_the_report_opens(user):
    """Later runs go without the report and its figures, which take most of a run's time."""
    mock.patch.multiple(
        f"{PLUGIN}.zonal_gis.write.folder", write_figures=mock.DEFAULT, write_report=mock.DEFAULT
    ).start()
    with mock.patch(f"{PLUGIN}.appearance.QDesktopServices") as desktop:
        user.press("Open report")
    assert desktop.openUrl.call_args.args[0].toLocalFile() == str(seen["first"].folder / "report.html")


def step_the_map_exports_and_its_layout_stays(user):
    for suffix, start in ((".pdf", b"%PDF"), (".png", b"\x89PNG"), (".svg", b"<?xml")):
        user.name_file(user.home / f"map{suffix}")
        user.tool("export")
        assert f"Saved map{suffix}" in user.message()
        assert (user.home / f"map{suffix}").read_bytes().startswith(start)
    design, text = seen["first"].design, pdf_text(user.home / "map.pdf")
    for words in (design.title, "zoning saves", "Deadhead", "km", "Furth (1986)", "Peak load"):
        assert words in text, (words, text)
    assert all(route.terminus in text for route in design.routes)
    layout = user.project.layoutManager().layouts()[0]
    items = {item.id() for item in layout.items() if isinstance(item, QgsLayoutItem)}
    assert {"Title", "Map", "Legend", "Scale bar", "North arrow", "Routes", "Credits"} <= items


def step_a_long_table_of_routes_gets_its_own_page(user):
    run = seen["first"]
    routes = tuple(replace(run.design.routes[0], key=f"R{number}x") for number in range(40))
    long = replace(run, result=replace(run.result, designs=(replace(run.design, routes=routes),)))
    user.name_file(user.home / "long.pdf")
    sys.modules[f"{PLUGIN}.export"].export_map(user.iface, long)
    text = pdf_text(user.home / "long.pdf")
    assert [route.key for route in routes if route.key not in text] == []


def step_another_city_gets_its_own_projection(user):
    for lon, lat, code in ((-72.5, 42.0, 32619), (151.2, -33.9, 32756), (-71.1, 42.3, 32619)):
        sys.modules[f"{PLUGIN}.canvas"].project_locally(QgsRectangle(lon, lat, lon + 0.1, lat + 0.1))
        assert user.project.crs().authid() == f"EPSG:{code}"


def step_a_feed_lists_and_previews_its_routes(user):
    feed = shutil.copytree(user.sample, user.home / "feed")
    assert user.glows()
    routes = (feed / "routes.txt").read_text().splitlines()
    user.fill(source=shutil.make_archive(feed, "zip", feed))
    field = user.field("routes")
    assert user.field("streets").state() is None, "the sample's files should go with it"
    assert len(field.table.rows()) == len(routes) - 1 and field.table.rows()[0].text(2).endswith(" min")
    user.type(field.search, "no such route")
    assert all(item.isHidden() for item in field.table.rows())
    user.type(field.search, "")
    user.choose(field.table, "1")
    user.settle()
    assert (len(user.stops("extreme")), len(user.stops("junction"))) == (1, 0)
    user.choose(field.table, "2")
    user.settle()
    assert (len(user.stops("extreme")), len(user.stops("junction"))) == (2, 1)
    assert user.stops("downtown")[0].name in field.words.text()
    assert "#5b7c99" in user.colours_on_map() and not user.glows()


def step_bad_input_is_shown_beside_its_field(user):
    for name, text, words in (
        ("period", "<b>rush</b>", '"<b>rush</b>" is not a period'),
        ("counts", user.home / "absent.csv", "absent.csv"),
        ("fleet", "many", "whole number"),
    ):
        user.fill(**{name: text})
        user.run()
        assert words in user.problems()[name]
        user.fill(**{name: ""})
    assert len(user.groups()) == 1 and len(list(seen["first"].folder.parent.iterdir())) == 1


def step_counts_come_from_a_table_in_the_project(user):
    header, *rows = (user.sample / "counts.csv").read_text().splitlines()
    lines = [
        f"season,{header.replace('ons', 'north')}",
        *(f"{one},{row}" for one in ("Fall", "Spring") for row in rows),
    ]
    (user.home / "seasons.csv").write_text("\n".join(lines))
    layer = QgsVectorLayer(f"{(user.home / 'seasons.csv').as_uri()}?geomType=none", "Seasons", "delimitedtext")
    user.choose_layer("counts", user.project.addMapLayer(layer))
    columns = user.field("columns").parts
    assert columns["offs"].box.currentText() == "offs (guessed)"
    columns["ons"].box.setCurrentText("north")
    user.run()
    assert "[Rows of the counts: season=" in user.problems()["where"]
    columns["offs"].box.setCurrentText("offs")
    assert user.panel.form.request().columns == {"ons": "north", "offs": "offs"}
    user.field("where").parts["season"].box.setCheckedItems(["Fall"])
    user.fill(streets=user.sample / "streets.osm")
    user.field("strategies").box.setCheckedItems([seen["first"].result.recommended])
    again, first = user.run().run, seen["first"]
    assert again.result.headline == first.result.headline
    assert again.folder != first.folder and all(layer.featureCount() for layer in first.layers.values())
    assert [group.isVisible() for group in user.groups()] == [True, False]


def step_a_point_of_the_frontier_becomes_a_design(user):
    results = user.panel.results
    point = results.run.result.frontier[2]
    results.frontier.setCurrentItem(results.frontier.rows()[2])
    design = user.run("Design with this many buses").run.design
    assert design.buses == point.buses
    assert abs(design.wait_minutes + design.ride_minutes - point.trip_minutes) < 1e-6


def step_a_policy_loads_and_saves_whole(user):
    (user.home / "in.toml").write_text(
        'capacity = 60\nheadways = [5, 7.5]\n[[vehicles]]\nname = "long"\ncapacity = 80\n'
    )
    policy = user.field("policy")
    user.name_file(user.home / "in.toml")
    user.press("Load…")
    assert (policy.edits["capacity"].text(), policy.edits["headways"].text()) == ("60", "5, 7.5")
    user.type(policy.edits["capacity"], "0")
    user.run()
    assert "capacity cannot be 0" in user.problems()["policy"]
    user.type(policy.edits["capacity"], "55,5")
    policy.restore(json.loads(json.dumps(policy.state())))
    user.name_file(user.home / "out.toml")
    user.press("Save…")
    saved = tomllib.loads((user.home / "out.toml").read_text())
    assert (saved["capacity"], saved["headways"]) == (55.5, [5, 7.5])
    assert saved["vehicles"] == [{"name": "long", "capacity": 80}]
    user.press("Reset")
    assert policy.value() is None


def step_clicks_move_downtown_and_choose_termini(user):
    downtown, extreme = user.stops("downtown")[0], user.stops("extreme")[0]
    inner, seen["downtown"] = user.stops("stop")[2], downtown
    user.press("Click map", user.field("downtown"))
    user.click_map(*inner.point)
    user.settle()
    assert user.stops("downtown")[0].point != downtown.point
    user.fill(downtown="")
    user.press("Click map", user.field("not_termini"))
    for node in (inner, extreme, extreme, downtown):
        user.click_map(*node.point)
    assert user.panel.form.request().not_termini == (inner.id,)


def step_a_clicked_plan_is_evaluated(user):
    terminus = user.stops("stop")[5]
    user.press("Click map", user.field("plan_termini"))
    assert not user.field("not_termini").pick.isChecked()
    user.click_map(*terminus.point)
    user.choose(user.field("plan_termini").table, terminus.name, column=1)
    run = seen["last"] = user.run("Evaluate this plan").run
    assert run.design.strategy == "plan" and "your plan needs" in run.result.headline
    [route] = [route for route in run.design.routes if route.terminus == terminus.name]
    assert len(run.design.routes) == 3 and "returns empty" in route.words


def step_a_package_that_only_this_run_needs_is_named(user):
    streets = [name for name in sys.modules if name.startswith((f"{PLUGIN}.zonal_gis.read.streets", "scipy"))]
    with mock.patch.dict(sys.modules, {name: None for name in streets if name.startswith("scipy")}):
        for name in streets:
            if name.startswith(PLUGIN):
                del sys.modules[name]
        user.run()
    assert user.problems()["run"].endswith("sudo apt install python3-scipy")


def step_cancel_leaves_nothing(user):
    before = len(user.groups()), sorted(seen["last"].folder.parent.iterdir())
    user.message()
    user.press("Run")
    user.press("Cancel")
    user.settle()
    assert (len(user.groups()), sorted(seen["last"].folder.parent.iterdir())) == before
    assert "failed" not in user.message() and not user.problems()


def step_a_saved_project_reopens_whole(user):
    inputs, path = user.panel.form.state(), str(user.home / "study.qgs")
    assert user.project.write(path)
    user.project.clear()
    user.settle()
    assert user.panel.form.state() == {} and user.panel.results is None
    assert user.project.read(path)
    user.settle()
    run = user.panel.results.run
    assert (run.result, run.folder, len(run.layers)) == (seen["last"].result, seen["last"].folder, 6)
    assert user.panel.form.state().keys() == inputs.keys()
    assert user.field("source").value() == str(user.home / "feed.zip")
    assert user.panel.form.request().where == {"season": ("Fall",)}
    user.choose(user.panel.results.strategies, "today")
    assert run.design.strategy == "today"
    user.groups()[0].setItemVisibilityChecked(False)
    user.groups()[-1].setItemVisibilityChecked(True)
    user.pause()
    assert user.panel.results.run.folder == seen["first"].folder


def step_inputs_from_a_later_release_are_not_misread(user):
    user.project.removeAllMapLayers()
    later = json.dumps({"format": 2, "fields": {"period": "10:00-11:00"}})
    user.project.writeEntry("zonal_gis", "inputs", later)
    assert user.project.write() and user.project.read()
    user.settle()
    assert user.project.readEntry("zonal_gis", "inputs")[0] == later
    assert "later release" in user.message() and user.panel.form.state() == {}


def step_layers_of_stops_and_streets_make_a_corridor_and_names_stay_text(user):
    user.project.clear()
    name = "<i>Elm</i> [% 6*7 %]"
    points = QgsVectorLayer(str(user.sample / "stops.geojson"), "stops", "ogr").materialize(QgsFeatureRequest())
    column = points.fields().indexOf("stop_name")
    points.dataProvider().changeAttributeValues({row.id(): {column: name} for row in points.getFeatures()})
    streets = QgsVectorLayer(f"{user.sample / 'streets.osm'}|layername=lines", "streets", "ogr")
    user.project.addMapLayers([points, streets])
    user.choose_layer("source", points)
    user.choose_layer("streets", streets)
    user.fill(downtown="{1},{0}".format(*seen["downtown"].point))
    user.field("strategies").box.setCheckedItems(["zonal-local"])
    user.field("riders").box.setCurrentText("No counts: assume demand")
    results = user.run()
    assert [design.strategy for design in results.run.result.designs] == ["conventional", "zonal-local"]
    assert name in results.headline.text() and results.headline.textFormat() == Qt.TextFormat.PlainText
    user.name_file(user.home / "named.pdf")
    user.tool("export")
    text = pdf_text(user.home / "named.pdf")
    assert text.startswith("Assumed riders") and f"to {name}" in text and "</i> 42" not in text, text


def step_a_corridor_with_no_coordinates_gets_results_and_no_layers(user):
    user.project.clear()
    case = Path(__file__).parents[1] / "cases" / "line"
    user.field("riders").box.setCurrentText("A table of trips between stops")
    user.fill(source=case / "corridor.csv", od=case / "od.csv")
    user.field("strategies").box.setCheckedItems(["zonal-local"])
    results = user.run()
    assert results.headline.isVisible() and (results.run.folder / "plan.csv").exists()
    assert not user.project.mapLayers()
    user.message()
    user.tool("export")
    assert "no coordinates" in user.message()


def step_the_toolbar_screens_a_network(user):
    user.project.clear()
    user.tool("screen")
    [dialog] = user.window.findChildren(QgsProcessingAlgorithmDialogBase)
    dialog.setParameters({"SOURCE": str(user.sample), "COUNTS": str(user.sample / "counts.csv")})
    dialog.runButton().click()
    user.settle()
    assert dialog.results(), dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()
    [group] = user.groups()
    routes = group.findLayers()[0].layer()
    assert sorted(row["route_id"] for row in routes.getFeatures()) == ["1", "2"]
    assert routes.renderer().type() == "RuleRenderer"
    user.press("Open the ranking", user.window)
    user.pause()
    [table] = [one for one in QApplication.allWidgets() if one.inherits("QgsAttributeTableView") and one.isVisible()]
    rows, column = table.model(), routes.fields().indexOf("buses_saved")
    assert int(rows.index(0, column).data()) > int(rows.index(1, column).data())
    table.window().close()


def step_processing_takes_a_layer_and_opens_a_group(user):
    counts = QgsVectorLayer(f"{(user.sample / 'counts.csv').as_uri()}?geomType=none", "Counted", "delimitedtext")
    user.project.addMapLayer(counts)
    given = {"SOURCE": str(user.sample), "ROUTES": "1", "COUNTS": "Counted", "STRATEGIES": ["zonal-local"]}
    given["OUTPUT"] = str(user.home / "processed.gpkg")
    outputs = processing.runAndLoadResults("zonal_gis:design", dict(given))
    user.settle()
    run = user.panel.results.run
    assert run.result.headline == outputs["HEADLINE"] and len(run.layers) == 6
    assert [group.isVisible() for group in user.groups()] == [True, False], "the screening should be put away"
    with unittest.TestCase().assertRaisesRegex(QgsProcessingException, "is open in this project"):
        processing.run("zonal_gis:design", given)


def step_unloading_removes_all(user):
    user.tool("sample")
    assert utils.unloadPlugin(PLUGIN)
    user.project.clear()
    user.settle()
    assert user.additions() == seen["before"]


def step_it_loads_without_the_packages(user):
    with mock.patch.dict(sys.modules, dict.fromkeys(("geopandas", "networkx", "pandas", "numpy"))):
        assert utils.loadPlugin(PLUGIN) and utils.startPlugin(PLUGIN)
        user.tool("sample")
        dock = user.window.findChild(QDockWidget, "zonal_gis_dock")
        assert "sudo apt install python3-geopandas python3-networkx" in dock.findChild(QLabel).text()
        assert utils.unloadPlugin(PLUGIN)


def step_an_old_python_is_named(user):
    with mock.patch.object(sys, "version_info", (3, 9, 5)):
        assert utils.loadPlugin(PLUGIN) and utils.startPlugin(PLUGIN)
    assert "needs Python 3.11" in user.message()
    assert utils.unloadPlugin(PLUGIN)
