"""The findings in sentences that a planner could repeat to a board."""

from math import floor

from ..model.findings import Findings, Headroom
from ..model.places import Direction
from ..model.plan import Service
from ..model.solution import Route, Solution
from ..phrases import count, listing

STRATEGY_WORDS = {
    "today": "The feed's own routes at their own frequencies",
    "conventional": "An all-stop route from each end, at the best headways",
    "zonal-local": "A route for each zone, which serves only its own riders on the way to and from downtown",
    "zonal-deadhead": "Local zones whose inner routes may return empty",
    "zonal-express": "A route for each zone, nonstop to downtown, for downtown riders only",
    "express-local": "Express zones for downtown riders, and local service for the rest",
    "express-rail": "Express to several terminals, and local service to the rail station",
    "plan": "Your own zones",
}
LIKELY_RATIO = 0.85
"""The PV/UB above which the paper expects zonal local service to pay."""


def headline(findings: Findings) -> str:
    """One sentence: where and when, the finding against `conventional`, and what riders have today."""
    plan, today = findings.solutions.get("plan"), findings.solutions.get("today")
    opening = "With assumed riders, not counts, for " if findings.demand.assumed else ""
    now = f" (today: {_figures(today)})" if today else ""
    finding = _plan_finding(findings, plan) if plan else _finding(findings)
    return f"{opening}{_subject(findings)}: {finding}{now}."


def verdict(findings: Findings) -> list[str]:
    """The sentences that belong beside the headline: overloads, why there is no gain, and how solid a gain is."""
    best, base, plan = findings.recommended, findings.baseline, findings.solutions.get("plan")
    said = []
    if plan and plan.overloaded:
        full = (
            f"route {r.key} carries {r.peak_load:.1f} a bus against {r.capacity:g}" for r in plan.routes if r.overloaded
        )
        said.append(f"Your plan is overloaded: {listing(full)}.")
    if plan:
        said.append(f"Against all-stop service, {_finding(findings)}.")
    if findings.headroom:
        said += _busiest_hour(findings.headroom)
    if best and best is base:
        said.append(_why_no_gain(findings, best))
    said += _against_today(findings)
    if best and findings.headroom:
        said += [_slack(findings.headroom), *_solidity(findings.headroom, base.buses - best.buses if base else 0)]
    return said


def route_words(findings: Findings, solution: Solution, route: Route) -> str:
    """What a route does, by stop name."""
    corridor, peak = findings.corridor, findings.peak
    start = corridor.places[route.terminus].name
    terminal = corridor.places[next(one for one in route.passes if one.direction is Direction.IN).visits[-1].place].name
    if route.service is Service.ALL_STOP:
        return f"All stops between {start} and {terminal}."

    def served(direction: Direction) -> str:
        zone = route.passes[direction].zone
        stops = [stop.name for place in zone if (stop := corridor.places[place].stops[direction])]
        stops = (stops or [corridor.places[place].name for place in zone])[:: -1 if direction is Direction.OUT else 1]
        span = f"at {stops[0]}" if len(stops) == 1 else f"from {stops[0]} to {stops[-1]}"
        express = route.service is Service.EXPRESS
        whole = not express and len(zone) == len(route.passes[direction].visits) - 1
        if whole:
            return f"{direction.word} it serves every stop"
        if direction is Direction.IN:
            return f"inbound it picks up {span}, then {'runs nonstop' if express else 'only drops off'}"
        return f"outbound it {'runs nonstop' if express else 'only picks up'}, then drops off {span}"

    light = f"it returns empty {peak.opposite.word}" if route.deadheads else served(peak.opposite)
    kind = "Express" if route.service is Service.EXPRESS else "Local"
    return f"{kind} between {start} and {terminal}: {served(peak)}; {light}."


def ratio_name(findings: Findings) -> str:
    return "PV/UB" if findings.peak is Direction.IN else "PV/UA"


def _subject(findings: Findings) -> str:
    corridor, schedule = findings.corridor, findings.corridor.schedule
    way = f"{'inbound to' if findings.peak is Direction.IN else 'outbound from'} {corridor.places[0].name}"
    if schedule is None:
        return f"{corridor.name}, {way}"
    day = {5: "Saturday", 6: "Sunday"}.get(schedule.date.weekday(), "weekday")
    return f"{corridor.name}, {day} {schedule.period}, {way}"


def _figures(solution: Solution) -> str:
    return f"{count(solution.buses, 'bus')}, {solution.trip_minutes:.1f} min a trip"


def _longer(minutes: float) -> str:
    return (
        "takes as long"
        if abs(minutes) < 0.05
        else f"takes {minutes:.1f} min longer"
        if minutes > 0
        else f"is {-minutes:.1f} min shorter"
    )


