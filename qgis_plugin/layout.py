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
    QgsLineSymbol,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsSymbol,
    QgsTableCell,
    QgsTextFormat,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from zonal_gis import door

from .appearance import ICONS, TITLE, unused_name
from .canvas import from_degrees, local_crs
from .printed import Printed, printed
from .runs import Run, Screening

palette = door.palette
A4 = (297.0, 210.0)
MARGIN, GAP, LEGEND_WIDTH = 10.0, 3.0, 52.0
TABLE_SHARE = 1 / 3
"""The most of the first page that the table of routes may take."""
LEGEND_LETTERS = 28
KEY_WIDTH = 14.0
FIGURE_WIDTH = 19.0
CELL_PADDING = 2.2


def map_layout(run: Run | Screening) -> QgsPrintLayout:
    """An A4 page, turned to suit the corridor, of what a run is showing. It keeps those styles."""
    project, result, page = QgsProject.instance(), run.result, printed(run)
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    view = from_degrees(local_crs(run.area())).transformBoundingBox(run.area())
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(*(A4 if view.width() > view.height() else A4[::-1])))
    room = _room(layout)
    taken = {other.name() for other in project.layoutManager().layouts()}
    layout.setName(unused_name(page.name, taken.__contains__))
    layers = run.layers_on_map()
    sources = dict.fromkeys([*result.credits, *(right for layer in layers for right in layer.metadata().rights())])
    credits = " ".join(
        [*(f"{source.rstrip('.')}." for source in sources), f"Designed with {TITLE}, after Furth (1986)."]
    )

    top = MARGIN + _label(layout, "Title", page.title, MARGIN, _font(16, bold=True), palette.INK)
    top += _label(layout, "Finding", page.caption, top, _font(9.5), palette.INK)
    if page.warnings:
        top += _label(layout, "Warnings", page.warnings, top, _font(7.5), palette.INK)
    top += GAP / 2
    bottom = room.bottom() - _text_height(credits, _font(7), room.width())
    _label(layout, "Credits", credits, bottom, _font(7), palette.MUTED)
    bottom = _routes(layout, page, bottom - GAP / 2)
    box = QRectF(MARGIN, top, room.width() - LEGEND_WIDTH - GAP, bottom - top)
    map_ = _map(layout, run, view, box)
    _legend(
        layout,
        [run.layers.get(name) for name in page.legend],
        run.layers.get("zones"),
        map_,
        QRectF(box.right() + GAP, top, LEGEND_WIDTH, box.height()),
    )
    _scale_bar(layout, map_, result.distance_unit, QRectF(MARGIN + 2, bottom - 11, 50, 9))
    arrow = QgsLayoutItemPicture(layout)
    arrow.setPicturePath(_north_arrow(), QgsLayoutItemPicture.Format.FormatSVG)  # Or it is read as a small raster.
    arrow.setLinkedMap(map_)
    arrow.setNorthMode(QgsLayoutItemPicture.NorthMode.TrueNorth)
    _place(layout, arrow, "North arrow", QRectF(box.right() - 10, top + 3, 7, 12))
    return layout


def _room(layout: QgsPrintLayout) -> QRectF:
    """The page within its margins."""
    size = layout.pageCollection().page(0).pageSize()
    return QRectF(MARGIN, MARGIN, size.width() - 2 * MARGIN, size.height() - 2 * MARGIN)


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


def _format(points: float, colour: str = palette.INK, bold: bool = False) -> QgsTextFormat:
    made = QgsTextFormat.fromQFont(_font(points, bold))
    made.setColor(QColor(colour))
    return made


def _text_height(text: str, font: QFont, width: float) -> float:
    """Measured at ten pixels a point, since screen fonts come only in whole pixels."""
    large, per_mm = QFont(font), 10 * palette.POINTS_PER_MM
    large.setPixelSize(round(10 * font.pointSizeF()))
    room = QRectF(0, 0, 0.97 * width * per_mm, 1e6)
    return QFontMetricsF(large).boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() / per_mm + 1


def _literal(text: str) -> str:
    """Text in which a label finds no expression or date to fill in."""
    return re.sub(r"\[(?=%)|\$(?=CURRENT_DATE)", lambda found: f"[%'{found[0]}'%]", text)


def _label(layout: QgsPrintLayout, name: str, text: str, top: float, font: QFont, colour: str) -> float:
    """A paragraph across the page. Gives its height."""
    label, width = QgsLayoutItemLabel(layout), _room(layout).width()
    height = _text_height(text, font, width)
    label.setText(_literal(text))
    label.setFont(font)
    label.setFontColor(QColor(colour))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    _place(layout, label, name, QRectF(MARGIN, top, width, height))
    return height


