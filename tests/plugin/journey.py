"""From a network to a chosen design without leaving the dock; then projects that are moved, and those of old."""

import shutil
import zipfile
from pathlib import Path

from qgis import utils
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget, QLineEdit

PLUGIN = "zonal_gis_qgis"
RELEASED = Path(__file__).parents[1] / "released" / "255ddd3"
seen = {}


def names(user):
    return [group.name() for group in user.groups()]


def on_map(user):
    return [group.name() for group in user.groups() if group.isVisible()]


def compared(user):
    table = user.panel.compare.table
    rows = [[table.item(row, column) for column in range(table.columnCount())] for row in range(table.rowCount())]
    return {first.text(): [cell.text() for cell in cells if cell] for first, *cells in rows}


def restart(user):
    """As a new session of QGIS has it: no project, and no dock."""
    user.project.clear()
    assert utils.unloadPlugin(PLUGIN) and utils.loadPlugin(PLUGIN) and utils.startPlugin(PLUGIN)
    user.pause()
    assert user.panel is None


def step_a_network_is_screened_with_the_docks_policy(user):
    user.install()
    (home := user.home / "work").mkdir()
    shutil.make_archive(home / "feed", "zip", user.sample)
    shutil.copy(user.sample / "counts.csv", home)
    assert user.project.write(str(home / "study.qgs"))
    user.tool("screen")
    user.skip_reports()
    user.fill(source=home / "feed.zip", counts=home / "counts.csv")
    assert not user.field("routes").isVisible()
    user.photograph(user.home / "before screening.png")
    user.type(user.field("policy").edits["capacity"], "45")
    user.type(user.field("policy").edits["rider_hour_value"], "30")
    user.run()
    assert user.tabs() == ["Inputs", "Network"] and user.panel.ranking.isVisible()
    assert user.panel.ranking.run.folder == home / "Zonal GIS" / "Screening"


def step_the_ranking_sorts_and_is_tied_to_the_map(user):
    ranking = user.panel.ranking
    table, rows = ranking.routes, ranking.run.result.routes
    assert [item.row for item in table.rows()] == list(rows) and rows[0].buses_saved >= rows[1].buses_saved
    for order in (["1", "2"], ["2", "1"]):
        user.click(table.header().viewport(), QPoint(10, 10))
        assert [item.text(0) for item in table.rows()] == order
    whole = user.canvas.extent()
    feature = next(ranking.run.layers["routes"].getFeatures("route_id = '2'"))
    end = feature.geometry().vertexAt(0)
    user.click_map(end.x(), end.y())
    assert table.currentItem().text(0) == "2" and ranking.words.text() == table.currentItem().row.words
    user.choose(table, "1")
    assert [row["route_id"] for found in user.panel.spotlight.features.values() for row in found] == ["1"]
    assert user.canvas.extent() != whole


def step_a_row_designs_its_route_to_the_same_figures(user):
    table = user.panel.ranking.routes
    [item] = [item for item in table.rows() if item.text(0) == "1"]
    user.click(table.itemWidget(item, table.columnCount() - 1))
    user.settle()
    run = seen["first"] = user.panel.results.run
    assert user.panel.results.isVisible() and on_map(user) == ["Route 1"]
    assert run.result.buses_saved == item.row.buses_saved and run.inputs.words["Capacity"] == "45"


def step_export_prints_what_is_on_the_map(user):
    assert "Fullest load" in user.pdf("design.pdf")
    user.tab("Network")
    assert on_map(user) == ["Screening"]
    text = user.pdf("network.pdf")
    assert "Buses that each route can save" in text and "Fullest load" not in text
    user.tab("Results")
    assert on_map(user) == ["Route 1"]


def step_the_finding_warnings_and_picks_are_in_view(user):
    user.settle()
    results = user.panel.results
    assert len(results.picks) == 3 and results.finding.warnings.labels
    assert all(map(user.in_view, (results.finding, *results.picks)))
    assert results.picks[0].isChecked() and not results.picks[2].isChecked()


def step_a_pick_is_one_click(user):
    pick, inputs = seen["first"].result.picks[1], user.panel.form.state()
    user.run(pick.label)
    results = user.panel.results
    assert (results.run.design.buses, round(results.run.design.trip_minutes, 6)) == (
        pick.buses,
        round(pick.trip_minutes, 6),
    )
    assert results.picks[1].isChecked() and on_map(user) == ["Route 1: least total cost"]
    assert user.panel.form.state() == inputs
    user.run(seen["first"].result.picks[0].label)
    assert on_map(user) == ["Route 1"] and len(names(user)) == 3, "a pick that was made before should be shown again"
    pick = seen["first"].result.picks[2]
    assert user.run(pick.label).run.design.buses == pick.buses
    user.run(seen["first"].result.picks[0].label)


def step_a_design_fills_the_plan(user):
    user.press("Start from this design")
    user.settle()
    plan, design = user.field("plan_termini"), seen["first"].design
    assert [float(edit.text()) for edit in plan.headways] == [route.headway_minutes for route in design.routes]
    assert user.in_view(plan.table)


