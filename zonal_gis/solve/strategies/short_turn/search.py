"""The best timed designs on one arc."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from ....model.places import Direction, Floats, Ints
from ....model.plan import Plan, PlannedRoute, Service
from ...evaluate.boarding import turn_minutes
from ...evaluate.overlap import WhatIf
from ...evaluate.route_model import cycle_minutes, whole_buses
from ...optimise.valuation import Valuation, ValueTable
from .arcs import Arc
from .passes import price_passes


def best(
    arc: Arc,
    valuation: Valuation,
    what_if: WhatIf,
    layouts: Sequence[tuple[Ints, int]],
    headways: Sequence[float],
    timings: Callable[[float, int, Direction], Floats],
    capacity: Floats,
    shift: bool = True,
) -> ValueTable:
    problem, tables = arc.problem, []
    for (termini, serving), headway in product(layouts, headways):
        routes, sides = termini.shape[1], []
        if arc.loads[problem.peak, arc.places[0]].max() * headway * what_if.demand > routes * capacity.max():
            continue
        for direction in Direction:
            count = routes if direction is problem.peak else serving
            offsets = timings(headway, count, direction)
            if not offsets.size:
                break
            row = np.repeat(np.arange(len(termini)), offsets.shape[1])
            priced = price_passes(
                arc,
                direction,
                termini[:, :count],
                np.full(len(termini), headway),
                row,
                np.tile(offsets, len(termini)),
                what_if,
            )
            minutes = np.zeros((2, routes, len(arc.vehicles), len(row)))
            fits = priced.load[:, None] <= np.broadcast_to(capacity, minutes.shape[1:3])[:count, :, None] + 1e-9
            minutes[:, :count] = priced.minutes, np.where(fits, priced.rider_minutes, np.inf)
            minutes[0, count:] = arc.deadhead_minutes[termini[row, count:].T][:, None] * what_if.moving_time
            keep = minutes[1].min(axis=1).sum(axis=0).reshape(len(termini), -1).argsort(axis=1)[:, :4]
            full = np.vstack([offsets, np.full((routes - count, offsets.shape[1]), np.nan)])
            sides.append((minutes[..., keep + offsets.shape[1] * np.arange(len(termini))[:, None]], full[:, keep]))
        else:
            (inbound, at_in), (outbound, at_out) = sides
            run, waits = inbound[..., None] + outbound[..., None, :]
            for anchor, mix in product(
                range(serving if shift else 1), product(range(len(arc.vehicles)), repeat=routes)
            ):
                start, end = np.broadcast_arrays(at_in[..., None], at_out[..., None, :])
                end = (end + shift * (start - end)[anchor]) % headway
                own = run[np.arange(routes), mix]
                turn = turn_minutes(np.array(headway), start, end)
                buses = whole_buses(np.maximum(cycle_minutes(problem.policy, own), own + turn) / headway).reshape(
                    routes, -1
                )
                total = waits[np.arange(routes), mix].sum(axis=0).ravel()
                total = total + arc.moving_rider_minutes * what_if.demand * what_if.moving_time
                values = valuation.bus_price[list(mix)] @ buses + valuation.minute_price * total
                if not np.isfinite(values).any():
                    continue

                def plan(  # type: ignore[no-untyped-def]
                    n: int, termini=termini, serving=serving, headway=headway, mix=mix, start=start, end=end
                ) -> Plan:
                    at = np.unravel_index(n, start.shape[1:])
                    first = int(arc.places[0])
                    return tuple(
                        PlannedRoute(
                            Service.TIMED,
                            terminus,
                            first,
                            first if r < serving else None,
                            float(headway),
                            arc.vehicles.vehicle_name(mix[r]),
                            offsets=(_given(start[r][at]), _given(end[r][at])),
                        )
                        for r, terminus in enumerate(termini[at[0]].tolist())
                    )

                tables.append(valuation.choice(values, valuation.usage(np.array(mix), buses.T).sum(axis=1), plan))
    return valuation.either(tables)


def _given(offset: float) -> float | None:
    return None if np.isnan(offset) else round(float(offset), 9)
