"""The findings in sentences that a planner could repeat to a board."""

from math import floor

from ..model.findings import Findings, Headroom, Overload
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
WELL_FILLED = 0.88
"""The share of capacity below which an all-stop route's spare room is worth a word."""


def headline(findings: Findings) -> str:
    """One sentence: where and when, the finding against `conventional`, and what riders have today."""
    plan, today = findings.solutions.get("plan"), findings.solutions.get("today")
    opening = "With assumed riders, not counts, for " if findings.demand.assumed else ""
    now = f" (today: {_figures(today)})" if today else ""
    finding = _plan_finding(findings, plan) if plan else _finding(findings)
    return f"{opening}{_subject(findings)}: {finding}{now}."


def overloads(findings: Findings) -> list[str]:
    """The warnings that must stand right beside the headline."""
    plan, room, said = findings.solutions.get("plan"), findings.headroom, []
    if plan and plan.overloaded:
        said.append(f"Your plan is overloaded: {_loads(Overload.of(plan))}.")
    if room and room.busiest_hour_overloads:
        loads = _loads(room.busiest_hour_overloads)
        said.append(f"In the busiest hour, {room.busiest_hour}, the recommended design is overloaded: {loads}.")
    return said


def verdict(findings: Findings) -> list[str]:
    """The sentences that follow the headline: overloads, why there is no gain, and how solid a gain is."""
    best, base, plan = findings.recommended, findings.baseline, findings.solutions.get("plan")
    room, said = findings.headroom, overloads(findings)
    if plan:
        said.append(f"Your plan aside, {_finding(findings)}.")
    elif best is None:
        said.append(
            f"The routes shown are those of {findings.shown.strategy}, whose buses do not carry every rider all the "
            "way. The notes say what a design that does would take."
        )
    if room and room.busiest_hour and not room.busiest_hour_overloads:
        said.append(f"The recommended design also carries the busiest hour, {room.busiest_hour}.")
    if best and best is base and _zoning_tried(findings):
        said.append(_why_no_gain(findings, best))
    said += _against_today(findings) + _coarse_headways(findings)
    if best and room:
        said += [_slack(room), *_solidity(room, base.buses - best.buses if base else 0)]
    return said


def route_words(findings: Findings, solution: Solution, route: Route) -> str:
    """What a route does, by stop name."""
    corridor, peak = findings.corridor, findings.peak
    start = corridor.places[route.terminus].name
    terminal = corridor.places[next(one for one in route.passes if one.direction is Direction.IN).visits[-1].place].name
    if route.service is Service.ALL_STOP:
        return f"All stops between {start} and {terminal}."

    def served(direction: Direction) -> str:
        one, inbound = route.passes[direction], direction is Direction.IN
        stops = [stop.name for place in one.zone if (stop := corridor.places[place].stops[direction])]
        stops = (stops or [corridor.places[place].name for place in one.zone])[:: 1 if inbound else -1]
        span = f"at {stops[0]}" if len(stops) == 1 else f"from {stops[0]} to {stops[-1]}"
        calls_past_zone = len(one.visits) > len(one.zone) + 1
        if route.service is not Service.EXPRESS and not calls_past_zone:
            return f"{direction.word} it serves every stop"
        if route.service is not Service.EXPRESS:
            rest = "only drops off" if inbound else "only picks up"
        elif calls_past_zone:
            hub = corridor.places[one.visits[-2 if inbound else 1].place].name
            rest = f"drops off as far as {hub} and runs nonstop" if inbound else f"runs nonstop to pick up from {hub}"
        else:
            rest = "runs nonstop"
        return f"inbound it picks up {span}, then {rest}" if inbound else f"outbound it {rest}, then drops off {span}"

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
    if abs(minutes) < 0.05:
        return "takes as long"
    return f"takes {minutes:.1f} min longer" if minutes > 0 else f"is {-minutes:.1f} min shorter"


def _zoning_tried(findings: Findings) -> bool:
    """Whether a zonal strategy that could take the place of all-stop service was asked for."""
    express = findings.solutions.get("zonal-express")
    for_all = any(name in findings.solutions for name in ("zonal-local", "zonal-deadhead", "express-local"))
    return for_all or bool(express and express.carries_all)


def _finding(findings: Findings) -> str:
    best, base = findings.recommended, findings.baseline
    if best is None:
        return "no design that carries every rider can be run within these limits"
    if base is None:
        within = " with these vehicles" if findings.policy.vehicles else ""
        return f"all-stop service cannot carry the riders{within}, and zoning does it with {_figures(best)}"
    if best is base:
        judged = {"cost": " at these costs", "time": " in riders' time"}.get(findings.goal.objective, "")
        return (
            f"zoning gains nothing here{judged}; " * _zoning_tried(findings)
            + f"all-stop service needs {_figures(best)}"
        )
    saved, longer = base.buses - best.buses, best.trip_minutes - base.trip_minutes
    trip = f"the mean trip {_longer(longer)}, at {best.trip_minutes:.1f} min"
    if saved > 0:
        return f"zoning saves {saved} of {count(base.buses, 'bus')}; {trip}"
    if saved == 0:
        return f"zoning saves no bus of the {base.buses}, {'but' if longer <= -0.05 else 'and'} {trip}"
    return f"zoning takes {count(best.buses, 'bus')} where all-stop service takes {base.buses}, and {trip}"


