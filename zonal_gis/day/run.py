"""From a `Request` to `DayFindings`: the one path that every face takes to design a day."""

from dataclasses import replace
from numbers import Integral
from os import PathLike

import numpy as np

from ..errors import InputError
from ..messages import Message, Remedy
from ..model.corridor import Corridor
from ..model.day import DayFindings, DayPeriod
from ..model.demand import Demand
from ..model.policy import Policy
from ..progress import Progress, part, silent
from ..read.counts import NoCounts
from ..read.gtfs import is_feed
from ..read.sources import origin_of
from ..request import DAY_OPTIONS, Request
from ..run import check_riders
from ..solve.evaluate.route_model import cycle_minutes, whole_buses
from ..strategies import STRATEGIES
from ..study import as_policy, checked_goal, prepare
from ..tree.from_feed import read_day
from .assembly import Assembly
from .budget import round_trips
from .choices import Choices
from .notes import OF_ONE_PERIOD, day_notes, for_a_day
from .periods import Cut, cut_day, named_cuts, why_not_designed
from .riders import FEW_COUNTS, NO_COUNTS, Riders, thinly_counted
from .termini import choose_termini
from .todays_trips import kept_trips


def run_day(request: Request, progress: Progress = silent) -> DayFindings:
    """Design a day from a request's `DAY_OPTIONS`. Bad options are refused before any file is read."""
    try:
        return _run(request, progress)
    except InputError as error:
        option = "periods" if error.option in OF_ONE_PERIOD else error.option
        raise InputError(for_a_day(error.message), option) from error


def _run(request: Request, progress: Progress) -> DayFindings:
    goal, policy, named = checked_goal(_with_a_fleet(request)), as_policy(request.policy), named_cuts(request.periods)
    _check(request)
    goal = replace(goal, fleet=request.fleet and int(request.fleet))
    day = read_day(
        request.source,
        request.routes,
        date=request.date,
        downtown=request.downtown,
        downtown_radius=request.downtown_radius,
        progress=part(progress, 0, 0.1),
    )
    assert day.whole.schedule
    cuts = cut_day(day.whole.schedule, named)
    corridors = {cut: corridor for cut in cuts if cut.served and (corridor := day.during(cut.served))}
    progress(0.1, "Reading the riders")
    demands, reasons = _demands(Riders(request, policy, day.whole, cuts), cuts, corridors)

    choices: dict[Cut, Choices] = {}
    each = replace(_with_a_fleet(request), policy=policy)
    for done, (cut, demand) in enumerate(demands.items()):
        progress(0.2 + 0.5 * done / len(demands), f"Designing {cut.period}")
        prepared = prepare(_without_blocks(corridors[cut]), demand, each)
        each = replace(each, streets=prepared.problem.corridor.streets)
        choices[cut] = Choices(prepared, goal, request.strategies or STRATEGIES)
        choices[cut].runs(choices[cut].candidates)
    most = len(day.whole.extremes) if request.max_termini is None else int(request.max_termini)
    chosen = choose_termini(list(choices.values()), most, part(progress, 0.7, 0.9))

    progress(0.9, "Giving the trips their buses")
    first = next(iter(choices.values())).study
    whole = replace(day.whole, credits=first.corridor.credits, termini_named=first.corridor.termini_named)
    unstudied = [
        DayPeriod(cut.period, cut.name, _scheduled_buses(corridors.get(cut), policy), why_kept=reason)
        for cut, reason in reasons.items()
    ]
    roads = [(cut.period, choices[cut].study.corridor if cut in choices else road) for cut, road in corridors.items()]
    findings = Assembly(whole, roads, choices, unstudied, policy, goal, most).day(chosen.termini)
    progress(1, "Done")
    notes = (*findings.notes, *day_notes(findings, proven=chosen.proven))
    return replace(findings, notes=notes, inputs=_inputs(request, policy, dict(first.inputs)))


def _with_a_fleet(request: Request) -> Request:
    """A period never has more buses than today, so the objective ``time`` needs no other limit."""
    return replace(request, fleet=1) if request.fleet is None else request


def _check(request: Request) -> None:
    most = request.max_termini
    if most is not None and (isinstance(most, bool) or not isinstance(most, Integral) or most < 0):
        remedy = Message(f"{most} will not do for ", Remedy("max_termini"), ". Give a whole number, 0 or more.")
        raise InputError(remedy, "max_termini")
    check_riders(request, "by trip or by period")
    source = request.source
    if not (isinstance(source, str | PathLike) and is_feed(source)):
        given = "No source was given" if source is None else f"{origin_of(source)} is not one, or does not exist"
        raise InputError(f"A day is designed from today's trips, so it needs a GTFS feed. {given}.", "source")


def _demands(
    riders: Riders, cuts: list[Cut], corridors: dict[Cut, Corridor]
) -> tuple[dict[Cut, Demand], dict[Cut, str]]:
    """The riders of each period that can be designed, and for each other one why it cannot."""
    demands, reasons, uncounted = {}, {}, None
    for cut in cuts:
        reason = why_not_designed(corridors.get(cut))
        try:
            demand = None if reason else riders.during(cut, corridors[cut])
        except NoCounts as error:
            demand, uncounted = None, uncounted or error
        if demand is None:
            reasons[cut] = reason or NO_COUNTS
        else:
            demands[cut] = demand
    for cut in thinly_counted(demands):
        del demands[cut]
        reasons[cut] = FEW_COUNTS
    if not demands:
        why = "; ".join(f"{cut.period} has {reason}" for cut, reason in reasons.items())
        remedy = Message(f"No period can be designed: {why}. Give other or longer ones with ", Remedy("periods"), ".")
        raise uncounted or InputError(remedy, "periods")
    return demands, reasons


def _without_blocks(corridor: Corridor) -> Corridor:
    """The agency's blocks are set beside the whole day's count, and not each period's."""
    return replace(corridor, schedule=corridor.schedule and replace(corridor.schedule, blocks=None))


def _scheduled_buses(corridor: Corridor | None, policy: Policy) -> int:
    """Today's buses in a period that has no study: its trips' run and layover minutes over its length."""
    if corridor is None or corridor.schedule is None:
        return 0
    trips = kept_trips(corridor.schedule)
    minutes = cycle_minutes(policy, np.sum([trip.end - trip.start for trip in trips]), sum(map(round_trips, trips)))
    return min(int(whole_buses(minutes / 60 / corridor.schedule.period.hours)), len(trips))


def _inputs(request: Request, policy: Policy, of_a_period: dict[str, object]) -> dict[str, object]:
    """A period's record of its inputs, with the day's own options."""
    inputs = {name: value for name, value in of_a_period.items() if name in DAY_OPTIONS and name != "policy"}
    if isinstance(request.policy, str | PathLike) or policy != Policy():
        inputs["policy"] = origin_of(request.policy)
    return inputs | {"periods": list(request.periods), "max_termini": request.max_termini, "fleet": request.fleet}
