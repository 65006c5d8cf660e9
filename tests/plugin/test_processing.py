"""``qgis_process`` gives what the library gives."""

import csv
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from zonal_gis import design_day
from zonal_gis.request import OPTIONS, Request
from zonal_gis.results import Study
from zonal_gis.run import run
from zonal_gis.write import words

from . import desktop

pytestmark = [pytest.mark.qgis, pytest.mark.slow]


@pytest.fixture(scope="module")
def home(archive, tmp_path_factory):
    home = tmp_path_factory.mktemp("process")
    desktop.unpack(archive, home)
    assert desktop.process(home, "plugins", "enable", desktop.PLUGIN).returncode == 0
    return home


@pytest.fixture
def request_(sample):
    return Request(str(sample), ("1", "2"), counts=str(sample / "counts.csv"))


def process(home, name, *more, **given):
    flags = [f"--{key}={value}" for key, value in given.items()]
    return desktop.process(home, "run", f"zonal_gis:{name}", "--json", *flags, *more)


def outputs(ended):
    assert ended.returncode == 0, ended.stderr
    return json.loads(ended.stdout)["results"]


def test_design_gives_the_librarys_buses(home, request_, tmp_path):
    feed, output = shutil.make_archive(tmp_path / "feed", "zip", request_.source), tmp_path / "out.gpkg"
    found = outputs(
        process(home, "design", SOURCE=feed, ROUTES="1,2", COUNTS=request_.counts, PERIOD="07:00-09:00", OUTPUT=output)
    )
    study = Study(run(request_))
    expected = study.to_dict()
    buses = {name: design["buses"] for name, design in expected["designs"].items()}
    assert {name: found[f"BUSES_{name.upper().replace('-', '_')}"] for name in buses} == buses
    assert (found["HEADLINE"], found["RECOMMENDED"]) == (study.headline, expected["recommended"])
    assert found["BUSES_SAVED"] == buses["conventional"] - found["BUSES"] > 0
    assert found["ROUTES_LAYER"] == f"{output}|layername=routes"
    with closing(sqlite3.connect(output)) as database:
        assert dict(database.execute("SELECT strategy, sum(buses) FROM routes GROUP BY strategy")) == buses
        assert database.execute("SELECT count(*) FROM layer_styles WHERE useAsDefault").fetchone() == (6,)


def test_evaluate_takes_each_kind_of_option(home, request_, tmp_path):
    plan, policy = tmp_path / "plan.csv", tmp_path / "policy.toml"
    plan.write_text("service,terminus,peak_zone_end,light_zone_end\nall-stop,Watertown Square,,\n")
    policy.write_text("capacity = 40\n")
    options = {"objective": "time", "fleet": 30, "peak": "in", "downtown_radius": 250.5, "plan": plan, "policy": policy}
    given = {name.upper(): value for name, value in options.items()}
    given |= {"SOURCE": request_.source, "ROUTES": "1", "COUNTS": request_.counts, "OUTPUT": tmp_path / "out.gpkg"}
    more = ["--STRATEGIES=zonal-local", "--STRATEGIES=zonal-express", "--WHERE=route=1; direction=inbound"]
    found = outputs(process(home, "evaluate", *more, **given))
    options |= {"strategies": ("zonal-local", "zonal-express"), "where": {"route": "1", "direction": "inbound"}}
    study = Study(run(replace(request_, routes=("1",), **options)))
    assert (found["HEADLINE"], found["BUSES_PLAN"]) == (study.headline, study.to_dict()["designs"]["plan"]["buses"])
    assert found["BUSES_ZONAL_EXPRESS"] and not found["BUSES_ZONAL_DEADHEAD"]


@pytest.fixture(scope="module")
def described(home):
    names = ("design", "evaluate", "day", "routes", "screen")
    return {name: json.loads(desktop.process(home, "help", f"zonal_gis:{name}", "--json").stdout) for name in names}


def test_every_option_is_offered_under_its_label(described):
    offered = {key: about["description"] for told in described.values() for key, about in told["parameters"].items()}
    assert {name.upper(): item.metadata["label"] for name, item in OPTIONS.items()}.items() <= offered.items()


def test_every_released_parameter_and_output_is_still_there(described):
    promised = [line.split() for line in (desktop.RELEASED / "processing.txt").read_text().splitlines()]
    assert len(promised) > 100
    assert [(name, kind, key) for name, kind, key in promised if key not in described[name][kind]] == []


def test_a_short_turn_is_priced_and_simulated(home, request_, tmp_path):
    plan = tmp_path / "plan.csv"
    plan.write_text("service,terminus,headway_minutes\ntimed,Watertown Square,10\ntimed,Oak Square,10\n")
    given = {"SOURCE": request_.source, "ROUTES": "1", "COUNTS": request_.counts, "PLAN": plan, "STRATEGIES": 0}
    ended = process(home, "evaluate", **given, SIMULATE="true", OUTPUT=tmp_path / "out.gpkg")
    findings = run(replace(request_, routes=("1",), plan=plan, strategies=("today",), simulate=True))
    assert outputs(ended)["BUSES_PLAN"] == findings.plan.buses
    assert words.simulation_words(findings) in json.loads(ended.stdout)["log"]["info"]


def test_a_day_gives_the_librarys_budget(home, request_, tmp_path):
    given = {"SOURCE": request_.source, "ROUTES": "2", "COUNTS": request_.counts, "PERIODS": "07:00-09:00,09:00-14:00"}
    found = outputs(process(home, "day", **given, MAX_TERMINI=0, OUTPUT=tmp_path / "out.gpkg"))
    periods = ["07:00-09:00", "09:00-14:00"]
    day = design_day(request_.source, routes="2", counts=request_.counts, periods=periods, max_termini=0).to_dict()
    assert (found["HEADLINE"], found["PEAK_BUSES"]) == (day["headline"], day["design"]["peak_buses"])
    assert found["BUS_HOURS_TODAY"] == pytest.approx(day["today"]["bus_hours"])
    with closing(sqlite3.connect(tmp_path / "out.gpkg")) as database:
        assert {period for (period,) in database.execute("SELECT period FROM routes")} == set(periods)


def test_routes_are_listed(home, sample, tmp_path):
    outputs(process(home, "routes", SOURCE=sample, OUTPUT=tmp_path / "routes.csv"))
    rows = list(csv.DictReader((tmp_path / "routes.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["route_id"] for row in rows] == ["1", "2"]
    assert all(float(row["headway_minutes"]) > 0 for row in rows)


def test_bad_input_fails_in_the_librarys_words_and_writes_nothing(home, request_, tmp_path):
    given = {"SOURCE": request_.source, "ROUTES": "99", "COUNTS": request_.counts, "OUTPUT": tmp_path / "out.gpkg"}
    ended = process(home, "design", **given)
    assert ended.returncode != 0
    assert "ROUTES: " in ended.stderr and "99" in ended.stderr and "Traceback" not in ended.stderr
    assert not list(tmp_path.iterdir())
