"""Polygons of buildings and trees, from a layer; and an empty layer to draw them in."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Iterable

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsFillSymbol,
    QgsRendererCategory,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ..client.bridge import Feedback
from ..client.errors import Cancelled, Failure
from ..translation import tr
from .places import wgs84
from .tables import on_screen_notes

#: A larger layer that is just as its file has it is not copied.
MOST_COPIED = 20_000
UNSAVED_NUMBERS = 1_000_000_000
DRAWN_PROPERTY = "terra452/obstacles"
KIND_COLOURS = {"trees": "79,157,105", "building": "85,95,107"}


def _fields(*names_and_types: str) -> QgsFields:
    """By a memory layer, since Qt 5 and Qt 6 name types differently."""
    layer = QgsVectorLayer("None?" + "&".join(f"field={each}" for each in names_and_types), "", "memory")
    return QgsFields(layer.fields())


def _write(path: Path, fields: QgsFields, crs: QgsCoordinateReferenceSystem, features: Iterable[QgsFeature]) -> None:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "GPKG", "obstacles"
    shape, transforms = QgsWkbTypes.Type.MultiPolygon, QgsCoordinateTransformContext()
    writer = QgsVectorFileWriter.create(str(path), fields, shape, crs, transforms, options)
    try:
        if writer.hasError() or not all(map(writer.addFeature, features)):
            raise Failure(f"{path}: {writer.errorMessage()}")
    finally:
        del writer


class Obstacles:
    """A layer as it is on screen: filtered, and with its unsaved edits. Made on the main thread, copied on any."""

    def __init__(self, layer: QgsVectorLayer, transforms: QgsCoordinateTransformContext) -> None:
        self.name = str(layer.name())
        self.place = tr("layer “{name}”", name=self.name)
        if not layer.isValid():
            raise Failure(tr("{layer}: its data source cannot be opened", layer=self.place))
        if not layer.crs().isValid():
            raise Failure(tr("{layer}: it has no coordinate system; set one in its properties", layer=self.place))
        self.notes = on_screen_notes(layer, self.place)
        self._features, self._fields = QgsVectorLayerFeatureSource(layer), layer.fields()
        self._transform = QgsCoordinateTransform(layer.crs(), wgs84(), transforms)
        file, _, table = str(layer.source()).partition("|")
        provider = layer.dataProvider()
        is_as_stored = not self.notes and provider.crs() == layer.crs() and provider.fields() == layer.fields()
        is_known = os.path.isfile(file) and file.lower().endswith((".gpkg", ".shp", ".geojson"))
        is_plain = not table or (table.startswith("layername=") and "|" not in table)
        is_left = is_as_stored and is_known and is_plain and layer.featureCount() > MOST_COPIED
        self._own_source = (layer.source() if file.lower().endswith(".gpkg") else file) if is_left else ""

    def __fspath__(self) -> str:
        """For texts only."""
        return self.name

    def _copies(self, fields: QgsFields, feedback: Feedback) -> Iterable[QgsFeature]:
        for feature in self._features.getFeatures(QgsFeatureRequest()):
            if feedback.isCanceled():
                raise Cancelled()
            geometry, copy = feature.geometry(), QgsFeature(fields)
            geometry.convertToStraightSegment()
            geometry.convertToMultiType()
            try:
                geometry.transform(self._transform)
            except QgsCsException as error:
                raise Failure(tr("{layer}: a polygon lies outside its coordinate system", layer=self.place)) from error
            # The engine's errors name a feature by its number. One that is not saved yet has a negative one.
            number = feature.id() if feature.id() >= 0 else UNSAVED_NUMBERS - feature.id()
            copy.setGeometry(geometry)
            copy.setAttributes([number, *(feature[name] for name in fields.names()[1:])])
            yield copy

    def copy_to(self, folder: Path, stem: str, feedback: Feedback) -> Path:
        if self._own_source:
            return Path(self._own_source)
        fields = _fields("fid:long")
        for field in self._fields:
            if field.name().lower() != "fid":
                fields.append(QgsField(field))
        path = folder / f"{stem}.gpkg"
        _write(path, fields, wgs84(), self._copies(fields, feedback))
        return path


def new_obstacle_layer(path: Path, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    path.parent.mkdir(parents=True, exist_ok=True)
    _write(path, _fields("kind:string", "height_m:double"), crs if crs.isValid() else wgs84(), [])
    layer = QgsVectorLayer(f"{path}|layername=obstacles", tr("Obstacles"), "ogr")
    names = {"trees": tr("Trees"), "building": tr("Building")}
    number, kind, height = map(layer.fields().indexOf, ("fid", "kind", "height_m"))
    choices: list[Any] = [{text: value} for value, text in names.items()]
    layer.setEditorWidgetSetup(number, QgsEditorWidgetSetup("Hidden", {}))
    layer.setEditorWidgetSetup(kind, QgsEditorWidgetSetup("ValueMap", {"map": choices}))
    limits = {"Min": 0.0, "Max": 1000.0, "Precision": 1, "AllowNull": True, "Style": "SpinBox"}
    layer.setEditorWidgetSetup(height, QgsEditorWidgetSetup("Range", limits))
    layer.setDefaultValueDefinition(kind, QgsDefaultValue("'trees'"))
    layer.setFieldAlias(kind, tr("Kind"))
    layer.setFieldAlias(height, tr("Height above ground (m)"))
    layer.setCustomProperty(DRAWN_PROPERTY, True)
    categories = [
        QgsRendererCategory(
            value, QgsFillSymbol.createSimple({"color": f"{colour},130", "outline_color": colour}), names[value]
        )
        for value, colour in KIND_COLOURS.items()
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))
    return layer
