"""Which stop of a layer is the downtown terminal."""

import numpy as np

from ...errors import InputError
from ...geo import Plane
from ...messages import Remedy
from ...phrases import listing
from ...read.stops_layer import StopsLayer
from ..from_feed.downtown import FRINGE_METRES, stop_at_position, stops_called


def terminal_row(layer: StopsLayer, downtown: str | None, radius: float, plane: Plane) -> tuple[int, complex]:
    """The terminal's row, and the middle of downtown in metres."""
    text = "" if downtown is None else str(downtown).strip()
    meant = stops_called(text, layer.stops, ()) or stop_at_position(text) if text else [layer.stops[_last_row(layer)]]
    if not meant:
        examples = listing((f'"{stop.name}"' for stop in (layer.stops[0], layer.stops[-1])), joint="or")
        raise layer.table.error(
            f'has no stop "{text}" to be downtown. Give a stop id, LAT,LON or a name, such as {examples}.', "downtown"
        )
    centres = plane.to_metres(np.array([(stop.lon, stop.lat) for stop in meant])) @ (1, 1j)
    if np.abs(centres - centres[0]).max() > radius + FRINGE_METRES:
        choices = listing((f"{stop.id} ({stop.name})" for stop in meant), 4, "or")
        raise InputError(f'"{text}" fits stops that are far apart. Give downtown by its id: {choices}.', "downtown")
    points = plane.to_metres(layer.points) @ (1, 1j)
    gaps = np.abs(points - centres[0])
    row = layer.stops.index(meant[0]) if meant[0] in layer.stops else int(gaps.argmin())
    if gaps[row] > radius + FRINGE_METRES:
        raise InputError(
            f'Downtown "{text}" is {gaps[row] / 1000:,.1f} km from the nearest stop, {layer.stops[row].name}. '
            "Give one of the stops, or LAT,LON in that order.",
            "downtown",
        )
    return row, complex(centres[0] if gaps[row] <= radius else points[row])


def _last_row(layer: StopsLayer) -> int:
    """The one stop that has no next stop."""
    column = layer.roles.get("next_stop_id")
    following = layer.table.texts(column) if column else [""] * len(layer.stops)
    ends = [row for row, stop in enumerate(layer.stops) if following[row] in ("", stop.id)]
    if len(ends) != 1:
        raise layer.table.error(
            "does not say which of its stops is downtown. Give a stop id, a name or LAT,LON, "
            "for example: " + Remedy("downtown", layer.stops[-1].name),
            "downtown",
        )
    return ends[0]
