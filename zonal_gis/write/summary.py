"""The findings as plain rows: the JSON, and the tables that have no geometry."""

from __future__ import annotations

from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

from ..messages import worded
from ..model.corridor import Corridor
from ..model.demand import Coverage
from ..model.findings import Findings, FrontierPoint, Pick, PlanTried
from ..model.places import Direction
from ..model.simulation import Measures, Simulation
from ..model.solution import Route, Solution
from ..request import as_flag
from . import words

if TYPE_CHECKING:
    from pandas import DataFrame

FIGURES = ("buses", "riders_per_hour", "wait_minutes", "ride_minutes", "transfers_per_hour", "operating_cost_per_hour")
STRATEGY_COLUMNS = (
    *("strategy", "buses", "buses_saved", "routes", "carries_all", "overloaded", "riders_per_hour"),
    *("transfers_per_hour", "operating_cost_per_hour", "wait_minutes", "ride_minutes", "trip_minutes", "recommended"),
)


def as_dict(findings: Findings) -> dict[str, Any]:
    """What ``--json`` prints. Remedies are worded as flags."""
    corridor, demand, best = findings.corridor, findings.demand, findings.recommended
    saving, base = findings.saving(best) if best else None, findings.baseline
    blocks = corridor.schedule.blocks if corridor.schedule else None
    return {
        "headline": words.headline(findings),
        "warnings": [worded(warning, as_flag) for warning in words.warnings(findings)],
        "corridor": {
            "stops": len(corridor),
            "extremes": len(corridor.extremes),
            "junctions": len(corridor.junctions),
            "peak": findings.peak.key,
            "downtown": corridor.places[0].id,
            "peak_volume_ratio": findings.peak_volume_ratio,
        },
        "demand": {
            "counted_per_hour": float(demand.counted_per_hour),
            "assigned_per_hour": float(demand.assigned_per_hour),
            "transfers_per_hour": float(demand.transfers_per_hour),
            "assumed": demand.assumed,
            "from_daily_totals": demand.from_daily_totals,
            "coverage": [_coverage(row) for row in demand.coverage],
        },
        "objective": findings.goal.objective,
        "recommended": best and best.strategy,
        "baseline": base and base.strategy,
        "buses_saved": saving and saving.buses,
        "rider_hours_per_bus_saved": saving and saving.rider_hours_per_bus,
        "worth_it": saving and saving.worth_it,
        "picks": [_pick(pick) for pick in findings.picks],
        "blocks": blocks and asdict(blocks),
        "designs": {name: design and _design(corridor, design) for name, design in findings.solutions.items()},
        "headroom": _headroom(findings),
        "frontier": [asdict(point) for point in findings.frontier] if findings.goal.fleet else None,
        "plans_tried": [asdict(plan) for plan in findings.plans_tried],
        "terminal_plans": terminal_plan_rows(findings),
        "simulation": {name: _simulation(days) for name, days in findings.simulations.items()} or None,
        "notes": [worded(note, as_flag) for note in words.all_notes(findings)],
    }


def buses_saved(findings: Findings, solution: Solution) -> int | None:
    """Against the baseline, for a design that can be compared with it."""
    saving = findings.saving(solution)
    return saving.buses if saving else None


def zone_end_id(corridor: Corridor, route: Route, end: int | None) -> str | None:
    """The id that names a zone's end: its innermost place, passing over outbound stops that begin no sector."""
    if end is None:
        return None
    path = corridor.paths[route.terminus]
    inward_first = path[path.index(end) :: -1]
    return corridor.places[next((place for place in inward_first if not corridor.unnamed(place)), end)].id


def strategy_table(findings: Findings) -> DataFrame:
    """One row a strategy, with `STRATEGY_COLUMNS`. A design that cannot be run has no figures."""
    rows = []
    for name, design in findings.solutions.items():
        row = {column: getattr(design, column, None) for column in STRATEGY_COLUMNS}
        row |= {"routes": design and len(design.routes), "buses_saved": design and buses_saved(findings, design)}
        rows.append(row | {"strategy": name, "recommended": design is not None and design is findings.recommended})
    return _frame(rows, list(STRATEGY_COLUMNS), ("routes", "buses", "buses_saved"))


