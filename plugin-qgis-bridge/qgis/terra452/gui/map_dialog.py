"""Asks what an area map of the current extent should show, and says how long it would take."""

from __future__ import annotations

import math
from typing import Callable

from qgis.core import QgsFeedback, QgsRectangle
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QCheckBox, QDialogButtonBox, QFormLayout, QWidget

from ..client.errors import Failure
from ..model.inputs import Inputs
from ..model.places import bounds_of
from ..package import Json
from ..translation import tr
from ..words import rounded_text
from .background import Background
from .widgets import Dialog, Notice, height_box, label, narrow_combo, number_box, number_text

#: Of latitude, in Belgium.
METRES_PER_ARCSEC = 30.9
#: So that a number is not timed at each of its digits.
PAUSE_MS = 400
LONG_S = 600


def duration_text(seconds: float) -> str:
    """No finer than an estimate deserves."""
    if seconds < 55:
        return f"{max(1, round(seconds) if seconds < 10 else 5 * round(seconds / 5))} s"
    return f"{round(seconds / 60)} min" if seconds < 5400 else f"{number_text(seconds / 3600, 1)} h"


class MapDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        inputs: Inputs,
        radars: list[str],
        extent_deg: QgsRectangle,
        estimate: Callable[[Json, QgsFeedback], Json],
    ) -> None:
        """`estimate` gives the engine's answer for a query. It runs on another thread."""
        super().__init__(parent, tr("area map"), tr("Map"))
        self._extent, self._estimate = extent_deg, estimate
        self.background = Background(self, self._show_failure)
        self._pause = QTimer(self, interval=PAUSE_MS, singleShot=True, timeout=self._ask_time)
        self.radar = narrow_combo()
        self.radar.addItem(tr("The worst over all radars"), "")
        for name in radars:
            self.radar.addItem(name, name)
        self.antenna = height_box()
        # 0 stands for the terrain's, until the engine has said what that is.
        self.resolution = number_box(0, 0, 3600, tr("arcseconds"))
        self.resolution.setSpecialValueText(tr("as the terrain"))
        self.pixels, self.duration, self.notice = label(wrap=False), label(bold=True, wrap=False), Notice()
        self.has_level = QCheckBox(tr("Margin for U ="))
        self.has_level.setToolTip(tr("Without it, the map shows the highest U allowed"))
        self.level = number_box(-50, -200, 50, "dBW/MHz")
        self.has_ceiling = QCheckBox(tr("Passing height, up to"))
        self.has_ceiling.setToolTip(tr("Shows the greatest antenna height up to which that U passes"))
        self.ceiling = number_box(60, 1, 1000, "m")
        self.radar.currentIndexChanged.connect(self._change)
        for box in (self.antenna, self.resolution, self.level, self.ceiling):
            box.setKeyboardTracking(True)
            box.valueChanged.connect(self._change)
        self.has_level.toggled.connect(lambda on: self._tie(self.has_ceiling, on and self.has_ceiling.isChecked()))
        self.has_ceiling.toggled.connect(lambda on: self._tie(self.has_level, on or self.has_level.isChecked()))

        edges = {side: number_text(value, 3) for side, value in bounds_of(extent_deg).items()}
        about = tr("A true path from every pixel of the current extent, with {inputs}.", inputs=inputs.describe("map"))
        layout = QFormLayout(self)
        layout.addRow(label(about))
        layout.addRow(tr("Extent"), label(tr("{west} to {east}° E, {south} to {north}° N", **edges), wrap=False))
        layout.addRow(tr("Radar"), self.radar)
        layout.addRow(tr("Antenna height"), self.antenna)
        layout.addRow(self.has_level, self.level)
        layout.addRow(self.has_ceiling, self.ceiling)
        layout.addRow(tr("Pixel size"), self.resolution)
        layout.addRow("", self.pixels)
        layout.addRow(tr("Time"), self.duration)
        layout.addRow(self.notice)
        layout.addRow(self.buttons)
        self._change()
        self._ask_time()

    def _tie(self, other: QCheckBox, is_on: bool) -> None:
        """A passing height needs a U."""
        other.setChecked(is_on)
        self._change()

    def _change(self, *_: object) -> None:
        self.level.setEnabled(self.has_level.isChecked())
        self.ceiling.setEnabled(self.has_ceiling.isChecked())
        self._show_size()
        self.duration.setText(tr("being estimated…"))
        self.notice.say()
        self.background.cancel()
        self._pause.start()

    def _show_size(self) -> None:
        arcsec = self.resolution.value()
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(arcsec > 0)
        self.pixels.clear()
        if arcsec > 0:
            width, height = (math.ceil(side * 3600 / arcsec) for side in (self._extent.width(), self._extent.height()))
            sizes = {"width": width, "height": height, "size": f"{arcsec * METRES_PER_ARCSEC:.0f}"}
            self.pixels.setText(tr("{width} × {height} pixels of about {size} m", **sizes))

    def _ask_time(self) -> None:
        self._pause.stop()
        query = self.query()
        self.background.start(lambda feedback: self._estimate(query, feedback), self._show_time)

    def _say(self, *lines: str) -> None:
        """Qt does not make a window higher for wrapped text."""
        self.notice.say(*lines)
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _show_failure(self, failure: Failure) -> None:
        self.duration.setText(tr("unknown"))
        self._say(*str(failure).split("\n")[:5])

    def _show_time(self, answer: Json) -> None:
        # Not over a number that is being typed.
        if self.resolution.text() == self.resolution.specialValueText():
            self.resolution.blockSignals(True)
            self.resolution.setValue(answer["resolutionArcsec"])
            self.resolution.blockSignals(False)
            self._show_size()
        self.duration.setText(tr("about {time}", time=duration_text(answer["seconds"])))
        remarks, terrain_arcsec = [], answer["terrainResolutionArcsec"]
        if answer["undeterminedShare"] > 0:
            share = max(1, round(100 * answer["undeterminedShare"]))
            remarks.append(tr("About {share}% of the map would be empty, as for want of terrain.", share=share))
        if terrain_arcsec is not None and answer["resolutionArcsec"] < terrain_arcsec:
            remarks.append(tr("The terrain has a height only every {step}″.", step=rounded_text(terrain_arcsec)))
        if answer["seconds"] > LONG_S:
            remarks.append(tr("Pixels twice as large take a quarter of the time."))
        self._say(*remarks)

    def done(self, result: int) -> None:
        """The engine runs one job at a time, and the map must not wait for an estimate."""
        self._pause.stop()
        self.background.cancel()
        super().done(result)

    def query(self) -> Json:
        query = {"bounds": bounds_of(self._extent), "heightM": self.antenna.value()}
        if self.resolution.value() > 0:
            query["resolutionArcsec"] = self.resolution.value()
        if self.radar.currentData():
            query["radar"] = self.radar.currentData()
        if self.has_level.isChecked():
            query["uDbwMhz"] = self.level.value()
        if self.has_ceiling.isChecked():
            query["maxHeightM"] = self.ceiling.value()
        return query
