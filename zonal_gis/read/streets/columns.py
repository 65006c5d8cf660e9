"""From a layer's attributes, whatever they are called, to the `Road` of each row."""

import re
from collections.abc import Mapping
from functools import cache

from ...errors import InputError
from ...messages import Message, Remedy
from ...phrases import listing
from ...request import STREET_ROLES
from ..gis import Layer
from ..sources import IN_MEMORY
from ..tables import name_key
from .roads import CLASSES, EXPRESSWAY_KMH, KEYS, NOT_BUILT, Road, road_of
from .speeds import kmh

NAMES = {
    "speed": "maxspeed speedkph speedkmh speedmph speed speedlimit postedspeed spdlimit speedlim kmh kph mph vmax",
    "class": "highway fclass roadclass class functionalclass funcclass roadtype streettype mtfcc type category",
    "oneway": "oneway onewaydir direction dir trafficdirection trafdir traveldir",
}
"""For each role, the usual names of its column, the likeliest first, without punctuation."""
TAGS = {"speed": "maxspeed", "class": "highway", "oneway": "oneway"}

CLASS_WORDS = {
    "motorway_link": r"ramp|slip|s1630",
    "motorway": r"motorway|freeway|interstate|expressway|turnpike|tollway|autobahn|autoroute|auto-?(estrada|pista)"
    r"|autostrada|s1100",
    "footway": r"foot|pedestrian|sidewalk|walk|cycle|bike|bridle|\bpath|trail|track|stair|rail|ferry|corridor|raceway"
    r"|elevator|s17[12]0|s18\d0",
    "primary": r"arterial|primary|principal|major|main|highway|a road|s1200",
    "tertiary": r"collector|secondary|distributor|b road",
    "residential": r"local|residential|s1400",
    "service": r"alley|service|private|parking|driveway|s1640|s17[3-9]0",
}
"""The words of other classifications, under the class that they are taken for."""

_ONEWAY = {
    "yes": {"yes", "y", "true", "t", "1", "ft", "forward", "with", "oneway", "one way", "one-way"},
    "-1": {"-1", "tf", "reverse", "backward", "against"},
    "no": {"no", "n", "false", "f", "0", "2", "b", "both", "tw", "twoway", "two way", "two-way", "alternating"},
    "reversible": {"reversible"},
}
_OTHER_TAG = re.compile(rf'"({"|".join(KEYS)})"=>"([^"]*)"')


def roads_of(layer: Layer, named: Mapping[str, str]) -> tuple[list[Road | None], list[str]]:
    """Each row's road, and notes on what was guessed."""
    by_key = {name_key(str(column)): column for column in layer.attributes.columns}
    columns = _roles(layer, by_key, named)
    cells = {key: _texts(layer, by_key[name_key(key)]) for key in KEYS if name_key(key) in by_key}
    notes: list[str] = []
    if named or "othertags" not in by_key:
        translated, notes = _translated(layer, columns, named)
        cells |= translated
    more = layer.attributes[by_key["othertags"]].tolist() if "othertags" in by_key else [None] * len(layer.shapes)
    has_other_lines = "highway" in by_key and bool({"othertags", "railway", "waterway"} & set(by_key))

    @cache
    def road(values: tuple[str, ...], others: tuple[tuple[str, str], ...]) -> Road | None:
        tags = {key: value.lower() for key, value in (*others, *zip(cells, values, strict=True)) if value}
        return None if has_other_lines and "highway" not in tags else road_of(tags)

    return [
        road(tuple(values), tuple(_OTHER_TAG.findall(others)) if isinstance(others, str) else ())
        for others, *values in zip(more, *cells.values(), strict=True)
    ], notes


def _translated(
    layer: Layer, columns: Mapping[str, str], named: Mapping[str, str]
) -> tuple[dict[str, list[str]], list[str]]:
    """A plain layer's speeds, classes and one-way rules as OpenStreetMap's tags, and notes on how they were read.

    Only in OpenStreetMap's own classification is a motorway known to be drawn in its direction of travel.
    """
    cells, used, doubts = {}, {}, []
    for role, column in columns.items():
        texts = _texts(layer, column)
        meanings = _meanings(role, column, set(texts) - {""})
        strange = sorted(text for text, meaning in meanings.items() if meaning is None)
        cells[TAGS[role]] = [meanings.get(text) or "" for text in texts]
        if len(strange) < len(meanings):
            used[role] = column
            if strange and role != "speed":
                taken = "two-way" if role == "oneway" else "ordinary streets"
                doubts.append(f'Streets whose "{column}" is {listing(strange, 4, "or")} were taken as {taken}.')
        elif role in named:
            raise _not_understood(layer, role, column, strange)
    if not _is_highway(used.get("class")):
        cells["oneway"] = [rule or "no" for rule in cells.get("oneway", [""] * len(layer.shapes))]
    return cells, [_guess_note(layer, used), *doubts]


