"""A layer's whole style, and its QML."""

import re
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, SubElement, tostring  # It only writes.  # nosec B405

from .symbols import Label, Mark, add_label, add_symbol
from .text import legend_text

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Rule:
    """An entry of the legend, and the features that it draws."""

    legend: str
    where: str
    """An expression."""
    marks: tuple[Mark, ...] = ()
    """With none, it is a heading."""
    children: tuple["Rule", ...] = ()
    """Rules for features among its own."""
    ticked: bool = True


@dataclass(frozen=True)
class Style:
    """All that QGIS needs to draw and describe a layer in one way."""

    name: str
    rules: tuple[Rule, ...]
    labels: tuple[Label, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Readable names for the columns."""
    title: str = ""
    """An expression that names a feature in lists."""
    map_tip: str = ""
    description: str = ""
    """What QGIS says of it in the list of a file's styles."""

    def qml(self) -> str:
        """As QGIS 3.22 and later read it."""
        root = Element("qgis", version="3.22.0", styleCategories="Symbology|Labeling|Fields|MapTips")
        root.set("labelsEnabled", str(int(bool(self.labels))))
        renderer = SubElement(root, "renderer-v2", type="RuleRenderer", symbollevels="0")
        _add_rules(SubElement(renderer, "rules", key=_key("rules")), SubElement(renderer, "symbols"), self.rules)
        if self.labels:
            rules = SubElement(SubElement(root, "labeling", type="rule-based"), "rules", key=_key("labels"))
            for number, label in enumerate(self.labels):
                add_label(SubElement(rules, "rule", key=_key(f"label {number}"), filter=label.where), label)
        aliases = SubElement(root, "aliases")
        for number, (column, alias) in enumerate(self.aliases.items(), 1):
            SubElement(aliases, "alias", field=column, index=str(number), name=alias)
        SubElement(root, "previewExpression").text = self.title
        SubElement(root, "mapTip", enabled="1").text = self.map_tip
        return _NOT_IN_XML.sub(" ", tostring(root, encoding="unicode"))


def _add_rules(parent: Element, symbols: Element, rules: tuple[Rule, ...]) -> None:
    for number, rule in enumerate(rules):
        key = _key(f"{parent.get('key')} {number}")
        element = SubElement(parent, "rule", key=key, label=legend_text(rule.legend), filter=rule.where)
        if not rule.ticked:
            element.set("checkstate", "0")
        if rule.marks:
            element.set("symbol", name := str(len(symbols)))
            add_symbol(symbols, name, rule.marks)
        _add_rules(element, symbols, rule.children)


def _key(name: str) -> str:
    return f"{{{uuid.uuid5(uuid.NAMESPACE_OID, name)}}}"
