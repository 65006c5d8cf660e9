"""From a priced design to its trips and blocks."""

from .building import period_of, timetable_of
from .stop_times import StopTime, stop_times
from .today import deadhead_minutes

__all__ = ["StopTime", "deadhead_minutes", "period_of", "stop_times", "timetable_of"]