def _is_highway(column: str | None) -> bool:
    return name_key(str(column)) == "highway"


def _roles(layer: Layer, by_key: Mapping[str, str], named: Mapping[str, str]) -> dict[str, str]:
    found = {}
    for role, names in NAMES.items():
        near = [key for key in by_key if "speed" in key] if role == "speed" else []
        if key := next((key for key in (*names.split(), *near) if key in by_key), None):
            found[role] = by_key[key]
    for role, name in named.items():
        if role not in STREET_ROLES:
            raise InputError(
                f'"{role}" is not a role of a streets column. Give {listing(STREET_ROLES, joint="or")}.',
                "street_columns",
            )
        if layer.osm_header is not None:
            raise InputError(
                f"{layer.name} is in OpenStreetMap's format, whose tags are known. Leave out "
                + Remedy("street_columns")
                + ".",
                "street_columns",
            )
        if name_key(str(name)) not in by_key:
            raise InputError(
                f'{layer.name} has no column "{name}". Give one of its own: {listing(by_key.values(), 12, "or")}.',
                "street_columns",
            )
        found[role] = name if name in layer.attributes else by_key[name_key(str(name))]
    return found


def _texts(layer: Layer, column: str) -> list[str]:
    """A column in lower case, empty where a cell is missing. Of a list, as osmnx makes them, the first counts."""

    @cache
    def plain(text: str) -> str:
        text = re.sub(r"^\[\W*?(-?\w[\w .:]*).*|(?<=\d)\.0+$", r"\1", text.strip())
        no_limit = text == "none" and "speed" in name_key(str(column))
        return "" if text.lower() in ("none", "nan", "<na>", "null") and not no_limit else text.lower()

    position = list(layer.attributes.columns).index(column)
    return [plain(str(cell)) for cell in layer.attributes.iloc[:, position].tolist()]


def _meanings(role: str, column: str, texts: set[str]) -> dict[str, str | None]:
    """OpenStreetMap's word for each of a column's values; None where it is not understood."""
    if role == "speed":
        unit = " mph" if _in_mph(column) else ""
        return {text: text + unit if kmh(text + unit) else None for text in texts}
    if role == "class":
        return {text: _class(text) for text in texts}
    words = {word: meaning for meaning, group in _ONEWAY.items() for word in group}
    if "b" in texts:  # Geofabrik's and HERE's: both ways, from the first point, or to it
        words |= {"f": "yes", "t": "-1"}
    if texts & {"ft", "tf"} and not texts & {"y", "yes"} and "n" in texts and texts & {"b", "both"}:
        words["n"] = "reversible"  # Esri's: neither way
    return {text: words.get(text) for text in texts}


def _class(text: str) -> str | None:
    if text.partition(";")[0] in (*CLASSES, *NOT_BUILT):
        return text
    return next((highway for highway, words in CLASS_WORDS.items() if re.search(words, text)), None)


def _in_mph(column: str) -> bool:
    return "mph" in name_key(str(column)).replace("kmph", "")


def _not_understood(layer: Layer, role: str, column: str, values: list[str]) -> InputError:
    wanted = {
        "speed": "speeds such as 50 or 30 mph",
        "class": "classes such as motorway, primary and residential",
        "oneway": "yes, no and -1, or FT, TF and B",
    }
    held = f"holds {listing(values, 4)}" if values else "is empty"
    return InputError(f'{layer.name}: the column "{column}" {held}. Name one with {wanted[role]}.', "street_columns")


def _guess_note(layer: Layer, columns: Mapping[str, str]) -> str:
    speed, kind, oneway = (columns.get(role) for role in STREET_ROLES)
    speeds, classes = "every street has the same speed", "none is known to be a motorway"
    rules = f"every street{' but a motorway or a roundabout' if _is_highway(kind) else ''} is two-way"
    if kind:
        speeds, classes = "speeds come from the road class", f'classes come from "{kind}"'
    if speed:
        speeds = f'speeds come from "{speed}" (in {"mph" if _in_mph(speed) else "km/h"} unless a cell says otherwise)'
    if speed and not kind:
        classes = f"streets of {EXPRESSWAY_KMH:g} km/h or more count as motorways"
    if oneway:
        rules = f'one-way rules come from "{oneway}"'
    where = "the streets given" if layer.origin == IN_MEMORY else layer.name
    return Message(
        f"In {where}, {speeds}, {classes} and {rules}. To name other columns, use ", Remedy("street_columns"), "."
    )
