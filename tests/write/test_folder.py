"""The whole set of results, its tables, and the plan that prices again."""

import csv
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import zonal_gis as zg
from zonal_gis.model.policy import Vehicle
from zonal_gis.write.folder import add_report, write_data, write_folder
from zonal_gis.write.tables import write_csv, write_plan

from ..conftest import ROOT
from . import made

TABLES = {f"tables/{name}.csv" for name in ("summary", "frontier", "routes", "zones", "segments", "stops")}
ALWAYS = {"design.gpkg", "report.html", "plan.csv", "policy.toml", ".zonal-gis-design.json", *TABLES}


@pytest.fixture
def no_drawing(monkeypatch):
    """Figures take seconds, and have tests of their own."""
    monkeypatch.setattr("zonal_gis.write.figures.write_figures", lambda findings, folder: None)
    monkeypatch.setattr("zonal_gis.write.report.write_report", lambda findings, path: path.write_text("report"))


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def figures(solution):
    routes = sorted((route.terminus, route.headway_minutes, route.buses, route.vehicle) for route in solution.routes)
    return routes, pytest.approx(solution.rider_minutes_per_hour)


@pytest.mark.slow
def test_the_whole_set(tmp_path):
    written = write_folder(made.two_zones(), tmp_path / "new" / "results")
    found = contents(tmp_path / "new" / "results")
    drawn = {name for name in found if name.startswith("figures/")}
    assert set(found) - drawn == ALWAYS | {"gtfs.zip"}
    assert written.findings.simulations.keys() >= {"plan"}
    assert pd.read_csv(tmp_path / "new" / "results" / "tables" / "stops.csv").left_behind_share.notna().any()
    assert len(drawn) == 15 and len(written.files) == len(found) - 1
    assert zg.read_policy(tmp_path / "new" / "results" / "policy.toml") == made.two_zones().policy


@pytest.mark.slow
def test_the_report_can_follow_the_data(tmp_path, no_drawing):
    write_folder(made.unmapped(), tmp_path)
    written = write_data(made.two_zones(), tmp_path)
    before = contents(tmp_path)
    assert set(before) == ALWAYS - {"report.html"} | {"gtfs.zip"}
    assert add_report(written.findings, tmp_path).files == (tmp_path / "report.html",)
    changed = {name for name, content in contents(tmp_path).items() if before.get(name) != content}
    assert changed == {"report.html", ".zonal-gis-design.json"} and set(before) < set(contents(tmp_path))
    write_data(made.unmapped(), tmp_path)
    assert set(contents(tmp_path)) == ALWAYS - {"report.html"}


@pytest.mark.slow
def test_with_no_coordinates_an_earlier_feed_does_not_linger(tmp_path, no_drawing):
    write_folder(made.two_zones(), tmp_path)
    (note,) = write_folder(made.unmapped(), tmp_path).notes
    assert set(contents(tmp_path)) == ALWAYS
    assert "no coordinates" in note


@pytest.mark.slow
@pytest.mark.parametrize("share", [0.1, 1.0])
def test_a_cancelled_run_leaves_earlier_results(share, tmp_path, no_drawing):
    def progress(done, doing):
        if done >= share:
            raise zg.Cancelled

    write_folder(made.two_zones(), tmp_path)
    before = contents(tmp_path)
    with pytest.raises(zg.Cancelled):
        write_folder(made.unmapped(), tmp_path, progress)
    assert contents(tmp_path) == before


@pytest.mark.slow
def test_the_users_own_feed_in_the_folder_is_kept(tmp_path, sample, no_drawing):
    feed = tmp_path / "gtfs.zip"
    shutil.make_archive(tmp_path / "gtfs", "zip", sample)
    before = feed.read_bytes()
    corridor = zg.read_gtfs(feed, ["1"])
    findings = zg.design(corridor, zg.assume_demand(corridor), strategies=["zonal-local"])._findings
    (note,) = write_folder(findings, tmp_path).notes
    assert feed.read_bytes() == before and (tmp_path / "gtfs-new.zip").exists()
    assert "is an input" in note


