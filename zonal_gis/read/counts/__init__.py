"""Ons and offs by stop, turned into trips."""

from .loading import Counts, describe_counts, load_counts
from .reading import read_counts

__all__ = ["Counts", "describe_counts", "load_counts", "read_counts"]
