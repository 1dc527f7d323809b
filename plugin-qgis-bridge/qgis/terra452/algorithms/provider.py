from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..client.bridge import Bridge
from ..package import declarations, icon
from .algorithm import Algorithm
from .hooks import HOOKS


class Provider(QgsProcessingProvider):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__()
        self._bridge = bridge

    def id(self) -> str:
        return "terra452"

    def name(self) -> str:
        return "terra452"

    def icon(self) -> QIcon:
        return icon("terra452")

    def loadAlgorithms(self) -> None:
        for operation in declarations()["operations"]:
            self.addAlgorithm(HOOKS.get(operation["name"], Algorithm)(self._bridge, operation))
