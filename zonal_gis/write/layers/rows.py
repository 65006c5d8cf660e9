"""The columns of the six layers. A name or label with ``distance`` in it takes the policy's unit in its place."""

from dataclasses import dataclass, field, fields
from typing import Any

from ...model.places import Floats

Point = tuple[float, float]


def _column(label: str) -> Any:
    return field(metadata={"label": label})


@dataclass(frozen=True)
class Column:
    """A column of a layer."""

    attribute: str
    """The field of the row that fills it."""
    name: str
    label: str
    """Its heading in QGIS."""
    dtype: str


def columns(row_type: type, unit: str) -> list[Column]:
    """The columns of a kind of row, geometry aside."""
    dtypes: dict[object, str] = {int: "int64", bool: "bool", float: "float64", float | None: "float64"}
    return [
        Column(
            item.name,
            item.name.replace("distance", unit),
            item.metadata["label"].replace("distance", unit),
            dtypes.get(item.type, "object"),
        )
        for item in fields(row_type)
        if item.metadata
    ]


@dataclass(frozen=True, eq=False)
class ZoneRow:
    """The stops that one route serves in one direction."""

    strategy: str = _column("Strategy")
    route: str = _column("Route")
    direction: str = _column("Direction")
    service: str = _column("Service")
    outer_stop_id: str = _column("Outermost stop id")
    outer_stop_name: str = _column("Outermost stop")
    inner_stop_id: str = _column("Innermost stop id")
    inner_stop_name: str = _column("Innermost stop")
    stops: int = _column("Stops")
    riders_per_hour: float = _column("Riders an hour")
    headway_minutes: float = _column("Headway (min)")
    length_distance: float | None = _column("Length (distance)")
    colour: str = _column("Colour")
    geometry: Floats | None = None


@dataclass(frozen=True, eq=False)
class SegmentRow:
    """A stretch of one route in one direction, with one operation and one frequency."""

    strategy: str = _column("Strategy")
    route: str = _column("Route")
    direction: str = _column("Direction")
    operation: str = _column("Operation")
    from_stop_id: str = _column("From stop id")
    from_stop_name: str = _column("From")
    to_stop_id: str = _column("To stop id")
    to_stop_name: str = _column("To")
    headway_minutes: float = _column("Headway (min)")
    run_minutes: float = _column("Run time (min)")
    peak_load: float = _column("Peak load (riders a bus)")
    length_distance: float | None = _column("Length (distance)")
    colour: str = _column("Colour")
    lane: int = _column("Lane on the map")
    joint_routes: str | None = _column("Routes that share its riders")
    joint_headway_minutes: float | None = _column("Their mean headway together (min)")
    geometry: Floats | None = None


@dataclass(frozen=True, eq=False)
class RouteRow:
    """One route of a design."""

    strategy: str = _column("Strategy")
    route: str = _column("Route")
    service: str = _column("Service")
    terminus: str = _column("Terminus id")
    terminus_name: str = _column("Terminus")
    peak_zone_end: str | None = _column("Peak zone's end id")
    peak_zone_end_name: str | None = _column("Peak zone's end")
    light_zone_end: str | None = _column("Light zone's end id")
    light_zone_end_name: str | None = _column("Light zone's end")
    deadheads: bool = _column("Deadheads")
    headway_minutes: float = _column("Headway (min)")
    buses: int = _column("Buses")
    vehicle: str | None = _column("Vehicle")
    run_minutes: float = _column("Run time, both ways (min)")
    cycle_minutes: float = _column("Cycle (min)")
    layover_minutes: float = _column("Layover in the cycle (min)")
    spare_minutes: float = _column("Spare time from whole buses (min)")
    peak_load: float = _column("Peak load (riders a bus)")
    capacity: float = _column("Capacity (riders a bus)")
    overloaded: bool = _column("Overloaded")
    riders_per_hour: float = _column("Riders an hour")
    wait_minutes: float = _column("Mean wait (min)")
    ride_minutes: float = _column("Mean ride (min)")
    hourly_service_hours: float = _column("Bus-hours in service, each hour")
    hourly_deadhead_hours: float = _column("Bus-hours of deadhead, each hour")
    hourly_service_distance: float | None = _column("Bus-distance in service, each hour")
    hourly_deadhead_distance: float | None = _column("Bus-distance of deadhead, each hour")
    operating_cost_per_hour: float = _column("Operating cost an hour")
    colour: str = _column("Colour")
    offset_in_minutes: float | None = _column("Reaches downtown at this minute of each headway")
    offset_out_minutes: float | None = _column("Leaves downtown at this minute of each headway")
    busiest_hour_load: float | None = _column("Peak load in the busiest hour (riders a bus)")
    geometry: list[Floats] | None = None


@dataclass(frozen=True, eq=False)
class StopRow:
    """One stop in one direction, under one design."""

    strategy: str = _column("Strategy")
    stop_id: str = _column("Stop id")
    stop_name: str = _column("Stop")
    direction: str = _column("Direction")
    route: str | None = _column("Served by route")
    ons: float = _column("Ons an hour")
    offs: float = _column("Offs an hour")
    load: float = _column("Load on leaving (riders an hour)")
    riders_per_hour: float = _column("Riders an hour whose outer end is here")
    wait_minutes: float | None = _column("Their mean wait (min)")
    ride_minutes: float | None = _column("Their mean ride (min)")
    wait_change_minutes: float | None = _column("Change in wait against all-stop service (min)")
    ride_change_minutes: float | None = _column("Change in ride against all-stop service (min)")
    trip_change_minutes: float | None = _column("Change in wait and ride against all-stop service (min)")
    wait_change_from_today_minutes: float | None = _column("Change in wait against today (min)")
    ride_change_from_today_minutes: float | None = _column("Change in ride against today (min)")
    trip_change_from_today_minutes: float | None = _column("Change in wait and ride against today (min)")
    simulated_wait_minutes: float | None = _column("Simulated mean wait of those who board here (min)")
    simulated_wait_90_minutes: float | None = _column("Simulated wait that nine in ten do not exceed (min)")
    left_behind_share: float | None = _column("Share of them left behind by a full bus")
    left_behind_per_hour: float | None = _column("Riders left behind an hour")
    geometry: Point | None = None


@dataclass(frozen=True, eq=False)
class NodeRow:
    """Downtown, a junction or an extreme."""

    kind: str = _column("Kind")
    stop_id: str = _column("Stop id")
    stop_name: str = _column("Stop")
    minutes_in: float = _column("Moving time to downtown (min)")
    minutes_out: float = _column("Moving time from downtown (min)")
    geometry: Point | None = None


@dataclass(frozen=True, eq=False)
class ArcRow:
    """The links from an extreme or a junction to the next junction or downtown."""

    strategy: str = _column("Strategy")
    outer_stop_id: str = _column("Outer end id")
    outer_stop_name: str = _column("Outer end")
    inner_stop_id: str = _column("Inner end id")
    inner_stop_name: str = _column("Inner end")
    path: str = _column("On the branch from (id)")
    path_name: str = _column("On the branch from")
    routes: str | None = _column("Served by routes")
    stops: int = _column("Stops")
    minutes_in: float = _column("Moving time inbound (min)")
    minutes_out: float = _column("Moving time outbound (min)")
    length_distance: float | None = _column("Length (distance)")
    geometry: Floats | None = None
