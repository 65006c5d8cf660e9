"""An area of the corridor, cut into the sectors of which zones are made."""

import numpy as np

from ...model.corridor import Corridor
from ...model.places import Flags


class Sectors:
    """A sector is known by the place where it begins: a terminus, a junction or an outer end of the area.

    The dictionaries list each sector after the next one inward.
    """

    def __init__(self, corridor: Corridor, area: Flags, termini: Flags) -> None:
        self.termini = termini & area
        self.begins = self.termini | ~area | (corridor.on_path[area].sum(axis=0) == 1)
        """Where a sector begins, or what lies outside the area does."""
        self.begins[list(corridor.junctions)] = True
        self.inward: dict[int, int | None] = {}
        """The next sector toward downtown; None at the area's inner edge."""
        self.outward: dict[int, list[int]] = {}
        """The sectors just beyond each one."""
        self.depth: dict[int, int] = {}
        """How many sectors there are from each one to the area's inner edge, itself included."""
        begins = self.begins.tolist()
        for sector in np.flatnonzero(area & self.begins).tolist():
            inward = next(place for place in corridor.paths[sector][1:] if begins[place])
            self.inward[sector] = inward if area[inward] else None
            self.depth[sector] = self.depth.get(inward, 0) + 1
            self.outward[sector] = []
            self.outward.get(inward, []).append(sector)


def whole_sectors(corridor: Corridor, area: Flags, terminal: int) -> bool:
    """Whether an area's every edge lies just outside a candidate terminus, a junction or the terminal."""
    begins = corridor.sector_starts(terminal)
    inward = np.array([place.next for place in corridor.places])
    return bool((begins[inward] | (area == area[inward]))[1:].all())


def zone_pairs(corridor: Corridor, termini: Flags) -> int:
    """The size of the recursion with deadheads: how many (i, j, k) there are."""
    return int(np.square(corridor.on_path[termini][:, termini].sum(axis=1)).sum())
