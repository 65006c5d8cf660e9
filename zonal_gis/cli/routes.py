"""``zonal-gis routes``."""

import json
from argparse import Namespace

from ..door import list_routes
from .arguments import request_of
from .console import figure, print_json, progress_bar, say, table


def command(arguments: Namespace) -> None:
    request = request_of(arguments)
    with progress_bar() as progress:
        routes = list_routes(request.source, period=request.period, date=request.date, progress=progress)
    if arguments.json:
        print_json({"routes": json.loads(routes.to_json(orient="records", double_precision=15))})
        return
    say(f"Trips that start {request.period} on {routes.attrs['date']}", bold=True)
    table(
        ("Id", "Name", "Long name", "Mode", "Trips", "Every (min)"),
        (
            (
                *(row.route_id, row.short_name, row.long_name, row.mode),
                figure(row.trips),
                figure(row.headway_minutes, ".1f"),
            )
            for row in routes.itertuples()
        ),
        words=range(4),
    )
    say()
    say("Design a bus route with: zonal-gis design FEED --routes ID")
