"""What QGIS loads: the Processing provider always, the docks only where there is a window."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QApplication

from .algorithms.provider import Provider
from .client.bridge import Bridge
from .package import icon
from .translation import tr

if TYPE_CHECKING:
    from qgis.gui import QgisInterface, QgsDockWidget

    from .gui.dock import Dock

MENU = "&terra452"


class Plugin:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self.bridge = Bridge()
        self.provider: Provider | None = None
        self.dock: Dock | None = None
        self.actions: list[QAction] = []

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider(self.bridge)
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        from .gui.decimal_marks import follow_focus
        from .gui.dock import Dock
        from .gui.help_dialog import HelpDialog
        from .gui.node_dialog import NodeDialog

        self.initProcessing()
        window = self._iface.mainWindow()
        dock = self.dock = Dock(self._iface, self.bridge)
        self._iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
        window.resizeDocks([dock], [dock.fontMetrics().averageCharWidth() * 65], Qt.Orientation.Horizontal)
        lower: QgsDockWidget
        for lower in (dock.profile, dock.point):
            self._iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, lower)
            lower.hide()

        toggle = QAction(icon("terra452"), tr("Check Sites"), window)
        toggle.setToolTip(tr("terra452: check sites against the limit at radars"))
        dock.setToggleVisibilityAction(toggle)
        self_test = QAction(tr("Node.js and Self-Test…"), window)
        self_test.triggered.connect(lambda: NodeDialog(dock).show())
        guide = QAction(tr("Help"), window)
        guide.triggered.connect(lambda: HelpDialog(dock).show())
        self.actions = [toggle, self_test, guide]
        self._focus = QApplication.instance().focusChanged.connect(follow_focus)
        self._iface.addToolBarIcon(toggle)
        for action in self.actions:
            self._iface.addPluginToMenu(MENU, action)

    def unload(self) -> None:
        if self.dock is not None:
            QApplication.instance().focusChanged.disconnect(self._focus)
            self.dock.release()
            for action in self.actions:
                self._iface.removePluginMenu(MENU, action)
                self._iface.removeToolBarIcon(action)
                action.deleteLater()
            for dock in (self.dock.profile, self.dock.point, self.dock):
                self._iface.removeDockWidget(dock)
                # At once, so that the project's signals reach it no more.
                sip.delete(dock)
            self.dock = None
        if self.provider is not None and not sip.isdeleted(self.provider):
            QgsApplication.processingRegistry().removeProvider(self.provider)
        self.provider = None
        self.bridge.close()
