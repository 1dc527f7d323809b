"""Any raster that QGIS can open, as terrain or surface. What the engine cannot read is first copied to a GeoTIFF."""

from __future__ import annotations

import hashlib
import itertools
import math
import os
import uuid
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Any, Callable, Iterator, List, Tuple

import numpy
from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsDistanceArea,
    QgsPointXY,
    QgsProject,
    QgsProviderRegistry,
    QgsRaster,
    QgsRasterLayer,
    QgsRectangle,
)

from ..client.bridge import Bridge, Feedback
from ..client.errors import Cancelled, EngineFailure, Failure
from ..package import Json
from ..translation import tr
from .marks import raster_files
from .places import wgs84
from .storage import fingerprint, results_folder

#: Each is the longitudes and latitudes of its two ends.
Paths = List[Tuple[List[float], List[float]]]

BLOCK = 256
#: Up to here a raster is copied whole, so that it serves any later question.
WHOLE_SAMPLES = 64_000_000
MOST_SAMPLES = 2_000_000_000
#: Kept on each side of a path, for the corridor of obstacles and a dossier's moved positions.
MARGIN_M = 300
VOID = -32768.0
SAMPLE_TYPES = {
    "Byte": "uint8",
    **{name: name.lower() for name in ("Int8", "UInt16", "Int16", "UInt32", "Int32", "Float32", "Float64")},
}
CREATION = ["TILED=YES", "COMPRESS=DEFLATE", "PREDICTOR=3", "ZLEVEL=1", "SPARSE_OK=TRUE", "BIGTIFF=IF_SAFER"]
UNKNOWN_SYSTEM = "raster-crs-unknown"
#: The engine's refusals that a copy mends. Any other, such as that of a damaged file, stands.
FORM_CODES = ("raster-unsupported", UNKNOWN_SYSTEM, "no-rasters")

#: By a file's path and fingerprint: the engine's refusal of it, if any.
_refusals: dict[str, EngineFailure | None] = {}


def _refusal(bridge: Bridge, path: str, crs: str, feedback: Feedback) -> EngineFailure | None:
    key = repr((path, fingerprint(path), crs))
    if key not in _refusals:
        try:
            bridge.run_job("dem-info", {"terrain": {"dem": [path], **({"demCrs": crs} if crs else {})}}, feedback)
            _refusals[key] = None
        except EngineFailure as failure:
            if failure.code not in FORM_CODES:
                raise
            _refusals[key] = failure
    return _refusals[key]


def _opened(source: str) -> QgsRasterLayer:
    options = QgsRasterLayer.LayerOptions(False)
    options.skipCrsValidation = True
    return QgsRasterLayer(source, "", "gdal", options)


