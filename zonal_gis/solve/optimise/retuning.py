"""Keeping a plan's routes, and choosing the rest: for a planner's own plan, and to see what a design can take."""

from dataclasses import replace
from typing import Protocol

from ...model.plan import Plan
from ...strategies import PLAN, REGISTRY, load
from ..evaluate.overlap import AS_IT_IS, WhatIf
from ..problem import Problem
from .valuation import Valuation, ValueTable


class Retuner(Protocol):
    """Chooses the headways, vehicles and offsets that a plan leaves open.

    With `overload`, routes that nothing can keep within capacity run as near to it as they can, and are not refused.
    It raises `InputError` for a planner's plan that its kind of service cannot run.
    """

    def __init__(self, problem: Problem, plan: Plan, *, overload: bool = False) -> None: ...

    def best(self, valuation: Valuation, what_if: WhatIf = AS_IT_IS) -> ValueTable: ...


def retuner(problem: Problem, plan: Plan, *, overload: bool = False) -> Retuner:
    """That of the strategy whose own kind of route is in the plan, or else the one for untimed routes."""
    services = {route.service for route in plan}
    strategy = next((strategy for strategy in REGISTRY.values() if strategy.service in services), REGISTRY[PLAN])
    return load(strategy.retuner)(problem, plan, overload=overload)


def opened(plan: Plan) -> Plan:
    """The same routes, with their headways, vehicles and offsets left to be chosen."""
    return tuple(replace(route, headway_minutes=None, vehicle=None, offsets=(None, None)) for route in plan)
