"""Place a feed's patterns along one tree of stops.

`downtown` finds the root, `legs` cuts each pattern into inbound and outbound legs, `drawing` lays them one by one where
`fitting` says, `tidying` removes what is no branch, and `ways` gives each link its time and line.
"""

from .building import build_corridor

__all__ = ["build_corridor"]
