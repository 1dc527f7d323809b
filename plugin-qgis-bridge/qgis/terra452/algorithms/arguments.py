"""From the values that an algorithm was given to the body of the engine's request."""

from __future__ import annotations

import math
import os
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
)

from ..client.errors import Failure
from ..model.places import bounds_of, wgs84
from ..model.rasters import holds_heights, raster_of
from ..model.storage import files_in_use
from ..model.tables import LayerTable, plain_value
from ..package import Json
from ..translation import tr
from ..words import plain_text
from .parameters import PICKED_KINDS, name_of, others_name, start_of


def _number(name: str, value: Any) -> float:
    """QGIS would take the default, or 0, for a text that is no number."""
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        raise Failure(tr("{name}: give a number, not {text}", name=name, text=value))
    return number


def _from_text(declared: Json, name: str, value: Any) -> Any:
    if declared["kind"] == "number":
        return _number(name, value)
    text = plain_text(value)
    if declared["kind"] == "point":
        keys = ["lonDeg", "latDeg", "heightM"][: 3 if declared.get("hasHeight") else 2]
        if len(text.split(",")) != len(keys):
            values = {"name": name, "count": len(keys), "text": text}
            raise Failure(tr("{name}: give {count} numbers with commas between, not {text}", **values))
        return {key: _number(name, part) for key, part in zip(keys, text.split(","))}
    return {plain_text(each): each for each in declared.get("values", [])}.get(text, text)


class Arguments:
    def __init__(self, algorithm: QgsProcessingAlgorithm, parameters: Json, context: QgsProcessingContext) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context

    def _raw(self, name: str) -> Any:
        value = plain_value(self._parameters.get(name))
        if isinstance(value, QgsProperty):
            return plain_value(value.value(self._context.expressionContext())[0])
        return value

    def has(self, name: str) -> bool:
        value = self._raw(name)
        if isinstance(value, QgsCoordinateReferenceSystem):
            return bool(value.isValid())
        return value is not None and value != "" and value != []

    def get(self, kind: str, name: str, *more: Any) -> Any:
        """`kind` completes the name of one of QGIS's `parameterAs…` methods."""
        return getattr(self._algorithm, f"parameterAs{kind}")(self._parameters, name, self._context, *more)

    def body(self, operation: Json) -> Json:
        """Only what was given. A table may still be a `LayerTable`, and terrain a `Raster`."""
        body: Json = {}
        for declared in operation["parameters"]:
            found = self._members(declared)
            if found:
                (body.setdefault(declared["within"], {}) if "within" in declared else body).update(found)
        return body

    def _members(self, declared: Json) -> Json:
        key, kind, name = declared["key"], declared["kind"], name_of(declared)
        if declared.get("isList") and kind not in PICKED_KINDS:
            values = self._lines(declared, name)
        elif kind in ("table", "raster") and self.has(f"{name}_LAYER"):
            if self.has(name):
                raise Failure(tr("Give {name} or {name}_LAYER, not both.", name=name))
            if kind == "table":
                values = [self._table(f"{name}_LAYER")]
            else:
                values = [self._raster(declared, f"{name}_LAYER")]
        else:
            values = [value for value in [self._value(declared, name)] if value is not None]
        if declared.get("isList") and kind in PICKED_KINDS and self.has(others_name(declared)):
            others = others_name(declared)
            is_text = kind == "point"
            values += self._lines(declared, others) if is_text else map(os.path.abspath, self.get("FileList", others))
        if values:
            return {key: values if declared.get("isList") else values[0]}
        if declared.get("isRequired"):
            either, one = tr("Give {name} or {name}_LAYER.", name=name), tr("Give {name}.", name=name)
            raise Failure(either if kind in ("table", "raster") else one)
        return {}

    def _lines(self, declared: Json, name: str) -> list[Any]:
        given = self._raw(name) if self.has(name) else start_of(declared) or []
        lines = given if isinstance(given, (list, tuple)) else str(given).splitlines()
        return [_from_text(declared, name, str(line).strip()) for line in lines if str(line).strip()]

    def _value(self, declared: Json, name: str) -> Any:
        kind = declared["kind"]
        if declared.get("access") == "write":
            return self._destination(name)
        if kind == "switch":
            is_on = self.get("Bool", name)
            return None if is_on == bool(declared.get("default")) else is_on
        if not self.has(name) and start_of(declared) is None:
            return None
        if kind == "point":
            point = self.get("Point", name, wgs84())
            height = {"heightM": self._height(f"{name}_HEIGHT")} if declared.get("hasHeight") else {}
            return {"lonDeg": point.x(), "latDeg": point.y(), **height}
        if kind == "bounds":
            return bounds_of(self.get("Extent", name, wgs84()))
        if declared.get("access") == "read":
            path = str(self.get("File", name))
            # A word such as `corine` names something built in. The engine has a working folder of its own.
            return path if kind == "file" and path.isalnum() and not os.path.exists(path) else os.path.abspath(path)
        if declared.get("placeholder") == "crs":
            crs = self.get("Crs", name)
            return crs.authid() or crs.toProj() or str(self._raw(name))
        return _from_text(declared, name, self._raw(name) if self.has(name) else start_of(declared))

    def _height(self, name: str) -> float:
        return _number(name, self._raw(name) if self.has(name) else self.get("Double", name))

    def _opened(self, name: str, layer: Any) -> Any:
        if layer is None:
            raise Failure(tr("{name}: the layer cannot be opened", name=name))
        return layer

    def _raster(self, declared: Json, name: str) -> Any:
        layer = self._opened(name, self.get("RasterLayer", name))
        if holds_heights(declared):
            return raster_of(self._algorithm.bridge, layer)
        provider = layer.dataProvider()
        if not os.path.isfile(layer.source()) or provider.crs() != layer.crs() or provider.userNoDataValues(1):
            raise Failure(tr("{name}: export the layer as a GeoTIFF, and give that", name=name))
        return os.path.abspath(layer.source())

    def _table(self, name: str) -> LayerTable:
        given, features = self._raw(name), None
        if isinstance(given, QgsProcessingFeatureSourceDefinition):
            source = given.source.valueAsString(self._context.expressionContext())[0]
            layer, features = QgsProcessingUtils.mapLayerFromString(source, self._context), self.get("Source", name)
        else:
            layer = self.get("VectorLayer", name)
        return LayerTable(self._opened(name, layer), self._context.transformContext(), features)

    def _destination(self, name: str) -> str | None:
        """Refuses a file that a layer of the project has open."""
        is_layer = self._algorithm.parameterDefinition(name).type() == "rasterDestination"
        path = self.get("OutputLayer" if is_layer else "FileOutput", name)
        if not path:
            return None
        if Path(path).resolve() in files_in_use(self._context.project()):
            raise Failure(
                tr("{file}: a layer of the project uses this file; remove the layer, or give another name", file=path)
            )
        Path(path).absolute().parent.mkdir(parents=True, exist_ok=True)
        return str(Path(path).absolute())

    def take_over_loading(self, path: str) -> bool:
        """Whether QGIS meant to add this output to the project. It no longer does, since it would add it unstyled."""
        loading = self._context.layersToLoadOnCompletion()
        others = {key: details for key, details in loading.items() if Path(key).absolute() != Path(path)}
        self._context.setLayersToLoadOnCompletion(others)
        return len(others) < len(loading)
