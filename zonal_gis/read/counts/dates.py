"""Dates, as spreadsheets and counting systems write them, and the days of the week that they fall on."""

import datetime
import re
from collections.abc import Iterable, Sequence

from ..tables import Table
from ..tables.names import words_of

DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
UNREADABLE = -1
"""In place of the days of the week, for a date that cannot be read."""

_MONTHS = (
    "jan ene gen|feb fev|mar mrt|apr abr avr|may mai mag mei|jun juin giu|jul juil lug|aug ago aou|sep set|"
    "oct okt out ott|nov|dec dez dic"
)
_MONTH_NUMBERS = {start: number for number, starts in enumerate(_MONTHS.split("|"), 1) for start in starts.split()}
_TIME = re.compile(r"[T\s,:]+\d{1,2}:\d\d.*", re.IGNORECASE)
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_ORDERS = ("mdy", "dmy", "ymd")


def day_bits(weekdays: Iterable[int]) -> int:
    """Days of the week as one number, in which Monday is bit 0."""
    return sum({1 << weekday for weekday in weekdays})


def holds_dates(table: Table, column: str) -> bool:
    """Whether nearly all of a column's different cells are dates."""
    texts = [text for text in table.values(column) if text]
    return bool(texts) and len(read_dates(texts[:400])) >= 0.8 * len(texts[:400])


def date_label(text: str) -> str:
    """A cell of a column of dates, without any time of day."""
    serial = re.fullmatch(r"([3-6]\d{4})[.,]\d+", text)
    return serial[1] if serial else _TIME.sub("", text)


def read_dates(texts: Sequence[str]) -> dict[str, datetime.date]:
    """The date of each text that is one.

    All are read in one order. Of day, month and year first, the one that reads the most wins, then the closer-knit.
    """
    orders = _ORDERS if len(texts) > 1 else _ORDERS[:2]
    readings = [{text: date for text in texts if (date := _date(date_label(text), order))} for order in orders]

    def merit(dates: dict[str, datetime.date]) -> tuple[int, int, int]:
        days = [date.toordinal() for date in dates.values()] or [0]
        return len(dates), min(days) - max(days), sum(date.weekday() < 5 for date in dates.values())

    return max(readings, key=merit)


def read_weekdays(texts: Sequence[str]) -> dict[str, int]:
    """For each date or day's name, its `day_bits`: `UNREADABLE` if it is neither, and 0 where it names no one day."""
    dates = read_dates(texts)
    are_months = len(dates) > 1 and all(date.day == 1 for date in dates.values())
    found = {text: 0 if are_months else day_bits([date.weekday()]) for text, date in dates.items()}
    return {text: found.get(text, named_day(text) or UNREADABLE) if any(texts) else 0 for text in texts}


def named_day(text: str) -> int:
    """The `day_bits` of "Tuesday", "TUE" or "2-Tue", else 0."""
    words = [word for word in words_of(text) if not word.isdigit()]
    if len(words) != 1 or len(words[0]) < 3:
        return 0
    return day_bits(number for number, name in enumerate(DAY_NAMES) if f"{name}s".startswith(words[0]))


def _date(text: str, order: str) -> datetime.date | None:
    if re.fullmatch(r"[3-6][0-9]{4}", text):
        return _EXCEL_EPOCH + datetime.timedelta(int(text))
    if re.fullmatch(r"[0-9]{2}\D[0-9]{3}\D[0-9]{3}", text):  # A spreadsheet has put thousands marks in 20260306.
        text = re.sub(r"\D", "", text)
    if packed := re.fullmatch(r"1?((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})(?:\.0)?", text):
        text = "-".join(packed.groups())
    plain = " ".join(words_of(text))
    numbers = re.findall(r"[0-9]+", plain)
    words = re.findall(r"[a-z]{3,}", plain)
    months = [month for word in words if (month := _MONTH_NUMBERS.get(word[:4]) or _MONTH_NUMBERS.get(word[:3]))]
    if len(numbers) == 2 and months:
        order = "yd" if len(numbers[0]) == 4 else "dy"
    elif len(numbers) != 3:
        return None
    elif len(numbers[0]) == 4:
        order = "ymd"
    parts = dict(zip(order, numbers, strict=True))
    if len(parts["y"]) not in (2, 4) or max(map(len, numbers)) > 4:
        return None
    year = int(parts["y"]) + (2000 if len(parts["y"]) == 2 else 0)
    try:
        return datetime.date(year, int(parts.get("m") or months[-1]), int(parts["d"]))
    except ValueError:
        return None