def _map(layout: QgsPrintLayout, run: Run | Screening, view: QgsRectangle, box: QRectF) -> QgsLayoutItemMap:
    map_ = QgsLayoutItemMap(layout)
    _place(layout, map_, "Map", box)
    map_.setCrs(local_crs(run.area()))
    map_.zoomToExtent(view.buffered(16 * max(view.width() / box.width(), view.height() / box.height())))
    map_.setKeepLayerSet(True)
    map_.setLayers(run.layers_on_map())
    map_.setKeepLayerStyles(True)
    map_.storeCurrentLayerStyles()
    map_.setFrameEnabled(True)
    map_.setFrameStrokeColor(QColor(palette.FAINT))
    map_.setFrameStrokeWidth(QgsLayoutMeasurement(0.2))
    layout.setReferenceMap(map_)
    return map_


def _legend(layout: QgsPrintLayout, layers: list[Any], zones: Any, map_: QgsLayoutItemMap, box: QRectF) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setAutoUpdateModel(False)
    tree = legend.model().rootGroup()
    tree.clear()
    for layer in layers:
        if layer in map_.layers():
            node = tree.addLayer(layer)
            if layer is zones:  # On the map the band lies to one side of its line, where it would hide the next entry.
                for number, entry in enumerate(layer.renderer().legendSymbolItems()):
                    if entry.symbol() is not None:
                        QgsMapLayerLegendUtils.setLegendNodeCustomSymbol(node, number, _band(entry.symbol()))
            _legend_entries(legend, node)
    legend.setLinkedMap(map_)
    legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, _font(7.5))
    legend.rstyle(QgsLegendStyle.Style.Symbol).setMargin(QgsLegendStyle.Side.Top, 1.8)
    legend.setSymbolWidth(9)
    legend.setSymbolHeight(3)
    legend.setBoxSpace(0)
    legend.setBackgroundEnabled(False)
    _place(layout, legend, "Legend", box)


def _band(symbol: QgsSymbol) -> QgsLineSymbol:
    """A band that takes each route's colour is shown in the first route's."""
    drawn = symbol.symbolLayer(0).subSymbol() or symbol
    colour = palette.ROUTE_COLOURS[0] if drawn.hasDataDefinedProperties() else palette.MUTED
    return QgsLineSymbol.createSimple({"color": palette.pale(colour), "width": "3", "capstyle": "flat"})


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
    widest = door.Policy(distance_unit=unit).distance(map_.extent().width() / 8)
    power = 10 ** math.floor(math.log10(widest))
    bar.setUnitsPerSegment(max(step * power for step in (1, 2, 5) if step * power <= widest))
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(_format(7))
    _place(layout, bar, "Scale bar", box)


def _routes(layout: QgsPrintLayout, page: Printed, bottom: float) -> float:
    """The table of routes, under the map, or on a page of its own if it is long. Gives where the map must end."""
    if not page.rows:
        return bottom
    table = QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    table.setIncludeTableHeader(True)
    table.setHeaderTextFormat(_format(7.5, bold=True))
    table.setContentTextFormat(_format(7.5))
    table.setGridColor(QColor(palette.FAINT))
    table.setGridStrokeWidth(0.15)
    table.setVerticalGrid(False)
    table.setWrapBehavior(QgsLayoutTable.WrapBehavior.WrapText)
    room = _room(layout)
    figures = [FIGURE_WIDTH] * (len(page.headings) - 2)
    wide = room.width() - KEY_WIDTH - sum(figures) - len(page.headings) * CELL_PADDING
    table.setHeaders([QgsLayoutTableColumn(heading) for heading in page.headings])
    table.setColumnWidths([KEY_WIDTH, wide, *figures])
    table.setTableContents([_cells(texts, colour) for colour, texts in page.rows])
    frame = QgsLayoutFrame(layout, table)
    frame.setId("Routes")
    frame.attemptSetSceneRect(room)
    table.addFrame(frame)
    rows = [page.headings, *(texts for _, texts in page.rows)]
    height = sum(
        max(_text_height(key, _font(7.5, bold=True), KEY_WIDTH), _text_height(words, _font(7.5), wide)) + 1.3
        for key, words, *_ in rows
    )
    if height <= TABLE_SHARE * room.height():
        frame.attemptSetSceneRect(QRectF(MARGIN, bottom - height, room.width(), height + MARGIN))  # No row may be cut.
        return bottom - height - GAP
    sheet = QgsLayoutItemPage(layout)
    sheet.setPageSize(layout.pageCollection().page(0).pageSize())
    layout.pageCollection().addPage(sheet)
    frame.attemptMove(QgsLayoutPoint(MARGIN, MARGIN), page=1)
    table.setResizeMode(QgsLayoutMultiFrame.ResizeMode.RepeatUntilFinished)
    return bottom


def _cells(texts: tuple[str, ...], colour: str) -> list[QgsTableCell]:
    cells = [QgsTableCell(text) for text in texts]
    cells[0].setBackgroundColor(QColor(colour))
    cells[0].setTextFormat(_format(7.5, palette.ink_on(colour), bold=True))
    cells[0].setHorizontalAlignment(Qt.AlignmentFlag.AlignHCenter)
    return cells
