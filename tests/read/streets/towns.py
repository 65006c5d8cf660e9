"""Small towns for tests, in metres east and north of downtown."""

from itertools import pairwise

import geopandas
import numpy as np
from shapely.geometry import LineString

from zonal_gis.geo import Plane, line_metres
from zonal_gis.model.corridor import Corridor
from zonal_gis.model.places import Place, Stop, Way
from zonal_gis.model.policy import Policy
from zonal_gis.tree.streets.nonstop import with_streets

PLANE = Plane(9.0, 48.0)


def degrees(points):
    return PLANE.to_degrees(np.array(points, float))


def street(*points, highway="primary", **tags):
    """A street and its tags; write ``oneway__bus`` for ``oneway:bus``."""
    return list(points), {"highway": highway, **{key.replace("__", ":"): value for key, value in tags.items()}}


def frame(streets):
    shapes = [LineString(degrees(points)) for points, _ in streets]
    rows = [{key: value for key, value in tags.items() if value} for _, tags in streets]
    table = geopandas.pd.DataFrame(rows, index=range(len(rows)))
    table["geometry"] = [shape.wkb for shape in shapes]
    return geopandas.GeoDataFrame(table, geometry=geopandas.GeoSeries.from_wkb(table["geometry"], crs=4326))


def osm_file(streets, path):
    """Every street has nodes of its own, since only their positions reach the reader."""
    nodes, ways = [], []
    for number, (points, tags) in enumerate(streets, 1):
        refs = "".join(f'<nd ref="{-len(nodes) - k}"/>' for k in range(1, len(points) + 1))
        for lon, lat in degrees(points):
            nodes.append(f'<node id="{-len(nodes) - 1}" lon="{lon:.7f}" lat="{lat:.7f}"/>')
        words = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        ways.append(f'<way id="{number}">{refs}{words}</way>')
    path.write_text(f'<?xml version="1.0"?>\n<osm version="0.6">{"".join(nodes + ways)}</osm>')
    return path


def line_corridor(points, minutes):
    """Stops 0 (downtown), 1, 2... at these points, joined by straight links of these minutes."""
    stops = [Stop(str(number), f"Stop {number}", *point) for number, point in enumerate(degrees(points))]
    places = [Place("0", "Stop 0", -1, (stops[0], stops[0]))]
    for number, (ends, time) in enumerate(zip(pairwise(points), minutes, strict=True), 1):
        line, stop = degrees(ends), stops[number]
        link = Way(time, line_metres(line), line[::-1]), Way(time, line_metres(line), line)
        places.append(Place(stop.id, stop.name, number - 1, (stop, stop), link))
    return Corridor(tuple(places), "The line")


# An L of 3 km and 4 km, run at 20 km/h in 21 minutes. Its diagonal is 5 km, which takes 15 at the same speed.
FAR = (3000, 4000)
STOPS = [(0, 0), (1000, 0), (2000, 0), (3000, 0), (3000, 1000), (3000, 2000), (3000, 3000), FAR]
MAIN = street((0, 0), (3000, 0), FAR)
CORRIDOR = line_corridor(STOPS, [3] * 7)


def far_minutes(streets, corridor=CORRIDOR, columns=None, **policy):
    """The nonstop minutes of the outermost stop, inbound and outbound."""
    source = frame(streets) if isinstance(streets, list) else streets
    return with_streets(corridor, source, Policy(**policy), columns=columns).nonstop_minutes[:, -1].round(1).tolist()
