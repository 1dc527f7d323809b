from __future__ import annotations

import os
from pathlib import Path

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterString,
    QgsVectorLayer,
)

from ..model.inputs import assumptions_text
from ..model.tables import FileTable
from ..package import Json, declarations
from .arguments import Arguments
from .base import Algorithm, Work, load_when_done, plot_destination, report

LISTED = 10


def _summary(answer: Json) -> str:
    def flux(row: Json) -> str:
        return "undetermined" if row["pfdDbwM2Mhz"] is None else f"{row['pfdDbwM2Mhz']:.2f} dBW/m²/MHz"

    def total(name: str, row: Json) -> str:
        return f"Sum of {name}: {'' if row['complete'] else 'at least '}{flux(row)}"

    return "\n".join(
        [
            *(
                f"{site['rank'] or '?'}. {site['site']} ({site['operator']}): {flux(site)}"
                for site in answer["sites"][:LISTED]
            ),
            *(total(each["operator"], each) for each in answer["operators"]),
            total("all", answer["total"]),
            f"In-band flux: {answer['inBand']['judgement'] or 'not judged'}. Third-order products in the radar's band: "
            f"{answer['productCount']}",
            *answer["assumptions"],
        ]
    )


class Investigate(Algorithm):
    NAME, TITLE = "investigate", "Find the source of interference"
    HELP = (
        "Ranks the sites by their flux at one radar, strongest first, with the bearing at which the radar sees each "
        "and the flux at 50, 20, 1 and 0.1% of the time. A bearing keeps to the sector of the strobe.\n"
        "Each file or layer is one operator. Sums are information only: the rule is per site."
    )

    def initAlgorithm(self, config: Json | None = None) -> None:
        self.add_table("STATIONS")
        files = QgsProcessing.SourceType.TypeFile
        self.addParameter(
            QgsProcessingParameterMultipleLayers("OTHERS", "Other operators' files", files, optional=True)
        )
        self.add_table("RADARS")
        self.addParameter(QgsProcessingParameterString("RADAR", "Radar's name"))
        self.add_terrain()
        self.add_declared(declarations()["investigate"], is_advanced=False)
        self.add_settings()
        self.addParameter(QgsProcessingParameterBoolean("LOAD", "Add the ranking to the project", True))
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Ranking", "CSV (*.csv)"))
        self.addParameter(plot_destination("Plot of flux by bearing"))
        self.addOutput(QgsProcessingOutputString("STRONGEST_SITE", "Strongest site"))
        self.addOutput(QgsProcessingOutputNumber("STRONGEST_PFD", "Its flux (dBW/m²/MHz)"))

    def plan(self, arguments: Arguments) -> Work:
        inputs = arguments.inputs("stations", "radars")
        others = (
            [os.path.abspath(path) for path in arguments.get("FileList", "OTHERS")] if arguments.has("OTHERS") else []
        )
        should_load = arguments.get("Bool", "LOAD")
        files = arguments.outputs(out="OUTPUT", plot="PLOT")
        query = {
            "radar": arguments.get("String", "RADAR"),
            **arguments.declared(declarations()["investigate"]),
            **files,
        }

        def work(context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Json:
            with inputs.request(feedback) as body:
                # An operator goes by the name of its table, which the copy has lost.
                table = inputs.tables["stations"]
                own = (
                    str(table.path)
                    if isinstance(table, FileTable)
                    else {"name": f"{table.name}.csv", "text": Path(body["stations"]).read_text(encoding="utf-8")}
                )
                answer = self.bridge.run_job("investigate", {**body, **query, "stations": [own, *others]}, feedback)
            basis = assumptions_text(inputs.terrain, answer["settings"])
            report(feedback, f"{_summary(answer)}\nWith {basis}", inputs.warnings(answer))
            if should_load and context.project() is not None:
                # This provider tells numbers from text, so that the table sorts by them.
                uri = f"{Path(files['out']).as_uri()}?type=csv&geomType=none"
                load_when_done(context, QgsVectorLayer(uri, f"Flux at {query['radar']}", "delimitedtext"), "OUTPUT")
            strongest: Json = next((site for site in answer["sites"] if site["rank"] == 1), {})
            return {
                "OUTPUT": files["out"],
                "PLOT": files.get("plot"),
                "STRONGEST_SITE": strongest.get("site", ""),
                "STRONGEST_PFD": strongest.get("pfdDbwM2Mhz"),
            }

        return work
