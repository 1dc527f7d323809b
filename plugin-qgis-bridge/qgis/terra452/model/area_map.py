"""An area map, and its styled layer."""

from __future__ import annotations

import math
from pathlib import Path

from qgis.core import QgsColorRampShader, QgsRasterLayer, QgsRasterShader, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtGui import QColor

from ..client.bridge import Bridge, Feedback
from ..client.errors import Failure
from ..package import Json
from .inputs import Inputs, assumptions_text, terrain_text

#: Each class's upper bound, colour and label. They are fixed, so that two maps can be compared.
MARGIN_CLASSES = [
    (-10.0, "#e08214", "fails by 10 dB or more"),
    (0.0, "#fdd49e", "fails by under 10 dB"),
    (10.0, "#e3f1fa", "passes by up to 10 dB"),
    (30.0, "#a3d3f1", "passes by 10 to 30 dB"),
    (math.inf, "#3f96c8", "passes by over 30 dB"),
]
ALLOWED_CLASSES = [
    (-70.0, "#440154", "−70 dBW/MHz or less"),
    (-60.0, "#443983", "−70 to −60"),
    (-50.0, "#31688e", "−60 to −50"),
    (-40.0, "#21918c", "−50 to −40"),
    (-30.0, "#35b779", "−40 to −30"),
    (-20.0, "#90d743", "−30 to −20"),
    (math.inf, "#fde725", "over −20 dBW/MHz"),
]
OPACITY = 0.65


def basis_text(terrain: Json, settings: Json) -> str:
    return f"With terrain {terrain_text(terrain)}, {assumptions_text(terrain, settings)}"


def run_map(bridge: Bridge, inputs: Inputs, query: Json, out: Path, feedback: Feedback) -> Json:
    """The engine's answer, with the query, and with its warnings and its basis as text."""
    out.parent.mkdir(parents=True, exist_ok=True)
    with inputs.request(feedback) as body:
        answer = bridge.run_job("map", {**body, **query, "out": str(out)}, feedback)
    basis = basis_text(inputs.terrain, answer["settings"])
    return {**answer, "query": query, "warnings": inputs.warnings(answer), "basis": basis}


def open_map(out: Path, answer: Json) -> QgsRasterLayer:
    """Shows the margin where a U was given, and otherwise the highest U allowed."""
    query, bands = answer["query"], answer["bands"]
    has_margin = "margin_db" in bands
    what = f"Margin for U = {query['uDbwMhz']:g} dBW/MHz" if has_margin else "Highest U allowed"
    layer = QgsRasterLayer(str(out), f"{what} at {query['heightM']:g} m, {query.get('radar', 'all radars')}", "gdal")
    if not layer.isValid():
        raise Failure(f"{out}: QGIS cannot open the map")
    classes = MARGIN_CLASSES if has_margin else ALLOWED_CLASSES
    lowest, highest = classes[0][0], classes[-2][0]
    ramp = QgsColorRampShader(lowest, highest)
    ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(top, QColor(tone), text) for top, tone, text in classes]
    )
    shader = QgsRasterShader(lowest, highest)
    shader.setRasterShaderFunction(ramp)
    band = bands.index("margin_db" if has_margin else "allowed_u_dbw_mhz") + 1
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader)
    renderer.setOpacity(OPACITY)
    layer.setRenderer(renderer)
    metadata = layer.metadata()
    metadata.setAbstract(answer["basis"])
    layer.setMetadata(metadata)
    return layer
