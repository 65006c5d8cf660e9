import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest

import zonal_gis as zg
from zonal_gis.model.findings import Overload, TerminalPlan
from zonal_gis.request import command
from zonal_gis.write import words
from zonal_gis.write.report import write_report
from zonal_gis.write.report.markup import number, signed

from .. import made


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
    page, best, base = report(findings), findings.recommended, findings.baseline
    assert list(page.sections) == ["", "finding", "map", "strategies", "routes", "riders", "inputs"]
    assert page.text("finding").startswith(words.headline(findings))
    saved = base.buses - best.buses
    assert f"Buses saved {saved} " in page.text("finding")
    assert f"Cost saved an hour {150 * saved:,} " in page.text("finding")
    assert f"Mean trip {best.trip_minutes - base.trip_minutes:+.1f} min".replace("-", "−") in page.text("finding")
    assert all(" ".join(note.split()) in page.text("inputs") for note in findings.notes)
    assert command(findings.inputs) in page.text("inputs")


def test_an_express_for_downtown_riders_only_claims_no_saving(report):
    page = report(made.sample())
    express = page.row("zonal-express")
    assert page.rows[page.rows.index(express) - 1][0].startswith("Not comparable")
    assert express[3] == "–"


def test_the_riders_table_adds_up_to_the_change_in_the_mean_trip(report):
    findings = made.sample()
    rows = [row for row in report(findings).rows if len(row) == 7 and row[0] != "Stops"]
    riders, minutes = ([float(row[at].replace(",", "").replace("−", "-")) for row in rows] for at in (2, 5))
    assert sum(riders) == pytest.approx(findings.demand.riders.sum(), abs=len(rows) / 2)
    mean = sum(n * change for n, change in zip(riders, minutes, strict=True)) / findings.shown.riders_per_hour
    assert mean == pytest.approx(findings.shown.trip_minutes - findings.baseline.trip_minutes, abs=0.07)


def test_no_gain_gets_its_reason_and_every_section(report):
    page = report(zg.design(*made.line(("0", "1")))._findings)
    assert "zoning gains nothing here" in page.text("finding") and "PV/UB" in page.text("finding")
    assert "Buses saved" not in page.text("finding")
    assert "nobody's trip" in page.text("riders")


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
    page = report(replace(findings, solutions=solutions, recommended=None, baseline=None, headroom=None))
    assert page.row("conventional")[1].startswith("Cannot be run")
    assert "nothing to compare" in page.text("riders")


def test_a_baseline_beyond_the_fleet_still_has_its_figures(report):
    findings = made.unmapped()
    page = report(replace(findings, solutions={**findings.solutions, "conventional": None}))
    assert f"needs {findings.baseline.buses} buses" in page.row("conventional")[1]
    assert "map" not in page.sections and "no coordinates" in page.text("finding")


def test_the_cost_objective_shows_the_cost_with_riders_time(report):
    findings = replace(made.unmapped(), objective="cost")
    best = findings.recommended
    total = 150 * best.buses + 15 * best.trip_minutes * best.riders_per_hour / 60
    assert report(findings).row(best.strategy)[4] == f"{150 * best.buses:,}{total:,.0f}"


def test_the_terminals_plans_are_tabled(report):
    findings = made.unmapped()
    plans = (TerminalPlan("Plan 1", 12, 7.2, findings.shown, True), TerminalPlan("Plan 2", 0, 0, None))
    page = report(replace(findings, terminal_plans=plans))
    assert page.row("Plan 1")[1:3] == [str(findings.shown.buses), "7"]
    assert page.row("Plan 2")[1] == "–"


def test_assumed_riders_are_said_first(report):
    findings = made.unmapped()
    opening = report(replace(findings, demand=replace(findings.demand, assumed=True))).text("")
    assert re.match(r"Assumed riders\. .*: zonal route design Assumed riders\.", opening)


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
