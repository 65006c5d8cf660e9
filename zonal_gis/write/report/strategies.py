"""The strategies side by side, the load profile, the frontier and the service plans."""

from ...messages import Remedy
from ...model.findings import Findings
from ...model.plan import Service
from ...model.solution import Solution
from ...phrases import count
from ...strategies import CONVENTIONAL, REGISTRY
from .. import summary, words
from ..words.amounts import amount
from ..words.names import overloaded
from .exhibits import figure
from .markup import Content, Html, number, row, table, tag

HEADINGS = (
    *("Strategy", "Routes", "Buses", "Buses saved", "Price (rider-hours)"),
    *("Cost an hour", "Wait (min)", "Ride (min)", "Trip (min)"),
)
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


def side_by_side(findings: Findings) -> Html:
    """The table of strategies, with the frontier, any service plans and the load profile."""
    return tag(
        "section",
        tag("h2", "The strategies side by side"),
        tag(
            "p.lead-in", f"Each strategy was designed for {OBJECTIVES[findings.goal.objective]}. ", _yardstick(findings)
        ),
        table(HEADINGS, _rows(findings)),
        _repeats(findings),
        _frontier(findings),
        _plans_tried(findings),
        _terminal_plans(findings),
        figure(findings, "load", "Load profile", _load_caption(findings.shown)),
        id="strategies",
    )


def _yardstick(findings: Findings) -> str:
    """What the savings and their prices are counted against."""
    base, policy = findings.baseline, findings.policy
    if base is None:
        return "All-stop service cannot be run, so no saving is quoted."
    said = "Savings are counted against all-stop service at its best headways, so that retuning earns no credit."
    if base is findings.today:
        said = "Savings are counted against today's service, as retuned all-stop service would need more buses."
    said += " The price is the hours that riders lose for each bus-hour saved"
    if not policy.rider_hour_value:
        return f"{said}."
    return f"{said}, and is worth paying up to {amount(policy.bus_hour_cost / policy.rider_hour_value)}."


def _rows(findings: Findings) -> list[Html]:
    """Those that can be compared, then those that carry only some of the riders. Repeats are left out."""
    repeats = words.repeats(findings)
    designs = {name: design for name, design in findings.solutions.items() if name not in repeats}
    apart = {name: design for name, design in designs.items() if design and _stands_apart(findings, design)}
    rows = [_row(findings, name, design) for name, design in designs.items() if name not in apart]
    if apart:
        title = "Not comparable with those above, as their buses do not carry every rider all the way"
        rows.append(tag("tr.group.apart", tag("td", title, colspan=str(len(HEADINGS)))))
    return rows + [_row(findings, name, design) for name, design in apart.items()]


def _repeats(findings: Findings) -> Content:
    said = words.repeat_words(findings)
    return tag("p.aside", said) if said else None


def _stands_apart(findings: Findings, solution: Solution) -> bool:
    return solution is not findings.today and (not solution.carries_all or solution.uses_rail)


def _row(findings: Findings, name: str, solution: Solution | None) -> Html:
    all_stop, meaning = findings.conventional, f"{REGISTRY[name].description}."
    if solution is None:
        why = "Cannot be run; the notes say why."
        if all_stop and name == CONVENTIONAL:
            why = (
                f"Over the limits: {count(all_stop.buses, 'bus')}, and a mean trip of {all_stop.trip_minutes:.1f} min."
            )
        title = tag("td", words.label(name), tag("small", meaning))
        return tag("tr.apart", title, tag("td", why, colspan=str(len(HEADINGS) - 1)))
    schedule, saving = findings.corridor.schedule, findings.saving(solution)
    if not solution.carries_all:
        everyone = findings.demand.assigned_per_hour
        meaning += f" It carries {number(solution.riders_per_hour)} of the {number(everyone)} riders an hour."
    if solution is findings.today and schedule and schedule.blocks:
        meaning += f" The feed's own blocks have {count(schedule.blocks.buses, 'bus')}."
    price = number(saving.rider_hours_per_bus if saving else None, 1)
    cells: list[Content] = [
        [
            words.design_name(findings, solution),
            tag("span.flag", " overloaded") if overloaded(findings, solution) else None,
            tag("small", meaning),
        ],
        number(len(solution.routes)),
        number(solution.buses),
        number(saving.buses if saving and solution is not findings.baseline else None),
        tag("span.flag", price, tag("small.flag", "not worth it")) if saving and saving.worth_it is False else price,
        [number(solution.operating_cost_per_hour), _with_riders(findings, solution)],
        *(number(minutes, 1) for minutes in (solution.wait_minutes, solution.ride_minutes, solution.trip_minutes)),
    ]
    if words.standing(findings, solution):
        return row(cells, style=".chosen")
    return row(cells, style=".apart" if _stands_apart(findings, solution) else "")


def _with_riders(findings: Findings, solution: Solution) -> Content:
    """What the objective "cost" makes least."""
    if findings.goal.objective != "cost":
        return None
    return tag("small", number(solution.total_cost_per_hour(findings.policy)))


def _load_caption(shown: Solution) -> str:
    said = (
        "A route needs capacity for its fullest link. Turning buses short saves where that capacity would otherwise "
        "run empty to the end of the line."
    )
    if any(route.service is Service.EXPRESS for route in shown.routes):
        said += " An express counts along the stretch that it bypasses."
    return said


def _frontier(findings: Findings) -> Content:
    if not findings.frontier:
        return None
    caption = (
        "What another bus would buy, or one fewer would cost. To design any point, give its buses as "
        + Remedy("fleet")
        + ", with "
        + Remedy("objective", "time")
        + "."
    )
    return figure(findings, "frontier", "Frontier of buses against trip time", caption)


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
        tag("p.lead-in", f"{len(findings.plans_tried)} plans were zoned and priced. {some}"),
        table(("Express area", "Local area", "Buses", "Trip (min)", "Transfers an hour"), rows, words=2),
    ]


def _terminal_plans(findings: Findings) -> Content:
    """The paper's Table II."""
    rows = [
        row(
            [plan["plan"], *(number(plan[name], places) for name, (_, places) in TERMINAL_COLUMNS.items())],
            style=".chosen" if plan["best"] else "",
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
