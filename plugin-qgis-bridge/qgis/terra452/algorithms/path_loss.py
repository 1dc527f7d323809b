from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterPoint,
)

from ..model.inputs import DEFAULT_HEIGHT_M, assumptions_text
from ..model.places import terminal, wgs84
from ..package import Json
from .arguments import Arguments
from .base import Algorithm, Work, number, report

ENDS = {"from": "Transmitter", "to": "Receiver"}


class PathLoss(Algorithm):
    NAME, TITLE, ICON = "pathloss", "Path loss", "probe"
    HELP = (
        "The basic transmission loss of ITU-R P.452 between two points. Heights are above ground. Where the loss is "
        "undetermined, as over missing terrain, it is empty and the notes say why.\n"
        "A point without a coordinate system is in the project's, or in WGS84 where there is no project."
    )

    def initAlgorithm(self, config: Json | None = None) -> None:
        for end, text in ENDS.items():
            self.addParameter(QgsProcessingParameterPoint(end.upper(), text))
            self.addParameter(number(f"{end.upper()}_HEIGHT", f"{text}'s height (m)", DEFAULT_HEIGHT_M))
        self.addParameter(number("FREQUENCY", "Frequency (MHz)", 2700))
        self.add_terrain()
        self.add_settings(has_tables=False)
        self.addOutput(QgsProcessingOutputNumber("LOSS_DB", "Loss (dB)"))
        self.addOutput(QgsProcessingOutputNumber("DISTANCE_KM", "Distance (km)"))
        self.addOutput(QgsProcessingOutputString("MECHANISM", "Dominant mechanism"))
        self.addOutput(QgsProcessingOutputString("NOTES", "Notes"))

    def plan(self, arguments: Arguments) -> Work:
        inputs = arguments.inputs()
        body: Json = {**inputs.members(), "frequencyMhz": arguments.number("FREQUENCY")}
        for end in ENDS:
            body[end] = terminal(
                arguments.get("Point", end.upper(), wgs84()), arguments.number(f"{end.upper()}_HEIGHT")
            )

        def work(context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Json:
            path = self.bridge.ask("path", body)
            notes = [note["message"] for note in path["notes"]]
            loss = "Undetermined" if path["lossDb"] is None else f"{path['lossDb']:.3f} dB"
            basis = assumptions_text(inputs.terrain, path["settings"])
            text = f"{loss} over {path['distanceKm']:.3f} km at {path['frequencyMhz']:g} MHz, with {basis}"
            report(feedback, text, inputs.warnings(path) + notes)
            return {
                "LOSS_DB": path["lossDb"],
                "DISTANCE_KM": path["distanceKm"],
                "MECHANISM": path.get("mechanism", ""),
                "NOTES": "; ".join(notes),
            }

        return work
