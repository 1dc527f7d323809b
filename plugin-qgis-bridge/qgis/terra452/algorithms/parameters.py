"""From a declared parameter to the Processing parameters that stand for it."""

from __future__ import annotations

from typing import Any, Iterator

from qgis.core import QgsProcessingParameterDefinition as Definition
from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterPoint,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ..model.inputs import DEFAULT_HEIGHT_M
from ..package import Json
from ..translation import tr
from ..words import about_of, label_with_unit, plain_text, short_text

#: In a list of these, the first has QGIS's own control, and the others have a parameter between them.
PICKED_KINDS = ("table", "raster", "file", "folder", "point")
IN_VIEW = ("dem", "surface", "obstacles")


def name_of(declared: Json) -> str:
    return str(declared.get("processing", {}).get("name", declared["flag"].upper().replace("-", "_")))


def others_name(declared: Json) -> str:
    return "OTHERS" if declared.get("isArgument") else f"OTHER_{name_of(declared)}"


def start_of(declared: Json) -> Any:
    """The engine's own default is only named in the label: as a value it would override a rules file."""
    return declared.get("processing", {}).get("default")


def _label(declared: Json) -> str:
    words = label_with_unit(declared)
    has_default = "default" in declared and declared["kind"] in ("number", "choice")
    return tr("{name}, default {value}", name=words, value=short_text(declared["default"])) if has_default else words


def _number(name: str, label: str, start: Any, optional: bool = False) -> Definition:
    return QgsProcessingParameterNumber(name, label, QgsProcessingParameterNumber.Type.Double, start, optional)


def _destination(declared: Json, name: str, label: str, optional: bool) -> Definition:
    """A file's `processing.default` is its usual extension, and means that it is always written."""
    if declared["kind"] == "folder":
        return QgsProcessingParameterFolderDestination(name, label, None, optional, not optional)
    extensions = sorted(declared["extensions"], key=lambda each: bool(each != start_of(declared)))
    optional = optional and start_of(declared) is None
    is_offered = not optional or extensions == ["svg"]
    if extensions[0] == "tif":
        return QgsProcessingParameterRasterDestination(name, label, None, optional, is_offered)
    filters = ";;".join(f"{each.upper()} (*.{each})" for each in extensions)
    return QgsProcessingParameterFileDestination(name, label, filters, None, optional, is_offered)


def _definitions(declared: Json) -> Iterator[Definition]:
    kind, name, label, start = declared["kind"], name_of(declared), _label(declared), start_of(declared)
    optional = not declared.get("isRequired")
    behaviours = QgsProcessingParameterFile.Behavior
    if declared.get("access") == "write":
        yield _destination(declared, name, label, optional)
    elif declared.get("isList") and kind not in PICKED_KINDS:
        yield QgsProcessingParameterString(name, tr("{name}: one a line", name=label), start, True, optional)
    elif kind == "table":
        yield QgsProcessingParameterFile(name, tr("{name}: a file", name=label), optional=True)
        types = [QgsProcessing.SourceType.TypeVector]
        as_layer = tr("{name}: or a layer", name=label)
        yield QgsProcessingParameterFeatureSource(f"{name}_LAYER", as_layer, types, optional=True)
    elif kind == "raster":
        yield QgsProcessingParameterFile(name, tr("{name}: a folder", name=label), behaviours.Folder, optional=True)
        as_layer = tr("{name}: or a layer or file", name=label)
        yield QgsProcessingParameterRasterLayer(f"{name}_LAYER", as_layer, optional=True)
    elif kind in ("file", "folder"):
        # QGIS's own filter would refuse a name with no dot.
        behaviour = getattr(behaviours, kind.capitalize())
        yield QgsProcessingParameterFile(name, label, behaviour, optional=optional, fileFilter="All files (*)")
    elif kind == "point":
        yield QgsProcessingParameterPoint(name, label, start, optional)
        if declared.get("hasHeight"):
            yield _number(f"{name}_HEIGHT", tr("{name}: height above ground (m)", name=label), DEFAULT_HEIGHT_M)
    elif kind == "bounds":
        yield QgsProcessingParameterExtent(name, label, start, optional)
    elif kind == "number":
        yield _number(name, label, start, optional)
    elif kind == "switch":
        yield QgsProcessingParameterBoolean(name, label, bool(start or declared.get("default")))
    elif kind == "choice":
        options = list(map(plain_text, declared["values"]))
        first = None if start is None else plain_text(start)
        yield QgsProcessingParameterEnum(name, label, options, False, first, optional, usesStaticStrings=True)
    elif declared.get("placeholder") == "crs":
        yield QgsProcessingParameterCrs(name, label, start, optional)
    else:
        yield QgsProcessingParameterString(name, label, start, False, optional)
    if declared.get("isList") and kind == "point":
        more = tr("{name}: more, a LON,LAT a line", name=label)
        yield QgsProcessingParameterString(others_name(declared), more, None, True, True)
    elif declared.get("isList") and kind in PICKED_KINDS:
        more, files = tr("{name}: more files", name=label), QgsProcessing.SourceType.TypeFile
        yield QgsProcessingParameterMultipleLayers(others_name(declared), more, files, optional=True)


def definitions(operation: Json) -> Iterator[Definition]:
    """In view are the terrain, the outputs, and what stands under no heading or under the first."""
    first = next((each["heading"] for each in operation["parameters"] if "heading" in each), None)
    for declared in operation["parameters"]:
        is_minor = "within" in declared or declared.get("heading") not in (None, first, "Output")
        is_main = declared.get("isRequired") or declared.get("access") == "write" or declared["key"] in IN_VIEW
        if declared["key"] == "out" and operation.get("printsRows"):
            declared = {**declared, "isRequired": True}
        for definition in _definitions(declared):
            definition.setHelp(about_of(declared))
            if declared.get("isHidden"):
                definition.setFlags(definition.flags() | Definition.Flag.FlagHidden)
            elif (is_minor and not is_main) or declared["key"] == "format" or definition.name().startswith("OTHER_"):
                definition.setFlags(definition.flags() | Definition.Flag.FlagAdvanced)
            yield definition
