"""The map's view, and the corridor's preview on it."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgsHighlight, QgsMapCanvas, QgsMapCanvasItem
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QStackedWidget

from .outcomes import Node, Point, Preview, Role

INK, PAPER, LINE, GLOW = "#222222", "#ffffff", "#5b7c99", "#ffff00"
RADIUS_PIXELS = {Role.STOP: 3.0, Role.JUNCTION: 5.0, Role.EXTREME: 6.0, Role.DOWNTOWN: 8.0}
REACH_PIXELS = 20
VEIL_ALPHA = 205
ZONE_DEGREES = 6


def degrees() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def local_crs(area: QgsRectangle) -> QgsCoordinateReferenceSystem:
    """The UTM zone of an area in degrees: shapes and distances are true in it."""
    zone = int((area.center().x() + 180) // ZONE_DEGREES) % 60 + 1
    return QgsCoordinateReferenceSystem(f"EPSG:{(32600 if area.center().y() >= 0 else 32700) + zone}")


def from_degrees(crs: QgsCoordinateReferenceSystem) -> QgsCoordinateTransform:
    return QgsCoordinateTransform(degrees(), crs, QgsProject.instance())


def project_locally(area: QgsRectangle) -> None:
    """Give a project a projection that suits an area, if it has no layers, or another city's UTM zone."""
    project, crs = QgsProject.instance(), QgsProject.instance().crs()
    elsewhere = crs.projectionAcronym() == "utm" and not crs.bounds().buffered(ZONE_DEGREES).intersects(area)
    if elsewhere or not crs.isValid() or not any(layer.isSpatial() for layer in project.mapLayers().values()):
        project.setCrs(local_crs(area))


def zoom(canvas: QgsMapCanvas, area: QgsRectangle) -> None:
    if isinstance(pages := canvas.parentWidget(), QStackedWidget):
        pages.setCurrentWidget(canvas)  # Until there is a layer, QGIS shows its welcome page in the map's place.
    try:
        view = from_degrees(canvas.mapSettings().destinationCrs()).transformBoundingBox(area)
    except QgsCsException:  # The project's projection does not reach there.
        return
    view.scale(1.2)
    canvas.setExtent(view)
    canvas.refresh()


class Halo:
    """A glow round some features, where their style draws them. A selection would not show in these styles."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas = canvas
        self._items: list[QgsHighlight] = []

    def surround(self, layer: QgsVectorLayer | None = None, features: Iterable[QgsFeature] = ()) -> None:
        for item in self._items:
            self._canvas.scene().removeItem(item)
        self._items = [QgsHighlight(self._canvas, feature, layer) for feature in features]
        for item in self._items:
            item.setColor(QColor(GLOW))
            item.setFillColor(QColor(GLOW))
            item.setBuffer(0.6)
            item.setMinWidth(1.2)
            item.setOpacity(0.6)


class PreviewItem(QgsMapCanvasItem):
    """A corridor's tree, drawn over the map without becoming a layer of the project."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.preview = Preview("")
        self._marks: Mapping[str, str] = {}
        self._veiled = False

    def draw(self, preview: Preview, look: bool) -> None:
        """With `look`, bring a corridor that differs from the last one into view."""
        last, self.preview = self.preview, preview
        if look and preview.nodes and {node.id for node in preview.nodes} != {node.id for node in last.nodes}:
            area = QgsGeometry.fromMultiPointXY([QgsPointXY(*node.point) for node in preview.nodes]).boundingBox()
            project_locally(area)
            zoom(self._canvas, area)
        self.updatePosition()

    def mark(self, colours: Mapping[str, str]) -> None:
        """Pick out stops, by id."""
        self._marks = colours
        self.update()

    def veil(self, veiled: bool) -> None:
        """Fade the map beneath, where a design's lines and labels would tangle with the preview's."""
        self._veiled = veiled
        self.update()

    def located(self, clicked: QgsPointXY) -> tuple[Point, Node | None]:
        """A point of the map in degrees, and the stop within reach of it."""
        crs = self._canvas.mapSettings().destinationCrs()
        point = QgsCoordinateTransform(crs, degrees(), QgsProject.instance()).transform(clicked)
        here = self.toCanvasCoordinates(clicked)
        spots = self._pixels(tuple(node.point for node in self.preview.nodes))
        gaps = [math.hypot(spot.x() - here.x(), spot.y() - here.y()) for spot in spots]
        near = self.preview.nodes[gaps.index(min(gaps))] if gaps and min(gaps) <= REACH_PIXELS else None
        return (point.x(), point.y()), near

    def updatePosition(self) -> None:
        self.prepareGeometryChange()
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(self._canvas.rect())

    def paint(self, painter: QPainter, *_: Any) -> None:
        if self._veiled and self.preview.nodes:
            painter.fillRect(self.boundingRect(), QColor(255, 255, 255, VEIL_ALPHA))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(_pen(LINE, 3))
        for line in self.preview.lines:
            painter.drawPolyline(QPolygonF(self._pixels(line)))
        nodes = sorted(self.preview.nodes, key=lambda node: (node.id in self._marks, RADIUS_PIXELS[node.role]))
        placed = list(zip(nodes, self._pixels(tuple(node.point for node in nodes)), strict=False))
        painter.setPen(_pen(INK, 1.2))
        for node, spot in placed:
            radius = 7.0 if node.id in self._marks else RADIUS_PIXELS[node.role]
            painter.setBrush(QColor(self._marks.get(node.id, INK if node.role is Role.DOWNTOWN else PAPER)))
            painter.drawEllipse(spot, radius, radius)
        taken: list[QRectF] = []
        for node, spot in reversed(placed):
            if node.role is not Role.STOP or node.id in self._marks:
                text = f"Downtown: {node.name}" if node.role is Role.DOWNTOWN else node.name
                self._label(painter, text, spot, [spot for _, spot in placed], taken)

    def _label(self, painter: QPainter, text: str, spot: QPointF, stops: list[QPointF], taken: list[QRectF]) -> None:
        """Write beside a stop, in view and clear of other labels, where it hides the fewest stops."""
        font = QFont(self._canvas.font())
        font.setBold(True)
        letters = QPainterPath()
        letters.addText(0, 0, font, text)
        ink = letters.boundingRect()
        room = ink.adjusted(-5, -5, 5, 5)
        across = (8, -8 - ink.width(), -ink.width() / 2)
        shifts = [spot + QPointF(x, y) for y in (-12, 12 + ink.height()) for x in across]
        free = [
            shift
            for shift in shifts
            if self.boundingRect().contains(room.translated(shift))
            and not any(map(room.translated(shift).intersects, taken))
        ]
        if free:
            best = min(free, key=lambda shift: sum(map(room.translated(shift).contains, stops)))
            painter.strokePath(letters.translated(best), _pen(PAPER, 4))
            painter.fillPath(letters.translated(best), QColor(INK))
            taken.append(room.translated(best))

    def _pixels(self, points: tuple[Point, ...]) -> list[QPointF]:
        to_map = from_degrees(self._canvas.mapSettings().destinationCrs())
        try:
            return [self.toCanvasCoordinates(to_map.transform(QgsPointXY(*point))) for point in points]
        except QgsCsException:
            return []


def _pen(colour: str, width: float) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
