import html
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import zonal_gis as zg
from zonal_gis.cli import console, design, main
from zonal_gis.cli.arguments import parser, request_of
from zonal_gis.request import command
from zonal_gis.run import run
from zonal_gis.strategies import REGISTRY

ROOT = Path(__file__).parents[2]
LINE = ROOT / "tests" / "cases" / "line"
TABLE = [str(LINE / "corridor.csv"), "--od", str(LINE / "od.csv"), "--policy", str(LINE / "policy.toml")]


@pytest.fixture
def feed(sample):
    return [str(sample), "--routes", "1,2", "--counts", str(sample / "counts.csv")]


def printed(capsys, *words):
    assert main(words) == 0
    return capsys.readouterr().out


@pytest.mark.slow
def test_the_demo_shows_a_junction_zones_and_a_saving(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = json.loads(printed(capsys, "demo", "--json"))
    routes = found["designs"][found["recommended"]]["routes"]
    assert found["corridor"]["junctions"] == 1
    assert len(routes) > 2
    assert found["buses_saved"] > 0
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_design_opens_with_the_finding_and_its_plan_prices_again(capsys, feed, tmp_path):
    options = [*feed, "--strategy", "zonal-deadhead"]
    text = printed(capsys, "design", *options, "--out", str(tmp_path / "out"))
    again = json.loads(printed(capsys, "evaluate", *options, "--plan", str(tmp_path / "out" / "plan.csv"), "--json"))
    best, base = again["designs"][again["recommended"]], again["designs"]["conventional"]
    today, first = again["designs"]["today"], text.splitlines()[0]
    assert f"{best['buses']} buses, {today['buses'] - best['buses']} fewer than today" in first
    assert f"zoning saves {base['buses'] - best['buses']} more" in first
    assert again["designs"]["plan"] == best


@pytest.mark.slow
def test_a_plan_that_is_the_best_design_is_listed_once(capsys, tmp_path):
    printed(capsys, "design", *TABLE, "--out", str(tmp_path))
    assert printed(capsys, "evaluate", *TABLE, "--plan", str(tmp_path / "plan.csv")).count("(min)  Buses  Load") == 1


@pytest.mark.slow
def test_assumed_riders_are_said_first(capsys, sample):
    assert printed(capsys, "design", str(sample), "--routes", "1", "--assume-demand").startswith("With assumed riders")


def test_routes_lists_the_feed(capsys, sample):
    assert [row["route_id"] for row in json.loads(printed(capsys, "routes", str(sample), "--json"))["routes"]] == [
        "1",
        "2",
    ]
    assert "Every (min)" in printed(capsys, "routes", str(sample))


@pytest.mark.slow
def test_the_recorded_command_makes_the_same_study(feed):
    words = ["design", *feed, "--period", "07:30-08:30", "--downtown-radius", "300", "--objective", "cost"]
    words += ["--strategy", "zonal-local", "--max-routes", "3", "--where", "route=1", "--where", "route=2"]
    first = run(request_of(parser().parse_args(words)))
    recorded = shlex.split(command(first.inputs))[1:]
    again = run(request_of(parser().parse_args(recorded)))
    # The command names the day, so the note that a typical one was taken is the only difference.
    assert zg.Study(again).to_dict() | {"notes": []} == zg.Study(first).to_dict() | {"notes": []}
    assert len(set(first.notes) ^ set(again.notes)) == 1


@pytest.mark.slow
def test_the_reports_command_makes_a_study_from_python_again(capsys, tmp_path):
    table = (LINE / "corridor.csv").read_text().splitlines()
    named = [f"{table[0]},stop_name", *(f'{row},"Main St, {row.split(",")[0]}"' for row in table[1:])]
    (tmp_path / "corridor.csv").write_text("\n".join(named))
    corridor = zg.read_corridor(tmp_path / "corridor.csv")
    study = zg.design(corridor, zg.read_od(LINE / "od.csv", corridor), zg.Policy(capacity=70), termini=["Main St, s03"])
    study.write(tmp_path / "out")
    shown = re.search("<pre>(.*)</pre>", (tmp_path / "out" / "report.html").read_text(encoding="utf-8"))[1]
    words = shlex.split(html.unescape(re.sub("<.*?>", "", shown)))[1:-2]
    assert json.loads(printed(capsys, *words, "--json")) == study.to_dict()


def test_no_name_is_broken_in_a_terminal_of_80_columns(capsys, monkeypatch):
    monkeypatch.setattr(console, "PIPED_WIDTH", 80)
    lines = printed(capsys, "design", *TABLE).splitlines()
    labels = [REGISTRY[name].label for name in ("conventional", "zonal-local", "zonal-express")]
    assert all(any(line.startswith(label) for line in lines) for label in labels)


@pytest.mark.slow
def test_warnings_follow_the_finding_and_routine_notes_are_folded(capsys, feed):
    words = ["design", *feed, "--strategy", "zonal-local"]
    found = json.loads(printed(capsys, *words, "--json"))
    folded, unfolded = printed(capsys, *words), printed(capsys, *words, "--notes")
    assert folded.splitlines()[:4] == [found["headline"], "", "Warnings", f"- {found['warnings'][0]}"]
    assert all(note in unfolded for note in found["notes"])
    assert found["notes"][-1] not in folded and "Add --notes" in folded
    assert all(pick in folded for pick in ("Fewest buses", "Least total cost", "Best with today's buses"))


@pytest.mark.slow
def test_the_simulation_is_given_only_when_asked_for(capsys):
    words = ["design", *TABLE, "--strategy", "zonal-local"]
    assert json.loads(printed(capsys, *words, "--json"))["simulation"] is None
    simulated = json.loads(printed(capsys, *words, "--simulate", "--json"))["simulation"]
    assert list(simulated) == ["conventional", "zonal-local"]
    assert f"{simulated['zonal-local']['wait_minutes']:.1f} ±" in printed(capsys, *words, "--simulate")


def test_the_costly_table_of_plans_is_made_only_where_it_is_shown(capsys, monkeypatch):
    asked = []
    monkeypatch.setattr(
        design, "run", lambda request, _, detail: asked.append(detail.name) or run(request, detail=detail)
    )
    assert "Express area" not in printed(capsys, "design", *TABLE)
    assert "Express area" in printed(capsys, "design", *TABLE, "--strategy", "express-local")
    assert asked == ["FINDING", "EVERYTHING"]


@pytest.mark.slow
def test_log_records_reach_standard_error():
    code = "import logging, zonal_gis.cli as cli; cli.main(['x']); logging.getLogger('zonal_gis.a').warning('Look')"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stderr.endswith("WARNING zonal_gis.a: Look\n")


def test_names_are_not_markup_or_terminal_codes(capsys, tmp_path):
    name = "[bold red]:bus: [/x]\x1b[2J"
    (tmp_path / "c.csv").write_text(
        f"stop_id,next_stop_id,minutes_in,minutes_out,stop_name\nd,,,,{name}\na,d,5,5,{name}2\n"
    )
    (tmp_path / "od.csv").write_text("origin,destination,riders_per_hour\na,d,100\n")
    text = printed(capsys, "design", str(tmp_path / "c.csv"), "--od", str(tmp_path / "od.csv"))
    assert text.count("[bold red]:bus: [/x]") == 2
    assert "\x1b" not in text


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["design"], "SOURCE"),
        (["design", "missing.zip", "--assume-demand"], "missing.zip"),
        (["design", TABLE[0]], "--counts FILE"),
        (["design", *TABLE, "--assume-demand"], "Give one"),
        (["design", *TABLE, "--routes", "1"], "--routes is for a GTFS feed"),
        (["design", *TABLE, "--where", "a=b"], "--where is for counts"),
        (["design", *TABLE, "--column", "ons"], "ROLE=NAME"),
        (["design", *TABLE, "--objective", "time"], "--fleet N"),
        (["design", *TABLE, "--fleet", "0"], "1 or more"),
        (["design", *TABLE, "--fleet", "many"], "--fleet"),
        (["design", *TABLE, "--strategy", "zonal"], "zonal-local"),
        (["design", *TABLE, "--termini", "nowhere"], '"nowhere" is not a stop'),
        (["design", *TABLE, "--downtown", "-23.5,-46.6"], "--downtown is for a feed"),
        (["evaluate", *TABLE], "--plan"),
        (["design", *TABLE, "--route", "1"], "Did you mean --routes? See: zonal-gis design --help"),
        (["design", *TABLE, "--termini", "s01", "s02"], "Put commas"),
        (["design", *TABLE, "--plan", "plan.csv"], "zonal-gis evaluate"),
        (["day", "feed.zip", "--period=07:00-09:00"], "Did you mean --periods?"),
    ],
)
def test_bad_input_gets_status_2_and_one_message(capsys, tmp_path, words, said):
    assert main([*words, "--json", "--out", str(tmp_path / "out")]) == 2
    out, err = capsys.readouterr()
    assert out == "" and len(err.splitlines()) <= 2
    assert said in err
    assert not list(tmp_path.iterdir())


def test_help_loads_nothing_heavy():
    code = "import sys, zonal_gis.cli.arguments as cli; cli.parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "argparse" in loaded.split()
    assert not {"numpy", "pandas", "rich"} & set(loaded.split())
