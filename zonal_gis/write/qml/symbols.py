"""The marks that a QGIS style draws. Sizes are millimetres on paper, which is QGIS's default unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, SubElement, tostring  # It only writes.  # nosec B405

from ..palette import INK, PAPER, channels

Options = Mapping[str, "str | float | Options"]

_EXPRESSION = 3
"""QGIS's number for a property that an expression gives."""
_MOST_STEPS = 1500
"""Keeps drawing quick when the map is zoomed far in."""


@dataclass(frozen=True)
class Mark:
    """One layer of a symbol."""

    kind: str
    """"line" or "marker"."""
    qgis_class: str
    options: Options
    computed: Mapping[str, str] = field(default_factory=dict)
    """QGIS's names of properties that vary by feature, each with its expression."""
    inner: tuple["Mark", ...] = ()
    """The symbol that it places."""


def line(
    colour: str,
    width_mm: float,
    *,
    dashes_mm: tuple[float, ...] = (),
    opacity: float = 1.0,
    **computed: str,
) -> Mark:
    """A stroke. It can compute ``outlineColor`` and ``outlineWidth``."""
    options: Options = {
        "line_color": rgba(colour, opacity),
        "line_width": width_mm,
        "capstyle": "flat",
        "joinstyle": "round",
        "use_custom_dash": int(bool(dashes_mm)),
        "customdash": ";".join(f"{length:g}" for length in dashes_mm or (1, 1)),
    }
    return Mark("line", "SimpleLine", options, computed)


def marker(
    shape: str,
    colour: str,
    size_mm: float,
    *,
    edge: str = PAPER,
    edge_mm: float = 0.2,
    angle: float = 0.0,
    **computed: str,
) -> Mark:
    """A shape, by QGIS's name for it. It can compute ``size`` and ``fillColor``."""
    options: Options = {
        "name": shape,
        "color": rgba(colour),
        "size": size_mm,
        "outline_color": rgba(edge),
        "outline_width": edge_mm,
        "angle": angle,
        "scale_method": "diameter",
    }
    return Mark("marker", "SimpleMarker", options, computed)


def placed(at: str, *marks: Mark) -> Mark:
    """Marks for a line, drawn on the geometry that an expression makes of it.

    In the expression, ``$geometry`` is in millimetres on paper, with y running down the page.
    """
    options = {"SymbolType": marks[0].kind.title(), "geometryModifier": at, "units": "MM"}
    return Mark("line", "GeometryGenerator", options, inner=marks)


def beside(offset_mm: str, step_mm: float, meets: tuple[str, str] = ("FALSE", "FALSE")) -> str:
    """For `placed`: a smooth curve to the right of a line, as far off as the expression `offset_mm` says.

    QGIS's own offset magnifies every kink, and leaves out much of a line that crosses or retraces itself. So points are
    taken `step_mm` apart, and each is moved at right angles to the chord between its second neighbours.
    `meets` are expressions for whether the curve comes back to the line at its start, and at its end.
    """
    each = "array_foreach(generate_series(0, @steps), {})".format
    heading = "azimuth(@points[max(@element - 2, 0)], @points[min(@element + 2, @steps)])"
    share = "min(1, (@before + @element) / 2, (@after + @steps - @element) / 2)"
    moved = f"project(@points[@element], ({offset_mm}) * {share}, {heading} - pi() / 2)"
    curve = f"smooth(make_line({each(moved)}), 2)"
    for name, value in (
        ("before", f"if({meets[0]}, 0, 2)"),
        ("after", f"if({meets[1]}, 0, 2)"),
        ("points", each("line_interpolate_point($geometry, @span * @element / @steps)")),
        ("steps", f"clamp(1, round(@span / {step_mm:.2f}), {_MOST_STEPS})"),
        ("span", "0.99999 * length($geometry)"),
    ):
        curve = f"with_variable('{name}', {value}, {curve})"
    return curve


def rgba(colour: str, opacity: float = 1.0) -> str:
    return ",".join(map(str, (*channels(colour), round(255 * opacity))))


def add_symbol(parent: Element, name: str, marks: tuple[Mark, ...]) -> None:
    """Write marks as one symbol, the first at the bottom."""
    symbol = SubElement(parent, "symbol", name=name, type=marks[0].kind, alpha="1", clip_to_extent="1")
    for number, mark in enumerate(marks):
        symbol.append(element := _layer(mark))
        if mark.inner:
            add_symbol(element, f"@{name}@{number}", mark.inner)


