"""Riders in words: whether they are an estimate, how well they were counted, and who gains and who loses."""

import numpy as np

from ...model.corridor import Corridor
from ...model.demand import Coverage, Demand
from ...model.findings import Findings
from ...model.places import Direction
from ...model.solution import Solution
from ..palette import NO_CHANGE_MINUTES

ASSUMED, FROM_DAILY_TOTALS = "assumed riders", "riders from daily totals"
_ESTIMATES = {
    ASSUMED: "Assumed riders, not counts: these figures are an illustration. Count the riders before acting on them.",
    FROM_DAILY_TOTALS: "Estimated riders: a whole day's totals were shared out to this period, and the true peak may "
    "be much higher. Count the period before acting on these figures.",
}


def estimate(demand: Demand) -> str:
    """Why the riders are only an estimate, in a few words; nothing where they were counted in the period."""
    if demand.assumed:
        return ASSUMED
    return FROM_DAILY_TOTALS if demand.from_daily_totals else ""


def marked(subject: str, mark: str) -> str:
    """The start of a headline, which says first what `estimate` returned."""
    return f"With {mark}, an estimate for {subject}" if mark else subject


def estimate_words(mark: str) -> str:
    """What `estimate` returned, as the sentences that head a page."""
    return _ESTIMATES.get(mark, "")


def coverage_route(corridor: Corridor, row: Coverage) -> str:
    """``Route 32 inbound``."""
    routes = corridor.schedule.routes if corridor.schedule else ()
    name = next((route.name for route in routes if route.id == row.route_id), row.route_id)
    return f"Route {name} {row.direction.word}"


def yardsticks(findings: Findings) -> list[tuple[Solution, str]]:
    """What riders' trips on the design that is shown are compared with, each with its name. Today comes first."""
    named = ((findings.today, "today"), (findings.conventional, "all-stop service"))
    return [(other, name) for other, name in named if other and other is not findings.shown]


def gains_and_losses(findings: Findings, other: Solution, name: str) -> str:
    """How many riders have a longer or a shorter trip on the design that is shown than on another, and the worst."""
    change = findings.change(findings.shown, other)
    if change is None:
        return ""
    minutes, riders = np.nan_to_num(change[0] + change[1]), findings.shown.stop_riders
    each_once = findings.shown.riders_per_hour / riders.sum()
    longer, shorter = (riders[sign * minutes >= NO_CHANGE_MINUTES].sum() * each_once for sign in (1, -1))
    if not longer and not shorter:
        return f"Against {name}, no stop's mean trip changes by {NO_CHANGE_MINUTES:g} min or more."
    everyone = f"{findings.shown.riders_per_hour:,.0f}"
    (most, change_word), (fewer, other_word) = sorted([(longer, "longer"), (shorter, "shorter")], reverse=True)
    who = f"all {everyone}" if _riders(most) == everyone else f"{_riders(most)} of the {everyone}"
    rest = "" if _riders(most) == everyone else f", and {_riders(fewer)} a {other_word} one"
    said = f"Against {name}, {who} riders an hour have a {change_word} trip{rest}."
    for kind, sign, affected in ("loss", 1, longer), ("gain", -1, shorter):
        if affected:
            # A stop with next to no riders is named only where no other is affected.
            ridden = (riders >= 1) & (sign * minutes >= NO_CHANGE_MINUTES)
            way, place = np.unravel_index(np.argmax(sign * minutes * (ridden if ridden.any() else 1)), minutes.shape)
            direction = Direction(int(way))
            stop = findings.corridor.places[place].stop(direction).name
            where = f"{direction.word} {'from' if direction is Direction.IN else 'to'} {stop}"
            said += f" The largest {kind} is {abs(minutes[way, place]):.1f} min, {where}."
    return said


def _riders(per_hour: float) -> str:
    if per_hour < 1:
        return "under 1" if per_hour else "none"
    return f"{per_hour:,.0f}"
