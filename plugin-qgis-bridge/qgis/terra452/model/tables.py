"""Stations and radars, from a file or a layer. The engine reads a copy, which stays with the result."""

from __future__ import annotations

import csv
import re
import shutil
import unicodedata
from pathlib import Path
from typing import Any, Iterator

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, QVariant

from ..client.bridge import Feedback
from ..client.errors import Cancelled, Failure, LostFile
from ..package import declarations
from ..translation import tr
from ..words import label_of
from .storage import content_digest

WGS84 = "EPSG:4326"
LIKE_WGS84 = (WGS84, "OGC:CRS84", "EPSG:4258")
#: About 10 m: more than a change of datum explains.
SAME_POSITION_DEG = 1e-4
ROW_NUMBER_FIELDS = ("fid", "ogc_fid", "objectid")


def plain_value(value: Any) -> Any:
    """An attribute, with None for Qt 5's NULL."""
    return None if isinstance(value, QVariant) else value


def _cell(value: Any) -> str:
    value = plain_value(value)
    if isinstance(value, QDateTime):
        value = value.date()
    if isinstance(value, QDate):
        return str(value.toString("yyyy-MM-dd"))
    if isinstance(value, bool):
        # QGIS 3.40 takes a text file's column of 0 and 1 for one of booleans.
        value = int(value)
    text = "" if value is None else str(value)
    if isinstance(value, float):
        # 1.234 could be read as 1234; 1.2340 cannot.
        return f"{text}0" if re.search(r"\.\d{3}$", text) else text
    is_formula = re.match(r"\s*'*[=+\-@]", text) and not re.fullmatch(r"\s*[-+][\d.,\s]+([eE][-+]?\d+)?", text)
    return f"'{text}" if is_formula else text


def _position_field(names: list[str], axis: str, unnamed: str) -> int | None:
    """QGIS calls the columns of a file without a header field_1, field_2 and so on."""
    for index, name in enumerate(names):
        key = re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", name).lower())
        if name == unnamed or re.sub(r"(deg|degrees|dd)?(wgs84)?$", "", key) in declarations()["positionHeaders"][axis]:
            return index
    return None


def _rows_left_out(source: str) -> int:
    """QGIS drops the rows of a text file whose position it cannot read. Their site's U would be too low."""
    address, _, query = source.partition("?")

    def count(dropped: tuple[str, ...], *added: str) -> int:
        kept = [item for item in query.split("&") if item.partition("=")[0] not in dropped]
        return int(QgsVectorLayer(f"{address}?{'&'.join([*kept, *added])}", "", "delimitedtext").featureCount())

    return count(("subset", "xField", "yField", "wktField", "geomType"), "geomType=none") - count(("subset",))


def on_screen_notes(layer: QgsVectorLayer, label: str) -> list[str]:
    """How a layer differs from its source."""
    notes, rule = [], layer.subsetString()
    if rule:
        notes.append(tr("{layer}: only features that pass its filter count: {rule}", layer=label, rule=rule))
    if layer.isModified():
        notes.append(tr("{layer}: its unsaved edits are included", layer=label))
    return notes


class FileTable:
    def __init__(self, path: str, digest: str = "") -> None:
        """`digest` is that of a check's own copy, which must be as the check left it."""
        self.path, self._digest = Path(path).absolute(), digest
        self.name = self.place = self.path.name
        self.notes: list[str] = []

    def copy_to(self, folder: Path, stem: str, feedback: Feedback) -> Path:
        if not self.path.is_file():
            raise LostFile(str(self.path))
        if self._digest and content_digest(self.path) != self._digest:
            raise Failure(tr("{file} is a check's copy, and was changed since: run it again.", file=self.path))
        return Path(shutil.copyfile(self.path, folder / f"{stem}{self.path.suffix}"))


