"""``zonal-gis design``, ``evaluate`` and ``demo``."""

from argparse import Namespace
from pathlib import Path

from ..model.findings import Findings
from ..model.solution import Solution
from ..progress import part
from ..results import Study
from ..run import run, sample_request
from ..write import summary, words
from .arguments import request_of
from .console import bullets, figure, print_json, progress_bar, say, table

TIMES = ("Wait\n(min)", "Ride\n(min)")


def command(arguments: Namespace) -> None:
    request = sample_request() if arguments.command == "demo" else request_of(arguments)
    writes = arguments.out is not None
    with progress_bar() as progress:
        study = Study(run(request, part(progress, 0, 0.5 if writes else 1)))
        on_files = study.write(arguments.out, progress=part(progress, 0.5, 1)) if writes else []
    if arguments.json:
        print_json((found := study.to_dict()) | {"notes": found["notes"] + on_files})
        return
    _show(study._findings)
    bullets("Notes", [*study._findings.notes, *on_files])
    say()
    if arguments.command == "demo":
        say("The sample's stops, streets, timetable and riders are all made up.")
    if writes:
        say(f"The results are in {Path(arguments.out).resolve()}. Start with report.html.", bold=True)
    else:
        say("Add --out DIR to write the map, the report and the tables.")


def _show(findings: Findings) -> None:
    say(words.headline(findings), bold=True)
    for sentence in words.verdict(findings):
        say(sentence)
    table(
        ("Strategy", "Routes", "Buses", "Saved", "Riders/h", *TIMES, ""),
        (_strategy_row(findings, name, one) for name, one in findings.solutions.items()),
        words=(0, 7),
    )
    for solution in dict.fromkeys(filter(None, (findings.shown, findings.recommended))):
        table(
            ("Route", "Every\n(min)", "Buses", "Load", f"What it does in {solution.strategy}"),
            (
                (
                    f"{route.key} ({route.vehicle})" if route.vehicle else route.key,
                    f"{route.headway_minutes:.3g}",
                    str(route.buses),
                    f"{route.peak_load:.0f}",
                    words.route_words(findings, solution, route),
                )
                for route in solution.routes
            ),
            words=(0, 4),
        )
    _show_alternatives(findings)


def _strategy_row(findings: Findings, name: str, one: Solution | None) -> list[str]:
    if one is None:
        return [name, *"------", "cannot be run"]
    remarks = {
        "recommended": one is findings.recommended,
        "overloaded": one.overloaded,
        "not all riders": not one.carries_all,
        "with rail": one.uses_rail,
    }
    return [
        name,
        *map(figure, (len(one.routes), one.buses, summary.buses_saved(findings, one))),
        f"{one.riders_per_hour:,.0f}",
        f"{one.wait_minutes:.1f}",
        f"{one.ride_minutes:.1f}",
        ", ".join(remark for remark, holds in remarks.items() if holds),
    ]


def _show_alternatives(findings: Findings) -> None:
    """The longer tables, each where the planner asked for what it is about."""
    if findings.inputs.get("fleet") and findings.frontier:
        points = ((p.strategy, str(p.buses), f"{p.trip_minutes:.1f}") for p in findings.frontier)
        table(("The least rider time", "Buses", "Mean trip (min)"), points)
    if "express-local" in str(findings.inputs.get("strategies")) and findings.plans_tried:
        table(
            ("Plan", "Express area", "Local area", "Buses", "Trip\n(min)", ""),
            (
                (p.kind, p.express_area, p.local_area, figure(p.buses), figure(p.trip_minutes, ".1f"), "best" * p.best)
                for p in findings.plans_tried
            ),
            words=(0, 1, 2, 5),
        )
    if findings.terminal_plans:
        forms = ("", "g", ",.0f", ",.0f", ".1f", ".1f", ",.0f", ".0%")
        table(
            ("Service\nplan", "Buses", "Rail\ncost/h", "All\ncost/h", *TIMES, "Transfers/h", "Share", ""),
            ([*map(figure, row.values(), forms), "best" * row["best"]] for row in summary.terminal_plan_rows(findings)),
        )
