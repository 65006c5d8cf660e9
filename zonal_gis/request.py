"""A run's options as plain data: what the command line, the Processing algorithms and the dock all fill in."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from .model.period import DEFAULT_PERIOD

STRATEGIES = ("today", "conventional", "zonal-local", "zonal-deadhead", "zonal-express", "express-local")
OBJECTIVES = ("buses", "cost", "time")
COUNT_ROLES = ("stop_id", "stop_name", "ons", "offs", "route", "direction", "trip_start", "trips")
STREET_ROLES = ("speed", "class", "oneway")
DOWNTOWN_RADIUS_METRES = 600.0


def _option(flag: str, kind: str, value: str, meaning: str, default: Any = None, choices: tuple[str, ...] = ()) -> Any:
    """A field, and how to offer it.

    `kind` is ``file``, ``text``, ``number``, ``whole``, ``switch``, ``choice``, ``choices`` (the flag repeats),
    ``list`` (commas part its items) or ``pairs`` (NAME=VALUE, and the flag repeats).
    """
    metadata = {"flag": flag, "kind": kind, "value": value, "meaning": meaning, "choices": choices}
    return field(default=default, metadata=metadata)


@dataclass(frozen=True)
class Request:
    """What to design, and how. A table may be a DataFrame in place of a path, and a policy may be a `Policy`."""

    source: Any = _option("", "file", "SOURCE", "a GTFS zip or folder, a corridor table, or a stops layer with streets")
    routes: tuple[str, ...] = _option("--routes", "list", "71,73", "route ids or short names", ())
    period: str = _option("--period", "text", "FROM-TO", "trips that start in it, its end excluded", DEFAULT_PERIOD)
    date: str | None = _option("--date", "text", "YYYY-MM-DD", "the day of service; default: a typical weekday")
    downtown: str | None = _option("--downtown", "text", "STOP", "a stop id, a stop name or LAT,LON; default: inferred")
    downtown_radius: float = _option(
        "--downtown-radius", "number", "METRES", "stops this near the terminal are downtown", DOWNTOWN_RADIUS_METRES
    )
    counts: Any = _option("--counts", "file", "FILE", "ons and offs by stop")
    od: Any = _option("--od", "file", "FILE", "a trip table: origin, destination, riders_per_hour")
    assume_demand: bool = _option("--assume-demand", "switch", "", "make up riders that fill today's buses", False)
    columns: Mapping[str, str] | None = _option(
        "--column", "pairs", "ROLE=NAME", f"the counts' column for a role: {', '.join(COUNT_ROLES)}"
    )
    where: Mapping[str, str | tuple[str, ...]] | None = _option(
        "--where", "pairs", "NAME=VALUE", "use only these rows of the counts; a repeated NAME allows each VALUE"
    )
    count_hours: float | None = _option("--count-hours", "number", "N", "the hours that the counts cover")
    streets: Any = _option("--streets", "file", "FILE", "OpenStreetMap or any line layer, for express and empty runs")
    street_columns: Mapping[str, str] | None = _option(
        "--street-column", "pairs", "ROLE=NAME", f"the streets' column for a role: {', '.join(STREET_ROLES)}"
    )
    termini: tuple[str, ...] = _option("--termini", "list", "A,B", "where a bus may turn; default: every stop", ())
    not_termini: tuple[str, ...] = _option("--not-termini", "list", "A,B", "where a bus may not turn", ())
    peak: str | None = _option("--peak", "choice", "", "the peak direction; default: the heavier", None, ("in", "out"))
    strategies: tuple[str, ...] = _option(
        "--strategy", "choices", "NAME", "what to try beside today and conventional; default: all", (), STRATEGIES
    )
    objective: str = _option("--objective", "choice", "", "what to make least", "buses", OBJECTIVES)
    fleet: int | None = _option("--fleet", "whole", "N", "use at most this many buses")
    max_routes: int | None = _option("--max-routes", "whole", "N", "use at most this many routes")
    plan: Any = _option("--plan", "file", "FILE", "your own zones, one row a route")
    policy: Any = _option("--policy", "file", "FILE", "capacity, headways, costs and other rules, as TOML")


_ONE_CORRIDOR = ("od", "termini", "not_termini", "fleet", "plan")
SCREEN_OPTIONS = tuple(item.name for item in fields(Request) if item.name not in _ONE_CORRIDOR)
"""The options that mean something for a whole network."""


def command(inputs: Mapping[str, Any]) -> str:
    """The command line that makes a study again from its recorded inputs."""
    words = ["zonal-gis", "evaluate" if inputs.get("plan") else "design"]
    for item in fields(Request):
        flag, kind, value = item.metadata["flag"], item.metadata["kind"], inputs.get(item.name)
        if value is None or value == item.default or (isinstance(value, list | tuple | Mapping) and not value):
            continue
        if kind == "switch":
            words.append(flag)
            continue
        for text in _texts(kind, value):
            words += [text] if not flag else [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return " ".join(map(_quoted, words))


def _texts(kind: str, value: Any) -> list[str]:
    if kind == "pairs":
        return [f"{name}={one}" for name, all_ in value.items() for one in ([all_] if isinstance(all_, str) else all_)]
    if kind == "choices":
        return list(value)
    return [",".join(value) if kind == "list" else f"{value:.15g}" if kind == "number" else str(value)]


def _quoted(word: str) -> str:
    """Double quotes where they are enough, since Windows knows no others."""
    safe = shlex.quote(word)
    return f'"{word}"' if safe != word and not set(word) & set('"$`!') else safe
