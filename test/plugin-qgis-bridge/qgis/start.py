"""Given to `qgis --code`: runs the tests of TEST_MODULE once the window is up, then quits."""

import faulthandler
import os

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QApplication, QDockWidget
from qgis.utils import iface


def close_stray_question():
    """It would wait for ever."""
    window = QApplication.activeModalWidget()
    if window is not None and not window.windowTitle().startswith("terra452"):
        window.close()
        raise AssertionError(f"QGIS asked something: {window.windowTitle()}")


def run_and_quit():
    import desktop
    import support

    faulthandler.enable()
    faulthandler.dump_traceback_later(390)
    try:
        # A screen of 1366 × 768, less a title bar and a task bar.
        iface.mainWindow().setGeometry(0, 0, 1366, 697)
        # QGIS started in a smaller window, where the plugin's dock squeezed this one.
        layers = iface.mainWindow().findChild(QDockWidget, "Layers")
        desktop.pause(50)
        iface.mainWindow().resizeDocks([layers], [230], Qt.Orientation.Horizontal)
        support.run_tests(os.environ["TEST_MODULE"], after_each=desktop.tidy)
    finally:
        QgsProject.instance().clear()
        iface.actionExit().trigger()


watch = QTimer(interval=3000, timeout=close_stray_question)
watch.start()
QTimer.singleShot(0, run_and_quit)