class Raster:
    """Made on the main thread, and read on any."""

    def __init__(self, bridge: Bridge, source: str | QgsRasterLayer) -> None:
        self.bridge, self._folder = bridge, results_folder()
        self._transforms = QgsProject.instance().transformContext()
        self.notes: list[str] = []
        self._provider: Any = None
        if isinstance(source, str):
            self._file, self._name, self._may_be_read = source, Path(source).name, True
            self.label = self._name
            return
        self.label = tr("layer “{name}”", name=source.name())
        if not source.isValid():
            raise Failure(tr("{layer}: its data source cannot be opened", layer=self.label))
        self._take(source)
        path = QgsProviderRegistry.instance().decodeUri(source.providerType(), self._source).get("path") or ""
        self._file = os.path.abspath(path) if os.path.isfile(path) else ""
        self._name = Path(self._file).name or str(source.name())
        is_as_stored = self._provider.crs() == self._crs and not self._own_voids and path == self._source
        self._may_be_read = self._is_gdal and bool(self._file) and is_as_stored

    def _take(self, layer: QgsRasterLayer) -> None:
        self._provider, self._crs, self._source = layer.dataProvider().clone(), layer.crs(), str(layer.source())
        self._is_gdal = layer.providerType() == "gdal"
        self._own_voids = [(each.min(), each.max()) for each in layer.dataProvider().userNoDataValues(1)]

    def _reopen(self) -> None:
        """A layer keeps the header and the blocks that it has read, though its files may have changed since."""
        layer = _opened(self._source)
        if not layer.isValid():
            raise Failure(tr("{layer}: its data source cannot be opened", layer=self.label))
        provider = layer.dataProvider().clone()
        provider.setUserNoDataValue(1, self._provider.userNoDataValues(1))
        if self._provider.sourceHasNoDataValue(1):
            provider.setUseSourceNoDataValue(1, self._provider.useSourceNoDataValue(1))
        self._provider = provider

    def __fspath__(self) -> str:
        """For texts only."""
        return self._name

    def _look_at_bands(self) -> None:
        provider, kinds = self._provider, QgsRaster.ColorInterpretation
        roles = [provider.colorInterpretation(band + 1) for band in range(provider.bandCount())]
        self._alpha_band = roles.index(kinds.AlphaBand) + 1 if kinds.AlphaBand in roles else 0
        is_drawn = provider.dataType(1) in (Qgis.DataType.ARGB32, Qgis.DataType.ARGB32_Premultiplied)
        if is_drawn or provider.xSize() == 0 or kinds.RedBand in roles or kinds.PaletteIndex in roles:
            raise Failure(tr("{layer}: it is a picture, and holds no heights", layer=self.label))
        if provider.dataType(1) == Qgis.DataType.Byte:
            # The engine would say so of the file, but its copy has 32.
            text = tr("{layer}: it has 8 bits a sample, as hillshades do, but is read as heights", layer=self.label)
            self.notes.append(text)
        if len(roles) - bool(self._alpha_band) > 1:
            self.notes.append(tr("{layer}: its first band is taken for the heights", layer=self.label))

    def path(self, paths: Callable[[], Paths], unnamed_crs: str, feedback: Feedback) -> str:
        """Of a file that the engine reads. `unnamed_crs` is the user's system for files that name none."""
        self.notes = []
        if self._may_be_read:
            refusal = _refusal(self.bridge, self._file, unnamed_crs, feedback)
            if refusal is None:
                return self._file
            if self._provider is None:
                layer = _opened(self._file)
                if not layer.isValid():
                    raise Failure(str(refusal))
                self._take(layer)
        if self._is_gdal and self._file:
            self._reopen()
        self._look_at_bands()
        if not self._crs.isValid():
            self._crs = QgsCoordinateReferenceSystem(unnamed_crs)
        if not self._crs.isValid():
            raise Failure(tr("{layer}: it has no coordinate system; give one in the settings", layer=self.label))
        width, height = self._provider.xSize(), self._provider.ySize()
        if width * height <= WHOLE_SAMPLES:
            blocks = list(itertools.product(range(math.ceil(height / BLOCK)), range(math.ceil(width / BLOCK))))
        else:
            blocks = self._blocks_under(paths(), feedback)
        # A service may change at any time, so its copy serves for a day.
        day = None if self._file and not self._file.lower().endswith(".vrt") else date.today()
        version = [fingerprint(each) for each in raster_files(self._file)] if self._file else []
        identity = repr((self._source, day, version, self._crs.toWkt(), self._own_voids, blocks))
        stem = "".join(each if each.isalnum() else "-" for each in Path(self._name).stem)[:40]
        copy = self._folder / f"{stem}-{hashlib.sha256(identity.encode()).hexdigest()[:10]}.tif"
        if not copy.exists():
            self._write(copy, blocks, feedback)
        try:
            return self._in_known_system(copy, feedback)
        except EngineFailure as failure:
            raise Failure(str(failure).replace(str(copy), self.label)) from failure

    def _blocks_under(self, paths: Paths, feedback: Feedback) -> list[tuple[int, int]]:
        if not paths:
            text = tr("{layer}: it is too large to copy whole; export the area as a GeoTIFF", layer=self.label)
            raise Failure(text)
        extent, width, height = self._provider.extent(), self._provider.xSize(), self._provider.ySize()
        sides = (extent.width() / width * BLOCK, extent.height() / height * BLOCK)
        earth = QgsDistanceArea()
        earth.setEllipsoid("WGS84")
        transform = QgsCoordinateTransform(wgs84(), self._crs, self._transforms)
        centre = extent.center()
        corners = [(centre.x(), centre.y()), (centre.x() + sides[0], centre.y()), (centre.x(), centre.y() + sides[1])]
        origin, *others = (transform.transform(*each, transform.ReverseTransform) for each in corners)
        side_m = min(earth.measureLine(origin, each) for each in others)
        # The points lie a block apart, so the path is within half a block of one.
        reach = 0.51 + MARGIN_M / side_m
        blocks: set[tuple[int, int]] = set()
        for start, end in paths:
            if feedback.isCanceled():
                raise Cancelled()
            for point in itertools.chain(*earth.geodesicLine(QgsPointXY(*start), QgsPointXY(*end), side_m)):
                try:
                    at = transform.transform(point)
                except QgsCsException:
                    continue
                row, column = (extent.yMaximum() - at.y()) / sides[1], (at.x() - extent.xMinimum()) / sides[0]
                blocks.update(itertools.product(_around(row, reach, height), _around(column, reach, width)))
            if len(blocks) * BLOCK**2 > MOST_SAMPLES:
                raise Failure(tr("{layer}: too much of it is needed; check fewer sites at a time", layer=self.label))
        if not blocks:
            raise Failure(tr("{layer}: no path crosses it", layer=self.label))
        self.notes.append(tr("{layer}: only its part along these paths was copied", layer=self.label))
        return sorted(blocks)

    def _samples(self, band: int, area: QgsRectangle, columns: int, rows: int) -> Any:
        """With QGIS's scale, offset and no-data values applied. A void is NaN."""
        block = self._provider.block(band, area, columns, rows)
        if not block.isValid():
            raise Failure(tr("{layer}: QGIS cannot read it", layer=self.label))
        kind = next(name for name in SAMPLE_TYPES if getattr(Qgis.DataType, name, None) == block.dataType())
        stored = numpy.frombuffer(bytes(block.data()), SAMPLE_TYPES[kind])
        values = stored.astype("float32")
        if block.hasNoDataValue():
            values[stored == numpy.array(block.noDataValue()).astype(stored.dtype)] = math.nan
        elif block.hasNoData():
            values[[block.isNoData(index) for index in range(values.size)]] = math.nan
        return values

    def _write(self, copy: Path, blocks: list[tuple[int, int]], feedback: Feedback) -> None:
        extent, width, height = self._provider.extent(), self._provider.xSize(), self._provider.ySize()
        step_x, step_y = extent.width() / width, extent.height() / height
        (top, bottom), (left, right) = ((min(each) * BLOCK, (max(each) + 1) * BLOCK) for each in zip(*blocks))
        size = (min(right, width) - left, min(bottom, height) - top)
        with _whole_or_nothing(copy) as draft:
            target = gdal.GetDriverByName("GTiff").Create(draft, *size, 1, gdal.GDT_Float32, CREATION)
            if target is None:
                raise RuntimeError(gdal.GetLastErrorMsg())
            try:
                west, north = extent.xMinimum(), extent.yMaximum()
                target.SetGeoTransform([west + left * step_x, step_x, 0, north - top * step_y, 0, -step_y])
                is_coded = self._crs.authid().startswith("EPSG:")
                target.SetProjection(self._crs.authid() if is_coded else self._crs.toWkt())
                target.GetRasterBand(1).SetNoDataValue(VOID)
                source = gdal.Open(self._source) if self._is_gdal else None
                if source is not None:
                    # By these the engine tells heights from slopes, decibels and the like.
                    target.GetRasterBand(1).SetUnitType(source.GetRasterBand(1).GetUnitType())
                    target.GetRasterBand(1).SetDescription(source.GetRasterBand(1).GetDescription())
                for done, (row, column) in enumerate(blocks):
                    if feedback.isCanceled():
                        raise Cancelled()
                    feedback.setProgress(100 * done / len(blocks))
                    x, y = column * BLOCK, row * BLOCK
                    columns, rows = min(BLOCK, width - x), min(BLOCK, height - y)
                    corner_x, corner_y = west + x * step_x, north - y * step_y
                    area = QgsRectangle(corner_x, corner_y - rows * step_y, corner_x + columns * step_x, corner_y)
                    gdal.ErrorReset()
                    values = self._samples(1, area, columns, rows)
                    if self._alpha_band:
                        values[~(self._samples(self._alpha_band, area, columns, rows) > 0)] = math.nan
                    # QGIS gives a block that GDAL failed to read as if nothing had happened.
                    if gdal.GetLastErrorType() >= gdal.CE_Failure:
                        raise Failure(f"{self.label}: {gdal.GetLastErrorMsg()}")
                    values[numpy.isnan(values)] = VOID
                    if target.WriteRaster(x - left, y - top, columns, rows, values.tobytes()):
                        raise RuntimeError(gdal.GetLastErrorMsg())
            finally:
                del target

    def _in_known_system(self, copy: Path, feedback: Feedback) -> str:
        refusal = _refusal(self.bridge, str(copy), "", feedback)
        if refusal is None:
            return str(copy)
        if refusal.code != UNKNOWN_SYSTEM:
            raise refusal
        warped = copy.with_name(f"{copy.stem}-wgs84.tif")
        if not warped.exists():
            with _whole_or_nothing(warped) as draft:
                options = {"dstSRS": "EPSG:4326", "resampleAlg": "bilinear", "errorThreshold": 0}
                if gdal.Warp(draft, str(copy), format="GTiff", creationOptions=CREATION, **options) is None:
                    raise RuntimeError(gdal.GetLastErrorMsg())
        self.notes.append(tr("{layer}: GDAL resampled it to WGS84, which smooths its heights", layer=self.label))
        return str(warped)


def _around(place: float, reach: float, samples: int) -> range:
    return range(max(0, math.floor(place - reach)), min(math.ceil(samples / BLOCK), math.floor(place + reach) + 1))


@contextmanager
def _whole_or_nothing(path: Path) -> Iterator[str]:
    """Gives the name to write under. GDAL fails by None or, from QGIS 3.40, by a RuntimeError."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.tif")
    try:
        yield str(draft)
        draft.replace(path)
    except RuntimeError as error:
        raise Failure(f"{path}: {error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def holds_heights(declared: Json) -> bool:
    """Land cover holds classes, which no copy may resample."""
    return bool(declared["kind"] == "raster" and declared["key"] != "landcover")


def raster_of(bridge: Bridge, source: str | QgsRasterLayer) -> str | Raster:
    """A folder, or an archive of tiles, is left to the engine."""
    if not isinstance(source, str):
        return Raster(bridge, source)
    path = os.path.abspath(source)
    return Raster(bridge, path) if os.path.isfile(path) and not path.lower().endswith((".zip", ".gz")) else path
