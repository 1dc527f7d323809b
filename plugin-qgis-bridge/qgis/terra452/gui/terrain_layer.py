"""What a check's layers need around them in an empty project: a projection, and relief."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    Qgis,
    QgsContrastEnhancement,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsDatumTransform,
    QgsMessageLog,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsSingleBandGrayRenderer,
)

from ..model.check import PRODUCT_PROPERTY, Result
from ..model.inputs import terrain_text
from ..model.places import wgs84
from ..model.relief import write_relief
from ..model.storage import first_unused
from ..translation import tr
from .background import Background
from .canvas import zoom_to
from .desk import Desk

#: Belgian Lambert 2008. Unlike Lambert 72 it needs no shift from WGS84, and like it, it keeps circles round.
LAMBERT_2008 = "EPSG:3812"
AROUND_BELGIUM = (1.5, 48.5, 7.5, 52.5)
#: Around the paths, as a share of their extent.
RELIEF_AIR = 0.6
LEAST_AIR_M = 10_000
#: GDAL shades flat ground 181. These ends leave it pale, under the symbols.
BLACK_SHADE, WHITE_SHADE, OPACITY = 0, 235, 0.5


def crs_for(centre_deg: QgsPointXY) -> QgsCoordinateReferenceSystem:
    """Abroad, the UTM zone."""
    if QgsRectangle(*AROUND_BELGIUM).contains(centre_deg):
        return QgsCoordinateReferenceSystem(LAMBERT_2008)
    zone = int((centre_deg.x() + 180) // 6) % 60 + 1
    return QgsCoordinateReferenceSystem(f"EPSG:{(32600 if centre_deg.y() >= 0 else 32700) + zone}")


def _set_crs(project: QgsProject, crs: QgsCoordinateReferenceSystem) -> None:
    """With PROJ's first choice of transformation, so that QGIS does not ask for one."""
    context = project.transformContext()
    usable = [each for each in QgsDatumTransform.operations(wgs84(), crs) if each.isAvailable]
    if len(usable) > 1 and not context.hasTransform(wgs84(), crs):
        context.addCoordinateOperation(wgs84(), crs, usable[0].proj)
        project.setTransformContext(context)
    project.setCrs(crs)


def _relief_layer(file: Path, name: str) -> QgsRasterLayer:
    layer = QgsRasterLayer(str(file), name, "gdal", QgsRasterLayer.LayerOptions(loadDefaultStyle=False))
    layer.setCustomProperty(PRODUCT_PROPERTY, True)
    provider = layer.dataProvider()
    contrast = QgsContrastEnhancement(provider.dataType(1))
    contrast.setContrastEnhancementAlgorithm(contrast.ContrastEnhancementAlgorithm.StretchToMinimumMaximum)
    contrast.setMinimumValue(BLACK_SHADE)
    contrast.setMaximumValue(WHITE_SHADE)
    renderer = QgsSingleBandGrayRenderer(provider, 1)
    renderer.setContrastEnhancement(contrast)
    renderer.setOpacity(OPACITY)
    layer.setRenderer(renderer)
    provider.setZoomedInResamplingMethod(provider.ResamplingMethod.Cubic)
    provider.setZoomedOutResamplingMethod(provider.ResamplingMethod.Bilinear)
    layer.setResamplingStage(Qgis.RasterResamplingStage.Provider)
    return layer


def _add_relief(desk: Desk, result: Result) -> None:
    """It is only a backdrop: the user does not wait for it, and its failure goes to the log."""
    project, record = QgsProject.instance(), result.record
    area = QgsRectangle(result.paths.extent())
    area.combineExtentWith(result.sites.extent())
    area = QgsCoordinateTransform(wgs84(), project.crs(), project).transformBoundingBox(area)
    area.grow(max(LEAST_AIR_M, RELIEF_AIR * max(area.width(), area.height())))
    box = (area.xMinimum(), area.yMinimum(), area.xMaximum(), area.yMaximum())
    files, crs, sites_id = list(record["terrainFiles"]), project.crs().authid(), result.sites.id()
    out = first_unused(result.file.parent, f"{result.file.stem}-relief", ".tif")

    def log(cause: object) -> None:
        QgsMessageLog.logMessage(tr("No relief could be drawn: {cause}", cause=cause), "terra452")

    def show(is_written: bool) -> None:
        if not is_written:
            log(tr("QGIS cannot read the terrain here, or it is too large"))
        elif project.mapLayer(sites_id) is not None:
            layer = _relief_layer(out, tr("Relief of {terrain}", terrain=terrain_text(record["terrain"])))
            project.addMapLayer(layer, False)
            project.layerTreeRoot().addLayer(layer).setExpanded(False)

    background = Background(desk.window, log)
    project.cleared.connect(background.cancel)
    unnamed_crs = record["terrain"].get("demCrs")
    background.start(lambda feedback: write_relief(files, unnamed_crs, crs, box, out, feedback), show)
    background.busyChanged.connect(background.deleteLater)


def present_check(desk: Desk, result: Result, was_empty: bool) -> None:
    """Once a check's layers are in the project. `was_empty` is how the project was before."""
    # Now rather than later, when QGIS would zoom to everything in a project that was empty, and take its degrees.
    desk.iface.layerTreeCanvasBridge().setCanvasLayers()
    extent = result.sites.extent()
    if extent.isNull():
        return
    if was_empty:
        _set_crs(QgsProject.instance(), crs_for(extent.center()))
        _add_relief(desk, result)
    zoom_to(desk.iface.mapCanvas(), extent, air=0.1)
