"""Programs written against a release keep working, and what it stored opens whole."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import zonal_gis as zg

HERE = Path(__file__).parent
pytestmark = pytest.mark.slow


def printed(script, folder):
    paths = os.pathsep.join(filter(None, [str(HERE.parent.parent), os.environ.get("PYTHONPATH")]))
    done = subprocess.run(
        [sys.executable, script], cwd=folder, env=os.environ | {"PYTHONPATH": paths}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.fixture(scope="module")
def stored_plan(files):
    feed = files / "sample_gtfs"
    corridor = zg.read_gtfs(feed, ["1", "2"])
    demand = zg.read_counts(feed / "counts.csv", corridor)
    plan, policy = files / "results/plan.csv", files / "results/policy.toml"
    return zg.evaluate(corridor, demand, plan, policy, streets=feed / "streets.osm", strategies=["zonal-local"])


@pytest.mark.newest
def test_every_name_flag_key_and_column_is_still_offered(release, files):
    promised = (release / "interface.txt").read_text().splitlines()
    assert sorted(set(promised) - set(printed(HERE / "interface.py", files))) == []


def test_a_users_script_runs_unchanged(release, files):
    assert printed(release / "script.py", files) == ["It all still works."]


def test_the_stored_plan_and_policy_price_as_they_did(files, stored_plan):
    then = json.loads((files / "design.json").read_text())
    was, now = then["designs"][then["recommended"]], stored_plan.to_dict()["designs"]["plan"]
    for key in ("buses", "wait_minutes", "ride_minutes", "riders_per_hour", "operating_cost_per_hour"):
        assert now[key] == pytest.approx(was[key]), key
    for route, stored in zip(now["routes"], was["routes"], strict=True):
        assert {key: route[key] for key in stored} == pytest.approx(stored)


def test_new_results_replace_the_stored_ones_and_keep_their_columns(files, stored_plan, tmp_path):
    def columns(folder):
        with closing(sqlite3.connect(folder / "design.gpkg")) as database:
            layers = database.execute("select table_name from gpkg_contents where data_type = 'features'").fetchall()
            return {(name, *row[1:3]) for (name,) in layers for row in database.execute(f'pragma table_info("{name}")')}

    folder = shutil.copytree(files / "results", tmp_path / "results")
    assert stored_plan.write(folder) == []
    assert columns(files / "results") - columns(folder) == set()
    assert (folder / "design.gpkg").read_bytes() != (files / "results/design.gpkg").read_bytes()
