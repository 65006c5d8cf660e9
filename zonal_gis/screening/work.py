"""Designing many routes or groups, here or on an executor."""

import pickle  # Only what this module has just dumped is loaded.  # nosec B403
from collections.abc import Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from dataclasses import replace

from ..progress import Progress
from ..read.gtfs.period_trips import PeriodTrips, RouteTrips
from ..request import Request
from .job import Outcome, design_routes

MOST_BATCHES = 128
"""Each batch is sent the counts, streets and stops. Fewer would send less, and more would share the work out better."""
_PATIENCE_SECONDS = 0.25
"""Between calls of the progress callback, which may cancel."""

Task = tuple[str, ...]
"""The ids of the routes to design as one corridor."""


def design_all(
    request: Request,
    service: PeriodTrips,
    tasks: Sequence[Task],
    executor: Executor | None,
    progress: Progress,
    kind: str,
) -> list[Outcome]:
    """Each task's outcome, in order. `kind` is what a task is called."""
    outcomes: dict[Task, Outcome] = {}

    def report(*_: object) -> None:
        progress(len(outcomes) / len(tasks), f"Designing {kind} {min(len(outcomes) + 1, len(tasks))} of {len(tasks)}")

    if executor is None or len(tasks) < 2:
        for task in tasks:
            report()
            outcomes[task] = design_routes(request, service, task, report)
        return list(outcomes.values())
    shared = pickle.dumps((request, service.only(())))
    pending = set()
    try:
        for first in range(min(len(tasks), MOST_BATCHES)):
            batch = tasks[first::MOST_BATCHES]
            own = service.only({key for task in batch for key in task}).routes
            pending.add(executor.submit(_design_batch, shared, own, batch))
        while pending:
            report()
            done, pending = wait(pending, _PATIENCE_SECONDS, FIRST_COMPLETED)
            for future in done:
                outcomes |= future.result()
    finally:
        for future in pending:
            future.cancel()
    return [outcomes[task] for task in tasks]


def _design_batch(shared: bytes, routes: Mapping[str, RouteTrips], tasks: Sequence[Task]) -> dict[Task, Outcome]:
    """What all batches share comes already pickled, so that the counts, streets and stops are packed only once."""
    request, service = pickle.loads(shared)  # nosec B301
    return {task: design_routes(request, replace(service, routes=routes), task) for task in tasks}
