"""Between the engine's WGS84 degrees and the project's coordinate system."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
)

from ..client.errors import Failure
from ..package import Json
from ..translation import tr
from .tables import WGS84


def _not_on_earth() -> Failure:
    return Failure(tr("That place lies outside the project's coordinate system."))


def wgs84() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem(WGS84)


def _to_degrees(crs: QgsCoordinateReferenceSystem) -> QgsCoordinateTransform:
    if not crs.isValid():
        raise Failure(tr("The project has no coordinate system: set one in Project > Properties > CRS."))
    return QgsCoordinateTransform(crs, wgs84(), QgsProject.instance())


def point_in_degrees(point: QgsPointXY, crs: QgsCoordinateReferenceSystem) -> QgsPointXY:
    try:
        return _to_degrees(crs).transform(point)
    except QgsCsException as error:
        raise _not_on_earth() from error


def extent_in_degrees(extent: QgsRectangle, crs: QgsCoordinateReferenceSystem) -> QgsRectangle:
    try:
        return _to_degrees(crs).transformBoundingBox(extent)
    except QgsCsException as error:
        raise _not_on_earth() from error


def terminal(point: QgsPointXY, height_m: float) -> Json:
    return {"lonDeg": point.x(), "latDeg": point.y(), "heightM": height_m}


def bounds_of(extent: QgsRectangle) -> Json:
    return {
        "west": extent.xMinimum(),
        "south": extent.yMinimum(),
        "east": extent.xMaximum(),
        "north": extent.yMaximum(),
    }
