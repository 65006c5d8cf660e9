"""The layouts and headways that are worth timing with care, where there are too many to time them all."""

import numpy as np

from ....model.places import Direction, Floats, Ints
from ...evaluate.route_model import cycle_minutes, whole_buses
from .arcs import Arc, between_joins
from .layouts import Layouts

ROWS_A_FLEET = 24
"""How many are kept for each number of buses. Several types of vehicle each keep fewer."""

FEWEST_PLACES, MOST_PLACES = 6, 32
"""Two extra routes begin at about as many places as there are buses, since each bus fewer is a shorter route."""

UNEVEN_WAIT = 2.0
"""Where even gaps would overload a bus by some share, waits are taken to grow by this times its square."""


def spread_places(arc: Arc) -> Ints:
    """Candidate termini at even steps of number, which runs along each branch in turn."""
    policy = arc.problem.policy
    run_minutes = arc.moving_minutes[:, arc.extremes].sum(axis=0).mean()
    buses = cycle_minutes(policy, run_minutes) * arc.fullest.max() / arc.vehicles.capacity.min()
    wanted = int(np.clip(1.5 * buses, FEWEST_PLACES, MOST_PLACES))
    steps = np.linspace(len(arc.candidates) - 1, 0, wanted, endpoint=False)
    return arc.candidates[np.unique(steps.astype(np.intp))]


def shortlist(layouts: Layouts) -> tuple[Ints, Floats]:
    """For each capacity and number of buses, the layouts and headways that promise riders the least time.

    The estimate takes the gaps to be even. It knows nothing of the objective or the limits, so every search in a study
    chooses among the same designs.
    """
    arc = layouts.arc
    layout, headways = layouts.rows(arc.problem.headways, arc.vehicles.capacity.max())
    run_minutes, loads = (
        layouts.moving_minutes.sum(axis=0).T[:, None].take(layout, axis=2),
        np.zeros(len(layouts.termini)),
    )
    rider_minutes = np.zeros((len(arc.vehicles), len(layout)))
    for direction, joins, riders in zip(Direction, layouts.joins, layouts.riders, strict=True):
        termini, own = joins[:, :, 0], riders @ layouts.even_shares
        share = own / np.maximum(arc.riders[direction][termini], 1e-12)
        aboard, gap = (figure.T.take(layout, axis=1) * headways for figure in (own, share))
        stops = arc.least_stops(direction, termini.T.take(layout, axis=1), gap)
        dwell = arc.dwell_minutes(direction, aboard, aboard, stops)
        run_minutes = run_minutes + dwell
        passing = between_joins(arc.passing[direction].sum(axis=1)[joins]) @ layouts.even_shares
        rider_minutes += (dwell * (60 * passing / (arc.depth[termini] + 1)).T[:, None].take(layout, axis=2)).sum(axis=0)
        fullest = arc.loads[direction].argmax(axis=1)[termini]
        on_link = between_joins(arc.loads[direction][joins, fullest[..., None]]) @ layouts.even_shares
        loads = np.maximum(loads, on_link.max(axis=1))
    buses = whole_buses(cycle_minutes(arc.problem.policy, run_minutes) / headways).sum(axis=0)
    kept = np.zeros(len(layout), bool)
    for vehicle, capacity in enumerate(arc.vehicles.capacity.tolist()):
        fit = np.flatnonzero(headways <= layouts.longest_headways(capacity)[layout])
        overload = np.maximum(loads[layout] * headways / capacity - 1, 0)
        minutes = (
            layouts.even_wait.sum(axis=0)[layout] * headways * (1 + UNEVEN_WAIT * overload**2) + rider_minutes[vehicle]
        )
        order = fit[np.argsort(buses[vehicle, fit] + minutes[fit] / (1 + minutes.max(initial=0)), kind="stable")]
        fleets = buses[vehicle, order]
        kept[
            order[np.arange(len(order)) - np.searchsorted(fleets, fleets) < ROWS_A_FLEET / len(arc.vehicles) ** 0.5]
        ] = True
    return layout[kept], headways[kept]
