"""The opening of the report: what was studied, what was found, and the map."""

from math import floor

from ...model.findings import Findings, Headroom
from ...model.places import DOWNTOWN
from ...model.solution import Solution
from ...phrases import count
from .. import words
from .exhibits import figure
from .markup import Content, Html, number, signed, tag, terms


def masthead(findings: Findings) -> Html:
    corridor, schedule = findings.corridor, findings.corridor.schedule
    facts = [f"{count(len(corridor), 'stop')} to {corridor.places[DOWNTOWN].name}"]
    if schedule:
        facts = [
            schedule.agency.name,
            *facts,
            f"{schedule.date:%A} {schedule.date.day} {schedule.date:%B %Y}, {schedule.period}",
        ]
    facts.append(f"{number(findings.demand.assigned_per_hour)} riders an hour")
    warning = tag(
        "p.warning",
        tag("strong", "Assumed riders."),
        " No counts were given, so this report shows what could happen, not what will. Count riders before acting on it.",
    )
    return tag(
        "header",
        warning if findings.demand.assumed else None,
        tag("p.kind", "Zonal route design"),
        tag("h1", corridor.name),
        tag("p.aside", " · ".join(filter(None, facts))),
    )


def finding(findings: Findings) -> Html:
    return tag(
        "section",
        tag("p.headline", words.headline(findings)),
        terms(_key_figures(findings), ".figures"),
        tag("ul", [tag("li", sentence) for sentence in words.verdict(findings)]),
        id="finding",
    )


def _key_figures(findings: Findings) -> list[tuple[str, Content]]:
    shown, base = findings.shown, findings.baseline
    if base is None or not shown.carries_all:
        base = shown
    figures = [
        ("Buses", _against(shown, base, shown.buses, base.buses)),
        ("Operating cost an hour", _against(shown, base, shown.operating_cost_per_hour, base.operating_cost_per_hour)),
        ("Mean trip, wait and ride", _against(shown, base, shown.trip_minutes, base.trip_minutes, 1, " min")),
    ]
    if shown.overloaded:
        fullest = max(shown.routes, key=lambda route: route.peak_load / route.capacity)
        over = f"riders a bus on route {fullest.key}, for {number(fullest.capacity)} places"
        figures.append(("Overloaded", [tag("strong.flag", number(fullest.peak_load)), tag("small", over)]))
    elif findings.headroom and shown is findings.recommended:
        growth = findings.headroom.demand_growth
        room = f"{floor(growth * 100)}%{'+' * (growth >= Headroom.MOST)}" if growth >= 0.01 else "Under 1%"
        figures.append(
            ("Room for growth", [tag("strong", room), tag("small", "more riders before it needs another bus")])
        )
    return figures


def _against(shown: Solution, base: Solution, value: float, before: float, places: int = 0, unit: str = "") -> Content:
    """A figure, over its difference from conventional service."""
    if shown is base:
        remark = "with conventional service" if shown.strategy == "conventional" else f"for {shown.strategy}"
    elif round(value - before, places):
        remark = f"{signed(value - before, places)}{unit} against {number(before, places)} with conventional service"
    else:
        remark = "the same as with conventional service"
    return [tag("strong", number(value, places), unit), tag("small", remark)]


def where_it_runs(findings: Findings) -> Content:
    if not findings.corridor.mapped:
        return tag(
            "p.aside", "The corridor has no coordinates, so there is no map. Each route is drawn as a strip below."
        )
    caption = "Each direction is drawn to the right of its way, and routes that share a street are set side by side."
    return tag("section", figure(findings, "map", "Map", caption), id="map")
