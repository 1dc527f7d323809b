"""Shaded relief as a small file of its own, so that it draws at once and keeps no terrain file open."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any, Callable, Tuple

from osgeo import gdal
from qgis.core import QgsFeedback

from ..client.errors import Cancelled

#: West, south, east and north, in the metres of the relief's system.
Box = Tuple[float, float, float, float]

LONGEST_SIDE_PIXELS = 2400
#: A region's lidar would take hours to read. The finest files are left out first.
MOST_CELLS_READ = 1e9
EXAGGERATION = 3
NO_DATA = -32768


def _or_none(call: Callable[..., Any], *given: Any, **options: Any) -> Any:
    """GDAL fails by an exception in QGIS 3.40, and by None in 3.22."""
    try:
        return call(*given, **options)
    except RuntimeError:
        return None


def _warped(file: str, crs: str, unnamed_crs: str | None) -> Any:
    """Nothing is read until its cells are."""
    source = _or_none(gdal.Open, file)
    if source is None and file.lower().endswith(".zip"):
        source = _or_none(gdal.Open, f"/vsizip/{file}")
    if source is None or not (source.GetProjection() or unnamed_crs):
        return None
    own = None if source.GetProjection() else unnamed_crs
    warped = _or_none(gdal.Warp, "", source, format="VRT", srcSRS=own, dstSRS=crs)
    return None if warped is None else (source, own, warped)


def _overlap(raster: Any, box: Box) -> Box | None:
    west, width, _, north, _, height = raster.GetGeoTransform()
    east, south = west + width * raster.RasterXSize, north + height * raster.RasterYSize
    common = (max(west, box[0]), max(south, box[1]), min(east, box[2]), min(north, box[3]))
    return common if common[0] < common[2] and common[1] < common[3] else None


def write_relief(
    files: list[str], unnamed_crs: str | None, crs: str, box: Box, out: Path, feedback: QgsFeedback
) -> bool:
    """Of the files' part within `box`. False where GDAL can read none of it, or cannot write."""
    found = []
    for file in files:
        if feedback.isCanceled():
            raise Cancelled()
        opened = _warped(file, crs, unnamed_crs)
        common = opened and _overlap(opened[2], box)
        if common:
            found.append((opened[2].GetGeoTransform()[1], common, file))
    kept, cells = [], 0.0
    for cell_m, common, file in sorted(found, reverse=True):
        cells += (common[2] - common[0]) * (common[3] - common[1]) / cell_m**2
        if cells <= MOST_CELLS_READ:
            kept.append((cell_m, common, file))
    if not kept:
        return False

    west, south, east, north = (pick(each[1][side] for each in kept) for side, pick in enumerate((min, min, max, max)))
    pixel_m = max(kept[-1][0], max(east - west, north - south) / LONGEST_SIDE_PIXELS)
    size = [max(3, math.ceil(side / pixel_m)) for side in (east - west, north - south)]
    heights = gdal.GetDriverByName("MEM").Create("", *size, 1, gdal.GDT_Float32)
    heights.SetGeoTransform((west, pixel_m, 0, north, 0, -pixel_m))
    heights.SetProjection(_warped(kept[0][2], crs, unnamed_crs)[2].GetProjection())
    heights.GetRasterBand(1).SetNoDataValue(NO_DATA)
    heights.GetRasterBand(1).Fill(NO_DATA)
    for _, _, file in kept:
        if feedback.isCanceled():
            raise Cancelled()
        opened = _warped(file, crs, unnamed_crs)
        if opened:
            _or_none(gdal.Warp, heights, opened[0], srcSRS=opened[1], resampleAlg="bilinear")
    options = {"zFactor": EXAGGERATION, "computeEdges": True, "creationOptions": ["COMPRESS=DEFLATE", "TILED=YES"]}
    return _or_none(gdal.DEMProcessing, str(out), heights, "hillshade", format="GTiff", **options) is not None
