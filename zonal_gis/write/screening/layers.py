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
from . import summary
from .classes import CLASSES

_TITLE = '"name"'
_TIP = (
    """'Buses saved: ' || "buses_saved" || ' of ' || "conventional_buses" || ', by ' || "strategy\"""",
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
    frame = gpd.GeoDataFrame(table.copy(), geometry=gpd.GeoSeries(shapes, crs="EPSG:4326")).iloc[::-1]
    tip = map_tip(_TITLE, [literal("Assumed riders"), *_TIP] if ranking.assumed else _TIP)
    aliases = {column: summary.LABELS[column] for column in table.columns}
    return StyledLayer(name, frame, [Style(style.name, style.rules, style.labels, aliases, _TITLE, tip)])


def _saving_style(ranking: Ranking) -> Style:
    rules = [Rule(one.legend, one.where, (line(one.colour, one.width_mm, dashes_mm=one.dashes_mm),)) for one in CLASSES]
    warning = [Rule("Assumed riders", "FALSE")] if ranking.assumed else []
    text = """"name" || ': saves ' || "buses_saved\""""
    label = Label(text, '"buses_saved" > 0', _OUTER_END, 8.5, palette.PAPER, palette.GAIN)
    return Style("buses saved", (*warning, *rules), (label,))


def _group_style() -> Style:
    """A faint band beside the routes' own lines. Most routes are in some group, so only those that gain by it show."""
    gains = 'coalesce("buses_saved" > "buses_saved_apart", FALSE)'
    more = Rule("Saves more as a group", gains, (line(palette.ROUTE_COLOURS[1], 2.6, opacity=0.12),))
    others = Rule("Other groups", f"NOT {gains}", (line(palette.MUTED, 2.6, opacity=0.12),), ticked=False)
    return Style("groups", (more, others))
