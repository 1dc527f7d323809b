"""The profile, the table, the area map's dialog and the look of a check. The tests need a decimal comma."""

import json
import math
import os
import re
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsCoordinateTransform, QgsFeedback, QgsGeometry, QgsProject, QgsRenderContext
from qgis.PyQt.QtCore import QEvent, QLocale, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QColor, QFocusEvent, QImage, QMouseEvent, QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDialogButtonBox
from qgis.utils import iface
from terra452.gui.clipboard import clipboard_data
from terra452.gui.profile_drawing import FOLIAGE, NEEDED
from terra452.gui.terrain_layer import present_check
from terra452.gui.widgets import number_text
from terra452.model import check
from terra452.model.inputs import Inputs
from terra452.model.relief import write_relief
from terra452.model.tables import FileTable
from terra452.translation import tr

import desktop
from desktop import WGS84, click_map, click_row, dialog, dock, paths_of, picture, press, run, settle
from support import DEMO_TERRAIN, EXAMPLES, FOLDER, holds, near, plugin, read_csv

RIDGE = ("Invented Ridge", "Invented Radar A")
LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
project = QgsProject.instance()


def ask(route, **body):
    return plugin().bridge.ask(route, {"terrain": {"dem": [str(DEMO_TERRAIN)]}, **body})


def type_in(box, text):
    box.selectAll()
    QTest.keyClicks(box, text)
    QApplication.sendEvent(box, QFocusEvent(QEvent.Type.FocusOut))
    settle()


def save(button, path):
    press(dock().profile, button)
    window = dialog("save the profile")
    window.selectFile(str(path))
    window.accept()


def count_of(colour, image):
    pixels = image.convertToFormat(QImage.Format.Format_RGB32)
    return memoryview(pixels.constBits().asstring(pixels.sizeInBytes())).cast("I").tolist().count(QColor(colour).rgb())


def drawn(layer):
    """The features that its style draws, each with its colours."""
    renderer, context, found = layer.renderer().clone(), QgsRenderContext(), []
    renderer.startRender(context, layer.fields())
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        found.append((feature, [symbol.color().name() for symbol in renderer.symbolsForFeature(feature, context)]))
    renderer.stopRender(context)
    return [each for each in found if each[1]]


def test_asks_for_terrain_before_a_profile_between_two_points():
    project.setCrs(WGS84)
    press(dock(), "Profile")
    for x in (50, 150):
        QTest.mouseClick(iface.mapCanvas().viewport(), LEFT, pos=QPoint(x, 50))
    press(dock(), "Profile")
    assert dock().profile.isVisible() and dock().profile.path is None
    holds(dock().profile.plot.words.lower(), "terr")
    press(dock().profile, "Close the Profile")


def test_gives_an_empty_project_relief_a_belgian_projection_labels_and_round_zones():
    result = run()
    assert project.crs().authid() == "EPSG:3812"
    *_, zones, relief = project.layerTreeRoot().layerOrder()
    assert Path(relief.source()).parent == result.file.parent and relief.isValid()
    to_degrees = QgsCoordinateTransform(relief.crs(), WGS84, project)
    assert to_degrees.transformBoundingBox(relief.extent()).contains(result.sites.extent())
    shades = {relief.dataProvider().sample(desktop.on_map(5.4 + i / 200, 50.2), 1)[0] for i in range(40)}
    assert len(shades) > 20 and not any(map(math.isnan, shades))
    ring = QgsGeometry(next(zones.getFeatures()).geometry())
    ring.transform(QgsCoordinateTransform(WGS84, project.crs(), project))
    near(ring.boundingBox().width() / ring.boundingBox().height(), 1, 0.005)

    def labels():
        placed = None if iface.mapCanvas().isDrawing() else iface.mapCanvas().labelingResults()
        return placed and {each.labelText for each in placed.labelsWithinRect(iface.mapCanvas().extent())}

    desktop.wait_until(lambda: {RIDGE[0], "Invented Valley"} <= (labels() or set()))
    assert tr("Fails") in [rule.label() for rule in result.sites.renderer().rootRule().children()]
    picture("views-check")


def test_shows_numbers_with_the_locales_decimal_mark():
    margin_db = paths_of(dock().results.result)[RIDGE]["margin_db"]
    index = click_row(dock().results.sites.table, site=RIDGE[0])
    units, hundredths = divmod(round(-100 * margin_db), 100)
    assert index.siblingAtColumn(2).data() == f"−{units},{hundredths:02}"
    assert not re.search(r"\d\.\d", dock().profile.heading.text() + dock().profile.finding.text())


