"""frequencies.txt: the trips that each stand for many."""

from dataclasses import dataclass, field

import numpy as np

from ...errors import InputError
from ...messages import Caution
from ...model.period import DAY_MINUTES
from .files import FeedFiles
from .scan import scan
from .table import RowFaults
from .values import CLOCK_FORM, clock_seconds, number

_SHORTEST_SECONDS = 60
"""No one pattern runs more often. A smaller headway is nearly always minutes, written where seconds belong."""
_DAY_SECONDS = 60 * DAY_MINUTES
_HEADWAY_FORM = "the seconds between trips, such as 600 for 10 minutes"


@dataclass(frozen=True, eq=False)
class Frequencies:
    """What frequencies.txt says. Each mapping is by trip id."""

    starts: dict[str, tuple[float, ...]] = field(default_factory=dict)
    """Minutes after the service day's midnight, from the rows that can be read."""
    faults: dict[str, InputError] = field(default_factory=dict)
    """The first row that cannot be read, or whose headway is impossible."""
    doubts: dict[str, Caution] = field(default_factory=dict)
    """The first row that is used, but may not mean what it says."""

    @classmethod
    def read(cls, files: FeedFiles) -> "Frequencies":
        table = scan(files, "frequencies.txt", ("trip_id", "start_time", "end_time", "headway_secs"))
        bad: RowFaults = {}
        firsts, ends = (table.parsed(name, clock_seconds, CLOCK_FORM, bad) for name in ("start_time", "end_time"))
        ends[ends < firsts] += _DAY_SECONDS
        headways = table.parsed("headway_secs", number, _HEADWAY_FORM, bad)
        found = cls()
        spans: dict[str, dict[tuple[float, float, float], int]] = {}
        for row, (key, first, end, headway) in enumerate(zip(table["trip_id"], firsts, ends, headways, strict=True)):
            spans.setdefault(key, {})
            if row in bad or (end > first and not _SHORTEST_SECONDS <= headway <= _DAY_SECONDS):
                found.faults.setdefault(key, bad.get(row) or table.fault(row, "headway_secs", _HEADWAY_FORM))
            else:
                spans[key].setdefault((first, end, headway), row)
        for key, rows in spans.items():
            starts: set[float] = set()
            busy_until = -np.inf
            for (first, end, headway), row in sorted(rows.items()):
                own = set((np.arange(first, end, headway) / 60).tolist()) if end > first else {float(first) / 60}
                if doubt := _doubt(
                    headway if end > first else np.inf, overlap=busy_until - first if own - starts else 0
                ):
                    found.doubts.setdefault(key, Caution(f"{table.label}, row {table.row_numbers[row]}: {doubt}"))
                starts |= own
                busy_until = max(busy_until, end)
            found.starts[key] = tuple(sorted(starts))
        return found


def _doubt(headway_seconds: float, overlap: float) -> str:
    """What is odd about a row, given the seconds by which it overlaps the trip's earlier rows."""
    if headway_seconds == _SHORTEST_SECONDS:
        return "headway_secs is 60, which is a bus every minute. If every hour was meant, change it to 3600."
    if overlap >= headway_seconds:
        return (
            "its hours overlap another row's for the same trip. The trips of both are counted, which may be too many."
        )
    return ""
