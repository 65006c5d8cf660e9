"""OpenStreetMap XML in any order, rewritten in the one order that GDAL reads without loss.

GDAL needs a way's nodes to stand before it. Overpass often writes them after it, or (``out geom``) within it.
"""

import mmap
import re
from collections.abc import Iterator
from html import escape
from itertools import count, groupby
from pathlib import Path
from xml.parsers import expat

from ..errors import InputError
from ..phrases import count as counted

_NODE, _WAY = re.compile(rb"<node\s"), re.compile(rb"<way\s")
_ODD = re.compile(rb"""<nd\s[^>]*lat=| action=["']delete""")
_GAVE_UP = re.compile(rb"<remark>\s*(runtime error[^<]{0,200})")
_UTF16 = {b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16", b"<\0": "utf-16-le", b"\0<": "utf-16-be"}
_ASK_AGAIN = 'Download it again, from a query that ends with "out geom;".'

Position = tuple[str, str]
"""Longitude and latitude, as they are written."""


def utf16_of(head: bytes) -> str | None:
    """The codec of XML that opens like this, if it is UTF-16."""
    return _UTF16.get(head[:2])


def nodes_first(path: Path, folder: Path, name: str, option: str | None) -> tuple[Path, list[str]]:
    """The file itself where it is in order, or else a copy of its highways in `folder`; and notes on what it lacks.

    `name` and `option` are for messages.
    """
    with path.open("rb") as file:
        wide = utf16_of(file.read(2))
    if wide:  # As Windows PowerShell saves a download, whatever the file declares.
        whole = path.read_text(wide, errors="replace").lstrip("\ufeff")
        path = folder / "utf8.osm"
        path.write_text(re.sub(r"^<\?xml.*?\?>", "", whole), "utf-8")
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        if remark := _GAVE_UP.search(text, max(len(text) - 4096, 0)):
            cause = remark[1].decode(errors="replace").strip()
            raise InputError(f"{name} is incomplete, since Overpass gave up ({cause}). Ask for a smaller area.", option)
        first_way = way.start() if (way := _WAY.search(text)) else None
        in_order = first_way is None or bool(
            _NODE.search(text, 0, first_way) and not _NODE.search(text, first_way) and not _ODD.search(text, first_way)
        )
        del way
    if in_order and not wide:
        return path, []
    highways = _Highways(path)
    if highways.ways and not highways.positions:
        raise InputError(f"{name} lists streets, but not where their points are. {_ASK_AGAIN}", option)
    copy = folder / "nodes_first.osm"
    with copy.open("w", encoding="utf-8") as out:
        out.writelines(highways.xml())
    cut = sum(any(node not in highways.positions for node in nodes) for nodes, _ in highways.ways.values())
    return copy, [f"{name} lacks some points of {counted(cut, 'street')}, so those parts are left out."] if cut else []


class _Highways:
    """A file's node positions, and its ways that have a highway tag."""

    def __init__(self, path: Path) -> None:
        self.positions: dict[str, Position] = {}
        self.ways: dict[str, tuple[list[str], dict[str, str]]] = {}
        """By id: its nodes' ids, and its tags."""
        self._way: tuple[str, list[str], dict[str, str]] | None = None
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EntityDeclHandler = self._start, _refuse_entity
        with path.open("rb") as file:
            try:
                parser.ParseFile(file)
            except (expat.ExpatError, KeyError) as error:
                raise ValueError(error) from error

    def _start(self, element: str, given: dict[str, str]) -> None:
        if element == "nd" and self._way:
            node = given.get("ref") or f"{given.get('lon')} {given.get('lat')}"
            self._way[1].append(node)
            if "lat" in given:
                self.positions[node] = given["lon"], given["lat"]
        elif element == "tag" and self._way:
            key, nodes, tags = self._way
            tags[given["k"]] = given["v"]
            if given["k"] == "highway" and (nodes or key not in self.ways):
                self.ways[key] = nodes, tags
        elif element in ("node", "way", "relation"):
            deleted = given.get("action") == "delete" or given.get("visible") == "false"
            self._way = (given["id"], [], {}) if element == "way" and not deleted else None
            if element == "node" and "lat" in given:
                self.positions[given["id"]] = given["lon"], given["lat"]

    def xml(self) -> Iterator[str]:
        """The lines of a file with these ways, each cut where it lacks a node."""
        used = dict.fromkeys(node for nodes, _ in self.ways.values() for node in nodes if node in self.positions)
        numbers = dict(zip(used, count(1)))
        yield '<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n'
        for node, number in numbers.items():
            lon, lat = map(float, self.positions[node])
            yield f'<node id="{number}" lon="{lon:.7f}" lat="{lat:.7f}"/>\n'
        for key, (nodes, tags) in self.ways.items():
            words = "".join(f'<tag k="{escape(name)}" v="{escape(value)}"/>' for name, value in tags.items())
            for known, part in groupby(nodes, numbers.__contains__):
                if known and len(refs := [f'<nd ref="{numbers[node]}"/>' for node in part]) > 1:
                    yield f'<way id="{abs(int(key))}">{"".join(refs)}{words}</way>\n'
        yield "</osm>\n"


def _refuse_entity(*_: object) -> None:
    raise ValueError("OpenStreetMap's files declare no entities")
