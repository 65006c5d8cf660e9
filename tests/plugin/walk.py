"""One corridor in the real desktop, step by step. `user.User` runs it; each step starts where the last ended."""

import json
import shutil
import sys
import tomllib
from dataclasses import fields, replace
from unittest import mock

from qgis.core import (
    QgsLayoutItem,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QApplication,
    QComboBox,
    QGroupBox,
    QLabel,
    QToolBar,
)

PLUGIN = "zonal_gis_qgis"
seen = {}


def step_the_zip_installs(user):
    user.install()
    toolbar = user.window.findChild(QToolBar, "zonal_gis_toolbar")
    assert [action.text() for action in toolbar.actions()] == [
        "Design",
        "Try the sample",
        "Screen a network",
        "Export map",
    ]
    assert not any(action.icon().pixmap(24).isNull() for action in toolbar.actions())
    assert "geopandas" not in sys.modules


def step_nothing_to_run_or_export_is_said(user):
    user.tool("export")
    assert "no design on the map" in user.message()
    user.tool("design")
    assert user.run() is None
    assert "nothing to design" in user.problems()["source"]


def step_the_sample_gives_a_group_of_styled_layers(user):
    assert user.tabs() == ["Inputs"]
    user.tool("sample")
    user.until(lambda: user.panel.results or user.problems())
    run = seen["first"] = user.panel.results.run
    assert user.panel.results.report.text() == "Writing report…" and not (run.folder / "report.html").exists()
    user.settle()
    [group] = user.groups()
    assert "fewer than today" in user.panel.results.finding.headline.text()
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
    assert len((run.folder / "tables" / "plans_tried.csv").read_text().splitlines()) > 1


def step_choosing_a_design_or_route_shows_it(user):
    results = user.panel.results
    layers, best = results.run.layers, results.run.design
    user.choose(results.designs, "All-stop service")
    assert {layer.styleManager().currentStyle() for layer in layers.values()} == {"conventional"}
    gone = {route.colour for route in best.routes} - {route.colour for route in results.run.design.routes}
    assert gone and not gone & user.colours_on_map()
    user.choose(results.designs, best.label)
    user.choose(results.routes, "B")
    assert {route.key for route in best.routes if route.colour in user.colours_on_map()} == {"B"}


def step_gains_and_losses_show_with_their_legend(user):
    results = user.panel.results
    stops = results.run.layers["stops"]
    results.routes.clearSelection()
    user.select(results.stop_styles, "Stops: gains and losses against all-stop")
    assert stops.styleManager().currentStyle() == "who gains and who loses"
    user.settle()
    view = user.iface.layerTreeView()
    assert view.isExpanded(view.node2index(user.project.layerTreeRoot().findLayer(stops)))
    user.photograph(user.home / "gains.png")
    user.select(results.stop_styles, "Stops: riders left behind")
    user.choose(results.designs, "Today's service")
    assert stops.styleManager().currentStyle() == "riders left behind (today)"
    user.choose(results.designs, results.run.result.design.label)
    user.select(results.stop_styles, "Stops: plain")
    assert stops.styleManager().currentStyle() == results.run.result.shown


def step_the_simulation_is_always_shown(user):
    [sheet] = seen["first"].result.sheets
    assert sheet.words and len(sheet.headings) == 4
    [label] = [label for label in user.panel.results.findChildren(QLabel) if label.text() == sheet.words]
    user.reach(label.parentWidget())


def step_the_report_opens(user):
    user.skip_reports()
    with mock.patch(f"{PLUGIN}.appearance.QDesktopServices") as desktop:
        user.press("Open report")
    assert desktop.openUrl.call_args.args[0].toLocalFile() == str(seen["first"].folder / "report.html")


