"""Files that are renamed, moved or missing, and rasters that the engine cannot read."""

import json
import os
import re
import shutil
import warnings
import zipfile
from datetime import datetime
from pathlib import Path
from unittest import mock

import processing
from osgeo import gdal, ogr, osr
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.utils import iface
from terra452.gui.dossier_dialog import OWN_KEYS
from terra452.model import rasters
from terra452.model.storage import results_folder
from terra452.package import parameters_of

import desktop
from desktop import bar_level, click_row, dialog, dock, messages, new_project, paths_of, picture, press, run, settle
from support import DEMO, DEMO_TERRAIN, EXAMPLES, FOLDER, holds, near, tile_mirror

RIDGE = ("Invented Ridge", "Invented Radar A")
HILLS = DEMO_TERRAIN / "synthetic-hills.tif"
project = QgsProject.instance()


def test_goes_on_after_a_test_that_adds_to_its_module():
    """As a warning of QGIS 3.40 does. The runner then lost the tests that follow."""
    warnings.warn("an invented warning")
    assert "__warningregistry__" in globals()


@mock.patch("terra452.model.storage.datetime", mock.Mock(now=lambda: datetime(2027, 1, 1)))
def test_shows_the_new_verdicts_after_the_last_checks_file_was_renamed():
    """All within one second, by which the files are named."""
    was_raising = ogr.GetUseExceptions()
    for use in (ogr.DontUseExceptions, ogr.UseExceptions):
        use()
        new_project()
        old = run()
        assert old.record["counts"]["pass"] > 0
        old.file.rename(old.file.with_suffix(".moved"))
        dock().form.set_settings({"limitDbwM2Mhz": -300}, {})
        new = run()
        assert new.record["id"] != old.record["id"], messages()
        assert {row["verdict"] for row in dock().results.sites.table.rows} == {"fail"}
        holds(dock().results.notice.text(), "is gone")
        old.file.write_text("no GeoPackage")
        assert run() is not None
        holds(dock().results.notice.text(), "was changed since")
    (ogr.UseExceptions if was_raising else ogr.DontUseExceptions)()


def test_does_not_say_that_no_pair_fails_where_the_checks_file_is_gone():
    file = dock().results.result.file
    file.rename(file.with_suffix(".moved"))
    press(dock(), "Dossier…")
    holds(messages(), "is gone")
    assert dock().results.result is None or dock().results.result.file != file


def test_says_when_the_verdicts_are_not_for_the_inputs_above_them():
    new_project()
    stations = Path(shutil.copy(EXAMPLES / "stations.csv", FOLDER / "edited.csv"))
    terrain = shutil.copytree(DEMO_TERRAIN, FOLDER / "growing")
    radars = project.addMapLayer(QgsVectorLayer(str(EXAMPLES / "radars.csv")).materialize(QgsFeatureRequest()))
    result = run(stations=stations, radars=radars, terrain=terrain)
    rows, notice = stations.read_text(), dock().results.changes
    assert desktop.changes() == ""
    stations.write_text(rows.replace(",33.17,", ",63.17,"))
    holds(desktop.changes(), "not for the inputs above. Changed: Stations.")
    stations.write_text(rows)
    dock().form.set_settings({"limitDbwM2Mhz": -300}, {})
    settle()
    holds(notice.text(), "Changed: Settings.")
    dock().form.set_settings({}, {})
    radars.startEditing()
    radars.changeAttributeValue(next(radars.getFeatures()).id(), radars.fields().indexOf("height_m"), "82")
    desktop.wait_until(lambda: "Changed: Radars." in notice.text(), seconds=10)
    radars.rollBack()
    tile = Path(shutil.copy(HILLS, terrain / "finer.tif"))
    holds(desktop.changes(), "Changed: Terrain.")
    tile.unlink()
    result.sites.setSubsetString("verdict = 'pass'")
    assert desktop.changes() == "A filter on Sites hides results."


