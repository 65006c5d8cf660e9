"""The dock's inputs, in the order that a planner thinks."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QStandardPaths, pyqtSignal
from qgis.PyQt.QtWidgets import QLabel, QVBoxLayout, QWidget

from zonal_gis.model.plan import Service
from zonal_gis.request import OBJECTIVES, STRATEGIES, Request

from ..appearance import TITLE, button, plain_label
from ..options import OPTIONS, with_fields
from .counts import ColumnsField, RowsField
from .fields import ChoiceField, ChoicesField, Field, Section, TextField
from .files import TABLES, FileField
from .policy import PolicyField
from .routes import RoutesField
from .stops import DowntownField, StopsField

F = TypeVar("F", bound=Field)

RIDERS = {
    "counts": "Counts of ons and offs",
    "od": "A table of trips between stops",
    "assume_demand": "No counts: assume demand",
}
OBJECTIVE_WORDS = {"buses": "the fewest buses", "cost": "the least cost, riders' too", "time": "the least rider time"}
SERVICE_WORDS = {Service.LOCAL: "local zones", Service.EXPRESS: "express zones", Service.ALL_STOP: "all-stop routes"}
OF_COUNTS = ("counts", "columns", "where", "count_hours")
LAYER_FILES = "*.gpkg *.shp *.geojson *.json"


class Form(QWidget):
    changed = pyqtSignal(str)
    """With the field's name."""
    evaluate = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, Field] = {}
        self._sections: list[Section] = []
        QVBoxLayout(self)
        self._corridor()
        self._riders()
        self._places()
        self._streets()
        self._goal()
        self._section("Policy")
        self.policy = self._add("policy", PolicyField(), "")
        self._plan()
        self._section("Results folder")
        hint = f"{TITLE}, beside the project or in Documents"
        self._add("folder", FileField("folder", hint, folders=True, layers=False), "")
        self._say("Each run makes a new folder in it, so nothing is overwritten.")
        self.layout().addStretch()
        self._show_riders()

    def request(self, names: Iterable[str] = OPTIONS) -> Request:
        """The request that these fields make, with no plan, and with the chosen source of riders alone."""
        riders = self.fields["riders"].value()
        unused = {"plan", "assume_demand", *(() if riders == "od" else ["od"])}
        unused.update(() if riders == "counts" else OF_COUNTS)
        request = Request(**{name: self.fields[name].value() for name in names if name not in unused})
        return replace(request, assume_demand=riders == "assume_demand")

    def folder(self) -> Path:
        """Never a temporary one, since a saved project must reopen whole."""
        home = QgsProject.instance().homePath()
        home = home or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return Path(home, self.fields["folder"].value() or TITLE)

    def files(self) -> dict[str, str]:
        """The files that are chosen, as Processing parameters."""
        states = {name: self.fields[name].state() or {} for name in ("source", "counts", "streets")}
        return {name.upper(): self.fields[name].value() for name, state in states.items() if "path" in state}

    def state(self) -> dict[str, Any]:
        return {name: state for name, field in self.fields.items() if (state := field.state()) is not None}

    def restore(self, state: Mapping[str, Any]) -> list[str]:
        """Take up a remembered state. Gives the fields whose state was damaged, which are left blank."""
        damaged = []
        for name, field in self.fields.items():
            try:
                field.restore(state.get(name))
            except (ValueError, KeyError, TypeError, AttributeError):
                field.restore(None)
                damaged.append(name)
        return damaged

    def blame(self, option: str | None, message: str) -> QLabel | None:
        """Show a problem beneath its field, if it has one in view."""
        self.forgive()
        if option == "assume_demand" or (option in (*OF_COUNTS, "od") and not self._in_use(option)):
            option = "riders"
        elif option == "out":
            option = "folder"
        owner = next((section for section in self._sections if option in section.fields), None)
        return owner.blame(option, with_fields(message)) if owner and option else None

    def forgive(self) -> None:
        for section in self._sections:
            section.forgive()

    def _in_use(self, name: str) -> bool:
        return self.fields["riders"].value() == ("counts" if name in OF_COUNTS else name)

    def _corridor(self) -> None:
        self._section("1. Corridor", folded=False)
        files = f"Feeds, corridor tables and stops (*.zip *.csv *.tsv *.txt *.xlsx {LAYER_FILES})"
        self._add("source", FileField("source", "A GTFS feed, corridor table or stops", files=files, folders=True), "")
        self._add("period", TextField("period"))
        self._add("date", TextField("date", "a typical weekday, or YYYY-MM-DD"))
        self.routes = self._add("routes", RoutesField(), "")

    def _riders(self) -> None:
        riders = self._section("2. Riders", folded=False)
        self._add("riders", ChoiceField(RIDERS), "").changed.connect(self._show_riders)
        self._add("counts", FileField("counts", "A CSV or Excel file, or a layer", files=TABLES), "")
        self._add("od", FileField("od", "origin, destination, riders_per_hour", files=TABLES), "")
        self._counts_details = self._section("Rows and columns", within=riders)
        self.rows = self._add("where", RowsField(), "")
        self._add("count_hours", TextField("count_hours", "unless counts are by trip"))
        self.columns = self._add("columns", ColumnsField(), "")

    def _show_riders(self) -> None:
        for name in ("counts", "od"):
            self.fields[name].setVisible(self._in_use(name))
        self._counts_details.setVisible(self._in_use("counts"))

    def _places(self) -> None:
        self._section("Downtown and termini")
        self.downtown = self._add("downtown", DowntownField())
        self._add("downtown_radius", TextField("downtown_radius"), "Radius (m)")
        self._say("Buses may turn at every stop, unless you say otherwise.")
        self.termini = self._add("termini", StopsField("Turn only at"), "")
        self.not_termini = self._add("not_termini", StopsField("Never turn at"), "")

    def _streets(self) -> None:
        self._section("Streets")
        self._say("With streets, express and empty buses take the fastest road.")
        files = f"Streets (*.pbf *.osm {LAYER_FILES})"
        self._add("streets", FileField("streets", "OpenStreetMap, or a line layer", files=files), "")
        self._add("street_columns", TextField("street_columns", "guessed, or speed=NAME; class=NAME"), "Columns")

    def _goal(self) -> None:
        self._section("Goal and limits")
        self._add("objective", ChoiceField({name: OBJECTIVE_WORDS[name] for name in OBJECTIVES}))
        self._add("fleet", TextField("fleet", "no limit"))
        self._add("max_routes", TextField("max_routes", "no limit"))
        self._add("strategies", ChoicesField(STRATEGIES))
        self._add("peak", ChoiceField({None: "the heavier", "in": "inbound", "out": "outbound"}))

    def _plan(self) -> None:
        section = self._section("Your own plan")
        self._say("A route begins at the end of each branch, and at each stop that you click.")
        self.plan_termini = self._add("plan_termini", StopsField("Termini", tick="Deadheads"), "")
        services = ChoiceField({service.value: words for service, words in SERVICE_WORDS.items()})
        self._add("plan_service", services, "Service")
        self._add("plan", FileField("plan", "one row a route", files=TABLES), "Or a table")
        section.rows.addRow(button("Evaluate this plan", self.evaluate.emit))

    def _section(self, title: str, folded: bool = True, within: Section | None = None) -> Section:
        section = Section(title, folded)
        (within.rows.addRow if within else self.layout().addWidget)(section)
        self._sections.append(section)
        return section

    def _add(self, name: str, field: F, label: str | None = None) -> F:
        self._sections[-1].add(name, field, label)
        self.fields[name] = field
        field.changed.connect(lambda: self.changed.emit(name))
        return field

    def _say(self, words: str) -> None:
        self._sections[-1].rows.addRow(plain_label(words))
