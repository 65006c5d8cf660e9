"""Ons and offs by stop, turned into trips."""

from .counts import Counts
from .loading import describe_counts, load_counts
from .reading import read_counts

__all__ = ["Counts", "describe_counts", "load_counts", "read_counts"]