def frontier_table(findings: Findings) -> DataFrame:
    """One row for each `FrontierPoint`."""
    return _frame([asdict(point) for point in findings.frontier], [item.name for item in fields(FrontierPoint)])


def plans_table(findings: Findings) -> DataFrame:
    """One row for each `PlanTried`."""
    return _frame(
        [asdict(plan) for plan in findings.plans_tried], [item.name for item in fields(PlanTried)], ("buses",)
    )


def terminal_plans_table(findings: Findings) -> DataFrame:
    """One row for each of the policy's service plans."""
    return _frame(terminal_plan_rows(findings), None, ("buses",) if findings.terminal_plans else ())


def terminal_plan_rows(findings: Findings) -> list[dict[str, Any]]:
    """The policy's service plans side by side, as in the paper's Table II."""
    return [
        {
            "plan": row.name,
            "buses": row.solution and row.solution.buses,
            "rail_cost_per_hour": row.rail_cost_per_hour,
            "operating_cost_per_hour": row.solution and row.solution.operating_cost_per_hour,
            "wait_minutes": row.solution and row.solution.wait_minutes,
            "ride_minutes": row.solution and row.solution.ride_minutes,
            "transfers_per_hour": row.transfers_per_hour,
            "transfer_share": row.transfers_per_hour / findings.demand.assigned_per_hour,
            "best": row.best,
        }
        for row in findings.terminal_plans
    ]


def _frame(rows: list[dict[str, Any]], columns: list[str] | None, whole: tuple[str, ...] = ()) -> DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(whole, float)).astype(dict.fromkeys(whole, "Int64"))


def _headroom(findings: Findings) -> dict[str, Any] | None:
    room = findings.headroom
    if room is None:
        return None
    return {**asdict(room), "busiest_hour_overloads": list(map(asdict, room.busiest_hour_overloads))}


def _coverage(row: Coverage) -> dict[str, Any]:
    return {
        "route_id": row.route_id,
        "direction": row.direction.key,
        "trips_scheduled": row.trips_scheduled,
        "trips_counted": row.trips_counted,
        "riders_per_hour": row.riders_per_hour,
    }


def _pick(pick: Pick) -> dict[str, Any]:
    design = pick.solution
    return {"pick": pick.name, "strategy": design.strategy, "buses": design.buses, "trip_minutes": design.trip_minutes}


def _simulation(simulation: Simulation) -> dict[str, Any]:
    figures = {item.name: getattr(simulation, item.name) for item in fields(Measures)}
    return {**figures, "margins": asdict(simulation.margins)}


def _design(corridor: Corridor, solution: Solution) -> dict[str, Any]:
    figures = {name: getattr(solution, name) for name in (*FIGURES, "carries_all", "bound", "gap")}
    return {**figures, "routes": [_route(corridor, route) for route in solution.routes]}


def _route(corridor: Corridor, route: Route) -> dict[str, Any]:
    return {
        "route": route.key,
        "service": route.service.value,
        "terminus": corridor.places[route.terminus].id,
        "peak_zone_end": zone_end_id(corridor, route, route.peak_zone_end),
        "light_zone_end": zone_end_id(corridor, route, route.light_zone_end),
        "deadheads": route.deadheads,
        "headway_minutes": route.headway_minutes,
        "offset_in_minutes": route.offsets[Direction.IN],
        "offset_out_minutes": route.offsets[Direction.OUT],
        "buses": route.buses,
        "cycle_minutes": route.cycle_minutes,
        "peak_load": route.peak_load,
        "busiest_hour_load": route.busiest_hour_load,
        "overloaded": route.overloaded,
        "vehicle": route.vehicle,
    }
