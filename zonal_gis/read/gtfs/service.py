from .period_trips import PeriodTrips, RouteTrips

__all__ = ["PeriodTrips", "RouteTrips"]
