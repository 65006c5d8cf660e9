"""Numbers, clock times and dates, as feeds and spreadsheets write them.

A parser gives NaN for a blank, and infinity for text that it cannot read.
"""

import datetime
import math
import re
from unicodedata import normalize

_CLOCK = re.compile(r"(\d{1,3}):([0-5]?\d)(?::([0-5]?\d(?:\.\d+)?|60))?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)
_DATE = re.compile(r"(\d{4})(?:(\d\d)(\d\d)(?:\.0+)?|[-/.](\d\d?)[-/.](\d\d?)(?:[ T]00:00(?::00)?)?)")
_MINUTES = {f"{hour:02}:{minute:02}:": 3600.0 * hour + 60 * minute for hour in range(30) for minute in range(60)}
_SECONDS = {f"{second:02}": second for second in range(60)}
"""The parts of a time in its usual form, which are looked up sooner than they are parsed."""

CLOCK_FORM = "a time such as 07:35:00"
DATE_FORM = "a date such as 20250317"


def number(text: str) -> float:
    try:
        return float((text if text.isascii() else normalize("NFKC", text).replace("−", "-")).replace(",", "."))
    except ValueError:
        return math.inf if text else math.nan


def clock_seconds(text: str) -> float:
    """Seconds after the service day's midnight."""
    if len(text) == 8 and (minutes := _MINUTES.get(text[:6])) is not None and text[6:] in _SECONDS:
        return minutes + _SECONDS[text[6:]]
    match = _CLOCK.fullmatch(text)
    if not match:
        return math.inf if text else math.nan
    hours = int(match[1]) if not match[4] else int(match[1]) % 12 + 12 * (match[4].lower() == "p")
    return 3600 * hours + 60 * int(match[2]) + float(match[3] or 0)


def day_number(text: str) -> float:
    """A date that is written with its year first, as its ordinal."""
    match = _DATE.fullmatch(text)
    try:
        return datetime.date(*(int(part) for part in match.groups() if part)).toordinal() if match else math.inf
    except ValueError:
        return math.inf