def test_exports_nothing_from_a_checks_copy_that_was_edited():
    copy = dock().results.result.inputs().tables["stations"].path
    copy.write_text(copy.read_text().replace(",33.17,", ",33,"))
    press(dock(), "Export…")
    desktop.give_file(FOLDER / "edited.xlsx")
    holds(messages(), "stations.csv is a check's copy")
    assert not (FOLDER / "edited.xlsx").exists()


def test_hides_the_last_check_under_one_from_processing():
    earlier = project.layerTreeRoot().findLayer(dock().results.result.sites)
    processing.runAndLoadResults("terra452:check", {**DEMO, "LIMIT": -100, "OUTPUT": str(FOLDER / "lenient.gpkg")})
    assert dock().results.result.file.name == "lenient.gpkg" and not earlier.isVisible()
    assert project.layerTreeRoot().findLayer(dock().results.result.sites).isVisible()


def test_reads_a_layers_column_of_zeros_and_refuses_to_shift_its_datum():
    """Some of the first site's attenuations are 0 in every row, which QGIS 3.40 takes for booleans."""
    new_project()
    file = FOLDER / "one site.csv"
    file.write_text("\n".join((EXAMPLES / "stations.csv").read_text().splitlines()[:3]))
    address = f"{file.as_uri()}?useHeader=no&xField=field_2&yField=field_3&crs=EPSG:4326"
    layer = project.addMapLayer(QgsVectorLayer(address, "one site", "delimitedtext"))
    assert paths_of(run(stations=layer))[RIDGE]["margin_db"] == paths_of(run(stations=file))[RIDGE]["margin_db"]
    dock().form.set_settings({}, {"crs": "EPSG:4313"})
    assert run(stations=layer) is None
    holds(messages(), "its points would be read as EPSG:4313")


def test_warns_of_undetermined_sites_and_fetches_the_missing_tiles():
    new_project()
    stations = FOLDER / "partly off the map.csv"
    places = {"Near": (5.45, 50.22), "Far": (5.5, 49.9), "Farther": (5.52, 49.8)}
    stations.write_text("\n".join(desktop.station_row(name, *place) for name, place in places.items()))
    before = paths_of(run(stations=stations))
    holds(messages(), "2 of 3 sites are undetermined", "missing in N49E005.")
    assert bar_level() == Qgis.MessageLevel.Warning and dock().results.fetch.text() == "1 missing tile"
    picture("missing")
    with tile_mirror() as (address, _):
        desktop.press_in_bar("Fetch Terrain…")
        desktop.fetch_from(address)
    holds(messages(), "none of these tiles")
    with tile_mirror("N49E005", height_m=300) as (address, asked):
        dock().results.fetch.click()
        desktop.fetch_from(address)
    assert asked == ["N49E005"]
    assert dock().results.result.record["counts"]["undetermined"] == 0, messages()
    assert paths_of(dock().results.result)["Near", RIDGE[1]]["loss_db"] == before["Near", RIDGE[1]]["loss_db"]


def test_fetches_the_terrain_of_the_maps_extent_with_no_stations():
    new_project()
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:31370"))
    iface.mapCanvas().setCenter(desktop.on_map(5.5, 49.8))
    iface.mapCanvas().zoomScale(20_000)
    [action] = [each for each in dock().more_button.menu().actions() if "Extent" in each.text()]
    with tile_mirror("N49E005", height_m=300) as (address, _):
        action.trigger()
        assert desktop.fetch_from(address) == "N49E005"
    holds(messages(), "The terrain is fetched.")
    assert [Path(each).name[:7] for each in dock().form.tiles] == ["N49E005"]


def works_still():
    """The profile, the dossier and Run of the project that is open."""
    settle()
    checked_db = paths_of(dock().results.result)[RIDGE]["loss_db"]
    click_row(dock().results.sites.table, site=RIDGE[0])
    near(dock().profile.path["lossDb"], checked_db, 0.001)
    press(dock(), "Dossier…")
    dialog("dossier").form.controls["draws"].widget.setText("20")
    press(dialog("dossier"), "Write")
    settle()
    holds(messages(), "The dossier is written")
    desktop.tidy()
    earlier = dock().results.result.record["id"]
    press(dock(), "Run")
    settle()
    assert dock().results.result.record["id"] != earlier, messages()
    near(paths_of(dock().results.result)[RIDGE]["loss_db"], checked_db, 0.001)


