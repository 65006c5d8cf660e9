"""Why the answer is what it is: which kind of design suits the corridor, or why none gains anything."""

from ...model.findings import Findings
from ...model.places import Direction
from ...model.plan import Service
from ...model.solution import Route, Solution
from ...strategies import CONVENTIONAL, REGISTRY
from ..palette import every
from .amounts import buses, capital
from .names import label

LIKELY_RATIO = 0.85
"""The PV/UB above which the paper expects zonal local service to pay."""
WELL_FILLED = 0.9
"""The share of capacity below which spare room on today's buses is worth a word."""
FREQUENT_MINUTES = 10
"""Beyond this headway, riders no longer turn up without a timetable."""


def reasons(findings: Findings) -> list[str]:
    """A few sentences on the objective's design. A planner's own plan is not explained."""
    best, all_stop = findings.recommended, findings.conventional
    if findings.plan:
        return []
    if best is None:
        shown = label(findings.shown.strategy).lower()
        return [f"The routes shown are those of {shown}. The notes say what a design for every rider would take."]
    said = [_todays_freedoms(findings), _todays_spare_room(findings)]
    if best is all_stop and _rivals(findings):
        said += [_why_no_gain(findings, best), _ratio(findings) if _zoning_tried(findings) else ""]
    elif best is not all_stop and not findings.keeps_today:
        said += [_what_suits(findings, best), _runner_up(findings, best)]
    return list(filter(None, said))


def others_tried(findings: Findings) -> list[str]:
    """The kinds of design that were tried in place of all-stop service, such as ``zoning``."""
    kinds = {REGISTRY[name].zones for name in _rivals(findings)}
    return [word for zones, word in ((True, "zoning"), (False, "short-turning")) if zones in kinds]


def _rivals(findings: Findings) -> list[str]:
    """The strategies that were asked for, and could take the place of all-stop service."""
    return [
        name
        for name, solution in findings.solutions.items()
        if REGISTRY[name].solver
        and name != CONVENTIONAL
        and (not REGISTRY[name].downtown_only or (solution and solution.carries_all))
    ]


def _zoning_tried(findings: Findings) -> bool:
    return any(REGISTRY[name].zones for name in _rivals(findings))


def _todays_freedoms(findings: Findings) -> str:
    """Where today's service does better than all-stop service at its best, what lets it."""
    today, all_stop, policy = findings.today, findings.conventional, findings.policy
    if not (today and all_stop and (findings.keeps_today or findings.baseline is today)):
        return ""
    permitted = policy.headways or ()
    found = {
        "it is over the busiest hour's limit, to which it is not held": any(
            (route.busiest_hour_load or 0) > route.capacity * policy.busiest_hour_factor for route in today.routes
        ),
        "some of its trips run only part of the line": any(map(_has_part_trips, today.routes)),
        "it runs more trips one way than the other": any(map(_is_lopsided, today.routes)),
        "its headway is not one that the policy lists": any(
            all(abs(route.headway_minutes - headway) > 0.01 for headway in permitted) for route in today.routes
        ),
    }
    freedom = next((freedom for freedom, holds in found.items() if holds), None)
    return f"Today's service has a freedom that all-stop service lacks: {freedom}." if freedom else ""


def _todays_spare_room(findings: Findings) -> str:
    """Where retuning saves buses, what makes that possible: it is the policy's capacity that the planner must check."""
    today, all_stop = findings.today, findings.conventional
    if not (today and all_stop) or all_stop.buses >= today.buses:
        return ""
    emptiest = min(today.routes, key=lambda route: route.peak_load / route.capacity)
    if emptiest.peak_load >= WELL_FILLED * emptiest.capacity:
        return ""
    varied = len(emptiest.passes) > len(Direction)
    fullest = "on their fullest pattern" if varied else "at their fullest"
    load = f"carry {emptiest.peak_load:.0f} {fullest}, against a capacity of {emptiest.capacity:g}"
    if len(today.routes) > 1 or len(all_stop.routes) > 1:
        return f"Retuning uses spare room: today's buses on route {emptiest.key} {load}."
    before, after = emptiest.headway_minutes, all_stop.routes[0].headway_minutes
    could = "with riders spread evenly they could" if varied else "they could"
    said = f"Retuning uses spare room: today's buses {load}, so {could} run {every(after)} in place of {every(before)}."
    if after > max(1.5 * before, FREQUENT_MINUTES) and findings.policy.max_headway_minutes is None:
        said += " If riders are promised a frequency, set the policy's max_headway_minutes."
    return said


