"""Designing one route or group of a screening, by the same steps as `design`."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..errors import Cancelled, InputError
from ..geo import join_lines, metres_between
from ..messages import Caution
from ..model.findings import Findings
from ..model.places import Floats
from ..model.ranking import Figures, Screened
from ..progress import Progress, silent
from ..read.gtfs.period_trips import PeriodTrips
from ..request import Request
from ..run import demand_of
from ..solve.findings.compare import Detail
from ..study import study
from ..tree.from_feed import build_corridor
from ..write import words
from .groups import Approach

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Outcome:
    """What came of designing one route or group."""

    screened: Screened
    approach: Approach | None = None
    """Where the route could be designed."""
    blamed: str | None = None
    """Where it could not: the option to change."""


def design_routes(
    request: Request, service: PeriodTrips, route_ids: Sequence[str], progress: Progress = silent
) -> Outcome:
    """A route's figures, or the reason why it has none. The request's counts, streets and policy are already read."""
    own = service.only(route_ids)
    routes = tuple(one.route for one in own.routes.values())
    lines: tuple[Floats, ...] = ()
    try:
        feed_schedule = own.feed_schedule()
        lines = tuple(join_lines(pattern.lines) for pattern in feed_schedule.patterns)
        corridor = build_corridor(feed_schedule, downtown=request.downtown, downtown_radius=request.downtown_radius)
        findings = study(corridor, demand_of(request, corridor), request, Detail.WINNER, progress)
    except InputError as error:
        return Outcome(Screened(routes, Figures(reason=error.message), lines), blamed=error.option)
    except Cancelled:
        raise
    except Exception as error:
        _log.exception("Designing route %s failed", ", ".join(route_ids))
        reason = f"zonal-gis failed on it ({type(error).__name__}: {error}). Please report this fault, with the log."
        return Outcome(Screened(routes, Figures(reason=reason), lines))
    approach = Approach.of(corridor)
    screened = Screened(
        routes,
        _figures(findings),
        _outermost_first(lines, approach.terminal),
        headline=words.headline(findings),
        estimate=words.estimate(findings.demand),
        doubtful=any(isinstance(note, Caution) for note in (*corridor.notes, *_counted(findings))),
    )
    return Outcome(screened, approach)


def _counted(findings: Findings) -> tuple[str, ...]:
    """The notes on reading the riders. An estimate is warned of once, for the whole network."""
    return () if words.estimate(findings.demand) else findings.demand.notes


def _outermost_first(lines: Sequence[Floats], downtown: tuple[float, float]) -> tuple[Floats, ...]:
    """The same lines, starting from the end that is farthest from downtown, where a label has room."""

    def reach(line: Floats) -> float:
        return float(metres_between(line[0, 0], line[0, 1], *downtown))

    return tuple(sorted((max(line, line[::-1], key=reach) for line in lines), key=reach, reverse=True))


def _figures(findings: Findings) -> Figures:
    best, base, today = findings.recommended, findings.baseline, findings.today
    figures = Figures(
        baseline=base.strategy if base else None,
        conventional_buses=findings.conventional.buses if findings.conventional else None,
        recommended_buses=best.buses if best else None,
        today_buses=today.buses if today else None,
        strategy=best.strategy if best else None,
        trip_minutes=best.trip_minutes if best else None,
        peak_volume_ratio=findings.peak_volume_ratio,
        peak=findings.peak.key,
        riders_per_hour=findings.demand.assigned_per_hour,
        downtown=findings.corridor.places[0].name,
        busiest_hour_overloads=0 if best and findings.demand.busiest_hour else None,
    )
    saving = findings.saving(best) if best else None
    if best is None or base is None or saving is None:
        return replace(figures, reason=words.headline(findings))
    return replace(
        figures,
        buses_saved=saving.buses,
        rider_hours_per_bus_saved=saving.rider_hours_per_bus,
        trip_change_minutes=best.trip_minutes - base.trip_minutes,
    )
