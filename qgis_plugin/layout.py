"""A print layout of a run: title, map, legend, scale bar, north arrow, routes and credits. Sizes are millimetres."""

import math
import re
import textwrap
from base64 import b64encode
from typing import Any

from qgis.core import (
    QgsLayerTreeLayer,
    QgsLayoutFrame,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemManualTable,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutMultiFrame,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLayoutTable,
    QgsLayoutTableColumn,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsTableCell,
    QgsTextFormat,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from zonal_gis.model.policy import Policy
from zonal_gis.write.palette import FAINT, INK, MUTED, POINTS_PER_MM, ink_on

from .appearance import ICONS, TITLE, unused_name
from .canvas import from_degrees, local_crs
from .outcomes import DesignRow, RouteRow
from .runs import Run

WIDTH, HEIGHT, MARGIN, GAP, SIDE = 297.0, 210.0, 10.0, 3.0, 52.0
INNER = WIDTH - 2 * MARGIN
TABLE_UNDER_MAP = 62.0
IN_LEGEND = ("segments", "zones", "tree_nodes", "stops")
"""The table gives the routes' colours."""
LEGEND_LETTERS = 28
COLUMNS = {"Route": 14.0, "What it does": 205.0, "Every (min)": 19.0, "Buses": 11.0, "Peak load": 17.0}


def map_layout(run: Run) -> QgsPrintLayout:
    """An A4 page of the design that a run is showing. It keeps that design when the run shows another."""
    project, result, design = QgsProject.instance(), run.result, run.design
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    taken = {other.name() for other in project.layoutManager().layouts()}
    layout.setName(unused_name(f"{result.corridor}, {design.strategy}", taken.__contains__))
    layers = run.layers_on_map()
    sources = dict.fromkeys([*result.credits, *(right for layer in layers for right in layer.metadata().rights())])
    credits = " ".join(
        [*(f"{source.rstrip('.')}." for source in sources), f"Designed with {TITLE}, after Furth (1986)."]
    )

    top = MARGIN + _label(layout, "Title", design.title, MARGIN, _font(16, bold=True), INK)
    top += _label(layout, "Finding", design.caption, top, _font(9.5), INK)
    if design.strategy == result.shown and result.verdict:
        top += _label(layout, "How solid it is", " ".join(result.verdict), top, _font(7.5), MUTED)
    top += GAP / 2
    bottom = HEIGHT - MARGIN - _text_height(credits, _font(7), INNER)
    _label(layout, "Credits", credits, bottom, _font(7), MUTED)
    bottom = _routes(layout, design, bottom - GAP / 2)
    map_ = _map(layout, run, QRectF(MARGIN, top, INNER - SIDE - GAP, bottom - top))
    _legend(layout, run, map_, QRectF(WIDTH - MARGIN - SIDE, top, SIDE, bottom - top))
    _scale_bar(layout, map_, result.distance_unit, QRectF(MARGIN + 2, bottom - 11, 50, 9))
    arrow = QgsLayoutItemPicture(layout)
    arrow.setPicturePath(_north_arrow())
    arrow.setLinkedMap(map_)
    arrow.setNorthMode(QgsLayoutItemPicture.NorthMode.TrueNorth)
    _place(layout, arrow, "North arrow", QRectF(WIDTH - MARGIN - SIDE - GAP - 10, top + 3, 7, 12))
    return layout


def _north_arrow() -> str:
    """Embedded, so that the layout opens where the plugin is not installed."""
    return "base64:" + b64encode((ICONS / "north.svg").read_bytes()).decode()


def _place(layout: QgsPrintLayout, item: Any, name: str, box: QRectF) -> None:
    item.setId(name)
    layout.addLayoutItem(item)
    item.attemptSetSceneRect(box)


def _font(points: float, bold: bool = False) -> QFont:
    font = QFont()
    font.setPointSizeF(points)
    font.setBold(bold)
    return font


def _format(points: float, colour: str = INK, bold: bool = False) -> QgsTextFormat:
    made = QgsTextFormat.fromQFont(_font(points, bold))
    made.setColor(QColor(colour))
    return made


def _text_height(text: str, font: QFont, width: float) -> float:
    """Measured at ten pixels a point, since screen fonts come only in whole pixels."""
    large, per_mm = QFont(font), 10 * POINTS_PER_MM
    large.setPixelSize(round(10 * font.pointSizeF()))
    room = QRectF(0, 0, 0.97 * width * per_mm, 1e6)
    return QFontMetricsF(large).boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() / per_mm + 1


def literal(text: str) -> str:
    """Text in which a label finds no expression or date to fill in."""
    return re.sub(r"\[(?=%)|\$(?=CURRENT_DATE)", lambda found: f"[%'{found[0]}'%]", text)


def _label(layout: QgsPrintLayout, name: str, text: str, top: float, font: QFont, colour: str) -> float:
    """A paragraph across the page. Gives its height."""
    label, height = QgsLayoutItemLabel(layout), _text_height(text, font, INNER)
    label.setText(literal(text))
    label.setFont(font)
    label.setFontColor(QColor(colour))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    _place(layout, label, name, QRectF(MARGIN, top, INNER, height))
    return height


def _map(layout: QgsPrintLayout, run: Run, box: QRectF) -> QgsLayoutItemMap:
    map_, layers, crs = QgsLayoutItemMap(layout), run.layers_on_map(), local_crs(run.area())
    _place(layout, map_, "Map", box)
    map_.setCrs(crs)
    view = from_degrees(crs).transformBoundingBox(run.area())
    view.grow(14 * max(view.width() / box.width(), view.height() / box.height()))
    map_.zoomToExtent(view)
    map_.setKeepLayerSet(True)
    map_.setLayers(layers)
    map_.setKeepLayerStyles(True)
    map_.storeCurrentLayerStyles()
    map_.setFrameEnabled(True)
    map_.setFrameStrokeColor(QColor(FAINT))
    map_.setFrameStrokeWidth(QgsLayoutMeasurement(0.2))
    layout.setReferenceMap(map_)
    return map_


def _legend(layout: QgsPrintLayout, run: Run, map_: QgsLayoutItemMap, box: QRectF) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setAutoUpdateModel(False)
    tree = legend.model().rootGroup()
    tree.clear()
    for layer in map(run.layers.get, IN_LEGEND):
        if layer in map_.layers():
            _legend_entries(legend, tree.addLayer(layer))
    legend.setLinkedMap(map_)
    legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, _font(7.5))
    legend.rstyle(QgsLegendStyle.Style.Symbol).setMargin(QgsLegendStyle.Side.Top, 1.8)
    legend.setSymbolWidth(9)
    legend.setSymbolHeight(3)
    legend.setBoxSpace(0)
    legend.setBackgroundEnabled(False)
    _place(layout, legend, "Legend", box)


