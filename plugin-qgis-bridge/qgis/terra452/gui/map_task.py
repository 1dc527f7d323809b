"""From the Area Map button to the map's layer."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsFeedback, QgsProject, QgsRasterLayer

from ..client.errors import Failure
from ..model import area_map
from ..model.inputs import DEFAULT_HEIGHT_M, Inputs
from ..model.places import extent_in_degrees, terminal
from ..model.storage import results_folder, unused_path
from ..package import Json
from ..translation import tr
from .desk import Desk
from .input_form import InputForm
from .map_dialog import MapDialog
from .probe import probe


def ask_map(desk: Desk, form: InputForm) -> None:
    """Asks the engine for the radars first, which also finds a bad input before the form is filled in."""
    canvas = desk.iface.mapCanvas()
    try:
        inputs = form.inputs("radars")
        extent = extent_in_degrees(canvas.extent(), canvas.mapSettings().destinationCrs())
    except Failure as failure:
        desk.messages.failure(failure)
        return

    def estimate(query: Json, feedback: QgsFeedback) -> Json:
        with inputs.request(feedback, "map-estimate", query) as body:
            return desk.bridge.run_job("map-estimate", body, feedback)

    def ask(answer: Json) -> None:
        dialog = MapDialog(desk.window, inputs, [row["radar"] for row in answer["radars"]], extent, estimate)
        dialog.accepted.connect(lambda: _run_map(desk, inputs, dialog.query()))
        dialog.open()

    centre = terminal(extent.center(), DEFAULT_HEIGHT_M)
    desk.start(tr("Reading"), lambda feedback: probe(desk.bridge, inputs, centre, feedback), ask)


def _add_layer(layer: QgsRasterLayer, is_shown: bool) -> None:
    """Under the sites and paths, over the terrain and earlier maps."""
    root = QgsProject.instance().layerTreeRoot()
    QgsProject.instance().addMapLayer(layer, False)
    layers = [node.layer() if hasattr(node, "layer") else None for node in root.children()]
    rasters = [i for i, each in enumerate(layers) if isinstance(each, QgsRasterLayer)]
    node = root.insertLayer(rasters[0] if rasters else len(root.findGroups()[:1]), layer)
    node.setItemVisibilityChecked(is_shown)
    node.setExpanded(is_shown)


def _run_map(desk: Desk, inputs: Inputs, query: Json) -> None:
    out = unused_path(results_folder(), "map", ".tif")

    def show(answer: Json) -> None:
        has_height = "max_height_m" in answer["bands"]
        _add_layer(area_map.open_map(out, answer), not has_height)
        if has_height:
            _add_layer(area_map.open_map(out, answer, "max_height_m"), True)
        text = tr("Mapped {width} × {height} pixels.", width=answer["width"], height=answer["height"])
        desk.messages.done(text, answer["warnings"])

    def work(feedback: QgsFeedback) -> Json:
        try:
            return area_map.run_map(desk.bridge, inputs, query, out, feedback)
        finally:
            # The next map gets another name, so an interrupted one is never resumed.
            Path(f"{out}.resume").unlink(missing_ok=True)

    desk.start(tr("Mapping"), work, show)
