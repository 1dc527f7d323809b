"""An area map, and its styled layer."""

from __future__ import annotations

import math
from pathlib import Path
from typing import List, Tuple

from qgis.core import QgsColorRampShader, QgsRasterLayer, QgsRasterShader, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtGui import QColor

from ..client.bridge import Bridge, Feedback
from ..client.errors import Failure
from ..package import Json
from ..translation import tr
from ..words import rounded_text
from .check import PRODUCT_PROPERTY
from .inputs import Inputs

#: Each class's upper bound, colour and label.
Classes = List[Tuple[float, str, str]]

FAILING = "#e08214"
ALLOWED_COLOURS = ("#443983", "#31688e", "#21918c", "#35b779", "#90d743")
HEIGHT_COLOURS = ("#fdb863", "#fee0b6", "#e3f1fa", "#a3d3f1")
OPACITY = 0.65


def _margin_classes() -> Classes:
    """They are fixed, so that two maps can be compared."""
    return [
        (-10.0, FAILING, tr("fails by 10 dB or more")),
        (0.0, "#fdd49e", tr("fails by under 10 dB")),
        (10.0, "#e3f1fa", tr("passes by up to 10 dB")),
        (30.0, "#a3d3f1", tr("passes by 10 to 30 dB")),
        (math.inf, "#3f96c8", tr("passes by over 30 dB")),
    ]


def _allowed_classes() -> Classes:
    middle = [
        (-60.0 + 10 * i, colour, tr("{low} to {high}", low=f"−{70 - 10 * i}", high=f"−{60 - 10 * i}"))
        for i, colour in enumerate(ALLOWED_COLOURS)
    ]
    return [(-70.0, "#440154", "≤ −70 dBW/MHz"), *middle, (math.inf, "#fde725", "> −20 dBW/MHz")]


def _height_classes(greatest_m: float) -> Classes:
    """Quarters of the heights that were tried. A pixel that passes at them all may pass higher still."""
    tops_m = [greatest_m * quarter / 4 for quarter in range(1, 5)]
    # Each class ends just under its top, and the file's 32-bit floats round the greatest height.
    middle = [
        (top_m * (1 - 1e-6), colour, tr("{low} to under {high} m", low=rounded_text(low_m), high=rounded_text(top_m)))
        for low_m, top_m, colour in zip([0.0, *tops_m], tops_m, HEIGHT_COLOURS)
    ]
    highest = (math.inf, "#3f96c8", tr("passes up to {height} m at least", height=rounded_text(greatest_m)))
    return [(0.0, "#b35806", tr("fails at the lowest height")), *middle, highest]


def basis_text(terrain: Json, settings: Json) -> str:
    return tr("With {inputs}.", inputs=Inputs({}, terrain, settings).describe())


def run_map(bridge: Bridge, inputs: Inputs, query: Json, out: Path, feedback: Feedback) -> Json:
    """The engine's answer, with the query, and with its warnings and its basis as text."""
    out.parent.mkdir(parents=True, exist_ok=True)
    with inputs.request(feedback, "map", {**query, "out": str(out)}) as body:
        answer = bridge.run_job("map", body, feedback)
    basis = basis_text(body["terrain"], answer["settings"])
    return {**answer, "query": query, "warnings": inputs.warnings(answer), "basis": basis}


def _style_of(band: str, query: Json) -> tuple[str, Classes]:
    """A layer's name, and its classes."""
    values = {
        "radar": query.get("radar") or tr("all radars"),
        "height": rounded_text(query["heightM"]),
        "level": rounded_text(query.get("uDbwMhz", 0)),
    }
    if band == "max_height_m":
        return tr("Passing height for U = {level} dBW/MHz, {radar}", **values), _height_classes(query["maxHeightM"])
    if band == "margin_db":
        return tr("Margin for U = {level} dBW/MHz at {height} m, {radar}", **values), _margin_classes()
    return tr("Highest U allowed at {height} m, {radar}", **values), _allowed_classes()


def open_map(out: Path, answer: Json, band: str = "") -> QgsRasterLayer:
    """By default it shows the margin where a U was given, and otherwise the highest U allowed."""
    bands = answer["bands"]
    band = band or ("margin_db" if "margin_db" in bands else "allowed_u_dbw_mhz")
    name, classes = _style_of(band, answer["query"])
    layer = QgsRasterLayer(str(out), name, "gdal")
    if not layer.isValid():
        raise Failure(tr("{file}: QGIS cannot open the map", file=out))
    layer.setCustomProperty(PRODUCT_PROPERTY, True)
    lowest, highest = classes[0][0], classes[-2][0]
    ramp = QgsColorRampShader(lowest, highest)
    ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(top, QColor(tone), text) for top, tone, text in classes]
    )
    shader = QgsRasterShader(lowest, highest)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), bands.index(band) + 1, shader)
    renderer.setOpacity(OPACITY)
    layer.setRenderer(renderer)
    metadata = layer.metadata()
    metadata.setAbstract(answer["basis"])
    layer.setMetadata(metadata)
    return layer
