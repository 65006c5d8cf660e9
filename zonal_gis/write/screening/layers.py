"""``screening.gpkg``: the routes and the groups, styled by their savings."""

from collections.abc import Sequence
from pathlib import Path

import geopandas as gpd
from pandas import DataFrame
from shapely.geometry import MultiLineString

from ...model.ranking import Ranking, Screened
from .. import palette
from ..qml.document import Rule, Style
from ..qml.symbols import Label, line
from ..qml.text import literal, map_tip
from ..styled_file import StyledLayer, write_styled
from ..words.amounts import capital
from . import summary
from .classes import CLASSES, REAL_SAVING, worth_it

_TITLE = '"name"'
_TIP = (
    """'Buses: ' || "recommended_buses" || ', against ' || "today_buses" || ' today and ' || "conventional_buses" """
    """|| ' with all-stop service'""",
    """'Price: ' || round("rider_hours_per_bus_saved", 1) || ' rider-hours a bus saved'""",
    """'Change in the mean trip: ' || round("trip_change_minutes", 1) || ' min'""",
    """'Downtown: ' || "downtown\"""",
    '"reason"',
)
_OUTER_END = "start_point(geometry_n($geometry, 1))"


def write_layers(ranking: Ranking, path: Path) -> None:
    """Write both layers straight to a new file."""
    layers = [_layer(ranking, "routes", ranking.routes, summary.route_table(ranking), _saving_style(ranking))]
    if ranking.groups:
        layers.append(_layer(ranking, "groups", ranking.groups, summary.group_table(ranking), _group_style()))
    write_styled(path, layers, headline=summary.headline(ranking), inputs=ranking.inputs, policy=ranking.policy)


def _layer(ranking: Ranking, name: str, rows: Sequence[Screened], table: DataFrame, style: Style) -> StyledLayer:
    """Its rows run from the least saving up, since QGIS draws later ones on top."""
    shapes = [MultiLineString([line.tolist() for line in row.lines]) if row.lines else None for row in rows]
    decimals = dict.fromkeys(table.select_dtypes("float").columns, 2)
    frame = gpd.GeoDataFrame(table.round(decimals), geometry=gpd.GeoSeries(shapes, crs="EPSG:4326")).iloc[::-1]
    tip = map_tip(_TITLE, [literal(capital(ranking.estimate)), *_TIP] if ranking.estimate else _TIP)
    aliases = {column: summary.LABELS[column] for column in table.columns}
    return StyledLayer(name, frame, [Style(style.name, style.rules, style.labels, aliases, _TITLE, tip)])


def _saving_style(ranking: Ranking) -> Style:
    rules = [
        Rule(kind.legend, kind.where(ranking.policy), (line(kind.colour, kind.width_mm, dashes_mm=kind.dashes_mm),))
        for kind in CLASSES
    ]
    warning = [Rule(capital(ranking.estimate), "FALSE")] if ranking.estimate else []
    text, saves, worthy = f""""name" || ': saves ' || {REAL_SAVING}""", f"{REAL_SAVING} > 0", worth_it(ranking.policy)
    labels = (
        Label(text, f"{saves} AND {worthy}", _OUTER_END, 8.5, palette.PAPER, palette.GAIN),
        Label(f"{text} || ', too dear'", f"{saves} AND NOT {worthy}", _OUTER_END, 8.5, palette.PAPER, palette.MUTED),
    )
    return Style("buses saved", (*warning, *rules), labels)


def _group_style() -> Style:
    """A faint band beside the routes' own lines. Most routes are in some group, so only those that gain by it show."""
    gains = 'coalesce("buses_saved" > "buses_saved_apart", FALSE)'
    more = Rule("Saves more as a group", gains, (line(palette.ROUTE_COLOURS[1], 2.6, opacity=0.12),))
    others = Rule("Other groups", f"NOT {gains}", (line(palette.MUTED, 2.6, opacity=0.12),), ticked=False)
    return Style("groups", (more, others))
