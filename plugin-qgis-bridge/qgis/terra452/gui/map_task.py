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

    def ask(answer: Json) -> None:
        dialog = MapDialog(desk.window, inputs, [row["radar"] for row in answer["radars"]], extent)
        dialog.accepted.connect(lambda: _run_map(desk, inputs, dialog.query()))
        dialog.open()

    centre = terminal(extent.center(), DEFAULT_HEIGHT_M)
    desk.start("Reading", lambda feedback: probe(desk.bridge, inputs, centre, feedback), ask)


def _run_map(desk: Desk, inputs: Inputs, query: Json) -> None:
    out = unused_path(results_folder(), "map", ".tif")

    def show(answer: Json) -> None:
        layer = area_map.open_map(out, answer)
        root = QgsProject.instance().layerTreeRoot()
        QgsProject.instance().addMapLayer(layer, False)
        # Under the sites and paths, over the terrain.
        rasters = [
            i
            for i, node in enumerate(root.children())
            if hasattr(node, "layer") and isinstance(node.layer(), QgsRasterLayer)
        ]
        root.insertLayer(rasters[0] if rasters else len(root.findGroups()[:1]), layer)
        desk.messages.done(f"Mapped {answer['width']:,} × {answer['height']:,} pixels.", answer["warnings"])

    def work(feedback: QgsFeedback) -> Json:
        try:
            return area_map.run_map(desk.bridge, inputs, query, out, feedback)
        finally:
            # The next map gets another name, so an interrupted one is never resumed.
            Path(f"{out}.resume").unlink(missing_ok=True)

    desk.start("Mapping", work, show)
