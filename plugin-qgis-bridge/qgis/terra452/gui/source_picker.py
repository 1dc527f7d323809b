"""One list of the project's layers and of the files chosen so far."""

from __future__ import annotations

import os
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsMapLayer,
    QgsMapLayerModel,
    QgsProject,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QHBoxLayout, QMenu, QToolButton, QWidget

from ..client.errors import Failure
from ..model.check import PRODUCT_PROPERTY, RECORD_PROPERTY
from ..translation import tr
from .widgets import ask_file, narrow_combo, tooltip

LAYER = "layer:"


def file_filter(kind: str) -> str:
    if kind == "raster":
        return str(QgsProviderRegistry.instance().fileRasterFilters())
    tables = tr("Tables") + " (*.csv *.tsv *.txt *.xlsx *.geojson *.json)"
    polygons = tr("Polygons") + " (*.gpkg *.shp *.geojson *.json *.zip)"
    return f"{tables if kind == 'table' else polygons};;{tr('All files (*)')}"


def source_of(choice: str) -> str | QgsMapLayer | None:
    """None for a layer that was removed."""
    return QgsProject.instance().mapLayer(choice.replace(LAYER, "", 1)) if choice.startswith(LAYER) else choice


class SourcePicker(QWidget):
    """`choice` is a path, `layer:` and a layer's id, or empty."""

    changed = pyqtSignal()
    #: By the user, and not by the plugin.
    picked = pyqtSignal()

    def __init__(self, title: str, kind: str, is_optional: bool = False) -> None:
        """`kind` is table, raster or polygons."""
        super().__init__()
        self.choice = self._addition = ""
        self.title, self._kind, self._is_optional = title, kind, is_optional
        self._paths: list[str] = []
        self.combo = narrow_combo()
        self.combo.setMinimumContentsLength(4)
        self.combo.setAccessibleName(title)
        self.combo.activated.connect(lambda: self._pick(self.combo.currentData()))
        self.browse = browse = QToolButton()
        browse.setText("…")
        browse.setToolTip(tr("Browse"))
        if kind == "raster":
            menu = QMenu(browse)
            menu.addAction(tr("Folder of Tiles…"), lambda: ask_file(self, title, "", self._pick))
            menu.addAction(tr("One File…"), self._browse)
            browse.clicked.connect(lambda: menu.popup(browse.mapToGlobal(browse.rect().bottomLeft())))
        else:
            browse.clicked.connect(self._browse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.combo, 1)
        layout.addWidget(browse)
        QgsProject.instance().layersAdded.connect(self.refresh)
        QgsProject.instance().layersRemoved.connect(self.refresh)
        self.refresh()

    def _browse(self, *_: object) -> None:
        ask_file(self, self.title, file_filter(self._kind), self._pick)

    def _pick(self, choice: str) -> None:
        is_other = choice != self.choice
        self.choose(choice)
        if is_other:
            self.picked.emit()

    def _suits(self, layer: QgsMapLayer) -> bool:
        if layer.customProperty(RECORD_PROPERTY) or layer.customProperty(PRODUCT_PROPERTY):
            return False
        if self._kind == "raster":
            return isinstance(layer, QgsRasterLayer) and layer.providerType() not in ("wms", "arcgismapserver")
        if not isinstance(layer, QgsVectorLayer):
            return False
        shapes = QgsWkbTypes.GeometryType
        wanted = (shapes.PointGeometry, shapes.NullGeometry) if self._kind == "table" else (shapes.PolygonGeometry,)
        return layer.geometryType() in wanted

    def show_addition(self, text: str) -> None:
        """What is used beside the choice."""
        self._addition = text
        self.refresh()

    def _add(self, icon: QIcon, text: str, choice: str, tip: str) -> None:
        self.combo.addItem(icon, text, choice)
        self.combo.setItemData(self.combo.count() - 1, tooltip(tip), Qt.ItemDataRole.ToolTipRole)

    def refresh(self, *_: object) -> None:
        if self.choice and not self.choice.startswith(LAYER) and self.choice not in self._paths:
            self._paths.insert(0, self.choice)
        self.combo.clear()
        prompt = tr("Choose it, or Run fetches it") if self._kind == "raster" else tr("Choose a file or layer")
        self._add(QIcon(), tr("(none)") if self._is_optional else prompt, "", "")
        names = [Path(path).name for path in self._paths]
        for path, name in zip(self._paths, names):
            icon = QgsApplication.getThemeIcon("mIconFolder.svg" if os.path.isdir(path) else "mIconFile.svg")
            self._add(icon, name if names.count(name) == 1 else f"{name} ({Path(path).parent.name})", path, path)
        for layer in sorted(filter(self._suits, QgsProject.instance().mapLayers().values()), key=QgsMapLayer.name):
            self._add(QgsMapLayerModel.iconForLayer(layer), layer.name(), LAYER + layer.id(), layer.publicSource())
        if self.combo.findData(self.choice) < 0:
            self._add(QIcon(), tr("(a layer that was removed)"), self.choice, "")
        self.combo.setCurrentIndex(self.combo.findData(self.choice))
        if self._addition:
            own = f"{self.combo.currentText()} + " if self.choice else ""
            self.combo.setItemText(self.combo.currentIndex(), own + self._addition)
        self.combo.setToolTip(self.combo.currentData(Qt.ItemDataRole.ToolTipRole))

    def choose(self, choice: str) -> None:
        self.choice = choice
        self.refresh()
        self.changed.emit()

    def source(self) -> str | QgsMapLayer:
        source = source_of(self.choice)
        if source is None or source == "":
            raise Failure(tr("{what}: choose a file or a layer first.", what=self.title))
        return source
