"""Reading a file of ons and offs by stop, apart from any corridor. `estimate` turns its rows into trips.

`loading` leads through the steps: `standards`, `columns`, `rows`, and then `riders`, `times` and `dates` for the cells.
"""

from .counts import Counts, NoCounts
from .loading import describe_counts, load_counts

__all__ = ["Counts", "NoCounts", "describe_counts", "load_counts"]
