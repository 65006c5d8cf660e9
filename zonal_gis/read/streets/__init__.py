"""Streets: what a bus may drive, and the fastest nonstop paths over them."""

from .network import Streets
from .nonstop import with_streets
from .reading import read_streets

__all__ = ["Streets", "read_streets", "with_streets"]
