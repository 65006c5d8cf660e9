"""The end of the report: inputs, assumptions, notes, and the command that makes it again."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import fields
from math import isclose
from typing import Any

from ... import request
from ...model.findings import Findings
from ...model.places import DOWNTOWN
from ...model.policy import Policy
from ...phrases import count, listing
from ...shipped import version
from .. import words
from .boxes import folded
from .markup import Content, Html, number, row, signed, table, tag, terms

FILES = {
    "source": "Corridor from",
    "counts": "Counts",
    "od": "Trip table",
    "streets": "Streets",
    "plan": "Plan",
    "policy": "Policy",
}
COVERAGE_HEADINGS = ("Route", "Trips scheduled", "Trips counted", "Riders an hour", "Offs over ons", "Load today")
METHOD = "The method is P. G. Furth's, “Zonal Route Design for Transit Corridors”, Transportation Science, 1986."


def study_inputs(findings: Findings) -> Html:
    """The last section of a study's report."""
    return inputs_section(
        [*_facts(findings), *file_facts(findings.inputs)],
        findings.policy,
        words.notes(findings),
        request.command(findings.inputs),
        credits=findings.corridor.credits,
        assumed=findings.demand.assumed,
        counts=_coverage(findings),
    )


def inputs_section(
    facts: Sequence[tuple[str, Content]],
    policy: Policy,
    notes: Sequence[str],
    command: str,
    credits: Sequence[str] = (),
    assumed: bool = False,
    counts: Content = None,
) -> Html:
    """The last section of any report. `notes` are the routine ones, and `counts` stands after the facts."""
    data = f" Data: {'; '.join(credits).rstrip('.')}." if credits else ""
    not_a_file = "What stands in brackets was not a file. Save it as one, and put its name in the command."
    return tag(
        "section",
        tag("h2", "Inputs, assumptions and notes"),
        terms(facts, ".facts"),
        counts,
        tag("h3", "Assumptions"),
        tag(
            "p.aside.lead-in",
            "Costs are in the currency of these rates. Ridership is taken not to change with the service.",
        ),
        terms(_rates(policy, unused=() if assumed else ("assumed_load_share",)), ".rates"),
        _equipment(policy),
        folded("Routine notes", notes),
        tag("h3", "To make this report again"),
        _command(command),
        tag("p.aside", not_a_file) if re.search(r"""[ "'=]\(""", command) else None,
        tag("footer", f"Made with zonal-gis {version()}. {METHOD}{data}"),
        id="inputs",
    )


def file_facts(given: Mapping[str, object]) -> list[tuple[str, Content]]:
    """The files among a study's recorded inputs."""
    return [(title, path) for key, title in FILES.items() if isinstance(path := given.get(key), str)]


def _coverage(findings: Findings) -> Content:
    rows = [
        row(
            [
                words.coverage_route(findings.corridor, counted),
                number(counted.trips_scheduled),
                number(counted.trips_counted),
                number(counted.riders_per_hour),
                number(None) if counted.imbalance is None else f"{signed(100 * counted.imbalance)}%",
                number(counted.peak_load),
            ]
        )
        for counted in findings.demand.coverage
    ]
    if not rows:
        return None
    return [
        tag("h3", "The counts against the schedule"),
        table(COVERAGE_HEADINGS, rows),
        tag("p.aside", "The load is the mean over today's trips, of every pattern, where it is greatest."),
    ]


def _facts(findings: Findings) -> list[tuple[str, Content]]:
    corridor, demand, goal = findings.corridor, findings.demand, findings.goal
    ends = listing(corridor.places[place].name for place in corridor.extremes)
    carried = f"{number(demand.assigned_per_hour, 1)} an hour"
    counted = f"{number(demand.counted_per_hour, 1)} boardings an hour were given, and the model carries {carried}"
    facts: list[tuple[str, Content]] = [
        ("Corridor", f"{count(len(corridor), 'stop')}, from {ends} to {corridor.places[DOWNTOWN].name}"),
        ("Termini", f"A route may begin at {count(int(corridor.candidates.sum()), 'stop')}"),
        ("Riders", f"Assumed, not counted: {carried}" if demand.assumed else counted),
        ("Peak direction", findings.peak.word.capitalize()),
    ]
    if limits := [count(most, noun) for most, noun in ((goal.fleet, "bus"), (goal.max_routes, "route")) if most]:
        facts.append(("Limits", f"At most {listing(limits)}"))
    if blocks := corridor.schedule and corridor.schedule.blocks:
        own = f"{count(blocks.buses, 'bus')} on these routes, with layovers of {blocks.layover_share:.0%} of run time"
        facts.append(("The feed's blocks", own))
    return facts


def _rates(record: Any, unused: tuple[str, ...] = ()) -> list[tuple[str, Content]]:
    """The fields of a policy, or of a part of one, that have a meaning and a value."""
    values = (
        (item.metadata.get("meaning"), getattr(record, item.name)) for item in fields(record) if item.name not in unused
    )
    return [(meaning, _value(value)) for meaning, value in values if meaning and value is not None]


def _value(value: Any) -> str:
    if isinstance(value, tuple):
        return _ranges(value)
    return value if isinstance(value, str) else f"{value:,.10g}"


def _ranges(values: Sequence[float]) -> str:
    """``2 to 10 by 0.25, 12, 15``: five or more at equal steps are one range."""
    parts, start = [], 0
    while start < len(values):
        end = start + 1
        while end + 1 < len(values) and isclose(values[end + 1] - values[end], values[start + 1] - values[start]):
            end += 1
        if end - start >= 4:
            parts.append(f"{values[start]:g} to {values[end]:g} by {values[start + 1] - values[start]:g}")
            start = end + 1
        else:
            parts.append(f"{values[start]:g}")
            start += 1
    return ", ".join(parts)


def _equipment(policy: Policy) -> Content:
    parts: list[tuple[str, Any]] = [(f"Vehicle: {vehicle.name}", vehicle) for vehicle in policy.vehicles]
    parts += [(f"Rail from {policy.rail.station}", policy.rail)] if policy.rail else []
    parts += [(f"Terminal: {terminal.name}", terminal) for terminal in policy.terminals]
    return [
        [tag("p.lead-in", tag("strong", title)), terms(_rates(part) or [("All rates", "as above")], ".rates")]
        for title, part in parts
    ]


def _command(command: str) -> Html:
    """Its lines break between words, not after a hyphen."""
    return tag("pre", [[tag("span", word), " "] for word in f"{command} --out results".split(" ")])