def test_follows_a_moved_project_and_lets_the_user_point_to_a_lost_file():
    new_project()
    folder = FOLDER / "case 1"
    terrain = shutil.copytree(DEMO_TERRAIN, folder / "relief")
    stations = Path(shutil.copy(EXAMPLES / "stations.csv", folder))
    assert project.write(str(folder / "case.qgz"))
    run(stations=stations, terrain=terrain)
    assert project.write()
    holds(project.readEntry("terra452", "paths")[0], '"relief"', '"stations.csv"')
    new_project()
    (FOLDER / "archive").mkdir()
    moved = folder.rename(FOLDER / "archive/case 2")
    assert iface.addProject(str(moved / "case.qgz"))
    assert messages() == desktop.changes() == "" and not project.isDirty()
    works_still()

    new_project()
    elsewhere = (moved / "relief").rename(FOLDER / "shared relief")
    assert iface.addProject(str(moved / "case.qgz"))
    holds(messages(), "relief: there is no such file")
    desktop.press_in_bar("Locate…")
    desktop.give_file(elsewhere)
    assert messages() == "" and dock().form.pickers["terrain"].choice == str(elsewhere)
    click_row(dock().results.sites.table, site=RIDGE[0])
    assert dock().profile.path["lossDb"] > 0 and not dock().profile.notice.isVisible()


def test_opens_a_project_of_the_first_release_in_another_folder():
    """released-project was saved by the plugin of a6bb637, with the demo's terrain in `relief`. Never make it again."""
    new_project()
    folder = shutil.copytree(Path(__file__).with_name("released-project"), FOLDER / "released")
    shutil.copytree(DEMO_TERRAIN, folder / "relief")
    assert iface.addProject(str(folder / "project.qgz"))
    holds(messages(), "The project has moved")
    assert dock().form.summary.text() == "default settings but Edition = 17; Decimal mark = point"
    holds(dock().results.counts.text(), "sites")
    press(dock(), "Details…")
    holds(dialog("stands on").text.toPlainText(), "Edition = 17")
    desktop.tidy()
    works_still()


def test_warns_where_a_copy_of_the_first_releases_project_uses_the_originals_files():
    new_project()
    original = FOLDER / "released"
    copy = shutil.copytree(original, FOLDER / "copied")
    with zipfile.ZipFile(original / "project.qgz") as archive:
        text = archive.read(next(name for name in archive.namelist() if name.endswith(".qgs"))).decode()
    (copy / "project.qgs").write_text(text.replace("/mnt/case", str(original)), encoding="utf-8")
    assert iface.addProject(str(copy / "project.qgs"))
    holds(messages(), "uses files in another folder")
    picker = dock().form.pickers["stations"]
    assert picker.combo.currentText() == "stations.csv (released)"


def test_writes_in_the_profile_where_the_projects_folder_refuses_files():
    """`os.access` says yes here, as it does to every folder on Windows."""
    home = Path(project.absolutePath())
    assert results_folder().parent == home
    with mock.patch.object(Path, "touch", side_effect=PermissionError):
        assert results_folder().parent == FOLDER / "profiles/default"


def losses(result):
    assert result is not None, messages()
    return {key: path["loss_db"] for key, path in paths_of(result).items()}


