"""One list of the project's layers and of the files chosen so far."""

from __future__ import annotations

import os

from qgis.core import (
    QgsApplication,
    QgsMapLayer,
    QgsMapLayerModel,
    QgsProject,
    QgsRasterLayer,
    QgsSettings,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QFileDialog, QHBoxLayout, QMenu, QToolButton, QWidget

from ..client.errors import Failure
from ..model.check import RECORD_PROPERTY
from .widgets import TABLE_FILES, narrow_combo, tooltip

LAST_FOLDER = "terra452/lastFolder"
TERRAIN_FILES = "Elevation (*.tif *.tiff *.hgt *.zip *.gz);;All files (*)"
LAYER = "layer:"


class SourcePicker(QWidget):
    """`choice` is a path, `layer:` and a layer's id, or empty."""

    changed = pyqtSignal()

    def __init__(self, what: str, is_terrain: bool = False) -> None:
        super().__init__()
        self.choice = ""
        self._what, self._is_terrain = what, is_terrain
        self._paths: list[str] = []
        self.combo = narrow_combo()
        self.combo.setAccessibleName(what)
        self.combo.activated.connect(lambda: self.choose(self.combo.currentData()))
        browse = QToolButton()
        browse.setText("…")
        browse.setToolTip(f"Browse for the {what}")
        if is_terrain:
            menu = QMenu(browse)
            menu.addAction("Folder of Tiles…", lambda: self._browse(""))
            menu.addAction("One File…", lambda: self._browse(TERRAIN_FILES))
            browse.clicked.connect(lambda: menu.popup(browse.mapToGlobal(browse.rect().bottomLeft())))
        else:
            browse.clicked.connect(lambda: self._browse(TABLE_FILES))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.combo, 1)
        layout.addWidget(browse)
        QgsProject.instance().layersAdded.connect(self.refresh)
        QgsProject.instance().layersRemoved.connect(self.refresh)
        self.refresh()

    def _browse(self, files: str) -> None:
        title, start = f"terra452: {self._what}", QgsSettings().value(LAST_FOLDER, "")
        if files:
            path = QFileDialog.getOpenFileName(self, title, start, files)[0]
        else:
            path = QFileDialog.getExistingDirectory(self, title, start)
        if path:
            QgsSettings().setValue(LAST_FOLDER, os.path.dirname(path))
            self.choose(path)

    def _suits(self, layer: QgsMapLayer) -> bool:
        if self._is_terrain:
            return isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal" and layer.bandCount() == 1
        if not isinstance(layer, QgsVectorLayer) or layer.customProperty(RECORD_PROPERTY):
            return False
        return bool(not layer.isSpatial() or layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry)

    def _add(self, icon: QIcon, text: str, choice: str, tip: str) -> None:
        self.combo.addItem(icon, text, choice)
        self.combo.setItemData(self.combo.count() - 1, tooltip(tip), Qt.ItemDataRole.ToolTipRole)

    def refresh(self, *_: object) -> None:
        if self.choice and not self.choice.startswith(LAYER) and self.choice not in self._paths:
            self._paths.insert(0, self.choice)
        self.combo.clear()
        self._add(QIcon(), f"Choose a {'folder, ' if self._is_terrain else ''}file or layer", "", "")
        for path in self._paths:
            icon = QgsApplication.getThemeIcon("mIconFolder.svg" if os.path.isdir(path) else "mIconFile.svg")
            self._add(icon, os.path.basename(os.path.normpath(path)), path, path)
        for layer in sorted(filter(self._suits, QgsProject.instance().mapLayers().values()), key=QgsMapLayer.name):
            self._add(QgsMapLayerModel.iconForLayer(layer), layer.name(), LAYER + layer.id(), layer.publicSource())
        self.combo.setCurrentIndex(max(0, self.combo.findData(self.choice)))
        self.combo.setToolTip(self.combo.currentData(Qt.ItemDataRole.ToolTipRole))

    def choose(self, choice: str) -> None:
        self.choice = choice
        self.refresh()
        self.changed.emit()

    def source(self) -> str | QgsMapLayer:
        is_layer = self.choice.startswith(LAYER)
        source = QgsProject.instance().mapLayer(self.choice.replace(LAYER, "", 1)) if is_layer else self.choice
        if source is None or source == "":
            raise Failure(f"Choose the {self._what} first.")
        return source