def _has_part_trips(route: Route) -> bool:
    """Whether some trips pass under nine tenths as many stops as the longest in their direction."""
    ways = ([len(pass_.visits) for pass_ in route.passes if pass_.direction is way] for way in Direction)
    return any(stops and min(stops) < 0.9 * max(stops) for stops in ways)


def _is_lopsided(route: Route) -> bool:
    trips = [sum(pass_.trips_per_hour for pass_ in route.passes if pass_.direction is way) for way in Direction]
    return min(trips) < 0.9 * max(trips)


def _why_no_gain(findings: Findings, all_stop: Solution) -> str:
    """The planner's own limits come first, as they can be lifted; then the objective; then the shape of the load."""
    corridor, goal = findings.corridor, findings.goal
    if corridor.candidates.sum() == len(corridor.extremes):
        return "No bus may turn short of the end of the line, which leaves no room for an inner route."
    if goal.max_routes == len(corridor.extremes):
        return "The limit on routes allows one from each end, which leaves none for an inner route."
    if goal.objective != "buses":
        return (
            "With more routes, riders would wait longer, and that outweighs "
            f"{'the buses saved and ' if goal.objective == 'cost' else ''}any quicker rides."
        )
    longest = max(findings.policy.headways or (0,))
    if all((route.buses - 1) * longest < route.cycle_minutes for route in all_stop.routes):
        return (
            f"It is the longest permitted headway, {longest:g} min, that sets the number of buses, and not the load. "
            "So another route only adds buses."
        )
    minutes, spare = _light_ends(all_stop)
    whole = max(route.passes[Direction.IN].minutes for route in all_stop.routes)
    if minutes < 1:
        return "Buses carry over half their peak load from the first stops on, so none can be spared at the outer end."
    light = f"Buses carry under half their peak load on the outer {minutes:.0f} of the line's {whole:.0f} minutes"
    if spare < 0.95:
        return f"{light}, so turning every other bus there would free only {max(spare, 0.1):.1f} of a bus."
    return f"{light}, but that frees none once each route has whole buses of its own."


def _light_ends(all_stop: Solution) -> tuple[float, float]:
    """The outer ends on which buses carry at most half their peak load, both ways.

    Returns the minutes that the longest takes inbound, and the buses that halving the service on them would free.
    """
    longest = spare = 0.0
    for route in all_stop.routes:
        inbound, outbound = route.passes[Direction.IN].visits, route.passes[Direction.OUT].visits[::-1]
        loads = [max(going.load, coming.load) for going, coming in zip(inbound, outbound[1:], strict=False)]
        turn = next((link for link, load in enumerate(loads) if load > max(loads) / 2), 0)
        back = outbound[0].arrival_minutes - outbound[turn].arrival_minutes
        longest = max(longest, inbound[turn].arrival_minutes)
        spare += (inbound[turn].arrival_minutes + back) / (2 * route.headway_minutes)
    return longest, spare


def _share_aboard(findings: Findings) -> str:
    ratio = round(findings.peak_volume_ratio, 2)
    who, name = ("board before", "PV/UB") if findings.peak is Direction.IN else ("alight after", "PV/UA")
    return f"{ratio:.0%} of the riders who {who} the fullest point are aboard there ({name} {ratio:.2f})"