class LayerTable:
    """A layer as it is on screen: filtered, and with its unsaved edits. Made on the main thread, copied on any."""

    def __init__(self, layer: QgsVectorLayer, transforms: QgsCoordinateTransformContext, features: Any = None) -> None:
        """`features` replaces the layer's own, as where Processing passes only the selected ones."""
        self.name = str(layer.name())
        self._label = tr("layer “{name}”", name=self.name)
        self.place = tr("{layer} (its first feature is row 2)", layer=self._label)
        self.notes = on_screen_notes(layer, self._label)
        if not layer.isValid():
            raise Failure(tr("{layer}: its data source cannot be opened", layer=self._label))
        self._features = QgsVectorLayerFeatureSource(layer) if features is None else features
        self._names = [name for name in layer.fields().names() if name.lower() not in ROW_NUMBER_FIELDS]
        self._indices = [layer.fields().indexOf(name) for name in self._names]
        self._transform = None
        if layer.isSpatial():
            if layer.geometryType() != QgsWkbTypes.GeometryType.PointGeometry:
                raise Failure(tr("{layer}: it holds lines or polygons; give points", layer=self._label))
            if not layer.crs().isValid():
                raise Failure(tr("{layer}: it has no coordinate system; set one in its properties", layer=self._label))
            self._transform = QgsCoordinateTransform(layer.crs(), QgsCoordinateReferenceSystem(WGS84), transforms)
        self._text_source = str(layer.source()) if layer.providerType() == "delimitedtext" and layer.isSpatial() else ""
        if features is not None and 0 <= features.featureCount() < layer.featureCount():
            counts = {"count": features.featureCount(), "total": layer.featureCount()}
            self.notes.append(tr("{layer}: only {count} of {total} features count", layer=self._label, **counts))

    def _require_every_row(self) -> None:
        left_out = _rows_left_out(self._text_source) if self._text_source else 0
        if left_out > 0:
            raise Failure(
                tr(
                    "{layer}: QGIS could not read the position in {count} of its file's rows and left them out; "
                    "give the file itself to see which",
                    layer=self._label,
                    count=left_out,
                )
            )

    def require_unshifted(self, files_crs: str) -> None:
        """The copy is in WGS84, and the engine would take its degrees for those of the files' system."""
        crs = QgsCoordinateReferenceSystem(f"EPSG:{files_crs}" if files_crs.isdigit() else files_crs)
        if not crs.isValid() and files_crs:
            crs = QgsCoordinateReferenceSystem.fromProj(files_crs)
        if self._transform is not None and crs.isGeographic() and crs.authid() not in LIKE_WGS84:
            text = tr(
                "{layer}: its points would be read as {crs}. Empty “{setting}”, or give files only.",
                layer=self._label,
                crs=files_crs,
                setting=label_of({"flag": "crs"}),
            )
            raise Failure(text)

    def _position(self, feature: QgsFeature, row: int) -> list[float | None]:
        assert self._transform is not None
        # The iterator does not keep its geometry alive.
        geometry = feature.geometry()
        points = [] if geometry.isEmpty() else list(geometry.vertices())
        if len(points) > 1:
            raise Failure(tr("{layer}, row {row}: the feature has several points; give one", layer=self.place, row=row))
        if not points:
            return [None, None]
        try:
            point = self._transform.transform(points[0].x(), points[0].y())
        except QgsCsException as error:
            text = tr("{layer}, row {row}: the point lies outside its coordinate system", layer=self.place, row=row)
            raise Failure(text) from error
        return [round(point.x(), 10), round(point.y(), 10)]

    def _rows(self) -> Iterator[list[Any]]:
        """The points give the position, in Annex 1's second and third columns, in place of any fields that do."""
        stated = [_position_field(self._names, "lon", "field_2"), _position_field(self._names, "lat", "field_3")]

        def placed(values: list[Any], position: list[Any]) -> list[Any]:
            others = [value for index, value in enumerate(values) if index not in stated]
            return [*others[:1], *position, *others[1:]]

        yield self._names if self._transform is None else placed(self._names, ["lon", "lat"])
        moved = 0
        for row, feature in enumerate(self._features.getFeatures(QgsFeatureRequest()), start=2):
            attributes = feature.attributes()
            values = [attributes[index] for index in self._indices]
            if self._transform is None:
                yield values
                continue
            position = self._position(feature, row)
            given = [None if index is None else values[index] for index in stated]
            moved += any(
                isinstance(field, float)
                and drawn is not None
                and abs(field) <= 180
                and abs(field - drawn) > SAME_POSITION_DEG
                for field, drawn in zip(given, position)
            )
            yield placed(values, position)
        if moved:
            self.notes.append(
                tr(
                    "{layer}: {count} of its points are not where their fields say; the points count",
                    layer=self._label,
                    count=moved,
                )
            )

    def copy_to(self, folder: Path, stem: str, feedback: Feedback) -> Path:
        self._require_every_row()
        path = folder / f"{stem}.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            for row in self._rows():
                if feedback.isCanceled():
                    raise Cancelled()
                writer.writerow(map(_cell, row))
        return path


def table_of(source: str | QgsVectorLayer) -> FileTable | LayerTable:
    if isinstance(source, str):
        return FileTable(source)
    return LayerTable(source, QgsProject.instance().transformContext())
