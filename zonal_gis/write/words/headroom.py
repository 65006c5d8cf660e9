"""How solid a design is, in words: what it can take before it needs another bus, and whether its saving holds."""

from math import floor

from ...messages import Caution
from ...model.findings import Findings, Headroom
from ...phrases import count
from .amounts import capital
from .names import kind_phrase, overloaded


def solidity(findings: Findings) -> list[str]:
    """Of the planner's plan, or else of the objective's design unless today's service beats it.

    Where a saving that is worth its price could vanish, that sentence is a `Caution`.
    """
    room, design = findings.headroom, findings.plan or findings.recommended
    if room is None or design is None or overloaded(findings, design) or (findings.keeps_today and not findings.plan):
        return []
    saving = findings.saving(design)
    holds = _solidity(room, saving.buses if saving else 0)
    if saving and saving.worth_it and not _least_saved(room):
        holds = list(map(Caution, holds))
    return [_slack(room, capital(kind_phrase(findings, design))), *holds]


def _least_saved(room: Headroom) -> int:
    """The buses that are still saved at the worst step of demand."""
    return max(room.least_buses_saved or 0, 0) if room.carries_higher else 0


def _slack(room: Headroom, name: str) -> str:
    def more(growth: float) -> str:
        return f"{floor(growth * 100) + 1}%"

    if room.busiest_hour:
        name += f" carries the busiest hour, {room.busiest_hour}. It"
    longer = f"{more(room.run_time_growth)} longer running times"
    if room.demand_growth < room.MOST:
        times = "" if room.run_time_growth >= room.MOST else f", or {longer}"
        return f"{name} would need another bus with {more(room.demand_growth)} more riders{times}."
    if room.run_time_growth < room.MOST:
        return f"{name} can take twice the riders, but {longer} would need another bus."
    return f"{name} can take twice the riders, and twice the running time."


def _solidity(room: Headroom, saved: int) -> list[str]:
    """A saving is not lost where demand outgrows all-stop service, but only where it outgrows these routes."""
    if saved <= 0 or room.least_buses_saved is None:
        return []
    swing, saving = f"{room.SWING:.0%}", f"The saving of {count(saved, 'bus')}"
    least = _least_saved(room)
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
    if room.carries_higher and least < min(end for end in (*ends, saved) if end is not None):
        told += f"; in between they {saves(least)}" + (" at worst" if least > 0 else "")
    return [f"{saving} {'holds only in part' if least > 0 else 'is not solid'}: the same routes {told}."]
