"""The top of the dock: what the next run will use. It is saved with the project."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QGridLayout, QHBoxLayout, QToolButton, QWidget

from ..client.errors import Failure
from ..model.inputs import Inputs, assumptions_text, choices_text
from ..model.marks import Marker, marker_of
from ..model.moves import INPUTS_ENTRY
from ..model.obstacles import Obstacles, new_obstacle_layer
from ..model.rasters import raster_of
from ..model.storage import DEMO, results_folder, unused_path
from ..model.tables import table_of
from ..package import Json
from ..translation import tr, tr_count
from .desk import Desk
from .settings_dialog import SettingsDialog, check_options
from .source_picker import LAYER, SourcePicker, source_of
from .widgets import button, label

FORMAT_VERSION = 1
#: They say how to read obstacles, so they wait until there are some.
OBSTACLE_READING = ("obstacleHeightField", "obstacleKindField", "obstacleKind", "obstacleCrs")


class InputForm(QWidget):
    changed = pyqtSignal()

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.settings: Json = {}
        #: The other parameters of a check, by their keys.
        self.options: Json = {}
        #: Fetched files, which add to the terrain that is chosen.
        self.tiles: list[str] = []
        #: The last Annex 1 `file` that was built; and the choice, `name` and `mark` of its `sectors`.
        self.built: Json = {}
        self.pickers = {
            "stations": SourcePicker(tr("Stations"), "table"),
            "radars": SourcePicker(tr("Radars"), "table"),
            "terrain": SourcePicker(tr("Terrain"), "raster"),
            "surface": SourcePicker(tr("Surface"), "raster", is_optional=True),
            "obstacles": SourcePicker(tr("Obstacles"), "polygons", is_optional=True),
        }
        self.draw_button = QToolButton()
        self.draw_button.setIcon(QgsApplication.getThemeIcon("mActionCapturePolygon.svg"))
        self.draw_button.setToolTip(tr("A new, empty layer in which to draw trees and buildings"))
        self.draw_button.clicked.connect(self._draw_obstacles)
        self.pickers["obstacles"].layout().insertWidget(1, self.draw_button)
        self.pickers["terrain"].picked.connect(self._leave_terrain)
        self.summary = label()
        change = button(tr("Change…"), tr("Every assumption of the calculation"), self.edit_settings)

        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(3)
        layout.setColumnStretch(1, 1)
        for picker in self.pickers.values():
            picker.changed.connect(self._save)
        *needed, surface, obstacles = self.pickers.values()
        # On one line, which leaves the table a row more.
        optional = QHBoxLayout()
        optional.setSpacing(8)
        for widget in (surface, label(obstacles.title, wrap=False), obstacles):
            optional.addWidget(widget, int(widget in (surface, obstacles)))
        for row, picker in enumerate([*needed, surface]):
            layout.addWidget(label(picker.title, wrap=False), row, 0)
        for row, picker in enumerate(needed):
            layout.addWidget(picker, row, 1, 1, 2)
        layout.addLayout(optional, len(needed), 1, 1, 2)
        for column, widget in enumerate((label(tr("Settings"), wrap=False), self.summary, change)):
            layout.addWidget(widget, len(needed) + 1, column)
        self.load()

    def _given(self, within: str | None) -> Json:
        given = {}
        for each in check_options():
            if each.get("within") == within and each["key"] in self.options:
                value = self.options[each["key"]]
                given[each["key"]] = [value] if each.get("isList") and isinstance(value, str) else value
        return given

    def more(self) -> Json:
        """What a check takes beside its `Inputs`."""
        return {key: value for key, value in self._given(None).items() if key != "rules"}

    def _show_summary(self) -> None:
        text = assumptions_text(self._given("terrain"), self.settings, self.options.get("rules", ""))
        others = choices_text(check_options(), {**self._given("read"), **self.more()})
        tiles = tr_count(len(self.tiles), "{count} fetched tile", "{count} fetched tiles") if self.tiles else ""
        self.summary.setText("; ".join([text, *others]))
        self.pickers["terrain"].show_addition(tiles)
        self.changed.emit()

    def _save(self) -> None:
        state = {
            "formatVersion": FORMAT_VERSION,
            "sources": {key: picker.choice for key, picker in self.pickers.items()},
            "tiles": self.tiles,
            "built": self.built,
            "settings": self.settings,
            "options": self.options,
        }
        QgsProject.instance().writeEntry(*INPUTS_ENTRY, json.dumps(state))
        self._show_summary()

    def load(self) -> None:
        state = json.loads(QgsProject.instance().readEntry(*INPUTS_ENTRY, "{}")[0])
        if state.get("formatVersion") != FORMAT_VERSION:
            state = {"sources": {}, "settings": {}, "options": {}}
        self.settings, self.options, self.tiles = state["settings"], state["options"], state.get("tiles", [])
        self.built = state.get("built", {})
        for key, picker in self.pickers.items():
            picker.choice = state["sources"].get(key, "")
            picker.refresh()
        self._show_summary()

    def set_settings(self, settings: Json, options: Json) -> None:
        self.settings, self.options = settings, options
        self._save()

    def set_tiles(self, tiles: list[str]) -> None:
        self.tiles = list(dict.fromkeys(tiles))
        self._save()

    def _leave_terrain(self) -> None:
        """The demo's invented wood must not come to stand on real ground."""
        if Path(self.pickers["surface"].choice).parent.name == DEMO:
            self.pickers["surface"].choose("")
        self.set_tiles([])

    def edit_settings(self) -> None:
        dialog = SettingsDialog(self, self.settings, self.options)
        dialog.accepted.connect(lambda: self.set_settings(dialog.settings, dialog.options))
        dialog.open()

    def _draw_obstacles(self) -> None:
        project, iface = QgsProject.instance(), self._desk.iface
        with self._desk.reporting():
            layer = new_obstacle_layer(unused_path(results_folder(), "obstacles", ".gpkg"), project.crs())
            project.addMapLayer(layer, False)
            project.layerTreeRoot().insertLayer(0, layer)
            self.pickers["obstacles"].choose(LAYER + layer.id())
            iface.setActiveLayer(layer)
            layer.startEditing()
            iface.actionAddFeature().trigger()
            self._desk.messages.inform(tr("Click the corners of a wood or a building, and end with a right click."))

    def markers(self) -> dict[str, Marker]:
        """Of all that a run would use, by the pickers' keys and `settings`."""
        sources = {key: [source_of(picker.choice)] for key, picker in self.pickers.items()}
        sources["terrain"] += self.tiles
        markers = {key: marker_of(each, key in ("terrain", "surface")) for key, each in sources.items()}
        given = sorted({**self.settings, **self.options}.items())
        return {**markers, "settings": marker_of([list(each) for each in given])}

    def has_terrain(self) -> bool:
        return bool(self.pickers["terrain"].choice or self.tiles)

    def _terrain(self) -> Json:
        if not self.has_terrain():
            raise Failure(tr("Choose the terrain first, or fetch it with More > Fetch Terrain."))
        terrain = self._given("terrain")
        rasters: dict[str, list[Any]] = {
            key: [raster_of(self._desk.bridge, self.pickers[key].source())] if self.pickers[key].choice else []
            for key in ("terrain", "surface")
        }
        terrain["dem"] = [*rasters["terrain"], *self.tiles]
        if rasters["surface"]:
            terrain["surface"] = rasters["surface"]
        if not self.pickers["obstacles"].choice:
            return {key: value for key, value in terrain.items() if key not in OBSTACLE_READING}
        source = self.pickers["obstacles"].source()
        transforms = QgsProject.instance().transformContext()
        polygons = os.path.abspath(source) if isinstance(source, str) else Obstacles(source, transforms)
        return {**terrain, "obstacles": [polygons]}

    def inputs(self, *tables: str, with_terrain: bool = True) -> Inputs:
        return Inputs(
            {key: table_of(self.pickers[key].source()) for key in tables},
            self._terrain() if with_terrain else {},
            self.settings,
            self.options.get("rules", ""),
            self._given("read"),
        )
