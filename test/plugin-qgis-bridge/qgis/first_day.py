"""From the installation to a saved project. Each test goes on from where the one before left QGIS."""

import json
import os
import shutil
import signal
from pathlib import Path

import processing
import pyplugin_installer
import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsSettings,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QTextEdit
from qgis.utils import iface

import desktop
from desktop import WGS84, click_map, click_row, dialog, dock, messages, paths_of, picture, press, run, settle
from support import DEMO, DEMO_TERRAIN, EXAMPLES, FOLDER, PLUGIN, holds, near, plugin, read_csv, shared

LAMBERT = QgsCoordinateReferenceSystem("EPSG:31370")
RIDGE = ("Invented Ridge", "Invented Radar A")
AWKWARD = '<b>L\'Été</b> \\ %1 & "co"'
project = QgsProject.instance()


def test_installs_from_the_zip_and_starts_no_engine_yet():
    assert "terra452" not in qgis.utils.available_plugins
    pyplugin_installer.instance().installFromZipFile(os.environ["TEST_ZIP"])
    assert dock().isVisible()
    assert plugin().bridge.process_id is None
    picture("empty")
    press(dock(), "Run")
    holds(messages(), "Stations: choose a file or a layer first")


def test_says_when_node_is_missing_and_passes_its_self_test():
    QgsSettings().setValue("terra452/node", str(FOLDER / "no node"))
    press(dock(), "Demo")
    settle()
    holds(messages(), "no node cannot be run", "nodejs.org")
    press(iface.messageBar().currentItem(), "Node.js…")
    window = dialog("self-test")
    desktop.wait_until(lambda: "The self-test failed" in window.report.toPlainText())
    window.program.setFilePath("")
    press(window, "Test")
    desktop.wait_until(lambda: "The self-test passed" in window.report.toPlainText())
    picture("node", window)
    press(window, "Save")


def test_runs_the_demo_with_styled_layers_and_a_sortable_table():
    press(dock(), "Demo")
    settle()
    holds(messages(), "synthetic")
    result, table = dock().results.result, dock().results.sites.table
    names = {line.split(",")[0] for line in (EXAMPLES / "stations.csv").read_text().splitlines()}
    assert {row["site"] for row in table.rows} == names
    assert [layer.name() for layer in project.layerTreeRoot().layerOrder()] == [
        "Sites",
        "Radars",
        "Paths",
        "Coordination zones",
        "Relief of dem-data",
    ]
    assert result.sites.renderer().type() == result.paths.renderer().type() == "RuleRenderer"
    assert Path(result.sites.source()).parent == FOLDER / "profiles/default/terra452-results"
    assert table.rows[0]["verdict"] == "fail"
    picture("demo")
    table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    margins = [row["margin_db"] for row in table.rows]
    assert margins == sorted(margins, reverse=True)
    table.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    press(dock(), "Details…")
    holds(dialog("stands on").text.toPlainText(), "Time percentage = 20 %", "synthetic-hills.tif", "rows read")
    picture("details", dialog("stands on"))


