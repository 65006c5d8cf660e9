"""Who gains and who loses against conventional service."""

from dataclasses import dataclass

import numpy as np

from ...model.findings import Findings
from ...model.places import Direction, Floats
from ..palette import NO_CHANGE_MINUTES
from .markup import Content, Html, number, row, signed, table, tag

HEADINGS = ("Stops", "Route", "Riders an hour", "Wait (min)", "Ride (min)", "Trip (min)", "Shorter or longer")


@dataclass(frozen=True)
class Stretch:
    """Consecutive stops that the same routes serve, and the mean change for the riders whose outer end is there."""

    direction: Direction
    stops: str
    routes: str
    riders_per_hour: float
    wait_minutes: float
    ride_minutes: float

    @property
    def trip_minutes(self) -> float:
        return self.wait_minutes + self.ride_minutes


def gains_and_losses(findings: Findings) -> Html:
    return tag("section", tag("h2", "Who gains and who loses"), _content(findings), id="riders")


def _content(findings: Findings) -> Content:
    change, base = findings.change(findings.shown), findings.baseline
    if base is None:
        return tag("p", "Conventional service cannot be run here, so there is nothing to compare riders' trips with.")
    if change is None:
        return tag(
            "p", "This design leaves some riders out, so its trips cannot be compared with conventional service."
        )
    if findings.shown is base:
        return tag("p", "The design is conventional service itself, so zoning changes nobody's trip.", _today(findings))
    stretches = _stretches(findings, base.stop_riders, *change)
    most = max(1.0, *(abs(one.trip_minutes) for one in stretches))
    rows: list[Html] = []
    for direction in (findings.peak, findings.peak.opposite):
        if own := [_row(one, most) for one in stretches if one.direction is direction]:
            title = (
                "Inbound, by where riders get on" if direction is Direction.IN else "Outbound, by where riders get off"
            )
            rows += [tag("tr.group", tag("td", title, colspan=str(len(HEADINGS)))), *own]
    return [
        tag("p.lead-in", _shares(findings, base.stop_riders, change[0] + change[1])),
        table(HEADINGS, rows, words=2),
        tag(
            "p.aside", "Each figure is the mean change from conventional service. The stops layer has it stop by stop."
        ),
    ]


def _today(findings: Findings) -> str:
    now, shown = findings.solutions.get("today"), findings.shown
    if now is None:
        return ""
    return (
        f" Against today's timetable, the mean wait goes from {now.wait_minutes:.1f} to {shown.wait_minutes:.1f} min, "
        f"and the mean ride from {now.ride_minutes:.1f} to {shown.ride_minutes:.1f} min."
    )


def _shares(findings: Findings, riders: Floats, change: Floats) -> str:
    change = np.nan_to_num(change)
    longer, shorter = (riders[sign * change >= NO_CHANGE_MINUTES].sum() / riders.sum() for sign in (1, -1))
    said = (
        f"Against conventional service, {_percent(longer)} of the riders have a longer trip and "
        f"{_percent(shorter)} a shorter one, "
        f"judged by the mean at their stop and counting changes of {NO_CHANGE_MINUTES:g} min or more."
    )
    for name, sign, share in ("loss", 1, longer), ("gain", -1, shorter):
        if share:
            way, place = np.unravel_index(np.argmax(sign * change), change.shape)
            direction = Direction(int(way))
            stop = findings.corridor.places[place].stop(direction).name
            where = f"{direction.word} {'from' if direction is Direction.IN else 'to'} {stop}"
            said += f" The largest {name} is {abs(change[way, place]):.1f} min, {where}."
    return said


def _percent(share: float) -> str:
    if share < 0.01:
        return "under 1%" if share else "none"
    return "all" if share > 1 - 1e-9 else f"{min(share, 0.99):.0%}"


def _stretches(findings: Findings, riders: Floats, wait: Floats, ride: Floats) -> list[Stretch]:
    """From the outer ends inward. They break at junctions, and wherever the routes that serve a stop change."""
    corridor, found = findings.corridor, []
    for direction in Direction:
        zones = [
            (route.key, one.zone)
            for route in findings.shown.routes
            for one in route.passes
            if one.direction is direction
        ]
        serving = [
            ", ".join(dict.fromkeys(key for key, zone in zones if place in zone)) for place in range(len(corridor))
        ]
        runs: list[list[int]] = []
        for place in sorted(range(1, len(corridor)), key=lambda place: corridor.paths[place][::-1], reverse=True):
            if runs and corridor.beyond[place] == (runs[-1][-1],) and serving[place] == serving[runs[-1][-1]]:
                runs[-1].append(place)
            else:
                runs.append([place])
        for run in runs:
            if ridden := [place for place in run if not np.isnan(wait[direction, place])]:
                weights = riders[direction, ridden]
                ends = dict.fromkeys(corridor.places[place].name for place in (run[0], run[-1]))
                means = (float(np.average(minutes[direction, ridden], weights=weights)) for minutes in (wait, ride))
                found.append(Stretch(direction, " to ".join(ends), serving[run[0]], weights.sum(), *means))
    return found


def _row(one: Stretch, most_minutes: float) -> Html:
    length = f"width: {50 * abs(one.trip_minutes) / most_minutes:.1f}%"
    bar = tag("span.bar", tag("span.loss" if one.trip_minutes > 0 else "span.gain", style=length))
    changes: list[Content] = [
        signed(one.wait_minutes, 1),
        signed(one.ride_minutes, 1),
        tag("strong", signed(one.trip_minutes, 1)),
    ]
    return row([one.stops, one.routes, number(one.riders_per_hour), *changes, bar], words=2)
