"""Each route of the design that is shown."""

from ...model.findings import Findings
from ...model.solution import Route
from .. import palette, words
from .exhibits import badge, figure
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
    shown = findings.shown
    colours = palette.route_colours(shown)
    rows = [row([badge(route.key, colours[route.key]), *_cells(findings, route)], words=2) for route in shown.routes]
    if len(rows) > 1:
        totals = [number(shown.buses), "", number(shown.riders_per_hour), ""]
        times = [number(shown.wait_minutes, 1), number(shown.ride_minutes, 1)]
        rows.append(row(["All", "", "", *totals, *times], words=2, style=".total"))
    described = [
        tag("div.route", badge(route.key, colours[route.key]), tag("p", words.route_words(findings, shown, route)))
        for route in shown.routes
    ]
    changing = f" {number(shown.transfers_per_hour)} riders an hour change on the way, and count once in the total."
    return tag(
        "section",
        tag("h2", "The routes" if len(shown.routes) > 1 else "The route"),
        described,
        table(HEADINGS, rows, words=2),
        tag(
            "p.aside",
            "A cycle is a round trip with its least layover. The peak load is the mean on one bus at its fullest link, "
            "out of its capacity.",
            changing if round(shown.transfers_per_hour) else None,
        ),
        figure(findings, "strip", "Strip diagram", "Each tick is a stop, and downtown is at the right."),
        id="routes",
    )


def _cells(findings: Findings, route: Route) -> list[Content]:
    load = f"{number(route.peak_load)} of {number(route.capacity)}"
    return [
        [findings.corridor.places[route.terminus].name, tag("small", route.vehicle) if route.vehicle else None],
        f"{round(route.headway_minutes, 1):g}",
        number(route.buses),
        number(route.cycle_minutes, 1),
        number(route.riders_per_hour),
        tag("span.flag", load, tag("small.flag", "overloaded")) if route.overloaded else load,
        number(route.wait_minutes, 1),
        number(route.ride_minutes, 1),
    ]
