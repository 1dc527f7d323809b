from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..client.bridge import Bridge
from ..package import icon
from .area_map import AreaMap
from .check import Check
from .investigate import Investigate
from .path_loss import PathLoss
from .radar_mask import RadarMask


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
        for algorithm in (Check, PathLoss, AreaMap, Investigate, RadarMask):
            self.addAlgorithm(algorithm(self._bridge))
