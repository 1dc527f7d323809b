from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterExtent,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
)

from ..model.area_map import open_map, run_map
from ..model.inputs import DEFAULT_HEIGHT_M
from ..model.places import bounds_of, wgs84
from ..package import Json
from .arguments import Arguments
from .base import Algorithm, Work, load_when_done, number, report


class AreaMap(Algorithm):
    NAME, TITLE, ICON = "map", "Area map", "map"
    HELP = (
        "A GeoTIFF with a true P.452 path from every pixel to a radar, or the worst over all radars. Its bands are "
        "the loss, the highest U allowed, the dominant mechanism and line of sight; with a U, the margin; and with "
        "a greatest height too, the antenna height up to which the pixel passes.\n"
        "It loads showing the margin, or else the highest U allowed. Missing terrain is no-data."
    )

    def initAlgorithm(self, config: Json | None = None) -> None:
        self.add_table("RADARS")
        self.addParameter(QgsProcessingParameterString("RADAR", "Radar's name; without it, the worst", optional=True))
        self.add_terrain()
        self.addParameter(QgsProcessingParameterExtent("EXTENT", "Extent"))
        self.addParameter(number("RESOLUTION", "Pixel size (arcseconds)", 6))
        self.addParameter(number("HEIGHT", "Antenna height (m)", DEFAULT_HEIGHT_M))
        self.addParameter(number("U", "U, for the margin (dBW/MHz)", optional=True))
        self.addParameter(number("MAX_HEIGHT", "Greatest antenna height to try (m)", optional=True))
        self.add_advanced(QgsProcessingParameterCrs("CRS", "The map's coordinate system; default WGS84", optional=True))
        self.add_advanced(QgsProcessingParameterBoolean("RESTART", "Start an interrupted map afresh", False))
        self.add_settings()
        self.addParameter(QgsProcessingParameterRasterDestination("OUTPUT", "Area map"))
        self.addOutput(QgsProcessingOutputNumber("MISSING_PIXELS", "Pixels without a loss"))

    def plan(self, arguments: Arguments) -> Work:
        inputs = arguments.inputs("radars")
        numbers = {"resolutionArcsec": "RESOLUTION", "heightM": "HEIGHT"}
        numbers.update(
            {key: name for key, name in (("uDbwMhz", "U"), ("maxHeightM", "MAX_HEIGHT")) if arguments.has(name)}
        )
        query: Json = {key: arguments.number(name) for key, name in numbers.items()}
        query["bounds"] = bounds_of(arguments.get("Extent", "EXTENT", wgs84()))
        query["restart"] = arguments.get("Bool", "RESTART")
        if arguments.has("RADAR"):
            query["radar"] = arguments.get("String", "RADAR")
        if arguments.has("CRS"):
            query["crs"] = arguments.get("Crs", "CRS").authid()
        out = arguments.get("OutputLayer", "OUTPUT")
        path, should_load = arguments.writable(out), arguments.take_over_loading(out)

        def work(context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Json:
            answer = run_map(self.bridge, inputs, query, path, feedback)
            report(feedback, f"Bands: {', '.join(answer['bands'])}. {answer['basis']}", answer["warnings"])
            if should_load:
                load_when_done(context, open_map(path, answer), "OUTPUT")
            return {"OUTPUT": out, "MISSING_PIXELS": answer["missingPixels"]}

        return work
