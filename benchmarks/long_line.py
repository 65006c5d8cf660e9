"""A made-up line on which every stop is a candidate terminus.

``python -m benchmarks.long_line CORRIDOR TRIPS`` prints the seconds that solving it takes, imports and reading aside.
"""

import random
import sys
import time
from pathlib import Path

STRATEGY = "zonal-deadhead"


def write_line(stops: int, folder: Path) -> tuple[Path, Path]:
    """A corridor table and a trip table. Whatever its stops, the line takes about an hour and has the same riders."""
    chance = random.Random(stops)
    corridor, trips = ["stop_id,next_stop_id,minutes_in,minutes_out", "0,,,"], ["origin,destination,riders_per_hour"]
    for stop in range(1, stops + 1):
        inward, outward = (chance.uniform(40, 80) / stops for _ in range(2))
        corridor.append(f"{stop},{stop - 1},{inward:.4f},{outward:.4f}")
        for inner, riders in ((0, 900), (chance.randrange(stop), 300)):
            trips.append(f"{stop},{inner},{chance.uniform(0.5, 1.5) * riders / stops:.4f}")
            trips.append(f"{inner},{stop},{chance.uniform(0.1, 0.4) * riders / stops:.4f}")
    paths = folder / f"line_{stops}.csv", folder / f"line_{stops}_trips.csv"
    for path, rows in zip(paths, (corridor, trips), strict=True):
        path.write_text("\n".join(rows), encoding="utf-8")
    return paths


def solving_seconds(corridor_path: str, trips_path: str) -> float:
    from zonal_gis import design, read_corridor, read_od

    corridor = read_corridor(corridor_path)
    demand = read_od(trips_path, corridor)
    start = time.perf_counter()
    design(corridor, demand, strategies=[STRATEGY])
    return time.perf_counter() - start


if __name__ == "__main__":
    print(solving_seconds(*sys.argv[1:]))
