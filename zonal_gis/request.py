"""A run's options as plain data: what the command line, the Processing algorithms and the dock all fill in."""

import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from .messages import Remedy
from .model.period import DEFAULT_PERIOD
from .strategies import STRATEGIES

OBJECTIVES = ("buses", "cost", "time")
COUNT_ROLES = (
    "stop_id",
    "stop_name",
    "ons",
    "offs",
    "route",
    "direction",
    "trip_start",
    "trips",
    "trip_id",
    "stop_time",
    "date",
)
STREET_ROLES = ("speed", "class", "oneway")
DOWNTOWN_RADIUS_METRES = 600.0


def _option(
    label: str, flag: str, kind: str, value: str, meaning: str, default: Any = None, choices: tuple[str, ...] = ()
) -> Any:
    """A field, and how to offer it: forms show its `label`, and the command line takes its `flag`.

    `kind` is ``file``, ``text``, ``number``, ``whole``, ``switch``, ``choice``, ``choices`` (the flag repeats),
    ``list`` (commas part its items) or ``pairs`` (NAME=VALUE, and the flag repeats).
    """
    metadata = {"label": label, "flag": flag, "kind": kind, "value": value, "meaning": meaning, "choices": choices}
    return field(default=default, metadata=metadata)


@dataclass(frozen=True)
class Request:
    """What to design, and how. A table may be a DataFrame in place of a path, and a policy may be a `Policy`."""

    source: Any = _option(
        "Feed or corridor",
        "",
        "file",
        "SOURCE",
        "a GTFS zip or folder, a corridor table, or a stops layer with streets",
    )
    routes: tuple[str, ...] = _option("Routes", "--routes", "list", "71,73", "route ids or short names", ())
    period: str = _option(
        "Period", "--period", "text", "FROM-TO", "trips that start in it, its end excluded", DEFAULT_PERIOD
    )
    periods: tuple[str, ...] = _option(
        "Periods",
        "--periods",
        "list",
        "FROM-TO,...",
        "the periods to design; NAME=FROM-TO ties a name in the counts to hours; "
        "default: the whole day, cut at 7, 9, 14, 16, 18 and 21",
        (),
    )
    date: str | None = _option("Date", "--date", "text", "YYYY-MM-DD", "the day of service; default: a typical weekday")
    downtown: str | None = _option(
        "Downtown", "--downtown", "text", "STOP", "a stop id, a stop name or LAT,LON; default: inferred"
    )
    downtown_radius: float = _option(
        "Downtown radius (m)",
        "--downtown-radius",
        "number",
        "METRES",
        "stops this near the terminal are downtown",
        DOWNTOWN_RADIUS_METRES,
    )
    counts: Any = _option("Counts", "--counts", "file", "FILE", "ons and offs by stop")
    od: Any = _option("Trip table", "--od", "file", "FILE", "a trip table: origin, destination, riders_per_hour")
    assume_demand: bool = _option(
        "Assume riders", "--assume-demand", "switch", "", "make up riders that fill today's buses", False
    )
    columns: Mapping[str, str] | None = _option(
        "Columns", "--column", "pairs", "ROLE=NAME", f"the counts' column for a role: {', '.join(COUNT_ROLES)}"
    )
    where: Mapping[str, str | tuple[str, ...]] | None = _option(
        "Rows to use",
        "--where",
        "pairs",
        "NAME=VALUE",
        "use only these rows of the counts; a repeated NAME allows each VALUE",
    )
    count_hours: float | None = _option(
        "Hours counted", "--count-hours", "number", "N", "the hours that the counts cover"
    )
    streets: Any = _option(
        "Streets", "--streets", "file", "FILE", "OpenStreetMap or any line layer, for express and empty runs"
    )
    street_columns: Mapping[str, str] | None = _option(
        "Street columns",
        "--street-column",
        "pairs",
        "ROLE=NAME",
        f"the streets' column for a role: {', '.join(STREET_ROLES)}",
    )
    termini: tuple[str, ...] = _option(
        "Allowed termini", "--termini", "list", "A,B", "where a bus may turn; default: every stop", ()
    )
    not_termini: tuple[str, ...] = _option(
        "Forbidden termini", "--not-termini", "list", "A,B", "where a bus may not turn", ()
    )
    peak: str | None = _option(
        "Peak direction", "--peak", "choice", "", "the peak direction; default: the heavier", None, ("in", "out")
    )
    strategies: tuple[str, ...] = _option(
        "Strategies",
        "--strategy",
        "choices",
        "NAME",
        "what to try beside today and conventional; default: all",
        (),
        STRATEGIES,
    )
    objective: str = _option("Objective", "--objective", "choice", "", "what to make least", "buses", OBJECTIVES)
    fleet: int | None = _option("Most buses", "--fleet", "whole", "N", "use at most this many buses")
    max_routes: int | None = _option("Most routes", "--max-routes", "whole", "N", "use at most this many routes")
    max_termini: int | None = _option(
        "Most new termini",
        "--max-termini",
        "whole",
        "N",
        "termini that the whole day may add; default: one for each end of the line",
    )
    simulate: bool = _option(
        "Simulate", "--simulate", "switch", "", "run the timetables bus by bus, to see who is left behind", False
    )
    plan: Any = _option("Your plan", "--plan", "file", "FILE", "your own zones, one row a route")
    policy: Any = _option("Policy", "--policy", "file", "FILE", "capacity, headways, costs and other rules, as TOML")


