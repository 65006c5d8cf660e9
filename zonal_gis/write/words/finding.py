"""The finding: the change from today, what retuning gives and what the design adds, the price, and the verdict."""

import datetime

from ...model.findings import Findings
from ...model.period import Period
from ...model.solution import Solution
from ...phrases import listing
from .amounts import alike, buses, buses_against, capital, total_cost, trip_against, trip_change
from .names import LEAST_COST, OBJECTIVE_WORDS, design_phrase, kind_phrase, overloaded
from .riders import estimate, marked
from .verdict import ALL_STOP, prices, reservation
from .why import others_tried


def headline(findings: Findings) -> str:
    """The finding's essentials, in a few short sentences."""
    return " ".join(essentials(findings))


def essentials(findings: Findings) -> list[str]:
    """The headline's sentences. The first says where, when and what, and can stand alone."""
    if findings.plan:
        opening, *rest = _on_plan(findings, findings.plan)
    elif findings.today and findings.keeps_today:
        opening, *rest = _on_keeping(findings, findings.today)
    elif findings.recommended:
        opening, *rest = _on_design(findings, findings.recommended)
    else:
        opening, *rest = _on_no_design(findings)
    rest.append(_blocks(findings))
    return [f"{subject(findings)}: {opening}.", *(f"{capital(sentence)}." for sentence in rest if sentence)]


def when(date: datetime.date, period: Period) -> str:
    """``weekday 07:00-09:00``."""
    day = {5: "Saturday", 6: "Sunday"}.get(date.weekday(), "weekday")
    return f"{day} {period}"


def subject(findings: Findings) -> str:
    """Where and when, with a mark where the riders are an estimate."""
    words, schedule = findings.corridor.name, findings.corridor.schedule
    if schedule:
        words += f", {when(schedule.date, schedule.period)}"
    return marked(words, estimate(findings.demand))


def reference(findings: Findings, design: Solution) -> tuple[Solution, str] | None:
    """What a design is first compared with, and its name: today's service, or without a feed all-stop service."""
    if findings.today and design is not findings.today:
        return findings.today, "today"
    if findings.conventional and not findings.today and not alike(design, findings.conventional):
        return findings.conventional, ALL_STOP
    return None


def needs(findings: Findings, design: Solution) -> str:
    """``16 buses, 7 fewer than today``."""
    other = reference(findings, design)
    return buses_against(design.buses, other[0].buses, other[1]) if other else buses(design.buses)


def trip(findings: Findings, design: Solution) -> str:
    """``23.9 min, 2.7 more than today``."""
    other = reference(findings, design)
    return trip_against(design, *other) if other else f"{design.trip_minutes:.1f} min"


def _on_keeping(findings: Findings, today: Solution) -> list[str]:
    best, objective = findings.recommended, findings.goal.objective
    opening = f"keep today's service, with {buses(today.buses)} and a mean trip of {today.trip_minutes:.1f} min"
    if best is None:
        return [opening, "no design that carries every rider can be run within these limits"]
    nothing = {"buses": "needs fewer buses", "cost": "costs less in all", "time": "is quicker within the fleet"}
    return [
        opening,
        f"nothing that was tried {nothing[objective]}",
        f"the nearest is {design_phrase(findings, best)}, with {needs(findings, best)}, "
        f"and a mean trip of {trip(findings, best)}",
    ]


def _on_no_design(findings: Findings) -> list[str]:
    all_stop = findings.conventional
    return [
        "no design that carries every rider can be run within these limits",
        f"{ALL_STOP} would need {needs(findings, all_stop)}" if all_stop else "",
        _todays_fault(findings),
    ]


def _on_design(findings: Findings, design: Solution) -> list[str]:
    objective, doubt = findings.goal.objective, reservation(findings, design)
    aim = "" if objective == "buses" else f"for the {OBJECTIVE_WORDS[objective]}, "
    if not aim and (other := reference(findings, design)) and design.buses == other[0].buses:
        aim = "no bus can be saved, and "
    schedule = findings.corridor.schedule
    runs, it = "could run" if doubt else "runs", "them" if schedule and len(schedule.routes) > 1 else "it"
    opening = f"{aim}{design_phrase(findings, design)} {runs} {it} with {needs(findings, design)}{doubt}"
    return [opening, *_comparison(findings, design), _instead(findings, design) if doubt else ""]


def _instead(findings: Findings, design: Solution) -> str:
    """What is worth doing where the verdict rejects the design: the least total cost, of the picks and of today."""
    options = [pick.solution for pick in findings.picks if pick.name == LEAST_COST]
    if options and findings.today and findings.today_keeps_to_policy:
        options += [findings.today] if findings.today.buses <= (findings.goal.fleet or findings.today.buses) else []
    best = min(options, key=lambda option: total_cost(findings, option), default=design)
    if total_cost(findings, best) >= total_cost(findings, design) - 0.5:
        return ""
    if best is findings.today:
        return "counting riders' time, keep today's service"
    return f"counting riders' time, the best choice is {design_phrase(findings, best)}, with {buses(best.buses)}"


