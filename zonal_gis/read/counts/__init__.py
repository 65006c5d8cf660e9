"""A file of ons and offs by stop, as rows whose columns are understood."""

from .counts import Counts
from .loading import describe_counts, load_counts

__all__ = ["Counts", "describe_counts", "load_counts"]
