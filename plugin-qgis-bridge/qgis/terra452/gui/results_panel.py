"""The project's checks: which one is shown, its table, and its selected path."""

from __future__ import annotations

from qgis.core import QgsProject
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from ..model.check import Result, counts_text, results_in, show_only
from ..model.inputs import setting_text
from ..package import declarations
from .messages import Messages, TextDialog
from .site_list import SiteList
from .widgets import Notice, button, label, narrow_combo


def basis_text(result: Result) -> str:
    record = result.record
    units = {each["key"]: (each["flag"], each.get("unit", "")) for each in declarations()["settings"]}
    named = [(*units.get(key, (key, "")), value) for key, value in record["settings"].items()]
    sections = {
        "Warnings": record["warnings"],
        "Settings": [f"{flag} = {setting_text(value)} {'' if value is None else unit}" for flag, unit, value in named],
        "Terrain": [
            *record["terrainFiles"],
            *(f"{key}: {path}" for key, path in record["terrain"].items() if key != "dem"),
        ],
        "Result, and copies of its inputs": [
            result.file,
            *(result.file.parent / name for name in record["tables"].values()),
        ],
    }
    return "\n\n".join("\n    ".join([title, *map(str, lines)]) for title, lines in sections.items() if lines)


class ResultsPanel(QWidget):
    resultChanged = pyqtSignal()

    def __init__(self, canvas: QgsMapCanvas, messages: Messages) -> None:
        super().__init__()
        self.sites = SiteList(canvas, messages)
        self.result: Result | None = None
        self._results: list[Result] = []

        self.chooser = narrow_combo()
        self.chooser.setToolTip("The checks in this project")
        self.chooser.activated.connect(self._choose)
        self.details = button("Details…", "The warnings, settings and files of this check", self._show_details)
        self.counts = label(bold=True)
        self.basis, self.notice = label(), Notice()

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.notice)
        for widgets in ([self.chooser, self.details], [self.counts], [self.basis]):
            row = QHBoxLayout()
            for widget in widgets:
                row.addWidget(widget, int(widget is widgets[0]))
            layout.addLayout(row)
        layout.addWidget(self.sites, 1)
        project = QgsProject.instance()
        project.layersWillBeRemoved.connect(self._let_go)
        project.layersRemoved.connect(self._refresh)
        project.layersAdded.connect(self._refresh)
        self._show(None)
        self._refresh()

    def _let_go(self, ids: list[str]) -> None:
        if self.result is not None and {self.result.sites.id(), self.result.paths.id()} & set(ids):
            self._show(None)

    def _refresh(self, *_: object) -> None:
        """A check that has just come into the project is shown; otherwise the one that was stays."""
        earlier = [result.record["id"] for result in self._results]
        found = [(result, result.is_written_over()) for result in results_in(QgsProject.instance())]
        self._results = [result for result, is_lost in found if not is_lost]
        lost = [result.record["title"] for result, is_lost in found if is_lost]
        self.notice.say(*(f"The file of the check of {title} was changed since: run it again." for title in lost))
        new = [result for result in self._results if result.record["id"] not in earlier]
        self.chooser.clear()
        for result in self._results:
            self.chooser.addItem(result.record["title"], result.record["id"])
        if new or (self.result is None and self._results):
            self._show((new or self._results)[0])
        self.chooser.setCurrentIndex(-1 if self.result is None else self.chooser.findData(self.result.record["id"]))

    def follow_the_map(self, *_: object) -> None:
        """After a project is opened: shows the check whose sites are on the map."""
        root = QgsProject.instance().layerTreeRoot()
        for index, result in enumerate(self._results):
            node = root.findLayer(result.sites.id())
            if node is not None and node.isVisible():
                self.chooser.setCurrentIndex(index)
                self._show(result)
                return

    def _choose(self, index: int) -> None:
        self._show(self._results[index])
        show_only(self._results[index])

    def _show(self, result: Result | None) -> None:
        self.result = result
        for widget in (self.chooser, self.details):
            widget.setEnabled(result is not None)
        if result is None:
            self.counts.setText("No check yet")
            self.basis.setText("Choose the inputs and press Run, or try the demo.")
        else:
            count = len(result.record["warnings"])
            warnings = "" if count == 0 else " 1 warning." if count == 1 else f" {count} warnings."
            self.counts.setText(counts_text(result.record["counts"]))
            self.basis.setText(f"With {result.inputs().describe()}.{warnings}")
        self.sites.show_result(result)
        self.resultChanged.emit()

    def _show_details(self) -> None:
        if self.result is not None:
            TextDialog(self, "what this check stands on", basis_text(self.result)).show()
