from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination,
)

from ..model.check import LAYER_NAMES, counts_text, open_layers, run_check
from ..model.inputs import assumptions_text
from ..package import Json
from .arguments import Arguments
from .base import Algorithm, Work, load_when_done, report

LAYER_OUTPUTS = {table: f"OUTPUT_{table.upper().replace('-', '_')}" for table in LAYER_NAMES}
COUNTS = {"fail": "fail", "undetermined": "are undetermined", "pass": "pass", "coordination": "need coordination"}


class Check(Algorithm):
    NAME, TITLE = "check", "Check sites"
    HELP = (
        "The verdict for every site and radar under the IBPT rule, as a GeoPackage with styled layers of sites, "
        "paths, radars and coordination zones. Copies of the stations and radars are kept in a folder beside it.\n"
        "Give each input as a file or as a layer. A setting that is not set takes the rules file's value, or else "
        "its default."
    )

    def initAlgorithm(self, config: Json | None = None) -> None:
        self.add_table("STATIONS")
        self.add_table("RADARS")
        self.add_terrain()
        self.add_settings()
        self.addParameter(QgsProcessingParameterBoolean("LOAD", "Add the layers to the project", True))
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Result", "GeoPackage (*.gpkg)"))
        for table, output in LAYER_OUTPUTS.items():
            self.addOutput(QgsProcessingOutputVectorLayer(output, LAYER_NAMES[table]))
        for key, words in COUNTS.items():
            self.addOutput(QgsProcessingOutputNumber(f"{key.upper()}_COUNT", f"Sites that {words}"))

    def plan(self, arguments: Arguments) -> Work:
        inputs = arguments.inputs("stations", "radars")
        out = arguments.writable(arguments.get("FileOutput", "OUTPUT"))
        should_load = arguments.get("Bool", "LOAD")

        def work(context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Json:
            record = run_check(self.bridge, inputs, out, feedback)
            basis = assumptions_text(inputs.terrain, record["settings"])
            report(feedback, f"{counts_text(record['counts'])}, with {basis}", record["warnings"])
            if should_load and context.project() is not None:
                for table, layer in open_layers(out, record, context.transformContext()).items():
                    load_when_done(context, layer, LAYER_OUTPUTS[table])
            return {
                "OUTPUT": str(out),
                **{output: f"{out}|layername={table}" for table, output in LAYER_OUTPUTS.items()},
                **{f"{key.upper()}_COUNT": record["counts"][key] for key in COUNTS},
            }

        return work
