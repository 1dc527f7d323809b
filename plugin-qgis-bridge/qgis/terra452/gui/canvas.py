"""Moving the map to places in WGS84, and marking them on it."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
)
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt.QtGui import QColor

from ..model.places import wgs84

CLOSEST_SCALE = 10_000


def zoom_to(canvas: QgsMapCanvas, extent_deg: QgsRectangle, air: float = 0.2) -> None:
    """`air` is the margin on each side, as a share of the extent."""
    # A dock that has just opened takes its room first.
    canvas.window().layout().activate()
    transform = QgsCoordinateTransform(wgs84(), canvas.mapSettings().destinationCrs(), QgsProject.instance())
    try:
        corners = [
            transform.transform(x, y)
            for x in (extent_deg.xMinimum(), extent_deg.xMaximum())
            for y in (extent_deg.yMinimum(), extent_deg.yMaximum())
        ]
    except QgsCsException:
        return  # The project's coordinate system cannot show the place.
    extent = QgsGeometry.fromMultiPointXY(corners).boundingBox()
    is_point = extent.width() == 0 and extent.height() == 0
    if not is_point:
        canvas.setExtent(extent.buffered(max(extent.width(), extent.height()) * air))
    canvas.setCenter(extent.center())
    if is_point or canvas.scale() < CLOSEST_SCALE:
        canvas.zoomScale(CLOSEST_SCALE)
    canvas.refresh()


class Mark:
    """A geometry in WGS84, drawn over the map. It stays in its place when the project's coordinate system changes."""

    def __init__(self, canvas: QgsMapCanvas, colour: str, width: int) -> None:
        self._canvas = canvas
        self.geometry: QgsGeometry | None = None
        self.band = QgsRubberBand(canvas)
        self.band.setWidth(width)
        self.band.setStrokeColor(QColor(colour))
        canvas.destinationCrsChanged.connect(self._draw)

    def show(self, geometry: QgsGeometry | None) -> None:
        self.geometry = geometry
        self._draw()

    def _draw(self) -> None:
        self.band.reset()
        if self.geometry is not None:
            try:
                self.band.setToGeometry(self.geometry, wgs84())
            except QgsCsException:
                pass  # The project's coordinate system cannot show the place.

    def remove(self) -> None:
        self._canvas.destinationCrsChanged.disconnect(self._draw)
        self._canvas.scene().removeItem(self.band)


class Ring(Mark):
    def __init__(self, canvas: QgsMapCanvas, colour: str) -> None:
        super().__init__(canvas, colour, 3)
        self.point_deg: QgsPointXY | None = None
        self.band.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        self.band.setIconSize(13)
        self.band.setFillColor(QColor("white"))

    def move_to(self, point_deg: QgsPointXY | None) -> None:
        self.point_deg = point_deg
        self.show(None if point_deg is None else QgsGeometry.fromPointXY(point_deg))
