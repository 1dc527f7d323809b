"""Matches the columns of the user's table of sectors to ours, and builds Annex 1."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path

from qgis.core import QgsFeedback, QgsSettings, QgsVectorLayer
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QDialogButtonBox, QHBoxLayout, QVBoxLayout

from ..client.bridge import Bridge
from ..client.errors import Failure, describe_problem
from ..model.inputs import Inputs, reading_text
from ..model.marks import marker_of
from ..model.storage import first_unused, results_folder
from ..model.tables import FileTable, table_of
from ..package import Json, parameters_of
from ..translation import tr
from .background import Background
from .column_matcher import ColumnMatcher
from .desk import Desk
from .messages import TextDialog
from .parameter_form import ParameterForm, heading_of
from .widgets import Dialog, Notice, button, file_box, label, narrow_combo, scrolled

#: A radar file has fewer, and Annex 1 more.
LEAST_SECTOR_COLUMNS, MOST_SECTOR_COLUMNS = 8, 90
MOST_SHOWN_PROBLEMS = 3


def holds_sectors(bridge: Bridge, stations: Inputs, feedback: QgsFeedback) -> bool:
    """Whether the table that was given as stations has columns that only sectors have, or is shaped like theirs."""
    try:
        with stations.request(feedback, "columns", {"table": stations.tables["stations"]}) as body:
            as_sectors, as_stations = (bridge.ask("columns", {**body, "of": of}) for of in ("sectors", "stations"))
    except Failure:
        return False
    headers, shared = as_sectors["headers"], {each["key"] for each in as_stations["columns"]}
    known = sum(bool(each["header"]) and each["key"] not in shared for each in as_sectors["columns"])
    words = sum(any(map(str.isalpha, header)) for header in headers)
    return known > 2 or (words >= LEAST_SECTOR_COLUMNS and len(headers) <= MOST_SECTOR_COLUMNS)


class SectorDialog(Dialog):
    """It stays open until the file is built, so that an error costs no matching."""

    #: The file, the engine's answer with its `details` as lines and the table's `name` and `mark`, and the warnings.
    built = pyqtSignal(str, object, list)

    def __init__(self, desk: Desk, source: str | QgsVectorLayer) -> None:
        table = table_of(source)
        super().__init__(desk.window, tr("Annex 1 from sectors"), tr("Build"))
        self._bridge, self._table, self._marker = desk.bridge, table, marker_of(source)
        self._patterns = {"patterns": str(table.path.parent)} if isinstance(table, FileTable) else {}
        self._surveyed: Json | None = None
        self._memory_key = self._error = ""
        self.background = Background(self, self._show_failure)
        self.background.busyChanged.connect(self._enable)

        own = ("sectors", "out", "columns", "set", "sheet", "format")
        declared = [each for each in parameters_of("annex1-build") if each["key"] not in own]
        self.form = ParameterForm(declared, {}, lambda each: heading_of({"heading": "Antennas", **each}))
        self.matcher = ColumnMatcher()
        self.matcher.changed.connect(self._say)
        self.form.insertTab(0, scrolled(self.matcher), tr("Columns"))
        self.form.setCurrentIndex(0)
        self.form.changed.connect(self._survey)
        self.sheet = narrow_combo()
        self.sheet.setToolTip(tr("The sheet to read"))
        self.sheet.hide()
        self.sheet.activated.connect(self._survey)
        self.notice = Notice()
        self.more = button(tr("Show All"), "", lambda: TextDialog(self, tr("messages"), self._error).show())
        self.more.hide()
        stem = "".join(each if each.isalnum() else "-" for each in Path(table.name).stem)
        self.out = file_box("CSV (*.csv)", str(first_unused(results_folder(), f"{stem}-annex1", ".csv")))
        self.out.setStorageMode(QgsFileWidget.StorageMode.SaveFile)

        words = tr(
            "{name} lists sectors. Say which of its columns holds what; those in bold are needed.", name=table.name
        )
        layout = QVBoxLayout(self)
        target = label(tr("Write Annex 1 to"), wrap=False)
        for row in ([label(words), self.sheet], [self.form], [self.notice, self.more], [target, self.out]):
            line = QHBoxLayout()
            for widget in row:
                line.addWidget(widget, int(widget not in (self.sheet, self.more, target)))
            layout.addLayout(line, int(self.form in row))
        layout.addWidget(self.buttons)
        self.size_to(140, 37)
        self._survey()

    def _enable(self, is_busy: bool) -> None:
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not is_busy and bool(self.matcher.rows))

    def _show_failure(self, failure: Failure) -> None:
        self._say(*str(failure).split("\n"))

    def _say(self, *lines: str) -> None:
        self._error = "\n".join(lines)
        self.notice.say(*lines[:MOST_SHOWN_PROBLEMS])
        self.more.setVisible(len(lines) > MOST_SHOWN_PROBLEMS)

    def _inputs(self, query: Json) -> Inputs:
        sheet = {"sheet": self.sheet.currentText()} if self.sheet.count() > 1 else {}
        return Inputs({}, {}, rules=query.get("rules", ""), read={**query.get("read", {}), **sheet})

    def _survey(self, *_: object) -> None:
        """Again only where the file would be read in another way."""
        try:
            inputs = self._inputs(self.form.query())
        except Failure as failure:
            self._show_failure(failure)
            return
        way = {"rules": inputs.rules, "sheet": inputs.read.get("sheet"), "encoding": inputs.read.get("encoding")}
        if way == self._surveyed:
            return

        def work(feedback: QgsFeedback) -> tuple[Json, list[str]]:
            with inputs.request(feedback, "columns", {"table": self._table}) as body:
                survey = self._bridge.ask("columns", body)
            others = [each for each in survey["problems"] if each["code"] != "missing-column"]
            return survey, [inputs.in_own_names(describe_problem(each)) for each in others]

        def show(found: tuple[Json, list[str]]) -> None:
            survey = found[0]
            self.sheet.clear()
            self.sheet.addItems(survey["sheets"])
            self.sheet.setCurrentText(survey["sheet"] or "")
            self.sheet.setVisible(self.sheet.count() > 1)
            self._surveyed = {**way, "sheet": survey["sheet"] if self.sheet.count() > 1 else None}
            self._memory_key = "terra452/columns/" + hashlib.sha256(repr(survey["headers"]).encode()).hexdigest()[:16]
            self.matcher.show_survey(survey, json.loads(QgsSettings().value(self._memory_key, "{}")))
            self._say(*found[1])
            self._enable(False)

        self.background.start(work, show)

    def accept(self) -> None:
        try:
            query, choices = self.form.query(), self.matcher.choices()
            if not self.out.filePath().strip():
                raise Failure(tr("Name the file to write."))
        except Failure as failure:
            self._show_failure(failure)
            return
        out, inputs = Path(self.out.filePath().strip()).absolute(), self._inputs(query)
        inputs.read.update(choices)
        query.pop("read", None)
        request = {**self._patterns, **query, "sectors": self._table, "out": str(out)}

        def work(feedback: QgsFeedback) -> Json:
            # The engine guards only its own inputs, and it reads a copy.
            if isinstance(self._table, FileTable) and out.exists() and out.samefile(self._table.path):
                raise Failure(tr("{file} is one of the inputs: give another name.", file=out))
            out.parent.mkdir(parents=True, exist_ok=True)
            origin = {"name": self._table.name, "mark": self._marker(feedback)}
            with inputs.request(feedback, "annex1-build", request) as body:
                return {**self._bridge.run_job("annex1-build", body, feedback), **origin}

        def finish(answer: Json) -> None:
            QgsSettings().setValue(self._memory_key, json.dumps(self.matcher.headers()))
            details = [*map(inputs.in_own_names, reading_text(answer)), answer.get("remarks", "")]
            self.built.emit(str(out), {**answer, "details": details}, inputs.warnings(answer))
            Dialog.accept(self)

        self._say()
        self.background.start(work, finish)
