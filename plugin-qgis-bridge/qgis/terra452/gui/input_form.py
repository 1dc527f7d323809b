"""The top of the dock: what the next run will use. It is saved with the project."""

from __future__ import annotations

import json

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QGridLayout, QWidget

from ..client.bridge import Bridge
from ..model.inputs import Inputs, assumptions_text, terrain_of
from ..model.tables import table_of
from ..package import Json
from .background import Background
from .messages import Messages
from .settings_dialog import SettingsDialog
from .source_picker import SourcePicker
from .widgets import button, label

FORMAT_VERSION = 1
ENTRY = ("terra452", "inputs")
READ_OPTIONS = ("crs", "sheet", "encoding", "decimal", "skipInvalid")


class InputForm(QWidget):
    def __init__(self, bridge: Bridge, messages: Messages) -> None:
        super().__init__()
        self._bridge = bridge
        self.background = Background(self, messages.failure)
        self.settings: Json = {}
        self.options: Json = {}
        self.pickers = {
            "stations": SourcePicker("stations"),
            "radars": SourcePicker("radars"),
            "terrain": SourcePicker("terrain", is_terrain=True),
        }
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setColumnStretch(1, 1)
        for row, (key, picker) in enumerate(self.pickers.items()):
            layout.addWidget(label(key.capitalize(), wrap=False), row, 0)
            layout.addWidget(picker, row, 1, 1, 2)
            picker.changed.connect(self._save)
        self.summary = label()
        change = button("Change…", "Every assumption of the calculation", self.edit_settings)
        for column, widget in enumerate((label("Settings", wrap=False), self.summary, change)):
            layout.addWidget(widget, len(self.pickers), column)
        project = QgsProject.instance()
        project.readProject.connect(self._load)
        project.cleared.connect(self._load)
        self._load()

    def _terrain_options(self) -> Json:
        options = self.options
        terrain = {key: options[key] for key in ("demCrs", "land", "landcoverClasses") if key in options}
        return {**terrain, "landcover": [options["landcover"]]} if "landcover" in options else terrain

    def _show_summary(self) -> None:
        text = assumptions_text(self._terrain_options(), self.settings, self.options.get("rules", ""))
        reading = [f"{key}={self.options[key]}" for key in (*READ_OPTIONS, "demCrs") if key in self.options]
        self.summary.setText(f"{text}; read with {', '.join(reading)}" if reading else text)

    def _save(self) -> None:
        sources = {key: picker.choice for key, picker in self.pickers.items()}
        state = {
            "formatVersion": FORMAT_VERSION,
            "sources": sources,
            "settings": self.settings,
            "options": self.options,
        }
        QgsProject.instance().writeEntry(*ENTRY, json.dumps(state))

    def _load(self, *_: object) -> None:
        state = json.loads(QgsProject.instance().readEntry(*ENTRY, "{}")[0])
        if state.get("formatVersion") != FORMAT_VERSION:
            state = {"sources": {}, "settings": {}, "options": {}}
        self.settings, self.options = state["settings"], state["options"]
        for key, picker in self.pickers.items():
            picker.choice = state["sources"].get(key, "")
            picker.refresh()
        self._show_summary()

    def set_settings(self, settings: Json, options: Json) -> None:
        self.settings, self.options = settings, options
        self._show_summary()
        self._save()

    def edit_settings(self) -> None:
        def show(about: Json) -> None:
            dialog = SettingsDialog(self, about["settings"], self.settings, self.options)
            dialog.accepted.connect(lambda: self.set_settings(dialog.settings, dialog.options))
            dialog.open()

        self.background.start(lambda _: self._bridge.ask("about"), show)

    def inputs(self, *tables: str) -> Inputs:
        return Inputs(
            {key: table_of(self.pickers[key].source()) for key in tables},
            {**terrain_of(self.pickers["terrain"].source()), **self._terrain_options()},
            self.settings,
            self.options.get("rules", ""),
            {key: self.options[key] for key in READ_OPTIONS if key in self.options},
        )
