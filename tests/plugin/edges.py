"""Unusual sources, Processing's dialogs and models, faults and unloading, in the real desktop."""

import sys
import unittest
from pathlib import Path
from unittest import mock

from qgis import processing, utils
from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDockWidget, QLabel, QListView, QTableView, QToolButton

PLUGIN = "zonal_gis_qgis"
seen = {}


def step_the_zip_installs(user):
    seen["before"] = user.additions()
    user.install()
    user.tool("design")
    user.skip_reports()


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
    user.fill(downtown="{1},{0}".format(*next(points.getFeatures("stop_id = '1324'")).geometry().asPoint()))
    user.tick(user.field("strategies"), "Local zones")
    user.select(user.field("riders").box, "Assume riders")
    results = user.run()
    assert [design.strategy for design in results.run.result.designs] == ["conventional", "zonal-local"]
    named = [label for label in results.findChildren(QLabel) if name in label.text()]
    assert named and {label.textFormat() for label in named} == {Qt.TextFormat.PlainText}
    text = user.pdf("named.pdf")
    assert text.startswith("Assumed riders") and f"to {name}" in text and "</i> 42" not in text, text


def step_a_corridor_with_no_coordinates_gets_results_and_no_map(user):
    user.project.clear()
    case = Path(__file__).parents[1] / "cases" / "line"
    user.select(user.field("riders").box, "Trip table")
    user.fill(source=case / "corridor.csv", od=case / "od.csv")
    user.tick(user.field("strategies"), "Local zones")
    results = user.run()
    assert results.finding.isVisible() and (results.run.folder / "plan.csv").exists()
    assert list(results.run.layers) == ["routes"]
    user.message()
    user.tool("export")
    assert "no coordinates" in user.message()


def step_processing_lists_strategies_and_screens_with_them(user):
    user.project.clear()
    dialog = processing.createAlgorithmDialog("zonal_gis:screen", {"SOURCE": str(user.sample)})
    dialog.setParameters({"SOURCE": str(user.sample), "COUNTS": str(user.sample / "counts.csv")})
    dialog.show()
    panel = dialog.mainWidget().wrappers["STRATEGIES"].wrappedWidget()
    panel.findChild(QToolButton).click()
    user.pause()
    [listed] = [view.model() for view in dialog.findChildren(QListView, "mSelectionList")]
    texts = [listed.item(number).text() for number in range(listed.rowCount())]
    assert all(texts) and {"Local zones", "zonal-local"} & set(texts)
    listed.item(texts.index("Local zones" if "Local zones" in texts else "zonal-local")).setCheckState(
        Qt.CheckState.Checked
    )
    dialog.grab().save(str(user.home / "strategies.png"))
    dialog.runButton().click()
    user.until(user.groups)
    user.settle()
    dialog.close()
    routes = user.groups()[0].findLayers()[0].layer()
    assert sorted(row["route_id"] for row in routes.getFeatures()) == ["1", "2"]
    assert {row["strategy"] for row in routes.getFeatures()} - {"conventional"} == {"zonal-local"}
    assert routes.renderer().type() == "RuleRenderer"
    table = user.iface.showAttributeTable(routes)
    user.pause()
    [view] = [widget for widget in table.findChildren(QTableView) if widget.inherits("QgsAttributeTableView")]
    rows, column = view.model(), routes.fields().indexOf("route_id")
    assert rows.index(0, column).data() == user.panel.ranking.run.result.routes[0].route_ids[0]
    assert not [
        cell for cell in next(routes.getFeatures()).attributes() if isinstance(cell, float) and cell != round(cell, 3)
    ]
    table.close()


def step_a_model_that_names_its_strategies_still_runs(user):
    step = QgsProcessingModelChildAlgorithm("zonal_gis:design")
    given = {"SOURCE": str(user.sample), "ROUTES": "2", "ASSUME_DEMAND": True, "STRATEGIES": ["zonal-local"]}
    for name, value in (given | {"OUTPUT": str(user.home / "modelled.gpkg")}).items():
        step.addParameterSources(name, [QgsProcessingModelChildParameterSource.fromStaticValue(value)])
    model = QgsProcessingModelAlgorithm("old", "models")
    model.addChildAlgorithm(step)
    assert model.toFile(str(user.home / "old.model3")) and model.fromFile(str(user.home / "old.model3"))
    [outputs] = processing.run(model, {})["CHILD_RESULTS"].values()
    assert outputs["BUSES_ZONAL_LOCAL"] and not outputs["BUSES_ZONAL_DEADHEAD"]


def step_a_fault_leaves_its_traceback_in_the_log(user):
    logged, log = [], QgsApplication.messageLog()
    log.messageReceived.connect(listen := lambda message, tag, level: logged.append((tag, message)))
    user.panel.form.restore({"source": {"path": str(user.sample)}, "routes": ["2"], "riders": "assume_demand"})
    with mock.patch(f"{PLUGIN}.zonal_gis.run.study", side_effect=ZeroDivisionError("made up")):
        user.run()
    log.messageReceived.disconnect(listen)
    assert "Log Messages" in user.problems()["run"]
    assert any(tag == "Zonal GIS" and "Traceback" in message and "made up" in message for tag, message in logged)


def step_processing_takes_a_layer_and_opens_a_group(user):
    counts = QgsVectorLayer(f"{(user.sample / 'counts.csv').as_uri()}?geomType=none", "Counted", "delimitedtext")
    user.project.addMapLayer(counts)
    given = {"SOURCE": str(user.sample), "ROUTES": "1", "COUNTS": "Counted", "STRATEGIES": ["zonal-local"]}
    (user.home / "policy.toml").write_text("capacity = 44\nrider_hour_value = 40\n")
    given |= {"POLICY": str(user.home / "policy.toml"), "NOT_TERMINI": "Oak Square", "WHERE": "route=1"}
    given |= {"DOWNTOWN_RADIUS": 450, "OUTPUT": str(user.home / "processed.gpkg")}
    outputs = processing.runAndLoadResults("zonal_gis:design", dict(given))
    user.settle()
    run = user.panel.results.run
    assert run.result.headline == outputs["HEADLINE"] and len(run.layers) == 6
    assert [group.isVisible() for group in user.groups()] == [True, False], "the screening should be put away"
    with unittest.TestCase().assertRaisesRegex(QgsProcessingException, "is open in this project"):
        processing.run("zonal_gis:design", given)


def step_the_dock_takes_up_a_run_from_processing(user):
    first = user.panel.results.run
    pick = first.result.picks[1]
    run = user.run(pick.label).run
    assert run != first and pick.is_(run.design)
    assert {name for name, words in run.inputs.words.items() if first.inputs.words[name] != words} == {"Objective"}
    user.tab("Compare")
    user.press("Bring back inputs")
    user.settle()
    request = user.panel.form.request()
    assert (request.not_termini, request.where, request.policy.capacity) == (("Oak Square",), {"route": ("1",)}, 44)
    assert (request.downtown_radius, request.strategies) == (450, ("zonal-local",))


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
