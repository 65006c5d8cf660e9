"""The library's objects as the plain data of `outcomes`, in the library's own words. Only a job may call these."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from zonal_gis import door

from .appearance import figure, sentence
from .outcomes import (
    DesignRow,
    Node,
    OfferedRoute,
    PickRow,
    Preview,
    Ranked,
    RankedRow,
    Result,
    Role,
    RouteRow,
    Sheet,
)
from .plans import rows_of


def offered_route(row: Mapping[str, Any]) -> OfferedRoute:
    name = row["long_name"] or " – ".join(filter(None, (row["from_stop"], row["to_stop"])))
    name = name if row["mode"] == "bus" else f"{name} ({row['mode']})"
    return OfferedRoute(row["route_id"], row["short_name"], name, row["headway_minutes"])


def preview_of(corridor: "door.Corridor") -> Preview:
    shape = f"{door.count(len(corridor), 'stop')} on {door.count(len(corridor.extremes), 'branch')}"
    said = f"{corridor.name}: {shape}, with downtown at {corridor.places[door.DOWNTOWN].name}."
    if not corridor.mapped:
        return Preview(f"{said} It has no coordinates, so there will be no map.")
    roles = {
        **dict.fromkeys(corridor.junctions, Role.JUNCTION),
        **dict.fromkeys(corridor.extremes, Role.EXTREME),
        door.DOWNTOWN: Role.DOWNTOWN,
    }
    stops = [place.stop(door.Direction.IN) for place in corridor.places]
    nodes = [
        Node(place.id, place.name, roles.get(number, Role.STOP), (stop.lon, stop.lat))
        for number, (place, stop) in enumerate(zip(corridor.places, stops, strict=True))
        if stop.lon is not None and stop.lat is not None
    ]
    ways = [way for place in corridor.places for way in (*place.link, *(part.way for part in place.stretch))]
    lines = [tuple(map(tuple, way.line.tolist())) for way in ways if way.line is not None]
    return Preview(said, tuple(nodes), tuple(lines))


def coverage_of(corridor: "door.Corridor", demand: "door.Demand", face: door.Face) -> Sheet:
    rows = tuple(
        (
            door.words.coverage_route(corridor, row),
            str(row.trips_scheduled),
            figure(row.trips_counted) or "–",
            figure(row.riders_per_hour),
            figure(row.peak_load),
        )
        for row in demand.coverage
    )
    headings = ("Route", "Trips", "Trips counted", "Riders an hour", "Fullest load")
    words = "" if rows else f"{demand.counted_per_hour:,.0f} boardings an hour."
    cautions = [note for note in demand.notes if isinstance(note, door.Caution)]
    return Sheet("Coverage", headings, rows, words, _worded(cautions, face))


def result_of(findings: "door.Findings", more_notes: Iterable[str], face: door.Face) -> Result:
    words, best = door.words, findings.recommended
    saving = findings.saving(best) if best else None
    designs = {name: _design(findings, solution) for name, solution in findings.solutions.items() if solution}
    return Result(
        corridor=findings.corridor.name,
        finding=tuple(words.essentials(findings)),
        warnings=_worded(words.warnings(findings), face),
        verdict=_worded(words.details(findings), face),
        notes=_worded((*words.notes(findings), *more_notes), face),
        credits=findings.corridor.credits,
        recommended=best.strategy if best else None,
        buses_saved=saving.buses if saving else None,
        shown=_about(findings).strategy,
        designs=tuple(designs.values()),
        mapped=findings.corridor.mapped,
        distance_unit=findings.policy.distance_unit,
        frontier=tuple(
            PickRow(
                door.REGISTRY[point.strategy].label,
                point.strategy,
                int(point.buses),
                point.trip_minutes,
                {"objective": "time", "fleet": int(point.buses)},
            )
            for point in findings.frontier
        ),
        picks=tuple(
            PickRow(
                words.pick_label(pick),
                pick.solution.strategy,
                int(pick.solution.buses),
                pick.solution.trip_minutes,
                {remedy.option: remedy.value for remedy in pick.options},
                words.pick_words(findings, pick),
                tuple(words.doubts(findings, pick.solution)),
            )
            for pick in findings.picks
        ),
        sheets=(_simulation(findings, face),) if findings.simulations else (),
        figures=_figures(findings, designs[_about(findings).strategy]),
    )


def day_of(day: "door.DayFindings", more_notes: Iterable[str], face: door.Face) -> Result:
    words, summary, periods = door.day_words, door.day_summary, []
    for period, findings, solution in day.studied:
        row, name, service = _design(findings, solution), words.period_name(period), words.service(period)
        estimate = words.estimate(day)
        title = f"{day.corridor.name}, {name}: {row.label}"
        periods.append(
            replace(
                row,
                strategy=str(period.period),
                label=f"{name} {row.label}",
                words=f"{service}.",
                caveat="",
                title=f"{sentence(estimate)}. {title}" if estimate else title,
                caption=f"{words.headline(day)} {_on_map(solution)}",
                stop_styles={label: f"{period.period}: {style}" for label, style in row.stop_styles.items()},
                plan=(),
                repeats=False,
                today_buses=int(period.todays_buses),
            )
        )
    budgets = summary.budget_rows(day)
    return Result(
        corridor=day.corridor.name,
        finding=tuple(words.essentials(day)),
        warnings=_worded(words.warnings(day), face),
        verdict=_worded(words.details(day), face),
        notes=_worded((*words.notes(day), *more_notes), face),
        credits=day.corridor.credits,
        recommended=None,
        buses_saved=None,
        shown=str(day.shown[0].period),
        designs=tuple(periods),
        mapped=day.corridor.mapped,
        distance_unit=day.policy.distance_unit,
        sheets=(_turned("The budget", summary.BUDGET_HEADINGS, budgets),),
        figures=dict(zip(summary.BUDGET_HEADINGS[1:], budgets[-1][1:], strict=True)),
        whole_day=True,
    )


def ranked_of(ranking: "door.Ranking", more_notes: Iterable[str], face: door.Face) -> Ranked:
    def row(screened: door.Screened) -> RankedRow:
        figures = screened.figures
        towards = f"to {figures.downtown}" if figures.downtown else ""
        return RankedRow(
            tuple(route.id for route in screened.routes),
            screened.name,
            (screened.routes[0].long_name if len(screened.routes) == 1 else "") or towards,
            figures.today_buses,
            figures.buses_saved,
            figures.rider_hours_per_bus_saved,
            figures.worth_it(ranking.policy),
            door.worded(screened.finding, face),
        )

    summary = door.screening_summary
    return Ranked(
        (summary.headline(ranking),),
        _worded(summary.warnings(ranking), face),
        _worded((*summary.notes(ranking), *more_notes), face),
        ranking.credits,
        tuple(map(row, ranking.routes)),
        tuple(map(row, ranking.groups)),
        ranking.policy.distance_unit,
    )


def _about(findings: "door.Findings") -> "door.Solution":
    """Where the finding is to keep today's service, the map opens on that."""
    return findings.today if findings.today and findings.keeps_today and not findings.plan else findings.shown