@pytest.mark.slow
def test_assumed_riders_are_said_in_every_first_line(tmp_path, no_drawing):
    write_folder(made.short_turn(), tmp_path)
    for name in (*TABLES, "plan.csv", "policy.toml"):
        assert "assumed" in (tmp_path / name).read_text(encoding="utf-8-sig")[:12].lower()


def test_cells_open_properly_in_a_spreadsheet(tmp_path):
    table = pd.DataFrame(
        {
            "=name": ["=1+1", "-2", " @x", '東町, "east"\nend'],
            "change": [-1.25, -1e-9, np.nan, 1 / 3],
            "buses": pd.array([1, None, -3, 4], "Int64"),
            "best": [True, False, np.True_, None],
        }
    )
    write_csv(table, tmp_path / "table.csv")
    assert (tmp_path / "table.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert read(tmp_path / "table.csv") == [
        ["'=name", "change", "buses", "best"],
        ["'=1+1", "-1.25", "1", "TRUE"],
        ["'-2", "0", "", "FALSE"],
        ["' @x", "", "-3", "TRUE"],
        ['東町, "east"\nend', "0.3333", "4", ""],
    ]


def test_a_plan_with_awkward_ids_prices_again(tmp_path):
    findings = made.awkward()
    write_plan(findings, tmp_path / "plan.csv")
    assert read(tmp_path / "plan.csv") == [
        ["service", "terminus", "peak_zone_end", "light_zone_end", "headway_minutes"],
        ["local", "'=3", "'=3", "'-1", "20"],
        ["local", "007", "'-1", "", "10"],
    ]
    again = zg.evaluate(findings.corridor, findings.demand, tmp_path / "plan.csv", strategies=["conventional"])
    assert figures(again._findings.shown) == figures(findings.shown)


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["conventional", "zonal-local", "zonal-deadhead", "express-local"])
@pytest.mark.parametrize("assumed", [False, True])
def test_the_samples_plans_price_again(strategy, assumed, tmp_path):
    findings = made.showing(made.sample(), strategy)
    write_plan(replace(findings, demand=replace(findings.demand, assumed=assumed)), tmp_path / "plan.csv")
    corridor = replace(findings.corridor, streets=None, schedule=None)
    again = zg.evaluate(corridor, findings.demand, tmp_path / "plan.csv", findings.policy, strategies=["conventional"])
    assert figures(again._findings.shown) == figures(findings.shown)


@pytest.mark.slow
def test_a_plan_keeps_a_terminal_short_of_downtown(tmp_path):
    example = ROOT / "examples" / "watertown"
    corridor = zg.read_corridor(example / "Watertown.csv")
    inputs = corridor, zg.read_od(example / "trips.csv", corridor)
    findings = zg.design(*inputs, example / "policy.toml", strategies=["conventional"])._findings
    findings = made.showing(findings, list(findings.solutions)[-1])
    write_plan(findings, tmp_path / "plan.csv")
    assert read(tmp_path / "plan.csv")[0][-1] == "terminal"
    again = zg.evaluate(*inputs, tmp_path / "plan.csv", example / "policy.toml", strategies=["conventional"])
    assert figures(again._findings.shown) == figures(findings.shown)


def test_a_plan_keeps_its_vehicles_and_exact_headways(tmp_path):
    vehicles = (Vehicle(name="-small", capacity=30, bus_hour_cost=90), Vehicle(name="long", capacity=90))
    policy = zg.Policy(vehicles=vehicles, headways=(20 / 3, 40 / 3))
    findings = zg.design(*made.line(), policy, strategies=["zonal-local"])._findings
    write_plan(findings, tmp_path / "plan.csv")
    assert read(tmp_path / "plan.csv")[0][-1] == "vehicle"
    again = zg.evaluate(*made.line(), tmp_path / "plan.csv", policy, strategies=["conventional"])
    assert figures(again._findings.shown) == figures(findings.shown)
