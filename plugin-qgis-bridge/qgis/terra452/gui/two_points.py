"""The map tool that takes the two ends of a profile."""

from __future__ import annotations

from qgis.core import QgsGeometry, QgsPointXY
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QKeyEvent

from ..client.errors import Failure
from ..model.places import point_in_degrees
from .canvas import Mark
from .widgets import VERMILION


class TwoPointsTool(QgsMapTool):
    """It snaps as the project does. Escape or the right button forgets the first point."""

    #: Two points in WGS84.
    picked = pyqtSignal(object, object)
    failed = pyqtSignal(object)

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self._first: QgsPointXY | None = None
        self.line = Mark(canvas, VERMILION, 2)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.deactivated.connect(self._forget)

    def toggle(self) -> None:
        if self.isActive():
            self.canvas().unsetMapTool(self)
        else:
            self.canvas().setMapTool(self)

    def _forget(self) -> None:
        self._first = None
        self.line.show(None)

    def _place(self, event: QgsMapMouseEvent) -> QgsPointXY:
        return point_in_degrees(event.snapPoint(), self.canvas().mapSettings().destinationCrs())

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        if self._first is not None:
            try:
                self.line.show(QgsGeometry.fromPolylineXY([self._first, self._place(event)]))
            except Failure:
                self.line.show(None)

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        first = self._first
        self._forget()
        if event.button() != Qt.MouseButton.LeftButton:
            return
        try:
            place = self._place(event)
        except Failure as failure:
            self.failed.emit(failure)
            return
        if first is None or first == place:
            self._first = place
        else:
            self.picked.emit(first, place)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._forget()
