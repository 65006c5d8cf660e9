"""The opening of the report: what was studied, what was found, and the map."""

from math import ceil, floor

from ...model.findings import Findings, Overload
from ...model.places import DOWNTOWN
from ...phrases import count
from .. import summary, words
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
        " No counts were given, so these figures are an illustration. Count the riders before acting on them.",
    )
    return tag(
        "header",
        warning if findings.demand.assumed else None,
        tag("p.kind", "Zonal route design"),
        tag("h1", corridor.name),
        tag("p.aside", [[" · " * bool(n), tag("span.whole", fact)] for n, fact in enumerate(filter(None, facts))]),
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
    """What the design saves and what it costs riders; where it is no departure from conventional, what it needs."""
    shown, base = findings.shown, findings.baseline
    if findings.recommended is None and shown.strategy != "plan":
        return [_figure("Buses needed", number(base.buses), "with all-stop service")] if base else []
    buses, cost, trip = shown.buses, shown.operating_cost_per_hour, shown.trip_minutes
    if base is None or base is shown or summary.buses_saved(findings, shown) is None:
        today = findings.solutions.get("today") if shown.carries_all else None
        now = [""] * 3
        if today:
            now = [number(today.buses), number(today.operating_cost_per_hour), f"{number(today.trip_minutes, 1)} min"]
        needs = {"Buses needed": number(buses), "Cost an hour": number(cost), "Mean trip": f"{number(trip, 1)} min"}
        figures = [_figure(*need, one and f"{one} today") for need, one in zip(needs.items(), now, strict=True)]
    else:
        times = f"{number(trip, 1)} against {number(base.trip_minutes, 1)} min, waiting included"
        figures = [
            _saving("Buses {}", base.buses, buses),
            _saving("Cost {} an hour", base.operating_cost_per_hour, cost),
            _figure("Mean trip", f"{signed(trip - base.trip_minutes, 1)} min", times),
        ]
    return figures + _margin(findings)


def _figure(title: str, value: Content, remark: str) -> tuple[str, Content]:
    return title, [tag("strong", value), tag("small", remark)]


def _saving(title: str, before: float, after: float) -> tuple[str, Content]:
    remark = f"{number(after)} against {number(before)} with all-stop service"
    if after == before:
        remark = f"{number(after)}, as with all-stop service"
    return _figure(title.format("added" if after > before else "saved"), number(abs(before - after)), remark)


def _margin(findings: Findings) -> list[tuple[str, Content]]:
    """How solid the design is: its worst overload, or else its headroom."""
    shown, room = findings.shown, findings.headroom if findings.shown is findings.recommended else None
    overloads = [Overload(route.key, route.peak_load, route.capacity) for route in shown.routes if route.overloaded]
    title = "Overloaded" if overloads else "Busiest hour"
    if overloads := overloads or list(room.busiest_hour_overloads if room else ()):
        worst = max(overloads, key=lambda one: one.load / one.capacity)
        excess = tag("span.flag", f"{ceil(100 * (worst.load / worst.capacity - 1) - 1e-9)}% over")
        return [
            _figure(title, excess, f"{number(worst.load, 1)} a bus on route {worst.route}, against {worst.capacity:g}")
        ]
    if room is None:
        return []
    growth = f"{floor(room.demand_growth * 100)}%" + "+" * (room.demand_growth >= room.MOST)
    return [
        _figure("Room for growth", "Under 1%" if growth == "0%" else growth, "more riders before another bus is needed")
    ]


def where_it_runs(findings: Findings) -> Content:
    if not findings.corridor.mapped:
        return tag(
            "p.aside", "The corridor has no coordinates, so there is no map. Each route is drawn as a strip below."
        )
    return tag("section", figure(findings, "map", "Map"), id="map")
