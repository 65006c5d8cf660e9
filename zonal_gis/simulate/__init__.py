"""A design's timetable, run bus by bus and rider by rider on many days. It shares no formula with `solve`.

`riders` draws the riders, whom every design meets. `roster` extends the timetable, and `rides` says which buses
each rider can take. `running` runs the days, boarding riders from `queues`, and `measuring` sums them up.
"""

from .designs import simulate, with_simulations

__all__ = ["simulate", "with_simulations"]
