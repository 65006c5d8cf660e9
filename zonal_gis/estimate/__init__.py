"""Estimating who travels where: from ons and offs (`from_counts`), or from nothing (`assumed`), to a `Demand`.

`read.counts` has already turned a file's cells into rows of ons and offs. `from_counts` then takes four steps:

1. `rows` keeps the rows of these routes, days and hours, and weighs them to give the riders of a mean hour.
2. `stops` places them along the stops of today's buses.
3. `fitting` turns each route and direction's ons and offs into trips from stop to stop.
4. `account` says where every row's riders went, and `coverage` and `gaps` set them against the schedule.

Two rules hold throughout. What fits the feed outranks what a column or a value is called. And a row leaves only through
`Counts.without`, with a reason, which becomes a warning if its riders may be the corridor's own.
"""