def test_draws_passing_paths_only_on_request():
    paths, sites = dock().results.result.paths, dock().results.sites
    assert {feature["verdict"] for feature, _ in drawn(paths)} == {"fail"}
    press(sites, "Show Passing Paths")
    assert len(drawn(paths)) == paths.featureCount()
    model = iface.layerTreeView().layerTreeModel()
    for item in model.layerLegendNodes(project.layerTreeRoot().findLayer(paths))[-2:]:
        assert item.data(Qt.ItemDataRole.CheckStateRole) == Qt.CheckState.Checked
        item.setData(Qt.CheckState.Unchecked, Qt.ItemDataRole.CheckStateRole)
    assert not sites.passing.isChecked()


def test_leaves_the_map_most_of_its_height_and_shows_where_to_look():
    profile = dock().profile
    click_row(dock().results.sites.table, site=RIDGE[0])
    desktop.pause(100)
    picture("views-profile")
    assert iface.mainWindow().size().width() == 1366 and iface.mainWindow().size().height() == 697
    assert profile.height() <= 210 and iface.mapCanvas().height() >= 320, (profile.size(), iface.mapCanvas().size())
    near(profile.path["whereToLook"]["shortfallDb"], -paths_of(dock().results.result)[RIDGE]["margin_db"], 1e-9)
    assert count_of(NEEDED, profile.plot.grab().toImage()) > 5
    holds(profile.obstacles.text(), tr("not an ITU method, not compared with measurements"))
    press(profile, "Losses and Intermediates")
    picture("views-losses")
    profile.tabs.setCurrentWidget(profile.tabs.places)
    place = profile.tabs.places.rows[0]
    click_row(profile.tabs.places, **place)
    view = profile.plot.view
    assert view.start_km <= place["distanceKm"] <= view.end_km <= view.start_km + 1.01
    near(profile.marker.point_deg.x(), place["lonDeg"], 1e-9)
    picture("views-where-to-look")
    press(profile, "Losses and Intermediates")
    press(profile, "Whole Path")


