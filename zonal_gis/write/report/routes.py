"""Each route of the design that is shown."""

from ...model.findings import Findings
from ...model.solution import Route, Solution
from .. import palette, words
from .boxes import spaced
from .exhibits import badge, figure
from .finding import gains_nothing
from .markup import Content, Html, number, row, table, tag

HEADINGS = (
    "Route",
    "Terminus",
    "Headway (min)",
    "Buses",
    "Cycle (min)",
    "Riders an hour",
    "Peak load",
    "Wait (min)",
    "Ride (min)",
)


def each_route(findings: Findings) -> Html:
    """Why this design, its routes in words and figures, and their diagrams."""
    shown = findings.shown
    nearest = "The finding is to keep today's service. This is the nearest design, which the figures also show."
    return tag(
        "section",
        tag("h2", "The routes" if len(shown.routes) > 1 else "The route"),
        tag("p.lead-in", nearest) if findings.keeps_today and not findings.plan else None,
        None if gains_nothing(findings) else tag("p.lead-in", spaced(words.reasons(findings))),
        routes_of(findings, shown),
        figure(findings, "strip", "Strip diagram", "Each tick is a stop, and downtown is at the right."),
        figure(findings, "timetable", "Time-distance diagram", "Evenly spaced lines mean even waits."),
        id="routes",
    )


def routes_of(findings: Findings, solution: Solution) -> Content:
    """A design's routes in words, and then in a table."""
    colours = palette.route_colours(solution, findings.corridor)
    badges = [(badge(route.key, colours[route.key]), route) for route in solution.routes]
    rows = [row([key, *_cells(findings, route)], words=2) for key, route in badges]
    if len(rows) > 1:
        totals = [number(solution.buses), "", number(solution.riders_per_hour), ""]
        times = [number(solution.wait_minutes, 1), number(solution.ride_minutes, 1)]
        rows.append(row(["All", "", "", *totals, *times], words=2, style=".total"))
    busiest = findings.demand.busiest_hour
    changing = f" {number(solution.transfers_per_hour)} riders an hour change on the way, and count once in the total."
    return [
        [tag("div.route", key, tag("p", words.route_words(findings, solution, route))) for key, route in badges],
        table(HEADINGS, rows, words=2),
        tag(
            "p.aside",
            "A cycle is a round trip with its least layover. The peak load is the mean on one bus at its fullest link, "
            "out of its capacity.",
            f" Under it is the same in the busiest hour, {busiest[0]}, and that hour's limit." if busiest else None,
            changing if round(solution.transfers_per_hour) else None,
        ),
    ]


def _cells(findings: Findings, route: Route) -> list[Content]:
    load = f"{number(route.peak_load)} of {number(route.capacity)}"
    busiest, limit = route.busiest_hour_load, route.capacity * findings.policy.busiest_hour_factor
    in_busiest_hour = busiest is not None and tag(
        "small.flag" if busiest > limit + 1e-6 else "small", f"{number(busiest)} of {number(limit)}"
    )
    return [
        [findings.corridor.places[route.terminus].name, tag("small", route.vehicle) if route.vehicle else None],
        f"{round(route.headway_minutes, 2):g}",
        number(route.buses),
        number(route.cycle_minutes, 1),
        number(route.riders_per_hour),
        [
            tag("span.flag", load, tag("small.flag", "overloaded")) if route.overloaded else load,
            in_busiest_hour or None,
        ],
        number(route.wait_minutes, 1),
        number(route.ride_minutes, 1),
    ]
