"""What no declaration tells: styled layers, and the copies of a check's inputs."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsVectorLayer,
)

from ..model.area_map import basis_text, open_map
from ..model.check import LAYER_NAMES, missing_tiles_text, open_layers, run_check
from ..model.inputs import Inputs
from ..model.tables import FileTable
from ..package import Json
from ..translation import tr
from .algorithm import Algorithm
from .arguments import Arguments

LAYER_OUTPUTS = {table: f"OUTPUT_{table.upper().replace('-', '_')}" for table in LAYER_NAMES}


def _load_when_done(context: QgsProcessingContext, layer: QgsMapLayer, output: str) -> None:
    """As it is, with its name, style and properties."""
    details = QgsProcessingContext.LayerDetails(layer.name(), context.project(), output)
    details.forceName = True
    context.temporaryLayerStore().addMapLayer(layer)
    context.addLayerToLoadOnCompletion(layer.id(), details)


class _Loading(Algorithm):
    should_load = False

    def initAlgorithm(self, config: Json | None = None) -> None:
        super().initAlgorithm(config)
        self.addParameter(QgsProcessingParameterBoolean("LOAD", tr("Add the result to the project"), True))

    def read(self, arguments: Arguments) -> Json:
        self.should_load = arguments.get("Bool", "LOAD")
        return super().read(arguments)


class Check(_Loading):
    """A GeoPackage is a check as the dock makes it, with its record and copies of its tables."""

    def initAlgorithm(self, config: Json | None = None) -> None:
        super().initAlgorithm(config)
        for table, output in LAYER_OUTPUTS.items():
            self.addOutput(QgsProcessingOutputVectorLayer(output, LAYER_NAMES[table]))

    def compute(self, body: Json, feedback: QgsProcessingFeedback) -> Json:
        if not body["out"].lower().endswith(".gpkg"):
            return super().compute(body, feedback)
        rest = dict(body)
        keys = [each["key"] for each in self.operation["parameters"] if each["kind"] == "table"]
        given = {key: rest.pop(key) for key in keys if key in rest and not isinstance(rest[key], list)}
        tables = {key: FileTable(each) if isinstance(each, str) else each for key, each in given.items()}
        terrain, settings, read = (rest.pop(key, {}) for key in ("terrain", "settings", "read"))
        inputs = Inputs(tables, terrain, settings, rest.pop("rules", ""), read)
        record, answer = run_check(self.bridge, inputs, Path(body["out"]), feedback, rest)
        open_paths = tr("Some paths are undetermined.") if record["counts"]["undetermined"] else ""
        warnings = [*filter(None, [open_paths, missing_tiles_text(record)]), *record["warnings"]]
        return {**answer, "warnings": warnings, "record": record}

    def finish(self, body: Json, answer: Json, context: QgsProcessingContext) -> Json:
        if "record" not in answer:
            return {}
        if self.should_load and context.project() is not None:
            for table, layer in open_layers(Path(body["out"]), answer["record"], context.transformContext()).items():
                _load_when_done(context, layer, LAYER_OUTPUTS[table])
        return {output: f"{body['out']}|layername={table}" for table, output in LAYER_OUTPUTS.items()}


class Investigate(_Loading):
    def finish(self, body: Json, answer: Json, context: QgsProcessingContext) -> Json:
        if self.should_load and context.project() is not None and body["out"].lower().endswith(".csv"):
            # This provider tells numbers from text, so that the table sorts by them.
            name = tr("Flux at {radar}", radar=body["radar"])
            uri = f"{Path(body['out']).as_uri()}?type=csv&geomType=none"
            _load_when_done(context, QgsVectorLayer(uri, name, "delimitedtext"), "OUTPUT")
        # A site whose flux is undetermined has no rank, wherever it is listed.
        strongest: Json = next((site for site in answer["sites"] if site["rank"] == 1), {})
        return {"STRONGEST_SITE": strongest.get("site", ""), "STRONGEST_PFD": strongest.get("pfdDbwM2Mhz")}


class AreaMap(Algorithm):
    should_load = False

    def read(self, arguments: Arguments) -> Json:
        body = super().read(arguments)
        self.should_load = arguments.take_over_loading(body["out"])
        return body

    def finish(self, body: Json, answer: Json, context: QgsProcessingContext) -> Json:
        if self.should_load:
            basis = basis_text(body.get("terrain", {}), answer["settings"])
            _load_when_done(context, open_map(Path(body["out"]), {**answer, "query": body, "basis": basis}), "OUTPUT")
        return {}


class PathLoss(Algorithm):
    def read(self, arguments: Arguments) -> Json:
        """A point always has a height here, so TX_HEIGHT and RX_HEIGHT replace it rather than clash with it."""
        body = super().read(arguments)
        for end, height in (("from", "txHeightM"), ("to", "rxHeightM")):
            if end in body and height in body:
                body[end]["heightM"] = body.pop(height)
        return body

    def compute(self, body: Json, feedback: QgsProcessingFeedback) -> Json:
        answer = super().compute(body, feedback)
        return {**answer, "warnings": answer["warnings"] + [note["message"] for note in answer["notes"]]}


#: By the operation's name.
HOOKS: dict[str, type[Algorithm]] = {"check": Check, "investigate": Investigate, "map": AreaMap, "path": PathLoss}
