"""A backdrop for the demo."""

from __future__ import annotations

from pathlib import Path

from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsHillshadeRenderer, QgsProject, QgsRasterLayer
from qgis.gui import QgisInterface

from ..model.check import Result
from ..model.storage import files_in_use
from .canvas import zoom_to
from .desk import Desk

#: Degrees to a metre of height, tripled to bring out the relief.
Z_FACTOR = 3 / 90_000
SUN_AZIMUTH_DEG, SUN_ELEVATION_DEG = 315, 45
OPACITY = 0.4
#: It shares the layers' datum, so QGIS asks for no transformation.
UTM_31N = "EPSG:32631"


def add_demo_terrain(iface: QgisInterface, folder: Path) -> None:
    project = QgsProject.instance()
    was_empty = project.count() == 0
    for path in sorted({path.resolve() for path in folder.glob("*.tif")} - files_in_use(project)):
        layer = QgsRasterLayer(str(path), "Synthetic terrain", "gdal")
        renderer = QgsHillshadeRenderer(layer.dataProvider(), 1, SUN_AZIMUTH_DEG, SUN_ELEVATION_DEG)
        renderer.setZFactor(Z_FACTOR)
        renderer.setOpacity(OPACITY)
        layer.setRenderer(renderer)
        provider = layer.dataProvider()
        provider.setZoomedInResamplingMethod(provider.ResamplingMethod.Cubic)
        layer.setResamplingStage(Qgis.RasterResamplingStage.Provider)
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer).setExpanded(False)
    if was_empty:
        # QGIS takes the first layer's system, and in degrees a coordination zone is no circle.
        iface.layerTreeCanvasBridge().setCanvasLayers()
        project.setCrs(QgsCoordinateReferenceSystem(UTM_31N))


def present_check(desk: Desk, result: Result, was_empty: bool) -> None:
    """Once a check's layers are in the project. `was_empty` is how the project was before."""
    # Now rather than later, when QGIS would zoom to everything in a project that was empty.
    desk.iface.layerTreeCanvasBridge().setCanvasLayers()
    zoom_to(desk.iface.mapCanvas(), result.sites.extent(), air=0.05)
