import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest

import zonal_gis as zg
from zonal_gis.messages import Caution, Remedy
from zonal_gis.model.demand import Coverage
from zonal_gis.model.findings import Overload, TerminalPlan
from zonal_gis.model.goal import Goal
from zonal_gis.model.places import Direction
from zonal_gis.model.schedule import Blocks
from zonal_gis.request import command
from zonal_gis.simulate import with_simulations
from zonal_gis.write import words
from zonal_gis.write.report import write_report
from zonal_gis.write.report.markup import number, signed
from zonal_gis.write.summary import as_dict

from .. import made
from ..words.studies import on_feed

pytestmark = pytest.mark.slow


class Page(HTMLParser):
    """A report's tags, its text by section, and its table rows."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.sections, self.rows, self._section, self._cells = set(), {"": ""}, [], "", None
        self.feed(re.sub("<style>.*?</style>", "", source, flags=re.DOTALL))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self._section = dict(attrs).get("id", self._section)
        self.sections[self._section] = self.sections.get(self._section, "") + " "
        if tag == "tr":
            self.rows.append(cells := [])
            self._cells = cells
        elif tag in ("td", "th"):
            self._cells.append("")

    def handle_endtag(self, tag):
        self._cells = None if tag == "tr" else self._cells

    def handle_data(self, data):
        self.sections[self._section] += data
        if self._cells:
            self._cells[-1] += data

    def text(self, section):
        return " ".join(self.sections[section].split())

    def row(self, start):
        return next(row for row in self.rows if row[0].startswith(start))


@pytest.fixture
def report(tmp_path):
    def page(findings):
        write_report(findings, tmp_path / "report.html")
        return Page((tmp_path / "report.html").read_text(encoding="utf-8"))

    return page


def test_the_finding_comes_first_and_the_command_last(report):
    findings = made.sample()
    page, best, today = report(findings), findings.recommended, findings.today
    assert list(page.sections) == ["", "finding", "picks", "map", "routes", "riders", "street", "strategies", "inputs"]
    assert page.text("finding").startswith(words.headline(findings))
    assert f"Buses {best.buses} {today.buses - best.buses} fewer than today" in page.text("finding")
    assert f"{150 * (today.buses - best.buses):,} less than today" in page.text("finding")
    assert command(findings.inputs) in page.text("inputs")


def test_warnings_stand_beside_the_finding_and_routine_notes_are_folded(report):
    notes = ("It is Tuesday.", Caution("Check it with ", Remedy("termini"), "."))
    page = report(replace(made.unmapped(), notes=notes))
    assert "Check it with “Allowed termini”." in page.text("finding") and "Check it" not in page.text("inputs")
    assert "Routine notes (1) It is Tuesday." in page.text("inputs") and "details" in page.tags


def test_each_pick_has_its_figures_and_how_to_get_it(report):
    findings = on_feed(5, policy=zg.Policy(rider_hour_value=60))
    page = report(findings)
    rows = [page.row(words.pick_label(pick)) for pick in findings.picks]
    assert [row[3] for row in rows] == [str(pick.solution.buses) for pick in findings.picks]
    assert [row[2] for row in rows[:2]] == ["Shown here", "“Objective” set to cost"]
    assert rows[0][1].endswith("(not worth it)") and "Not worth it" in page.text("finding")
    assert page.row("To compare")[1::2] == [
        "Today's service",
        "23",
        f"{findings.today.total_cost_per_hour(findings.policy):,.0f}",
    ]


def test_keeping_today_is_not_passed_off_as_the_design_that_is_drawn(report):
    page = report(on_feed(6, (("F", "A", 490),), policy=zg.Policy(headways=(5,))))
    assert "Buses 19 as today" in page.text("finding")
    assert "This is the nearest design" in page.text("routes")
    assert page.row("Today's service (fewest buses)")[2] == "19"


def test_the_simulation_has_its_sentence_and_margins(report):
    findings = with_simulations(on_feed(5))
    page, own = report(findings), findings.simulations["zonal-local"]
    assert f"the mean wait is {own.wait_minutes:.1f} min, against" in page.text("street")
    assert re.fullmatch(rf"{own.wait_minutes:.1f} ±0\.[1-9]", page.row("Local zones")[1])


def test_the_counts_are_set_against_the_schedule_and_the_agencys_blocks_are_given(report):
    findings = on_feed(5)
    demand = replace(findings.demand, coverage=(Coverage("1", Direction.IN, 24, 21, 400.0, -0.08, 33.3),))
    corridor = replace(findings.corridor, schedule=replace(findings.corridor.schedule, blocks=Blocks(26, 0.31)))
    findings = replace(findings, demand=demand, corridor=corridor)
    page, found = report(findings), as_dict(findings)
    assert page.row("Route 1 inbound")[1:] == ["24", "21", "400", "−8%", "33"]
    assert "blocks have 26 buses" in page.text("strategies") and "31% of run time" in page.text("inputs")
    assert found["blocks"] == {"buses": 26, "layover_share": 0.31}
    assert found["demand"]["coverage"] == [
        {"route_id": "1", "direction": "in", "trips_scheduled": 24, "trips_counted": 21, "riders_per_hour": 400.0}
    ]


def test_a_long_list_of_headways_is_given_as_ranges(report):
    assert "2 to 10 by 0.25, 10.5 to 20 by 0.5" in report(on_feed(5)).text("inputs")


def test_an_express_for_downtown_riders_only_claims_no_saving(report):
    page = report(made.sample())
    express = page.row("Express zones")
    assert page.rows[page.rows.index(express) - 1][0].startswith("Not comparable")
    assert express[3] == "–"


def test_the_riders_table_adds_up_to_the_change_in_the_mean_trip(report):
    findings = made.sample()
    rows = [row for row in report(findings).rows if len(row) == 8 and row[0] != "Stops"]
    riders, *changes = ([float(row[at].replace(",", "").replace("−", "-")) for row in rows] for at in (2, 5, 7))
    assert sum(riders) == pytest.approx(findings.demand.riders.sum(), abs=len(rows) / 2)
    for minutes, other in zip(changes, (findings.today, findings.conventional), strict=True):
        mean = sum(n * change for n, change in zip(riders, minutes, strict=True)) / findings.shown.riders_per_hour
        assert mean == pytest.approx(findings.shown.trip_minutes - other.trip_minutes, abs=0.07)


def test_no_gain_gets_its_reason_and_every_section(report):
    page = report(zg.design(*made.line(("0", "1")))._findings)
    assert "gains nothing here" in page.text("finding") and "PV/UB" in page.text("finding")
    assert "saved" not in page.text("finding")
    assert "all-stop service itself" in page.text("riders")


def test_an_overloaded_plan_is_flagged_at_the_top_and_on_its_route(report):
    page = report(made.two_zones(capacity=32))
    assert "Overloaded 25% over 40.0 a bus on route A, against 32" in page.text("finding")
    assert page.row("A")[6] == "40 of 32overloaded"


def test_an_overload_in_the_busiest_hour_takes_the_place_of_headroom(report):
    findings = made.unmapped()
    room = replace(findings.headroom, busiest_hour="07:00-08:00", busiest_hour_overloads=(Overload("A", 55, 50),))
    said = report(replace(findings, headroom=room)).text("finding")
    assert "Busiest hour 10% over" in said and "Room for growth" not in said


def test_designs_that_cannot_be_run_are_said_to_be(report):
    findings = made.two_zones()
    solutions = dict.fromkeys(findings.solutions) | {"plan": findings.shown}
    page = report(replace(findings, solutions=solutions, recommended=None, conventional=None, headroom=None, picks=()))
    assert page.row("All-stop service")[1].startswith("Cannot be run")
    assert "nothing to compare" in page.text("riders")


def test_a_baseline_beyond_the_fleet_still_has_its_figures(report):
    findings = made.unmapped()
    page = report(replace(findings, solutions={**findings.solutions, "conventional": None}))
    assert f"Over the limits: {findings.baseline.buses} buses" in page.row("All-stop service")[1]
    assert "map" not in page.sections and "no coordinates" in page.text("picks")


def test_the_cost_objective_shows_the_cost_with_riders_time(report):
    findings = replace(made.unmapped(), goal=Goal("cost"))
    best = findings.recommended
    total = 150 * best.buses + 15 * best.trip_minutes * best.riders_per_hour / 60
    assert report(findings).row(words.label(best.strategy))[5] == f"{150 * best.buses:,}{total:,.0f}"


def test_the_terminals_plans_are_tabled(report):
    findings = made.unmapped()
    plans = (TerminalPlan("Plan 1", 12, 7.2, findings.shown, True), TerminalPlan("Plan 2", 0, 0, None))
    page = report(replace(findings, terminal_plans=plans))
    assert page.row("Plan 1")[1:3] == [str(findings.shown.buses), "7"]
    assert page.row("Plan 2")[1] == "–"


def test_assumed_riders_are_said_first(report):
    findings = made.unmapped()
    opening = report(replace(findings, demand=replace(findings.demand, assumed=True))).text("")
    assert re.match(r"With assumed riders\. .*: zonal route design Assumed riders, not counts", opening)


def test_users_text_stays_text(report):
    findings, markup = made.awkward(), '</title></pre><b onclick="x">\x00'
    corridor = replace(findings.corridor, name=markup, credits=(markup,))
    page = report(replace(findings, corridor=corridor, notes=(markup,), inputs={"source": markup}))
    assert "b" not in page.tags and "script" not in page.tags
    assert "O'Neil \\ <b>&amp;</b>" in page.text("routes") + page.text("riders")
    assert not re.search("[\x00-\x09\x0b-\x1f]", "".join(page.sections.values()))


def test_numbers_have_no_negative_zero():
    assert [signed(value, 1) for value in (-0.04, 0.04, -1.26, 1234.5)] == ["0.0", "0.0", "−1.3", "+1,234.5"]
    assert number(None) == number(float("nan")) == "–"
