"""CSV tables that open properly in a spreadsheet, and ``plan.csv``."""

import csv
import math
import re
from collections.abc import Iterator, Mapping
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..model.findings import Findings
from ..model.places import DOWNTOWN, Direction
from ..model.plan import Service
from . import summary, words
from .words.riders import ASSUMED, FROM_DAILY_TOTALS

if TYPE_CHECKING:
    from pandas import DataFrame

_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"']*[=+\-@])""")
"""Where a formula could begin: at a cell's start, or where a spreadsheet that splits on semicolons or tabs sees one."""
_MARKS = {ASSUMED: "assumed_riders", FROM_DAILY_TOTALS: "from_daily_totals"}
_DECIMALS = 4


def write_csv(table: "DataFrame", path: Path, *, estimate: str = "", decimals: int | None = _DECIMALS) -> None:
    """Write a table as UTF-8 with a byte-order mark, which Excel needs, and with no text that it would run.

    `estimate` is the mark from `words.estimate`. A first column then says so, which keeps the first line a header.
    """
    if estimate:
        table = table.copy()
        table.insert(0, _MARKS[estimate], True)
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        for row in (table.columns, *table.astype(object).where(table.notna(), None).itertuples(index=False)):
            writer.writerow(_cell(value, decimals) for value in row)


def _cell(value: object, decimals: int | None) -> str:
    if value is None:
        return ""
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if isinstance(value, Real):
        number = float(value) if decimals is None else round(float(value), decimals)
        return repr(number + 0.0).removesuffix(".0") if math.isfinite(number) else ""
    return _FORMULA.sub(r"\1'", str(value))


def write_tables(findings: Findings, frames: Mapping[str, "DataFrame"], folder: Path) -> None:
    """Write the tables that apply to a study into a new folder. `frames` are its layers."""
    folder.mkdir()
    for name, table in _tables(findings, frames):
        if len(table):
            write_csv(table, folder / f"{name}.csv", estimate=words.estimate(findings.demand))


def _tables(findings: Findings, frames: Mapping[str, "DataFrame"]) -> Iterator[tuple[str, "DataFrame"]]:
    yield "summary", summary.strategy_table(findings)
    yield "frontier", summary.frontier_table(findings)
    yield "plans_tried", summary.plans_table(findings)
    yield "terminal_plans", summary.terminal_plans_table(findings)
    for name in ("routes", "zones", "segments", "stops"):
        yield name, frames[name].drop(columns=["geometry", "colour", "lane"], errors="ignore")


def write_plan(findings: Findings, path: Path) -> None:
    """Write the design that is shown as a plan, which prices again to the same figures."""
    import pandas as pd

    corridor, solution = findings.corridor, findings.shown
    routes = solution.routes

    def zone_ends(name: str) -> list[str | None]:
        ends = ((route, None if route.service is Service.TIMED else getattr(route, name)) for route in routes)
        return [summary.zone_end_id(corridor, route, end) for route, end in ends]

    table = pd.DataFrame(
        {
            "service": [route.service.value for route in routes],
            "terminus": [corridor.places[route.terminus].id for route in routes],
            "peak_zone_end": zone_ends("peak_zone_end"),
            "light_zone_end": zone_ends("light_zone_end"),
            "headway_minutes": [route.headway_minutes for route in routes],
        }
    )
    if any(route.service is Service.TIMED for route in routes):
        for direction in Direction:
            table[f"offset_{direction.key}_minutes"] = [route.offsets[direction] for route in routes]
    if any(route.vehicle for route in routes):
        table["vehicle"] = [route.vehicle for route in routes]
    terminals = [None if row.terminal == DOWNTOWN else corridor.places[row.terminal].id for row in solution.plan]
    if any(terminals):
        table["terminal"] = terminals
    write_csv(table, path, estimate=words.estimate(findings.demand), decimals=None)