def step_the_plan_prices_as_its_design_and_its_headways_change(user):
    plan, design = user.field("plan_termini"), seen["first"].design
    own = user.run("Evaluate this plan").run.design
    assert (own.strategy, own.buses, round(own.trip_minutes, 6)) == (
        "plan",
        design.buses,
        round(design.trip_minutes, 6),
    )
    user.type(plan.headways[0], "soon")
    user.run("Evaluate this plan")
    assert 'cannot run every "soon"' in user.problems()["plan"]
    user.type(plan.headways[0], "4")
    own = user.run("Evaluate this plan").run.design
    assert own.routes[0].headway_minutes == 4 and own.buses > design.buses


def step_runs_are_named_and_compared(user):
    user.type(user.field("policy").edits["capacity"], "60")
    user.run()
    assert names(user)[0] == "Route 1: capacity 60"
    user.tab("Compare")
    compare = user.panel.compare
    for number in range(1, compare.names.count()):
        wanted = compare.names.item(number).text() == "Route 1"
        compare.names.item(number).setCheckState(Qt.CheckState.Checked if wanted else Qt.CheckState.Unchecked)
    compare.names.setCurrentRow(0)
    user.press("Rename")
    edit = compare.names.findChild(QLineEdit)
    edit.setText("Long buses")
    QTest.keyClick(edit, Qt.Key.Key_Return)
    user.settle()
    table = compared(user)
    assert names(user)[0] == "Long buses" and table[""] == ["Route 1", "Long buses"]
    assert table["Buses"] == [str(seen["first"].design.buses), str(user.panel.results.run.design.buses)]
    assert list(table)[-2:] == ["Inputs that differ", "Capacity"] and table["Capacity"] == ["45", "60"]


def step_an_old_runs_inputs_come_back(user):
    user.panel.compare.names.setCurrentRow(user.panel.compare.names.count() - 1)
    user.press("Bring back inputs")
    user.settle()
    assert user.panel.form.isVisible() and user.panel.form.state() == seen["first"].inputs.state


def step_the_whole_day_is_a_choice(user):
    user.select(user.panel.form.task.box, "Design the whole weekday")
    user.settle()
    assert user.field("periods").isVisible() and not user.field("period").isVisible() and user.stops("extreme")
    assert user.panel.form.request().objective == "cost"
    user.reach(user.field("periods"))
    user.photograph(user.home / "before the day.png")
    results = user.run()
    run = results.run
    assert on_map(user) == ["Route 1: whole weekday"] and "Peak buses" in [row[0] for row in run.result.sheets[0].rows]
    assert (run.folder / "report.html").exists() and (run.folder / "gtfs.zip").exists()
    user.photograph(user.home / "day.png")
    period = next(period for period in run.result.designs if period.strategy == "16:00-18:00")
    user.choose(results.designs, period.label)
    user.choose(results.routes, period.routes[0].key)
    assert {layer.styleManager().currentStyle() for layer in run.layers.values()} == {"16:00-18:00"}
    assert {row["period"] for found in user.panel.spotlight.features.values() for row in found} == {"16:00-18:00"}
    styles = set(run.layers["stops"].styleManager().styles())
    assert {style for design in run.result.designs for style in design.stop_styles.values()} <= styles
    assert "16:00-18:00" in user.pdf("day.pdf")
    user.tab("Compare")
    user.panel.compare.names.setCurrentRow(1)
    user.press("Show")
    assert on_map(user) == ["Long buses"]


def step_a_moved_project_reopens_its_dock_whole(user):
    before, moved = names(user), user.home / "elsewhere" / "moved"
    assert user.project.write()
    restart(user)
    shutil.move(user.home / "work", moved)
    assert str(user.home / "work" / "feed.zip") not in (moved / "study.qgs").read_text()
    assert user.project.read(str(moved / "study.qgs"))
    user.settle()
    user.skip_reports()
    assert user.window.findChild(QDockWidget, "zonal_gis_dock").isVisible() and not user.project.isDirty()
    assert names(user) == before and user.tabs() == ["Inputs", "Network", "Results", "Compare"]
    assert user.field("source").value() == str(moved / "feed.zip") and len(user.panel.ranking.routes.rows()) == 2
    pick = user.panel.results.run.result.picks[1]
    assert user.run(pick.label).run.design.buses == pick.buses and not user.problems()


def step_a_project_of_the_first_release_opens_whole(user):
    restart(user)
    with zipfile.ZipFile(RELEASED / "files.zip") as files:
        files.extractall(user.home / "released")
    assert user.project.read(str(user.home / "released" / "project" / "sample.qgz"))
    user.settle()
    user.skip_reports()
    request, results = user.panel.form.request(), user.panel.results
    assert (request.routes, request.policy.capacity) == (("1", "2"), 55)
    assert [item.text(0) for item in user.field("not_termini").table.rows()] == ["Newton Corner"]
    assert len(results.run.layers) == 6 and "saves 2 of 24" in results.finding.headline.text()
    seen_now = results.isVisible(), user.problems(), user.message(), user.project.isDirty()
    assert seen_now == (True, {}, "", False), seen_now
    user.choose(results.designs, "Local zones")
    user.select(results.stop_styles, "Stops: who gains")
    assert results.run.style_of("stops") == "who gains and who loses (zonal-local)"
    assert "22 buses on 3 routes" in user.pdf("released.pdf")


def step_it_runs_again_beside_its_old_result(user):
    run = user.run().run
    assert "Newton Corner" not in [route.terminus for design in run.result.designs for route in design.routes]
    user.tab("Compare")
    table = compared(user)
    assert table["Buses"] == ["22", str(run.design.buses)] and "Not every run has kept its inputs" in table
