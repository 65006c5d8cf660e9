"""A span of the service day."""

import re
from dataclasses import dataclass

from ..errors import InputError
from ..messages import Remedy

DAY_MINUTES = 24 * 60
DEFAULT_PERIOD = "07:00-09:00"


@dataclass(frozen=True)
class Period:
    """Minutes after the service day's midnight, the end excluded. Across midnight, `end` is beyond 24:00."""

    start: float
    end: float

    @classmethod
    def parse(cls, text: str) -> "Period":
        """From ``07:00-09:00`` or ``7-9``. An end that is before the start is on the next day."""
        clock = r"\s*(\d{1,2})(?::([0-5]\d)(?::00)?)?\s*"
        match = re.fullmatch(f"{clock}[-–—]{clock}", str(text))
        if match:
            start, end = (int(match[k]) * 60 + int(match[k + 1] or 0) for k in (1, 3))
            end += DAY_MINUTES if end < start else 0
            if 0 < end - start <= DAY_MINUTES and start < 2 * DAY_MINUTES:
                return cls(start, end)
        raise InputError(
            f'"{text}" is not a period. Give its start and end on the 24-hour clock: '
            + Remedy("period", DEFAULT_PERIOD),
            "period",
        )

    @property
    def hours(self) -> float:
        return (self.end - self.start) / 60

    def __str__(self) -> str:
        return "-".join(f"{int(minutes // 60):02}:{int(minutes % 60):02}" for minutes in (self.start, self.end))
