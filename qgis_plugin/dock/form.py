"""The dock's inputs, in the order that a planner thinks."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QStandardPaths, pyqtSignal
from qgis.PyQt.QtWidgets import QLabel, QVBoxLayout, QWidget

from zonal_gis import door

from ..appearance import TITLE, plain_label
from ..jobs import Order, Task
from ..options import CHOICE_WORDS, as_field, label
from ..outcomes import Inputs
from ..storing import DAMAGED
from .choices import ChoicesField
from .counts import ColumnsField, RowsField
from .fields import USUAL, ChoiceField, Field, Section, TextField
from .files import TABLES, FileField
from .finding import SheetView
from .plan import SERVICE_WORDS, PlanField
from .policy import PolicyField
from .routes import RoutesField
from .stops import DowntownField, StopsField

F = TypeVar("F", bound=Field)

TASKS = {Task.DESIGN: "Design one period", Task.DAY: "Design the whole weekday", Task.SCREEN: "Screen every route"}
RIDERS = {
    "counts": f"{label('counts')} of ons and offs",
    "od": f"{label('od')}: riders between stops",
    "assume_demand": f"{label('assume_demand')}, with no counts",
}
OF_COUNTS = ("counts", "columns", "where", "count_hours")
OF_PLAN = ("plan_termini", "plan_service", "plan")
OF_ONE_CORRIDOR = ("routes", "downtown", "termini", "not_termini", *OF_PLAN)
"""What was chosen for one corridor, and means nothing for another."""
LAYER_FILES = "*.gpkg *.shp *.geojson *.json"


class Form(QWidget):
    """It shows only the fields that the chosen task and source of riders use. The panel lays out `task`."""

    changed = pyqtSignal(str)
    """With the field's name."""

    def __init__(self) -> None:
        super().__init__()
        self.task = ChoiceField({task.value: words for task, words in TASKS.items()})
        self.fields: dict[str, Field] = {"task": self.task}
        self.task.changed.connect(lambda: self._changed("task"))
        self._sections: list[Section] = []
        self._source: Any = None
        self._restoring = False
        QVBoxLayout(self)
        self._corridor()
        self._riders()
        self._places()
        self._streets()
        self._goal()
        self._section(label("policy"))
        self.policy = self._add("policy", PolicyField(), "")
        self._plan()
        self._section("Results folder")
        hint = f"{TITLE}, beside the project or in Documents"
        self._add("folder", FileField("folder", hint, folders=True, layers=False), "")
        self._say("Each run makes a new folder in it, so nothing is overwritten.")
        self.layout().addStretch()
        self._show_used()

    def used(self) -> list[str]:
        """The fields that the task and the source of riders have a use for."""
        task, riders = Task(self.task.value()), self.fields["riders"].value()
        unused = {*(OF_COUNTS if riders != "counts" else ()), *(["od"] if riders != "od" else ())}
        unused.update(OF_ONE_CORRIDOR if task is Task.SCREEN else () if task is Task.DESIGN else OF_PLAN)
        unused.update(name for name in door.OPTIONS if name not in task.options and name != "od")
        return [name for name in self.fields if name not in unused]

    def request(self, names: Iterable[str] = door.OPTIONS) -> door.Request:
        """The request that those of these fields make which are in use, with no plan."""
        used, task = self.used(), Task(self.task.value())
        given = {name: self.fields[name].value() for name in names if name in used and name != "plan"}
        given = task.defaults | {name: value for name, value in given.items() if value is not None}
        return door.Request(**given, assume_demand=self.fields["riders"].value() == "assume_demand")

    def order(self, with_plan: bool = False) -> Order:
        """All that a run needs, and what it is to remember of the form."""
        task, table = Task(self.task.value()), self.fields["plan"].value() if with_plan else None
        if "od" in self.used() and "od" not in task.options:
            raise door.InputError("A trip table is for one period of one corridor. Give counts instead.", "riders")
        if table and self.plan.value():
            raise door.InputError("A plan is either clicked or a table. Clear one of the two.", "plan")
        silent = ("folder", *(OF_PLAN if not with_plan else OF_PLAN[:2] if table else ["plan"]))
        told = {name: self.fields[name] for name in self.used() if name not in silent}
        words = {}
        for name, field in told.items():
            words.update(field.words(label("plan" if name == "plan_termini" else name)))
        drawn = (self.plan.service.value(), self.plan.rows()) if with_plan and not table else None
        return Order(task, replace(self.request(), plan=table), drawn, Inputs(self.state(), words))

    def folder(self) -> Path:
        """Never a temporary one, since a saved project must reopen whole."""
        home = QgsProject.instance().homePath()
        home = home or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return Path(home, self.fields["folder"].value() or TITLE)

    def state(self) -> dict[str, Any]:
        return {name: state for name, field in self.fields.items() if (state := field.state()) is not None}

    def restore(self, state: Mapping[str, Any]) -> list[str]:
        """Take up a remembered state. Gives the fields whose state was damaged, which are left blank."""
        damaged, self._restoring = [], True
        for name, field in self.fields.items():
            try:
                if field.state() != state.get(name):
                    field.restore(state.get(name))
            except DAMAGED:
                field.restore(None)
                damaged.append(name)
        self._restoring = False
        return damaged

    def blame(self, option: str | None, message: str) -> QLabel | None:
        """Show a problem beneath its field, if it has one in view."""
        self.forgive()
        if option == "assume_demand" or (option in (*OF_COUNTS, "od") and option not in self.used()):
            option = "riders"
        elif option == "out":
            option = "folder"
        owner = next((section for section in self._sections if option in section.fields), None)
        return owner.blame(option, door.worded(message, as_field)) if owner and option in self.used() else None

    def forgive(self) -> None:
        for section in self._sections:
            section.forgive()

    def _changed(self, name: str) -> None:
        if name in ("task", "riders"):
            self._show_used()
        if name == "source":
            last, self._source = self._source, self.fields[name].state()
            was_lost = last is None or ("path" in last and not os.path.exists(last["path"]))
            if last != self._source and not (was_lost or self._restoring):
                for other in OF_ONE_CORRIDOR:
                    self.fields[other].restore(None)
        self.changed.emit(name)

    def _show_used(self) -> None:
        used = self.used()
        for section in self._sections:
            section.offer(used)
        usual = door.Request(**Task(self.task.value()).defaults).objective
        self._objective.box.setItemText(0, CHOICE_WORDS["objective"][usual] + USUAL)

    def _corridor(self) -> None:
        self._section(f"1. {label('source')}", folded=False)
        files = f"Feeds, corridor tables and stops (*.zip *.csv *.tsv *.txt *.xlsx {LAYER_FILES})"
        self._add("source", FileField("source", "A GTFS feed, corridor table or stops", files=files, folders=True), "")
        self._add("period", TextField("period"))
        self._add("periods", TextField("periods", "the usual, or 05:00-09:00, 09:00-15:00 …"))
        self._add("date", TextField("date", "a typical weekday, or YYYY-MM-DD"))
        self.routes = self._add("routes", RoutesField(), "")

    def _riders(self) -> None:
        riders = self._section("2. Riders", folded=False)
        self._add("riders", ChoiceField(RIDERS), "")
        counts = self._add("counts", FileField("counts", "A CSV or Excel file, or a layer", files=TABLES), "")
        self.coverage = SheetView()
        counts.column.addWidget(self.coverage)
        self._add("od", FileField("od", "origin, destination, riders_per_hour", files=TABLES), "")
        self._section("Rows and columns", within=riders)
        self.rows = self._add("where", RowsField(label("where")), "")
        self._add("count_hours", TextField("count_hours", "unless counts are by trip"))
        self.columns = self._add("columns", ColumnsField(label("columns")), "")

    def _places(self) -> None:
        self._section("Downtown and termini")
        self.downtown = self._add("downtown", DowntownField())
        self._add("downtown_radius", TextField("downtown_radius"))
        self.termini = self._add("termini", StopsField(f"{label('termini')} (if none: every stop)"), "")
        self.not_termini = self._add("not_termini", StopsField(label("not_termini")), "")
        self._add("max_termini", TextField("max_termini", "one for each end of the line"))

    def _streets(self) -> None:
        self._section(label("streets"))
        self._say("With streets, express and empty buses take the fastest road.")
        files = f"Streets (*.pbf *.osm {LAYER_FILES})"
        self._add("streets", FileField("streets", "OpenStreetMap, or a line layer", files=files), "")
        self._add("street_columns", TextField("street_columns", "guessed, or speed=NAME; class=NAME"))

    def _goal(self) -> None:
        self._section("Goal and limits")
        self._objective = self._add("objective", ChoiceField({None: "", **CHOICE_WORDS["objective"]}))
        self._add("fleet", TextField("fleet", "no limit"))
        self._add("max_routes", TextField("max_routes", "no limit"))
        self._add("strategies", ChoicesField(CHOICE_WORDS["strategies"]))
        self._add("peak", ChoiceField(CHOICE_WORDS["peak"]))

    def _plan(self) -> None:
        self.plan_section = self._section(label("plan"))
        self._say("A route begins at each end of the line, and at each stop that you click.")
        service = self._add("plan_service", ChoiceField(SERVICE_WORDS), "Service")
        self.plan = self._add("plan_termini", PlanField(service), "")
        self._add("plan", FileField("plan", "one row a route", files=TABLES), "Or a table")

    def _section(self, title: str, folded: bool = True, within: Section | None = None) -> Section:
        section = Section(title, folded)
        (within.rows.addRow if within else self.layout().addWidget)(section)
        self._sections.append(section)
        return section

    def _add(self, name: str, field: F, label: str | None = None) -> F:
        self._sections[-1].add(name, field, label)
        self.fields[name] = field
        field.changed.connect(lambda: self._changed(name))
        return field

    def _say(self, words: str) -> None:
        self._sections[-1].rows.addRow(plain_label(words))
