"""Times of day, as spreadsheets and counting systems write them."""

import math
import re
from collections.abc import Callable, Sequence

from ...model.period import DAY_MINUTES
from ...model.places import Floats
from ..tables import Table
from ..tables.names import is_total
from ..tables.numbers import MISSING, to_number

_DATE = r"\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}|\d\d[a-z]{3}\d{4}|\d{8}|(?:\w+\.?,? ){2,3}\d{4}"
_CLOCK = re.compile(
    rf"(?:(?P<date>{_DATE}),?[ t:]+)?(?P<hour>\d{{1,2}})"
    r"(?:[:h.]?(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r"\s*(?:(?P<half>[apx])\.?\s?m?\.?|h|z|utc|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)
_SPAN = re.compile(r"(\d{1,2}(?::\d\d){1,2}\s*(?:[ap]m?)?|\d{1,2}\s*[ap]m)\s*(?:[-–—]|to)\s*(\d[\d:]*\s*(?:[ap]m?)?)")
_EXCEL_DAYS = range(30_000, 70_000)


def clock_minutes(text: str) -> float | None:
    """Minutes after midnight of "7:05", "7:05 PM", "0705", "25:10:00" or "2024-03-05 07:05"; else None."""
    found = _clock(text)
    if not found:
        return None
    hour, half = int(found["hour"]), (found["half"] or "").lower()
    if half and hour <= 12:
        hour = hour % 12 + {"a": 0, "p": 12, "x": 24}[half]
    return hour * 60 + int(found["minute"] or 0) + int(found["second"] or 0) / 60 if hour < 48 else None


def _clock(text: str) -> re.Match[str] | None:
    """Among dates with times, midnight is written as a bare date."""
    return _CLOCK.fullmatch(re.sub(r"^\d{4}-\d\d-\d\d$", r"\g<0> 00:00", text))


def holds_times(table: Table, column: str) -> bool:
    """Whether a column's cells are all written like 07:05."""
    times = (text for text in table.values(column) if text.casefold() not in MISSING)
    return all((":" in text and clock_minutes(text) is not None) or is_total(text) for text in times)


def read_times(table: Table, column: str) -> tuple[Floats, list[str]]:
    """A column as minutes after midnight, with NaN for empty cells, and a note where its unit had to be guessed."""
    numbers = {text: to_number(text) for text in table.values(column) if text.casefold() not in MISSING}
    plain = [number for number in numbers.values() if number is not None]
    unit, from_number = _unit(plain, [text for text, number in numbers.items() if number is not None])

    def convert(text: str) -> float:
        if text not in numbers:
            return math.nan
        number = numbers[text]
        minutes = clock_minutes(text) if number is None else from_number(number)
        if minutes is None or not 0 <= minutes < 2 * DAY_MINUTES:
            raise table.cell_error(column, text, "Give a time of day, such as 07:05 or 7:05 AM.")
        return minutes

    return table.map(column, convert, float), [f'"{column}" was read as {unit}.'] if unit else []


def _unit(numbers: Sequence[float], texts: Sequence[str]) -> tuple[str, Callable[[float], float | None]]:
    """How a column's plain numbers tell the time. All of them together decide."""
    if all(number < 2 for number in numbers):
        return "", lambda days: round(days * 86400) / 60
    if not all(number.is_integer() for number in numbers):
        if all(int(number) in _EXCEL_DAYS for number in numbers):
            return "", lambda days: round(days % 1 * 86400) / 60
        if all(re.fullmatch(r"\d\d?([.,][0-5]\d?)?", text) for text in texts):
            return "hours and minutes", lambda number: int(number) * 60 + round(number % 1 * 100)
        return "decimal hours", lambda hours: round(hours * 3600) / 60
    if max(numbers) < 48:
        return "hours", lambda hours: hours * 60
    if all(number % 100 < 60 for number in numbers):
        if max(numbers) < 3000:
            return "hours and minutes (705 is 07:05)", lambda number: number // 100 * 60 + number % 100
        if all(number % 10000 < 6000 for number in numbers) and any(number % 60 for number in numbers):
            return "hours, minutes and seconds", lambda n: n // 10000 * 60 + n // 100 % 100 + n % 100 / 60
    if max(numbers) < 2 * DAY_MINUTES:
        return "minutes after midnight", lambda minutes: minutes
    return "seconds after midnight", lambda seconds: seconds / 60


def written_span(text: str) -> tuple[float, float] | None:
    """The start and end of a period that is written out, as in "AM peak (06:00-09:00)"; else None."""
    found = _SPAN.search(text.lower())
    start, end = (clock_minutes(part.strip()) for part in found.groups()) if found else (None, None)
    return None if start is None or end is None or math.ceil(end - start) % DAY_MINUTES == 0 else (start, end)


def date_part(text: str) -> str:
    """The date in a cell that may also hold a time, or "" where there is none."""
    found = _clock(text)
    if found and found["date"]:
        return "" if re.search("1899|1900", found["date"]) else found["date"]  # Spreadsheets' date for no date.
    serial = re.fullmatch(r"([3-6]\d{4})[.,]\d*[1-9]\d*", text)
    return serial[1] if serial else ""