def _worded(texts: Iterable[str], face: door.Face) -> tuple[str, ...]:
    return tuple(str(door.worded(text, face)) for text in texts)


def _simulation(findings: "door.Findings", face: door.Face) -> Sheet:
    said = door.worded(door.words.simulation_words(findings), face)
    return _turned("Will it hold on the street?", *door.words.simulation_table(findings), said)


def _turned(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]], words: str = "") -> Sheet:
    """A table with its rows as columns, since the dock is narrow."""
    first, *others = zip(headings, *rows, strict=True)
    return Sheet(title, first, tuple(others), words)


def _on_map(solution: "door.Solution") -> str:
    buses, routes = door.count(solution.buses, "bus"), door.count(len(solution.routes), "route")
    minutes = f"waits {solution.wait_minutes:.1f} min and rides {solution.ride_minutes:.1f} min"
    return f"This map: {buses} on {routes}; the mean rider {minutes}."


def _figures(findings: "door.Findings", design: DesignRow) -> dict[str, str]:
    saving, simulated = findings.saving(_about(findings)), findings.simulations.get(design.strategy)
    return {
        "Design": design.label,
        "Routes": str(len(design.routes)),
        "Buses": str(design.buses),
        "Buses today": figure(findings.today.buses if findings.today else None),
        "Mean trip (min)": figure(design.trip_minutes, 1),
        "Fullest load": figure(design.peak_load),
        "Total cost/h": figure(design.cost_per_hour),
        "Rider-h a bus": figure(saving.rider_hours_per_bus if saving else None, 1),
        "Left behind": f"{simulated.left_behind_share:.1%}" if simulated else "",
        "Warnings": str(len(door.words.warnings(findings))),
    }


def _design(findings: "door.Findings", solution: "door.Solution") -> DesignRow:
    words, corridor, strategy = door.words, findings.corridor, door.REGISTRY[solution.strategy]
    colours, caveat = door.palette.route_colours(solution, corridor), words.caveat(findings, solution)
    routes = [
        RouteRow(
            route.key,
            colours[route.key],
            corridor.places[route.terminus].name,
            words.route_words(findings, solution, route),
            float(route.headway_minutes),
            int(route.buses),
            float(route.peak_load),
        )
        for route in solution.routes
    ]
    estimate, standing = words.estimate(findings.demand), words.standing(findings, solution)
    title = f"{corridor.name}: {words.design_name(findings, solution)}"
    finding = words.headline(findings) if solution is _about(findings) else ""
    return DesignRow(
        strategy=strategy.name,
        label=strategy.label,
        words=f"{strategy.description} ({standing})." if standing else f"{strategy.description}.",
        buses=int(solution.buses),
        wait_minutes=solution.wait_minutes,
        ride_minutes=solution.ride_minutes,
        caveat=caveat,
        title=f"{sentence(estimate)}. {title}" if estimate else title,
        caption=" ".join(filter(None, [finding, _on_map(solution), caveat])),
        routes=tuple(routes),
        stop_styles={view.label: view.style for view in door.stop_views(findings, solution)},
        cost_per_hour=solution.total_cost_per_hour(findings.policy) if solution.carries_all else None,
        plan=rows_of(corridor, solution),
        repeats=strategy.name in words.repeats(findings),
    )
