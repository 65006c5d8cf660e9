"""The map's view, and what the dock draws over it: a corridor's preview, a spotlight and stops' names."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas, QgsMapCanvasItem
from qgis.PyQt.QtCore import QEvent, QObject, QPoint, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QStackedWidget, QToolTip

from .appearance import escaped
from .outcomes import Node, Point, Preview, Role

INK, PAPER, LINE = "#222222", "#ffffff", "#5b7c99"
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


def in_degrees(canvas: QgsMapCanvas, point: QgsPointXY) -> QgsPointXY:
    crs = canvas.mapSettings().destinationCrs()
    return QgsCoordinateTransform(crs, degrees(), QgsProject.instance()).transform(point)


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


def nearest(canvas: QgsMapCanvas, nodes: Sequence[Node], where: QgsPointXY) -> Node | None:
    """The stop within reach of a point of the map."""
    to_map = from_degrees(canvas.mapSettings().destinationCrs())
    try:
        gaps = [to_map.transform(QgsPointXY(*node.point)).distance(where) for node in nodes]
    except QgsCsException:
        return None
    return nodes[gaps.index(min(gaps))] if gaps and min(gaps) <= REACH_PIXELS * canvas.mapUnitsPerPixel() else None


class Pointer(QObject):
    """Watches the mouse on the map, whatever the map tool. It names whichever of `nodes` is under it."""

    clicked = pyqtSignal(object, float)
    """With the point, and how far a click reaches, both in degrees."""

    def __init__(self, canvas: QgsMapCanvas, nodes: Callable[[], Sequence[Node]], parent: QObject) -> None:
        super().__init__(parent)
        self._canvas, self._nodes = canvas, nodes
        self._named: Node | None = None
        self._pressed = QPoint()
        canvas.xyCoordinates.connect(self._moved)
        canvas.viewport().installEventFilter(self)

    def close(self) -> None:
        self._canvas.xyCoordinates.disconnect(self._moved)
        self._canvas.viewport().removeEventFilter(self)

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        if event.type() == QEvent.Type.MouseButtonPress:
            self._pressed = event.pos()
        elif event.type() == QEvent.Type.MouseButtonRelease and (event.pos() - self._pressed).manhattanLength() < 4:
            pixels = event.pos(), event.pos() + QPoint(0, REACH_PIXELS)
            with suppress(QgsCsException):
                to_map = self._canvas.getCoordinateTransform().toMapCoordinates
                here, edge = (in_degrees(self._canvas, to_map(pixel)) for pixel in pixels)
                self.clicked.emit(here, here.distance(edge))
        return False

    def _moved(self, where: QgsPointXY) -> None:
        node = nearest(self._canvas, self._nodes(), where)
        if node:
            QToolTip.showText(self._canvas.mapToGlobal(self._canvas.mouseLastXY()), escaped(node.name), self._canvas)
        elif self._named:
            QToolTip.hideText()
        self._named = node


class _Overlay(QgsMapCanvasItem):
    """Something drawn over the whole map, which is no layer of the project."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas

    def updatePosition(self) -> None:
        self.prepareGeometryChange()
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(self._canvas.rect())

    def remove(self) -> None:
        self._canvas.scene().removeItem(self)

    def _veil(self, painter: QPainter) -> None:
        painter.fillRect(self.boundingRect(), QColor(255, 255, 255, VEIL_ALPHA))


class Spotlight(_Overlay):
    """Picks out features by fading all else. They keep their own style, so no route takes on another's colour."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.features: Mapping[str, Sequence[QgsFeature]] = {}

    def shine(self, features: Mapping[str, Sequence[QgsFeature]] | None = None) -> None:
        """Features by their layer's id, from the bottom up. None puts it out."""
        self.features = features or {}
        self.updatePosition()

    def paint(self, painter: QPainter, *_: Any) -> None:
        if any(self.features.values()):
            self._veil(painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for layer_id, features in self.features.items():
            if layer := QgsProject.instance().mapLayer(layer_id):
                self._draw(painter, layer, features)

    def _draw(self, painter: QPainter, layer: QgsVectorLayer, features: Sequence[QgsFeature]) -> None:
        settings, renderer = self._canvas.mapSettings(), layer.renderer().clone()
        context = QgsRenderContext.fromMapSettings(settings)
        context.setPainter(painter)
        context.setCoordinateTransform(settings.layerTransform(layer))
        context.setExtent(settings.outputExtentToLayerExtent(layer, context.extent()))
        context.expressionContext().appendScope(QgsExpressionContextUtils.layerScope(layer))
        renderer.startRender(context, layer.fields())
        for feature in features:
            context.expressionContext().setFeature(feature)
            renderer.renderFeature(feature, context)
        renderer.stopRender(context)


class PreviewItem(_Overlay):
    """A corridor's tree, before it is designed."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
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
        point = in_degrees(self._canvas, clicked)
        return (point.x(), point.y()), nearest(self._canvas, self.preview.nodes, clicked)

    def paint(self, painter: QPainter, *_: Any) -> None:
        if self._veiled and self.preview.nodes:
            self._veil(painter)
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
