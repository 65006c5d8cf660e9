"""``zonal-gis design``, ``evaluate`` and ``demo``."""

from argparse import Namespace
from pathlib import Path

from .. import door
from ..door import (
    CONVENTIONAL,
    REGISTRY,
    Detail,
    Findings,
    Solution,
    count,
    part,
    run,
    sample_request,
    summary,
    words,
)
from . import console
from .arguments import request_of
from .console import figure, say, table

TIMES = ("Wait\n(min)", "Ride\n(min)")


def command(arguments: Namespace) -> None:
    request = sample_request() if arguments.command == "demo" else request_of(arguments)
    writes = arguments.out is not None
    lists_plans = any(REGISTRY[name].plans_tried for name in request.strategies)
    detail = Detail.EVERYTHING if writes or arguments.json or lists_plans else Detail.FINDING
    with console.progress_bar() as progress:
        findings = run(request, part(progress, 0, 0.5 if writes else 1), detail)
        written = door.write_folder(findings, arguments.out, part(progress, 0.5, 1)) if writes else None
    on_files = written.notes if written else ()
    if arguments.json:
        console.print_result(summary.as_dict(findings), on_files)
        return
    findings = written.findings if written else findings
    console.finding(words.essentials(findings), words.warnings(findings), words.details(findings))
    _show_picks(findings)
    _show_routes(findings)
    if request.simulate:
        _show_simulation(findings)
    _show_strategies(findings)
    _show_alternatives(findings, lists_plans)
    console.notes(words.notes(findings), arguments.notes or findings.recommended is None)
    console.bullets("The files", on_files)
    say()
    if arguments.command == "demo":
        say("The sample's stops, streets, timetable and riders are all made up.")
    if writes:
        say(f"The results are in {Path(arguments.out).resolve()}. Start with report.html.", bold=True)
    else:
        say("Add --out DIR to write the map, the report and the tables.")


def _show_picks(findings: Findings) -> None:
    rows = [
        [
            words.pick_label(pick),
            str(pick.solution.buses),
            f"{pick.solution.trip_minutes:.1f}",
            words.pick_design(findings, pick),
            words.pick_options(findings, pick, " "),
        ]
        for pick in findings.picks
    ]
    if rows:
        table(("Your choices", "Buses", "Trip\n(min)", "Design", "How to get it"), rows, words=(0, 3, 4))


def _show_routes(findings: Findings) -> None:
    """Of the design that is shown, and beside a planner's plan of the objective's design too, where that differs."""
    printed = None
    for solution in filter(None, (findings.shown, findings.recommended)):
        name = words.design_name(findings, solution)
        if findings.keeps_today and solution is findings.recommended:
            name += " (the nearest design)"
        rows = [
            (
                f"{route.key} ({route.vehicle})" if route.vehicle else route.key,
                f"{round(route.headway_minutes, 2):g}",
                str(route.buses),
                f"{route.peak_load:.0f}",
                words.route_words(findings, solution, route),
            )
            for route in solution.routes
        ]
        if rows != printed:
            table(("Route", "Every\n(min)", "Buses", "Load", name), rows, words=(0, 4))
        printed = rows


def _show_simulation(findings: Findings) -> None:
    headings, rows = words.simulation_table(findings)
    if rows:
        say()
        say(words.simulation_words(findings))
        table(headings, rows)


def _show_strategies(findings: Findings) -> None:
    repeats = words.repeats(findings)
    rows = [_strategy_row(findings, name, design) for name, design in findings.solutions.items() if name not in repeats]
    table(("Strategy", "Routes", "Buses", "Saved", *TIMES, ""), rows, words=(0, 6))
    if base := findings.baseline:
        say(f"Saved is against {words.label(base.strategy).lower()}. {words.repeat_words(findings)}".strip())
    elif repeats:
        say(words.repeat_words(findings))


def _strategy_row(findings: Findings, name: str, design: Solution | None) -> list[str]:
    if design is None:
        beyond = findings.conventional if name == CONVENTIONAL else None
        return [words.label(name), *"-----", f"needs {count(beyond.buses, 'bus')}" if beyond else "cannot be run"]
    remarks, schedule = words.remarks(findings, design), findings.corridor.schedule
    if design is findings.today and schedule and schedule.blocks:
        remarks.append(f"{schedule.blocks.buses} in the feed's blocks")
    saved = None if design is findings.baseline else summary.buses_saved(findings, design)
    return [
        words.label(name),
        *map(figure, (len(design.routes), design.buses, saved)),
        f"{design.wait_minutes:.1f}",
        f"{design.ride_minutes:.1f}",
        ", ".join(remarks),
    ]


def _show_alternatives(findings: Findings, lists_plans: bool) -> None:
    """The longer tables, each where the planner asked for what it is about."""
    if findings.goal.fleet and findings.frontier:
        table(
            ("The least rider time", "Buses", "Mean trip (min)"),
            ((words.label(at.strategy), str(at.buses), f"{at.trip_minutes:.1f}") for at in findings.frontier),
        )
    if lists_plans and findings.plans_tried:
        table(
            ("Plan", "Express area", "Local area", "Buses", "Trip\n(min)", ""),
            (
                (
                    *(plan.kind, plan.express_area, plan.local_area),
                    *(figure(plan.buses), figure(plan.trip_minutes, ".1f"), "best" if plan.best else ""),
                )
                for plan in findings.plans_tried
            ),
            words=(0, 1, 2, 5),
        )
    if findings.terminal_plans:
        forms = ("", "g", ",.0f", ",.0f", ".1f", ".1f", ",.0f", ".0%")
        table(
            ("Service\nplan", "Buses", "Rail\ncost/h", "All\ncost/h", *TIMES, "Transfers/h", "Share", ""),
            (
                [*map(figure, row.values(), forms), "best" if row["best"] else ""]
                for row in summary.terminal_plan_rows(findings)
            ),
        )