def _finding(findings: Findings) -> str:
    best, base = findings.recommended, findings.baseline
    if best is None:
        return "no design that carries every rider can be run within these limits"
    if base is None:
        return f"all-stop service cannot carry the riders, and zoning does it with {_figures(best)}"
    if best is base:
        tried = any(name not in ("today", "conventional", "plan") for name in findings.solutions)
        return f"{'zoning gains nothing here; ' if tried else ''}all-stop service needs {_figures(best)}"
    saved = base.buses - best.buses
    trip = f"the mean trip {_longer(best.trip_minutes - base.trip_minutes)}, at {best.trip_minutes:.1f} min"
    if saved > 0:
        return f"zoning saves {saved} of {count(base.buses, 'bus')}; {trip}"
    if saved == 0:
        return f"zoning saves none of the {count(base.buses, 'bus')}, but {trip}"
    return f"zoning takes {count(best.buses, 'bus')} where all-stop service takes {base.buses}, and {trip}"


def _plan_finding(findings: Findings, plan: Solution) -> str:
    best = findings.recommended
    needs = f"your plan needs {count(plan.buses, 'bus')}{' and is overloaded' if plan.overloaded else ''}"
    if not plan.carries_all:
        return f"{needs} for the riders that it carries, who are not all"
    if best is None:
        return f"{needs}; the mean trip takes {plan.trip_minutes:.1f} min"
    more = plan.buses - best.buses
    against = "as many as" if not more else f"{abs(more)} {'more' if more > 0 else 'fewer'} than"
    trip = f"{_longer(plan.trip_minutes - best.trip_minutes)}, at {plan.trip_minutes:.1f} min"
    return f"{needs}, {against} the best design; the mean trip {trip}"


def _why_no_gain(findings: Findings, best: Solution) -> str:
    ratio = findings.peak_volume_ratio
    who = "board before" if findings.peak is Direction.IN else "alight after"
    share = (
        f"{ratio:.0%} of the riders who {who} the fullest point are aboard there ({ratio_name(findings)} {ratio:.2f})"
    )
    if ratio < LIKELY_RATIO:
        return (
            f"Only {share}, and zoning seldom pays below {LIKELY_RATIO}: many ride between stops along the way, "
            "and a zonal bus may not refill their seats."
        )
    if findings.objective != "buses":
        reason = "what zones would save does not make up for the longer waits"
    elif max(route.peak_load / route.capacity for route in best.routes) < 0.75:
        reason = "the buses are not full even at a long headway, so a second route only adds buses"
    else:
        reason = "too few riders board near downtown, or too little time is saved by turning short, to free a whole bus"
    return f"{share}. That suits zoning, but {reason}."


def _against_today(findings: Findings) -> list[str]:
    today, base, best = findings.solutions.get("today"), findings.baseline, findings.recommended
    if not (today and base and best):
        return []
    said = []
    if today.buses != base.buses:
        said.append(
            f"Savings are counted against all-stop service at its best headways (conventional), which needs "
            f"{count(base.buses, 'bus')}. Today's has {today.buses}{' and is overloaded' if today.overloaded else ''}."
        )
    fits = today.carries_all and not today.overloaded
    if (
        fits
        and findings.objective == "buses"
        and (today.buses, today.trip_minutes + 0.05) < (best.buses, best.trip_minutes)
    ):
        said.append(
            "Today's service does better than this design, and is not overloaded. It has freedoms that the designs "
            "lack, such as headways that the policy does not list, or overlapping short turns."
        )
    return said


def _busiest_hour(room: Headroom) -> list[str]:
    if room.busiest_hour is None:
        return []
    if not room.busiest_hour_overloads:
        return [f"The recommended design also carries the busiest hour, {room.busiest_hour}."]
    loads = (f"route {o.route} carries {o.load:.1f} a bus against {o.capacity:g}" for o in room.busiest_hour_overloads)
    return [f"In the busiest hour, {room.busiest_hour}, the recommended design is overloaded: {listing(loads)}."]


def _slack(room: Headroom) -> str:
    def more(growth: float) -> str:
        return f"{floor(growth * 100) + 1}%"

    if room.demand_growth >= room.MOST:
        return (
            "The recommended design can take twice the riders, and twice the running time."
            if room.run_time_growth >= room.MOST
            else f"The recommended design can take twice the riders, but {more(room.run_time_growth)} longer running "
            "times would need another bus."
        )
    times = "" if room.run_time_growth >= room.MOST else f", or {more(room.run_time_growth)} longer running times"
    return f"The recommended design would need another bus with {more(room.demand_growth)} more riders{times}."


def _solidity(room: Headroom, saved: int) -> list[str]:
    if saved <= 0 or room.least_buses_saved is None:
        return []
    ends, swing = (room.buses_saved_at_lower, room.buses_saved_at_higher), f"{room.SWING:.0%}"
    lower, higher = ("cannot be told" if one is None else f"is {one}" if one > 0 else "disappears" for one in ends)
    at_ends = min(one or 0 for one in ends)
    least, saving = min(at_ends, room.least_buses_saved), f"The saving of {count(saved, 'bus')}"
    if least >= saved:
        return [f"{saving} holds with demand up to {swing} lower or higher."]
    told = f"it {lower} with demand {swing} lower" + (
        " or higher" if lower == higher else f", and {higher} with {swing} more"
    )
    between = (
        f"; in between it {f'falls to {least}' if least > 0 else 'disappears'}"
        if least < at_ends and at_ends > 0
        else ""
    )
    return [f"{saving} {'holds only in part' if least > 0 else 'is not solid'}: on the same zones {told}{between}."]
