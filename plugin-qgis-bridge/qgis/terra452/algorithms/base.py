"""What the algorithms share: their common parameters, and the way they report."""

from __future__ import annotations

from typing import Callable

from qgis.core import (
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)
from qgis.PyQt.QtGui import QIcon

from ..client.bridge import Bridge
from ..client.errors import Cancelled, Failure
from ..model.inputs import setting_text
from ..package import Json, declarations, icon
from .arguments import Arguments, parameter_name

#: The part of an algorithm that runs off the main thread. It gives the outputs.
Work = Callable[[QgsProcessingContext, QgsProcessingFeedback], Json]


def number(name: str, text: str, default: float | None = None, optional: bool = False) -> QgsProcessingParameterNumber:
    return QgsProcessingParameterNumber(name, text, QgsProcessingParameterNumber.Type.Double, default, optional)


def plot_destination(text: str) -> QgsProcessingParameterFileDestination:
    return QgsProcessingParameterFileDestination("PLOT", text, "SVG (*.svg)", optional=True)


def report(feedback: QgsProcessingFeedback, text: str, warnings: list[str]) -> None:
    for warning in warnings:
        feedback.pushWarning(warning)
    feedback.pushInfo(text)


def load_when_done(context: QgsProcessingContext, layer: QgsMapLayer, output: str) -> None:
    """As it is, with its name, style and properties."""
    details = QgsProcessingContext.LayerDetails(layer.name(), context.project(), output)
    details.forceName = True
    context.temporaryLayerStore().addMapLayer(layer)
    context.addLayerToLoadOnCompletion(layer.id(), details)


class Algorithm(QgsProcessingAlgorithm):
    NAME, TITLE, HELP, ICON = "", "", "", "terra452"

    def __init__(self, bridge: Bridge) -> None:
        super().__init__()
        self.bridge = bridge
        self._work: Work | None = None
        self._refusal = ""

    def createInstance(self) -> Algorithm:
        return type(self)(self.bridge)

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return self.TITLE

    def shortHelpString(self) -> str:
        return self.HELP

    def icon(self) -> QIcon:
        return icon(self.ICON)

    def plan(self, arguments: Arguments) -> Work:
        """Runs on the main thread, where layers may be touched."""
        raise NotImplementedError

    def prepareAlgorithm(
        self, parameters: Json, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        try:
            self._work = self.plan(Arguments(self, parameters, context))
        except (Failure, OSError) as failure:
            # Raised here, it would reach a script only as "There were errors executing the algorithm".
            self._refusal = str(failure)
        return True

    def processAlgorithm(
        self, parameters: Json, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Json:
        if self._work is None:
            raise QgsProcessingException(self._refusal)
        try:
            return self._work(context, feedback or QgsProcessingFeedback())
        except Cancelled:
            return {}
        except (Failure, OSError) as failure:
            raise QgsProcessingException(str(failure)) from None

    def add_advanced(self, parameter: QgsProcessingParameterDefinition) -> None:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.addParameter(parameter)

    def add_declared(self, declared: list[Json], is_advanced: bool) -> None:
        """From the engine's declarations. They have no default here, so that a rules file is not overridden."""
        for each in declared:
            name = parameter_name(each)
            text = f"{each['flag']} ({each['unit']})" if "unit" in each else each["flag"]
            text += (
                f", default {setting_text(each['default'])}"
                if "default" in each and ("values" in each or "range" in each)
                else ""
            )
            if "values" in each:
                options = list(map(setting_text, each["values"]))
                parameter = QgsProcessingParameterEnum(name, text, options, optional=True, usesStaticStrings=True)
            elif "range" in each:
                parameter = number(name, text, optional="(required)" not in each["about"])
            else:
                parameter = QgsProcessingParameterString(name, text, optional=True)
            parameter.setHelp(each["about"])
            (self.add_advanced if is_advanced else self.addParameter)(parameter)

    def add_table(self, name: str) -> None:
        what = name.capitalize()
        self.addParameter(QgsProcessingParameterFile(name, f"{what}: a file", optional=True))
        types = [QgsProcessing.SourceType.TypeVector]
        self.addParameter(
            QgsProcessingParameterFeatureSource(f"{name}_LAYER", f"{what}: or a layer", types, optional=True)
        )

    def add_terrain(self) -> None:
        folder = QgsProcessingParameterFile.Behavior.Folder
        self.addParameter(QgsProcessingParameterFile("DEM", "Terrain: a folder", folder, optional=True))
        self.addParameter(QgsProcessingParameterRasterLayer("DEM_LAYER", "Terrain: or a layer or file", optional=True))

    def add_settings(self, has_tables: bool = True) -> None:
        """Without tables there is no verdict, so only the settings of the loss."""
        files = {"RULES": "Rules file", "LANDCOVER": "Land cover, for clutter", "LAND": "Land polygons, for the coast"}
        for name, text in files.items():
            self.add_advanced(QgsProcessingParameterFile(name, text, optional=True))
        if has_tables:
            self.add_advanced(QgsProcessingParameterCrs("FILE_CRS", "System of files not in degrees", optional=True))
            self.add_advanced(QgsProcessingParameterString("SHEET", "Sheet of a workbook", optional=True))
            self.add_advanced(QgsProcessingParameterBoolean("SKIP_INVALID", "Go on past bad rows of stations", False))
        self.add_declared([each for each in declarations()["settings"] if has_tables or each["scope"] == "loss"], True)
