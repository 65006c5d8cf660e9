"""Why the answer is what it is: which kind of design suits the corridor, or why none gains anything."""

from ...model.findings import Findings
from ...model.places import Direction
from ...model.plan import Service
from ...model.solution import Route, Solution
from ...phrases import listing
from ...strategies import CONVENTIONAL, REGISTRY
from .amounts import buses, capital

LIKELY_RATIO = 0.85
"""The PV/UB above which the paper expects zonal local service to pay."""


def reasons(findings: Findings) -> list[str]:
    """A sentence or two on the objective's design. A planner's own plan is not explained."""
    best, all_stop = findings.recommended, findings.conventional
    if best is None or findings.plan:
        return []
    said = [_todays_freedoms(findings)]
    if best is all_stop and _rivals(findings):
        said += [_why_no_gain(findings, best), _ratio(findings) if _zoning_tried(findings) else ""]
    elif best is not all_stop and not findings.keeps_today:
        said += [_what_suits(findings, best), _runner_up(findings, best)]
    return list(filter(None, said))


def others_tried(findings: Findings) -> str:
    """What was tried in place of all-stop service, as one subject, such as ``zoning``; or nothing."""
    kinds = {REGISTRY[name].zones for name in _rivals(findings)}
    return " or ".join(word for zones, word in ((True, "zoning"), (False, "short-turning")) if zones in kinds)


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
        "is not held to the busiest hour's limit, as it can vary its headway": any(
            (route.busiest_hour_load or 0) > route.capacity * policy.busiest_hour_factor for route in today.routes
        ),
        "runs some trips over only part of the line": any(map(_has_part_trips, today.routes)),
        "runs more trips one way than the other": any(map(_is_lopsided, today.routes)),
        "runs at a headway that the policy does not list": any(
            all(abs(route.headway_minutes - headway) > 0.01 for headway in permitted) for route in today.routes
        ),
    }
    freedoms = [freedom for freedom, holds in found.items() if holds][:2]
    return f"Today's service does better than retuned all-stop service, and {listing(freedoms)}." if freedoms else ""


def _has_part_trips(route: Route) -> bool:
    """Whether some trips take under three quarters of the time of the longest in their direction."""
    ways = ([pass_.minutes for pass_ in route.passes if pass_.direction is direction] for direction in Direction)
    return any(minutes and min(minutes) < 0.75 * max(minutes) for minutes in ways)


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
    if all(route.headway_minutes >= longest for route in all_stop.routes):
        return (
            f"All-stop service already runs at the longest permitted headway, {longest:g} min, "
            "so another route only adds buses."
        )
    minutes, spare = _light_ends(all_stop)
    if minutes < 1:
        return "Buses carry over half their peak load from the first stops on, so none can be spared at the outer end."
    light = f"Buses carry under half their peak load on the outer {minutes:.0f} min of the line"
    if spare < 0.95:
        return f"{light}, so turning every other bus there would free only {max(spare, 0.1):.1f} of a bus."
    return f"{light}, but turning some short frees none: each route needs whole buses, and a stop where it may turn."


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
        return f"Otherwise the corridor would suit zoning: {_share_aboard(findings)}."
    return (
        f"Zoning seldom pays where many ride between stops along the way, as its buses may not refill their seats: "
        f"here only {_share_aboard(findings)}."
    )


def _what_suits(findings: Findings, best: Solution) -> str:
    """Which kind of design suits the corridor, and what it makes use of."""
    services, extremes = {route.service for route in best.routes}, findings.corridor.extremes
    if Service.EXPRESS in services:
        saved = max(_nonstop_saving(findings, route) for route in best.routes if route.service is Service.EXPRESS)
        return f"Express service suits this corridor: running nonstop saves a bus up to {saved:.0f} min each way."
    if Service.LOCAL in services:
        return f"Zoning suits this corridor: {_share_aboard(findings)}, and the outer buses pass the inner stops by."
    if any(route.terminus not in extremes for route in best.routes):
        return (
            "Short turns suit this corridor: its load falls toward the outer end, and as every bus picks up everyone, "
            "riders on the inner part keep a frequent service."
        )
    if any(route.deadheads for route in best.routes):
        loads = findings.demand.loads(findings.corridor).max(axis=1)
        return (
            f"Empty returns suit this corridor: the {findings.peak.opposite.word} load is only "
            f"{loads[findings.peak.opposite] / loads[findings.peak]:.0%} of the {findings.peak.word}, "
            "and an empty bus is back sooner."
        )
    return "Timing suits this corridor: the gaps between the routes' buses share the riders out so as to fill each."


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
