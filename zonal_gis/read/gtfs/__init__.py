"""GTFS feeds, as agencies publish them. `reader.read_schedule` takes the steps in order."""

from typing import TYPE_CHECKING

from ...lazy import on_first_use
from .files import is_feed
from .listing import list_routes
from .reader import read_schedule

if TYPE_CHECKING:
    from ...tree.from_feed import read_gtfs

__all__ = ["is_feed", "list_routes", "read_gtfs", "read_schedule"]

__getattr__ = on_first_use(__file__, __name__)
