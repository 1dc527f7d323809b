from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
)

from ..client.errors import describe_problem
from ..model.inputs import setting_text
from ..package import Json, declarations
from .arguments import Arguments
from .base import Algorithm, Work, plot_destination, report


def _outcome_text(outcome: Json) -> str:
    text = f"Category {outcome['category']}: {outcome['verdict']}"
    if outcome["worstMarginDb"] is None:
        return text
    return f"{text}; worst margin {outcome['worstMarginDb']:.2f} dB at {outcome['worstFrequencyMhz']:g} MHz"


def _summary(answer: Json) -> str:
    return "\n".join(
        [
            f"{_outcome_text(answer)} (applied)",
            _outcome_text(answer["other"]),
            *(
                f"{each['name']} = {setting_text(each['value'])} {each['unit']} ({each['source']})"
                for each in answer["parameters"]
            ),
            *answer["assumptions"],
        ]
    )


class RadarMask(Algorithm):
    NAME, TITLE = "radarmask", "Check a radar's spectrum"
    HELP = (
        "Checks a spectrum analyser's export over 2500-2690 MHz against the mask of ITU-R SM.1541 and the floor of "
        "SM.329. A part that was not measured, or that lies in the analyser's noise, is undetermined.\n"
        "The log marks the figures that were not checked against the Recommendations' text; the advanced "
        "parameters replace them."
    )

    def initAlgorithm(self, config: Json | None = None) -> None:
        self.addParameter(QgsProcessingParameterFile("SPECTRUM", "Spectrum"))
        for index, group in enumerate(declarations()["radarMask"]):
            self.add_declared(group, is_advanced=index > 0)
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Margin by frequency", "CSV (*.csv)"))
        self.addParameter(plot_destination("Plot of the spectrum and the mask"))
        self.addOutput(QgsProcessingOutputString("VERDICT", "Verdict"))
        self.addOutput(QgsProcessingOutputNumber("WORST_MARGIN_DB", "Worst margin (dB)"))
        self.addOutput(QgsProcessingOutputNumber("WORST_FREQUENCY_MHZ", "Its frequency (MHz)"))

    def plan(self, arguments: Arguments) -> Work:
        files = arguments.outputs(out="OUTPUT", plot="PLOT")
        options = arguments.declared([each for group in declarations()["radarMask"] for each in group])
        body = {"spectrum": arguments.path("SPECTRUM"), **options, **files}

        def work(context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Json:
            answer = self.bridge.ask("radar-mask", body)
            report(feedback, _summary(answer), [describe_problem(each) for each in answer["warnings"]])
            return {
                "OUTPUT": files["out"],
                "PLOT": files.get("plot"),
                "VERDICT": answer["verdict"],
                "WORST_MARGIN_DB": answer["worstMarginDb"],
                "WORST_FREQUENCY_MHZ": answer["worstFrequencyMhz"],
            }

        return work