def step_the_map_exports_and_its_layout_stays(user):
    for suffix, start in ((".pdf", b"%PDF"), (".png", b"\x89PNG"), (".svg", b"<?xml")):
        user.name_file(user.home / f"map{suffix}")
        user.tool("export")
        assert f"Saved map{suffix}" in user.message()
        assert (user.home / f"map{suffix}").read_bytes().startswith(start)
    design, text = seen["first"].design, user.pdf("again.pdf")
    for words in (design.title, "fewer than today", "Downtown", "km", "Furth (1986)", "Fullest load"):
        assert words in text, (words, text)
    assert "Extreme" not in text
    assert b"<image" not in (user.home / "map.svg").read_bytes(), "the north arrow should be no raster"
    assert all(route.terminus in text for route in design.routes)
    layout = user.project.layoutManager().layouts()[0]
    items = {item.id() for item in layout.items() if isinstance(item, QgsLayoutItem)}
    assert {"Title", "Map", "Legend", "Scale bar", "North arrow", "Routes", "Credits"} <= items


def step_a_long_table_of_routes_gets_its_own_page(user):
    run = seen["first"]
    routes = tuple(replace(run.design.routes[0], key=f"R{number}x") for number in range(40))
    long = replace(run, result=replace(run.result, designs=(replace(run.design, routes=routes),)))
    with mock.patch(f"{PLUGIN}.runs.topmost", return_value=long):
        text = user.pdf("long.pdf")
    assert [route.key for route in routes if route.key not in text] == []


def step_another_city_gets_its_own_projection(user):
    for lon, lat, code in ((-72.5, 42.0, 32619), (151.2, -33.9, 32756), (-71.1, 42.3, 32619)):
        sys.modules[f"{PLUGIN}.canvas"].project_locally(QgsRectangle(lon, lat, lon + 0.1, lat + 0.1))
        assert user.project.crs().authid() == f"EPSG:{code}"


def step_a_feed_lists_and_previews_its_routes(user):
    feed = shutil.copytree(user.sample, user.home / "feed")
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
    assert user.stops("downtown")[0].name in field.summary.text()
    assert "#5b7c99" in user.colours_on_map()


def step_stops_show_their_names_on_hover(user):
    stop = user.stops("stop")[3]
    assert stop.name in user.hover(*stop.point)
    user.tab("Results")
    other = user.stops("stop")[9]
    assert other.name in user.hover(*other.point)


def step_a_new_feed_starts_with_no_ticks_and_long_names_can_be_read(user):
    before, other = user.panel.form.state(), shutil.copytree(user.sample, user.home / "other")
    header = "route_id,route_short_name,route_long_name,route_type"
    long = "Framingham and Natick Commuter Express Limited by way of the Turnpike"
    (other / "routes.txt").write_text(f"{header}\n1,{long},Watertown to Downtown,3\n2,2,Chestnut Hill,3\n")
    user.fill(source=other)
    table = user.field("routes").table
    assert user.field("routes").state() is None
    assert min(table.columnWidth(0), table.columnWidth(1)) > table.fontMetrics().horizontalAdvance("Framingham")
    user.photograph(user.home / "long names.png")
    user.fill(source=user.sample / "counts.csv")
    assert "GTFS" in user.problems()["source"]
    user.panel.form.restore(before)
    user.settle()
    assert len(user.stops("extreme")) == 2


def step_the_counts_coverage_shows_before_a_run(user):
    user.fill(counts=user.sample / "counts.csv")
    sheet = user.panel.form.coverage.sheet
    assert [row[0] for row in sheet.rows] == [f"Route {route} {way}bound" for route in "12" for way in ("in", "out")]
    assert all(row[1] == row[2] for row in sheet.rows) and not sheet.warnings
    header, *rows = (user.sample / "counts.csv").read_text().splitlines()
    (user.home / "some.csv").write_text("\n".join([header, *(row for row in rows if ",07:3" not in row)]))
    user.fill(counts=user.home / "some.csv")
    sheet = user.panel.form.coverage.sheet
    assert int(sheet.rows[0][2]) < int(sheet.rows[0][1]) and sheet.warnings


