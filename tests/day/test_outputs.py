"""A day through the command line and Python, and its files."""

import html
import json
import pickle
import re
import shlex
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

import zonal_gis as zg
from zonal_gis.cli import main
from zonal_gis.day import Day, run_day
from zonal_gis.write.day import words

from . import days

pytestmark = pytest.mark.slow
BANDS = [(7, 9, 4, 3, 20), (9, 14, 6, 3, 4)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    assert Day(days.sample()).write(folder) == []
    return folder


@pytest.fixture
def options(tmp_path):
    request = days.line(tmp_path, BANDS)
    request.counts.to_csv(tmp_path / "counts.csv", index=False)
    return [request.source, "--counts", str(tmp_path / "counts.csv"), "--downtown", "H"]


def printed(capsys, *words_):
    assert main(words_) == 0
    return capsys.readouterr().out


def test_the_command_and_python_agree_and_choose_the_least_cost(capsys, options):
    found = json.loads(printed(capsys, "day", *options, "--json"))
    day = zg.design_day(options[0], counts=options[2], downtown="H")
    assert day._findings.goal.objective == "cost"
    assert {
        key: value for key, value in day.to_dict().items() if key not in ("notes", "warnings")
    }.items() <= found.items()
    assert list(found["periods"][0]) == ["period", "kept", "strategy", "buses", "buses_saved"]
    assert day.summary.loc["design", "peak_buses"] == found["design"]["peak_buses"] < found["today"]["peak_buses"]
    assert day.designs["07:00-09:00"].buses == day.periods.buses[0]
    assert printed(capsys, "day", *options).startswith(day.headline)
    assert Day(pickle.loads(pickle.dumps(day._findings))).to_dict() == day.to_dict()


def test_the_reports_command_makes_the_same_day(capsys, options, tmp_path):
    choices = ["--objective", "buses", "--periods", "07:00-10:00,10:00-14:00", "--max-termini", "0", "--json"]
    first = printed(capsys, "day", *options, *choices, "--out", str(tmp_path / "out"))
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    command = shlex.split(html.unescape(re.sub("<[^>]+>", "", re.search("<pre>(.*)</pre>", page)[1])))
    again = json.loads(printed(capsys, *command[1:-2], "--json"))
    assert again | {"notes": []} == json.loads(first) | {"notes": []}


def test_the_finding_holds_the_budgets_figures(tmp_path):
    day = run_day(replace(days.line(tmp_path, BANDS), policy=zg.Policy(days_a_year=200, bus_hour_cost=100)))
    today, design, said = day.today, day.design, words.headline(day)
    saved = today.bus_hours - design.bus_hours
    assert f"{design.peak_buses} buses at the peak, {today.peak_buses - design.peak_buses} fewer than today" in said
    assert f"A year of 200 weekdays takes {words.rounded(200 * design.bus_hours)} bus-hours" in said
    assert f"saves {words.rounded(200 * 100 * saved)} in operating cost." in said
    assert f"lose {words.rounded(200 * (design.modelled.rider_hours - today.modelled.rider_hours))} hours" in said


def test_retuning_is_told_apart_from_the_designs():
    day = days.sample()
    retuning, zoning = day.today.peak_buses - day.retuned.peak_buses, day.retuned.peak_buses - day.design.peak_buses
    assert retuning > 0 < zoning
    assert re.search(
        f"alone would save {retuning} peak bus.* beyond that .* saves {zoning} peak bus", words.headline(day)
    )
    assert {trip.route.terminus for trip in day.retuned.timetable.trips} == set(day.corridor.extremes)


def test_no_remedy_is_an_option_that_a_day_lacks():
    options = {remedy.option for note in words.all_notes(days.sample()) for remedy in getattr(note, "remedies", ())}
    assert options and options <= set(zg.request.DAY_OPTIONS)


def test_the_geopackage_has_a_style_for_each_period(folder):
    day = days.sample()
    with closing(sqlite3.connect(folder / "design.gpkg")) as database:
        styles = dict(
            database.execute("SELECT styleName, useAsDefault FROM layer_styles WHERE f_table_name = 'routes'")
        )
        buses = dict(database.execute("SELECT period, SUM(buses) FROM routes GROUP BY period"))
    assert buses == {str(period.period): period.buses for period in day.periods}
    assert styles == {period: period == "07:00-09:00" for period in buses}


def test_the_reports_first_page_has_the_finding_the_chart_and_the_map(folder):
    first_page = (folder / "report.html").read_text(encoding="utf-8").partition('id="budget"')[0]
    assert html.escape(words.essentials(days.sample())[0]) in first_page
    assert re.findall('alt="(Buses in service|Map)', first_page) == ["Buses in service", "Map"]


@pytest.mark.newest
def test_the_feed_is_valid(folder):
    import gtfs_guru

    assert [notice.code for notice in gtfs_guru.validate(str(folder / "gtfs.zip")).errors()] == []
