"""The name that the plugin imports."""

from .stop_views import CHANGE_STYLE

__all__ = ["CHANGE_STYLE"]