def test_zooms_the_profile_about_the_cursor_and_drags_it():
    plot, length_km = dock().profile.plot, dock().profile.path["distanceKm"]
    desktop.pause(50)
    at, nothing = QPointF(round(plot.width() * 0.6), 60), Qt.MouseButton.NoButton
    under_km = plot.drawing().km_at(at.x())
    wheel = QWheelEvent(at, at, QPoint(), QPoint(0, 360), nothing, NO_KEY, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(plot, wheel)
    near(plot.view.end_km - plot.view.start_km, length_km / 1.5**3, 1e-9)
    near(plot.drawing().km_at(at.x()), under_km, 1e-9)
    engines = dict(map(tuple, dock().profile.path["scene"]["ground"]))
    for km, height_m in plot.view.ground:
        near(height_m, engines[km], 1e-6)
    QTest.mousePress(plot, LEFT, pos=at.toPoint())
    QApplication.sendEvent(plot, QMouseEvent(QEvent.Type.MouseMove, at - QPointF(80, 0), nothing, LEFT, NO_KEY))
    QTest.mouseRelease(plot, LEFT, pos=at.toPoint())
    near(plot.drawing().km_at(at.x() - 80), under_km, 1e-9)
    for key in ["+"] * 20 + [Qt.Key.Key_Right] * 3:
        QTest.keyClick(plot, key)
    near(plot.view.end_km - plot.view.start_km, 0.05, 1e-9)
    assert not plot.grab().isNull()
    QTest.mouseDClick(plot, LEFT, pos=at.toPoint())
    QTest.mouseRelease(plot, LEFT, pos=at.toPoint())
    assert plot.view.is_whole


def test_gives_the_sites_margin_and_verdict_at_a_typed_height():
    profile = dock().profile
    lower = FOLDER / "lower.csv"
    lower.write_text((EXAMPLES / "stations.csv").read_text().replace("50.236,32,", "50.236,1.5,"))
    given = {"stations": str(lower), "radars": str(EXAMPLES / "radars.csv"), "terrain": {"dem": [str(DEMO_TERRAIN)]}}
    checked = json.loads(plugin().bridge.run_job("check", {**given, "format": "json"}, QgsFeedback())["text"])
    site = next(each for each in checked["sites"] if each["site"] == RIDGE[0])
    assert site["verdict"] == "pass"
    for typed in ("1.5", "1,5"):
        type_in(profile.antenna, typed)
        assert profile.path["from"]["heightM"] == 1.5 and "whereToLook" not in profile.path
        margin = number_text(site["marginDb"], 2)
        holds(profile.notice.text(), tr("passes by {margin} dB", margin=margin), site["radar"])
        picture("views-what-if")
        press(profile, "Reset")
        settle()
        assert not profile.notice.isVisible()
    type_in(profile.antenna, "1200")
    holds(profile.notice.text(), "up to 1000 m")


def test_shows_and_saves_the_profile_between_two_clicks():
    profile = dock().profile
    iface.mapCanvas().setCenter(desktop.on_map(5.5, 50.2))
    iface.mapCanvas().zoomScale(200_000)
    press(dock(), "Profile")
    click_map(5.47, 50.22)
    QTest.keyClick(iface.mapCanvas(), Qt.Key.Key_Escape)
    click_map(5.42, 50.18)
    click_map(5.58, 50.23)
    press(dock(), "Profile")
    for box, typed in ((profile.antenna, "12,5"), (profile.receiver, "20.5"), (profile.frequency, "1300,5")):
        type_in(box, typed)
    start, end = profile.path["from"], profile.path["to"]
    for point, clicked in ((start, (5.42, 50.18)), (end, (5.58, 50.23))):
        near(math.dist((point["lonDeg"], point["latDeg"]), clicked), 0, 0.002)
    ends = {"from": {**start, "heightM": 12.5}, "to": {**end, "heightM": 20.5}}
    path = ask("path", **ends, frequencyMhz=1300.5)
    holds(profile.finding.text(), number_text(path["lossDb"], 2))
    assert dock().results.sites.selected_path() is None
    picture("views-two-points")

    save("Save as CSV…", FOLDER / "coupe é")
    rows = read_csv(FOLDER / "coupe é.csv")
    assert len(rows) == len(path["profile"]["heightsM"])
    near(path["distanceKm"], rows[-1]["distance_km"], 1e-6)
    row = rows[len(rows) // 2]
    ends["from"].update(lonDeg=float(row["lon"]), latDeg=float(row["lat"]))
    near(ask("path", **ends, frequencyMhz=2700)["profile"]["heightsM"][0], row["ground_m"], 0.02)
    press(profile, "Save as CSV…")
    dialog("save the profile").fileSelected.emit(str(FOLDER / "gone/coupe.csv"))
    holds(profile.notice.text(), "gone/coupe.csv")


def test_answers_a_point_in_the_users_language():
    press(dock(), "Point")
    click_map(5.45, 50.2)
    press(dock(), "Point")
    assert len(dock().point.table.rows) == 2
    picture("views-point")
    assert iface.mapCanvas().height() >= 280, iface.mapCanvas().size()
    dock().point.close()
    dock().profile.close()


def test_says_how_long_a_map_takes_and_shows_the_passing_height():
    iface.mapCanvas().setCenter(desktop.on_map(5.42, 50.23))
    iface.mapCanvas().zoomScale(25_000)
    press(dock(), "Area Map…")
    window = dialog("area map")
    desktop.wait_until(lambda: re.search(r"\d+ (s|min)$", window.duration.text()))
    assert window.resolution.value() == 3 and not window.notice.isVisible()
    window.radar.setCurrentIndex(window.radar.findData(RIDGE[1]))
    window.has_ceiling.setChecked(True)
    assert window.has_level.isChecked() and not re.search(r"\d", window.duration.text())
    for box, typed in ((window.resolution, "7.5"), (window.level, "-55,5"), (window.ceiling, "40.5")):
        type_in(box, typed)
    desktop.wait_until(lambda: re.search(r"\d+ (s|min)$", window.duration.text()))
    picture("views-map-dialog", window)
    window.buttons.button(QDialogButtonBox.StandardButton.Ok).click()
    settle()
    name = tr("Passing height for U = {level} dBW/MHz, {radar}", level="-55,5", radar=RIDGE[1])
    [layer] = project.mapLayersByName(name)
    holds(layer.bandName(layer.renderer().band()), "max_height_m")
    near(layer.rasterUnitsPerPixelX(), 7.5 / 3600, 1e-12)
    shader = layer.renderer().shader()
    assert len({shader.shade(height_m) for height_m in (0, 1, 15, 25, 40, 40.5)}) == 6
    assert [each for each in project.layerTreeRoot().checkedLayers() if each.source() == layer.source()] == [layer]
    picture("views-map")


def test_warns_of_a_map_without_terrain():
    iface.mapCanvas().setCenter(desktop.on_map(4, 51))
    press(dock(), "Area Map…")
    window = dialog("area map")
    desktop.wait_until(window.notice.isVisible)
    holds(window.notice.text(), "100")
    picture("views-map-empty", window)


def test_shows_the_supported_margin_in_the_table_the_style_and_the_profile():
    desktop.new_project()
    tables = {key: FileTable(str(EXAMPLES / f"{key}.csv")) for key in ("stations", "radars")}
    inputs = Inputs(tables, {"dem": [str(DEMO_TERRAIN)], "surface": [str(EXAMPLES / "synthetic-surface.tif")]})
    out = FOLDER / "wooded.gpkg"
    check.add_to_project(out, check.run_check(plugin().bridge, inputs, out, QgsFeedback(), {})[0])
    result, sites, profile = dock().results.result, dock().results.sites, dock().profile
    present_check(dock().desk, result, True)
    settle()
    supported_db = paths_of(result)[RIDGE]["supported_margin_db"]
    index = click_row(sites.table, site=RIDGE[0], verdict="fail")
    assert supported_db > 0 and index.siblingAtColumn(3).data() == number_text(supported_db, 2)
    assert not sites.table.isColumnHidden(3) and sites.caveat.isVisible()
    green = index.siblingAtColumn(3).data(Qt.ItemDataRole.DecorationRole).name()
    for layer in (result.sites, result.paths):
        assert [feature["site"] for feature, colours in drawn(layer) if green in colours] == [RIDGE[0]]
    holds(profile.obstacles.text(), number_text(supported_db, 2, "+"))
    picture("views-obstacles")
    profile.plot.zoom(5, profile.path["obstacles"]["counted"][0]["distanceM"] / 1000)
    assert count_of(FOLIAGE, profile.plot.grab().toImage()) > 500

    save("Save as Picture…", FOLDER / "bois")
    image = QImage(str(FOLDER / "bois.png"))
    assert image.width() == 2000 and count_of(FOLIAGE, image) > 10_000
    if os.environ.get("TEST_PICTURES"):
        image.save(str(Path(os.environ["TEST_PICTURES"]) / "views-saved.png"))
    save("Save as CSV…", FOLDER / "bois")
    rows = read_csv(FOLDER / "bois.csv")
    assert max(float(row["obstacle_top_m"] or 0) - float(row["obstacle_ground_m"] or 0) for row in rows) > 10
    assert any(row["needed_height_m"] for row in rows)


def test_copies_rows_with_their_text_as_text():
    names = ["=1+1", "007", '<b>"a" & b', "1-2"]
    stations = FOLDER / "names.csv"
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    stations.write_text("\n".join(desktop.station_row(name, 5.41 + i / 50, 50.23) for i, name in enumerate(quoted)))
    run(stations=stations)
    assert len(project.mapLayers()) == 9, "only an empty project gets relief"
    table, clipboard = dock().results.sites.table, QApplication.clipboard()
    assert table.isColumnHidden(3)
    click_row(table, site="007")
    table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert [row["site"] for row in table.selected_rows()] == ["007"]
    QTest.keyClick(table, "c", Qt.KeyboardModifier.ControlModifier)
    titles, line = (line.split("\t") for line in clipboard.text().splitlines())
    assert (len(titles), titles[0], line[0]) == (5, tr("Site"), "007")
    near(float(line[2]), table.rows[0]["margin_db"], 0.005)
    QTest.keyClick(table, "a", Qt.KeyboardModifier.ControlModifier)
    press(dock().results.sites, "Copy Rows")
    copied = [line.split("\t")[0] for line in clipboard.text().splitlines()[1:]]
    assert copied == ["007", "1-2", '"<b>""a"" & b"', "'=1+1"]
    holds(clipboard.mimeData().html(), "&lt;b&gt;")
    belgian = clipboard_data([[*names, (-1234.5, 2)]], QLocale("nl_BE"))
    assert belgian.text().endswith("\t-1234,50\n")
    (FOLDER / "copied.html").write_text(belgian.html())


def test_does_without_relief_however_gdal_fails():
    broken = FOLDER / "broken.tif"
    broken.write_text("no raster")
    files = [str(broken), str(FOLDER / "gone.zip"), str(DEMO_TERRAIN / "synthetic-hills.tif")]
    box = (725_000, 595_000, 735_000, 605_000)

    def relief(files, out):
        return write_relief(files, None, "EPSG:3812", box, FOLDER / out, QgsFeedback())

    was_raising = gdal.GetUseExceptions()
    for choose in (gdal.DontUseExceptions, gdal.UseExceptions)[:: 1 if was_raising else -1]:
        choose()
        assert relief(files, "sound.tif")
        assert not relief(files[:2], "none.tif") and not relief(files, "gone/relief.tif")
