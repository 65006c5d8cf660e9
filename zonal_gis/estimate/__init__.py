"""Estimating who travels where: from ons and offs, or from assumed riders, to a `Demand`.

`fitting` is the trip estimate itself, by iterative proportional fitting. `from_counts` leads through the steps to it:

1. `rows` chooses the rows of these routes, days and hours, and weighs them to give riders an hour.
2. `stops` places those rows along today's buses' stops.
3. `fitting` turns each route and direction's ons and offs into trips.
4. `account` says where every row's riders went, and `coverage` and `gaps` set them against the schedule.
"""
