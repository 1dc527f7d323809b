"""The algorithm of any operation, made from its declaration."""

from __future__ import annotations

import html
import os
import re
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputBoolean,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
)
from qgis.PyQt.QtGui import QIcon

from ..client.bridge import Bridge
from ..client.errors import Cancelled, Failure, describe_problem
from ..model.inputs import assumptions_text, reading_text, with_files
from ..model.rasters import Raster
from ..model.tables import LayerTable
from ..package import Json, icon
from ..translation import tr, tr_declared
from ..words import about_of, label_of, sentence
from .arguments import Arguments
from .parameters import definitions, name_of

OUTPUT_TYPES = {
    "number": QgsProcessingOutputNumber,
    "text": QgsProcessingOutputString,
    "switch": QgsProcessingOutputBoolean,
}
ICONS = {"path": "probe", "probe": "probe", "map": "map", "dossier": "dossier", "verify": "dossier"}


def _output(answer: Json, declared: Json) -> Any:
    value: Any = answer
    for step in declared["member"].split("."):
        value = dict(enumerate(value)).get(int(step)) if isinstance(value, list) else (value or {}).get(step)
    if declared["kind"] != "text":
        return value
    parts = value if isinstance(value, list) else [] if value is None else [value]
    return "; ".join(part["message"] if isinstance(part, dict) else str(part) for part in parts)


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, bridge: Bridge, operation: Json) -> None:
        super().__init__()
        self.bridge, self.operation = bridge, operation
        self._body: Json | None = None
        self._refusal = ""

    def createInstance(self) -> Algorithm:
        return type(self)(self.bridge, self.operation)

    def name(self) -> str:
        return str(self.operation.get("processingName", self.operation["route"].replace("-", "")))

    def displayName(self) -> str:
        return tr_declared(self.operation["title"])

    def shortHelpString(self) -> str:
        shown = [each for each in self.operation["parameters"] if "within" not in each and not each.get("isHidden")]
        lines = [f"{sentence(tr_declared(self.operation['about']))} (terra452 {self.operation['name']})."]
        return html.escape("\n".join(lines + [f"{label_of(each)}: {about_of(each)}" for each in shown]), quote=False)

    def icon(self) -> QIcon:
        return icon(ICONS.get(self.operation["name"], "terra452"))

    def initAlgorithm(self, config: Json | None = None) -> None:
        for definition in definitions(self.operation):
            self.addParameter(definition)
        for name, declared in self.operation.get("outputs", {}).items():
            self.addOutput(OUTPUT_TYPES[declared["kind"]](name, tr_declared(declared["about"])))

    def read(self, arguments: Arguments) -> Json:
        """The request's body. It runs on the main thread, where layers may be touched."""
        body = arguments.body(self.operation)
        has_table = any(each["key"] == "format" and "table" in each["values"] for each in self.operation["parameters"])
        if has_table and not self.operation.get("printsRows"):
            body.setdefault("format", "table")
        return body

    def _ask(self, body: Json, feedback: QgsProcessingFeedback) -> Json:
        """The engine's answer, with its warnings as text."""
        is_quick = self.operation.get("isQuick") and not body.get("terrain", {}).get("download")
        route = self.operation["route"]
        answer = self.bridge.ask(route, body) if is_quick else self.bridge.run_job(route, body, feedback)
        return {**answer, "warnings": [describe_problem(each) for each in answer.get("warnings", [])]}

    def finish(self, body: Json, answer: Json, context: QgsProcessingContext) -> Json:
        """Loads layers, and gives the outputs that are not declared."""
        return {}

    def compute(self, body: Json, feedback: QgsProcessingFeedback) -> Json:
        """The engine reads a copy of each layer. Its errors and warnings name the layer again."""
        copies: dict[str, LayerTable] = {}
        rasters: list[Raster] = []

        def copied(value: Any, scratch: str) -> Any:
            if isinstance(value, dict):
                return {key: copied(each, scratch) for key, each in value.items()}
            if isinstance(value, list):
                return [copied(each, scratch) for each in value]
            if isinstance(value, Raster):
                rasters.append(value)
            if not isinstance(value, LayerTable):
                return value
            value.require_unshifted(body.get("read", {}).get("crs", ""))
            # An operator goes by the name of its table.
            stem = re.sub(r'[\\/:*?"<>|]', "_", value.name)[:80] or "layer"
            path = str(value.copy_to(Path(tempfile.mkdtemp(dir=scratch)), stem, feedback))
            copies[path] = value
            return path

        def in_own_names(text: str) -> str:
            for path, table in copies.items():
                text = text.replace(path, table.place)
            return text

        with tempfile.TemporaryDirectory(prefix="terra452-") as scratch:
            try:
                answer = self._ask(with_files(copied(body, scratch), feedback), feedback)
            except Failure as failure:
                raise Failure(in_own_names(str(failure))) from failure
        notes = [note for table in copies.values() for note in table.notes]
        notes += [note for raster in rasters for note in raster.notes]
        for line in reading_text(answer):
            feedback.pushInfo(in_own_names(line))
        return {**answer, "warnings": list(dict.fromkeys([*notes, *map(in_own_names, answer["warnings"])]))}

    def prepareAlgorithm(
        self, parameters: Json, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        try:
            self._body = self.read(Arguments(self, parameters, context))
        except (Failure, OSError) as failure:
            # Raised here, it would reach a script only as "There were errors executing the algorithm".
            self._refusal = str(failure)
        return True

    def processAlgorithm(
        self, parameters: Json, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Json:
        body, feedback = self._body, feedback or QgsProcessingFeedback()
        if body is None:
            raise QgsProcessingException(self._refusal)
        try:
            answer = self.compute(body, feedback)
            for warning in answer["warnings"]:
                feedback.pushWarning(warning)
            for key in ("text", "remarks"):
                if answer.get(key):
                    feedback.pushConsoleInfo(answer[key])
            if "settings" in answer:
                assumptions = assumptions_text(body.get("terrain", {}), answer["settings"])
                feedback.pushInfo(tr("With {inputs}.", inputs=assumptions))
            more = self.finish(body, answer, context)
        except Cancelled:
            return {}
        except (Failure, OSError) as failure:
            raise QgsProcessingException(str(failure)) from None
        outputs = {name: _output(answer, each) for name, each in self.operation.get("outputs", {}).items()}
        for each in self.operation["parameters"]:
            if each.get("access") == "write":
                path = (body.get(each["within"], {}) if "within" in each else body).get(each["key"])
                outputs[name_of(each)] = path if path and os.path.exists(path) else None
        return {**outputs, **more}
