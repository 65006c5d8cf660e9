"""Streets: what a bus may drive."""

from .network import Streets
from .reading import read_streets

__all__ = ["Streets", "read_streets"]
