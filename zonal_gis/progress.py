"""Progress callbacks for long work."""

from collections.abc import Callable

Progress = Callable[[float, str], object]
"""Called with the share that is done (0 to 1) and what is under way. It may raise `Cancelled`."""


def silent(share: float, doing: str) -> None:
    """Report nothing."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """A callback for one step, which fills `start` to `end` of the whole."""
    return lambda share, doing: progress(start + (end - start) * share, doing)
