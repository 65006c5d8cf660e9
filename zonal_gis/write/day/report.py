"""A day's report: the finding, the chart and the map; then the budget, each period, and the inputs."""

from base64 import b64encode
from collections.abc import Mapping
from os import PathLike

from ... import request
from ...model.day import Budget, DayFindings, DayPeriod
from ...model.places import DOWNTOWN
from ...phrases import count, listing
from ..figures.files import Picture
from ..report.boxes import headline_block, key_figures, masthead, warnings_box
from ..report.finding import CROWDED
from ..report.inputs import file_facts, inputs_section
from ..report.markup import Content, Html, number, row, table, tag
from ..report.page import write_page
from ..report.routes import routes_of
from ..words.amounts import amount
from . import summary, words

HOURS_HEADINGS = ("", "Trips", "Running", "Deadhead", "Layover", "Bus-hours a day", "Rider-hours a day")
RULE = (
    "Every timetable, today's too, is counted by one rule. Its peak buses are the fewest that can run it, with "
    "deadheads between termini. Its bus-hours are running, deadhead and the policy's layover, which a bus may take at "
    "either end. Longer stands, runs to and from the garage, spare buses and drivers' duties are not counted."
)


def write_report(day: DayFindings, pictures: Mapping[str, Picture], path: str | PathLike[str]) -> None:
    """`pictures` are the ``map`` and the chart of ``buses``."""
    title, estimate = f"{day.corridor.name}: the whole {words.day_name(day)}", words.estimate(day)
    sections = _first_page(day, pictures), _budget(day), _periods(day), _inputs(day)
    write_page(path, f"With {estimate}. {title}" if estimate else title, sections)


def _first_page(day: DayFindings, pictures: Mapping[str, Picture]) -> Html:
    date, corridor = day.schedule.date, day.corridor
    facts = [
        day.schedule.agency.name,
        f"{count(len(corridor), 'stop')}, to {corridor.places[DOWNTOWN].name}",
        f"{date:%A} {date.day} {date:%B %Y}",
        f"{number(day.today.modelled.riders)} riders in the periods that were studied",
    ]
    warnings = words.warnings(day)
    finding = (
        headline_block([*words.essentials(day), words.changes(day)]),
        warnings_box(warnings),
        key_figures(_tiles(day)),
    )
    return tag(
        "div.front.mapped.crowded" if sum(map(len, warnings)) > CROWDED else "div.front.mapped",
        masthead(f"The whole {words.day_name(day)}", corridor.name, facts, words.estimate(day)),
        tag("section", finding, id="finding"),
        tag("section", _figure(pictures["buses"], f"Buses in service on {corridor.name}"), id="buses"),
        tag("section", _figure(pictures["map"], f"Map of {corridor.name}"), id="map"),
    )


def _figure(picture: Picture, what: str) -> Html:
    return tag("figure", tag("img", alt=what, src="data:image/svg+xml;base64," + b64encode(picture.svg).decode()))


def _tiles(day: DayFindings) -> list[tuple[str, Content, str]]:
    design, today, year = day.design, day.today, day.policy.days_a_year

    def remark(change: float, text: str, fewer: str = "fewer") -> str:
        return f"{words.against(change, text, fewer)} than today" if change else "as today"

    fleet, hours, money = (
        design.peak_buses - today.peak_buses,
        words.hours_change(design, today),
        design.cost - today.cost,
    )
    minutes = words.trip_change(design, today)
    return [
        ("Peak buses", number(design.peak_buses), remark(fleet, str(abs(fleet)))),
        ("Bus-hours a year", words.rounded(design.bus_hours * year), remark(hours, words.rounded(hours * year))),
        (
            "Operating cost a year",
            words.rounded(design.cost * year),
            remark(money, words.rounded(money * year), "less"),
        ),
        (
            "Mean trip, with the wait",
            f"{design.modelled.trip_minutes:.1f} min",
            remark(minutes, f"{abs(minutes):.1f}", "less"),
        ),
    ]


def _budget(day: DayFindings) -> Html:
    policy, budgets = day.policy, summary.budgets(day)
    shown = list(budgets.items())[: 1 if day.keeps_today else None]
    rates = (
        f"A year has {amount(policy.days_a_year)} such days, and its figures are rounded to three digits. A bus-hour "
        f"costs {amount(policy.bus_hour_cost)}, and a rider's hour is worth {amount(policy.rider_hour_value)}."
    )
    return tag(
        "section",
        tag("h2", "The budget"),
        table(summary.BUDGET_HEADINGS, [row(cells) for cells in summary.budget_rows(day)]),
        tag("p.aside", rates),
        [tag("p", text) for text in words.details(day) if text != words.changes(day)],
        tag("h3", "Where the hours go"),
        table(HOURS_HEADINGS, [row([summary.BUDGET_LABELS[name], *_hours(budget)]) for name, budget in shown]),
        tag("p.aside", RULE),
        id="budget",
    )


def _hours(budget: Budget) -> list[str]:
    hours = budget.run_hours, budget.deadhead_hours, budget.layover_hours, budget.bus_hours
    return [number(budget.trips), *(number(value, 1) for value in hours), number(budget.modelled.rider_hours)]


def _periods(day: DayFindings) -> Html:
    rule = (
        "A period runs the best service that needs no more buses than today's, with its own times and riders. "
        "Where two periods meet, no stop waits longer than the longer of their headways. "
        "A route keeps its letter all day, and in gtfs.zip."
    )
    return tag(
        "section",
        tag("h2", "The periods"),
        table(summary.PERIOD_HEADINGS, [row(cells, words=2) for cells in summary.period_rows(day)], words=2),
        tag("p.aside", rule),
        [_period(period) for period in day.periods],
        id="periods",
    )


def _period(period: DayPeriod) -> Content:
    findings, runs = period.findings, period.solution
    if findings is None or runs is None:
        return None
    return [
        tag("h3", f"{words.period_name(period)}: {number(findings.demand.assigned_per_hour)} riders an hour"),
        tag("p.lead-in", words.period_finding(period, findings)),
        None if period.kept else routes_of(findings, runs),
    ]


def _inputs(day: DayFindings) -> Html:
    corridor, goal = day.corridor, day.goal
    ends = listing(corridor.places[place].name for place in corridor.extremes)
    limits = [count(most, noun) for most, noun in ((goal.fleet, "bus"), (goal.max_routes, "route")) if most]
    facts: list[tuple[str, Content]] = [
        ("Corridor", f"{count(len(corridor), 'stop')}, from {ends} to {corridor.places[DOWNTOWN].name}"),
        ("Limits", f"At most {listing([count(day.max_termini, 'new terminus', 'new termini'), *limits])}"),
        *file_facts(day.inputs),
    ]
    assumed = day.shown[1].demand.assumed
    return inputs_section(facts, day.policy, words.notes(day), request.command(day.inputs), corridor.credits, assumed)