def _legend_entries(legend: QgsLayoutItemLegend, node: QgsLayerTreeLayer) -> None:
    """A layer's ticked entries, wrapped to the legend's width, under no title."""
    QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Hidden)
    renderer, ticked = node.layer().renderer(), []
    for number, entry in enumerate(renderer.legendSymbolItems()):
        keys = filter(None, (entry.ruleKey(), entry.parentRuleKey()))
        if all(map(renderer.legendSymbolItemChecked, keys)):
            ticked.append(number)
            QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, number, textwrap.fill(entry.label(), LEGEND_LETTERS))
    QgsMapLayerLegendUtils.setLegendNodeOrder(node, ticked)
    legend.model().refreshLayerLegend(node)


def _scale_bar(layout: QgsPrintLayout, map_: QgsLayoutItemMap, unit: str, box: QRectF) -> None:
    bar, units = QgsLayoutItemScaleBar(layout), QgsUnitTypes.DistanceUnit
    bar.setLinkedMap(map_)
    bar.setStyle("Line Ticks Up")
    bar.setUnits(units.DistanceMiles if unit == "mi" else units.DistanceKilometers)
    bar.setUnitLabel(unit)
    widest = Policy(distance_unit=unit).distance(map_.extent().width() / 8)
    power = 10 ** math.floor(math.log10(widest))
    bar.setUnitsPerSegment(max(step * power for step in (1, 2, 5) if step * power <= widest))
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(_format(7))
    _place(layout, bar, "Scale bar", box)


def _routes(layout: QgsPrintLayout, design: DesignRow, bottom: float) -> float:
    """The table of routes, under the map, or on a page of its own if it is long. Gives where the map must end."""
    table = QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    table.setIncludeTableHeader(True)
    table.setHeaderTextFormat(_format(7.5, bold=True))
    table.setContentTextFormat(_format(7.5))
    table.setGridColor(QColor(FAINT))
    table.setGridStrokeWidth(0.15)
    table.setVerticalGrid(False)
    table.setWrapBehavior(QgsLayoutTable.WrapBehavior.WrapText)
    table.setHeaders([QgsLayoutTableColumn(heading) for heading in COLUMNS])
    table.setColumnWidths(list(COLUMNS.values()))
    table.setTableContents([_cells(route) for route in design.routes])
    frame = QgsLayoutFrame(layout, table)
    frame.setId("Routes")
    frame.attemptSetSceneRect(QRectF(MARGIN, MARGIN, INNER, HEIGHT - 2 * MARGIN))
    table.addFrame(frame)
    height = sum(
        _text_height(text, _font(7.5), COLUMNS["What it does"]) + 1.3
        for text in ("", *(r.words for r in design.routes))
    )
    if height <= TABLE_UNDER_MAP:
        frame.attemptSetSceneRect(QRectF(MARGIN, bottom - height, INNER, height + GAP))
        return bottom - height - GAP
    page = QgsLayoutItemPage(layout)
    page.setPageSize(QgsLayoutSize(WIDTH, HEIGHT))
    layout.pageCollection().addPage(page)
    frame.attemptMove(QgsLayoutPoint(MARGIN, MARGIN), page=1)
    table.setResizeMode(QgsLayoutMultiFrame.ResizeMode.RepeatUntilFinished)
    return bottom


def _cells(route: RouteRow) -> list[QgsTableCell]:
    figures = (f"{route.headway_minutes:.3g}", str(route.buses), f"{route.peak_load:.0f}")
    cells = [QgsTableCell(text) for text in (route.key, route.words, *figures)]
    cells[0].setBackgroundColor(QColor(route.colour))
    cells[0].setTextFormat(_format(7.5, ink_on(route.colour), bold=True))
    for cell in (cells[0], *cells[2:]):
        cell.setHorizontalAlignment(Qt.AlignmentFlag.AlignHCenter)
    return cells
