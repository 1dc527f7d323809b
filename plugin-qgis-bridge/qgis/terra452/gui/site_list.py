"""The table of the check that is shown, and its selected path."""

from __future__ import annotations

from qgis.core import QgsFeature, QgsFeatureRequest, QgsFeedback, QgsVectorLayerFeatureSource
from qgis.gui import QgsFilterLineEdit, QgsMapCanvas
from qgis.PyQt.QtCore import QModelIndex, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from ..client.errors import Cancelled
from ..model.check import Result
from ..model.legend import show_passing, shows_passing
from ..model.tables import plain_value
from ..package import Json
from ..translation import tr
from .background import Background
from .canvas import zoom_to
from .compact import tool_button
from .messages import Messages
from .table import Column, Table, coordination_column
from .widgets import label

SUPPORTED = "supported_margin_db"
READ = ("site", "verdict", "margin_db", SUPPORTED, "coordination", "radar", "notes")


def _columns() -> list[Column]:
    verdicts = {"fail": tr("fail"), "undetermined": tr("undetermined"), "pass": tr("pass")}
    supported = tr("The margin with obstacles; a site's is the least over all radars. The verdict does not rest on it.")
    return [
        Column("site", tr("Site")),
        Column("verdict", tr("Verdict"), words=verdicts),
        Column("margin_db", tr("Margin"), tr("The limit less the flux at the radar, in dB. A site passes above 0."), 2),
        Column(SUPPORTED, f"{tr('Supported')}*", supported, 2),
        coordination_column(tr("Coord.")),
        Column("radar", tr("Radar")),
    ]


def _read_rows(source: QgsVectorLayerFeatureSource, names: list[str], feedback: QgsFeedback) -> list[Json]:
    wanted = {name: index for index, name in enumerate(names) if name in READ}
    request = (
        QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry).setSubsetOfAttributes(list(wanted.values()))
    )
    rows = []
    for feature in source.getFeatures(request):
        if feedback.isCanceled():
            raise Cancelled()
        rows.append({"id": feature.id(), **{name: plain_value(feature[index]) for name, index in wanted.items()}})
    return rows


class SiteList(QWidget):
    pathSelected = pyqtSignal()

    def __init__(self, canvas: QgsMapCanvas, messages: Messages) -> None:
        super().__init__()
        self._canvas = canvas
        self.result: Result | None = None
        self._sites: list[Json] = []
        self._paths: list[Json] = []
        self.background = Background(self, messages.failure)
        self.search = QgsFilterLineEdit()
        self.search.setShowSearchIcon(True)
        self.search.setPlaceholderText(tr("Site or radar"))
        self.search.textChanged.connect(self._fill_table)
        self.level = QComboBox()
        self.level.addItems([tr("Worst radar"), tr("Every radar")])
        self.level.currentIndexChanged.connect(self._fill_table)
        self.table = Table(_columns(), sorted_by="verdict")
        self.table.rowChosen.connect(self._go_to)
        self.table.doubleClicked.connect(self._go_close)
        self.caveat = label(f"* {tr('not an ITU method, not compared with measurements')}")
        self.passing = tool_button(tr("Show Passing Paths"), "mIconLineLayer", self._show_passing)
        self.passing.setCheckable(True)
        copy = tool_button(tr("Copy Rows"), "mActionEditCopy", self.table.copy_rows)
        row = QHBoxLayout()
        row.setSpacing(3)
        for widget in (self.search, self.level, self.passing, copy):
            row.addWidget(widget, int(widget is self.search))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.caveat)

    def show_result(self, result: Result | None) -> None:
        if self.result is not None:
            self.result.paths.selectionChanged.disconnect(self._announce_path)
            self.result.paths.styleChanged.disconnect(self._follow_legend)
            for layer in (self.result.sites, self.result.paths):
                layer.subsetStringChanged.disconnect(self._read)
        self.result = result
        self.setEnabled(result is not None)
        if result is not None:
            result.paths.selectionChanged.connect(self._announce_path)
            result.paths.styleChanged.connect(self._follow_legend)
            for layer in (result.sites, result.paths):
                layer.subsetStringChanged.connect(self._read)
        has_support = result is not None and SUPPORTED in result.sites.fields().names()
        self.table.show_column(SUPPORTED, has_support)
        self.caveat.setVisible(has_support)
        self._follow_legend()
        self._read()

    def _follow_legend(self) -> None:
        self.passing.setChecked(self.result is not None and shows_passing(self.result.paths))

    def _show_passing(self) -> None:
        assert self.result is not None
        show_passing(self.result.paths, self.passing.isChecked())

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
        if wanted:
            names = {row[key] for key in ("site", "radar") for row in rows}
            found = {name for name in names if wanted in name.casefold()}
            rows = [row for row in rows if row["site"] in found or row["radar"] in found]
        self.table.show_rows(rows)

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
