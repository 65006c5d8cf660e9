"""The strategies side by side, the load profile, the frontier and the service plans."""

from ...model.findings import Findings
from ...model.plan import Service
from ...model.solution import Solution
from .. import summary, words
from .exhibits import figure
from .markup import Content, Html, number, row, table, tag

HEADINGS = ("Strategy", "Routes", "Buses", "Buses saved", "Cost an hour", "Wait (min)", "Ride (min)", "Trip (min)")
TERMINAL_COLUMNS = {
    "buses": ("Buses", 0),
    "rail_cost_per_hour": ("Rail cost an hour", 0),
    "operating_cost_per_hour": ("Total cost an hour", 0),
    "wait_minutes": ("Wait (min)", 1),
    "ride_minutes": ("Ride (min)", 1),
    "transfers_per_hour": ("Transfers an hour", 0),
}
"""Headings and decimal places."""
OBJECTIVES = {
    "buses": "the fewest buses and then the least time for riders",
    "cost": "the least cost of buses and riders' time together, which is shown under each cost",
    "time": "the least time for riders within the fleet",
}


def strategies(findings: Findings) -> Html:
    return tag(
        "section",
        tag("h2", "The strategies side by side"),
        tag(
            "p.lead-in",
            f"Each strategy was designed for {OBJECTIVES[findings.goal.objective]}. Savings are counted against "
            "conventional service at its best headways, so that zoning gets no credit for retuning a timetable.",
        ),
        table(HEADINGS, _rows(findings)),
        _frontier(findings),
        _plans_tried(findings),
        _terminal_plans(findings),
        figure(findings, "load", "Load profile", _load_caption(findings.shown)),
        id="strategies",
    )


def _rows(findings: Findings) -> list[Html]:
    """Those that can be compared, then those that carry only some of the riders."""
    apart = {name: one for name, one in findings.solutions.items() if one and _stands_apart(one)}
    rows = [_row(findings, name, one) for name, one in findings.solutions.items() if name not in apart]
    if apart:
        words = "Not comparable with those above, as their buses do not carry every rider all the way"
        rows.append(tag("tr.group.apart", tag("td", words, colspan=str(len(HEADINGS)))))
    return rows + [_row(findings, name, one) for name, one in apart.items()]


def _stands_apart(solution: Solution) -> bool:
    return solution.strategy != "today" and (not solution.carries_all or solution.uses_rail)


def _row(findings: Findings, name: str, solution: Solution | None) -> Html:
    base, meaning = findings.baseline, words.STRATEGY_WORDS.get(name, "")
    if solution is None:
        why = "Cannot be run; the notes say why."
        if base and name == base.strategy:
            why = f"Beyond the limits: it needs {base.buses} buses, for a mean trip of {base.trip_minutes:.1f} min."
        return tag("tr.apart", tag("td", name, tag("small", meaning)), tag("td", why, colspan=str(len(HEADINGS) - 1)))
    chosen, everyone = solution is findings.recommended, findings.demand.assigned_per_hour
    if not solution.carries_all:
        meaning += f". It carries {number(solution.riders_per_hour)} of the {number(everyone)} riders an hour."
    title = [name, " (recommended)" * chosen, tag("span.flag", " overloaded") if solution.overloaded else None]
    cells = [
        number(len(solution.routes)),
        number(solution.buses),
        number(None if solution is base else summary.buses_saved(findings, solution)),
        [number(solution.operating_cost_per_hour), _with_riders(findings, solution)],
        *(number(minutes, 1) for minutes in (solution.wait_minutes, solution.ride_minutes, solution.trip_minutes)),
    ]
    style = ".chosen" if chosen else ".apart" * _stands_apart(solution)
    return row([[title, tag("small", meaning)], *cells], style=style)


def _with_riders(findings: Findings, solution: Solution) -> Content:
    """What the objective "cost" makes least."""
    riders = findings.policy.rider_hour_value * solution.rider_minutes_per_hour / 60
    return (
        tag("small", number(solution.operating_cost_per_hour + riders)) if findings.goal.objective == "cost" else None
    )


def _load_caption(shown: Solution) -> str:
    express = any(route.service is Service.EXPRESS for route in shown.routes)
    return (
        "A route needs capacity for its fullest link. Zoning saves buses where that capacity would otherwise run empty "
        "to the end of the line." + " An express counts along the stretch that it bypasses." * express
    )


def _frontier(findings: Findings) -> Content:
    if not findings.frontier:
        return None
    caption = "What another bus would buy, or one fewer would cost. To design any point, give its buses as the fleet, "
    return figure(findings, "frontier", "Frontier of buses against trip time", caption + "with the objective “time”.")


def _plans_tried(findings: Findings) -> Content:
    """The best few, where the best has an express. The tables beside the report list them all."""
    runnable = [plan for plan in findings.plans_tried if plan.buses is not None]
    if not any(plan.best and plan.kind != "all-local" for plan in runnable):
        return None
    best = sorted(runnable, key=lambda plan: (not plan.best, plan.kind != "all-local", plan.buses, plan.trip_minutes))[
        :5
    ]
    rows = [
        row(
            [
                plan.express_area,
                plan.local_area,
                number(plan.buses),
                number(plan.trip_minutes, 1),
                number(plan.transfers_per_hour),
            ],
            words=2,
            style=".chosen" if plan.best else "",
        )
        for plan in best
    ]
    some = (
        "These are the best, the all-local plan and those with the fewest buses." if len(best) < len(runnable) else ""
    )
    return [
        tag("h3", "Ways to divide the corridor between express and local service"),
        tag("p.lead-in", f"For express-local, {len(findings.plans_tried)} plans were zoned and priced. {some}"),
        table(("Express area", "Local area", "Buses", "Trip (min)", "Transfers an hour"), rows, words=2),
    ]


def _terminal_plans(findings: Findings) -> Content:
    """The paper's Table II."""
    rows = [
        row(
            [plan["plan"], *(number(plan[name], places) for name, (_, places) in TERMINAL_COLUMNS.items())],
            style=".chosen" * plan["best"],
        )
        for plan in summary.terminal_plan_rows(findings)
    ]
    if not rows:
        return None
    return [
        tag("h3", "Service plans for the downtown terminals"),
        tag(
            "p.lead-in",
            "Each of the policy's plans, with its services zoned. The best is in bold.",
        ),
        table(["Plan", *(heading for heading, _ in TERMINAL_COLUMNS.values())], rows),
    ]
