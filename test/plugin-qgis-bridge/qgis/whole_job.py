"""A new user's whole job in the window, with real keystrokes. It holds in any language; the suite runs it in fr_BE."""

import csv
import html
import json
import zipfile

import processing
from osgeo import gdal
from qgis.core import Qgis, QgsFeature, QgsGeometry, QgsProject
from qgis.gui import QgsAttributeEditorContext
from qgis.PyQt.QtCore import QLocale
from qgis.PyQt.QtWidgets import QDoubleSpinBox
from qgis.utils import iface
from terra452.translation import language, tr

import desktop
from desktop import click_row, dialog, dock, give_file, messages, paths_of, picture, press, settle, type_into
from support import DEMO, EXAMPLES, FOLDER, holds, near, plugin, read_csv, tile_mirror

RIDGE = ("Invented Ridge", "Invented Radar A")
OWN_HEADERS = {"site": "Code pylône", "height_m": "HMA", "azimuth_deg": "Visée", "power_w": "Pout"}
project = QgsProject.instance()


def sector_workbook(folder):
    """The examples' sectors as an operator might hold them: under other headers, and with no bandwidth."""
    # Without the site that fails most, there are fewer dossiers to write.
    kept = [row for row in read_csv(EXAMPLES / "sectors.csv") if row["site"] != "Invented Square"]
    rows = [{**row, "bandwidth_mhz": "20"} for row in kept]
    for name, keys in (("plain", list(rows[0])), ("own", [key for key in rows[0] if key != "bandwidth_mhz"])):
        with open(folder / f"{name}.csv", "w", newline="", encoding="utf-8") as file:
            headers = [OWN_HEADERS.get(key, key) for key in keys] if name == "own" else keys
            csv.writer(file).writerows([headers, *([row[key] for key in keys] for row in rows)])
    gdal.VectorTranslate(str(folder / "secteurs.xlsx"), str(folder / "own.csv"), format="XLSX")
    (folder / "invented-panel.msi").write_bytes((EXAMPLES / "invented-panel.msi").read_bytes())
    return folder / "secteurs.xlsx"


def pictures_of_tabs(name, window):
    for tab in reversed(range(window.form.count())):
        window.form.setCurrentIndex(tab)
        picture(f"{name}-{tab}", window)


def match_columns(window):
    rows = window.matcher.rows
    press(window, "Build")
    holds(window.notice.text(), rows["height_m"].title)
    picture("sectors-unmatched", window)
    for key, header in OWN_HEADERS.items():
        rows[key].source.setCurrentText(header)
    rows["bandwidth_mhz"].source.setCurrentText(tr("(one value for all rows)"))
    type_into(rows["bandwidth_mhz"].value, "20,0")
    pictures_of_tabs("sectors", window)
    press(window, "Build")
    settle()
    assert not desktop.dialogs(), window.notice.text()


def draw_a_wood():
    """40 m high, across the path from Invented Ridge."""
    dock().form.draw_button.click()
    layer = iface.activeLayer()
    assert layer.isEditable() and iface.actionAddFeature().isChecked()
    wood = QgsFeature(layer.fields())
    corners = [(5.414, 50.231), (5.419, 50.231), (5.419, 50.238), (5.414, 50.238)]
    wood.setGeometry(QgsGeometry.fromMultiPolygonXY([[[desktop.on_map(*each) for each in corners]]]))
    wood["kind"], wood["height_m"] = "trees", 40
    assert layer.addFeature(wood)
    return layer


