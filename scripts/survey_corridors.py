"""Design every bus route of some feeds with assumed riders, and print how many get a design, as a Markdown table.

Run ``python scripts/survey_corridors.py NAME=FEED[@PERIOD] ...``. Each refusal's reason follows the table.
"""

import sys
from collections import Counter
from dataclasses import replace

import zonal_gis as zg
from zonal_gis.model.feed import FeedSchedule
from zonal_gis.model.period import DEFAULT_PERIOD
from zonal_gis.model.places import DOWNTOWN
from zonal_gis.read.gtfs import read_schedule
from zonal_gis.tree.from_feed import build_corridor

COLUMNS = ("routes", "circles", "designed", "not designed", "two arcs or more", "branched")


def survey(feed_schedule: FeedSchedule) -> tuple[Counter[str], list[str]]:
    """The count for each column, and why each route that has no design has none."""
    tally, reasons = Counter[str](), []
    for route in dict.fromkeys(pattern.route for pattern in feed_schedule.patterns):
        tally["routes"] += 1
        try:
            patterns = tuple(pattern for pattern in feed_schedule.patterns if pattern.route == route)
            trips = tuple(trip for trip in feed_schedule.route_trips if trip.route_id == route.id)
            corridor = build_corridor(replace(feed_schedule, patterns=patterns, route_trips=trips, block_trips=()))
            study = zg.design(corridor, zg.assume_demand(corridor))
        except zg.InputError as error:
            tally["circles" if "is a circle" in str(error) else "not designed"] += 1
            reasons.append(f"{route.id}: {error}")
            continue
        if study.recommended is None:
            tally["not designed"] += 1
            reasons.append(f"{route.id}: {study.headline}")
            continue
        tally["designed"] += 1
        tally["two arcs or more"] += len(corridor.beyond[DOWNTOWN]) > 1
        tally["branched"] += bool(corridor.junctions)
    return tally, reasons


def main(arguments: list[str]) -> None:
    print(f"| feed | period | {' | '.join(COLUMNS)} |\n|---|---|{'---:|' * len(COLUMNS)}")
    refusals = []
    for argument in arguments:
        name, _, source = argument.partition("=")
        feed, _, period = source.partition("@")
        feed_schedule = read_schedule(feed, period=period or DEFAULT_PERIOD)
        tally, reasons = survey(feed_schedule)
        print(
            f"| {name} | {feed_schedule.period} | {' | '.join(str(tally[column]) for column in COLUMNS)} |", flush=True
        )
        refusals += [f"- {name}, {reason}" for reason in reasons]
    print("", *refusals, sep="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
