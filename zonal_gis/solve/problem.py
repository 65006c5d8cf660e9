"""What is to be solved."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..model.corridor import Corridor
from ..model.demand import Demand
from ..model.places import Direction
from ..model.policy import HEADWAYS, Policy
from .evaluate.rides import Rides
from .evaluate.route_model import Options

Work = TypeVar("Work")


@dataclass(frozen=True, eq=False)
class Problem:
    """A corridor with its riders and rules: all that a design's price depends on, whatever the objective."""

    corridor: Corridor
    """With moving times."""
    demand: Demand
    policy: Policy
    peak: Direction
    own_headways: tuple[float, ...] = ()
    """Those of a planner's own plan, which the policy need not list."""
    _shared: dict[Callable[["Problem"], Any], Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        # Once a block this large has been freed, glibc reuses the memory of smaller ones. Otherwise it hands each back
        # to the system, and a third of a solve goes on page faults.
        np.empty(30_000_000, np.uint8)

    def shared(self, make: Callable[["Problem"], Work]) -> Work:
        """``make(self)``, made once. A solver keeps there what its solves under other objectives and limits can reuse.

        A copy from `dataclasses.replace` starts with nothing shared.
        """
        if make not in self._shared:
            self._shared[make] = make(self)
        return self._shared[make]

    @property
    def headways(self) -> tuple[float, ...]:
        """Those that a design may use, from the shortest."""
        return self.policy.headways or HEADWAYS

    @cached_property
    def options(self) -> Options:
        return Options.of(self.policy, tuple(sorted({*self.headways, *self.own_headways})))

    @cached_property
    def heavier(self) -> Direction:
        return self.demand.heavier(self.corridor)

    @cached_property
    def rides(self) -> Rides:
        return Rides.of(self.demand)