def test_zooms_to_a_site_and_shows_its_profile():
    profile = dock().profile
    dock().results.sites.level.setCurrentIndex(1)
    # The first click opens the profile, which takes height from the map; this path runs from north to south.
    click_row(dock().results.sites.table, site="Invented Mill", radar="Invented Radar B")
    desktop.pause(100)
    for end in dock().results.sites.selected_path().geometry().asPolyline():
        assert iface.mapCanvas().extent().contains(desktop.on_map(end.x(), end.y()))
    index = click_row(dock().results.sites.table, site=RIDGE[0], radar=RIDGE[1])
    assert iface.mapCanvas().extent().contains(desktop.on_map(5.412, 50.236))
    assert profile.isVisible()
    checked_db = paths_of(dock().results.result)[RIDGE]["loss_db"]
    near(profile.path["lossDb"], checked_db, 0.001)
    assert profile.losses["total"][1].text() == f"{checked_db:.2f} dB"
    assert not profile.notice.isVisible()

    for x, lon, lat in ((0, 5.412, 50.236), (profile.plot.width(), 5.5, 50.2)):
        nothing = Qt.MouseButton.NoButton
        move = QMouseEvent(QEvent.Type.MouseMove, QPointF(x, 50), nothing, nothing, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(profile.plot, move)
        near(profile.marker.band.getPoint(0).distance(desktop.on_map(lon, lat)), 0, 0.01)

    profile.antenna.setValue(2)
    settle()
    assert profile.path["from"]["heightM"] == 2 and profile.path["lossDb"] != checked_db
    holds(profile.notice.text(), "at 2 m instead of 32 m", "still for 32 m")
    profile.tabs.setCurrentIndex(1)
    picture("what-if")
    profile.tabs.setCurrentIndex(0)
    press(profile, "Reset")
    settle()
    assert profile.antenna.text() == "32.00 m"
    near(profile.path["lossDb"], checked_db, 0.001)

    dock().results.sites.table.doubleClicked.emit(index)
    near(iface.mapCanvas().center().distance(desktop.on_map(5.412, 50.236)), 0, 0.01)
    dock().results.sites.level.setCurrentIndex(0)


def test_keeps_no_file_open_in_its_own_folder():
    """On Windows one would block its upgrade."""
    folders = [Path(f"/proc/{process}") for process in ("self", plugin().bridge.process_id)]
    links = [each for folder in folders for each in (*folder.glob("fd/*"), folder / "cwd", folder / "exe")]
    used = [Path(os.path.realpath(each)) for each in links]
    assert any(each.suffix == ".gpkg" for each in used)
    used += [Path(layer.source()) for layer in project.mapLayers().values()]
    used += map(Path, dock().results.result.record["terrainFiles"])
    assert [each for each in used if PLUGIN in each.parents] == []


def test_poses_for_the_readme():
    """With TEST_PICTURES, this gives docs/images/qgis.png."""
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    click_row(dock().results.sites.table, site=RIDGE[0])
    desktop.pause(100)
    iface.mapCanvas().setExtent(QgsRectangle(desktop.on_map(5.33, 50.095), desktop.on_map(5.67, 50.325)))
    iface.mapCanvas().refresh()
    dock().profile.plot.hovered.emit(dock().profile.path["distanceKm"] * 0.6)
    assert dock().profile.track.geometry.distance(dock().profile.marker.geometry) < 1e-5
    picture("qgis")
    dock().profile.plot.hovered.emit(None)
    assert dock().profile.marker.point_deg is None


def test_makes_the_settings_form_from_the_engine_and_keeps_a_results_own():
    press(dock(), "Change…")
    window = dialog("settings")
    assert set(window.form.controls) >= {each["key"] for each in plugin().bridge.ask("about")["settings"]}
    window.form.controls["timePercent"].widget.setText("<b>60")
    press(window, "OK")
    holds(window.notice.text(), "give 0.001 to 50, not <b>60")
    window.form.controls["timePercent"].widget.setText("0,5")
    window.form.controls["edition"].widget.setCurrentText("16")
    press(window, "OK")
    assert dock().form.summary.text() == "default settings but Edition = 16, Time percentage = 0.5 %"
    for _ in range(2):
        click_row(dock().results.sites.table, site=RIDGE[0])
        assert dock().profile.antenna.text() == "32.00 m"
    assert (dock().profile.path["settings"]["edition"], dock().profile.path["settings"]["timePercent"]) == (18, 20)


def test_answers_a_click_in_lambert_72_with_the_results_settings():
    project.setCrs(LAMBERT)
    iface.mapCanvas().setCenter(desktop.on_map(5.412, 50.236))
    iface.mapCanvas().zoomScale(200)
    dock().point.antenna.setValue(32)
    press(dock(), "Point")
    click_map(5.412, 50.236)
    rows = {row["name"]: row for row in dock().point.table.rows}
    assert set(rows) == {"Invented Radar A", "Invented Radar B"}
    row = rows[RIDGE[1]]
    near(row["lossDb"], paths_of(dock().results.result)[RIDGE]["loss_db"], 0.05)
    near(row["allowedUDbwMhz"], -149 - 30 + row["lossDb"], 1e-9)
    iface.mapCanvas().zoomScale(150_000)
    picture("point")
    table = dock().point.table
    table.doubleClicked.emit(table.model().index(table.rows.index(row), 0))
    settle()
    near(dock().profile.path["lossDb"], row["lossDb"], 1e-9)

    iface.mapCanvas().setCenter(desktop.on_map(4, 51))
    click_map(4, 51)
    assert [(each["lossDb"], "terrain" in each["notes"]) for each in table.rows] == [(None, True)] * 2
    press(dock(), "Point")
    dock().point.close()
    dock().form.set_settings({}, {})


def test_maps_the_current_extent_and_styles_it():
    iface.mapCanvas().setCenter(desktop.on_map(5.53, 50.21))
    iface.mapCanvas().zoomScale(110_000)
    press(dock(), "Area Map…")
    window = dialog("area map")
    window.radar.setCurrentIndex(window.radar.findData(RIDGE[1]))
    window.has_level.setChecked(True)
    window.resolution.setValue(8)
    picture("map-dialog", window)
    press(window, "Map")
    settle()
    [layer] = project.mapLayersByName("Margin for U = -50 dBW/MHz at 30 m, Invented Radar A")
    holds(layer.bandName(layer.renderer().band()), "margin_db")
    seen = QgsCoordinateTransform(LAMBERT, WGS84, project).transform(iface.mapCanvas().center())
    near(layer.extent().center().distance(seen), 0, 0.01)
    loss_db, margin_db = (layer.dataProvider().sample(seen, band)[0] for band in (1, layer.renderer().band()))
    near(margin_db, -149 - (-50 + 30 - loss_db), 0.001)
    order = [each.name() for each in project.layerTreeRoot().layerOrder()]
    assert order[-2:] == [layer.name(), "Relief of dem-data"]
    picture("map")


def test_writes_the_dossier_of_the_selected_path():
    dock().results.result.paths.selectByIds([paths_of(dock().results.result)[RIDGE].id()])
    press(dock(), "Dossier…")
    window = dialog("dossier")
    window.form.controls["lang"].widget.setCurrentText("Français")
    window.form.controls["draws"].widget.setText("20")
    window.folder.setFilePath(str(FOLDER / "les dossiers"))
    picture("dossier-dialog", window)
    press(window, "Write")
    settle()
    holds(messages(), "The dossier is written", "It claims a loss of")
    picture("dossier-done")
    [pdf] = (FOLDER / "les dossiers").glob("dossier-*/*.pdf")
    assert pdf.read_bytes().startswith(b"%PDF")


def test_gives_the_expected_values_for_the_ardennes():
    expected = read_csv(shared("cases/ardennes.expected-auto.csv"))
    desktop.new_project()
    result = run(
        stations=shared("cases/ardennes.csv"),
        radars=shared("cases/radars.csv"),
        terrain=shared("terrain/belgium-srtm3"),
    )
    paths = paths_of(result)
    assert len(paths) == len(expected) == 40 * 9
    far_off = 0
    for row in expected:
        path = paths[row["site"], row["radar"]]
        assert (path["verdict"], path["coordination"]) == (row["verdict"], row["coordination"] == "true"), row
        near(path["distance_km"], row["distance_km"], 0.001)
        near(path["u_dbw_mhz"], row["u_dbw_mhz"], 0.05)
        far_off += any(abs(path[key] - float(row[key])) > 0.2 for key in ("loss_db", "pfd_dbw_m2_mhz", "margin_db"))
    assert far_off <= len(expected) // 100
    assert result.sites.featureCount() == len(dock().results.sites.table.rows) == 40
    for site in result.sites.getFeatures():
        worst = min((row for row in expected if row["site"] == site["site"]), key=lambda row: float(row["margin_db"]))
        assert (site["radar"], site["verdict"]) == (worst["radar"], worst["verdict"])
        near(site["margin_db"], worst["margin_db"], 0.2)
    picture("ardennes")
    dock().results.sites.level.setCurrentIndex(1)
    click_row(dock().results.sites.table, site="ARD001", radar="Oostende")
    picture("ardennes-profile")
    dock().results.sites.level.setCurrentIndex(0)


def in_lambert(name, options):
    """One of the demo's files as a GeoPackage layer in Lambert 72."""
    uri = f"{QUrl.fromLocalFile(str(EXAMPLES / f'{name}.csv')).toEncoded().data().decode()}?crs=EPSG:4326&{options}"
    saving = QgsVectorFileWriter.SaveVectorOptions()
    saving.ct = QgsCoordinateTransform(WGS84, LAMBERT, project)
    path = str(FOLDER / f"{name}.gpkg")
    text = QgsVectorLayer(uri, name, "delimitedtext")
    QgsVectorFileWriter.writeAsVectorFormatV3(text, path, project.transformContext(), saving)
    return project.addMapLayer(QgsVectorLayer(path, f"<i>{name}</i>"))


def test_reads_layers_in_another_crs_with_their_filter_and_edits():
    desktop.new_project()
    from_files = run()
    stations = in_lambert("stations", "useHeader=no&xField=field_2&yField=field_3")
    radars = in_lambert("radars", "xField=lon&yField=lat")
    terrain = project.addMapLayer(QgsRasterLayer(str(DEMO_TERRAIN / "synthetic-hills.tif"), "hills"))
    layers = {"stations": stations, "radars": radars, "terrain": terrain}
    result = run(**layers)
    assert result, messages()
    assert paths_of(result).keys() == paths_of(from_files).keys()
    for key, path in paths_of(result).items():
        near(path["margin_db"], paths_of(from_files)[key]["margin_db"], 0.01)
    assert result.sites.source() != from_files.sites.source()
    assert not project.layerTreeRoot().findLayer(from_files.sites.id()).isVisible()

    stations.setSubsetString("field_1 = 'Invented Ridge'")
    stations.startEditing()
    for feature in stations.getFeatures():
        stations.changeAttributeValue(feature.id(), stations.fields().indexOf("field_1"), AWKWARD)
        moved = QgsGeometry(feature.geometry())
        moved.translate(0, 1000)
        stations.changeGeometry(feature.id(), moved)
    result = run(**layers)
    [site] = result.sites.getFeatures()
    assert site["site"] == AWKWARD
    near(site.geometry().asPoint().y(), 50.236 + 1 / 111.2, 1e-4)
    holds("\n".join(result.record["warnings"]), "filter", "unsaved edits", "3 of its points are not where")
    click_row(dock().results.sites.table, site=AWKWARD)
    holds(dock().profile.heading.text(), AWKWARD)
    assert dock().profile.heading.textFormat() == Qt.TextFormat.PlainText

    stations.changeAttributeValue(next(stations.getFeatures()).id(), stations.fields().indexOf("field_4"), -5)
    assert run(**layers) is None
    holds(messages(), "layer “<i>stations</i>” (its first feature is row 2), row 2")
    stations.rollBack()


def test_refuses_a_text_layer_that_lost_a_row():
    """Guards against a pass for a site whose U lacks a sector that QGIS dropped."""
    desktop.new_project()
    sound = (EXAMPLES / "stations.csv").read_text()
    for name, text in (("sound", sound), ("holed", sound.replace("50.236", "5O.236", 1))):
        (FOLDER / f"{name}.csv").write_text(text)
        address = QUrl.fromLocalFile(str(FOLDER / f"{name}.csv")).toEncoded().data().decode()
        uri = f"{address}?crs=EPSG:4326&useHeader=no&xField=field_2&yField=field_3"
        layer = project.addMapLayer(QgsVectorLayer(uri, name, "delimitedtext"))
        layer.setSubsetString("field_1 = 'Invented Ridge'")
        assert (run(stations=layer) is None) == (name == "holed"), messages()
    holds(messages(), "could not read the position in 1 of its file's rows")


def test_shows_the_engines_errors_as_text_and_leaves_no_files():
    desktop.new_project()
    folder = FOLDER / "profiles/default/terra452-results"
    before = set(folder.iterdir())
    bad = FOLDER / "radars <u>é.csv"
    bad.write_text("name,lon,lat,height_m\nA,5.5,50.2,<b>tall\nB,50.2,5.5,20\n")
    assert run(radars=bad) is None
    holds(messages(), f": {bad.name}, row 2", "<b>tall")
    picture("error")
    press(iface.messageBar().currentItem(), "Show All")
    holds(dialog("messages").text.toPlainText(), "row 3", "swapped")
    assert set(folder.iterdir()) == before


def test_says_why_a_path_is_undetermined():
    stations = FOLDER / "off the map.csv"
    stations.write_text(desktop.station_row("Far", 4.0, 51.0))
    assert run(stations=stations).record["counts"]["undetermined"] == 1
    click_row(dock().results.sites.table, site="Far", verdict="undetermined", margin_db=None)
    holds(dock().profile.plot.words, "Undetermined", "terrain")
    assert dock().profile.path is None
    picture("undetermined")
    desktop.new_project()


def test_cancels_a_job():
    desktop.start_long_job()
    picture("running", dock())
    press(dock(), "Cancel")
    assert dock().run_button.isVisible()
    assert run().record["counts"]["sites"] < 100
    assert len(project.layerTreeRoot().findGroups()) == 1


def test_survives_the_engine_being_killed_in_mid_job():
    desktop.start_long_job()
    killed = plugin().bridge.process_id
    os.kill(killed, signal.SIGKILL)
    settle()
    holds(messages(), "The engine stopped")
    assert run() is not None
    assert plugin().bridge.process_id not in (None, killed)
    os.kill(plugin().bridge.process_id, signal.SIGKILL)
    click_row(dock().results.sites.table, site=RIDGE[0])
    assert dock().profile.path["lossDb"] > 0


def run_in_dialog(algorithm, parameters):
    window = processing.createAlgorithmDialog(f"terra452:{algorithm}", parameters)
    window.show()
    picture(f"processing-{algorithm}", window)
    window.runButton().click()
    desktop.wait_until(window.wasExecuted)
    results = window.results()
    assert results, window.findChild(QTextEdit, "txtLog").toPlainText()
    window.close()
    return results


def test_opens_every_algorithms_dialog_and_loads_styled_results():
    desktop.new_project()
    results = run_in_dialog("check", {**DEMO, "EDITION": "17", "OUTPUT": str(FOLDER / "toolbox.gpkg")})
    settle()
    result = dock().results.result
    assert (result.record["settings"]["edition"], result.record["settings"]["deltaN"]) == (17, 45)
    assert results["FAIL_COUNT"] == sum(row["verdict"] == "fail" for row in dock().results.sites.table.rows) > 0
    assert (result.sites.name(), result.sites.renderer().type()) == ("Sites", "RuleRenderer")
    names = [layer.name() for layer in project.layerTreeRoot().layerOrder()]
    assert names == ["Sites", "Radars", "Paths", "Coordination zones"]
    try:
        processing.run("terra452:check", {**DEMO, "OUTPUT": str(FOLDER / "toolbox.gpkg")})
        raise AssertionError("a file in use was written over")
    except Exception as error:
        holds(str(error), "a layer of the project uses this file")

    area = {"RADARS": DEMO["RADARS"], "DEM": DEMO["DEM"], "EXTENT": "5.45,5.55,50.18,50.22 [EPSG:4326]"}
    run_in_dialog("map", area)
    [layer] = project.mapLayersByName("Highest U allowed at 30 m, all radars")
    holds(layer.bandName(layer.renderer().band()), "allowed_u_dbw_mhz")

    run_in_dialog("investigate", {**DEMO, "RADAR": RIDGE[1]})
    [ranking] = project.mapLayersByName("Flux at Invented Radar A")
    assert ranking.featureCount() == result.sites.featureCount()
    assert ranking.fields().field("pfd_dbw_m2_mhz").isNumeric()

    for algorithm in QgsApplication.processingRegistry().providerById("terra452").algorithms():
        window = processing.createAlgorithmDialog(algorithm.id())
        window.show()
        shown = {each.name() for each in algorithm.parameterDefinitions() if not each.flags() & each.FlagHidden}
        assert window.mainWidget().wrappers.keys() >= shown
        picture(f"processing-{algorithm.name()}", window)
        window.close()


def test_unloads_without_a_trace_and_loads_again():
    plugin().bridge.ask("about")
    engine = plugin().bridge.process_id
    qgis.utils.unloadPlugin("terra452")
    assert not Path(f"/proc/{engine}").exists()
    assert QgsApplication.processingRegistry().providerById("terra452") is None
    desktop.new_project()
    assert qgis.utils.loadPlugin("terra452") and qgis.utils.startPlugin("terra452")


def test_saves_a_project_for_the_second_day():
    desktop.new_project()
    folder = FOLDER / "étude 1"
    folder.mkdir()
    stations = Path(shutil.copy(EXAMPLES / "stations.csv", folder))
    terrain = Path(shutil.copytree(DEMO_TERRAIN, folder / "relief"))
    assert project.write(str(folder / "étude.qgz"))
    radars = Path(shutil.copy(EXAMPLES / "radars.csv", folder))
    dock().form.set_settings({"stepM": 250, "edition": 16}, {})
    result = run(stations=stations, radars=radars, terrain=terrain)
    assert Path(result.sites.source()).parent == folder / "terra452-results"
    dock().form.set_settings({"stepM": 100}, {})
    assert project.write()
    stations.unlink()
    losses = {
        site["site"]: paths_of(result)[site["site"], site["radar"]]["loss_db"] for site in result.sites.getFeatures()
    }
    (FOLDER / "losses.json").write_text(json.dumps(losses))
