"""A design's timetable, run bus by bus and rider by rider on many days. It shares no formula with `solve`.

`riders` draws the riders, whom every design meets. `service` lays out a timetable's calls, and `rides` says which buses
each rider can take. `running` runs the days, boarding riders from `queues`, and `measuring` sums them up.
"""

from .designs import simulate, with_simulations

__all__ = ["simulate", "with_simulations"]