OPTIONS = {item.name: item for item in fields(Request)}


def _all_but(*names: str) -> tuple[str, ...]:
    return tuple(name for name in OPTIONS if name not in names)


EVALUATE_OPTIONS = _all_but("periods", "max_termini")
DESIGN_OPTIONS = _all_but("periods", "max_termini", "plan")
SCREEN_OPTIONS = _all_but("periods", "max_termini", "plan", "od", "termini", "not_termini", "fleet", "simulate")
DAY_OPTIONS = _all_but("period", "plan", "od", "count_hours", "peak", "simulate")
"""The options that mean something for each kind of run."""

DAY_DEFAULTS = {"objective": "cost"}
"""Where a day's defaults differ from `Request`'s."""


def texts(given: Iterable[object] | str | None) -> tuple[str, ...]:
    """A list option as a Python caller may give it: one text, several values of any type, or nothing."""
    return (given,) if isinstance(given, str) else () if given is None else tuple(map(str, given))


def command(inputs: Mapping[str, Any]) -> str:
    """The command line that makes a study or a day again from its recorded inputs."""
    verb = "day" if "periods" in inputs else "evaluate" if inputs.get("plan") else "design"
    words, defaults = ["zonal-gis", verb], DAY_DEFAULTS if verb == "day" else {}
    for name, item in OPTIONS.items():
        value, default = inputs.get(name), defaults.get(name, item.default)
        if not (value is None or value == default or (isinstance(value, list | tuple | Mapping) and not value)):
            words.append(as_flag(Remedy(name, value)))
    return " ".join(words)


def as_flag(remedy: Remedy) -> str:
    """A remedy as it is typed on the command line: ``--where "season=Fall 2019"``."""
    about = OPTIONS[remedy.option].metadata
    flag = about["flag"]
    if remedy.value is None or about["kind"] == "switch":
        return flag or about["value"]
    words: list[str] = []
    for text in [about["value"]] if remedy.value is ... else _texts(about["kind"], remedy.value, "NAME"):
        words += [text] if not flag else [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return " ".join(map(_quoted, words))


def as_label(remedy: Remedy) -> str:
    """A remedy as a form's user or a report's reader knows it: ``“Most buses” set to 14``."""
    about = OPTIONS[remedy.option].metadata
    if remedy.value is None or remedy.value is ... or about["kind"] == "switch":
        return f"“{about['label']}”"
    return f"“{about['label']}” set to {' and '.join(_texts(about['kind'], remedy.value, '…'))}"


def _texts(kind: str, value: Any, blank: str) -> list[str]:
    """What follows each use of a flag. `blank` stands for a pair's value that is left to the user."""
    if kind == "pairs":
        values = {
            name: [blank] if given is ... else [given] if isinstance(given, str) else given
            for name, given in value.items()
        }
        return [f"{name}={text}" for name, texts in values.items() for text in texts]
    if kind == "choices":
        return list(value)
    return [",".join(value) if kind == "list" else f"{value:.15g}" if kind == "number" else str(value)]


def _quoted(word: str) -> str:
    """Double quotes where they are enough, since Windows knows no others."""
    safe = shlex.quote(word)
    return f'"{word}"' if safe != word and not set(word) & set('"$`!') else safe
