"""A whole day: a study for each period, on one set of termini, joined into one timetable and counted."""

from .designing import design_day
from .result import Day
from .run import run_day

__all__ = ["Day", "design_day", "run_day"]
