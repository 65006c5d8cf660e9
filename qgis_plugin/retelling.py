"""The library's objects as the plain data of `outcomes`. Only a job may import this."""

from zonal_gis.model.corridor import Corridor
from zonal_gis.model.findings import Findings
from zonal_gis.model.places import DOWNTOWN, Direction
from zonal_gis.model.solution import Solution
from zonal_gis.phrases import count
from zonal_gis.write import words
from zonal_gis.write.figures.captions import design_name
from zonal_gis.write.palette import route_colours
from zonal_gis.write.qml.changes import CHANGE_STYLE

from .outcomes import DesignRow, FrontierRow, Node, Preview, Result, Role, RouteRow


def preview_of(corridor: Corridor) -> Preview:
    shape = f"{count(len(corridor), 'stop')} on {count(len(corridor.extremes), 'branch')}"
    said = f"{corridor.name}: {shape}, with downtown at {corridor.places[DOWNTOWN].name}."
    if not corridor.mapped:
        return Preview(f"{said} It has no coordinates, so there will be no map.")
    roles = {
        **dict.fromkeys(corridor.junctions, Role.JUNCTION),
        **dict.fromkeys(corridor.extremes, Role.EXTREME),
        DOWNTOWN: Role.DOWNTOWN,
    }
    stops = [place.stop(Direction.IN) for place in corridor.places]
    nodes = [
        Node(place.id, place.name, roles.get(number, Role.STOP), (stop.lon, stop.lat))
        for number, (place, stop) in enumerate(zip(corridor.places, stops, strict=True))
        if stop.lon is not None and stop.lat is not None
    ]
    ways = [way for place in corridor.places for way in (*place.link, *(part.way for part in place.stretch))]
    lines = [tuple(map(tuple, way.line.tolist())) for way in ways if way.line is not None]
    return Preview(said, tuple(nodes), tuple(lines))


def result_of(findings: Findings, more_notes: tuple[str, ...], with_frontier: bool) -> Result:
    best, baseline = findings.recommended, findings.baseline
    frontier = findings.frontier if with_frontier else ()
    return Result(
        corridor=findings.corridor.name,
        headline=words.headline(findings),
        overloads=tuple(words.overloads(findings)),
        verdict=tuple(words.verdict(findings)),
        notes=(*findings.notes, *more_notes),
        credits=findings.corridor.credits,
        recommended=best.strategy if best else None,
        buses_saved=baseline.buses - best.buses if best and baseline else None,
        shown=findings.shown.strategy,
        designs=tuple(_design(findings, solution) for solution in findings.solutions.values() if solution),
        frontier=tuple(FrontierRow(int(point.buses), point.trip_minutes, point.strategy) for point in frontier),
        mapped=findings.corridor.mapped,
        distance_unit=findings.policy.distance_unit,
    )


def _design(findings: Findings, solution: Solution) -> DesignRow:
    strategy, colours, shown = solution.strategy, route_colours(solution), solution is findings.shown
    carried = (
        f"It carries only {solution.riders_per_hour:,.0f} of {findings.demand.assigned_per_hour:,.0f} riders an hour."
    )
    caveats = {carried: not solution.carries_all, "It is overloaded.": solution.overloaded}
    caveat = " ".join(text for text, applies in caveats.items() if applies)
    figures = (
        f"{count(solution.buses, 'bus')} on {count(len(solution.routes), 'route')}; the mean rider waits "
        f"{solution.wait_minutes:.1f} min and rides {solution.ride_minutes:.1f} min."
    )
    routes = [
        RouteRow(
            route.key,
            colours[route.key],
            findings.corridor.places[route.terminus].name,
            words.route_words(findings, solution, route),
            float(route.headway_minutes),
            int(route.buses),
            float(route.peak_load),
        )
        for route in solution.routes
    ]
    return DesignRow(
        strategy=strategy,
        words=f"{words.STRATEGY_WORDS[strategy]}.",
        buses=int(solution.buses),
        wait_minutes=solution.wait_minutes,
        ride_minutes=solution.ride_minutes,
        caveat=caveat,
        title=f"{'Assumed riders. ' * findings.demand.assumed}{findings.corridor.name}: {design_name(strategy)}",
        caption=" ".join(filter(None, [words.headline(findings) * shown, f"This map: {figures}", caveat])),
        gains_style=(CHANGE_STYLE if shown else f"{CHANGE_STYLE} ({strategy})") if findings.change(solution) else None,
        routes=tuple(routes),
    )