def _plan_finding(findings: Findings, plan: Solution) -> str:
    best = findings.recommended
    needs = f"your plan needs {count(plan.buses, 'bus')}{' beside the railway' * plan.uses_rail}"
    if not plan.carries_all:
        riders = f"{plan.riders_per_hour:,.1f} of the {findings.demand.assigned_per_hour:,.1f} riders an hour"
        finding = f"{needs}, and carries only {riders}"
    elif best is None or plan.uses_rail:
        finding = f"{needs}; the mean trip takes {plan.trip_minutes:.1f} min"
    else:
        more = plan.buses - best.buses
        against = "as many as" if not more else f"{abs(more)} {'more' if more > 0 else 'fewer'} than"
        trip = f"{_longer(plan.trip_minutes - best.trip_minutes)}, at {plan.trip_minutes:.1f} min"
        finding = f"{needs}, {against} the best design{' that was tried' * (more < 0)}; the mean trip {trip}"
    return finding.replace("your plan", "your plan is overloaded, and", 1) if plan.overloaded else finding


def _why_no_gain(findings: Findings, best: Solution) -> str:
    """The planner's own limits come first, as they can be lifted; then the paper's ratio; then what is left."""
    corridor, ratio = findings.corridor, round(findings.peak_volume_ratio, 2)
    who = "board before" if findings.peak is Direction.IN else "alight after"
    share = (
        f"{ratio:.0%} of the riders who {who} the fullest point are aboard there ({ratio_name(findings)} {ratio:.2f})"
    )
    if corridor.candidates.sum() == len(corridor.extremes):
        return f"No bus may turn short of the end of the line, which leaves no room for an inner zone. {share}."
    if findings.inputs.get("max_routes") == len(corridor.extremes):
        return f"The limit on routes allows one from each end, which leaves none for an inner zone. {share}."
    if ratio < LIKELY_RATIO:
        return (
            f"Only {share}, and zoning seldom pays below {LIKELY_RATIO}: many ride between stops along the way, "
            "and a zonal bus may not refill their seats."
        )
    zonal = findings.solutions.get("zonal-deadhead") or findings.solutions.get("zonal-local")
    if findings.goal.objective != "buses":
        reason = "what zones would save does not make up for the longer waits; the objective buses leaves those aside"
    elif zonal and zonal.buses > best.buses:
        reason = "all-stop routes share the trunk's riders among the branches, and zones cannot"
    elif max(route.peak_load / route.capacity for route in best.routes) < 0.75:
        reason = "the buses already run well short of full, so another route only adds buses"
    else:
        reason = "the load falls too little toward the outer end, or turning short saves too little time, to free a bus"
    return f"{share}. That suits zoning, but {reason}."


def _against_today(findings: Findings) -> list[str]:
    today, base, best = findings.solutions.get("today"), findings.baseline, findings.recommended
    if not (today and base and best):
        return []
    said = []
    if today.buses != base.buses:
        now = f"Today's service has {count(today.buses, 'bus')}{' and is overloaded' * today.overloaded}"
        credit = "" if best is base else ", and savings are counted against that"
        said.append(f"{now}. All-stop service at its best headways (conventional) needs {base.buses}{credit}.")
    fits = today.carries_all and not today.overloaded
    if (
        fits
        and findings.goal.objective == "buses"
        and (today.buses, today.trip_minutes + 0.05) < (best.buses, best.trip_minutes)
    ):
        said.append(
            "Today's service does better than this design, and is not overloaded. It has freedoms that the designs "
            "lack, such as headways that the policy does not list, or overlapping short turns."
        )
    return said


def _coarse_headways(findings: Findings) -> list[str]:
    """A long step between two permitted headways can leave all-stop service with room that zoning gets credit for."""
    base, best = findings.baseline, findings.recommended
    if not (base and best) or best.buses >= base.buses or findings.goal.objective != "buses":
        return []
    fullest = max(base.routes, key=lambda route: route.peak_load / route.capacity)
    longer = [headway for headway in findings.policy.headways or () if headway > fullest.headway_minutes]
    if not longer or fullest.peak_load >= WELL_FILLED * fullest.capacity:
        return []
    return [
        f"Part of the saving may be rounding: all-stop service runs every {fullest.headway_minutes:g} min, only "
        f"{fullest.peak_load / fullest.capacity:.0%} full, and the policy's next headway is {longer[0]:g} min. "
        "If you could run one in between, list it."
    ]


def _loads(full: tuple[Overload, ...]) -> str:
    return listing(f"route {one.route} carries {one.load:.1f} a bus against {one.capacity:g}" for one in full)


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
    """A saving is not lost where demand outgrows all-stop service, but only where it outgrows the zones."""
    if saved <= 0 or room.least_buses_saved is None:
        return []
    swing, saving = f"{room.SWING:.0%}", f"The saving of {count(saved, 'bus')}"
    least = room.least_buses_saved if room.carries_higher else 0
    if least >= saved:
        return [f"{saving} holds with demand up to {swing} lower or higher."]

    def saves(buses: int | None) -> str:
        if buses is None:
            return "carry what all-stop service cannot" if room.carries_higher else "cannot carry the riders"
        return f"save {buses if buses > 0 else 'none'}"

    ends = room.buses_saved_at_lower, room.buses_saved_at_higher
    lower, higher = map(saves, ends)
    told = f"{lower} with demand {swing} lower"
    told += " or higher" if lower == higher else f", and {higher} with demand {swing} higher"
    if room.carries_higher and max(least, 0) < min(one for one in (*ends, saved) if one is not None):
        told += f"; in between they {saves(least)}"
    return [f"{saving} {'holds only in part' if least > 0 else 'is not solid'}: the same zones {told}."]
