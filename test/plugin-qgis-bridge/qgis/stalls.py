"""Measures how long QGIS's window stands still with a real network's size. See stalls.test.ts."""

import json
import time
from contextlib import contextmanager

from qgis.core import Qgis
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.utils import iface
from terra452.gui.background import Background

import desktop
from desktop import dock, picture, press
from support import FOLDER, read_csv, shared

TICK_MS = 5
steps = []


@contextmanager
def step(name):
    """The longest time between two ticks of a timer: by the clock, and by the processor time of the window's thread."""
    ticks = []

    def tick():
        ticks.append((time.perf_counter(), time.thread_time()))

    timer = QTimer(interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer, timeout=tick)
    tick()
    timer.start()
    yield
    desktop.pause(50)
    # Not settle(), whose own search of the whole window would be the longest stall.
    desktop.wait_until(lambda: not any(each.is_busy for each in dock().findChildren(Background)))
    desktop.wait_until(lambda: not dock().profile.background.is_busy)
    desktop.wait_until(lambda: not iface.mapCanvas().isDrawing())
    timer.stop()
    tick()
    clock_s, own_s = (max(b[kind] - a[kind] for a, b in zip(ticks, ticks[1:])) for kind in (0, 1))
    times = {"longest stall, ms": clock_s, "of processor time, ms": own_s, "in all, ms": ticks[-1][0] - ticks[0][0]}
    steps.append({"step": name, **{title: round(1000 * seconds) for title, seconds in times.items()}})
    (FOLDER / "steps.json").write_text(json.dumps({"qgis": Qgis.QGIS_VERSION, "steps": steps}))


def click(table, row):
    index = table.model().index(row, 0)
    table.scrollTo(index)
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(index).center())


def test_handles_5240_sites_and_9_radars():
    stations = FOLDER / "flanders.csv"
    positions = read_csv(shared("cases/flanders-positions.csv"))
    stations.write_text("\n".join(desktop.station_row(r["site"], float(r["lon"]), float(r["lat"])) for r in positions))
    desktop.choose(stations=stations, radars=shared("cases/radars.csv"), terrain=shared("terrain/belgium-srtm3"))
    sites, canvas = dock().results.sites, iface.mapCanvas()
    table = sites.table
    desktop.pause(500)
    with step("run, load and draw"):
        press(dock(), "Run")
        desktop.wait_until(lambda: table.rows, seconds=170)
    picture("stalls-all")
    for level, rows in enumerate(("sites", "paths")):
        with step(f"list the {rows}"):
            sites.level.setCurrentIndex(level)
        with step(f"sort {len(table.rows)} rows by each column"):
            for column in (0, 2, 4, 5, 1):
                table.sortByColumn(column, Qt.SortOrder.AscendingOrder)
                desktop.pause(20)
        with step(f"scroll the {rows}"):
            for share in range(11):
                table.verticalScrollBar().setValue(table.verticalScrollBar().maximum() * share // 10)
                desktop.pause(20)
        with step(f"search the {rows}"):
            for text in ("2", "21", "210", ""):
                sites.search.setText(text)
                desktop.pause(20)
        for which, row in (("worst", 0), ("best", len(table.rows) - 1)):
            with step(f"click the {which} of the {rows}: zoom and profile"):
                click(table, row)
            assert dock().profile.path is not None
            picture(f"stalls-{which}")
        with step(f"select all {rows}"):
            table.selectAll()
        with step(f"copy all {rows}"):
            table.copy_rows()
    assert len(table.rows) == 9 * dock().results.result.sites.featureCount() > 9 * 5000
    with step("another antenna height"):
        dock().profile.antenna.setValue(20)
    with step("zoom the profile"):
        for _ in range(8):
            dock().profile.plot.zoom(1.5)
            desktop.pause(20)
    with step("draw everything, with the passing paths"):
        press(sites, "Show Passing Paths")
        canvas.zoomToFullExtent()
    with step("select every path on the map"):
        dock().results.result.paths.selectAll()