def _on_plan(findings: Findings, plan: Solution) -> list[str]:
    best = findings.recommended
    opening = "your plan needs"
    if overloaded(findings, plan):
        opening = f"your plan is overloaded{'' if plan.overloaded else ' in the busiest hour'}, and needs"
    if not plan.carries_all:
        riders = f"{plan.riders_per_hour:,.1f} of the {findings.demand.assigned_per_hour:,.1f} riders an hour"
        said = [f"{opening} {buses(plan.buses)}, and carries only {riders}"]
    elif plan.uses_rail:
        said = [f"{opening} {buses(plan.buses)} beside the railway", f"the mean trip takes {plan.trip_minutes:.1f} min"]
    elif overloaded(findings, plan):
        said = [f"{opening} {needs(findings, plan)}", "no saving counts until it carries its riders"]
    else:
        said = [f"{opening} {needs(findings, plan)}{reservation(findings, plan)}", *_comparison(findings, plan)]
    if best is None:
        return said
    aim = OBJECTIVE_WORDS[findings.goal.objective]
    name = f"of the designs tried, the one with the {aim}, {design_phrase(findings, best)},"
    if not plan.carries_all or plan.uses_rail:
        return [*said, f"{name} carries every rider all the way with {needs(findings, best)}"]
    if best.buses == plan.buses and not trip_change(best, plan):
        return [*said, f"{name} does no better than your plan"]
    return [
        *said,
        f"{name} needs {buses_against(best.buses, plan.buses, 'your plan')}, "
        f"and its mean trip takes {trip_against(best, plan, 'yours')}",
    ]


def _comparison(findings: Findings, design: Solution) -> list[str]:
    """The sentences after the opening: whose saving it is, what riders get, and the price."""
    today, all_stop = findings.today, findings.conventional
    whose = [_todays_fault(findings), _credit(findings, design)]
    riders = f"the mean trip takes {trip(findings, design)}"
    if design is all_stop:
        return [riders, whose[0], *prices(findings, design), whose[1]]
    splits_the_opening = today and all_stop and design.buses < all_stop.buses < today.buses
    return [*([*whose, riders] if splits_the_opening else [riders, *whose]), *prices(findings, design)]


def _blocks(findings: Findings) -> str:
    """A planner knows how many buses the agency runs, and must be told where "today" is another number."""
    today, schedule = findings.today, findings.corridor.schedule
    if not (today and schedule and schedule.blocks) or schedule.blocks.buses == today.buses:
        return ""
    return (
        f"today counts as {buses(today.buses)} at the policy's layover, "
        f"though the feed's blocks use {schedule.blocks.buses}"
    )


def _todays_fault(findings: Findings) -> str:
    """Why today's service is no baseline, where it is none."""
    today = findings.today
    if today is None or findings.today_keeps_to_policy:
        return ""
    if full := [route.key for route in today.routes if route.overloaded]:
        where = f" on {'route' if len(full) == 1 else 'routes'} {listing(full)}" if len(today.routes) > 1 else ""
        return f"today's service is overloaded{where}"
    return f"today's service runs less often than every {findings.policy.max_headway_minutes:g} min, the policy's limit"


def _credit(findings: Findings, design: Solution) -> str:
    """What retuning all-stop service would give alone, and what the design adds."""
    today, all_stop, it = findings.today, findings.conventional, kind_phrase(findings, design)
    if all_stop is None:
        return f"{ALL_STOP} cannot carry the riders{' with these vehicles' if findings.policy.vehicles else ''}"
    if design is all_stop:
        judged = {"cost": " at these costs", "time": " in riders' time"}.get(findings.goal.objective, "")
        tried = others_tried(findings)
        more = " more" if today and design.buses < today.buses else ""
        return ", nor does ".join([f"{tried[0]} gains nothing{more} here{judged}", *tried[1:]]) if tried else ""
    if today is None:
        return ""
    retuned, added = today.buses - all_stop.buses, all_stop.buses - design.buses
    if added <= 0 and all_stop is findings.recommended:
        return ""  # It is a planner's plan, whose last sentence compares the two.
    if added <= 0:
        return (
            f"retuned {ALL_STOP} would need {buses_against(all_stop.buses, design.buses, it)}, "
            f"with a mean trip of {all_stop.trip_minutes:.1f} min"
        )
    if retuned > 0:
        return f"retuning all-stop headways alone would save {retuned} of those, and {it} saves {added} more"
    if findings.baseline is today or retuned == 0:
        return "retuning all-stop headways alone would save none"
    return f"{ALL_STOP} would need {buses(all_stop.buses)} to put that right, and {it} saves {added} of those"