def test_takes_any_raster_that_qgis_opens_with_the_same_losses():
    new_project()
    expected = losses(run())
    erdas = FOLDER / "hills.img"
    gdal.Translate(str(erdas), str(HILLS), format="HFA")
    assert losses(run(terrain=erdas)) == expected

    # In decimetres above 100 m, with a system that only QGIS knows of.
    scaled = gdal.Translate("", str(HILLS), format="MEM", outputType=gdal.GDT_Int32, scaleParams=[[100, 101, 0, 10]])
    scaled.GetRasterBand(1).SetScale(0.1)
    scaled.GetRasterBand(1).SetOffset(100)
    scaled.SetProjection("EPSG:31370")
    gdal.Translate(str(FOLDER / "scaled.tif"), scaled)
    layer = QgsRasterLayer(str(FOLDER / "scaled.tif"), "scaled")
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    project.addMapLayer(layer)
    with mock.patch.multiple(rasters, WHOLE_SAMPLES=0, BLOCK=16):
        result = run(terrain=layer)
    for key, loss_db in losses(result).items():
        near(loss_db, expected[key], 0.001)
    holds("\n".join(result.record["warnings"]), "only its part along these paths")
    copy = gdal.Open(result.record["terrain"]["dem"][0])
    assert copy.RasterXSize < layer.width() and (copy.ReadAsArray() == rasters.VOID).mean() > 0.2

    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(-1e6, 1e6)])
    result = run(terrain=layer)
    assert result.record["counts"]["undetermined"] == result.record["counts"]["sites"]


def test_copies_a_raster_again_when_its_header_or_a_tile_has_changed():
    def height_m(raster):
        return processing.run("terra452:demsample", {"POINT": "5.5,50.2 [EPSG:4326]", "DEM_LAYER": raster})["HEIGHT_M"]

    tile, mosaic = FOLDER / "steps.bil", str(FOLDER / "steps.vrt")
    # 100 m west of 5.6° E, and 200 m east of it.
    tile.write_bytes(bytes([100] * 4 + [200] * 4) * 8)
    tile.with_suffix(".prj").write_text(osr.SRS_WKT_WGS84_LAT_LONG)
    header = "NROWS 8\nNCOLS 8\nNBITS 8\nXDIM 0.1\nYDIM 0.1\nULYMAP 50.55\nULXMAP {}\n"
    tile.with_suffix(".hdr").write_text(header.format(5.25))
    layer = QgsRasterLayer(str(tile), "steps")
    assert height_m(layer) == 100
    tile.with_suffix(".hdr").write_text(header.format(5))
    assert height_m(layer) == 200
    gdal.BuildVRT(mosaic, [str(tile)])
    assert height_m(mosaic) == 200
    tile.write_bytes(bytes([150] * 64))
    os.utime(tile, (1e9, 1e9))
    assert height_m(mosaic) == 150


def test_resamples_a_raster_in_a_system_that_the_engine_lacks_and_says_so():
    new_project()
    odd = FOLDER / "sinusoidal.tif"
    gdal.Warp(str(odd), str(HILLS), dstSRS="+proj=sinu +lon_0=5 +datum=WGS84", resampleAlg="bilinear", xRes=30, yRes=30)
    given = {"POINT": "5.5,50.2 [EPSG:4326]"}
    heights = [processing.run("terra452:demsample", {**given, "DEM_LAYER": str(each)}) for each in (odd, HILLS)]
    near(heights[0]["HEIGHT_M"], heights[1]["HEIGHT_M"], 2)
    holds("\n".join(run(terrain=odd).record["warnings"]), "GDAL resampled it")


def test_refuses_a_picture_and_a_damaged_raster():
    new_project()
    gdal.Translate(str(FOLDER / "photo.png"), str(HILLS), bandList=[1, 1, 1], outputType=gdal.GDT_Byte, noData="none")
    assert run(terrain=FOLDER / "photo.png") is None
    holds(messages(), "photo.png: it is a picture")
    cut_short = FOLDER / "short.img"
    gdal.Translate(str(cut_short), str(HILLS), format="EHdr")
    cut_short.write_bytes(cut_short.read_bytes()[:300_000])
    assert run(terrain=cut_short) is None
    holds(messages(), "short.img: ")
    assert "fault in the plugin" not in messages()


