"""Estimating who travels where: from ons and offs, or from assumed riders, to a `Demand`.

`from_counts` leads through the steps, and `fitting` is the estimate itself, by iterative proportional fitting.
"""
