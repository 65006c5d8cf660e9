"""Who gains and who loses, against today and against all-stop service."""

from dataclasses import dataclass

import numpy as np

from ...model.findings import Findings
from ...model.places import Direction, Floats
from ...model.solution import Solution
from .. import words
from ..palette import NO_CHANGE_MINUTES
from .markup import Content, Html, number, row, signed, table, tag

HEADINGS = ("Stops", "Route", "Riders an hour", "Wait (min)", "Ride (min)", "Trip (min)", "Shorter or longer")
TITLES = {Direction.IN: "Inbound, by where riders get on", Direction.OUT: "Outbound, by where riders get off"}


@dataclass(frozen=True)
class StopGroup:
    """Consecutive stops that the same routes serve in one direction, from the outermost."""

    direction: Direction
    places: tuple[int, ...]
    routes: str

    def mean(self, minutes: Floats, riders: Floats) -> float:
        """Over the riders whose outer end is here. Both arrays are ``[direction, place]``; NaN where none compare."""
        known = [place for place in self.places if not np.isnan(minutes[self.direction, place])]
        weights = riders[self.direction, known]
        return float(np.average(minutes[self.direction, known], weights=weights)) if known else np.nan


def gains_and_losses(findings: Findings) -> Html:
    """The riders who gain and lose in words, and the change for each group of stops."""
    return tag("section", tag("h2", "Who gains and who loses"), _content(findings), id="riders")


def _content(findings: Findings) -> Content:
    yardsticks = words.yardsticks(findings)
    if not findings.shown.carries_all:
        return tag("p", "This design leaves some riders out, so its trips cannot be compared with another's.")
    if not yardsticks and findings.conventional:
        return tag("p", "The design is all-stop service itself, and there is no feed of today's to compare it with.")
    if not yardsticks:
        return tag("p", "All-stop service cannot be run here, so there is nothing to compare riders' trips with.")
    (_, name), *second = yardsticks
    last = f"; the last column is the trip against {second[0][1]}" if second else ""
    return [
        [tag("p.lead-in", words.gains_and_losses(findings, *other)) for other in yardsticks],
        _table(findings, yardsticks),
        tag(
            "p.aside",
            f"Each figure is the mean change from {name}{last}. Riders are judged by the mean at their stop, and a "
            f"change of under {NO_CHANGE_MINUTES:g} min counts as none. The stops layer has it stop by stop.",
        ),
    ]


def _table(findings: Findings, yardsticks: list[tuple[Solution, str]]) -> Html:
    shown, places = findings.shown, findings.corridor.places
    (wait, ride), *rest = filter(None, (findings.change(shown, other) for other, _ in yardsticks))
    further = [np.add(*change) for change in rest]
    trips = {group: group.mean(wait + ride, shown.stop_riders) for group in _groups(findings)}
    trips = {group: minutes for group, minutes in trips.items() if not np.isnan(minutes)}
    most = max([1.0, *map(abs, trips.values())])
    headings = [*HEADINGS, *(f"Against {name} (min)" for _, name in yardsticks[1:])]

    def cells(group: StopGroup) -> list[Content]:
        trip = trips[group]
        bar = tag("span.loss" if trip > 0 else "span.gain", style=f"width: {50 * abs(trip) / most:.1f}%")
        return [
            " to ".join(dict.fromkeys(places[place].name for place in (group.places[0], group.places[-1]))),
            group.routes,
            number(shown.stop_riders[group.direction, list(group.places)].sum()),
            *(signed(group.mean(minutes, shown.stop_riders), 1) for minutes in (wait, ride)),
            tag("strong", signed(trip, 1)),
            tag("span.bar", bar),
            *(signed(group.mean(minutes, shown.stop_riders), 1) for minutes in further),
        ]

    rows: list[Html] = []
    for direction in (findings.peak, findings.peak.opposite):
        if own := [row(cells(group), words=2) for group in trips if group.direction is direction]:
            rows += [tag("tr.group", tag("td", TITLES[direction], colspan=str(len(headings)))), *own]
    return table(headings, rows, words=2)


def _groups(findings: Findings) -> list[StopGroup]:
    """From the outer ends inward. They break at junctions, and wherever the routes that serve a stop change."""
    corridor, found = findings.corridor, []
    inward = sorted(range(1, len(corridor)), key=lambda place: corridor.paths[place][::-1], reverse=True)
    for direction in Direction:
        passes = [(route.key, pass_) for route in findings.shown.routes for pass_ in route.passes]
        zones = [(key, pass_.zone) for key, pass_ in passes if pass_.direction is direction]
        serving = {place: ", ".join(dict.fromkeys(key for key, zone in zones if place in zone)) for place in inward}
        groups: list[list[int]] = []
        for place in inward:
            if groups and corridor.beyond[place] == (groups[-1][-1],) and serving[place] == serving[groups[-1][-1]]:
                groups[-1].append(place)
            else:
                groups.append([place])
        found += [StopGroup(direction, tuple(group), serving[group[0]]) for group in groups]
    return found