def _ratio(findings: Findings) -> str:
    """What the paper's test says of zoning, where zoning did not win."""
    if round(findings.peak_volume_ratio, 2) >= LIKELY_RATIO:
        return f"Riders between stops along the way are no obstacle to zoning: {_share_aboard(findings)}."
    return (
        f"Zoning seldom pays where many ride between stops along the way, as its buses may not refill their seats: "
        f"here only {_share_aboard(findings)}."
    )


def _what_suits(findings: Findings, best: Solution) -> str:
    """Which kind of design suits the corridor and what it makes use of; or, where its price is too high, why."""
    kind, reason = _kind_and_reason(findings, best)
    saving, base = findings.saving(best), findings.baseline
    if base is None or saving is None or saving.worth_it is not False:
        return f"This corridor suits {kind}: {reason}."
    side = "today" if base is findings.today else "with all-stop service"
    return (
        f"The saving comes from {kind}: {reason}. "
        f"But the mean wait is {best.wait_minutes:.1f} min, against {base.wait_minutes:.1f} {side}."
    )


def _kind_and_reason(findings: Findings, best: Solution) -> tuple[str, str]:
    services, peak = {route.service for route in best.routes}, findings.peak
    if Service.EXPRESS in services:
        saved = max(_nonstop_saving(findings, route) for route in best.routes if route.service is Service.EXPRESS)
        if saved < 1:
            return "express service", "riders bound for downtown and the others each get a route sized for them"
        return "express service", f"running nonstop saves a bus up to {saved:.0f} min {peak.word}"
    if Service.LOCAL in services:
        return "zoning", f"each route is sized for its own zone, and {_share_aboard(findings)}"
    if any(route.terminus not in findings.corridor.extremes for route in best.routes):
        return "short turns", "the load falls toward the outer end, and inner riders can still take any bus"
    if any(route.deadheads for route in best.routes):
        loads = findings.demand.loads(findings.corridor).max(axis=1)
        light = f"the {peak.opposite.word} load is {loads[peak.opposite] / loads[peak]:.0%} of the {peak.word}"
        return "empty returns", f"{light}, and an empty bus is back sooner"
    return "timed routes", "the gaps between their buses share out the riders so as to fill each"


def _nonstop_saving(findings: Findings, express: Route) -> float:
    """Minutes in the peak direction, against all-stop service from the same stop; or against the links' own time."""
    pass_, all_stop = express.passes[findings.peak], findings.conventional
    for route in all_stop.routes if all_stop else ():
        local = route.passes[findings.peak]
        for visit in local.visits:
            if visit.place == express.terminus:
                inbound = findings.peak is Direction.IN
                return (local.minutes - visit.arrival_minutes if inbound else visit.arrival_minutes) - pass_.minutes
    corridor, where = findings.corridor, (findings.peak, express.peak_zone_end)
    return float(corridor.minutes[where] - corridor.nonstop_minutes[where])


def _runner_up(findings: Findings, best: Solution) -> str:
    """The best design of the other kind: short turns where zoning wins, and zoning where short turns do."""
    zoned = REGISTRY[best.strategy].zones
    others = [findings.solutions[name] for name in _rivals(findings) if REGISTRY[name].zones != zoned]
    other = findings.goal.best([design for design in others if design and design.carries_all], findings.policy)
    if other is None:
        return ""
    name, all_stop = "short-turning" if zoned else "zoning", findings.conventional
    if all_stop and findings.goal.best([all_stop, other], findings.policy) is all_stop:
        few = not zoned and round(findings.peak_volume_ratio, 2) < LIKELY_RATIO
        why = f", as only {_share_aboard(findings)}" if few else ""
        return f"{capital(name)} does no better than all-stop service{why}."
    return f"{capital(name)} would need {buses(other.buses)}, for a mean trip of {other.trip_minutes:.1f} min."
