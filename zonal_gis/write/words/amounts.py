"""Buses, minutes and hours as the sentences quote them."""

from ...model.findings import Findings
from ...model.solution import Solution
from ...phrases import count


def buses(number: int) -> str:
    return count(number, "bus")


def buses_against(number: int, other: int, side: str) -> str:
    """``16 buses, 7 fewer than today``, where `side` names the other side."""
    if number == other:
        return f"{buses(number)}, as many as {side}"
    return f"{buses(number)}, {abs(number - other)} {'more' if number > other else 'fewer'} than {side}"


def alike(solution: Solution, other: Solution) -> bool:
    """Whether two designs have the same buses and the same mean trip, as one design found twice does."""
    return solution.buses == other.buses and abs(solution.trip_minutes - other.trip_minutes) < 1e-6


def trip_change(solution: Solution, other: Solution) -> float:
    """The difference of two mean trips as they are printed, so that the reader's own subtraction agrees."""
    return round(round(solution.trip_minutes, 1) - round(other.trip_minutes, 1), 1)


def trip_against(solution: Solution, other: Solution, side: str) -> str:
    """``23.9 min, 2.7 more than today``."""
    change = trip_change(solution, other)
    against = f"{abs(change):.1f} {'more' if change > 0 else 'less'} than" if change else "the same as"
    return f"{solution.trip_minutes:.1f} min, {against} {side}"


def total_cost(findings: Findings, solution: Solution) -> float:
    """The buses and all the riders' time, an hour. Riders whom today's trips leave out are given its mean trip."""
    rider_hours = solution.trip_minutes * findings.demand.assigned_per_hour / 60
    return solution.operating_cost_per_hour + findings.policy.rider_hour_value * rider_hours


def amount(value: float) -> str:
    """To a tenth where it is small, and whole otherwise."""
    return f"{round(value, 1):g}" if abs(value) < 20 else f"{value:,.0f}"


def minutes(value: float) -> str:
    """A gap or a headway: ``4 minutes``, ``4.25 minutes``."""
    return count(round(value, 2), "minute")


def capital(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
