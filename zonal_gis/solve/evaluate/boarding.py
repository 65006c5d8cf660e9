"""The one rule for who boards which bus, and how long they wait.

A bus takes the riders who came in its *gap*, the minutes since the last bus that they could have taken. So of those
riders its route takes the share gap/headway, and they wait `wait_factor` times the gap.
"""

import numpy as np

from ...model.places import Flags, Floats


def gaps(headways: Floats, serves: Flags, offsets: Floats | None = None) -> Floats:
    """``[..., class, route]``: each route's gap for each class of riders, or 0 where it does not serve them.

    Parameters
    ----------
    headways
        ``[..., route]``. The leading axes, if any, hold alternatives to price at once.
    serves
        ``[class, route]``: whether a route serves both ends of those riders' rides. They all travel one way.
    offsets
        Like `headways`: each timed route's minute of the headway in that direction, and NaN for any other route.
        Timed routes that share riders have one headway. Untimed routes are taken to be evenly spaced.
    """
    buses_a_minute = (1 / headways) @ serves.T
    even = serves / np.where(buses_a_minute > 0, buses_a_minute, np.inf)[..., None]
    if offsets is None or np.isnan(offsets).all():
        return even
    since = (offsets[..., :, None] - offsets[..., None, :]) % headways[..., :, None]
    since = np.where(since > 0, since, headways[..., :, None])[..., None, :, :]
    timed = np.where(serves[:, None, :], since, np.inf).min(axis=-1)
    return np.where(serves & ~np.isnan(offsets)[..., None, :], timed, even)


def turn_minutes(headways: Floats, offset_in: Floats, offset_out: Floats) -> Floats:
    """A timed route's stand downtown between its two passes; 0 where either offset is NaN."""
    return np.nan_to_num(np.round(offset_out - offset_in, 9) % headways)