def step_every_remedy_names_a_field_of_the_form(user):
    form, options = user.panel.form, sys.modules[f"{PLUGIN}.zonal_gis.door"].OPTIONS
    texts = [label.text() for label in form.findChildren(QLabel)] + [
        fold.title() for fold in form.findChildren(QGroupBox)
    ]
    texts += [user.field("riders").box.itemText(number) for number in range(3)] + [
        form.routes.table.headerItem().text(0)
    ]
    unnamed = [name for name, item in options.items() if not any(item.metadata["label"] in text for text in texts)]
    assert unnamed == ["simulate"], "the dock always simulates"
    policy = sys.modules[f"{PLUGIN}.zonal_gis.door"].Policy
    tables = {"vehicles", "rail", "terminals", "service_plans"}
    assert set(form.policy.edits) == {item.name for item in fields(policy)} - tables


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
        *(f"{season},{row}" for season in ("Fall", "Spring") for row in rows),
    ]
    (user.home / "seasons.csv").write_text("\n".join(lines))
    layer = QgsVectorLayer(f"{(user.home / 'seasons.csv').as_uri()}?geomType=none", "Seasons", "delimitedtext")
    user.choose_layer("counts", user.project.addMapLayer(layer))
    columns = user.field("columns").parts
    assert columns["offs"].box.currentText() == "offs (guessed)"
    columns["ons"].box.setCurrentText("north")
    user.run()
    assert "“Rows to use” set to season=" in user.problems()["where"]
    assert {"trip_id", "stop_time", "date"} <= set(columns)
    columns["offs"].box.setCurrentText("offs")
    assert user.panel.form.request().columns == {"ons": "north", "offs": "offs"}
    user.tick(user.field("where").parts["season"], "Fall")
    user.fill(streets=user.sample / "streets.osm")
    user.tick(user.field("strategies"), seen["first"].design.label)
    again, first = user.run().run, seen["first"]
    assert again.result.finding[0] == first.result.finding[0]
    assert again.folder != first.folder and all(layer.featureCount() for layer in first.layers.values())
    assert [group.isVisible() for group in user.groups()] == [True, False]


def step_the_wheel_changes_no_input_and_a_filter_can_be_searched(user):
    form, before = user.panel.form, user.panel.form.state()
    for box in [*form.findChildren(QComboBox), form.task.box]:
        turn = QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
        shown = box.currentText()
        QApplication.sendEvent(box, QWheelEvent(QPointF(5, 5), QPointF(), *turn, Qt.ScrollPhase.NoScrollPhase, False))
        assert box.currentText() == shown
    assert form.state() == before
    season = user.field("where").parts["season"]
    user.click(season.box)
    QTest.keyClicks(season.search, "spr")
    assert [season.list.item(number).isHidden() for number in range(2)] == [True, False]
    season.search.clear()
    season.box.frame.grab().save(str(user.home / "filter.png"))
    season.box.frame.close()


def step_a_point_of_the_frontier_becomes_a_design(user):
    results = user.panel.results
    point = results.run.result.frontier[2]
    results.frontier.setCurrentItem(results.frontier.rows()[2])
    design = user.run("Design with this many buses").run.design
    assert design.buses == point.buses
    assert abs(design.trip_minutes - point.trip_minutes) < 1e-6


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
    inner = user.stops("stop")[2]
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
    assert run.design.strategy == "plan" and "your plan" in run.result.headline.lower()
    [route] = [route for route in run.design.routes if route.terminus == terminus.name]
    assert len(run.design.routes) == 3 and "returns empty" in route.words


def step_a_short_turn_is_drawn_by_clicking(user):
    plan, terminus = user.field("plan_termini"), user.stops("stop")[12]
    user.press("Clear", plan)
    user.select(plan.service.box, "short turns")
    user.press("Click map", plan)
    user.click_map(*terminus.point)
    user.type(plan.headways[0], "12")
    user.photograph(user.home / "short turn.png")
    run = seen["last"] = user.run("Evaluate this plan").run
    assert [(row.service, row.headway_minutes) for row in run.design.plan] == [("timed", 12)] * 3
    assert len({row.details["offsets"][0] for row in run.design.plan}) == 3
    assert terminus.name in [route.terminus for route in run.design.routes]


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
    assert user.panel.form.state() == inputs
    assert user.field("source").value() == str(user.home / "feed.zip")
    assert user.panel.form.request().where == {"season": ("Fall",)}
    user.choose(user.panel.results.designs, "Today's service")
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
