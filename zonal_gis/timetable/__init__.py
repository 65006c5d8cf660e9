"""From a priced design to its trips and blocks."""

from .building import period_of, timetable_of
from .stop_times import StopTime, stop_times

__all__ = ["StopTime", "period_of", "stop_times", "timetable_of"]
