"""The project's checks: which one is shown, what it found, and what can be done about that."""

from __future__ import annotations

from datetime import datetime, timezone

from qgis.core import QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from ..client.errors import Failure
from ..model.check import Result, missing_tiles_text, results_in, show_only, verdicts_text
from ..model.inputs import choices_text
from ..package import declarations, parameters_of
from ..translation import tr, tr_count
from .desk import Desk
from .export_task import ask_coordination, ask_workbook
from .messages import TextDialog
from .site_list import SiteList
from .widgets import Notice, button, label, link, narrow_combo


def basis_text(result: Result) -> str:
    record = result.record
    terrain = [each for each in parameters_of("check") if each.get("within") == "terrain" and each["key"] != "dem"]
    reading = [each for each in parameters_of("check") if each.get("within") == "read"]
    sections = {
        tr("Warnings"): [*filter(None, [missing_tiles_text(record)]), *record["warnings"]],
        tr("What was read"): [*record.get("reading", []), *choices_text(reading, record["read"])],
        tr("Settings"): choices_text(declarations()["settings"], record["settings"]),
        tr("Terrain"): [
            *record["terrainFiles"],
            *record.get("obstacleFiles", []),
            *choices_text(terrain, record["terrain"]),
        ],
        tr("Result, and copies of its inputs"): [result.file, *sorted(result.input_files())],
    }
    return "\n\n".join("\n    ".join([title, *map(str, lines)]) for title, lines in sections.items() if lines)


class ResultsPanel(QWidget):
    resultChanged = pyqtSignal()
    fetchAsked = pyqtSignal(list)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.sites = SiteList(desk.iface.mapCanvas(), desk.messages)
        self.result: Result | None = None
        self._results: list[Result] = []

        self.chooser = narrow_combo()
        self.chooser.setToolTip(tr("The checks in this project"))
        self.chooser.activated.connect(self._choose)
        self.details = button(tr("Details…"), tr("The warnings, settings and files of this check"), self._show_details)
        self.export = button(
            tr("Export…"), tr("Every result as an Excel workbook"), lambda: ask_workbook(desk, self._shown())
        )
        self.counts, self.basis, self.notice = label(bold=True), label(), Notice()
        #: How the inputs above differ from the check's.
        self.changes = Notice()
        self.coordinate = link(tr("Write their coordination file"), lambda: ask_coordination(desk, self._shown()))
        self.fetch = link("", lambda: self.fetchAsked.emit(self._shown().record["missingTiles"]))
        self.warnings = link("", self._show_details)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        top, links = QHBoxLayout(), QHBoxLayout()
        for widget in (self.chooser, self.details, self.export):
            top.addWidget(widget, int(widget is self.chooser))
        links.setSpacing(12)
        for widget in (self.coordinate, self.fetch, self.warnings):
            links.addWidget(widget)
        links.addStretch()
        layout.addWidget(self.notice)
        layout.addWidget(self.changes)
        layout.addLayout(top)
        layout.addWidget(self.counts)
        layout.addLayout(links)
        layout.addWidget(self.basis)
        layout.addWidget(self.sites, 1)
        project = QgsProject.instance()
        project.layersWillBeRemoved.connect(self._let_go)
        project.layersRemoved.connect(self.refresh)
        project.layersAdded.connect(self.refresh)
        project.cleared.connect(self._note_opening)
        self._note_opening()
        self._show(None)
        self.refresh()

    def _note_opening(self) -> None:
        self._opened_at = datetime.now(timezone.utc).isoformat()

    def _shown(self) -> Result:
        assert self.result is not None
        return self.result

    def _let_go(self, ids: list[str]) -> None:
        if self.result is not None and {self.result.sites.id(), self.result.paths.id()} & set(ids):
            self._show(None)

    def refresh(self, *_: object) -> None:
        """A check that has just come into the project is shown; otherwise the one that was stays, while it is sound."""
        earlier = [result.record["id"] for result in self._results]
        found = [(result, result.fault()) for result in results_in(QgsProject.instance())]
        self._results = [result for result, fault in found if not fault]
        self.notice.say(*(fault for _, fault in found if fault))
        self.chooser.clear()
        for result in self._results:
            self.chooser.addItem(result.record["title"], result.record["id"])
        new = [result for result in self._results if result.record["id"] not in earlier]
        same = [result for result in self._results if self.result and result.record["id"] == self.result.record["id"]]
        wanted = next(iter(new + same + self._results), None)
        if (wanted and wanted.record) != (self.result and self.result.record):
            self._show(wanted)
        # As from Processing. The checks of a project that is being read keep their ticks.
        if new and new[0].record["ranAt"] > self._opened_at:
            show_only(new[0])
        self.chooser.setCurrentIndex(-1 if wanted is None else self.chooser.findData(wanted.record["id"]))

    def select(self, check_id: str) -> Result:
        """Shows this check in the table and on the map; or none, and never another in its place."""
        self.refresh()
        result = next((each for each in self._results if each.record["id"] == check_id), None)
        if result is None or self.result is None or self.result.record["id"] != check_id:
            self._show(result)
        self.chooser.setCurrentIndex(self.chooser.findData(check_id))
        if result is None:
            raise Failure(tr("The check's file cannot be read, so its results are not shown: run it again."))
        show_only(result)
        return result

    def _choose(self, index: int) -> None:
        with self._desk.reporting():
            self.select(self.chooser.itemData(index))

    def reload(self) -> None:
        """After a project is opened, or its files are found: shows the check whose sites are on the map."""
        self.refresh()
        root = QgsProject.instance().layerTreeRoot()
        for index, result in enumerate(self._results):
            node = root.findLayer(result.sites.id())
            if node is not None and node.isVisible():
                self.chooser.setCurrentIndex(index)
                self._show(result)
                return

    def _show(self, result: Result | None) -> None:
        self.result = result
        for widget in (self.details, self.export):
            widget.setEnabled(result is not None)
        record = {} if result is None else result.record
        near, contested = (record.get("counts", {}).get(key, 0) for key in ("coordination", "worthContesting"))
        tiles, warnings = len(record.get("missingTiles", [])), len(record.get("warnings", []))
        for widget, count, text in (
            (self.coordinate, near, tr("{count} to coordinate", count=near)),
            (self.fetch, tiles, tr_count(tiles, "{count} missing tile", "{count} missing tiles")),
            (self.warnings, warnings, tr_count(warnings, "{count} warning", "{count} warnings")),
        ):
            widget.setText(text)
            widget.setVisible(count > 0)
        if result is None:
            self.counts.setText(tr("No check yet"))
            self.basis.setText(tr("Choose the inputs and press Run, or try the demo."))
        else:
            worth = tr("; {count} worth contesting", count=contested) if contested else ""
            self.counts.setText(verdicts_text(record["counts"]) + worth)
            self.basis.setText(tr("With {inputs}.", inputs=result.inputs().describe()))
        self.sites.show_result(result)
        self.resultChanged.emit()

    def _show_details(self) -> None:
        TextDialog(self, tr("what this check stands on"), basis_text(self._shown())).show()
