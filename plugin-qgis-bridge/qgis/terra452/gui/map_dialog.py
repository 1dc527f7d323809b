"""Asks what an area map of the current extent should show."""

from __future__ import annotations

import math

from qgis.core import QgsRectangle
from qgis.PyQt.QtWidgets import QCheckBox, QFormLayout, QWidget

from ..model.inputs import Inputs
from ..model.places import bounds_of
from ..package import Json
from .widgets import Dialog, height_box, label, narrow_combo, number_box

RESOLUTIONS_ARCSEC = (1, 2, 3, 6, 10, 15, 30, 60, 120, 300, 600, 3600)
#: The first resolution offered keeps under this.
QUICK_PIXELS = 300_000


class MapDialog(Dialog):
    def __init__(self, parent: QWidget, inputs: Inputs, radars: list[str], extent_deg: QgsRectangle) -> None:
        super().__init__(parent, "area map", "Map")
        self._extent = extent_deg
        self.radar = narrow_combo()
        self.radar.addItem("The worst over all radars", "")
        for name in radars:
            self.radar.addItem(name, name)
        self.antenna = height_box()
        quick = [each for each in RESOLUTIONS_ARCSEC if math.prod(self._size(each)) <= QUICK_PIXELS]
        self.resolution = number_box(min(quick, default=3600), 0.1, 3600, "arcseconds", 1)
        self.resolution.setKeyboardTracking(True)
        self.resolution.valueChanged.connect(self._show_size)
        self.pixels = label(wrap=False)
        self.has_level = QCheckBox("Margin for U =")
        self.has_level.setToolTip("Without it, the map shows the highest U allowed")
        self.level = number_box(-50, -200, 50, "dBW/MHz")
        self.has_ceiling = QCheckBox("Passing height, up to")
        self.has_ceiling.setToolTip("Adds a band with the greatest antenna height up to which that U passes")
        self.ceiling = height_box(60)
        for box in (self.has_level, self.has_ceiling):
            box.toggled.connect(self._enable)

        extent = "{west:.3f} to {east:.3f}° E, {south:.3f} to {north:.3f}° N".format(**bounds_of(extent_deg))
        layout = QFormLayout(self)
        layout.addRow(label(f"A true path from every pixel of the current extent, with {inputs.describe()}."))
        layout.addRow("Extent", label(extent, wrap=False))
        layout.addRow("Radar", self.radar)
        layout.addRow("Antenna height", self.antenna)
        layout.addRow("Pixel size", self.resolution)
        layout.addRow("", self.pixels)
        layout.addRow(self.has_level, self.level)
        layout.addRow(self.has_ceiling, self.ceiling)
        layout.addRow(self.buttons)
        self._enable()
        self._show_size()

    def _size(self, arcsec: float) -> list[int]:
        return [math.ceil(side * 3600 / arcsec) for side in (self._extent.width(), self._extent.height())]

    def _show_size(self, *_: object) -> None:
        self.pixels.setText("about {:,} × {:,} pixels".format(*self._size(self.resolution.value())))

    def _enable(self, *_: object) -> None:
        self.level.setEnabled(self.has_level.isChecked())
        self.has_ceiling.setEnabled(self.has_level.isChecked())
        self.ceiling.setEnabled(self.has_level.isChecked() and self.has_ceiling.isChecked())

    def query(self) -> Json:
        query = {
            "bounds": bounds_of(self._extent),
            "resolutionArcsec": self.resolution.value(),
            "heightM": self.antenna.value(),
        }
        if self.radar.currentData():
            query["radar"] = self.radar.currentData()
        if self.has_level.isChecked():
            query["uDbwMhz"] = self.level.value()
            if self.has_ceiling.isChecked():
                query["maxHeightM"] = self.ceiling.value()
        return query
