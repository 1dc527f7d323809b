"""What a user does and sees in QGIS's window."""

import os
import time
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QEventLoop, QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLineEdit, QTextBrowser
from qgis.utils import iface

from support import DEMO_TERRAIN, EXAMPLES, FOLDER, plugin

WGS84 = QgsCoordinateReferenceSystem("EPSG:4326")


def dock():
    return plugin().dock


def pause(ms):
    loop = QEventLoop()
    QTimer.singleShot(ms, loop.quit)
    loop.exec()


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"still waiting; the message bar has {messages()}"
        pause(10)
    return condition()


def settle():
    from terra452.gui.background import Background

    wait_until(lambda: not any(each.is_busy for each in iface.mainWindow().findChildren(Background)))


def changes():
    """What the dock says of its inputs, once the user has come back from another program."""
    QApplication.instance().applicationStateChanged.emit(Qt.ApplicationState.ApplicationActive)
    settle()
    return dock().results.changes.text()


def messages():
    """As they are shown, so that text taken for HTML is missed."""
    return "\n".join(item.findChild(QTextBrowser).toPlainText() for item in iface.messageBar().items())


def press(parent, text):
    """`text` is the button's in English."""
    from terra452.translation import tr_declared

    buttons = parent.findChildren(QAbstractButton)
    [button] = [each for each in buttons if each.text().replace("&", "") == tr_declared(text)]
    assert button.isEnabled(), f"{text} is disabled"
    button.click()


def dialogs():
    return [each for each in QApplication.topLevelWidgets() if isinstance(each, QDialog) and each.isVisible()]


def dialog(title):
    """`title` is a part of its title, or the whole in English."""
    from terra452.translation import tr_declared

    def found():
        return next((each for each in dialogs() if tr_declared(title) in each.windowTitle()), None)

    return wait_until(found)


def give_file(path):
    """To the file dialog that is open."""
    window = wait_until(lambda: next((each for each in dialogs() if isinstance(each, QFileDialog)), None))
    window.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    window.accept()
    settle()


def press_in_bar(text):
    press(iface.messageBar().currentItem(), text)


def bar_level():
    return iface.messageBar().currentItem().level()


def type_into(box, text):
    """With real keystrokes, and then on to the next control."""
    box.window().activateWindow()
    QApplication.setActiveWindow(box.window())
    box.setFocus()
    QTest.keyClick(box, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key.Key_Tab)


def fetch_from(address):
    """Answers the question whether to fetch terrain. Gives the tiles that it named."""
    window = dialog("fetch terrain")
    type_into(window.form.controls["mirror"].widget, address)
    wait_until(lambda: address in window.address.text())
    picture("fetch", window)
    tiles = window.tiles.text()
    press(window, "Fetch")
    settle()
    return tiles


def tidy():
    for window in dialogs():
        window.reject()
    iface.messageBar().clearWidgets()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def picture(name, widget=None):
    """Every window must fit a screen of 1366 × 768, less a title bar and a task bar."""
    size = (widget or iface.mainWindow()).size()
    assert size.width() <= 1366 and size.height() <= 697, f"{name} is {size.width()} × {size.height()}"
    if os.environ.get("TEST_PICTURES"):
        pause(600)
        wait_until(lambda: not iface.mapCanvas().isDrawing())
        (widget or iface.mainWindow()).grab().save(str(Path(os.environ["TEST_PICTURES"]) / f"{name}.png"))


def new_project():
    QgsProject.instance().clear()
    iface.newProject(False)


def choose(stations=EXAMPLES / "stations.csv", radars=EXAMPLES / "radars.csv", terrain=DEMO_TERRAIN):
    for key, source in (("stations", stations), ("radars", radars), ("terrain", terrain)):
        dock().form.pickers[key].choose(str(source) if isinstance(source, Path) else f"layer:{source.id()}")


def run(**sources):
    """Gives the new result, or None where there is none."""
    before = dock().results.result
    choose(**sources)
    press(dock(), "Run")
    settle()
    return None if dock().results.result is before else dock().results.result


def station_row(site, lon, lat):
    """The demo's first transmitter, at another place."""
    with open(EXAMPLES / "stations.csv") as file:
        return f"{site},{lon:.4f},{lat:.4f},{file.readline().strip().split(',', 3)[3]}"


def start_long_job():
    """2,000 invented sites and 60 radars, at a step of 1 m."""
    path = FOLDER / "many.csv"
    path.write_text("\n".join(station_row(f"S{i}", 5.4 + i % 50 * 0.002, 50.12 + i // 50 * 0.002) for i in range(2000)))
    radars = FOLDER / "many radars.csv"
    radars.write_text("\n".join(["name,lon,lat,height_m", *(f"R{i},5.7,{50.25 + i / 1000},20" for i in range(60))]))
    choose(stations=path, radars=radars)
    dock().form.set_settings({"stepM": 1}, {})
    press(dock(), "Run")
    wait_until(lambda: dock().progress.maximum() > 0)
    assert dock().job.is_busy
    dock().form.set_settings({}, {})


def paths_of(result):
    return {(each["site"], each["radar"]): each for each in result.paths.getFeatures()}


def click_row(table, **values):
    row = next(i for i, each in enumerate(table.rows) if values.items() <= each.items())
    index = table.model().index(row, 0)
    table.scrollTo(index)
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(index).center())
    settle()
    return index


def on_map(lon, lat):
    crs = iface.mapCanvas().mapSettings().destinationCrs()
    return QgsCoordinateTransform(WGS84, crs, QgsProject.instance()).transform(QgsPointXY(lon, lat))


def click_map(lon, lat):
    canvas = iface.mapCanvas()
    pixel = canvas.getCoordinateTransform().transform(on_map(lon, lat))
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(round(pixel.x()), round(pixel.y())))
    settle()