def test_does_not_pass_off_slopes_or_shades_as_heights_by_copying_them():
    def warnings_of(name, band_name="", **options):
        raster = gdal.Translate("", str(HILLS), format="MEM", **options)
        raster.GetRasterBand(1).SetDescription(band_name)
        gdal.Translate(str(FOLDER / name), raster)
        result = run(terrain=FOLDER / name)
        return result and "\n".join(result.record["warnings"])

    assert warnings_of("described.tif", "slope") is None
    holds(messages(), "described.tif: ", "slope")
    holds(warnings_of("grey.img", outputType=gdal.GDT_Byte, scaleParams=[[0, 1000, 0, 250]], noData="none"), "8 bits")


def test_takes_a_surface_in_another_format_and_keeps_it_from_the_area_map():
    new_project()
    surface = dock().form.pickers["surface"]
    surface.choose(str(EXAMPLES / "synthetic-surface.tif"))
    expected = paths_of(run())[RIDGE]
    assert expected["margin_db"] < 0 < expected["supported_margin_db"]
    holds(dock().results.counts.text(), "1 worth contesting")
    gdal.Translate(str(FOLDER / "surface.img"), surface.choice, format="HFA")
    surface.choose(str(FOLDER / "surface.img"))
    near(paths_of(run())[RIDGE]["supported_margin_db"], expected["supported_margin_db"], 0.001)
    offered = [surface.combo.itemText(index) for index in range(surface.combo.count())]
    assert not any("Relief" in each for each in offered) and any("Relief" in each for each in project.mapLayers())
    press(dock(), "Area Map…")
    assert dialog("area map")


def test_drops_the_demos_surface_with_its_terrain():
    new_project()
    press(dock(), "Demo")
    settle()
    pickers = dock().form.pickers
    assert pickers["surface"].choice
    pickers["terrain"].combo.setCurrentIndex(0)
    pickers["terrain"].combo.activated.emit(0)
    assert pickers["surface"].choice == pickers["terrain"].choice == ""


def test_names_a_bad_obstacle_by_its_layer_and_its_own_number():
    new_project()
    layer = project.addMapLayer(QgsVectorLayer("Polygon?crs=EPSG:4326&field=kind:string", "drawn", "memory"))
    for kind in ("trees", "trees", "hedge"):
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromRect(QgsRectangle(5.414, 50.231, 5.419, 50.238)))
        feature["kind"] = kind
        layer.dataProvider().addFeature(feature)
    layer.dataProvider().deleteFeatures([1, 2])
    dock().form.pickers["obstacles"].choose(f"layer:{layer.id()}")
    assert run() is None
    holds(messages(), "layer “drawn”", "hedge")
    assert re.search(r"\b3\b", messages()), messages()


def test_leads_from_sectors_that_are_run_as_stations_to_their_dialog():
    new_project()
    assert run(stations=EXAMPLES / "sectors.csv") is None
    assert dialog("Annex 1 from sectors").matcher.rows["azimuth_deg"].header() == "azimuth_deg"
    desktop.tidy()
    broken = FOLDER / "broken.csv"
    broken.write_text(desktop.station_row("A", 5.45, 50.22).replace("50.22", "north"))
    assert run(stations=broken) is None and not desktop.dialogs()
    holds(messages(), "broken.csv, row 1")


def test_offers_every_option_of_a_dossier_and_keeps_a_rules_files_columns():
    new_project()
    radars = FOLDER / "own radars.csv"
    radars.write_text((EXAMPLES / "radars.csv").read_text().replace("height_m", "mast"))
    rules = FOLDER / "own rules.json"
    rules.write_text(json.dumps({"columns": {"radars.height_m": "mast"}}))
    assert run(radars=radars) is None
    holds(messages(), "“Columns' headers” height_m=")
    dock().form.set_settings({}, {"rules": str(rules)})
    assert run(radars=radars) is not None, messages()
    rules.unlink()
    press(dock(), "Export…")
    desktop.give_file(FOLDER / "own.xlsx")
    holds(messages(), "The workbook is written")
    press(dock(), "Dossier…")
    of_a_check = {each["key"] for each in parameters_of("check")}
    shown = {each["key"] for each in parameters_of("dossier") if not each.get("isHidden")}
    assert shown - of_a_check - set(OWN_KEYS) == set(dialog("dossier").form.controls)
