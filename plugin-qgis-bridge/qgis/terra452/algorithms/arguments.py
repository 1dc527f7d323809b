"""Reads the values that an algorithm was given."""

from __future__ import annotations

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
from ..model.inputs import Inputs, setting_text, terrain_of
from ..model.storage import files_in_use
from ..model.tables import FileTable, LayerTable, plain_value
from ..package import Json, declarations


def parameter_name(declared: Json) -> str:
    """The command line's flag, as Processing spells names."""
    return str(declared["flag"]).upper().replace("-", "_")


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
        return value is not None and value != ""

    def get(self, kind: str, name: str, *more: Any) -> Any:
        """`kind` completes the name of one of QGIS's `parameterAs…` methods."""
        return getattr(self._algorithm, f"parameterAs{kind}")(self._parameters, name, self._context, *more)

    def path(self, name: str) -> str:
        """Absolute, since the engine has a working folder of its own."""
        return os.path.abspath(str(self.get("File", name))) if self.has(name) else ""

    def number(self, name: str) -> float:
        """QGIS would take the default, or 0, for a text that is no number."""
        if not self.has(name):
            return float(self.get("Double", name))
        try:
            return float(self._raw(name))
        except (TypeError, ValueError) as error:
            raise Failure(f"{name}: {self._raw(name)} is not a number") from error

    def declared(self, declared: list[Json]) -> Json:
        """Only those that were given. The engine judges the values."""
        values = {}
        for each in declared:
            name = parameter_name(each)
            if not self.has(name):
                continue
            if "range" in each:
                values[each["key"]] = self.number(name)
            else:
                text = setting_text(self._raw(name))
                values[each["key"]] = {setting_text(value): value for value in each.get("values", [])}.get(text, text)
        return values

    def _is_layer(self, name: str) -> bool:
        if self.has(name) == self.has(f"{name}_LAYER"):
            raise Failure(f"Give {name} or {name}_LAYER{', not both' if self.has(name) else ''}.")
        return not self.has(name)

    def table(self, name: str) -> FileTable | LayerTable:
        if not self._is_layer(name):
            return FileTable(self.path(name))
        given = self._raw(f"{name}_LAYER")
        is_restricted = isinstance(given, QgsProcessingFeatureSourceDefinition)
        if is_restricted:
            source = given.source.valueAsString(self._context.expressionContext())[0]
            layer = QgsProcessingUtils.mapLayerFromString(source, self._context)
        else:
            layer = self.get("VectorLayer", f"{name}_LAYER")
        if layer is None:
            raise Failure(f"{name}_LAYER: the layer cannot be opened")
        features = self.get("Source", f"{name}_LAYER") if is_restricted else None
        return LayerTable(layer, self._context.transformContext(), features)

    def inputs(self, *tables: str) -> Inputs:
        source = self.get("RasterLayer", "DEM_LAYER") if self._is_layer("DEM") else self.path("DEM")
        if source is None:
            raise Failure("DEM_LAYER: the layer cannot be opened")
        terrain = terrain_of(source)
        if self.has("LANDCOVER"):
            terrain["landcover"] = [self.path("LANDCOVER")]
        if self.has("LAND"):
            terrain["land"] = self.path("LAND")
        read: Json = {}
        if self.has("FILE_CRS"):
            read["crs"] = self.get("Crs", "FILE_CRS").authid()
        if self.has("SHEET"):
            read["sheet"] = self.get("String", "SHEET")
        if self.has("SKIP_INVALID"):
            read["skipInvalid"] = self.get("Bool", "SKIP_INVALID")
        settings = self.declared(declarations()["settings"])
        return Inputs({key: self.table(key.upper()) for key in tables}, terrain, settings, self.path("RULES"), read)

    def writable(self, path: str) -> Path:
        """Refuses a file that a layer of the project has open."""
        if Path(path).resolve() in files_in_use(self._context.project()):
            raise Failure(f"{path}: a layer of the project uses this file; remove the layer, or give another name")
        Path(path).absolute().parent.mkdir(parents=True, exist_ok=True)
        return Path(path).absolute()

    def take_over_loading(self, path: str) -> bool:
        """Whether QGIS meant to add this output to the project. It no longer does, since it would add it unstyled."""
        if not self._context.willLoadLayerOnCompletion(path):
            return False
        others = {key: details for key, details in self._context.layersToLoadOnCompletion().items() if key != path}
        self._context.setLayersToLoadOnCompletion(others)
        return True

    def outputs(self, **members: str) -> Json:
        """The files that were asked for, by the request's member, from the parameters named."""
        paths = {member: self.get("FileOutput", name) for member, name in members.items()}
        return {member: str(self.writable(path)) for member, path in paths.items() if path}
