"""Asks what the dossier of a site and a radar should hold."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

from ..model.inputs import Inputs
from ..model.storage import results_folder, unused_path
from ..package import Json
from .source_picker import TERRAIN_FILES
from .widgets import TABLE_FILES, Dialog, file_box, label, number_box

LANGUAGES = {"en": "English", "fr": "Français", "nl": "Nederlands"}


class DossierDialog(Dialog):
    def __init__(self, parent: QWidget, inputs: Inputs, site: str, radar: str, loss_db: float | None) -> None:
        super().__init__(parent, "dossier", "Write")
        self._pair = {"site": site, "radar": radar}
        self.language = QComboBox()
        for code, name in LANGUAGES.items():
            self.language.addItem(name, code)
        self.is_public = QCheckBox("Non-confidential: nothing that locates or characterises the radar")
        self.has_their_loss = QCheckBox("IBPT's loss")
        self.has_their_loss.setToolTip("The dossier lists the choices that come closest to it")
        self.their_loss = number_box(loss_db or 0, 0, 400, "dB")
        self.their_loss.setEnabled(False)
        self.has_their_loss.toggled.connect(self.their_loss.setEnabled)
        self.second_terrain = file_box(TERRAIN_FILES, empty="none; a file or a folder")
        self.measurements = file_box(TABLE_FILES)
        self.folder = file_box(path=str(results_folder()))
        self.folder.setToolTip("The dossier gets a new folder inside this one")

        layout = QFormLayout(self)
        layout.addRow(label(f"{site} → {radar}", bold=True))
        layout.addRow(label(f"From the inputs as they were checked, with {inputs.describe()}."))
        layout.addRow("Language", self.language)
        layout.addRow("Version", self.is_public)
        layout.addRow(self.has_their_loss, self.their_loss)
        layout.addRow("Second terrain model", self.second_terrain)
        layout.addRow("Measurements", self.measurements)
        layout.addRow("Write into", self.folder)
        layout.addRow(self.buttons)

    def query(self) -> Json:
        is_public = self.is_public.isChecked()
        folder = Path(self.folder.filePath().strip() or results_folder()).absolute()
        query: Json = {
            **self._pair,
            "lang": self.language.currentData(),
            "nonConfidential": is_public,
            "out": str(unused_path(folder, "public-dossier" if is_public else "dossier")),
        }
        if self.has_their_loss.isChecked():
            query["theirLossDb"] = self.their_loss.value()
        if self.second_terrain.filePath():
            query["compareDem"] = [self.second_terrain.filePath()]
        if self.measurements.filePath():
            query["measurements"] = self.measurements.filePath()
        return query
