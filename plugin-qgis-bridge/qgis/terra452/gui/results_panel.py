"""The project's checks: which one is shown, its table, and its selected path."""

from __future__ import annotations

from qgis.core import QgsFeature, QgsFeatureRequest, QgsFeedback, QgsProject, QgsVectorLayerFeatureSource
from qgis.gui import QgsFilterLineEdit, QgsMapCanvas
from qgis.PyQt.QtCore import QModelIndex, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from ..client.errors import Cancelled
from ..model.check import Result, counts_text, results_in, show_only
from ..model.inputs import setting_text
from ..model.tables import plain_value
from ..package import Json, declarations
from .background import Background
from .canvas import zoom_to
from .messages import Messages, TextDialog
from .table import Column, Table
from .widgets import Notice, button, label, narrow_combo

COLUMNS = [
    Column("site", "Site"),
    Column("verdict", "Verdict"),
    Column("margin_db", "Margin", "The limit less the flux at the radar, in dB. A site passes above 0.", 2),
    Column("coordination", "Coord.", "Whether the site is near enough to a radar to need coordination"),
    Column("radar", "Radar"),
]


def _read_rows(source: QgsVectorLayerFeatureSource, names: list[str], feedback: QgsFeedback) -> list[Json]:
    wanted = {name: index for index, name in enumerate(names) if name in ("notes", *(each.key for each in COLUMNS))}
    request = (
        QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry).setSubsetOfAttributes(list(wanted.values()))
    )
    rows = []
    for feature in source.getFeatures(request):
        if feedback.isCanceled():
            raise Cancelled()
        rows.append({"id": feature.id(), **{name: plain_value(feature[index]) for name, index in wanted.items()}})
    return rows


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
    pathSelected = pyqtSignal()

    def __init__(self, canvas: QgsMapCanvas, messages: Messages) -> None:
        super().__init__()
        self._canvas = canvas
        self.result: Result | None = None
        self._results: list[Result] = []
        self._sites: list[Json] = []
        self._paths: list[Json] = []
        self.background = Background(self, messages.failure)

        self.chooser = narrow_combo()
        self.chooser.setToolTip("The checks in this project")
        self.chooser.activated.connect(self._choose)
        self.details = button("Details…", "The warnings, settings and files of this check", self._show_details)
        self.counts = label(bold=True)
        self.basis, self.notice = label(), Notice()
        self.search = QgsFilterLineEdit()
        self.search.setShowSearchIcon(True)
        self.search.setPlaceholderText("Site or radar")
        self.search.textChanged.connect(self._fill_table)
        self.level = QComboBox()
        self.level.addItems(["Worst radar", "Every radar"])
        self.level.currentIndexChanged.connect(self._fill_table)
        self.table = Table(COLUMNS, sorted_by="verdict")
        self.table.rowChosen.connect(self._go_to)
        self.table.doubleClicked.connect(self._go_close)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.notice)
        for widgets in ([self.chooser, self.details], [self.counts], [self.basis], [self.search, self.level]):
            row = QHBoxLayout()
            for widget in widgets:
                row.addWidget(widget, int(widget is widgets[0]))
            layout.addLayout(row)
        layout.addWidget(self.table, 1)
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
        if self.result is not None:
            self.result.paths.selectionChanged.disconnect(self._announce_path)
            for layer in (self.result.sites, self.result.paths):
                layer.subsetStringChanged.disconnect(self._read)
        self.result = result
        for widget in (self.chooser, self.details, self.search, self.level, self.table):
            widget.setEnabled(result is not None)
        if result is None:
            self.counts.setText("No check yet")
            self.basis.setText("Choose the inputs and press Run, or try the demo.")
        else:
            result.paths.selectionChanged.connect(self._announce_path)
            for layer in (result.sites, result.paths):
                layer.subsetStringChanged.connect(self._read)
            count = len(result.record["warnings"])
            warnings = "" if count == 0 else " 1 warning." if count == 1 else f" {count} warnings."
            self.counts.setText(counts_text(result.record["counts"]))
            self.basis.setText(f"With {result.inputs().describe()}.{warnings}")
        self._read()
        self.resultChanged.emit()

    def _announce_path(self, *_: object) -> None:
        self.pathSelected.emit()

    def _read(self) -> None:
        def show(rows: list[list[Json]]) -> None:
            self._sites, self._paths = rows
            self._fill_table()

        self.background.cancel()
        show([[], []])
        if self.result is not None:
            layers = (self.result.sites, self.result.paths)
            sources = [(QgsVectorLayerFeatureSource(layer), layer.fields().names()) for layer in layers]
            self.background.start(lambda feedback: [_read_rows(*each, feedback) for each in sources], show)

    def _fill_table(self, *_: object) -> None:
        wanted = self.search.text().casefold()
        rows = self._paths if self.level.currentIndex() else self._sites
        self.table.show_rows([row for row in rows if wanted in f"{row['site']}\n{row['radar']}".casefold()])

    def _site(self, row: Json) -> QgsFeature:
        assert self.result is not None
        ids = [site["id"] for site in self._sites if site["site"] == row["site"]]
        return self.result.sites.getFeature(ids[0]) if ids else QgsFeature()

    def _go_to(self, row: Json) -> None:
        """Selects the row's path, and zooms to the site with its radar in view."""
        assert self.result is not None
        ids = [path["id"] for path in self._paths if path["site"] == row["site"] and path["radar"] == row["radar"]]
        if ids == self.result.paths.selectedFeatureIds():
            self.pathSelected.emit()
        else:
            self.result.paths.selectByIds(ids)
        for feature in (self.selected_path(), self._site(row)):
            if feature is not None and feature.hasGeometry():
                zoom_to(self._canvas, feature.geometry().boundingBox())
                return

    def _go_close(self, index: QModelIndex) -> None:
        site = self._site(self.table.rows[index.row()])
        if site.hasGeometry():
            zoom_to(self._canvas, site.geometry().boundingBox())

    def selected_path(self) -> QgsFeature | None:
        if self.result is None or self.result.paths.selectedFeatureCount() != 1:
            return None
        return next(iter(self.result.paths.selectedFeatures()), None)

    def _show_details(self) -> None:
        if self.result is not None:
            TextDialog(self, "what this check stands on", basis_text(self.result)).show()
