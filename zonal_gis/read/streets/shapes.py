"""A layer's geometry as arrays."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...model.places import Floats, Ints
from ..gis import LINE, POINT, POLYGON, Layer

_PLAIN_LINE = b"\x01\x02\x00\x00\x00"
"""How well-known binary begins a line in two dimensions. Four bytes of its length follow, then its points."""
_KINDS = {"Point": POINT, "LineString": LINE, "Polygon": POLYGON}
_WORDS = {POINT: "points", LINE: "lines", POLYGON: "polygons"}


def coordinates(layer: Layer, kind: int) -> tuple[Floats, Ints, Ints]:
    """The points of every part of this kind in degrees, and each part's number of points and its row."""
    packed, rows = [], []
    others = Counter[int]()
    for row, wkb in enumerate(layer.shapes):
        for found, data in _parts(wkb) if wkb else ():
            if found != kind:
                others[found] += 1
            elif len(data) >= 16 * kind:
                packed.append(data)
                rows.append(row)
    if not packed:
        held = f"holds {_WORDS[others.most_common(1)[0][0]]}, not" if others else "holds no"
        wanted = "one point for each stop" if kind == POINT else "the streets' centre lines"
        raise layer.error(f"{held} {_WORDS[kind]}. Give a layer with {wanted}.")
    points = np.frombuffer(b"".join(packed), "<f8").reshape(-1, 2)
    return layer.to_degrees(points), np.array([len(data) // 16 for data in packed]), np.array(rows)


def _parts(wkb: bytes) -> Iterator[tuple[int, bytes]]:
    """Each part's kind and packed points. Nearly every street is a plain line, which needs no unpacking."""
    if wkb.startswith(_PLAIN_LINE):
        yield LINE, wkb[9:]
        return
    from shapely.errors import ShapelyError
    from shapely.wkb import loads

    try:
        yield from _parts_of(loads(wkb))
    except ShapelyError:
        return


def _parts_of(shape: Any) -> Iterator[tuple[int, bytes]]:
    if hasattr(shape, "geoms"):
        for part in shape.geoms:
            yield from _parts_of(part)
    elif not shape.is_empty:
        kind = _KINDS[shape.geom_type]
        yield kind, b"" if kind == POLYGON else np.array(shape.coords, "<f8")[:, :2].tobytes()
