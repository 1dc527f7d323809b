"""A mark changes when its input does. It holds no path, so a project that is moved keeps its marks."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path
from typing import Any, Callable, Iterator

from osgeo import gdal
from qgis.core import QgsFeature, QgsProviderRegistry, QgsRasterLayer, QgsVectorLayer, QgsVectorLayerFeatureSource

from ..client.bridge import Feedback
from ..client.errors import Cancelled
from .storage import RESULTS, content_digest, fingerprint
from .tables import ROW_NUMBER_FIELDS, plain_value

#: Made on the main thread, and called on any.
Marker = Callable[[Feedback], str]

#: Beyond these, the size and date of the file stand for its content.
MOST_READ_BYTES, MOST_READ_FEATURES = 50_000_000, 20_000
TILE_ENDINGS = (".tif", ".tiff", ".hgt", ".gz", ".zip", ".asc", ".vrt")
#: QGIS writes statistics and pyramids into these.
DISPLAY_ENDINGS = (".aux.xml", ".ovr")


def _digest(*values: Any) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


def raster_files(path: str) -> list[str]:
    """With its header and world file, or the tiles of a mosaic."""
    files, unopened = {path}, [path]
    while unopened:
        try:
            raster = gdal.Open(unopened.pop())
        except RuntimeError:
            continue
        named = set((raster and raster.GetFileList()) or []) - files
        files |= named
        unopened += [each for each in named if each.lower().endswith(".vrt")]
    return sorted(files)


def _tiles_in(folder: str) -> Iterator[str]:
    for root, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name != RESULTS and not name.startswith(".")]
        yield from (os.path.join(root, name) for name in names if name.lower().endswith(TILE_ENDINGS))


def _file_mark(path: str, is_raster: bool) -> str:
    if os.path.isdir(path):
        files = list(_tiles_in(path))
    elif not os.path.isfile(path):
        return _digest(Path(path).name)
    elif is_raster and not path.lower().endswith((".zip", ".gz")):
        files = [each for each in raster_files(path) if not each.lower().endswith(DISPLAY_ENDINGS)]
    elif os.path.getsize(path) <= MOST_READ_BYTES:
        return content_digest(Path(path))
    else:
        files = [path]
    return _digest(sorted((Path(each).name, fingerprint(each) or []) for each in files))


def _feature_mark(feature: QgsFeature, indices: list[int]) -> int:
    """Saving the edits may turn 40 into 40.0, and a polygon into a multipolygon."""
    geometry, attributes = feature.geometry(), feature.attributes()
    geometry.convertToMultiType()
    values = (plain_value(attributes[index]) for index in indices)
    return int(_digest(bytes(geometry.asWkb()), [float(each) if type(each) is int else each for each in values]), 16)


def _file_of(layer: QgsVectorLayer | QgsRasterLayer) -> str:
    return str(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or "")


def _vector_marker(layer: QgsVectorLayer) -> Marker:
    names, crs = layer.fields().names(), layer.crs().toProj()
    if not layer.isValid() or layer.featureCount() > MOST_READ_FEATURES:
        file, state = _file_of(layer), (layer.id(), crs, layer.subsetString(), layer.undoStack().index())
        return lambda _: _digest(state, fingerprint(file))
    source = QgsVectorLayerFeatureSource(layer)
    indices = [index for index, name in enumerate(names) if name.lower() not in ROW_NUMBER_FIELDS]

    def mark(feedback: Feedback) -> str:
        total = 0
        for feature in source.getFeatures():
            if feedback.isCanceled():
                raise Cancelled()
            total += _feature_mark(feature, indices)
        return _digest(names, crs, total)

    return mark


def marker_of(source: Any, is_raster: bool = False) -> Marker:
    """`source` is a path, a layer as it is on screen, a list of those, or any plain value."""
    if isinstance(source, list):
        markers = [marker_of(each, is_raster) for each in source]
        return lambda feedback: _digest([each(feedback) for each in markers])
    if isinstance(source, QgsVectorLayer):
        return _vector_marker(source)
    if isinstance(source, QgsRasterLayer):
        voids = source.dataProvider().userNoDataValues(1) if source.isValid() else []
        file, state = _file_of(source), (source.id(), source.crs().toProj(), [(v.min(), v.max()) for v in voids])
        return lambda _: _digest(state, file and _file_mark(file, True))
    if isinstance(source, str) and os.path.isabs(source):
        return lambda _: _file_mark(source, is_raster)
    return lambda _: _digest(float(source) if type(source) is int else source)
