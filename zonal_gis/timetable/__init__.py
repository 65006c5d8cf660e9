"""From a priced design to its trips and blocks."""

from .building import period_of, timetable_of
from .deadheads import deadhead_minutes
from .stop_times import StopTime, stop_times

__all__ = ["StopTime", "deadhead_minutes", "period_of", "stop_times", "timetable_of"]
