"""The end of the report: inputs, assumptions, notes, and the command that makes it again."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from ... import request
from ...model.findings import Findings
from ...model.places import DOWNTOWN
from ...phrases import count, listing
from ...shipped import version
from .markup import Content, Html, number, tag, terms

FILES = {
    "source": "Corridor from",
    "counts": "Counts",
    "od": "Trip table",
    "streets": "Streets",
    "plan": "Plan",
    "policy": "Policy",
}
METHOD = "The method is P. G. Furth's, “Zonal Route Design for Transit Corridors”, Transportation Science, 1986."


def inputs(findings: Findings) -> Html:
    credits = f" Data: {'; '.join(findings.corridor.credits).rstrip('.')}." if findings.corridor.credits else ""
    return tag(
        "section",
        tag("h2", "Inputs, assumptions and notes"),
        terms(_facts(findings), ".facts"),
        tag("h3", "Assumptions"),
        tag(
            "p.aside.lead-in",
            "Costs are in the currency of these rates. Ridership is taken not to change with the service.",
        ),
        terms(_rates(findings.policy, unused=() if findings.demand.assumed else ("assumed_load_share",)), ".rates"),
        _equipment(findings),
        [tag("h3", "Notes"), tag("ul.notes", [tag("li", note) for note in findings.notes])] if findings.notes else None,
        tag("h3", "To make this report again"),
        _command(findings.inputs),
        _not_files(findings.inputs),
        tag("footer", f"Made with zonal-gis {version()}. {METHOD}{credits}"),
        id="inputs",
    )


def _facts(findings: Findings) -> list[tuple[str, Content]]:
    corridor, demand, given = findings.corridor, findings.demand, findings.inputs
    ends = listing(corridor.places[place].name for place in corridor.extremes)
    carried = f"{number(demand.assigned_per_hour, 1)} an hour"
    counted = f"{number(demand.counted_per_hour, 1)} boardings an hour were given, and the model carries {carried}"
    facts: list[tuple[str, Content]] = [
        ("Corridor", f"{count(len(corridor), 'stop')}, from {ends} to {corridor.places[DOWNTOWN].name}"),
        ("Termini", f"A route may begin at {count(int(corridor.candidates.sum()), 'stop')}"),
        ("Riders", f"Assumed, not counted: {carried}" if demand.assumed else counted),
        ("Peak direction", findings.peak.word.capitalize()),
    ]
    limits = [count(given[key], noun) for key, noun in (("fleet", "bus"), ("max_routes", "route")) if given.get(key)]  # type: ignore[arg-type]
    facts += [("Limits", f"At most {listing(limits)}")] if limits else []
    return facts + [(title, given[key]) for key, title in FILES.items() if isinstance(given.get(key), str)]  # type: ignore[misc]


def _rates(record: Any, unused: tuple[str, ...] = ()) -> list[tuple[str, Content]]:
    """The fields of a policy, or of a part of one, that have a meaning and a value."""
    values = (
        (item.metadata.get("meaning"), getattr(record, item.name)) for item in fields(record) if item.name not in unused
    )
    return [(meaning, _value(value)) for meaning, value in values if meaning and value is not None]


def _value(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_value, value))
    return value if isinstance(value, str) else f"{value:,.10g}"


def _equipment(findings: Findings) -> Content:
    policy = findings.policy
    parts: list[tuple[str, Any]] = [(f"Vehicle: {vehicle.name}", vehicle) for vehicle in policy.vehicles]
    parts += [(f"Rail from {policy.rail.station}", policy.rail)] if policy.rail else []
    parts += [(f"Terminal: {terminal.name}", terminal) for terminal in policy.terminals]
    return [
        [tag("p.lead-in", tag("strong", title)), terms(_rates(part) or [("All rates", "as above")], ".rates")]
        for title, part in parts
    ]


def _command(given: Mapping[str, object]) -> Html:
    """Its lines break between words, not after a hyphen."""
    return tag("pre", [[tag("span", word), " "] for word in f"{request.command(given)} --out results".split(" ")])


def _not_files(given: Mapping[str, object]) -> Content:
    """What to do about inputs that were handed over in memory."""
    if not any(str(given.get(key)).startswith("(") for key in FILES):
        return None
    return tag("p.aside", "What stands in brackets was not a file. Save it as one, and put its name in the command.")