def _layer(mark: Mark) -> Element:
    element = Element("layer", {"class": mark.qgis_class, "enabled": "1", "pass": "0", "locked": "0"})  # nosec B105
    _add_options(element, mark.options)
    properties: Options = {
        name: {"active": True, "type": _EXPRESSION, "expression": text} for name, text in mark.computed.items()
    }
    _add_options(SubElement(element, "data_defined_properties"), {"type": "collection", "properties": properties})
    return element


def _add_options(parent: Element, options: Options, name: str | None = None) -> None:
    group = SubElement(parent, "Option", {"type": "Map"} | ({"name": name} if name else {}))
    for key, value in options.items():
        if isinstance(value, Mapping):
            _add_options(group, value, key)
        elif isinstance(value, bool):
            SubElement(group, "Option", name=key, type="bool", value=str(value).lower())
        else:
            SubElement(group, "Option", name=key, type="QString", value=str(value))


@dataclass(frozen=True)
class Label:
    """Text beside the features that a filter picks."""

    text: str
    """An expression. With none, the features only keep other labels off them."""
    where: str
    at: str = ""
    """An expression for the point to label, if the features are not points."""
    size_points: float = 9.0
    colour: str = INK
    fill: str | None = None
    """The colour of a box behind it. With none, the letters have a white halo."""
    leader: str = INK
    """The colour of the line from it to its point."""
    distance_mm: float = 2.5
    leftward: bool = False
    """Which side of the point to try first."""
    priority: int = 5
    """From 0 to 10. At 10 it is drawn even where there is no room."""


def _wrapped(text: str) -> str:
    """A long label in two lines of much the same length."""
    return text and f"wordwrap({text}, -if(length({text}) > 26, length({text}) // 2 - 1, 26))"


def add_label(parent: Element, label: Label) -> None:
    settings = SubElement(parent, "settings", calloutType="simple")
    style = SubElement(
        settings, "text-style", fieldName=_wrapped(label.text), isExpression="1", allowHtml="0", textOpacity="1"
    )
    style.attrib |= {"fontSize": str(label.size_points), "fontSizeUnit": "Point", "fontWeight": "75"}
    style.attrib |= {"fontFamily": "Arial", "namedStyle": "Bold", "textColor": rgba(label.colour)}
    if label.fill:
        box = SubElement(style, "background", shapeDraw="1", shapeType="0", shapeSizeType="0", shapeOpacity="1")
        box.attrib |= {"shapeSizeX": "1", "shapeSizeY": "0.4", "shapeRadiiX": "0.8", "shapeRadiiY": "0.8"}
        box.attrib |= {"shapeSizeUnit": "MM", "shapeRadiiUnit": "MM", "shapeFillColor": rgba(label.fill)}
        box.attrib |= {"shapeBorderColor": rgba(PAPER), "shapeBorderWidth": "0.2", "shapeBorderWidthUnit": "MM"}
    else:
        halo = SubElement(style, "text-buffer", bufferDraw="1", bufferSize="0.9", bufferSizeUnits="MM")
        halo.attrib |= {"bufferColor": rgba(PAPER), "bufferOpacity": "0.9", "bufferJoinStyle": "128"}
    SubElement(settings, "text-format", multilineAlign="3")
    placement = SubElement(settings, "placement", placement="6", dist=str(label.distance_mm), distUnits="MM")
    places = "TL,BL,L,T,B,TR,BR,R" if label.leftward else "TR,BR,R,T,B,TL,BL,L"
    placement.attrib |= {"priority": str(label.priority), "predefinedPositionOrder": places}
    if label.at:
        placement.attrib |= {"geometryGenerator": label.at, "geometryGeneratorType": "PointGeometry"}
        placement.set("geometryGeneratorEnabled", "1")
    always = str(int(label.priority == 10))
    SubElement(
        settings,
        "rendering",
        drawLabels=str(int(bool(label.text))),
        displayAll=always,
        obstacle="1",
        obstacleFactor="2",
    )
    leader = f'<symbol type="line" alpha="1">{tostring(_layer(line(label.leader, 0.25)), "unicode")}</symbol>'
    options: Options = {"enabled": 1, "lineSymbol": leader, "minLength": 3, "labelAnchorPoint": "point_on_exterior"}
    _add_options(SubElement(settings, "callout", type="simple"), options)