def test_does_the_whole_job_from_a_sector_workbook_and_no_terrain():
    folder = FOLDER / "demande é"
    folder.mkdir()
    assert project.write(str(folder / "demande.qgz"))
    picture("empty")
    pickers, results = dock().form.pickers, dock().results

    pickers["radars"].browse.click()
    give_file(EXAMPLES / "radars.csv")
    pickers["stations"].browse.click()
    give_file(sector_workbook(folder))
    match_columns(dialog("Annex 1 from sectors"))
    picture("built")
    plain = processing.run("terra452:annex1build", {"SECTORS": str(folder / "plain.csv"), "OUTPUT": "TEMPORARY_OUTPUT"})
    with open(pickers["stations"].choice) as built, open(plain["OUTPUT"]) as expected:
        assert built.read() == expected.read()

    press(dock(), "Change…")
    window = dialog("settings")
    type_into(window.form.controls["coordinationKm"].widget, "8,5")
    pictures_of_tabs("settings", window)
    press(window, "OK")

    with tile_mirror("N50E005") as (address, asked):
        press(dock(), "Run")
        dialog("fetch terrain")
        assert asked == []
        assert desktop.fetch_from(address) == "N50E005"
    assert asked == ["N50E005"]
    counts = results.result.record["counts"]
    assert counts["fail"] > 0 and counts["undetermined"] == 0
    picture("checked")

    near_sites = {site for (site, _), path in paths_of(results.result).items() if path["distance_km"] < 8.5}
    assert results.coordinate.text() == tr("{count} to coordinate", count=len(near_sites)) and near_sites
    results.coordinate.click()
    give_file(folder / "coordination")
    assert {line.split(",")[0] for line in (folder / "coordination.csv").read_text().splitlines()} == near_sites

    press(dock(), "Export…")
    give_file(folder / "résultats.xlsx")
    with zipfile.ZipFile(folder / "résultats.xlsx") as workbook:
        holds("".join(workbook.read(name).decode() for name in workbook.namelist()), *RIDGE)

    before = paths_of(results.result)[RIDGE]
    layer = draw_a_wood()
    press(dock(), "Run")
    settle()
    after = paths_of(results.result)[RIDGE]
    assert (after["verdict"], after["margin_db"]) == ("fail", before["margin_db"]), messages()
    assert after["supported_margin_db"] > after["margin_db"] + 10
    assert layer.commitChanges() and desktop.changes() == ""
    click_row(results.sites.table, site=RIDGE[0])
    near(dock().profile.path["obstacles"]["addedDb"], after["obstacle_db"], 0.001)
    picture("obstacles")
    press(dock(), "Details…")
    picture("details", dialog("what this check stands on"))
    desktop.tidy()

    press(dock(), "Dossier…")
    window = dialog("dossier")
    controls = window.form.controls
    type_into(controls["operator"].widget, "Invented Telecom")
    type_into(controls["draws"].widget, "20")
    type_into(controls["theirLossDb"].widget, "128.7")
    pictures_of_tabs("dossier", window)
    window.every.click()
    assert not controls["theirLossDb"].widget.isEnabled()
    press(window, "Write")
    settle()
    picture("written")
    failing = [path for path in paths_of(results.result).values() if path["verdict"] == "fail"]
    pdfs = sorted((folder / "terra452-results").glob("dossiers-*/*/*.pdf"))
    assert len(pdfs) == len(failing) > 1, messages()
    stored = "".join(each.read_text() for each in pdfs[0].parent.rglob("*.json"))
    holds(stored, "Invented Telecom", json.dumps(language()))

    window = dialog("the dossier's finding")
    holds(window.text.toPlainText(), tr("Those that claim a higher loss: {count}.", count=1))
    picture("finding", window)
    press(window, "Verify")
    settle()
    holds(dialog("verification").text.toPlainText(), tr("All that was checked agrees."))
    picture("verified", dialog("verification"))
    desktop.tidy()

    with open(next(pdfs[0].parent.rglob("*.csv")), "a") as file:
        file.write("\n")
    [action] = [each for each in dock().more_button.menu().actions() if each.text() == tr("Verify a Dossier…")]
    action.trigger()
    window = dialog("verify a dossier")
    window.folder.setFilePath(str(pdfs[0].parent))
    pictures_of_tabs("verify", window)
    press(window, "Verify")
    settle()
    holds(messages(), tr("The dossier does not agree."))
    assert desktop.bar_level() == Qgis.MessageLevel.Warning


def test_says_when_the_sectors_have_changed_since_annex_1_was_built():
    with open(FOLDER / "demande é/secteurs.xlsx", "ab") as file:
        file.write(b" ")
    holds(desktop.changes(), "secteurs.xlsx")
    picture("changed")


def test_takes_both_decimal_marks_in_every_kind_of_number_box():
    assert language() == "en" or QLocale().decimalPoint() == ","
    desktop.new_project()
    desktop.run()
    click_row(dock().results.sites.table, site=RIDGE[0])
    for text, height_m in (("32.5", 32.5), ("33,5", 33.5)):
        type_into(dock().profile.antenna, text)
        settle()
        assert dock().profile.path["from"]["heightM"] == height_m

    for text in ("128.7", "128,7"):
        press(dock(), "Dossier…")
        window = dialog("dossier")
        type_into(window.form.controls["theirLossDb"].widget, text)
        assert window.form.query()["theirLossDb"] == 128.7
        desktop.tidy()

    ends = {"FROM": "5.412,50.236 [EPSG:4326]", "TO": "5.5,50.2 [EPSG:4326]", "DEM": DEMO["DEM"]}
    window = processing.createAlgorithmDialog("terra452:pathloss", ends)
    window.show()
    picture("processing", window)
    for name, text, value in (("FROM_HEIGHT", "32.5", 32.5), ("TO_HEIGHT", "28,5", 28.5)):
        wrapper = window.mainWidget().wrappers[name]
        type_into(wrapper.wrappedWidget(), text)
        assert wrapper.parameterValue() == value
    window.close()

    dock().form.draw_button.click()
    layer = iface.activeLayer()
    form = iface.getFeatureForm(layer, QgsFeature(layer.fields()))
    form.setMode(QgsAttributeEditorContext.Mode.AddFeatureMode)
    form.show()
    [box] = form.findChildren(QDoubleSpinBox)
    type_into(box, "17.5")
    assert box.value() == 17.5
    picture("drawing", form)
    form.reject()
    layer.rollBack()


def test_has_help_in_its_language():
    press(dock(), "Help")
    holds(dialog("help").page.toPlainText(), tr("Run"), tr("Details…"), tr("Export…"), tr("Verify a Dossier…"))
    picture("help", dialog("help"))
    for algorithm in plugin().provider.algorithms() if language() != "en" else []:
        assert algorithm.operation["about"][1:] not in html.unescape(algorithm.shortHelpString())
